//! The table-driven parsers, with every step kept: bottom-up for the LR methods, predictive for LL(1).

use std::collections::BTreeMap;

use super::ll::LlTable;
use super::lr::LrState;
use super::lr::table::{Action, LrTable};
use super::tree::{Tree, TreeNode};
use super::*;
use crate::source::{Result, limits, progress};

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

/// A stack is a chain of these, so that every step can keep its own for the price of one.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub state: LrState,
    /// `None` at the bottom.
    pub node: Option<TreeNode>,
    below: u32,
    depth: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Step {
    /// The top of the stack and the next token before the move.
    top: u32,
    pub next: u32,
    pub action: Move,
    /// The number of actions in the cell; more than one is a conflict.
    pub options: u32,
    /// The size of the tree after the move.
    pub grown: u32,
}

/// From a step to the action taken there, where that is not the first of its cell.
pub(crate) type Choices = BTreeMap<usize, usize>;

pub(crate) struct Trace {
    pub steps: Vec<Step>,
    pub tree: Tree,
    frames: Vec<Frame>,
}

/// Spots a parser that will never read again. It keeps what has been on top of the stack since the last token.
#[derive(Default)]
struct LoopWatch {
    /// Depth, state or symbol, and whether that frame is still on the stack.
    seen: Vec<(u32, u32, bool)>,
}

impl LoopWatch {
    /// Was `top` on top before, with everything below it then still in place?
    fn repeats(&mut self, depth: u32, top: u32, popped_counts: bool) -> bool {
        self.seen.truncate(self.seen.partition_point(|seen| seen.0 <= depth));
        self.seen
            .iter_mut()
            .rev()
            .take_while(|seen| seen.0 == depth)
            .for_each(|seen| seen.2 = popped_counts);
        let repeats =
            self.seen.iter().any(|&(at, earlier, alive)| earlier == top && (alive || at == depth));
        self.seen.push((depth, top, true));
        repeats
    }
}

impl Trace {
    fn new() -> Trace {
        Trace {
            steps: Vec::new(),
            tree: Tree::default(),
            frames: vec![Frame { state: LrState(0), node: None, below: 0, depth: 0 }],
        }
    }

    fn push(&mut self, below: u32, state: LrState, node: TreeNode) -> u32 {
        self.frames.push(Frame {
            state,
            node: Some(node),
            below,
            depth: self.frames[below as usize].depth + 1,
        });
        self.frames.len() as u32 - 1
    }

    /// The stack before a step, from the top down.
    pub fn stack(&self, step: usize) -> impl Iterator<Item = Frame> {
        self.frames_from(self.steps[step].top)
    }

    fn frames_from(&self, top: u32) -> impl Iterator<Item = Frame> {
        std::iter::successors(Some(self.frames[top as usize]), |frame| {
            frame.node.map(|_| self.frames[frame.below as usize])
        })
    }

    /// Records a step, and tells whether the parse goes on.
    fn record(&mut self, step: Step, tokens: usize) -> Result<bool> {
        self.steps.push(Step { grown: self.tree.len() as u32, ..step });
        progress::tick("parsing", self.steps.len(), None)?;
        limits::TREE_NODES.check(self.steps.len().saturating_sub(32 * tokens))?;
        Ok(!matches!(step.action, Move::Accept | Move::Error | Move::Endless))
    }

    pub fn bottom_up(
        grammar: &Grammar,
        table: &LrTable,
        tokens: &[Terminal],
        choices: &Choices,
    ) -> Result<Trace> {
        let (mut trace, mut top, mut next, mut watch) = (Trace::new(), 0, 0, LoopWatch::default());
        loop {
            let frame = trace.frames[top as usize];
            let terminal = tokens.get(next as usize).copied().unwrap_or(grammar.end());
            let cell = table.cell(grammar, frame.state, terminal);
            let action = match choose(cell.usable(), choices, trace.steps.len(), &mut watch) {
                None => Move::Error,
                Some(Action::Accept) => Move::Accept,
                Some(Action::Shift(state)) => Move::Shift(state),
                Some(Action::Reduce(_)) if watch.repeats(frame.depth, frame.state.0, false) => {
                    Move::Endless
                }
                Some(Action::Reduce(rule)) => Move::Reduce(rule),
            };
            let step = Step { top, next, action, options: cell.usable().len() as u32, grown: 0 };
            match action {
                Move::Shift(state) => {
                    let leaf = trace.tree.add(Symbol::T(terminal), next..next + 1);
                    (top, next, watch) =
                        (trace.push(top, state, leaf), next + 1, LoopWatch::default());
                }
                Move::Reduce(id) => {
                    let rule = grammar.rule(id);
                    let handle: Vec<Frame> = trace.frames_from(top).take(rule.rhs.len()).collect();
                    let children: Vec<TreeNode> =
                        handle.iter().rev().filter_map(|frame| frame.node).collect();
                    let node = trace.tree.add(
                        Symbol::N(rule.lhs),
                        children.first().map_or(next, |&first| trace.tree[first].tokens.start)
                            ..next,
                    );
                    trace.tree.expand(node, id, children);
                    let below = handle.last().map_or(top, |frame| frame.below);
                    let state = table
                        .automaton
                        .goto(trace.frames[below as usize].state, Symbol::N(rule.lhs));
                    top = trace.push(below, state.unwrap_or(frame.state), node);
                }
                _ => {}
            }
            if !trace.record(step, tokens.len())? {
                return Ok(trace);
            }
        }
    }

    pub fn predictive(
        grammar: &Grammar,
        table: &LlTable,
        tokens: &[Terminal],
        choices: &Choices,
    ) -> Result<Trace> {
        let (mut trace, mut next, mut watch) = (Trace::new(), 0, LoopWatch::default());
        let root = trace.tree.add(Symbol::N(grammar.start()), 0..0);
        let mut top = trace.push(0, LrState(0), root);
        loop {
            let frame = trace.frames[top as usize];
            let terminal = tokens.get(next as usize).copied().unwrap_or(grammar.end());
            let mut step = Step { top, next, action: Move::Error, options: 1, grown: 0 };
            match frame.node.map(|node| (node, trace.tree[node].symbol)) {
                None if terminal == grammar.end() => step.action = Move::Accept,
                Some((leaf, Symbol::T(wanted))) if wanted == terminal => {
                    trace.tree.set_tokens(leaf, next..next + 1);
                    (step.action, top, next, watch) =
                        (Move::Match, frame.below, next + 1, LoopWatch::default());
                }
                Some((node, Symbol::N(nonterminal))) => {
                    let rules: Vec<RuleId> =
                        table.cell(nonterminal, terminal, usize::MAX).collect();
                    step.options = rules.len() as u32;
                    match choose(&rules, choices, trace.steps.len(), &mut watch) {
                        None => {}
                        Some(_) if watch.repeats(frame.depth, nonterminal.0, true) => {
                            step.action = Move::Endless
                        }
                        Some(rule) => {
                            let children: Vec<_> = grammar
                                .rule(rule)
                                .rhs
                                .iter()
                                .map(|&symbol| trace.tree.add(symbol, next..next))
                                .collect();
                            top = children.iter().rev().fold(frame.below, |below, &child| {
                                trace.push(below, LrState(0), child)
                            });
                            trace.tree.expand(node, rule, children);
                            step.action = Move::Predict(rule);
                        }
                    }
                }
                _ => {}
            }
            if !trace.record(step, tokens.len())? {
                return Ok(trace);
            }
        }
    }
}

/// A choice of the user's breaks the pattern that the watch looks for.
fn choose<T: Copy>(
    options: &[T],
    choices: &Choices,
    step: usize,
    watch: &mut LoopWatch,
) -> Option<T> {
    let chosen = choices.get(&step).and_then(|&choice| options.get(choice));
    if choices.range(step.saturating_sub(1)..=step).next().is_some() {
        *watch = LoopWatch::default();
    }
    chosen.or(options.first()).copied()
}
