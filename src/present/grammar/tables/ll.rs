//! The LL(1) table being filled, a prediction a step.

use super::{conclusion, grid};
use crate::grammar::ll::{LlTable, Place, Prediction, Reason};
use crate::grammar::lr::Method;
use crate::grammar::{Grammar, Symbol};
use crate::present::grammar::panes::rules_pane;
use crate::present::grammar::sets::{SetsTable, first_of_row};
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::Pane;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::timeline::grammar::{GrammarTimeline, Table};

#[derive(Clone, Copy)]
pub(super) struct LlCells<'a> {
    pub timeline: &'a GrammarTimeline,
    pub table: &'a LlTable,
}

impl<'a> LlCells<'a> {
    pub fn scene(self, step: usize, look: Look) -> Scene<'a> {
        let LlCells { timeline, table } = self;
        let grammar = timeline.grammar();
        let prediction = table.predictions.get(step);
        let first_conflict = table.conflicts().first().copied();
        let place = prediction.map(|prediction| prediction.place).or(first_conflict);
        let current = place.map(|Place { nonterminal, terminal }| {
            (nonterminal.index(), Some(grid::column_of(grammar, Symbol::T(terminal))))
        });
        let cells = Pane::new("Table", move |view| {
            grid::ll(grammar, table, step + 1).at(current).body(view)
        });
        let cells = cells.captioned("LL(1), with rules by number").active(true);
        let rules = rules_pane(grammar, prediction.map(|prediction| prediction.rule));
        let row = prediction.and_then(|prediction| match prediction.reason {
            Reason::First => grammar.rule(prediction.rule).rhs.first()?.nonterminal(),
            Reason::Follow => Some(prediction.place.nonterminal),
        });
        let sets = SetsTable::finished(timeline).pane(row, look.glyphs).extra();

        let working = if prediction.is_some() {
            self.working(step)
        } else {
            let first_conflict = first_conflict.map(|place| cell_name(grammar, place));
            conclusion(Table::Ll(table), Method::Ll1, first_conflict)
        };
        let layout = arranged!(Beside: rules, arranged!(Stacked: cells, sets));
        Scene::new(layout, working.keyed(grid::signs(grammar, Table::Ll(table))))
    }

    fn working(self, step: usize) -> Working {
        let grammar = self.timeline.grammar();
        let Prediction { rule, place, reason } = self.table.predictions[step];
        let name = grammar.written(Symbol::N(place.nonterminal));
        let token = grammar.in_a_sentence(place.terminal);
        let rhs = &grammar.rule(rule).rhs;
        let (clause, why) = match reason {
            Reason::First => (
                "if t ∈ FIRST(α), then the rule A → α goes in cell [A, t]",
                format!("With {token} next, this rule for {name} can match it."),
            ),
            Reason::Follow => (
                "if ε ∈ FIRST(α) and t ∈ FOLLOW(A), then A → α goes in cell [A, t]",
                format!(
                    "With {token} next, the nonterminal {name} can vanish and leave it to what follows."
                ),
            ),
        };
        let mut working = Working::new(grammar.lettered(clause), grammar.numbered_rule(rule), why);
        if !rhs.is_empty() {
            working.here.extend(first_of_row(self.timeline, rhs));
        }
        if reason == Reason::Follow {
            let follow = grammar.terminals_line(self.timeline.sets.follow(place.nonterminal));
            let applied = grammar.applied("FOLLOW", &[Symbol::N(place.nonterminal)]);
            working = working.then(applied.and(Role::Plain, " = ").then(follow));
        }
        let gets = format!(" gets rule {}", grammar.number(rule));
        working = working
            .then(styled![Plain "so "].then(cell_name(grammar, place)).and(Role::Plain, gets));

        let Some(rival) = self.table.cell(place.nonterminal, place.terminal, step).next() else {
            return working;
        };
        let rival = grammar.number(rival);
        let why = format!("Rule {rival} is there too, so {token} does not decide.");
        Working { why: styled![Plain why], ..working }.failed("A conflict")
    }

    /// Before the first cell of a rule, all its columns are asked for.
    pub fn question(self, step: usize) -> Option<Question> {
        let grammar = self.timeline.grammar();
        let (made, to_come) = self.table.predictions.split_at_checked(step)?;
        let rule = to_come.first()?.rule;
        if made.last().is_some_and(|last| last.rule == rule) {
            return None;
        }
        let own = to_come.iter().take_while(|prediction| prediction.rule == rule);
        let prompt = format!("Which columns get the rule  {}  ?", grammar.rule_line(rule).plain());
        Some(Question::set(prompt, own.map(|own| grammar.quoted(own.place.terminal))))
    }
}

fn cell_name(grammar: &Grammar, Place { nonterminal, terminal }: Place) -> Line {
    grammar.cell_name("cell ", grammar.written(Symbol::N(nonterminal)), Symbol::T(terminal))
}
