//! The one parse tree that is on show, out of all that an input has.

use num_bigint::BigUint;

use crate::grammar::Grammar;
use crate::grammar::derivation::Derivations;
use crate::grammar::tree::Tree;
use crate::source::Result;
use crate::timeline::parsing::Trees;
use crate::timeline::{Direction, settled};

pub(crate) struct ChosenTree {
    /// Counted from 0.
    pub index: BigUint,
    pub derivations: Derivations,
    /// The tree to compare it with, if there is another that is within the limits.
    pub next: Option<NextTree>,
}

pub(crate) struct NextTree {
    pub index: BigUint,
    pub tree: Tree,
}

impl ChosenTree {
    /// An edit can take the `wanted` tree away, and then the first is chosen.
    pub(super) fn of(grammar: &Grammar, trees: &Trees, wanted: &BigUint) -> Result<ChosenTree> {
        let index = if trees.has(wanted) { wanted.clone() } else { BigUint::ZERO };
        let tree = trees.tree(grammar, &index)?;

        let next_index = trees.neighbour(&index, Direction::Forward);
        let mut next = None;
        if next_index != index
            && let Ok(tree) = settled(trees.tree(grammar, &next_index))?
        {
            next = Some(NextTree { index: next_index, tree });
        }
        Ok(ChosenTree { index, derivations: Derivations::of(tree), next })
    }

    pub fn tree(&self) -> &Tree {
        &self.derivations.tree
    }
}
