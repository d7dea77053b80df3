//! Why a table-driven parser gives up, and whether the input is to blame.

use super::configuration::Configuration;
use super::working::looked_up;
use crate::grammar::Symbol;
use crate::grammar::trace::Move;
use crate::present::kit::text::Role;
use crate::present::kit::working::Working;
use crate::source::Problem;
use crate::timeline::grammar::Table;

const ASTRAY: &str =
    "The input is in the language, but the parser took the wrong side of an earlier conflict.";

pub(super) fn working(last: Configuration) -> Working {
    if last.action() == Move::Endless {
        return Working::new(
            "a parser that comes back to a cell without reading will do so for ever",
            looked_up(last).and(Role::Plain, format!(" again, with {} still unread", last.token())),
            "It would go round for ever; a conflict, a cycle or left recursion leads it there.",
        )
        .failed("Stopped");
    }
    let rule = match (last.weighing(), last.cell()) {
        (Some(weighing), _) => weighing.principle(),
        (None, Some(_)) => {
            "error: the table has nothing for the top of the stack and the next token"
        }
        (None, None) => "error: what is on top of the stack has to be the next token, and is not",
    };
    let why = whose_fault(last, Problem::headline);
    let working = Working::new(rule, what_is_wrong(last), why).failed("Rejected");
    match last.weighing() {
        Some(weighing) => working.then(weighing.levels()),
        None => working,
    }
}

/// The same in a line, for a report.
pub(super) fn summary(last: Configuration) -> String {
    if last.action() == Move::Endless {
        return format!(
            "✗ the parser is stopped. It is back where it was without having read {}, so it would \
             go round for ever; a conflict, a cycle or left recursion leads it there.",
            last.token()
        );
    }
    let why = whose_fault(last, |problem| format!("The input is {}.", problem.message));
    format!("✗ {}. {why}", what_is_wrong(last))
}

fn what_is_wrong(last: Configuration) -> String {
    let token = last.token();
    match (last.table, last.top_symbol()) {
        (Table::Ll(_), Some(Symbol::T(_))) => {
            format!("{} is on top, but {token} comes next", last.top_text())
        }
        (Table::Ll(_), None) => format!("the stack is used up, but {token} comes next"),
        _ if last.lookahead() == last.grammar().foreign() => {
            format!("the table has no column for {token}")
        }
        _ if last.weighing().is_some() => format!("{} = error", last.cell_name()),
        _ => format!("{} is empty", last.cell_name()),
    }
}

/// The combinators try every way, so they tell a bad input from a parser that went astray.
fn whose_fault(last: Configuration, worded: impl Fn(&Problem) -> String) -> String {
    match (last.parsing.rejection(), last.weighing()) {
        (Ok(Some(rejection)), _) => worded(&rejection),
        (Ok(None), Some(weighing)) => {
            format!("The rules allow the input, but {} forbids it.", weighing.decider())
        }
        (Ok(None), None) => ASTRAY.into(),
        (Err(limit), _) => {
            let problem =
                Problem::at(last.span(), format!("the parser cannot go on with {}", last.token()));
            let stuck = problem.within(&last.sentence().source).headline();
            format!("{stuck}. The search for another way to parse it went {}.", limit.message)
        }
    }
}
