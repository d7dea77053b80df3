//! The steps of running the NFA and the DFA on the string.

use super::*;
use crate::present::kit::glyphs::ambient;
use crate::present::regex::terms::char_text;

impl AutomatonView {
    fn char_at(&self, index: usize) -> char {
        self.timeline.text.text[self.timeline.offsets[index]..].chars().next().unwrap_or_default()
    }

    fn verdict(&self, accepted: bool, why: String) -> Explanation {
        let hint = if self.timeline.offsets.is_empty() { " Press e to type a string." } else { "" };
        Explanation::verdict(accepted, if accepted { "accepted" } else { "rejected" }, why + hint)
    }

    /// Even steps take an ε-closure, odd ones a move, and the last gives the verdict.
    pub(super) fn simulate(&self, step: usize) -> Result<Exhibit<'_>> {
        let (nfa, sets, read) =
            (self.timeline.nfa()?, self.timeline.simulation()?, step.div_ceil(2));
        let (is_verdict, is_move) = (read == sets.len(), step % 2 == 1 && read < sets.len());
        let c = read.checked_sub(1).filter(|_| !is_verdict).map(|index| self.char_at(index));
        let moved = c.map_or(vec![Nfa::START], |c| nfa.step(&sets[read - 1], c));
        let states = if is_move { moved.clone() } else { sets[read.min(sets.len() - 1)].clone() };
        let explanation = match c {
            _ if is_verdict && states.is_empty() => self
                .verdict(false, "No state is left, so the rest of the string cannot help.".into()),
            _ if is_verdict => self.verdict(
                nfa.accepting(&states),
                format!(
                    "The string is used up, and the accepting state {} is {}in the set.",
                    nfa.accept().0,
                    if nfa.accepting(&states) { "" } else { "not " }
                ),
            ),
            Some(c) if is_move => Explanation::new(
                format!(
                    "move({}, {}) = {}",
                    state_set(&sets[read - 1]),
                    char_text(c, ambient()),
                    state_set(&moved)
                ),
                "Every state with an edge for the character follows it, and the others drop out.",
            ),
            _ => Explanation::new(
                format!("ε-closure({}) = {}", state_set(&moved), state_set(&states)),
                "The NFA may also be wherever ε-edges lead, since they read nothing.",
            ),
        };
        let sources: &[NfaState] =
            if is_verdict { &[] } else { &sets[read - usize::from(is_move)] };
        let is_active = move |edge: usize| {
            let edge = nfa.edges[edge];
            sources.binary_search(&edge.from).is_ok()
                && edge.label.map_or(!is_move, |set| is_move && c.is_some_and(|c| set.contains(c)))
        };
        let (shape, first) = (
            (nfa.len(), nfa.edges.len(), nfa.len() - 1),
            states.first().map(|state| (state.index(), None)),
        );
        let table = move |view| self.nfa_grid(nfa, shape, is_active).at(first).body(view);
        let picture = Picture::of_nfa(nfa, shape.0, shape.1, shape.2, is_active)
            .with_active(states.iter().map(|state| state.index()));
        Ok(Exhibit {
            name: "NFA",
            picture,
            table: ("Table", Box::new(table)),
            explanation,
            reading: c.map(|_| read - 1),
        })
    }

    pub(super) fn run(&self, step: usize) -> Result<Exhibit<'_>> {
        let kind = self.run_kind();
        let (dfa, path, name) =
            (self.timeline.dfa(kind)?, self.timeline.run(kind)?, self.namer(kind));
        let (before, here) = (
            step.checked_sub(1).map(|step| path[step].index()),
            path.get(step).map(|state| state.index()),
        );
        let reading = step.checked_sub(1).filter(|&index| index < self.timeline.offsets.len());
        let (c, taken) = (
            reading.map(|index| char_text(self.char_at(index), ambient())),
            before.zip(reading.map(|index| dfa.alphabet.class_of(self.char_at(index)))),
        );
        let explanation = match (before, here, c) {
            (None, None, _) => self.verdict(false, "This DFA accepts nothing.".into()),
            (None, Some(start), _) => Explanation::new(
                format!("start in {}", name(start)),
                "A DFA is in exactly one state, and takes one edge for each character.",
            ),
            (Some(from), Some(to), c) => Explanation::new(
                format!("on {}, {} goes to {}", c.unwrap_or_default(), name(from), name(to)),
                "The table has just one entry for this state and character.",
            ),
            (Some(from), None, Some(c)) => self.verdict(
                false,
                format!(
                    "State {} has no edge for `{c}`, which leaves only the dead state.",
                    name(from)
                ),
            ),
            (Some(last), None, None) => self.verdict(
                dfa.accepting[last],
                format!(
                    "The string ends in state {}, which is {}accepting.",
                    name(last),
                    if dfa.accepting[last] { "" } else { "not " }
                ),
            ),
        };
        let cell = taken.map(|(state, class)| {
            (
                state,
                self.columns().iter().position(|&other| other == class).map(|column| column + 1),
            )
        });
        let table = move |view| {
            self.dfa_grid(dfa, (dfa.len(), dfa.len()), name, None)
                .at(cell.or(here.or(before).map(|state| (state, None))))
                .body(view)
        };
        let picture = Picture::of_dfa(dfa, dfa.len(), name, move |state, class| {
            taken == Some((state, class))
        })
        .with_active(here.or(before));
        Ok(Exhibit {
            name: if kind == Kind::Min { "Minimal DFA" } else { "DFA" },
            picture,
            table: ("Table", Box::new(table)),
            explanation,
            reading,
        })
    }
}
