//! The two chains of a match, for a pattern or a lexer: their steps, panes, reasons and figures.
//! Link `i` is shown as `r(i+1)` and `v(i+1)`, as in the lecture.

mod derivatives;
mod detail;
mod figures;

mod notation;
mod questions;
mod reasons;
mod values;

pub(crate) use derivatives::Focus;

use crate::present::kit::glyphs::Glyphs;
use crate::regex::Names;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::matching::Matching;
use notation::Notation;

#[derive(Clone, Copy)]
pub(crate) struct Chains<'a> {
    pub matching: &'a Matching,
    /// Empty for a pattern on its own, and never for a lexer.
    pub names: &'a Names,
}

impl<'a> Chains<'a> {
    fn is_lexer(self) -> bool {
        !self.names.is_empty()
    }

    fn notation(self, glyphs: Glyphs) -> Notation<'a> {
        Notation { names: self.names, glyphs }
    }

    /// One for each derivative, and one more to say why there is no match.
    pub fn derive_steps(self) -> usize {
        self.matching.last_link() + 1 + usize::from(self.matching.fails())
    }

    /// Derives as far as `step`, and gives the last step that there is up to there.
    pub fn reach_derive(self, step: usize) -> Result<usize> {
        self.matching.reach(step)?;
        Ok(step.min(self.derive_steps() - 1))
    }

    /// The values come last first.
    pub fn link_of_inject(self, step: usize) -> usize {
        self.matching.length().saturating_sub(step)
    }

    /// Injects as far as `step`, and gives the last step that there is up to there.
    pub fn reach_inject(self, step: usize) -> Result<Option<usize>> {
        let value = self.matching.value(self.link_of_inject(step))?;
        Ok(value.map(|_| step.min(self.matching.length())))
    }

    /// The character that a step of deriving has just read, or the place of the error after them.
    pub fn derive_span(self, step: usize) -> Option<Span> {
        if step > self.matching.last_link() {
            self.matching.error()?.span
        } else {
            Some(self.matching.span(step.checked_sub(1)?))
        }
    }

    /// The link at the end of the next or previous token.
    pub fn leap(self, link: usize, direction: Direction) -> usize {
        let next = direction.one_from(link);
        let Some((start, end)) = self.matching.token_around(link.min(next)) else { return next };
        match direction {
            Direction::Forward => end.max(next),
            Direction::Back => start,
        }
    }
}
