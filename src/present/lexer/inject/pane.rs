//! The pane of an injection: the old, the rectified and the new value, and the calls between them.

use super::step::{LARGEST_WITH_LEMMA, MOST_CALLS_SEARCHED, ROUNDS_SHOWN, Step};
use crate::lexer::EntryId;
use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::text::{Line, Role, styled};
use crate::present::lexer::contest::rules_alive;
use crate::present::lexer::table::{TableRow, cell, first_that_fits, table};
use crate::present::lexer::value_name;
use crate::present::regex::clauses::Call;
use crate::regex::derivative::{der, inj};
use crate::regex::{Kind, Regex};
use crate::timeline::lexing::TokenInjection;
use crate::timeline::lexing::branches::alternatives;

/// The rules are tried on no longer a beginning of a token.
const LONGEST_BEGINNING: usize = 24;
const MOST_INNER_CALLS: usize = 3;
/// The columns of what is left of one rule, in a sentence.
const WIDEST_REST: usize = 24;

impl<'a> Step<'a> {
    pub fn caption(&self) -> String {
        let text = self.notation.text(self.token.span.start(), self.token.span.end());
        match self.which_alternative() {
            Some(which) => format!("the part for {text}, in {which}"),
            None if self.parts.is_narrowed => format!("the part for {text}, in the branch taken"),
            None => format!("the part for the token {text}"),
        }
    }

    /// The table, with as much round it as there is room for.
    pub fn body(&self, view: Viewport) -> Body<'a> {
        let wrapped = |line: Line| line.wrapped_under(2, view.width, view.glyphs);
        let rule =
            styled![Heading self.kind(), Faint " = "].then(self.notation.line(self.rule_regex()));
        let rule = wrapped(rule);
        let origin = self.origin().map(wrapped).unwrap_or_default();
        let calls: Vec<Vec<Line>> = self.inner_calls().into_iter().map(wrapped).collect();
        let tables = || (1..=ROUNDS_SHOWN).rev().map(|rounds| self.table(rounds, view));
        let with_rule: Vec<Vec<Line>> =
            tables().take(ROUNDS_SHOWN - 1).map(|rows| [rule.clone(), rows].concat()).collect();
        // The outer calls are the first to go, as their clauses are the likeliest to be stated.
        let notes =
            (0..=calls.len()).map(|first| [origin.clone(), calls[first..].concat()].concat());
        let with_notes = notes.flat_map(|notes| {
            with_rule.iter().map(move |rows| [rows.clone(), notes.clone()].concat())
        });
        let with_origin =
            tables().filter(|_| !origin.is_empty()).map(|rows| [rows, origin.clone()].concat());
        let versions = with_notes.chain(with_origin).chain(with_rule.clone()).chain(tables());
        Body::of(first_that_fits(view.height, versions)).whole().showing(Some(0))
    }

    /// The calls that the step's own call leads to, each with its result.
    fn inner_calls(&self) -> Vec<Line> {
        let TokenInjection { by, rectified, new, .. } = &self.parts;
        let calls = Call::Inj(new.regex, *by, rectified.clone()).unfolded(MOST_CALLS_SEARCHED);
        let row = |(_, call): (usize, Call)| {
            let Call::Inj(r, _, v) = call else { return None };
            let result = self.briefly(&inj(r, *by, &v), 1).line();
            let call = self.call(r).then(self.briefly(&v, 1).line());
            Some(styled![Faint "inner call  "].then(call).and(Role::Plain, " = ").then(result))
        };
        let is_worth_a_row = |(depth, call): &(usize, Call)| {
            *depth == 1
                || (*depth > 1
                    && !matches!(call.term().kind(), Kind::Set(_))
                    && call.term().size() <= LARGEST_WITH_LEMMA)
        };
        calls.into_iter().filter(is_worth_a_row).filter_map(row).take(MOST_INNER_CALLS).collect()
    }

    /// Says where a term comes from that is not to be seen in the token's rule.
    fn origin(&self) -> Option<Line> {
        let TokenInjection { old, new, record, is_narrowed, .. } = &self.parts;
        let character = self.notation.lex.matching.as_ref()?.span(self.link);
        if record.is_none()
            && let Some(rests) = self.rests_summed(new.regex, character.start())
        {
            return Some(styled![Faint "The new term sums what is left ", Faint rests, Faint "."]);
        }
        if record.is_none() && !is_narrowed {
            let (read, alive) = self.alive_at(character.start())?;
            let is_puzzling = alive.len() == 1 && matches!(self.rule_regex().kind(), Kind::Alt(..));
            let sentence = format!("The new term is what is left of {} after {read}.", self.kind());
            return is_puzzling.then(|| styled![Faint sentence]);
        }
        let rests = self.rests_summed(old.regex, character.end())?;
        let outcome = format!(". Its value takes {}'s part, so only that goes on.", self.kind());
        Some(styled![Faint "The old term sums what is left ", Faint rests, Faint outcome])
    }

    /// `after "le": 't' of LET, and [a-z]* of NAME`, if `r` is a sum for several rules at `end`.
    fn rests_summed(&self, r: Regex, end: usize) -> Option<String> {
        let (read, alive) = self.alive_at(end)?;
        if alive.len() < 2 || alternatives(r).len() < 2 {
            return None;
        }
        let rest = |(name, rest): &(String, Regex)| {
            let rest = self.notation.line(*rest).shortened(WIDEST_REST, self.notation.glyphs);
            format!("{} of {name}", rest.plain())
        };
        let rests: Vec<String> = alive.iter().map(rest).collect();
        Some(format!("after {read}:  {}", rests.join(",  ")))
    }

    /// The token's text up to `end`, and the rules that it leaves alive with what is left of each.
    fn alive_at(&self, end: usize) -> Option<(String, Vec<(String, Regex)>)> {
        let lex = self.notation.lex;
        let start = self.token.span.start();
        if end - start > LONGEST_BEGINNING {
            return None;
        }
        let text: Vec<char> = lex.source.text[start..end].chars().collect();
        Some((self.notation.text(start, end), rules_alive(lex.lexer.entry(EntryId::FIRST), &text)?))
    }

    fn table(&self, rounds: usize, view: Viewport) -> Vec<Line> {
        let TokenInjection { by, old, rectified, new, .. } = &self.parts;
        let row = |label: Line, left, right| TableRow { label, left, right, note: Line::default() };
        let writer = |rounds| self.abridging(rounds);
        let rows = vec![
            TableRow::heads("", "regular expression", "its value"),
            row(
                styled![Heading "old", Plain ", in ", Plain value_name(self.link + 1)],
                self.notation.term(old.regex),
                writer(rounds - 1).write(&old.value),
            ),
            row(
                styled![Plain "rectified"],
                self.notation.term(der(*by, new.regex)),
                self.briefly(rectified, usize::from(rounds == ROUNDS_SHOWN)),
            ),
            row(
                styled![Heading "new", Plain ", in ", Plain value_name(self.link)],
                cell(self.notation.split(new.regex)),
                writer(rounds).marking_first_character().write(&new.value),
            ),
        ];
        table(rows, view)
    }
}
