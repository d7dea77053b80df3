//! Rids a grammar of what the removal of left recursion cannot cope with: rules that derive no
//! sentence, ε-rules and cycles.

use super::work::Work;
use super::{Alternative, Change};
use crate::grammar::facts::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::{Nonterminal, Symbol};
use crate::source::Result;

/// A rule with an unproductive symbol is in no derivation of a sentence.
pub(super) fn drop_barren_rules(work: &mut Work, facts: &Facts) -> Result<()> {
    let mut order: Vec<Nonterminal> = work.nonterminals().collect();
    // The uses go first, while the rules that show why are still there.
    order.sort_by_key(|&name| !facts.productive(Symbol::N(name)));
    for lhs in order {
        while let Some(barren) = first_barren(work.alternatives(lhs), facts) {
            work.retain(lhs, Change::DropBarren(barren), |rhs| !rhs.contains(&Symbol::N(barren)))?;
        }
    }
    Ok(())
}

fn first_barren(alternatives: &[Alternative], facts: &Facts) -> Option<Nonterminal> {
    let mut symbols = alternatives.iter().flat_map(|rhs| rhs.iter());
    symbols.find(|&&symbol| !facts.productive(symbol))?.nonterminal()
}

/// Writes each rule with and without each nullable symbol, and then leaves out the empty rules.
pub(super) fn remove_empty_rules(work: &mut Work, sets: &Sets) -> Result<()> {
    let own = work.nonterminals();
    for lhs in work.nonterminals() {
        let before = work.alternatives(lhs).to_vec();
        let mut after = Vec::new();
        for rhs in &before {
            after.extend(variants(work, rhs, sets)?);
        }
        if after.iter().any(|rhs| !before.contains(rhs)) {
            work.edit(lhs, Change::AddVariants, [after])?;
        }
    }
    // The empty sentence is kept by a new start symbol, which no rule uses.
    for index in 0..work.starts.len() {
        let old = work.starts[index];
        if sets.nullable(Symbol::N(old)) {
            let new = work.fresh(old);
            work.starts[index] = new;
            let alternatives = vec![Alternative::from([Symbol::N(old)]), Alternative::default()];
            work.edit(old, Change::NewStart(new), [alternatives])?;
        }
    }
    for lhs in own {
        work.retain(lhs, Change::DropEmpty, |rhs| !rhs.is_empty())?;
    }
    // A nonterminal that derived only ε now derives nothing.
    let facts = work.facts()?;
    drop_barren_rules(work, &facts)
}

/// `rhs`, and every way of leaving out some of its nullable symbols that leaves something.
fn variants(work: &mut Work, rhs: &[Symbol], sets: &Sets) -> Result<Vec<Alternative>> {
    let mut variants = vec![Vec::new()];
    for &symbol in rhs {
        let without = if sets.nullable(symbol) { variants.clone() } else { Vec::new() };
        work.spend(without.len(), rhs.len())?;
        for variant in &mut variants {
            variant.push(symbol);
        }
        variants.extend(without);
    }
    variants.retain(|variant| !variant.is_empty() || rhs.is_empty());
    Ok(variants.into_iter().map(Alternative::from).collect())
}

/// Nonterminals that derive each other have the same sentences, so one takes all their rules.
pub(super) fn remove_cycles(work: &mut Work) -> Result<()> {
    let cycles = work.facts()?.alone;
    for lhs in work.nonterminals() {
        let leader = cycles.leader(lhs);
        if lhs != leader {
            let merged = [work.alternatives(leader), work.alternatives(lhs)].concat();
            let only_leader = vec![Alternative::from([Symbol::N(leader)])];
            work.edit(lhs, Change::Merge(leader), [only_leader, merged])?;
        }
    }
    for leader in work.nonterminals().filter(|&name| cycles.leader(name) == name) {
        let leads_back = |rhs: &[Symbol]| match *rhs {
            [Symbol::N(only)] => cycles.in_one_component(only, leader),
            _ => false,
        };
        work.retain(leader, Change::DropLoops, |rhs| !leads_back(rhs))?;
    }
    Ok(())
}
