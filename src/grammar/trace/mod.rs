//! A run of a table-driven parser, with every step kept: bottom-up for the LR methods, and
//! predictive for LL(1).

mod bottom_up;
mod predictive;
mod run;
mod watch;

use std::collections::BTreeMap;
use std::iter::successors;

use super::RuleId;
use super::lr::LrState;
use super::tree::{Tree, TreeNode};
use crate::index::index_type;

/// What a parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Shift(LrState),
    Reduce(RuleId),
    Predict(RuleId),
    Match,
    Accept,
    /// The cell is empty.
    Error,
    /// The parser is back where it was without having read a token.
    Endless,
}

impl Move {
    /// The rule that the move applies.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Move::Reduce(rule) | Move::Predict(rule) => Some(rule),
            Move::Shift(_) | Move::Match | Move::Accept | Move::Error | Move::Endless => None,
        }
    }

    fn is_last(self) -> bool {
        matches!(self, Move::Accept | Move::Error | Move::Endless)
    }
}

index_type!(FrameId);

/// An entry of the stack. Each points to the one below it and is never changed, so that every
/// step can keep its whole stack by naming the top.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// A predictive parser has no states, and leaves this at 0.
    pub state: LrState,
    /// `None` at the bottom.
    pub node: Option<TreeNode>,
    /// The bottom points to itself.
    below: FrameId,
    depth: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Step {
    /// The top of the stack before the move.
    top: FrameId,
    /// The number of tokens read before the move.
    pub position: u32,
    pub action: Move,
    /// The number of actions in the cell.
    pub options: u32,
    /// The number of nodes in the tree after the move.
    pub tree_size: u32,
}

impl Step {
    pub fn is_conflict(self) -> bool {
        self.options > 1
    }
}

/// From a step to the action taken there, where that is not the first of its cell.
pub(crate) type Choices = BTreeMap<usize, usize>;

pub(crate) struct Trace {
    /// Never empty: the last one accepts or gives up.
    pub steps: Vec<Step>,
    /// Every node that the parser made.
    pub tree: Tree,
    frames: Vec<Frame>,
}

impl Trace {
    pub fn last_step(&self) -> usize {
        self.steps.len() - 1
    }

    pub fn is_accepted(&self) -> bool {
        self.steps[self.last_step()].action == Move::Accept
    }

    /// The steps whose cell holds more than one action.
    pub fn conflict_steps(&self) -> Vec<usize> {
        (0..self.steps.len()).filter(|&step| self.steps[step].is_conflict()).collect()
    }

    /// The top of the stack before a step.
    pub fn top(&self, step: usize) -> Frame {
        self.frame(self.steps[step].top)
    }

    /// The stack before a step, from the top down.
    pub fn stack(&self, step: usize) -> impl Iterator<Item = Frame> {
        successors(Some(self.top(step)), |frame| frame.node.map(|_| self.frame(frame.below)))
    }

    fn frame(&self, id: FrameId) -> Frame {
        self.frames[id.index()]
    }
}
