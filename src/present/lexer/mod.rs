//! The stages of lexing, which programs, rule files and grammars all have, and the view of a rule
//! file.

mod contest;
mod derive;
mod inject;
mod longest_match;
mod notation;
pub(crate) mod overview;
mod table;
pub(crate) mod tokens;
mod values;
mod view;

use super::kit::layout::FRAME;
use super::kit::pane::{Pane, Viewport};
use super::kit::source::SourcePane;
use super::regex::chains::Chains;
use super::scene::Look;
use crate::source::{Problem, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::LexTimeline;
use crate::timeline::matching::Matching;

pub(crate) use derive::Derive;
pub(crate) use inject::Inject;
pub(crate) use longest_match::{LongestMatch, with_text_and_tokens};
pub(crate) use tokens::Tokens;
pub(crate) use view::LexerView;

/// The lines of the text that stand above a stage on a small screen.
const STRIP_LINES: usize = 3;
/// A wider table would be hard to read across.
const WIDEST_TABLE: usize = 100;
/// The lines that a table asks for, even if it has fewer.
const USUAL_LINES: usize = 11;
const USUAL_LINES_WITH_ROOM: usize = 21;
/// The lines of the screen that the header, the text, the frames, the working and the footer take.
const LINES_FOR_THE_REST: usize = 15;

/// The derivatives and values of the rules' star, which ocamllex does not have.
fn chains_of(lex: &LexTimeline) -> Option<Chains<'_>> {
    lex.matching.as_ref().map(|matching| Chains { matching, names: lex.lexer.names() })
}

/// Link `i` of the chain holds `r(i+1)` and `v(i+1)`, as in the lecture.
fn term_name(link: usize) -> String {
    format!("r{}", link + 1)
}

fn value_name(link: usize) -> String {
    format!("v{}", link + 1)
}

/// The link at the end of the next or previous token.
fn leap(matching: &Matching, link: usize, direction: Direction) -> usize {
    let next = direction.one_from(link);
    let Some((start, end)) = matching.token_around(link.min(next)) else { return next };
    match direction {
        Direction::Forward => end.max(next),
        Direction::Back => start,
    }
}

/// Why a stage of lexing has no steps, given the error that stops it, if any.
fn why_empty(error: Option<&Problem>) -> Problem {
    match error {
        Some(error) => Problem::new(error.headline()),
        None => Problem::new("there is no text; press e to type one"),
    }
}

/// Makes a pane the one in which the step happens, with the same size at every step.
fn main_pane<'a>(pane: Pane<'a>, look: Look) -> Pane<'a> {
    let lines = if look.is_roomy() { USUAL_LINES_WITH_ROOM } else { USUAL_LINES };
    pane.active(true).wide(look.width.saturating_sub(FRAME).min(WIDEST_TABLE)).tall(lines)
}

/// The lines that a table may fill with what the step can do without. The rest is for the text.
fn allowance(view: Viewport, look: Look) -> usize {
    view.height.min(look.height.saturating_sub(LINES_FOR_THE_REST))
}

/// The text that is lexed, coloured by its tokens unless they are to be predicted.
fn input_pane<'a>(lex: &'a LexTimeline, fault: Option<Span>, look: Look<'a>) -> Pane<'a> {
    let source = SourcePane {
        source: &lex.source,
        lexing: if look.predicting { None } else { Some(&lex.lexing) },
        error: fault,
        breakpoints: Some(look.breakpoints),
        statements: &[],
    };
    source.pane("Input")
}
