//! The control flow of a method: which instructions may follow which.

use std::collections::VecDeque;

use crate::jvm::opcode::Effect;
use crate::jvm::{Handler, Method};

/// Instructions go by their index in the method. The index after the last is its end.
pub(super) struct Flow<'a> {
    pub method: &'a Method,
    targets: Vec<Vec<usize>>,
}

impl<'a> Flow<'a> {
    pub fn of(method: &'a Method) -> Flow<'a> {
        Flow { method, targets: method.targets() }
    }

    /// The instruction below, and then those that are jumped to, as far as each may follow.
    pub fn successors(&self, at: usize) -> impl Iterator<Item = usize> {
        let below = if self.method.code[at].falls_through() { Some(at + 1) } else { None };
        below.into_iter().chain(self.targets[at].iter().copied())
    }

    /// Those that an exception at this instruction may lead to.
    pub fn handlers(&self, at: usize) -> impl Iterator<Item = &Handler> {
        self.method.handlers.iter().filter(move |handler| handler.guards(at))
    }

    /// The first jump to a label that has no instruction after it, whether it is reached or not.
    pub fn jump_to_the_end(&self) -> Option<usize> {
        self.targets.iter().position(|targets| targets.contains(&self.method.code.len()))
    }

    /// A shortest path from the start to `goal` that stores nothing in `slot` on the way.
    pub fn path_without_store(&self, slot: u16, goal: usize) -> Option<Vec<usize>> {
        let code = &self.method.code;
        let mut came_from = vec![None; code.len()];
        let mut queue = VecDeque::from([0]);
        while let Some(at) = queue.pop_front() {
            let is_store = matches!(code[at].opcode.effect, Effect::Store(..));
            if is_store && code[at].slots().any(|own| own == slot) {
                continue;
            }
            for next in self.successors(at).chain(self.handlers(at).map(|own| own.using.at)) {
                if next != 0 && next < code.len() && came_from[next].is_none() {
                    came_from[next] = Some(at);
                    queue.push_back(next);
                }
            }
        }
        let mut path = vec![goal];
        let mut at = goal;
        while at != 0 {
            at = came_from[at]?;
            path.push(at);
        }
        path.reverse();
        Some(path)
    }
}
