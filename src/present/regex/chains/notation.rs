//! How a term or a value of the chains is written in full, and fitted into lines.

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pretty::Doc;
use crate::present::kit::text::{Line, hanging};
use crate::present::regex::terms::Style;

use crate::regex::value::{Length, Value};
use crate::regex::{Names, Regex};

/// Without names, terms up to this size keep every bracket, as on the board.
const UNFOLDED_SIZE: usize = 24;
/// A guess at the size of a value from its length, as its true size is not kept.
const CONSTRUCTORS_A_CHARACTER: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Notation<'a> {
    pub names: &'a Names,
    pub glyphs: Glyphs,
}

impl<'a> Notation<'a> {
    /// Folded for a lexer. A pattern on its own keeps every bracket.
    pub fn exact_style(self, budget: usize) -> Style<'a> {
        if self.names.is_empty() {
            Style { budget, ..Style::full(self.glyphs) }
        } else {
            Style::folded(self.names, budget, self.glyphs)
        }
    }

    fn style_for_size(self, size: usize, budget: usize) -> Style<'a> {
        if size > UNFOLDED_SIZE {
            Style::folded(self.names, budget, self.glyphs)
        } else {
            self.exact_style(budget)
        }
    }

    pub fn term_style(self, r: Regex, budget: usize) -> Style<'a> {
        self.style_for_size(r.size(), budget)
    }

    pub fn value_style(self, v: &Value, budget: usize) -> Style<'a> {
        self.style_for_size(v.length() * CONSTRUCTORS_A_CHARACTER, budget)
    }

    pub fn term(self, r: Regex, budget: usize) -> Doc {
        self.term_style(r, budget).regex(r)
    }

    pub fn value(self, v: &Value, budget: usize) -> Doc {
        self.value_style(v, budget).value(v)
    }
}

/// Lines of some width.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub width: usize,
    pub glyphs: Glyphs,
}

impl Column {
    /// The text beside its label, in as many lines as it needs.
    pub fn laid_out(self, label: Line, text: Doc) -> Vec<Line> {
        let room = self.width.saturating_sub(label.width(self.glyphs));
        hanging(label, text.lines(room, self.glyphs), self.glyphs)
    }
}
