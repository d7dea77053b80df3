//! Printing a value.

use super::characters::{flattened, push_escaped, quoted};
use super::printer::{Printer, ROUND, SQUARE};
use crate::present::kit::pretty::Sink;
use crate::present::kit::text::Role;
use crate::regex::value::{List, Shape, Value};
use crate::source::escape::grouped;

/// In a folded value, so many nested `Right`s are written as one with a count.
const FEWEST_COUNTED: usize = 3;
/// In a folded value, a list of more than `MOST_ROUNDS` shows only its `FIRST_ROUNDS`.
const MOST_ROUNDS: usize = 4;
const FIRST_ROUNDS: usize = 3;
/// A token's record is looked for among so many constructors, and so much of its text is shown.
const SEARCHED_CONSTRUCTORS: usize = 64;
const LONGEST_TOKEN: usize = 12;
/// The text of a complement gets a character for each constructor left in the budget, but at least
/// so many. A budget as large as that of an export leaves it whole.
const SHORTEST_TEXT: usize = 40;
const EXPORT_BUDGET: usize = 100_000;

/// Is a value inside a record or a round of a repetition? Only the outermost rounds are tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    Outermost,
    Inner,
}

impl<'a, S: Sink> Printer<'a, S> {
    fn stand_in(&self, v: &Value) -> Option<&'a str> {
        self.style.stand_ins?.of_value(v)
    }

    pub(super) fn value(&mut self, v: &Value, depth: Depth) {
        if !self.afford() {
            return;
        }
        if let Some(name) = self.stand_in(v) {
            return self.word(Role::Name, name);
        }
        let inner = |printer: &mut Self, v: &Value| printer.value(v, depth);
        match v.shape() {
            Shape::Empty => self.word(Role::Number, "Empty"),
            Shape::Char(c) => self.character(*c),
            Shape::Seq(v1, v2) => self.applied("Seq", ROUND, [v1, v2], inner),
            Shape::Left(v1) => self.applied("Left", ROUND, [v1], inner),
            Shape::Right(v2) => match self.counted_rights(v) {
                Some((count, last)) => {
                    self.applied(&format!("Right×{count}"), ROUND, [last], inner);
                }
                None => self.applied("Right", ROUND, [v2], inner),
            },
            Shape::Stars(rounds) => self.rounds("Stars", rounds, depth),
            Shape::Rec(name, v1) => self.record(name, v1),
            Shape::Not(text) => self.applied("Not", ROUND, [text], Self::complement_text),
        }
    }

    /// Only the first character of a value is marked.
    fn take_mark(&mut self) -> bool {
        self.style.taking.take().is_some()
    }

    fn character(&mut self, c: char) {
        let mut text = String::new();
        push_escaped(&mut text, c, "", self.style.glyphs);
        let marked = self.take_mark();
        self.out.text(Role::Name, "Char", marked);
        self.out.text(Role::Faint, "(", marked);
        self.out.text(Role::Literal, &text, marked);
        self.out.text(Role::Faint, ")", marked);
    }

    fn complement_text(&mut self, text: &List<char>) {
        let budget = self.style.budget;
        let most = if budget > EXPORT_BUDGET { usize::MAX } else { budget.max(SHORTEST_TEXT) };
        let marked = text.count() > 0 && self.take_mark();
        let text = quoted(text.iter().copied(), most, self.style.glyphs);
        self.out.text(Role::Literal, &text, marked);
    }

    /// How many `Right`s a value begins with and what is in them, if they are written as one.
    fn counted_rights<'v>(&self, mut v: &'v Value) -> Option<(usize, &'v Value)> {
        if !self.is_folding() {
            return None;
        }
        let mut count = 0;
        while let Shape::Right(inner) = v.shape()
            && self.stand_in(v).is_none()
        {
            count += 1;
            v = inner;
        }
        if count >= FEWEST_COUNTED { Some((count, v)) } else { None }
    }

    fn record(&mut self, name: &str, v: &Value) {
        enum Argument {
            Name,
            Value,
        }
        let arguments = [Argument::Name, Argument::Value];
        self.applied("Rec", ROUND, arguments, |printer, argument| match argument {
            Argument::Name => printer.word(Role::Keyword, name),
            Argument::Value => printer.value(v, Depth::Inner),
        });
    }

    pub(super) fn rounds(&mut self, name: &str, rounds: &List<Value>, depth: Depth) {
        enum Entry<'v> {
            Round(&'v Value),
            More(usize),
            Named(&'v str),
        }
        let count = rounds.count();
        let shown = if self.is_folding() && count > MOST_ROUNDS { FIRST_ROUNDS } else { count };
        let stand_ins = self.style.stand_ins;
        let mut rest = Some(rounds);
        let entries = std::iter::from_fn(|| {
            let list = rest.take().filter(|list| list.count() > 0)?;
            if let Some(name) = stand_ins.and_then(|stand_ins| stand_ins.of_rounds(list)) {
                return Some(Entry::Named(name));
            }
            if count - list.count() == shown {
                return Some(Entry::More(list.count()));
            }
            let (first, later) = list.split()?;
            rest = Some(later);
            Some(Entry::Round(first))
        });
        self.applied(name, SQUARE, entries, |printer, entry| match entry {
            Entry::Round(round) => printer.round(round, depth),
            Entry::More(count) => printer.faint(&format!("… {} more", grouped(count))),
            Entry::Named(name) => printer.word(Role::Name, name),
        });
    }

    /// In a lexer's value, a token after the marked character is summed up by its kind and text.
    fn round(&mut self, round: &Value, depth: Depth) {
        let is_lexer = self.style.names.is_some_and(|names| !names.is_empty());
        if is_lexer
            && depth == Depth::Outermost
            && self.style.taking.is_none()
            && let Some((kind, _)) = round.env(SEARCHED_CONSTRUCTORS).next()
        {
            self.faint("‹");
            self.word(Role::Keyword, &format!("{kind}:"));
            self.faint(&flattened(round, LONGEST_TOKEN, self.style.glyphs));
            self.faint("›");
        } else {
            self.value(round, Depth::Inner);
        }
    }
}
