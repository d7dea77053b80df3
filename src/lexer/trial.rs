//! What the tests of flex and ocamllex share.

use super::{Lexer, Lexing};
use crate::source::Source;

pub(super) fn lex(name: &str, spec: &str, input: &str) -> Lexing {
    let lexer = Lexer::read(&Source::new(name, spec), None);
    lexer.unwrap_or_else(|problem| panic!("{problem}")).lex(&Source::new("in", input))
}

/// The kinds of the kept tokens, with `!` for an error.
pub(super) fn kinds_of(lexing: &Lexing) -> String {
    let names = lexing.kept().map(|token| lexing.kind(token).name.as_str());
    names.chain(lexing.error.as_ref().map(|_| "!")).collect::<Vec<_>>().join(" ")
}
