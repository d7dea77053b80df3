//! Thompson's construction, in the form and with the numbering of the Dragon Book (Aho et al., §3.7.4):
//! in a sequence, one fragment's accepting state is the next one's start.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::NfaState;
use crate::recursion::deeper;
use crate::regex::Kind::*;
use crate::regex::{CharSet, Regex, opt, star};
use crate::source::{Problem, Result, limits};

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub from: NfaState,
    pub to: NfaState,
    /// `None` is ε.
    pub label: Option<&'static CharSet>,
}

/// The part of the automaton for one subterm. Its states are `start..=accept`.
pub(crate) struct Fragment {
    pub term: Regex,
    pub start: NfaState,
    pub accept: NfaState,
    /// The edges that it adds to those of its parts.
    pub edges: Range<usize>,
}

pub(crate) struct Nfa {
    pub edges: Vec<Edge>,
    /// Parts before wholes.
    pub fragments: Vec<Fragment>,
    /// For each state, the edges that leave it.
    leaving: Vec<Vec<u32>>,
    /// Why the construction stopped early, if it did.
    pub unfinished: Option<Problem>,
}

/// A sorted set of states.
pub(crate) type StateSet = Vec<NfaState>;

impl Nfa {
    pub const START: NfaState = NfaState(0);

    pub fn thompson(r: Regex) -> Nfa {
        let mut nfa = Nfa {
            edges: Vec::new(),
            fragments: Vec::new(),
            leaving: vec![Vec::new()],
            unfinished: None,
        };
        nfa.unfinished = nfa.fragment(r, Nfa::START).err();
        nfa
    }

    pub fn len(&self) -> usize {
        self.leaving.len()
    }

    pub fn accept(&self) -> NfaState {
        NfaState::new(self.len() - 1)
    }

    fn state(&mut self) -> Result<NfaState> {
        limits::AUTOMATON_STATES.check(self.len() + 1)?;
        self.leaving.push(Vec::new());
        Ok(self.accept())
    }

    /// A fragment with a start state of its own.
    fn detached(&mut self, r: Regex) -> Result<(NfaState, NfaState)> {
        let start = self.state()?;
        Ok((start, self.fragment(r, start)?))
    }

    /// Builds `r` from `start`, and gives its accepting state.
    fn fragment(&mut self, r: Regex, start: NfaState) -> Result<NfaState> {
        let (accept, links) = deeper(|| self.parts(r, start))?;
        limits::AUTOMATON_CELLS.check(self.fragments.len() * 20)?;
        let label = if let Set(set) = r.kind() { Some(set) } else { None };
        let first = self.edges.len();
        for (from, to) in links {
            self.leaving[from.index()].push(self.edges.len() as u32);
            self.edges.push(Edge { from, to, label });
        }
        self.fragments.push(Fragment { term: r, start, accept, edges: first..self.edges.len() });
        Ok(accept)
    }

    /// Builds the parts of `r`, and gives its accepting state and the edges that join them.
    fn parts(
        &mut self,
        r: Regex,
        start: NfaState,
    ) -> Result<(NfaState, Vec<(NfaState, NfaState)>)> {
        Ok(match r.kind() {
            Zero => (self.state()?, vec![]),
            One | Set(_) => {
                let accept = self.state()?;
                (accept, vec![(start, accept)])
            }
            Seq(r1, r2) => {
                let middle = self.fragment(r1, start)?;
                (self.fragment(r2, middle)?, vec![])
            }
            Alt(r1, r2) => {
                let ((in1, out1), (in2, out2), accept) =
                    (self.detached(r1)?, self.detached(r2)?, self.state()?);
                (accept, vec![(start, in1), (start, in2), (out1, accept), (out2, accept)])
            }
            Star(body) | Plus(body) | Opt(body) => {
                let ((entry, exit), accept) = (self.detached(body)?, self.state()?);
                let again = (!matches!(r.kind(), Opt(_))).then_some((exit, entry));
                let bypass = (!matches!(r.kind(), Plus(_))).then_some((start, accept));
                (
                    accept,
                    [(start, entry), (exit, accept)]
                        .into_iter()
                        .chain(again)
                        .chain(bypass)
                        .collect(),
                )
            }
            Rec(_, body) => (self.fragment(body, start)?, vec![]),
            Repeat(body, count) if count.max != Some(0) => {
                let needed = std::iter::repeat_n(body, count.min as usize);
                let (extra, times) =
                    count.max.map_or((star(body), 1), |max| (opt(body), max - count.min));
                let mut copies = needed.chain(std::iter::repeat_n(extra, times as usize));
                (copies.try_fold(start, |from, copy| self.fragment(copy, from))?, vec![])
            }
            Repeat(..) => self.parts(crate::regex::one(), start)?,
            Not(_) => {
                let hint =
                    "the DFA of derivatives has no such trouble: --kind derivative or --kind min";
                return Err(Problem::new(
                    "Thompson's construction has no fragment for a complement",
                )
                .hint(hint));
            }
        })
    }

    /// The numbers of the edges that leave a state.
    pub fn edges_from(&self, state: NfaState) -> impl Iterator<Item = usize> {
        self.leaving[state.index()].iter().map(|&edge| edge as usize)
    }

    pub fn leaving(&self, state: NfaState) -> impl Iterator<Item = Edge> {
        self.edges_from(state).map(|edge| self.edges[edge])
    }

    /// Where the edges labelled with `c` lead from `states`.
    pub fn step(&self, states: &[NfaState], c: char) -> StateSet {
        let edges = states.iter().flat_map(|&state| self.leaving(state));
        let mut reached: StateSet = edges
            .filter(|edge| edge.label.is_some_and(|set| set.contains(c)))
            .map(|edge| edge.to)
            .collect();
        reached.sort_unstable();
        reached
    }

    /// `states` and all that ε-edges lead to from them.
    pub fn closure(&self, states: &[NfaState]) -> StateSet {
        let mut seen: FxHashSet<NfaState> = states.iter().copied().collect();
        let mut closed = states.to_vec();
        let mut next = 0;
        while let Some(&state) = closed.get(next) {
            closed.extend(
                self.leaving(state)
                    .filter(|edge| edge.label.is_none() && seen.insert(edge.to))
                    .map(|edge| edge.to),
            );
            next += 1;
        }
        closed.sort_unstable();
        closed
    }

    /// The set of states before each character of `text`, and after the last.
    pub fn simulate<'a>(&'a self, text: &'a str) -> impl Iterator<Item = StateSet> {
        let mut chars = text.chars();
        std::iter::successors(Some(self.closure(&[Nfa::START])), move |states| {
            Some(self.closure(&self.step(states, chars.next()?)))
        })
    }

    pub fn accepting(&self, states: &[NfaState]) -> bool {
        states.last() == Some(&self.accept())
    }
}
