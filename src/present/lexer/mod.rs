//! The stages of lexing, which programs, rule files and grammars all have, and the view of a rule
//! file.

mod derive;
mod inject;
mod longest_match;
pub(crate) mod tokens;
mod view;

use super::kit::pane::Pane;
use super::kit::source::SourcePane;
use super::regex::chains::Chains;
use super::scene::Look;
use crate::source::{Problem, Span};
use crate::timeline::lexing::LexTimeline;

pub(crate) use derive::Derive;
pub(crate) use inject::Inject;
pub(crate) use longest_match::{LongestMatch, with_text_and_tokens};
pub(crate) use tokens::Tokens;
pub(crate) use view::LexerView;

/// The derivatives and values of the rules' star, which ocamllex does not have.
pub(super) fn chains_of(lex: &LexTimeline) -> Option<Chains<'_>> {
    lex.matching.as_ref().map(|matching| Chains { matching, names: lex.lexer.names() })
}

/// Why a stage of lexing has no steps.
fn why_empty(lex: &LexTimeline) -> Problem {
    if lex.source.text.is_empty() {
        Problem::new("there is no text; press e to type one")
    } else {
        Problem::new("the text has a lexical error")
    }
}

/// The text that is lexed, coloured by its tokens.
fn input_pane<'a>(lex: &'a LexTimeline, fault: Option<Span>, look: Look<'a>) -> Pane<'a> {
    let source = SourcePane {
        source: &lex.source,
        lexing: Some(&lex.lexing),
        error: fault,
        breakpoints: Some(look.breakpoints),
        statements: &[],
    };
    source.pane("Input")
}
