//! How sets of states, characters, edges and terms are written in a working.

use crate::automata::NfaState;
use crate::automata::nfa::{Edge, Label, Nfa};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, flowed, hanging, styled};
use crate::present::kit::working::Working;
use crate::present::regex::terms::set_label;
use crate::regex::CharSet;
use crate::source::Problem;
use crate::source::escape::grouped;

/// A set is cut short after so many states, or so many runs of them.
const MOST_STATES: usize = 2000;
const MOST_RUNS: usize = 60;
/// A longer run of consecutive states is written as a range.
const LONGEST_LISTED_RUN: usize = 7;
/// What a working has left for arrows on a screen of 80 columns.
const ARROWS_WIDTH: usize = 66;

/// `{0,1,4-20}`.
pub(super) fn state_set(nfa: &Nfa, states: &[NfaState]) -> String {
    if !nfa.has_names() {
        return numbered_set(states);
    }
    // The states are numbered as the file first names them, which is no order to a reader.
    let mut names: Vec<String> = states.iter().map(|&state| nfa.name(state)).collect();
    names.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    let names = names.iter().map(|name| styled![Plain name]);
    format!("{{{}}}", some_of(names, MOST_RUNS, ",").plain())
}

fn numbered_set(states: &[NfaState]) -> String {
    let shown = &states[..states.len().min(MOST_STATES)];
    let mut runs = shown.chunk_by(|a, b| a.index() + 1 == b.index());
    let mut entries: Vec<String> = Vec::new();
    for run in runs.by_ref().take(MOST_RUNS) {
        if run.len() > LONGEST_LISTED_RUN {
            entries.push(format!("{}-{}", run[0].index(), run[run.len() - 1].index()));
        } else {
            entries.extend(run.iter().map(|state| state.index().to_string()));
        }
    }
    if shown.len() < states.len() || runs.next().is_some() {
        entries.push("…".into());
    }
    format!("{{{}}}", entries.join(","))
}

/// The first `most` items, and the number of the others.
pub(super) fn some_of(
    items: impl ExactSizeIterator<Item = Line>,
    most: usize,
    separator: &str,
) -> Line {
    let others = items.len().saturating_sub(most);
    let line = Line::joined(items.take(most), separator);
    if others == 0 { line } else { line.and(Role::Faint, format!(" and {} more", grouped(others))) }
}

/// `'a'` or `[a-z]`. The quotes keep a character apart from states and from our own punctuation.
pub(super) fn characters(set: &CharSet, glyphs: Glyphs) -> String {
    let label = set_label(set, glyphs);
    if label.chars().count() == 1 { format!("'{label}'") } else { label }
}

/// `2 ─a─▶ 3`, or `1 ─ε─▶ 2,4`, for one or more edges that differ only in their targets.
pub(super) fn arrow(nfa: &Nfa, edges: &[Edge], glyphs: Glyphs) -> Line {
    let label = match edges[0].label {
        Label::Epsilon => styled![Number "ε"],
        Label::Chars(set) => styled![Literal set_label(set, glyphs)],
    };
    let mut targets: Vec<NfaState> = edges.iter().map(|edge| edge.to).collect();
    targets.sort_unstable();
    let targets = targets.iter().map(|&target| styled![Plain nfa.name(target)]);
    styled![Plain nfa.name(edges[0].from), Faint " ─"]
        .then(label)
        .and(Role::Faint, "─▶ ")
        .then(Line::joined(targets, ","))
}

pub(super) fn share_an_arrow(one: &Edge, other: &Edge) -> bool {
    (one.from, one.label) == (other.from, other.label)
}

/// An arrow for each state that the edges leave, for up to `most` states, in lines that break
/// only between arrows.
pub(super) fn arrows(
    nfa: &Nfa,
    label: &str,
    edges: &[Edge],
    most: usize,
    glyphs: Glyphs,
) -> Vec<Line> {
    let mut by_source = edges.chunk_by(share_an_arrow);
    let mut entries: Vec<Line> =
        by_source.by_ref().take(most).map(|edges| arrow(nfa, edges, glyphs)).collect();
    let others = by_source.count();
    if others > 0 {
        entries.push(styled![Faint format!("and those of {} more", grouped(others))]);
    }
    for entry in entries.iter_mut().rev().skip(1) {
        entry.push(Role::Faint, ";");
    }
    hanging(styled![Faint label], flowed(entries, ARROWS_WIDTH, glyphs), glyphs)
}

pub(super) fn class_signs() -> [Sign; 3] {
    [
        Sign::new("[", "any one of these").shown_as("[…]"),
        Sign::new("[^", "not y or z").shown_as("[^yz]"),
        Sign::new("ALL", "any character"),
    ]
}

/// Those of a term, beyond `+`, `·` and `*`.
pub(super) fn term_signs() -> impl Iterator<Item = Sign> {
    let run = Sign::new("\"", "these characters in a row").shown_as("\"…\"");
    let own = [Sign::new("⁺", "one or more times"), Sign::new("~", "anything but"), run];
    own.into_iter().chain(class_signs())
}

/// The step at which a limit stops a construction.
pub(super) fn stopped(problem: &Problem) -> Working {
    let rule = "a construction stops when it reaches a limit on size or memory";
    let hint = problem.hint.as_ref().map(|hint| format!("Hint: {hint}"));
    Working::new(rule, &problem.message, hint.unwrap_or_default()).failed("Stopped")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn even_states(count: usize) -> String {
        numbered_set(&(0..count).map(|index| NfaState::new(2 * index)).collect::<Vec<_>>())
    }

    #[test]
    fn a_set_ends_in_dots_only_if_states_are_left_out() {
        assert!(even_states(MOST_RUNS).ends_with(",118}"));
        assert!(even_states(MOST_RUNS + 1).ends_with(",118,…}"));
    }
}
