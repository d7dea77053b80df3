//! Reads the user's own automaton: as a list of edges, as a table, or as JFLAP saves it.

mod edges;
mod jflap;
mod labels;
mod table;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use indexmap::IndexMap;

use self::labels::Reads;
use super::NfaState;
use super::nfa::{Edge, Label, Nfa};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits};
use crate::spelling::closest;

/// More states that cannot be reached are not listed.
const MOST_WARNINGS: usize = 5;

pub(crate) struct Reading {
    pub nfa: Nfa,
    pub warnings: Vec<Problem>,
}

pub(crate) fn read(source: &Rc<Source>) -> Result<Reading> {
    let text = &source.text;
    let mut draft = Draft::default();
    let read = if text.trim_start().starts_with('<') {
        jflap::read(text, &mut draft)
    } else if table::is_table(text) {
        table::read(text, &mut draft)
    } else {
        edges::read(text, &mut draft)
    };
    let mut reading =
        read.and_then(|()| draft.finish()).map_err(|problem| problem.within(source))?;
    reading.warnings = reading.warnings.into_iter().map(|own| own.within(source)).collect();
    Ok(reading)
}

/// An automaton as it is being read. States are numbered in the order in which they are named.
#[derive(Default)]
struct Draft {
    /// Each with the place where it is first named.
    states: IndexMap<String, Span>,
    starts: Vec<NfaState>,
    accepting: Vec<NfaState>,
    edges: IndexMap<(NfaState, NfaState), Reads>,
    warnings: Vec<Problem>,
}

impl Draft {
    fn state(&mut self, name: &str, span: Span) -> Result<NfaState> {
        let entry = self.states.entry(name.into());
        let state = NfaState::new(entry.index());
        entry.or_insert(span);
        limits::AUTOMATON_STATES.check(self.states.len()).map_err(|problem| problem.or_at(span))?;
        Ok(state)
    }

    fn edge(&mut self, from: NfaState, reads: &Reads, to: NfaState, span: Span) -> Result<()> {
        self.edges.entry((from, to)).or_default().add(reads);
        limits::WRITTEN_EDGES.check(self.edges.len()).map_err(|problem| problem.or_at(span))
    }

    fn finish(mut self) -> Result<Reading> {
        if self.starts.is_empty() {
            let hint = "name it in a line `start: NAME`, or in a table put → before its row";
            return Err(Problem::at(Span::at(0), "there is no start state").hint(hint));
        }
        let names = self.states.keys().cloned().collect();
        let mut nfa = Nfa::named(names, self.starts.clone(), self.accepting.clone());
        for (&(from, to), Reads { chars, is_epsilon }) in &self.edges {
            if !chars.is_empty() {
                nfa.add_edge(Edge { from, to, label: Label::of(chars.clone()) });
            }
            if *is_epsilon {
                nfa.add_edge(Edge { from, to, label: Label::Epsilon });
            }
        }
        if self.accepting.is_empty() {
            let warning =
                Problem::warning(Span::at(0), "no state accepts, so no string is accepted");
            self.warnings.push(warning);
        }
        self.warn_of_the_unreachable(&nfa);
        Ok(Reading { nfa, warnings: self.warnings })
    }

    fn warn_of_the_unreachable(&mut self, nfa: &Nfa) {
        let reached = nfa.reachable();
        let states = || self.states.iter().zip(&reached);
        let others =
            || states().filter(|(_, is_reached)| **is_reached).map(|((name, _), _)| &name[..]);
        for ((name, &span), _) in
            states().filter(|(_, is_reached)| !**is_reached).take(MOST_WARNINGS)
        {
            let warning =
                Problem::warning(span, format!("the state {} cannot be reached", cite(name)));
            // Short names such as q1 and q2 are all alike.
            self.warnings.push(match closest(name, others()) {
                Some(other) if name.len() > "q10".len() => {
                    warning.hint(format!("did you mean {other}?"))
                }
                _ => warning,
            });
        }
    }
}
