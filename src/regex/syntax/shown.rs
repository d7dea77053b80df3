//! Reads a term that is typed as the screen shows it.

use rustc_hash::FxHashMap;

use super::{Context, Definition, Syntax, read};
use crate::regex::{Names, Regex};
use crate::source::Result;
use crate::source::cursor::{Cursor, is_name_char};

/// Math notation, but names need no braces, and `.` may stand for the `·` that keyboards lack.
pub(crate) fn read_as_shown(typed: &str, names: &Names) -> Result<Regex> {
    let definitions: FxHashMap<String, Definition> = names
        .iter()
        .map(|(&r, name)| (name.clone(), Definition { regex: r, is_bare: false }))
        .collect();
    let text = in_math_notation(typed, &definitions);
    let context = Context {
        syntax: Some(Syntax::Math),
        definitions: Some(&definitions),
        ..Context::default()
    };
    Ok(read(Cursor::new(&text), context)?.regex)
}

fn in_math_notation(typed: &str, definitions: &FxHashMap<String, Definition>) -> String {
    let mut cursor = Cursor::new(typed);
    let mut text = String::new();
    while !cursor.at_end() {
        let word = cursor.take_while(is_name_char);
        if definitions.contains_key(word) {
            text.extend(["{", word, "}"]);
        } else if !word.is_empty() {
            text.push_str(word);
        } else if cursor.eat(".") {
            text.push('·');
        } else {
            // What stands in quotes or in a set is copied as it is.
            let start = cursor.at;
            match cursor.bump() {
                Some('\'') => cursor.skip_past("'"),
                Some('"') => cursor.skip_past("\""),
                Some('[') => cursor.skip_past("]"),
                _ => false,
            };
            text.push_str(&typed[start..cursor.at]);
        }
    }
    text
}
