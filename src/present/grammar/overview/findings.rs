//! A fact of the grammar, with the rules or the derivation that bear it out.

use std::rc::Rc;

use super::derivation::derivation_pane;
use crate::grammar::facts::sentences::Sample;
use crate::grammar::facts::witness::Witness;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};
use crate::present::grammar::panes::{marked_rules_pane, rules_pane};
use crate::present::grammar::symbols::{MOST_MEMBERS, set_line};
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, labelled, styled};
use crate::present::kit::working::Working;
use crate::present::scene::Scene;
use crate::timeline::grammar::{Finding, GrammarTimeline, Property};

const HEADINGS: [&str; 6] =
    ["nullable", "left-recursive", "cyclic", "unproductive", "unreachable", "sentences"];
/// The width of their column.
const HEADING_WIDTH: usize = 16;
/// The pane of facts asks for no more columns, so that the borders stay put as it fills.
const FACTS_WIDTH: usize = 44;

#[derive(Clone, Copy)]
pub(super) struct Findings<'a> {
    pub timeline: &'a GrammarTimeline,
    /// The place of this step's among them.
    pub latest: usize,
}

impl<'a> Findings<'a> {
    fn grammar(self) -> &'a Grammar {
        self.timeline.grammar()
    }

    pub fn scene(self) -> Scene<'a> {
        let GrammarTimeline { facts, sets, .. } = self.timeline;
        let grammar = self.grammar();
        match self.timeline.findings()[self.latest] {
            Finding::Nullable(rule) => self.nullable(rule),
            Finding::LeftRecursive(name) => self.derived(
                facts.left_recursion(grammar, sets, name),
                "A is left-recursive if A ⇒⁺ A α",
                "left-recursive",
                "A top-down parser would call it again before reading anything, for ever.",
            ),
            Finding::Cyclic(name) => self.derived(
                facts.cycle(grammar, sets, name),
                "A is cyclic if A ⇒⁺ A",
                "cyclic",
                "The cycle can be repeated at will, so an input can have endless trees.",
            ),
            Finding::Unproductive(name) => self.unproductive(name),
            Finding::Unreachable(name) => self.unreachable(name),
            Finding::Shortest(place) => {
                let why = match place {
                    0 => "A search for the shortest sentences finds this one first.",
                    _ => "A search for the shortest sentences finds this one next.",
                };
                self.sentence(&self.timeline.samples().shortest[place], why)
            }
            Finding::Random(place) => self.sentence(
                &self.timeline.samples().random[place],
                "The rules were picked at random, to show what the grammar allows.",
            ),
        }
    }

    fn name_line(self, name: Nonterminal) -> Line {
        self.grammar().symbol_line(Symbol::N(name))
    }

    /// `so A is nullable`.
    fn verdict(self, name: Nonterminal, property: &str) -> Line {
        styled![Plain "so "].then(self.name_line(name)).and(Role::Plain, format!(" is {property}"))
    }

    fn nullable(self, rule: RuleId) -> Scene<'a> {
        let grammar = self.grammar();
        let rhs = &grammar.rule(rule).rhs;
        let mut premise = grammar.numbered_rule(rule);
        let mut clause = "A is nullable if it has the rule A → ε";
        if !rhs.is_empty() {
            clause = "A is nullable if it has a rule A → α in which all of α is nullable";
            let verb = if rhs.len() == 1 { " is nullable" } else { " are all nullable" };
            let names = grammar.symbols_line(rhs.iter().copied());
            premise = premise.and(Role::Plain, "  and ").then(names).and(Role::Plain, verb);
        }
        let why = "It can derive the empty string, which FIRST and FOLLOW must allow for.";
        let working = Working::new(grammar.lettered(clause), premise, why)
            .then(self.verdict(grammar.rule(rule).lhs, "nullable"));
        self.in_rules(Some(rule), move |own, _| own == rule, working)
    }

    fn unproductive(self, name: Nonterminal) -> Scene<'a> {
        let grammar = self.grammar();
        let rule = "a set of nonterminals is unproductive if all their rules use one of them";
        let premise = styled![Plain "every rule for a member of "]
            .then(self.all_that_are(Property::Unproductive))
            .and(Role::Plain, " has a member on its right");
        let why = if name == grammar.start() {
            "It is the start symbol, so the grammar has no sentences at all."
        } else {
            "Its derivations never get rid of nonterminals, so no sentence uses it."
        };
        let working = Working::new(rule, premise, why).then(self.verdict(name, "unproductive"));
        let is_used = move |rule, symbol| {
            grammar.rule(rule).lhs == name && !self.timeline.facts.productive(symbol)
        };
        self.in_rules(grammar.rules_of(name).first().copied(), is_used, working)
    }

    fn unreachable(self, name: Nonterminal) -> Scene<'a> {
        let grammar = self.grammar();
        let uses = |&rule: &RuleId| grammar.rule(rule).rhs.contains(&Symbol::N(name));
        let user = grammar.own_rules().find(uses);
        let mut premise = self.name_line(name).and(Role::Plain, " is not the start symbol, and ");
        if user.is_none() {
            premise.push(Role::Plain, "stands on no right side");
        } else {
            premise = premise
                .and(Role::Plain, "is used only among the unreachable ")
                .then(self.all_that_are(Property::Unreachable));
        }
        let rule = "A is reachable if it is the start symbol, or in a reachable one's rule";
        let why = "No derivation from the start symbol meets it, so its rules are unused.";
        let working = Working::new(grammar.lettered(rule), premise, why)
            .then(self.verdict(name, "unreachable"));
        let first = user.or(grammar.rules_of(name).first().copied());
        self.in_rules(first, move |_, symbol| symbol == Symbol::N(name), working)
    }

    fn all_that_are(self, property: Property) -> Line {
        let mut names = self.timeline.those(property);
        let mut shown: Vec<Line> =
            names.by_ref().take(MOST_MEMBERS).map(|name| self.name_line(name)).collect();
        let hidden = names.count();
        if hidden > 0 {
            shown.push(styled![Faint format!("and {hidden} more")]);
        }
        set_line(shown)
    }

    /// A fact that is read off the rules, in which `is_used` tells the symbols to mark.
    fn in_rules(
        self,
        current: Option<RuleId>,
        is_used: impl Fn(RuleId, Symbol) -> bool + Copy + 'a,
        working: Working,
    ) -> Scene<'a> {
        let mark =
            move |rule, _, symbol| if is_used(rule, symbol) { Mark::Changed } else { Mark::None };
        let rules = marked_rules_pane(self.grammar(), current, mark);
        Scene::new(arranged!(Beside: rules, self.facts_pane().active(true)), working)
    }

    fn derived(self, witness: Witness, rule: &str, property: &str, why: &str) -> Scene<'a> {
        let grammar = self.grammar();
        let mut here = self.name_line(witness.from).and(Role::Faint, " ⇒⁺ ");
        here = here.then(grammar.symbols_line(witness.form()));
        if witness.is_partial {
            here.push(Role::Plain, ", which leads back by further rules");
        }
        let working = Working::new(grammar.lettered(rule), here, why)
            .then(self.verdict(witness.from, property));
        self.by_derivation(witness, working)
    }

    fn sentence(self, sample: &Sample, why: &str) -> Scene<'a> {
        let grammar = self.grammar();
        let rule = "w is a sentence if it is all terminals, and the start symbol ⇒⁺ w";
        let start = self.name_line(grammar.start()).and(Role::Faint, " ⇒⁺ ");
        let here = start.then(grammar.sentence_line(&sample.sentence));
        self.by_derivation(sample.witness.clone(), Working::new(grammar.lettered(rule), here, why))
    }

    /// The derivation quotes the rules that it uses.
    fn by_derivation(self, witness: Witness, working: Working) -> Scene<'a> {
        let derivation = derivation_pane(self.grammar(), Rc::new(witness)).wide(FACTS_WIDTH);
        let right = arranged!(Stacked: derivation.active(true), self.facts_pane().extra());
        let signs = [Sign::new("⇒⁺", "derives, in one or more steps")];
        Scene::new(arranged!(Beside: rules_pane(self.grammar(), None), right), working.keyed(signs))
    }

    fn facts_pane(self) -> Pane<'a> {
        Pane::new("Facts", move |view| self.facts_body(view)).captioned("so far").wide(FACTS_WIDTH)
    }

    /// A row for each topic up to that of this step.
    fn facts_body(self, view: Viewport) -> Body<'a> {
        let so_far = &self.timeline.findings()[..=self.latest];
        let current = topic(so_far[self.latest]);
        let row = move |index: usize| {
            let first = so_far.partition_point(|&finding| topic(finding) < index);
            let end = so_far.partition_point(|&finding| topic(finding) <= index);
            let shown = first.max(end.saturating_sub(MOST_MEMBERS))..end;
            let entry =
                |at: usize| self.entry(so_far[at]).marked_if(at == self.latest, Mark::Changed);
            let mut entries: Vec<Line> = shown.clone().map(entry).collect();
            if shown.start > first {
                entries.push(styled![Faint format!("and {} more", shown.start - first)]);
            } else if entries.is_empty() {
                entries.push(styled![Faint "none"]);
            }
            // A sentence has blanks of its own, and so needs a line of its own.
            if index + 1 < HEADINGS.len() {
                entries = vec![Line::joined(entries, "  ")];
            }
            let mut heading = styled![Heading HEADINGS[index]];
            let mut lines = Vec::new();
            for entry in entries {
                let label = std::mem::take(&mut heading).padded(HEADING_WIDTH, view.glyphs);
                lines.extend(labelled(label, entry, view.width, view.glyphs));
            }
            lines
        };
        Body::new(current + 1, row).showing(Some(current))
    }

    fn entry(self, finding: Finding) -> Line {
        let grammar = self.grammar();
        let samples = self.timeline.samples();
        match finding {
            Finding::Nullable(rule) => self.name_line(grammar.rule(rule).lhs),
            Finding::LeftRecursive(name)
            | Finding::Cyclic(name)
            | Finding::Unproductive(name)
            | Finding::Unreachable(name) => self.name_line(name),
            Finding::Shortest(place) => grammar.sentence_line(&samples.shortest[place].sentence),
            Finding::Random(place) => grammar.sentence_line(&samples.random[place].sentence),
        }
    }
}

/// A place in [`HEADINGS`].
fn topic(finding: Finding) -> usize {
    match finding {
        Finding::Nullable(_) => 0,
        Finding::LeftRecursive(_) => 1,
        Finding::Cyclic(_) => 2,
        Finding::Unproductive(_) => 3,
        Finding::Unreachable(_) => 4,
        Finding::Shortest(_) | Finding::Random(_) => 5,
    }
}
