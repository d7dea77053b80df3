//! The OCaml before the rules of an `.mll` file, as a list of definitions to be run in order.

use rustc_hash::FxHashMap;

use super::action;
use super::expr::{Definition, Expr, Pattern};
use crate::host_language::Host;
use crate::host_language::Piece::{self, Name, Sign};
use crate::source::{Result, Span, limits};

/// These give the usual modules other meanings.
const OTHER_LIBRARIES: [&str; 5] = ["Core", "Core_kernel", "Base", "Batteries", "Containers"];

#[derive(Default)]
pub(super) struct Header {
    pub definitions: Vec<Definition>,
    /// For a module that it defines, the library's module that this behaves as, if any.
    modules: FxHashMap<String, Option<String>>,
    opened: Vec<String>,
}

impl Header {
    /// Reads the OCaml at `span` of `text`.
    pub fn read(text: &str, span: Span) -> Result<Header> {
        let pieces = Host::OCaml.byte_pieces(text, span)?;
        limits::LEXER_CODE.check(pieces.len()).map_err(|problem| problem.or_at(span))?;
        let mut header = Header::default();
        for item in top_level_items(&pieces) {
            header.add(item);
        }
        Ok(header)
    }

    fn add(&mut self, item: &[Piece]) {
        match item {
            [] | [Name("exception" | "type"), ..] => {}
            [Name("open"), .., Name(module)] => self.opened.push((*module).into()),
            [Name("module"), Name(name), rest @ ..] => {
                self.modules.insert((*name).into(), library_module(rest));
                self.definitions.push(Definition::of(Pattern::Wildcard, Expr::unread(rest)));
            }
            _ => self.definitions.push(action::definition(item).unwrap_or_else(|| skimmed(item))),
        }
    }

    /// The names that a function of the library may have, if it is written so here.
    pub fn library_names(&self, written: &str) -> Vec<String> {
        let Some((module, own)) = written.split_once('.') else {
            let qualified = self.opened.iter().rev().map(|module| format!("{module}.{written}"));
            return qualified.chain([written.into()]).collect();
        };
        let is_replaced =
            self.opened.iter().any(|opened| OTHER_LIBRARIES.contains(&opened.as_str()));
        match self.modules.get(module) {
            Some(Some(meant)) if !is_replaced => vec![format!("{meant}.{own}")],
            None if !is_replaced || module == "Printf" => vec![written.into()],
            _ => Vec::new(),
        }
    }
}

/// For `= Hashtbl`, or a `Map.Make` or `Set.Make` whose keys compare as usual.
fn library_module(definition: &[Piece]) -> Option<String> {
    match definition {
        [Sign("="), Name(module)] => Some((*module).into()),
        [
            Sign("="),
            Name(module @ ("Map" | "Set")),
            Sign("."),
            Name("Make"),
            Sign("("),
            keys @ ..,
        ] => {
            let is_usual = matches!(
                keys,
                [Name("String" | "Char" | "Int"), _] | [.., Name("compare"), Name("end"), _]
            );
            if is_usual { Some((*module).into()) } else { None }
        }
        _ => None,
    }
}

/// An item of no known shape still hides the name that it defines.
fn skimmed(item: &[Piece]) -> Definition {
    let pattern = match item {
        [Name("let"), Name("rec"), Name(name), ..] | [Name("let" | "external"), Name(name), ..] => {
            Pattern::Variable((*name).into())
        }
        _ => Pattern::Wildcard,
    };
    Definition::of(pattern, Expr::unread(item))
}

/// A top-level `let` is one that no `in` answers.
fn top_level_items<'a>(pieces: &'a [Piece<'a>]) -> Vec<&'a [Piece<'a>]> {
    let mut starts = vec![0];
    let mut unanswered = Vec::new();
    let mut depth = 0;
    for (index, piece) in pieces.iter().enumerate() {
        let is_inner = matches!(pieces[..index].last(), Some(Name("let" | "with") | Sign("|")));
        match piece {
            Name("struct" | "sig" | "object" | "begin") | Sign("(") => depth += 1,
            Name("end") | Sign(")") => depth -= 1,
            _ if depth > 0 => {}
            Name("let") => unanswered.push(index),
            Name("in") => drop(unanswered.pop()),
            Name("exception" | "type" | "open" | "module" | "external") if !is_inner => {
                starts.push(index);
            }
            Sign(";;") => starts.push(index),
            _ => {}
        }
    }
    starts.extend(unanswered);
    starts.push(pieces.len());
    starts.sort_unstable();
    let item = |bounds: &[usize]| &pieces[bounds[0]..bounds[1]];
    starts
        .windows(2)
        .map(item)
        .map(|item| item.strip_prefix(&[Sign(";;")]).unwrap_or(item))
        .collect()
}
