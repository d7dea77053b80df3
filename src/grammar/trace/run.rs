//! What the two parsers share: a stack, a place in the input, and the record of their steps.

use super::watch::LoopWatch;
use super::{Choices, Frame, FrameId, Move, Step, Trace};
use crate::grammar::lr::LrState;
use crate::grammar::tree::{Tree, TreeNode};
use crate::grammar::{Grammar, Terminal};
use crate::source::{Result, limits, progress};

/// So many steps a token do not count against the limit, which is there for a grammar whose
/// trees are huge however short the input.
const FREE_STEPS_PER_TOKEN: usize = 32;

const BOTTOM: FrameId = FrameId(0);

/// A parser on its way.
pub(super) struct Run<'a> {
    pub grammar: &'a Grammar,
    tokens: &'a [Terminal],
    choices: &'a Choices,
    trace: Trace,
    top: FrameId,
    position: u32,
    pub watch: LoopWatch,
}

/// A move that has been made.
pub(super) struct Made {
    pub action: Move,
    /// The number of actions in the cell that it was taken from.
    pub options: usize,
}

impl<'a> Run<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &'a [Terminal], choices: &'a Choices) -> Run<'a> {
        let bottom = Frame { state: LrState(0), node: None, below: BOTTOM, depth: 0 };
        let trace = Trace { steps: Vec::new(), tree: Tree::default(), frames: vec![bottom] };
        let watch = LoopWatch::default();
        Run { grammar, tokens, choices, trace, top: BOTTOM, position: 0, watch }
    }

    /// Makes moves, and records them, until one ends the parse.
    pub fn finish(mut self, make_move: impl Fn(&mut Run) -> Made) -> Result<Trace> {
        let free_steps = FREE_STEPS_PER_TOKEN * self.tokens.len();
        loop {
            let top = self.top;
            let position = self.position;
            let Made { action, options } = make_move(&mut self);
            let tree_size = self.trace.tree.len() as u32;
            let steps = &mut self.trace.steps;
            steps.push(Step { top, position, action, options: options as u32, tree_size });

            progress::tick("parsing", steps.len(), None)?;
            limits::TREE_NODES.check(steps.len().saturating_sub(free_steps))?;
            if action.is_last() {
                return Ok(self.trace);
            }
        }
    }

    pub fn tree(&mut self) -> &mut Tree {
        &mut self.trace.tree
    }

    /// The number of tokens read.
    pub fn position(&self) -> u32 {
        self.position
    }

    /// The next token, or `$` after the last.
    pub fn lookahead(&self) -> Terminal {
        self.tokens.get(self.position as usize).copied().unwrap_or(self.grammar.end())
    }

    pub fn read_token(&mut self) {
        self.position += 1;
        self.watch.forget();
    }

    pub fn top(&self) -> Frame {
        self.trace.frame(self.top)
    }

    pub fn push(&mut self, state: LrState, node: TreeNode) {
        let frame = Frame { state, node: Some(node), below: self.top, depth: self.top().depth + 1 };
        self.top = FrameId::new(self.trace.frames.len());
        self.trace.frames.push(frame);
    }

    pub fn pop(&mut self) -> TreeNode {
        let frame = self.top();
        self.top = frame.below;
        frame.node.expect("a table never has the bottom of the stack popped")
    }

    /// The action of a cell that the user chose for this step, or else its first.
    pub fn choose<T: Copy>(&mut self, cell: &[T]) -> Option<T> {
        let step = self.trace.steps.len();
        // A choice breaks the pattern that the watch looks for.
        if self.choices.range(step.saturating_sub(1)..=step).next().is_some() {
            self.watch.forget();
        }
        let chosen = self.choices.get(&step).and_then(|&choice| cell.get(choice));
        chosen.or(cell.first()).copied()
    }
}
