//! The making of FIRST and FOLLOW as numbered steps. A step applies one clause to one place in a
//! rule, and may add several members.

use std::ops::Range;

use super::GrammarTimeline;
use crate::grammar::Nonterminal;
use crate::grammar::sets::Addition;
use crate::timeline::Groups;

pub(super) struct SetSteps {
    /// A group of additions for each step.
    additions: Groups,
    /// For each nonterminal, the numbers of the additions to its sets.
    by_name: Vec<Vec<usize>>,
}

/// The members of a nonterminal's two sets, as the numbers of their additions.
pub(crate) struct SetsSoFar<'a> {
    pub first: &'a [usize],
    pub follow: &'a [usize],
}

impl GrammarTimeline {
    fn set_steps(&self) -> &SetSteps {
        self.built.set_steps.get_or_init(|| {
            let mut by_name = vec![Vec::new(); self.grammar().nonterminals.len()];
            for (number, addition) in self.sets.additions.iter().enumerate() {
                by_name[addition.to.index()].push(number);
            }
            let are_alike = |a: &Addition, b: &Addition| a.rule == b.rule && a.cause == b.cause;
            let sizes = self.sets.additions.chunk_by(are_alike).map(<[Addition]>::len);
            SetSteps { additions: Groups::new(sizes), by_name }
        })
    }

    /// The number of steps that add to FIRST sets, and then of those that add to FOLLOW sets.
    pub fn set_step_counts(&self) -> [usize; 2] {
        let groups = &self.set_steps().additions;
        let (to_first, _) = groups.locate(self.sets.additions_to_first());
        [to_first, groups.count() - to_first]
    }

    /// The numbers of the additions that a step makes. After the last, there are none.
    pub fn additions_at(&self, step: usize) -> Range<usize> {
        let groups = &self.set_steps().additions;
        groups.start(step)..groups.start(step.saturating_add(1))
    }

    /// FIRST and FOLLOW of `name` once `made` additions have been made.
    pub fn sets_so_far(&self, name: Nonterminal, made: usize) -> SetsSoFar<'_> {
        let all = &self.set_steps().by_name[name.index()];
        let so_far = &all[..all.partition_point(|&number| number < made)];
        let to_first = so_far.partition_point(|&number| self.sets.additions[number].is_to_first());
        let (first, follow) = so_far.split_at(to_first);
        SetsSoFar { first, follow }
    }
}
