//! One derivative of a lexer: what the character makes of each branch, and of each rule that could
//! begin a new token.

use super::splits::Splits;
use crate::lexer::{Entry, EntryId};
use crate::present::kit::layout::FRAME;

use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::lexer::contest::{Contest, MOST_ROWS, RULES_NAMED, UnderWay, rules_alive};
use crate::present::lexer::notation::Notation;
use crate::present::lexer::term_name;
use crate::present::predict::Question;
use crate::regex::{Regex, one, zero};
use crate::source::escape::{either, grouped};
use crate::timeline::lexing::branches::{
    Branches, Change, alternatives, rests_of_tokens, simplified,
};
use crate::timeline::matching::Matching;

/// A derivative that needs more lines is left to its rows, and to Enter.
const MOST_LINES: usize = 2;

const STAR_RULE: &str = "der x s = (der x of each rule, summed) · s,  as s = (sum of the rules)*";

/// Is `1 · s` written as `s`?
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ones {
    Kept,
    Dropped,
}

pub(super) struct Step<'a> {
    notation: Notation<'a>,
    matching: &'a Matching,
    /// The link that it leads to.
    link: usize,
    by: char,
    star: Regex,
    entry: Entry<'a>,
    branches: Branches,
}

impl<'a> Step<'a> {
    /// `link` has been reached, and is not the first.
    pub fn new(notation: Notation<'a>, matching: &'a Matching, link: usize) -> Step<'a> {
        let by = matching.chain().chars()[link - 1];
        let star = matching.term(0);
        let entry = notation.lex.lexer.entry(EntryId::FIRST);
        let from = simplified(matching.term(link - 1));
        let branches = Branches::new(from, by, star, entry.regexes());
        Step { notation, matching, link, by, star, entry, branches }
    }

    /// Is the earlier derivative the star on its own, with no token under way?
    fn is_between_tokens(&self) -> bool {
        matches!(self.branches.begun[..], [only] if only.before == one())
    }

    fn fits(&self, line: &Line, width: usize) -> bool {
        line.width(self.notation.glyphs) <= width
    }

    /// `r3 = `. Under less simplification it gives the size, as the term is shown fully simplified.
    fn left_side(&self, link: usize) -> Line {
        let r = self.matching.term(link);
        let name = styled![Heading term_name(link)];
        if simplified(r) == r {
            return name.and(Role::Plain, " = ");
        }
        name.and(Role::Plain, format!(", of size {}, simplifies to ", grouped(r.size())))
    }

    fn splits(&self) -> Splits<'a> {
        Splits { matching: self.matching, link: self.link - 1, glyphs: self.notation.glyphs }
    }

    /// The rules that the token of the branch `rest` may still match, if they are few.
    fn kinds_of(&self, rest: Regex) -> Option<String> {
        let text = self.splits().token_of(rest)?;
        let names: Vec<String> =
            rules_alive(self.entry, &text)?.into_iter().map(|(name, _)| name).collect();
        Some(either(&names))
    }

    /// The earlier derivative, as the rule sees it.
    fn lead(&self, width: usize) -> Line {
        let start = self.left_side(self.link - 1);
        match self.branches.begun.len() {
            0 => start.then(self.notation.line(zero())),
            _ if self.is_between_tokens() => start.then(self.notation.line(self.star)),
            1 => start.and(Role::Plain, "r · s").and(
                Role::Faint,
                format!(
                    ": r finishes the {} under way, and s is what follows",
                    self.kinds_of(self.branches.begun[0].before).unwrap_or("token".into())
                ),
            ),
            _ => {
                let rests: Vec<Regex> =
                    self.branches.begun.iter().map(|token| token.before).collect();
                let sum = start.clone().then(self.sum(&rests, &styled![Plain "s"], Ones::Kept));
                let remarks = [": one for each way to split the text", ", a term for each split"];
                let mut in_full =
                    remarks.into_iter().map(|remark| sum.clone().and(Role::Faint, remark));
                if let Some(line) = in_full.find(|line| self.fits(line, width)) {
                    return line;
                }
                start
                    .and(Role::Plain, "the sum of r · s")
                    .and(Role::Faint, ", for each different r that a split of the text leaves")
            }
        }
    }

    /// Says what `s` is, if the table has one.
    pub fn caption(&self) -> String {
        if self.is_between_tokens() || self.branches.begun.is_empty() {
            return String::new();
        }
        format!("with s = {}", self.notation.line(self.star).plain())
    }

    pub fn contest(self, screen_width: usize) -> Contest<'a> {
        let mut begun = Vec::new();
        if !self.is_between_tokens() {
            let changes = &self.branches.begun[..self.branches.begun.len().min(MOST_ROWS)];

            let labels = self.splits().labels(changes).into_iter();
            let row = |(label, &change): (Line, &Change)| {
                let kinds = if changes.len() > 1 { self.kinds_of(change.before) } else { None };
                UnderWay { label, kinds, change }
            };
            begun = labels.zip(changes).map(row).collect();
        }
        Contest {
            notation: self.notation,
            by: self.by,
            lead: self.lead(screen_width.saturating_sub(FRAME)),
            heads: if begun.is_empty() {
                ["rule", "left to match"]
            } else {
                ["token so far", "left to match"]
            },
            begun,
            entry: self.entry,
            rules: self.branches.rules,
            is_first: true,
        }
    }

    pub fn working(&self, screen_width: usize) -> Working {
        let r = self.matching.term(self.link);
        let mut working = Working::new(self.rule(), Line::default(), self.reason());
        working.here = self.instance(working_width(screen_width));
        if !self.is_between_tokens() && !self.branches.rules.is_empty() {
            working = working.with_lemma(STAR_RULE);
        }
        if self.link == self.matching.length() && self.matching.error().is_none() {
            let name = term_name(self.link);
            working.why = styled![Plain format!("The text has ended, and {name} is nullable.")];
            working = working.succeeded("Match");
        }
        Notation::clear_of(self.by, working).keyed(self.notation.signs([simplified(r), self.star]))
    }

    fn rule(&self) -> &'static str {
        let nullable = self.branches.begun.iter().filter(|token| token.before.nullable()).count();
        if self.branches.begun.is_empty() {
            "der x 0 = 0"
        } else if self.is_between_tokens() {
            "der x (r*) = (der x r) · r*,  where r is the sum of the rules"
        } else if nullable == 0 {
            "der x (r · s) = (der x r) · s,  if r is not nullable"
        } else if nullable == self.branches.begun.len() {
            "der x (r · s) = (der x r) · s + der x s,  if r is nullable"
        } else {
            "der x (r · s) = (der x r) · s,  which gains + der x s if r is nullable"
        }
    }

    /// `der ';' r7 = 0 · RULES + 1 · RULES` and then `r8 = RULES`, or as much as fits two lines.
    fn instance(&self, width: usize) -> Vec<Line> {
        let by = self.notation.character(self.by);
        let derivative =
            Line::joined([styled![Plain "der"], by, styled![Plain term_name(self.link - 1)]], " ");
        let call = derivative.clone().and(Role::Plain, " = ");
        let r = self.matching.term(self.link);
        let kept = rests_of_tokens(simplified(r), self.star);
        let mut all = self.branches.summands();
        if self.is_between_tokens() {
            all.remove(0);
        }
        let left_side = self.left_side(self.link);
        let in_one =
            left_side.clone().and(Role::Plain, "simp (").then(derivative).and(Role::Plain, ") = ");
        let is_unchanged = all == kept && !kept.contains(&one()) && simplified(r) == r;

        // The star goes by its letter in the rule where its name is too long.
        let name = self.notation.line(self.star);
        let letter = if self.is_between_tokens() { name.clone() } else { styled![Plain "s"] };
        let mut result = Line::default();
        for (in_raw, in_result) in [(&name, &name), (&letter, &name), (&letter, &letter)] {
            result = self.sum(&kept, in_result, Ones::Dropped);
            let lines = if is_unchanged {
                vec![in_one.clone().then(result.clone())]
            } else {
                let raw = call.clone().then(self.sum(&all, in_raw, Ones::Kept));
                let plain = left_side.clone().then(result.clone());
                let noted = plain.clone().and(Role::Faint, ",  once simplified");
                vec![
                    raw,
                    if simplified(r) == r && self.fits(&noted, width) { noted } else { plain },
                ]
            };
            if lines.iter().all(|line| self.fits(line, width)) {
                return lines;
            }
        }
        let start = if simplified(r) == r { in_one } else { call.then(left_side) };
        let line = start.clone().then(result);
        if self.fits(&line, MOST_LINES * width) {
            return vec![line];
        }
        vec![start.and(Role::Plain, "the sum of t · s for each t on the right above")]
    }

    /// The sum of `rest · star`.
    fn sum(&self, rests: &[Regex], star: &Line, ones: Ones) -> Line {
        if rests.is_empty() {
            return self.notation.line(zero());
        }
        let product = |&rest: &Regex| {
            if rest == one() && ones == Ones::Dropped {
                return star.clone();
            }
            self.notation.argument(rest).and(Role::Operator, " · ").then(star.clone())
        };
        Line::joined(rests.iter().take(MOST_ROWS).map(product), " + ")
    }

    fn reason(&self) -> Line {
        let by = self.notation.character(self.by).plain();
        let goes_on = self.branches.begun.iter().any(|token| !token.dies());
        let may_end = !self.branches.rules.is_empty();
        let mut sentence = match (self.new_tokens(), goes_on) {
            (Some(kinds), _) if self.is_between_tokens() => {
                format!("No token is under way, so {by} begins a new {kinds}")
            }
            (Some(kinds), true) => {
                format!("{by} goes on with a token under way, or begins a new {kinds}")
            }
            (Some(kinds), false) if self.branches.begun.len() > 1 => {
                format!("No token under way can take {by}, so a new {kinds} begins")
            }
            (Some(kinds), false) => {
                format!("The token cannot take {by}, so a new {kinds} begins")
            }
            (None, true) if may_end => {
                format!("{by} goes on with the token, and no rule begins with it")
            }
            (None, true) => format!("The token cannot end yet, so {by} has to go on with it"),
            (None, false) => format!("{by} neither goes on with a token nor begins one"),
        };
        let live = self.branches.results().into_iter().filter(|&rest| rest != zero()).count();
        let nullable = self.branches.begun.iter().filter(|token| token.before.nullable()).count();
        if nullable > 1 && self.new_tokens().is_some() {
            sentence = format!(
                "{nullable} nullable tokens each add the same new ones; repeats are dropped"
            );
        } else if live > alternatives(simplified(self.matching.term(self.link))).len() {
            sentence = format!("{by} leaves some rows equal, and r + r = r keeps the first");
        }
        styled![Plain sentence, Plain "."]
    }

    /// The rules that can begin with the character.
    fn new_tokens(&self) -> Option<String> {
        let rules = self.entry.rules.iter().zip(&self.branches.rules);
        let live = rules.filter(|(_, change)| !change.dies());
        let names: Vec<String> = live.map(|(rule, _)| rule.name.clone()).collect();
        match names.len() {
            0 => None,
            1..=RULES_NAMED => Some(either(&names)),
            count => Some(format!("token, by one of {count} rules")),
        }
    }

    /// Asks for the first row that takes the character, or else for the first row.
    pub fn question(&self) -> Option<Question> {
        let mut rows = self.branches.begun.iter().chain(&self.branches.rules);
        let change = rows.clone().find(|row| !row.dies()).or_else(|| rows.next())?;
        let written = |r: Regex| self.notation.line(r).plain();
        let prompt = format!(
            "The next character is {by}. What is der {by} {}, simplified?",
            self.notation.argument(change.before).plain(),
            by = self.notation.character(self.by).plain(),
        );
        let mut others = vec![zero(), one()];
        others.extend(alternatives(change.before).into_iter().take(1));
        others.extend(alternatives(change.after).into_iter().take(1));
        Some(Question::choice(&prompt, written(change.after), others.into_iter().map(written)))
    }
}
