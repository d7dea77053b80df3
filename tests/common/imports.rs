//! Reads which modules each file of `src/` names, in a `use` or anywhere else in its code.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the root of the crate, such as `tui::state`.
pub type Module = String;
pub type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// Tests are left out, as they may drive a layer from above.
pub fn imports_of_the_crate() -> Imports {
    let mut files = BTreeMap::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut files);
    let mut imports = Imports::new();
    for (module, text) in &files {
        let code = text.split_once("\nmod tests {").map_or(text.as_str(), |(code, _)| code);
        let mut imported = BTreeSet::new();
        for path in paths_in(code) {
            imported.extend(resolve(&path, module, &files));
        }
        imported.remove(module);
        imports.insert(module.clone(), imported);
    }
    imports
}

/// Adds the text of each module in `folder`, which is that of the module `parent`.
fn read_folder(folder: &Path, parent: &[&str], files: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let module = match path.file_stem().unwrap().to_str().unwrap() {
            "lib" | "main" if parent.is_empty() => continue,
            "tests" | "oracle" => continue,
            "mod" => parent.to_vec(),
            name => [parent, &[name]].concat(),
        };
        if path.is_dir() {
            read_folder(&path, &module, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.insert(module.join("::"), fs::read_to_string(&path).unwrap());
        }
    }
}

/// The innermost module that a path in `from` leads to, unless it leads out of the crate.
fn resolve(path: &str, from: &str, files: &BTreeMap<Module, String>) -> Option<Module> {
    let mut segments: Vec<&str> = from.split("::").collect();
    for segment in path.split("::") {
        match segment {
            "crate" => segments.clear(),
            "super" => drop(segments.pop()),
            "self" => {}
            name => segments.push(name),
        }
    }
    let mut prefixes = (1..=segments.len()).rev().map(|length| segments[..length].join("::"));
    prefixes.find(|module| files.contains_key(module))
}

/// Every path of two or more segments, with the braces of a `use` multiplied out.
pub fn paths_in(code: &str) -> Vec<String> {
    let tokens = tokens(code);
    let mut rest = tokens.as_slice();
    let mut paths = Vec::new();
    loop {
        rest = match rest {
            [] => return paths,
            // A visibility imports nothing, and after `>::` come the methods of a type.
            ["pub", "(", "in", _, after @ ..] | ["::", _, after @ ..] => after,
            [_, "::", ..] if is_word(rest[0]) => read_tree(rest, "", &mut paths),
            [_, after @ ..] => after,
        };
    }
}

/// Reads `a::b` or `a::{b, c::d}`, and gives the tokens after it.
fn read_tree<'a>(tokens: &'a [&'a str], prefix: &str, paths: &mut Vec<String>) -> &'a [&'a str] {
    match tokens {
        [name, "::", next, ..] if is_word(next) || *next == "{" => {
            read_tree(&tokens[2..], &format!("{prefix}{name}::"), paths)
        }
        ["{", inner @ ..] => {
            let mut rest = inner;
            loop {
                rest = match rest {
                    ["}", after @ ..] => return after,
                    [",", after @ ..] | ["as" | "::", _, after @ ..] => after,
                    _ => read_tree(rest, prefix, paths),
                };
            }
        }
        [name, after @ ..] => {
            paths.push(format!("{prefix}{name}"));
            after
        }
        [] => panic!("a brace is never closed"),
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_word(token: &str) -> bool {
    token.chars().all(is_in_word)
}

/// Words, `::` and other signs. A comment or a literal is one token, and so holds no path.
fn tokens(code: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = code.trim_start();
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

fn token_length(text: &str) -> usize {
    let through = |start: usize, end: &str| {
        text[start..].find(end).map_or(text.len(), |found| start + found + end.len())
    };
    let start: Vec<char> = text.chars().take(3).collect();
    match start[..] {
        ['/', '/', ..] => through(2, "\n"),
        ['r', '"', ..] => through(2, "\""),
        ['r', '#', '"'] => through(3, "\"#"),
        ['"', ..] => string_length(text),
        ['\'', '\\', _] => through(3, "'"),
        ['\'', c, '\''] => c.len_utf8() + 2,
        [':', ':', ..] => 2,
        [c, ..] if !is_in_word(c) => c.len_utf8(),
        _ => text.find(|c| !is_in_word(c)).unwrap_or(text.len()),
    }
}

fn string_length(text: &str) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, c)) = characters.next() {
        match c {
            '\\' => drop(characters.next()),
            '"' => return offset + 1,
            _ => {}
        }
    }
    panic!("a string is never closed")
}
