//! Printing a value.

use super::*;
use crate::regex::value::Shape;
use crate::source::escape::grouped;

impl<S: Sink> Printer<'_, S> {
    /// `outermost` says that `v` is not inside a round of a repetition.
    pub(super) fn value(&mut self, v: &Value, outermost: bool) {
        const ROUND: [&str; 2] = ["(", ")"];
        if !self.afford() {
            return;
        }
        let inner = |printer: &mut Self, _: usize, v: &Value| printer.value(v, outermost);
        match v.shape() {
            Shape::Empty => self.out.text(Role::Number, "Empty", false),
            Shape::Char(c) => {
                let (mut text, marked) = (String::new(), self.style.taking.take().is_some());
                escaped(*c, "", &mut text, self.style.glyphs);
                [
                    (Role::Name, "Char"),
                    (Role::Faint, "("),
                    (Role::Literal, &text),
                    (Role::Faint, ")"),
                ]
                .iter()
                .for_each(|part| self.out.text(part.0, part.1, marked));
            }
            Shape::Not(text) => self.applied("Not", ROUND, [text], |printer, _, text| {
                let most = if printer.style.budget > 100_000 {
                    usize::MAX
                } else {
                    printer.style.budget.max(40)
                };
                printer.out.text(
                    Role::Literal,
                    &quoted(text.iter().copied(), most, printer.style.glyphs),
                    text.count() > 0 && printer.style.taking.take().is_some(),
                );
            }),
            Shape::Seq(v1, v2) => self.applied("Seq", ROUND, [v1, v2], inner),
            Shape::Left(v) => self.applied("Left", ROUND, [v], inner),
            Shape::Right(first) => {
                let chain = std::iter::successors(Some(first), |v| {
                    if let Shape::Right(inner) = v.shape() { Some(inner) } else { None }
                });
                match self
                    .style
                    .names
                    .and_then(|_| chain.enumerate().last())
                    .filter(|(more, _)| *more >= 2)
                {
                    Some((more, last)) => {
                        self.applied(&format!("Right×{}", more + 1), ROUND, [last], inner)
                    }
                    None => self.applied("Right", ROUND, [first], inner),
                }
            }
            Shape::Rec(name, v) => {
                self.applied("Rec", ROUND, [None, Some(v)], |printer, _, part| match part {
                    None => printer.out.text(Role::Keyword, name, false),
                    Some(v) => printer.value(v, false),
                })
            }
            Shape::Stars(rounds) => {
                let shown = if self.style.names.is_some() && rounds.count() > 4 {
                    3
                } else {
                    rounds.count()
                };
                let parts = rounds
                    .iter()
                    .take(shown)
                    .map(Some)
                    .chain((shown < rounds.count()).then_some(None));
                self.applied("Stars", ["[", "]"], parts, |printer, _, round| match round {
                    None => printer.bracket(&format!("… {} more", grouped(rounds.count() - shown))),
                    Some(round) if outermost && printer.is_far(round) => printer.summary(round),
                    Some(round) => printer.value(round, false),
                });
            }
        }
    }

    /// In a folded value, a finished token that does not hold the marked character.
    fn is_far(&self, round: &Value) -> bool {
        self.style.names.is_some_and(|names| !names.is_empty())
            && self.style.taking.is_none()
            && round.env(64).next().is_some()
    }

    fn summary(&mut self, round: &Value) {
        self.bracket("‹");
        round
            .env(64)
            .take(1)
            .for_each(|(name, _)| self.out.text(Role::Keyword, &format!("{name}:"), false));
        self.bracket(&flattened(round, 12, self.style.glyphs));
        self.bracket("›");
    }
}
