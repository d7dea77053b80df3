//! What one character makes of the token rules: a row for each that takes it, and as much about the
//! others as there is room for.

use super::notation::{Notation, noun};
use super::table::{TableRow, cell, first_that_fits, table};
use crate::lexer::{Entry, RuleId};
use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::pretty::{Doc, Sink};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, flowed, styled};
use crate::present::regex::terms::spelt_set;
use crate::regex::{CharSet, Regex, alts, one, set, zero};
use crate::source::escape::counted;
use crate::timeline::lexing::branches::{Change, alternatives, first_characters, simplified};

/// No pane has room for more rows or names.
pub(super) const MOST_ROWS: usize = 60;
/// More rules than this are counted in a sentence.
pub(super) const RULES_NAMED: usize = 3;
/// So many of the characters that can begin a rule are written out.
const MOST_SPELT: usize = 12;
/// The columns of the longest note, "nullable".
const NOTE_WIDTH: usize = 8;

/// How much is shown, from the most to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fullness {
    EveryRule,
    /// The rules that are out go by their first characters.
    LiveRules,
    /// The alternatives of a rule that cannot take the character are only counted.
    LiveAlternatives,
    NamesOfTheRest,
    CountOfTheRest,
    /// Only where the pane has no line to spare.
    RowsAlone,
    /// The same without the line above the table, and without notes.
    CellsAlone,
}

/// A token that has begun.
pub(super) struct UnderWay {
    /// What it has read.
    pub label: Line,
    /// The rules that it may still match.
    pub kinds: Option<String>,
    pub change: Change,
}

/// The rules that a token which begins with `text` may match, each with what is left of it, if they are few.
pub(super) fn rules_alive(entry: Entry, text: &[char]) -> Option<Vec<(String, Regex)>> {
    if entry.rules.len() > MOST_ROWS {
        return None;
    }
    let rest = |r: Regex| text.iter().fold(r, |left, &c| Change::of(left, c).after);
    let mut alive: Vec<_> =
        entry.rules.iter().map(|rule| (rule.name.clone(), rest(rule.regex))).collect();
    alive.retain(|&(_, rest)| rest != zero());
    (1..=RULES_NAMED).contains(&alive.len()).then_some(alive)
}

pub(super) struct Contest<'a> {
    pub notation: Notation<'a>,
    pub by: char,
    /// Stands above the table.
    pub lead: Line,
    /// The heads of the labels and of the terms before the character.
    pub heads: [&'static str; 2],
    /// The tokens under way, whose rows stand above those of the rules.
    pub begun: Vec<UnderWay>,
    pub entry: Entry<'a>,
    /// One for each rule of the entry, or none.
    pub rules: Vec<Change>,

    /// Is the character the first of the token?
    pub is_first: bool,
}

impl<'a> Contest<'a> {
    pub fn body(&self, view: Viewport, allowance: usize) -> Body<'a> {
        use Fullness::{CountOfTheRest, EveryRule, LiveAlternatives, LiveRules, NamesOfTheRest};
        let all = [EveryRule, LiveRules, LiveAlternatives, NamesOfTheRest, CountOfTheRest];
        let possible = &all[usize::from(self.rules.len() > allowance)..];
        let mut lines =
            first_that_fits(allowance, possible.iter().map(|&own| self.lines(own, view)));
        if lines.len() > view.height {
            let last_resorts = [Fullness::RowsAlone, Fullness::CellsAlone];
            lines = first_that_fits(view.height, last_resorts.map(|own| self.lines(own, view)));
        }

        let begun = self.begun.iter().map(|token| &token.change);
        let terms = self.rules.iter().chain(begun).flat_map(|own| [own.before, own.after]);
        Body::of(lines)
            .whole()
            .showing(Some(0))
            .keyed(self.notation.signs(terms))
            .keyed(self.bare_digits())
    }

    /// The terms 0 and 1 need telling from the characters, while one of those is read.
    fn bare_digits(&self) -> Option<Sign> {
        let sign = Sign::new("1", "the term for the empty string; 0 matches nothing")
            .shown_as("1 without quotes");
        let mut changes = self.rules.iter().chain(self.begun.iter().map(|token| &token.change));
        let shows_one = changes.any(|own| own.before == one() || own.after == one());
        (matches!(self.by, '0' | '1') && shows_one).then_some(sign)
    }

    fn lines(&self, fullness: Fullness, view: Viewport) -> Vec<Line> {
        let after = format!("simp (der {} of it)", self.notation.character(self.by).plain());
        let note = styled![Faint if self.begun.is_empty() { "now" } else { "" }];
        let mut rows =
            vec![TableRow { note, ..TableRow::heads(self.heads[0], self.heads[1], &after) }];
        // The rows stand in the order of the new sum, where the rules follow the first token that may end.
        let begun = &self.begun[..self.begun.len().min(MOST_ROWS)];
        let may_end = begun.iter().position(|token| token.change.before.nullable());
        let (earlier, later) = begun.split_at(may_end.map_or(0, |index| index + 1));
        let mut summands = Vec::new();
        rows.extend(earlier.iter().map(|token| self.row_under_way(token, &mut summands, fullness)));
        let first_of_rules = rows.len();
        let mut out = Vec::new();
        let mut unlisted = 0;
        for (rule, &change) in self.entry.rule_ids().zip(&self.rules) {
            let is_out = if self.is_first { change.dies() } else { change.before.zeroable() };
            if is_out && fullness > Fullness::EveryRule {
                out.push(rule);
            } else if rows.len() < MOST_ROWS {
                let name = self.notation.rule_name(self.entry, rule);
                rows.push(if self.begun.is_empty() {
                    self.row(styled![Plain name], change, fullness)
                } else {
                    let row =
                        self.row(styled![Faint "╰ ", Plain "new ", Plain name], change, fullness);
                    TableRow { note: Line::default(), ..row }
                });
            } else {
                unlisted += 1;
            }
        }
        if !begun.is_empty()
            && let Some(last) = rows[first_of_rules..].last_mut()
        {
            let sum = simplified(alts(self.rules.iter().map(|rule| rule.after)));
            // A rule that dies has a row only where every rule has.
            if fullness > Fullness::EveryRule {
                note_repeat(last, sum, &mut summands);
            } else {
                summands.push(sum);
            }
        }
        rows.extend(later.iter().map(|token| self.row_under_way(token, &mut summands, fullness)));
        if fullness == Fullness::CellsAlone {
            return table(
                rows.into_iter().map(|row| TableRow { note: Line::default(), ..row }).collect(),
                view,
            );
        }
        let mut lines = self.lead.clone().wrapped_under(2, view.width, view.glyphs);
        lines.extend(table(rows, view));
        if unlisted > 0 {
            lines.push(styled![Faint "and ", Faint counted(unlisted, &format!("more {}", noun(self.entry)))]);
        }
        if !out.is_empty() && fullness < Fullness::RowsAlone {
            lines.extend(flowed(self.summary(&out, fullness), view.width, view.glyphs));
        }
        lines
    }

    fn row_under_way(
        &self,
        token: &UnderWay,
        summands: &mut Vec<Regex>,
        fullness: Fullness,
    ) -> TableRow {
        let UnderWay { label, kinds, change } = token;
        let mut row =
            TableRow { note: Line::default(), ..self.row(label.clone(), *change, fullness) };
        if fullness == Fullness::CellsAlone {
            return row;
        }
        let nullable = if change.before.nullable() { "nullable" } else { "not nullable" };
        let note = match kinds {
            Some(kinds) if fullness <= Fullness::NamesOfTheRest => {
                format!("(of {kinds}; {nullable})")
            }
            _ => format!("({nullable})"),
        };
        row.left.gap();
        row.left.text(Role::Faint, &note, false);
        note_repeat(&mut row, change.after, summands);
        row
    }

    fn row(&self, label: Line, change: Change, fullness: Fullness) -> TableRow {
        let note = if change.before.zeroable() {
            styled![Faint "dead"]
        } else if change.dies() {
            styled![Bad "dies"]
        } else if change.after.nullable() {
            styled![Good "nullable"]
        } else {
            styled![Plain "alive"]
        };
        let left = if fullness >= Fullness::LiveAlternatives && !change.dies() {
            self.live_alternatives(change.before, fullness)
        } else {
            self.notation.term(change.before)
        };
        TableRow {
            label: if change.dies() { label.with_role(Role::Faint) } else { label },
            left,
            right: self.notation.term(change.after),
            note: note.padded(NOTE_WIDTH, self.notation.glyphs),
        }
    }

    /// `"while" + "write" + 12 others: [bdefirstu]…`.
    fn live_alternatives(&self, r: Regex, fullness: Fullness) -> Doc {
        const FEWEST_COUNTED: usize = 3;
        let (dead, live): (Vec<Regex>, Vec<Regex>) =
            alternatives(r).into_iter().partition(|&own| Change::of(own, self.by).dies());
        if dead.len() < FEWEST_COUNTED || self.notation.lex.abbreviations.contains_key(&r) {
            return self.notation.term(r);
        }
        let mut sum = Line::default();
        for own in live.into_iter().take(MOST_ROWS) {
            sum = sum.then(self.notation.line(own)).and(Role::Operator, " + ");
        }
        let mut others = format!("{} others that die", dead.len());
        if fullness <= Fullness::NamesOfTheRest {
            let first = self.characters(&first_characters(alts(dead.iter().copied())));
            others = format!("{} others, which begin with {}", dead.len(), first.plain());
        }
        cell(sum.and(Role::Faint, others))
    }

    /// A few are written out, as ranges of signs such as `<->` are hard to read.
    fn characters(&self, first: &CharSet) -> Line {
        let ranges = first.ranges();
        let members = || ranges.iter().flat_map(|&(low, high)| low..=high);
        if members().nth(MOST_SPELT).is_some() || ranges.len() == 1 {
            return self.notation.line(set(first.clone()));
        }
        styled![Literal spelt_set(members(), self.notation.glyphs)]
    }

    /// The rules that have no row.
    fn summary(&self, out: &[RuleId], fullness: Fullness) -> Vec<Line> {
        let by = self.notation.character(self.by).plain();
        if fullness == Fullness::CountOfTheRest || out.len() > MOST_ROWS {
            let count = counted(out.len(), &format!("other {}", noun(self.entry)));
            let fate = if self.is_first {
                format!("cannot begin with {by}")
            } else {
                "dead already".into()
            };
            return vec![styled![Faint count, Faint ": ", Faint fate]];
        }
        // A clause of ocamllex is named by its pattern, which shows how it begins.
        let shows_first =
            self.is_first && fullness < Fullness::NamesOfTheRest && self.entry.name.is_none();
        let lead = match (shows_first, self.is_first) {
            (true, _) => format!("No other rule can begin with {by}. Their first characters:"),
            (false, true) => format!("These cannot begin with {by}:"),
            (false, false) => "Dead already:".into(),
        };
        let mut items = vec![styled![Faint lead]];
        for &rule in out {
            let mut item = styled![Faint self.notation.rule_name(self.entry, rule)];
            if shows_first {
                item = item
                    .and(Role::Plain, " ")
                    .then(self.characters(self.notation.lex.first_characters(rule)));
            }
            items.push(item);
        }
        items
    }
}

/// Adds `summand` to `earlier`, or says in its row that it is there already.
fn note_repeat(row: &mut TableRow, summand: Regex, earlier: &mut Vec<Regex>) {
    if summand != zero() && earlier.contains(&summand) {
        row.right.gap();
        row.right.text(Role::Faint, "(a repeat)", false);
    }
    earlier.push(summand);
}
