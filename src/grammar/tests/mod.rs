//! The constructions against worked examples, brute force and bison.

mod actions;
mod bison;
mod counterexamples;
mod derivations;
mod facts;
mod menhir;
mod notation;
mod rewrite;
mod sets;
mod tables;
mod yacc;

use std::rc::Rc;

use super::lr::Method;
use super::lr::automaton::Automaton;
use super::lr::table::LrTable;
use super::sets::Sets;
use super::{Grammar, Symbol, Terminal, reader};
use crate::source::Source;

const SUMS: &str = "e -> t + e | t ;; t -> Id * t | Id";
/// It is LR(1), but merging its states makes conflicts.
const NOT_LALR: &str = "S -> a A d | b B d | a B e | b A e ;; A -> c ;; B -> c";

fn table(grammar: &Grammar, method: Method) -> LrTable {
    let sets = Sets::of(grammar).unwrap();
    let lr0 = Rc::new(Automaton::lr0(grammar).unwrap());
    LrTable::of(grammar, &sets, &lr0, method).unwrap()
}

/// States, shift/reduce and reduce/reduce conflicts.
fn figures(grammar: &Grammar, method: Method) -> [usize; 3] {
    let table = table(grammar, method);
    [table.automaton.states.len(), table.shift_reduce, table.reduce_reduce]
}

fn tokens(grammar: &Grammar, input: &str) -> Vec<Terminal> {
    input.split_whitespace().map(|name| grammar.terminal_named(name).unwrap()).collect()
}

/// As `S:a,S S:`, which shows where each symbol ends.
fn rules(grammar: &Grammar) -> String {
    let mut written = Vec::new();
    for rule in grammar.own_rules().map(|rule| grammar.rule(rule)) {
        let rhs: Vec<&str> = rule.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
        written.push(format!("{}:{}", grammar.name(Symbol::N(rule.lhs)), rhs.join(",")));
    }
    written.join(" ")
}

/// The first line of the message with which a file is refused.
fn refusal(name: &str, text: &str) -> String {
    match reader::read(&Source::new(name, text), None) {
        Ok(_) => panic!("{text} is not refused"),
        Err(problem) => problem.headline(),
    }
}
