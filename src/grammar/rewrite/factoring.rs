//! Left factoring (Aho et al., §4.3.4) puts off a choice until the input can decide it.
//!
//! ```text
//! while some alternatives of a nonterminal A begin with the same symbol:
//!     replace A → α β₁ | … | α βₙ, where α is all that they begin with alike,
//!         by A → α A'   and   A' → β₁ | … | βₙ
//! ```

use indexmap::IndexMap;

use super::work::{Work, joined};
use super::{Alternative, Change, Rewriting};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::source::Result;

/// `None` if no two alternatives of a nonterminal begin alike.
pub(crate) fn left_factored(grammar: &Grammar) -> Result<Option<Rewriting>> {
    let mut work = Work::of(grammar);
    // A new nonterminal gets its turn too.
    let mut next = 0;
    while next < work.nonterminals().len() {
        let lhs = Nonterminal::new(next);
        for prefix in common_prefixes(work.alternatives(lhs)) {
            factor(&mut work, lhs, &prefix)?;
        }
        next += 1;
    }
    Ok(work.finish())
}

/// For each symbol that begins several alternatives, all that they begin with alike.
fn common_prefixes(alternatives: &[Alternative]) -> Vec<Vec<Symbol>> {
    let mut by_first: IndexMap<Symbol, Vec<&Alternative>> = IndexMap::new();
    for rhs in alternatives {
        if let Some(&first) = rhs.first() {
            by_first.entry(first).or_default().push(rhs);
        }
    }
    let mut prefixes = Vec::new();
    for group in by_first.values().filter(|group| group.len() > 1) {
        let is_shared = |&at: &usize| group.iter().all(|rhs| rhs.get(at) == Some(&group[0][at]));
        let length = (0..group[0].len()).take_while(is_shared).count();
        prefixes.push(group[0][..length].to_vec());
    }
    prefixes
}

fn factor(work: &mut Work, lhs: Nonterminal, prefix: &[Symbol]) -> Result<()> {
    let rest = work.fresh(lhs);
    let mut of_lhs = Vec::new();
    let mut of_rest = Vec::new();
    for rhs in work.alternatives(lhs) {
        let Some(ending) = rhs.strip_prefix(prefix) else {
            of_lhs.push(rhs.clone());
            continue;
        };
        if of_rest.is_empty() {
            of_lhs.push(joined(prefix, &[Symbol::N(rest)]));
        }
        of_rest.push(Alternative::from(ending));
    }
    work.edit(lhs, Change::Factor(rest), [of_lhs, of_rest])
}
