//! The LL(1) table being filled, a prediction a step.

use super::{explain_finished, grid};
use crate::grammar::ll::{LlTable, Place, Prediction, Reason};
use crate::grammar::lr::Method;
use crate::grammar::{Grammar, Symbol};
use crate::present::grammar::panes::rules_pane;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::layout::{Size, split};
use crate::present::kit::pane::Pane;
use crate::present::kit::text::styled;
use crate::present::scene::Scene;
use crate::timeline::grammar::Table;

pub(super) fn scene<'a>(grammar: &'a Grammar, table: &'a LlTable, step: usize) -> Scene<'a> {
    let prediction = table.predictions.get(step);
    let current = prediction.map(|Prediction { place, .. }| {
        (place.nonterminal.index(), Some(grid::column_of(grammar, Symbol::T(place.terminal))))
    });
    let cells =
        Pane::new("Table", move |view| grid::ll(grammar, table, step + 1).at(current).body(view));
    let cells = cells.captioned(Method::Ll1.name()).active(true);
    let rules = rules_pane(grammar, prediction.map(|prediction| prediction.rule));
    let explanation = match prediction {
        Some(_) => explain(grammar, table, step),
        None => explain_finished(Table::Ll(table), Method::Ll1, "A cell names the rule to predict"),
    };
    Scene::new(split!(Beside: Size::Share(2) => rules, Size::Share(3) => cells), explanation)
}

fn explain(grammar: &Grammar, table: &LlTable, step: usize) -> Explanation {
    let Prediction { rule, place, reason } = table.predictions[step];
    let Place { nonterminal, terminal } = place;
    let name = grammar.written(Symbol::N(nonterminal));
    let token = grammar.written(Symbol::T(terminal));
    let reason = match reason {
        Reason::First => format!("`{token}` is in FIRST of the right side"),
        Reason::Follow => format!("The right side can vanish, and `{token}` is in FOLLOW({name})"),
    };
    let is_taken = table.cell(nonterminal, terminal, step).next().is_some();
    let clash = if is_taken { "; the cell has a rule already, so this is a conflict" } else { "" };
    let entry = format!("M[{name}, {token}] gets rule {}:  ", grammar.number(rule));
    Explanation::styled(
        styled![Rule entry].then(grammar.rule_line(rule)),
        format!("{reason}{clash}."),
    )
}
