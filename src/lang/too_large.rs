//! Parsing a huge program takes gigabytes, so a limit that its tokens alone show to be passed is
//! refused first.

use std::rc::Rc;

use super::rules::Precedence;
use super::tokens::is_operand;
use crate::lexer::Lexing;
use crate::source::{Problem, Result, Source, limits};

/// What a program is parsed for. Only a compiled one has to fit into a method.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Compiling,
    Other,
}

pub(crate) fn refuse_early(
    source: &Rc<Source>,
    lexing: &Lexing,
    precedence: Precedence,
    purpose: Purpose,
) -> Result<()> {
    /// Below this, the later and exact checks are quick enough.
    const MANY_TOKENS: usize = 1_000_000;
    if lexing.tokens.len() < MANY_TOKENS {
        return Ok(());
    }
    let mut open_brackets: usize = 0;
    let mut minuses_in_a_row = 0;
    let mut operands = 0;
    for (count, token) in lexing.kept().enumerate() {
        let located = |problem: Problem| problem.or_at(token.span).within(source);
        let first = source.text.as_bytes()[token.span.start()];
        match first {
            b'(' | b'{' => open_brackets += 1,
            b')' | b'}' => open_brackets = open_brackets.saturating_sub(1),
            _ => {}
        }
        minuses_in_a_row = if first == b'-' { minuses_in_a_row + 1 } else { 0 };
        // Not every bracket or minus nests, so half of them is a safe guess.
        limits::NESTING.check(open_brackets.max(minuses_in_a_row) / 2).map_err(located)?;
        if purpose == Purpose::Compiling && is_operand(token) {
            // Each operand becomes at least one byte of code.
            operands += 1;
            limits::METHOD_SIZE.check(operands).map_err(located)?;
        }
        if precedence == Precedence::Ambiguous {
            limits::SENTENCE.check(count).map_err(located)?;
        }
    }
    Ok(())
}
