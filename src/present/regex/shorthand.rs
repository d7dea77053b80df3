//! Chooses stand-ins for the parts of a step that would not fit, and says in the key what they are.

use super::letters::Letters;
use super::terms::{StandIns, Style, flattened};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::regex::simplify::{Rewrite, Rule};
use crate::regex::value::{Kept, List, Value, kept};
use crate::regex::{Kind, Regex};
use crate::source::escape::counted;

/// A line with so many constructors is too long for any screen.
const BUDGET: usize = 300;
/// A part up to this wide is no harder to read than a name and its entry in the key.
const WIDEST_UNNAMED: usize = 16;
/// The key writes out a part up to this wide, and describes one that is wider.
const WIDEST_DEFINED: usize = 64;
/// More names than this are hard to keep in mind.
const MOST_REPEATED: usize = 3;
/// A list of branches is taken apart for so many constructors.
const MOST_BRANCHES: usize = 8;
/// The columns that a name's entry in the key takes besides its part.
const ENTRY_COST: usize = 8;
/// So many characters are shown of what a value matched.
const LONGEST_TEXT: usize = 20;

pub(super) struct Shorthand<'a> {
    stand_ins: StandIns,
    letters: &'a Letters,
    glyphs: Glyphs,
}

impl<'a> Shorthand<'a> {
    pub fn none(letters: &'a Letters, glyphs: Glyphs) -> Shorthand<'a> {
        Shorthand { stand_ins: StandIns::default(), letters, glyphs }
    }

    pub fn style(&self) -> Style<'_> {
        Style { budget: BUDGET, stand_ins: Some(&self.stand_ins), ..Style::full(self.glyphs) }
    }

    /// Its stand-ins, and `name` for `r` unless that is short.
    pub fn with_name(&self, r: Regex, name: String) -> StandIns {
        let mut stand_ins = self.stand_ins.clone();
        if self.is_wide(&self.style().regex(r).line()) {
            stand_ins.terms.push((r, name));
        }
        stand_ins
    }

    /// Names the parts of the pattern that save most room in `terms`. Nothing is lost by that, as
    /// the key writes them out. The first term is the operand, which is never named.
    pub fn name_repeated(&mut self, pattern: Regex, terms: &[Regex]) {
        let mut candidates = Vec::new();
        let mut pending = vec![pattern];
        while let Some(part) = pending.pop()
            && candidates.len() < BUDGET
        {
            pending.extend(part.kind().parts());
            if part.size() > 2 && part != terms[0] && !candidates.contains(&part) {
                candidates.push(part);
            }
        }
        candidates.retain(|part| part.size() <= WIDEST_DEFINED / 2);
        for _ in 0..MOST_REPEATED {
            let savings = candidates.iter().map(|&part| (self.saving(part, terms), part));
            let Some((1.., best)) = savings.max_by_key(|&(saving, _)| saving) else { return };
            self.stand_ins.terms.push((best, self.next_name()));
        }
    }

    /// The columns that a name for `part` saves. Each term is written about twice in a step.
    fn saving(&self, part: Regex, terms: &[Regex]) -> usize {
        let uses: usize = terms.iter().map(|&term| self.occurrences(part, term)).sum();
        let width = self.style().regex_into::<String>(part).chars().count();
        if width > WIDEST_DEFINED {
            return 0;
        }
        (2 * uses * (width - 1)).saturating_sub(width + ENTRY_COST)
    }

    fn occurrences(&self, part: Regex, term: Regex) -> usize {
        if term.size() < part.size() || self.stand_ins.of_term(term).is_some() {
            0
        } else if term == part {
            1
        } else {
            term.kind().parts().map(|inner| self.occurrences(part, inner)).sum()
        }
    }

    /// Names the parts of `r` that are not small, which leaves just what a rule looks at.
    pub fn name_parts(&mut self, r: Regex) {
        for part in r.kind().parts() {
            self.name_term(part);
        }
    }

    /// The same for a rewrite, whose result may be made of parts further in.
    pub fn name_rewritten(&mut self, rewrite: &Rewrite) {
        let mut pending: Vec<Regex> = rewrite.before.kind().parts().rev().collect();
        let is_of_a_list =
            rewrite.rules.iter().any(|&rule| rule == Rule::Flatten || rule == Rule::LaterDuplicate);
        for _ in 0..MOST_BRANCHES {
            match pending.pop().map(|part| (part, part.kind())) {
                Some((_, Kind::Alt(first, rest))) if is_of_a_list => pending.extend([rest, first]),
                Some((part, _)) => self.name_term(part),
                None => break,
            }
        }
        for part in pending {
            self.name_term(part);
        }
        if self.style().regex(rewrite.after).line().width(self.glyphs) > WIDEST_DEFINED {
            self.name_term(rewrite.after);
        }
    }

    fn name_term(&mut self, r: Regex) {
        if self.is_wide(&self.style().regex(r).line()) {
            self.stand_ins.terms.push((r, self.next_name()));
        }
    }

    pub fn name_value(&mut self, v: &Value) {
        if self.is_wide(&self.style().value(v).line()) {
            self.stand_ins.values.push((v.clone(), self.next_name()));
        }
    }

    /// Names what goes from `old` into `new` untouched.
    pub fn name_kept(&mut self, old: &Value, new: &Value) {
        for part in kept(old, new) {
            match part {
                Kept::Value(v) => self.name_value(&v),
                Kept::Rounds(rounds) if self.is_wide(&self.style().rounds(&rounds).line()) => {
                    self.stand_ins.rounds.push((rounds, self.next_name()));
                }
                Kept::Rounds(_) => {}
            }
        }
    }

    fn is_wide(&self, line: &Line) -> bool {
        line.width(self.glyphs) > WIDEST_UNNAMED
    }

    fn next_name(&self) -> String {
        let StandIns { terms, values, rounds } = &self.stand_ins;
        self.letters.stand_in(terms.len() + values.len() + rounds.len())
    }

    pub fn signs(&self) -> Vec<Sign> {
        let mut signs = Vec::new();
        for (r, name) in &self.stand_ins.terms {
            let described = format!("a part with {}", counted(r.size(), "constructor"));
            signs.push(self.sign(name, self.style().definition(*r).line(), &described));
        }
        for (v, name) in &self.stand_ins.values {
            let described = format!("a value for {}", flattened(v, LONGEST_TEXT, self.glyphs));
            signs.push(self.sign(name, self.exact().value(v).line(), &described));
        }
        for (rounds, name) in &self.stand_ins.rounds {
            signs.push(self.sign_of_rounds(rounds, name));
        }
        signs
    }

    fn sign_of_rounds(&self, rounds: &List<Value>, name: &str) -> Sign {
        let text = flattened(&Value::stars(rounds.clone()), LONGEST_TEXT, self.glyphs);
        let described = format!("{}, for {text}", counted(rounds.count(), "later round"));
        let written = rounds.iter().take(WIDEST_DEFINED / 4).map(|v| self.exact().value(v).line());
        self.sign(name, Line::joined(written, ", "), &described)
    }

    fn exact(&self) -> Style<'a> {
        Style { budget: WIDEST_DEFINED, ..Style::full(self.glyphs) }
    }

    fn sign(&self, name: &str, written: Line, described: &str) -> Sign {
        if written.width(self.glyphs) <= WIDEST_DEFINED {
            Sign::new(name, written.with_role(Role::Plain))
        } else {
            Sign::new(name, styled![Faint described])
        }
    }
}
