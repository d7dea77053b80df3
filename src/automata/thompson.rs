//! Thompson's construction (1968), in the form and with the numbering of the Dragon Book
//! (Aho et al., *Compilers*, §3.7.4). `N(r)` is a fragment with one start `s` and one accepting
//! state `f`:
//!
//! ```text
//! N(0)        s        f
//! N(1)        s ──ε──▶ f
//! N(c)        s ──c──▶ f
//! N(r1 · r2)  N(r1) N(r2), where the accepting state of the first is the start of the second
//! N(r1 + r2)  s ─ε─▶ N(r1) ─ε─▶ f  and  s ─ε─▶ N(r2) ─ε─▶ f
//! N(r*)       s ─ε─▶ N(r) ─ε─▶ f,  an ε-edge back over N(r),  and  s ─ε─▶ f
//! N(r⁺)       the same without s ─ε─▶ f
//! N(r?)       the same without the edge back
//! N(r{n,m})   n copies of N(r), then m - n of N(r?), or N(r*) if there is no m
//! ```

use std::ops::Range;

use super::nfa::{Edge, Label, Nfa};
use super::{NfaEdge, NfaState};
use crate::recursion::deeper;
use crate::regex::{Count, Kind, Regex, one, opt, star};
use crate::source::{Problem, Result, limits};

/// What a fragment counts for against the limit on memory.
const CELLS_A_FRAGMENT: usize = 20;

/// The part of the automaton for one subterm. Its states are `start..=accept`.
pub(crate) struct Fragment {
    pub term: Regex,
    pub start: NfaState,
    pub accept: NfaState,
    /// The edges that it adds to those of its parts.
    pub edges: Range<NfaEdge>,
    /// How many fragments there were when it was begun. Those from there up to it lie inside it.
    pub older: usize,
}

/// An NFA, with the record of how it was built.
pub(crate) struct Thompson {
    pub nfa: Nfa,
    /// Parts before wholes.
    pub fragments: Vec<Fragment>,
    /// Why the construction stopped early, if it did.
    pub unfinished: Option<Problem>,
}

fn epsilon(from: NfaState, to: NfaState) -> Edge {
    Edge { from, to, label: Label::Epsilon }
}

impl Thompson {
    pub fn of(r: Regex) -> Thompson {
        let mut built =
            Thompson { nfa: Nfa::with_start_alone(), fragments: Vec::new(), unfinished: None };
        built.unfinished = built.fragment(r, Nfa::START).err();
        built
    }

    /// Those among `fragments[range]` that lie inside no other of them, from left to right.
    pub fn outermost(&self, range: Range<usize>) -> Vec<usize> {
        let mut outermost = Vec::new();
        let mut end = range.end;
        while end > range.start {
            outermost.push(end - 1);
            end = self.fragments[end - 1].older;
        }
        outermost.reverse();
        outermost
    }

    /// The fragments that this one joins.
    pub fn parts_of(&self, fragment: usize) -> Vec<usize> {
        self.outermost(self.fragments[fragment].older..fragment)
    }

    /// Builds the parts of `r`, and gives its accepting state and the edges that join them.
    fn parts(&mut self, r: Regex, start: NfaState) -> Result<(NfaState, Vec<Edge>)> {
        Ok(match r.kind() {
            Kind::Zero => (self.state()?, vec![]),
            Kind::One => {
                let accept = self.state()?;
                (accept, vec![epsilon(start, accept)])
            }
            Kind::Set(set) => {
                let accept = self.state()?;
                (accept, vec![Edge { from: start, to: accept, label: Label::Chars(set) }])
            }
            Kind::Seq(r1, r2) => {
                let middle = self.fragment(r1, start)?;
                (self.fragment(r2, middle)?, vec![])
            }
            Kind::Alt(r1, r2) => {
                let (entry1, exit1) = self.detached(r1)?;
                let (entry2, exit2) = self.detached(r2)?;
                let accept = self.state()?;
                let edges = vec![
                    epsilon(start, entry1),
                    epsilon(start, entry2),
                    epsilon(exit1, accept),
                    epsilon(exit2, accept),
                ];
                (accept, edges)
            }
            Kind::Star(body) | Kind::Plus(body) | Kind::Opt(body) => {
                let (entry, exit) = self.detached(body)?;
                let accept = self.state()?;
                let mut edges = vec![epsilon(start, entry), epsilon(exit, accept)];
                if matches!(r.kind(), Kind::Star(_) | Kind::Plus(_)) {
                    edges.push(epsilon(exit, entry));
                }
                if matches!(r.kind(), Kind::Star(_) | Kind::Opt(_)) {
                    edges.push(epsilon(start, accept));
                }
                (accept, edges)
            }
            Kind::Repeat(_, Count { max: Some(0), .. }) => self.parts(one(), start)?,
            Kind::Repeat(body, count) => (self.copies(body, count, start)?, vec![]),
            Kind::Rec(_, body) => (self.fragment(body, start)?, vec![]),
            Kind::Not(_) => {
                let message = "Thompson's construction has no fragment for a complement";
                let hint =
                    "the DFA of derivatives has no such trouble: --kind derivative or --kind min";
                return Err(Problem::new(message).hint(hint));
            }
        })
    }

    /// Writes out `body{count}` from `start`, and gives its accepting state.
    fn copies(&mut self, body: Regex, count: Count, start: NfaState) -> Result<NfaState> {
        let mut end = start;
        for _ in 0..count.min {
            end = self.fragment(body, end)?;
        }
        let Some(max) = count.max else { return self.fragment(star(body), end) };
        let optional = opt(body);
        for _ in count.min..max {
            end = self.fragment(optional, end)?;
        }
        Ok(end)
    }

    /// Builds `N(r)` from `start`, records it, and gives its accepting state.
    fn fragment(&mut self, r: Regex, start: NfaState) -> Result<NfaState> {
        let older = self.fragments.len();
        let (accept, edges) = deeper(|| self.parts(r, start))?;
        limits::AUTOMATON_CELLS.check(self.fragments.len() * CELLS_A_FRAGMENT)?;
        let first = self.nfa.next_edge();
        for edge in edges {
            self.nfa.add_edge(edge);
        }
        let edges = first..self.nfa.next_edge();
        self.fragments.push(Fragment { term: r, start, accept, edges, older });
        Ok(accept)
    }

    /// Builds `N(r)` with a start state of its own, and gives its two ends.
    fn detached(&mut self, r: Regex) -> Result<(NfaState, NfaState)> {
        let start = self.state()?;
        Ok((start, self.fragment(r, start)?))
    }

    fn state(&mut self) -> Result<NfaState> {
        limits::AUTOMATON_STATES.check(self.nfa.len() + 1)?;
        Ok(self.nfa.add_state())
    }
}
