//! Inputs that lead an LR parser into its conflicts. Each is searched for when first asked for.

use std::cell::OnceCell;

use super::{GrammarTimeline, SteppedLr};
use crate::grammar::lr::counterexample::{Examples, Routes};
use crate::grammar::lr::replay::{Need, needs};
use crate::grammar::tree::{Tree, TreeNode};
use crate::grammar::{Symbol, Terminal};
use crate::parser::sentence::Sentence;
use crate::source::Result;
use crate::timeline::parsing::Trees;
use crate::timeline::{Lazy, settled};

/// Among so many trees of an ambiguous sentence, two are looked for that part at its conflict.
const TREES_COMPARED: u8 = 24;

/// What the searches have found in one table.
#[derive(Default)]
pub(super) struct Found {
    routes: OnceCell<Routes>,
    /// By the number of the conflict.
    ambiguities: OnceCell<Vec<Lazy<Option<Box<Ambiguity>>>>>,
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
    /// In each tree, the path up from where they first differ.
    pub parting: [Vec<TreeNode>; 2],
    /// The first move of a parser that differs between them.
    pub needs: [Need; 2],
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
    pub fn ambiguity(self, conflict: usize) -> Result<Option<&'a Ambiguity>> {
        let unknown = || self.lr.table.conflicts.iter().map(|_| Lazy::default()).collect();
        let known = &self.lr.examples.ambiguities.get_or_init(unknown)[conflict];
        Ok(known.get(|| Ok(self.find_ambiguity(conflict)?.map(Box::new)))?.as_deref())
    }

    fn find_ambiguity(self, conflict: usize) -> Result<Option<Ambiguity>> {
        let grammar = self.timeline.grammar();
        let (state, terminal) = self.lr.table.conflicts[conflict];
        let actions = self.lr.table.cell(grammar, state, terminal).actions;
        let found = self.searcher().ambiguous(state, terminal, [actions[0], actions[1]]);
        let Some((start, terminals)) = found else { return Ok(None) };

        let sentence = Sentence::spelt(grammar, terminals);
        let trees = Trees::of(&self.timeline.parsers, start, &sentence)?;
        let mut candidates = Vec::new();
        for index in 0..TREES_COMPARED {
            let Ok(tree) = settled(trees.tree(grammar, &index.into()))? else { break };
            let moves = needs(grammar, self.lr.automaton(), &tree, &sentence.terminals);
            candidates.push((tree, moves));
        }
        let mut forks = Vec::new();
        for (later, (second, second_moves)) in candidates.iter().enumerate() {
            for (first, first_moves) in &candidates[..later] {
                let mut moves = first_moves.iter().zip(second_moves);
                if let Some((&one, &other)) = moves.find(|(one, other)| one != other) {
                    forks.push(([first, second], [one, other]));
                }
            }
        }
        // The sentence may have further trees, which part at other conflicts.
        let own = forks.iter().find(|(_, [need, _])| (need.state, need.next) == (state, terminal));
        let Some(&([first, second], needs)) = own.or(forks.first()) else { return Ok(None) };
        let [left, right] = first.parting_from(second).expect("their moves differ");
        let parting = [first.path_up_from(left), second.path_up_from(right)];
        Ok(Some(Ambiguity { sentence, trees: [first.clone(), second.clone()], parting, needs }))
    }

    fn searcher(self) -> Examples<'a> {
        let grammar = self.timeline.grammar();
        let facts = &self.timeline.facts;
        let automaton = self.lr.automaton();
        let routes = self.lr.examples.routes.get_or_init(|| Routes::of(grammar, facts, automaton));
        Examples { grammar, facts, automaton, routes }
    }
}
