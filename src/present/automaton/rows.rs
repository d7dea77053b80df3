//! What the Subsets and Derivatives stages share. The first step has the start state alone, and
//! each later one fills in a row. If a limit stops the construction, one more step says so.

use super::dfa::{Marked, Naming, ShownDfa};
use super::exhibit::Exhibit;
use crate::automata::DfaState;
use crate::automata::construction::Construction;
use crate::automata::dfa::Dfa;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::Pane;
use crate::present::kit::text::{Line, Mark, styled};
use crate::source::escape::{counted, either};
use crate::timeline::automaton::AutomatonTimeline;

/// So many constructors of the start state's meaning stand in the rule.
const START_BUDGET: usize = 20;

/// How a stage speaks of its construction.
pub(super) trait Wording {
    type Meaning;

    const NAMING: Naming;
    /// That of the column of meanings.
    const HEADING: &'static str;
    /// How the start state is made.
    const START: &'static str;

    /// The rule that fills in the row of the state with this name.
    fn rule(state: &str) -> String;

    fn meaning(meaning: &Self::Meaning, budget: usize, glyphs: Glyphs) -> Line;
}

pub(super) fn steps<Meaning>(built: &Construction<Meaning>) -> usize {
    1 + built.dfa.rows() + usize::from(built.unfinished.is_some())
}

/// The state whose row a step fills in.
pub(super) fn filled_at(dfa: &Dfa, step: usize) -> Option<DfaState> {
    if (1..=dfa.rows()).contains(&step) { Some(DfaState::new(step - 1)) } else { None }
}

pub(super) fn exhibit<'a, Words: Wording>(
    timeline: &'a AutomatonTimeline,
    built: &'a Construction<Words::Meaning>,
    step: usize,
    glyphs: Glyphs,
) -> Exhibit<'a> {
    let dfa = &built.dfa;
    let rows = step.min(dfa.rows());
    let latest = DfaState::new(rows.saturating_sub(1));
    let known_before = dfa.states_met(latest.index());
    let mut shown = ShownDfa::whole(dfa, Words::NAMING, glyphs).up_to(rows);

    let explanation = if let Some(state) = filled_at(dfa, step) {
        shown = shown.marking(Marked::Row(state));
        explain_row::<Words>(dfa, state, known_before)
    } else if let Some(problem) = &built.unfinished
        && step > rows
    {
        Explanation::problem(problem)
    } else {
        explain_start::<Words>(built.meaning(Dfa::START), glyphs)
    };
    let picture = shown.picture([latest]);
    let table = Pane::new("Table", move |view| {
        let meaning = move |state: DfaState| {
            let is_new = step > 0 && state.index() >= known_before;
            let line = Words::meaning(built.meaning(state), view.width / 2, glyphs);
            line.marked_if(is_new, Mark::Changed)
        };
        let grid = shown.grid_with_meanings(timeline, Words::HEADING, meaning);
        grid.at(Some((latest.index(), None))).body(view)
    });
    Exhibit { name: "DFA", picture, table, explanation, reading: None }
}

fn explain_start<Words: Wording>(meaning: &Words::Meaning, glyphs: Glyphs) -> Explanation {
    let name = Words::NAMING.name(Dfa::START);
    let rule = styled![Rule "state ", Rule name, Rule " is ", Rule Words::START, Rule " = "];
    Explanation::styled(
        rule.then(Words::meaning(meaning, START_BUDGET, glyphs)),
        "The DFA begins with this one state, and gets a row for each state that turns up.",
    )
}

fn explain_row<Words: Wording>(dfa: &Dfa, state: DfaState, known_before: usize) -> Explanation {
    let rows = state.index() + 1;
    let new_states = (known_before..dfa.states_met(rows)).map(DfaState::new);
    let new_names: Vec<String> = new_states.map(|new| Words::NAMING.name(new)).collect();
    let targets = if !new_names.is_empty() {
        let listed = either(&new_names).replace(" or ", " and ");
        format!("to {}: {listed}", counted(new_names.len(), "new state"))
    } else if rows == dfa.len() {
        "to no new state, and every state has its row, so the DFA is complete".into()
    } else {
        "only to states that are known already".into()
    };
    let name = Words::NAMING.name(state);
    Explanation::new(Words::rule(&name), format!("The row of {name} leads {targets}."))
}
