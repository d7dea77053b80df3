//! Removes left recursion (Aho et al., §4.3.3).
//!
//! ```text
//! for each nonterminal A, in order:
//!     replace each rule A → B γ, where B is earlier and B → δ₁ | … | δₖ,
//!         by A → δ₁ γ | … | δₖ γ
//!     replace A → A α₁ | … | A αₘ | β₁ | … | βₙ
//!         by A → β₁ A' | … | βₙ A'   and   A' → α₁ A' | … | αₘ A' | ε
//! ```
//!
//! Here `B` is only replaced if it leads back to `A`, so that other rules stay as they are written.
//!
//! The algorithm fails on a cycle `A ⇒⁺ A`, and on recursion that hides behind a nullable symbol.
//! A grammar with either first loses its ε-rules, and then its cycles.

use super::work::{Work, joined};
use super::{Alternative, Change, Rewriting, cleaning};
use crate::grammar::facts::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, Rule, Symbol};
use crate::source::Result;

/// `None` if there is no left recursion, or no sentence, as no rule would then be left.
pub(crate) fn without_left_recursion(
    grammar: &Grammar,
    sets: &Sets,
    facts: &Facts,
) -> Result<Option<Rewriting>> {
    let is_recursive = grammar.own_nonterminals().any(|name| facts.left_recursive(name));
    if !is_recursive || !facts.productive(Symbol::N(grammar.start())) {
        return Ok(None);
    }
    let mut work = Work::of(grammar);
    cleaning::drop_barren_rules(&mut work, facts)?;
    let is_hidden = grammar.rules.iter().any(|rule| hides_left_recursion(rule, sets, facts));
    let is_cyclic = grammar.own_nonterminals().any(|name| facts.cyclic(name));
    if is_hidden || is_cyclic {
        cleaning::remove_empty_rules(&mut work, sets)?;
        cleaning::remove_cycles(&mut work)?;
    }

    let facts = work.facts()?;
    for lhs in work.nonterminals() {
        if facts.left_recursive(lhs) {
            while let Some(earlier) = earliest_beginning(&work, lhs, &facts) {
                substitute(&mut work, lhs, earlier)?;
            }
            remove_immediate_recursion(&mut work, lhs)?;
        }
    }
    Ok(work.finish())
}

/// Is it `A → α B β`, where `α` is nullable but not empty, and `B` can begin with `A`?
fn hides_left_recursion(rule: &Rule, sets: &Sets, facts: &Facts) -> bool {
    for pair in rule.rhs.windows(2) {
        if !sets.nullable(pair[0]) {
            break;
        }
        if let Symbol::N(exposed) = pair[1]
            && facts.leftmost.in_one_component(exposed, rule.lhs)
        {
            return true;
        }
    }
    false
}

/// The first of the earlier nonterminals that begin a rule of `lhs` and lead back to it.
fn earliest_beginning(work: &Work, lhs: Nonterminal, facts: &Facts) -> Option<Nonterminal> {
    let beginnings = work.alternatives(lhs).iter().filter_map(|rhs| rhs.first()?.nonterminal());
    beginnings.filter(|&first| first < lhs && facts.leftmost.in_one_component(first, lhs)).min()
}

fn substitute(work: &mut Work, lhs: Nonterminal, earlier: Nonterminal) -> Result<()> {
    let beginnings = work.alternatives(earlier).to_vec();
    let before = work.alternatives(lhs).to_vec();
    let mut after = Vec::new();
    for rhs in before {
        if let Some(rest) = rhs.strip_prefix(&[Symbol::N(earlier)]) {
            for beginning in &beginnings {
                work.spend(1, beginning.len() + rest.len())?;
                after.push(joined(beginning, rest));
            }
        } else {
            after.push(rhs);
        }
    }
    work.edit(lhs, Change::Substitute(earlier), [after])
}

/// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
fn remove_immediate_recursion(work: &mut Work, lhs: Nonterminal) -> Result<()> {
    let itself = [Symbol::N(lhs)];
    if !work.alternatives(lhs).iter().any(|rhs| rhs.starts_with(&itself)) {
        return Ok(());
    }
    let tail = work.fresh(lhs);
    let mut of_lhs = Vec::new();
    let mut of_tail = Vec::new();
    for rhs in work.alternatives(lhs) {
        match rhs.strip_prefix(&itself) {
            Some(repeated) => of_tail.push(joined(repeated, &[Symbol::N(tail)])),
            None => of_lhs.push(joined(rhs, &[Symbol::N(tail)])),
        }
    }
    of_tail.push(Alternative::default());
    work.edit(lhs, Change::Tail(tail), [of_lhs, of_tail])
}
