//! The value of one token, short enough to stand beside its regular expression.

use super::notation::Notation;
use crate::present::kit::pretty::{Doc, Sink};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::Role;
use crate::present::regex::terms::quoted;
use crate::regex::value::{Length, List, Shape, Value};
use crate::source::escape::{counted, grouped};

/// After so many constructors, and so many more for each round, `…` stands for the rest.
const BUDGET: usize = 32;
const BUDGET_A_ROUND: usize = 2;
/// So many nested `Right`s are written as one with a count.
const FEWEST_COUNTED: usize = 3;
/// So many characters are shown of the text of a complement.
const LONGEST_TEXT: usize = 24;
/// Comparing longer values would cost too much.
const LONGEST_NAMED: usize = 1000;
/// A list of fewer values is written out.
const FEWEST_NAMED: usize = 2;

pub(super) fn value_signs() -> [Sign; 1] {
    [Sign::new("×", "v inside n Rights").shown_as("Right×n(v)")]
}

/// The list of `value` that is worth calling `vs`: its first, if that is neither short nor huge.
pub(super) fn tail_of(mut value: &Value) -> Option<&List<Value>> {
    if value.length() > LONGEST_NAMED {
        return None;
    }
    let mut later = Vec::new();
    loop {
        value = match value.shape() {
            Shape::Stars(rounds) if rounds.count() >= FEWEST_NAMED => return Some(rounds),
            Shape::Left(inner) | Shape::Right(inner) => inner,
            Shape::Seq(first, second) => {
                later.push(second);
                first
            }
            _ => later.pop()?,
        };
    }
}

/// Writes one value.
pub(super) struct ValueWriter<'a> {
    notation: Notation<'a>,
    /// A part of the value that goes by a name.
    named: Option<(&'static str, &'a Value)>,
    /// The list that goes by `vs`.
    tail: Option<&'a List<Value>>,
    /// Is the next character to be marked?
    marks_next: bool,
    most_rounds: usize,
    budget: usize,
    doc: Doc,
}

impl<'a> ValueWriter<'a> {
    /// It shows at most `most_rounds` of each list.
    pub fn new(notation: Notation<'a>, most_rounds: usize) -> ValueWriter<'a> {
        let budget = BUDGET + BUDGET_A_ROUND * most_rounds;
        let doc = Doc::default();
        ValueWriter {
            notation,
            named: None,
            tail: None,
            marks_next: false,
            most_rounds,
            budget,
            doc,
        }
    }

    /// Writes `name` for `part`, unless that has no characters, and so is short.
    pub fn naming(mut self, name: &'static str, part: &'a Value) -> ValueWriter<'a> {
        if (1..=LONGEST_NAMED).contains(&part.length()) {
            self.named = Some((name, part));
        }
        self
    }

    pub fn with_tail(self, tail: Option<&'a List<Value>>) -> ValueWriter<'a> {
        ValueWriter { tail, ..self }
    }

    /// Are these, after the first `skipped`, the list that goes by `vs`?
    fn is_tail(&self, rounds: &List<Value>, skipped: usize) -> bool {
        self.tail.is_some_and(|tail| {
            rounds.count() == tail.count() + skipped && rounds.iter().skip(skipped).eq(tail.iter())
        })
    }

    pub fn marking_first_character(self) -> ValueWriter<'a> {
        ValueWriter { marks_next: true, ..self }
    }

    pub fn write(mut self, value: &Value) -> Doc {
        self.value(value);
        self.doc
    }

    fn value(&mut self, value: &Value) {
        if let Some((name, part)) = self.named
            && part.length() == value.length()
            && part == value
        {
            return self.doc.text(Role::Heading, name, false);
        }
        if self.budget == 0 {
            return self.faint("…");
        }
        self.budget -= 1;
        match value.shape() {
            Shape::Empty => self.doc.text(Role::Number, "Empty", false),
            Shape::Char(c) => {
                let text = format!("Char({})", self.notation.character(*c).plain());
                self.doc.text(Role::Literal, &text, std::mem::take(&mut self.marks_next));
            }
            Shape::Seq(first, second) => self.applied("Seq(", ")", |writer| {
                writer.value(first);
                writer.comma();
                writer.value(second);
            }),
            Shape::Left(inner) => self.applied("Left(", ")", |writer| writer.value(inner)),
            Shape::Right(inner) => self.rights(inner),
            Shape::Stars(rounds) if self.is_tail(rounds, 0) => {
                self.doc.text(Role::Plain, "Stars vs", false);
            }
            Shape::Stars(rounds) if self.is_tail(rounds, 1) => {
                self.applied("Stars(", ":: vs)", |writer| {
                    writer.value(rounds.split().expect("it has one more than the tail").0);
                    writer.doc.gap();
                });
            }
            Shape::Stars(rounds) => self.applied("Stars[", "]", |writer| writer.rounds(rounds)),
            Shape::Rec(name, inner) => self.applied("Rec(", ")", |writer| {
                writer.doc.text(Role::Keyword, name, false);
                writer.comma();
                writer.value(inner);
            }),
            Shape::Not(text) => self.applied("Not(", ")", |writer| {
                let marked = text.count() > 0 && std::mem::take(&mut writer.marks_next);
                let text = quoted(text.iter().copied(), LONGEST_TEXT, writer.notation.glyphs);
                writer.doc.text(Role::Literal, &text, marked);
            }),
        }
    }

    /// `Right(inner)`, with the `Right`s that `inner` begins with.
    fn rights(&mut self, inner: &Value) {
        let mut count = 1;
        let mut innermost = inner;
        while let Shape::Right(next) = innermost.shape()
            && self.named.is_none_or(|(_, part)| part != innermost)
        {
            count += 1;
            innermost = next;
        }
        if count < FEWEST_COUNTED {
            self.applied("Right(", ")", |writer| writer.value(inner));
        } else {
            self.applied(&format!("Right×{count}("), ")", |writer| writer.value(innermost));
        }
    }

    fn rounds(&mut self, rounds: &List<Value>) {
        // One value takes hardly more room than the words for leaving it out.
        if self.most_rounds == 0 && rounds.count() > 1 {
            return self.faint(&counted(rounds.count(), "round"));
        }
        for (index, round) in rounds.iter().enumerate() {
            if index > 0 {
                self.comma();
            }
            let is_last = index + 1 == rounds.count();
            if (index >= self.most_rounds && !is_last) || self.budget == 0 {
                return self.faint(&format!("and {} more", grouped(rounds.count() - index)));
            }
            self.value(round);
        }
    }

    fn applied(&mut self, opening: &str, closing: &str, inside: impl FnOnce(&mut Self)) {
        self.doc.text(Role::Plain, opening, false);
        inside(self);
        self.doc.text(Role::Plain, closing, false);
    }

    fn comma(&mut self) {
        self.doc.text(Role::Plain, ",", false);
        self.doc.gap();
    }

    fn faint(&mut self, text: &str) {
        self.doc.text(Role::Faint, text, false);
    }
}
