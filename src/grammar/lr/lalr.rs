//! LALR(1) lookaheads, straight from the LR(0) automaton (DeRemer and Pennello 1982).
//!
//! They are those of the canonical LR(1) automaton once its states with the same core are merged,
//! but that automaton is never built. The idea is to have a FOLLOW set not for each nonterminal
//! `A`, as SLR has, but for each *goto* `(p, A)`: a transition on `A` from a state `p`.
//! Below, `p ─α→ q` says that the symbols `α` lead from `p` to `q`.
//!
//! ```text
//! Read(p, A)   ∋ t              if p ─A→ r, and r shifts t (or accepts, and t is $)
//! Read(p, A)   ⊇ Read(r, C)     if p ─A→ r, and C is nullable                "reads"
//! Follow(p, A) ⊇ Read(p, A)
//! Follow(p, A) ⊇ Follow(o, B)   if B → β A γ, o ─β→ p, and γ is nullable     "includes"
//! LA(q, A → ω) ⊇ Follow(p, A)   if p ─ω→ q                                   "lookback"
//! ```
//!
//! # A worked example
//!
//! ```text
//! S → L = R | R          0 ─S→ 1   0 ─L→ 2   0 ─R→ 3   2 ─=→ 6
//! L → * R | id                     4 ─L→ 8   4 ─R→ 7   0, 4 and 6 ─*→ 4
//! R → L                            6 ─L→ 8   6 ─R→ 9   0, 4 and 6 ─id→ 5
//! ```
//!
//! State 2 is `{S → L • = R, R → L •}`. SLR has a conflict there, as `=` is in FOLLOW(R).
//!
//! ```text
//! goto     Read   includes               by         Follow
//! (0, S)   $                                        $
//! (0, R)          (0, S)                 S → R      $
//! (0, L)   =      (0, R)                 R → L      = $
//! (6, R)          (0, S)                 S → L = R  $
//! (6, L)          (6, R)                 R → L      $
//! (4, R)          (0, L) (4, L) (6, L)   L → * R    = $
//! (4, L)          (4, R)                 R → L      = $
//! ```
//!
//! `L` leads to state 2 only from 0, so `LA(2, R → L) = Follow(0, R) = {$}`, and the conflict is
//! gone. The `=` belongs to state 8: `LA(8, R → L) = Follow(4, R) ∪ Follow(6, R) = {=, $}`.

#![expect(clippy::doc_markdown, reason = "DeRemer is a person, not code")]

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::LrState;
use super::automaton::Automaton;
use super::lookaheads::{Lookaheads, by_rule};
use crate::grammar::sets::Sets;
use crate::grammar::worklist::Worklist;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminals, budget};
use crate::index::index_type;
use crate::source::{Result, progress};

pub(super) fn lookaheads(grammar: &Grammar, sets: &Sets, lr0: &Automaton) -> Result<Lookaheads> {
    let gotos = Gotos::of(grammar, sets, lr0);
    budget::afford(budget::terminal_sets(grammar, gotos.all.len()))?;

    let read = propagate(gotos.read_directly(), &gotos.reads());
    let (includes, lookbacks) = gotos.includes_and_lookbacks()?;
    let follow = propagate(read, &includes);

    let mut lookaheads = by_rule(lr0, |_| grammar.no_terminals());
    for Lookback { state, rule, goto } in lookbacks {
        let place = lr0[state].complete.binary_search(&rule);
        let place = place.expect("a rule is complete where its right side leads");
        lookaheads[state.index()][place].union_with(&follow[goto.index()]);
    }
    Ok(lookaheads)
}

index_type!(
    /// An index into [`Gotos::all`].
    GotoId
);

/// The transitions on nonterminals.
struct Gotos<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    lr0: &'a Automaton,
    all: IndexSet<(LrState, Nonterminal), FxBuildHasher>,
}

/// For each goto, those whose sets must hold all of its own.
type Flow = Vec<Vec<GotoId>>;

/// A reduction by `rule` in `state` may be followed by `goto`.
struct Lookback {
    state: LrState,
    rule: RuleId,
    goto: GotoId,
}

impl<'a> Gotos<'a> {
    fn of(grammar: &'a Grammar, sets: &'a Sets, lr0: &'a Automaton) -> Gotos<'a> {
        let mut all = IndexSet::default();
        for from in lr0.all_states() {
            for &(symbol, _) in &lr0[from].transitions {
                if let Symbol::N(nonterminal) = symbol {
                    all.insert((from, nonterminal));
                }
            }
        }
        Gotos { grammar, sets, lr0, all }
    }

    fn id(&self, from: LrState, on: Nonterminal) -> GotoId {
        GotoId::new(self.all.get_index_of(&(from, on)).expect("every goto has been listed"))
    }

    /// For each goto, the terminals that its target shifts or accepts.
    fn read_directly(&self) -> Vec<Terminals> {
        let mut read = Vec::with_capacity(self.all.len());
        for &(from, on) in &self.all {
            let target = &self.lr0[self.lr0.goto_awaited(from, Symbol::N(on))];
            let mut terminals = self.grammar.no_terminals();
            for &(symbol, _) in &target.transitions {
                let Symbol::T(terminal) = symbol else { break };
                terminals.insert(terminal.index());
            }
            // The added rules are the last.
            if target.complete.last().is_some_and(|&rule| self.grammar.is_added(rule)) {
                terminals.insert(self.grammar.end().index());
            }
            read.push(terminals);
        }
        read
    }

    /// A goto reads whatever can be read after a nullable symbol that comes next.
    fn reads(&self) -> Flow {
        let mut flow = vec![Vec::new(); self.all.len()];
        for (index, &(from, on)) in self.all.iter().enumerate() {
            let target = self.lr0.goto_awaited(from, Symbol::N(on));
            // Backwards, as the nonterminals come last.
            for &(symbol, _) in self.lr0[target].transitions.iter().rev() {
                let Symbol::N(next) = symbol else { break };
                if self.sets.nullable(symbol) {
                    flow[self.id(target, next).index()].push(GotoId::new(index));
                }
            }
        }
        flow
    }

    /// One walk finds both: from the state of each goto, along each rule of its nonterminal.
    fn includes_and_lookbacks(&self) -> Result<(Flow, Vec<Lookback>)> {
        let mut flow = vec![Vec::new(); self.all.len()];
        let mut lookbacks = Vec::new();
        for (index, &(from, lhs)) in self.all.iter().enumerate() {
            progress::tick("finding lookaheads", index, Some(self.all.len()))?;
            for &rule in self.grammar.rules_of(lhs) {
                let rhs = &self.grammar.rule(rule).rhs;
                let first_that_can_end = self.sets.first_that_can_end(rhs);
                let mut state = from;
                for (at, &symbol) in rhs.iter().enumerate() {
                    if let Symbol::N(nonterminal) = symbol
                        && at >= first_that_can_end
                    {
                        flow[index].push(self.id(state, nonterminal));
                    }
                    state = self.lr0.goto_awaited(state, symbol);
                }
                lookbacks.push(Lookback { state, rule, goto: GotoId::new(index) });
            }
        }
        Ok((flow, lookbacks))
    }
}

/// Grows the sets until each is part of all those that it flows to.
fn propagate(mut sets: Vec<Terminals>, flow: &Flow) -> Vec<Terminals> {
    let mut changed = Worklist::of_all(sets.len());
    while let Some(from) = changed.pop() {
        for to in &flow[from] {
            // A set that flows to itself has nothing to gain.
            let Ok([source, target]) = sets.get_disjoint_mut([from, to.index()]) else { continue };
            if !source.is_subset(target) {
                target.union_with(source);
                changed.push(to.index());
            }
        }
    }
    sets
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::members;
    use crate::grammar::oracle::grammar;

    #[test]
    fn the_worked_example() {
        let grammar = grammar("S -> L = R | R ;; L -> * R | id ;; R -> L");
        let sets = Sets::of(&grammar).unwrap();
        let lr0 = Automaton::lr0(&grammar).unwrap();
        let spelt = |set: &Terminals| -> String {
            members(set).map(|terminal| grammar.name(Symbol::T(terminal))).collect()
        };

        let gotos = Gotos::of(&grammar, &sets, &lr0);
        let read = propagate(gotos.read_directly(), &gotos.reads());
        let (includes, _) = gotos.includes_and_lookbacks().unwrap();
        let follow = propagate(read, &includes);
        let mut rows = Vec::new();
        for (&(from, on), set) in gotos.all.iter().zip(&follow) {
            rows.push(format!("{}{} {}", from.index(), grammar.name(Symbol::N(on)), spelt(set)));
        }
        assert_eq!(rows, ["0S $", "0L =$", "0R $", "4L =$", "4R =$", "6L $", "6R $"]);

        let lookaheads = lookaheads(&grammar, &sets, &lr0).unwrap();
        assert_eq!(spelt(&lookaheads[2][0]), "$");
        assert_eq!(spelt(&lookaheads[8][0]), "=$");
    }
}
