//! The parts of an expression, its input and its results, as text that fits a given width.

use crate::parser::expression::PartId;
use crate::present::grammar::combinators::sentence;
use crate::present::grammar::combinators::table::{Group, Outcome, cited, nothing};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::escape::excerpt;
use crate::timeline::expression::{ExpressionTimeline, Pair, Value};

/// The characters of a part of the expression that are shown.
const LONGEST_PARSER: usize = 60;
/// The columns of a text that is cited in a sentence.
pub(super) const CITED: usize = 24;
/// So many pairs of a set are shown at most.
const MOST_PAIRS: usize = 30;

#[derive(Clone, Copy)]
pub(super) struct Wording<'a> {
    pub timeline: &'a ExpressionTimeline,
    pub glyphs: Glyphs,
}

impl Wording<'_> {
    pub fn parser(self, part: PartId) -> Line {
        let span = self.timeline.expression.parts[part.index()].span;
        styled![Name excerpt(self.timeline.source.slice(span), LONGEST_PARSER)]
    }

    fn shortened(self, line: Line, width: usize) -> Line {
        if line.width(self.glyphs) <= width {
            return line;
        }
        line.split_at(width - 1, self.glyphs).0.and(Role::Faint, "…")
    }

    /// The input from a character on.
    pub fn rest(self, from: usize, width: usize) -> Line {
        let text: String = self.timeline.input[from..].iter().take(width + 1).collect();
        if text.is_empty() {
            return nothing();
        }
        self.shortened(styled![Literal text.replace(' ', "␣")], width)
    }

    pub fn cited_rest(self, from: usize) -> Line {
        cited(self.rest(from, CITED))
    }

    /// `((a, b), c)`. A text that could be taken for our brackets and commas is cited.
    pub fn result(self, value: &Value, width: usize) -> Line {
        let line = match value {
            Value::Text(text) if text.is_empty() => nothing(),
            Value::Text(text) => {
                let line = styled![Literal excerpt(text, width).replace(' ', "␣")];
                if text.contains(['(', ')', ',', '{', '}', 'ε']) { cited(line) } else { line }
            }
            Value::Pair(pair) => {
                sentence!["(", self.result(&pair.0, width), ", ", self.result(&pair.1, width), ")"]
            }
        };
        self.shortened(line, width)
    }

    /// ``(a, `bc`)``
    pub fn pair(self, (value, end): &Pair) -> Line {
        sentence!["(", self.result(value, CITED), ", ", self.cited_rest(*end), ")"]
    }

    pub fn braced(self, set: &[Pair]) -> Line {
        let pairs = set.iter().take(MOST_PAIRS).map(|pair| self.pair(pair));
        let more = if set.len() > MOST_PAIRS { ", …" } else { "" };
        sentence!["{", Line::joined(pairs, ", "), more, "}"]
    }

    /// A set, for the table of calls.
    pub fn set(self, set: &[Pair], result_width: usize, rest_width: usize) -> Outcome {
        if set.is_empty() {
            return Outcome::failure("no result");
        }
        let group = |(value, end): &Pair| Group {
            rest: self.rest(*end, rest_width),
            results: Vec::new(),
            summary: self.result(value, result_width),
            count: None,
        };
        Outcome::Set(set.iter().take(MOST_PAIRS).map(group).collect(), set.len())
    }
}
