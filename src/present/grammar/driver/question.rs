//! What predict mode asks of a table-driven parse.

use super::configuration::{Configuration, move_line};
use crate::grammar::Symbol;
use crate::grammar::lr::LrState;
use crate::grammar::trace::Move;
use crate::present::predict::Question;
use crate::timeline::grammar::Table;

/// Besides the right answer, so many rules are offered.
const MOST_PREDICTIONS: usize = 3;
const MOST_REDUCTIONS: usize = 2;

pub(super) fn ask(now: Configuration) -> Question {
    let text = |action| match action {
        // Nobody can be expected to know the number of a state.
        Move::Shift(_) => "shift".into(),
        _ => move_line(now.grammar(), action).plain(),
    };
    let others = plausible_moves(now).into_iter().map(text);
    let top = match now.table {
        Table::Ll(_) => now.top_text(),
        Table::Lr(_) => format!("State {}", now.state().index()),
    };
    let prompt =
        format!("{top} is on top, and {} comes next. What does the parser do next?", now.token());
    Question::choice(&prompt, text(now.action()), others)
}

/// Moves that fit the top of the stack, whatever the table says.
fn plausible_moves(now: Configuration) -> Vec<Move> {
    let grammar = now.grammar();
    let top = now.top_symbol();
    let mut moves = Vec::new();
    match now.table {
        Table::Ll(_) => {
            if let Some(Symbol::N(name)) = top {
                let rules = grammar.rules_of(name).iter().take(MOST_PREDICTIONS);
                moves.extend(rules.copied().map(Move::Predict));
            }
            moves.push(Move::Match);
        }
        Table::Lr(_) => {
            moves.push(Move::Shift(LrState(0)));
            let fitting = grammar.own_rules().filter(|&rule| {
                grammar.rule(rule).rhs.last().is_none_or(|&last| Some(last) == top)
            });
            moves.extend(fitting.take(MOST_REDUCTIONS).map(Move::Reduce));
        }
    }
    moves.extend([Move::Accept, Move::Error]);
    moves
}
