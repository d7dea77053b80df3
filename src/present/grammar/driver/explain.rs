//! Why a table-driven parser makes its move.

use super::configuration::Configuration;
use crate::grammar::trace::Move;
use crate::grammar::{RuleId, Symbol};
use crate::present::grammar::tables::lr::settlement_text;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::text::styled;
use crate::timeline::grammar::Table;

pub(super) fn explain(now: Configuration) -> Explanation {
    let token = token(now);
    match now.action() {
        Move::Shift(state) => by_cell(
            now,
            format!(
                "`{token}` moves from the input onto the stack, with state {} on top of it.",
                state.index()
            ),
        ),
        Move::Reduce(rule) => by_cell(now, reduction(now, rule)),
        Move::Predict(_) => by_cell(
            now,
            format!(
                "{top} is on top and `{token}` comes next, so {top} is replaced by this right \
                 side, with its first symbol on top.",
                top = top(now)
            ),
        ),
        Move::Match => Explanation::new(
            format!("match {token}"),
            "The terminal on top of the stack is the next token, so both are removed.",
        ),
        Move::Accept => Explanation::verdict(
            true,
            "accept",
            "The input is used up, and what is left is one tree for the start symbol.",
        ),
        Move::Endless => Explanation::verdict(
            false,
            "the parser is stopped",
            format!(
                "It is back where it was without having read `{token}`, so it would go round for \
                 ever; a conflict, a cycle or left recursion leads it there."
            ),
        ),
        Move::Error => Explanation::verdict(false, &what_is_wrong(now), whose_fault(now)),
    }
}

/// The next token, by the name of its terminal if it has one.
fn token(now: Configuration) -> String {
    if now.lookahead() == now.grammar().foreign() {
        now.sentence().text(now.position()).into()
    } else {
        now.grammar().written(Symbol::T(now.lookahead()))
    }
}

fn top(now: Configuration) -> String {
    match now.top_symbol() {
        Some(symbol) => now.grammar().written(symbol),
        None => "$".into(),
    }
}

/// `M[A, t]` or `ACTION[s, t]`.
fn cell_name(now: Configuration) -> String {
    match now.table {
        Table::Ll(_) => format!("M[{}, {}]", top(now), token(now)),
        Table::Lr(_) => format!("ACTION[{}, {}]", now.state().index(), token(now)),
    }
}

/// How precedence had its say in the cell, if it had any.
fn settlement(now: Configuration) -> Option<String> {
    let Table::Lr(lr) = now.table else { return None };
    let cell = lr.table.cell(now.grammar(), now.state(), now.lookahead());
    settlement_text(now.grammar(), &cell, now.lookahead())
}

/// Explains a move that was looked up. A conflict or precedence is more worth telling than `usual`.
fn by_cell(now: Configuration, usual: String) -> Explanation {
    let why =
        if now.record().is_conflict() { conflict(now) } else { settlement(now).unwrap_or(usual) };
    Explanation::styled(styled![Rule cell_name(now), Rule " = "].then(now.action_line()), why)
}

fn conflict(now: Configuration) -> String {
    let is_chosen = now.timeline.settings.choices.contains_key(&now.step);
    let decision = match now.table {
        _ if is_chosen => "this is your choice",
        Table::Ll(_) => "the earlier rule is taken",
        Table::Lr(_) => "yacc's rule is to shift, or else to take the earlier rule",
    };
    let options = now.record().options;
    format!(
        "A conflict: the cell holds {options} actions, and {decision}. Press v to take another."
    )
}

fn reduction(now: Configuration, rule: RuleId) -> String {
    let popped = if now.grammar().rule(rule).rhs.is_empty() {
        "Nothing is popped, and an empty"
    } else {
        "The underlined handle is popped, and"
    };
    let name = now.grammar().written_lhs(rule);
    let goto = now.after().state().index();
    format!("{popped} {name} is pushed; GOTO of the state below gives {goto}.")
}

fn what_is_wrong(now: Configuration) -> String {
    let token = token(now);
    match (now.table, now.top_symbol()) {
        (Table::Ll(_), Some(Symbol::T(_))) => {
            format!("{} is on top, but {token} comes next", top(now))
        }
        (Table::Ll(_), None) => format!("the stack is used up, but {token} comes next"),
        _ if settlement(now).is_some() => format!("{} = error", cell_name(now)),
        _ => format!("{} is empty", cell_name(now)),
    }
}

/// The combinators try every way, so they tell a bad input from a parser that went astray.
fn whose_fault(now: Configuration) -> String {
    const ASTRAY: &str = "The input is in the language, but an earlier conflict or precedence led \
                          the parser astray.";
    match now.parsing.rejection() {
        Ok(None) => settlement(now).unwrap_or_else(|| ASTRAY.into()),
        Ok(Some(problem)) => format!("The input is {}.", problem.message),
        // They have met a limit, so it is not known.
        Err(_) => String::new(),
    }
}
