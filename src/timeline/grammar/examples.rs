//! Inputs that lead an LR parser into its conflicts. Each is searched for when first asked for.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{GrammarTimeline, SteppedLr};
use crate::grammar::lr::counterexample::{Examples, Routes};
use crate::grammar::tree::Tree;
use crate::grammar::{Symbol, Terminal};
use crate::parser::sentence::Sentence;
use crate::source::Result;
use crate::timeline::parsing::Trees;

/// What the searches have found in one table.
#[derive(Default)]
pub(super) struct Found {
    routes: OnceCell<Routes>,
    /// By the number of the conflict.
    ambiguities: RefCell<FxHashMap<usize, Option<Rc<Ambiguity>>>>,
}

/// The shortest input that reaches a state, and the stack that it leaves.
pub(crate) struct Prefix {
    pub input: Vec<Terminal>,
    pub stack: Vec<Symbol>,
}

/// A sentence with two of its trees.
pub(crate) struct Ambiguity {
    pub sentence: Sentence,
    pub trees: [Tree; 2],
}

/// Gives examples for the conflicts of `lr`, by their numbers.
#[derive(Clone, Copy)]
pub(crate) struct ConflictExamples<'a> {
    pub timeline: &'a GrammarTimeline,
    pub lr: &'a SteppedLr,
}

impl<'a> ConflictExamples<'a> {
    pub fn shortest_prefix(self, conflict: usize) -> Option<Prefix> {
        let (state, _) = self.lr.table.conflicts[conflict];
        let stack = self.searcher().prefix(state)?;
        let input = self.timeline.facts.spell(self.timeline.grammar(), &stack)?;
        Some(Prefix { input, stack })
    }

    /// `None` if a bounded search finds no sentence that goes both ways at the conflict.
    pub fn ambiguity(self, conflict: usize) -> Result<Option<Rc<Ambiguity>>> {
        let known = &self.lr.examples.ambiguities;
        if let Some(found) = known.borrow().get(&conflict) {
            return Ok(found.clone());
        }
        let found = self.find_ambiguity(conflict)?.map(Rc::new);
        known.borrow_mut().insert(conflict, found.clone());
        Ok(found)
    }

    fn find_ambiguity(self, conflict: usize) -> Result<Option<Ambiguity>> {
        let grammar = self.timeline.grammar();
        let (state, terminal) = self.lr.table.conflicts[conflict];
        let actions = self.lr.table.cell(grammar, state, terminal).actions;
        let found = self.searcher().ambiguous(state, terminal, [actions[0], actions[1]]);
        let Some((start, terminals)) = found else { return Ok(None) };

        let sentence = Sentence::spelt(grammar, terminals);
        let trees = Trees::of(&self.timeline.parsers, start, &sentence)?;
        let [Ok(first), Ok(second)] = [0u8, 1].map(|index| trees.tree(grammar, &index.into()))
        else {
            return Ok(None);
        };
        Ok(Some(Ambiguity { sentence, trees: [first, second] }))
    }

    fn searcher(self) -> Examples<'a> {
        let grammar = self.timeline.grammar();
        let facts = &self.timeline.facts;
        let automaton = self.lr.automaton();
        let routes = self.lr.examples.routes.get_or_init(|| Routes::of(grammar, facts, automaton));
        Examples { grammar, facts, automaton, routes }
    }
}
