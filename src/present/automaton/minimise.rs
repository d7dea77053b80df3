//! The Minimise stage: a group of states is split at each step, and the last shows the minimal DFA.

use super::automata::Automata;
use super::dfa::{Marked, Naming};
use super::exhibit::Exhibit;
use crate::automata::dfa::Dfa;
use crate::automata::minimise::{Cause, Minimisation, Split, group_made_by};
use crate::automata::{DfaState, Group};
use crate::present::export::Figure;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::text::{Line, Link, Mark, Role, labelled, styled};
use crate::present::regex::terms::{quoted, set_label};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::automaton::Kind;

/// So many states are listed of a group, and of those that a minimal state merges.
const MOST_MEMBERS: usize = 60;
const MOST_MERGED: usize = 20;
/// So many characters are shown of a string that tells two states apart.
const LONGEST_WITNESS: usize = 24;

pub(super) struct Minimise<'a>(pub Automata<'a>);

impl<'a> Minimise<'a> {
    fn splitting(&self) -> Result<Splitting<'a>> {
        Ok(Splitting {
            dfa: self.0.timeline.dfa(Kind::Dfa)?,
            minimisation: self.0.timeline.minimisation()?,
            naming: self.0.naming(Kind::Dfa),
        })
    }

    fn split_exhibit(&self, step: usize, glyphs: Glyphs) -> Result<Exhibit<'a>> {
        let splitting = self.splitting()?;
        let split = &splitting.minimisation.splits[step];
        let mut pair = vec![split.left, split.stayed];
        pair.retain(|&state| state != splitting.dfa.dead());
        let marked = match split.cause {
            Cause::Acceptance => Marked::Nothing,
            Cause::Class(class) => Marked::Moves { from: pair.clone(), class },
        };
        Ok(Exhibit {
            name: "DFA",
            picture: self.0.dfa(Kind::Dfa, glyphs)?.marking(marked).picture(pair),
            table: Pane::new("Groups", move |view| splitting.groups(step, view)),
            explanation: splitting.explain(step, glyphs),
            reading: None,
        })
    }

    fn minimal_exhibit(&self, step: usize, glyphs: Glyphs) -> Result<Exhibit<'a>> {
        let splitting = self.splitting()?;
        let timeline = self.0.timeline;
        let shown = self.0.dfa(Kind::Min, glyphs)?;
        let picture = shown.picture([]);
        let table = Pane::new("Table", move |view| {
            let merged = move |state| splitting.merged_into(state);
            shown.grid_with_meanings(timeline, "merges", merged).body(view)
        });
        let explanation = splitting.explain(step, glyphs);
        Ok(Exhibit { name: "Minimal DFA", picture, table, explanation, reading: None })
    }
}

impl<'a> Stage<'a> for Minimise<'a> {
    fn name(&self) -> &'static str {
        "Minimise"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.splitting()?.steps()))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let exhibit = if step < self.0.timeline.minimisation()?.splits.len() {
            self.split_exhibit(step, look.glyphs)?
        } else {
            self.minimal_exhibit(step, look.glyphs)?
        };
        Ok(exhibit.scene(self.0, Kind::Dfa, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let splitting = self.splitting()?;
        let explain = |step| Ok(splitting.explain(step, glyphs));
        self.0.figures_with_steps(Kind::Min, glyphs, splitting.steps(), explain)
    }
}

/// A DFA, with the record of its minimisation.
#[derive(Clone, Copy)]
struct Splitting<'a> {
    dfa: &'a Dfa,
    minimisation: &'a Minimisation,
    naming: Naming,
}

impl<'a> Splitting<'a> {
    fn steps(self) -> usize {
        self.minimisation.splits.len() + 1
    }

    fn name(self, state: DfaState) -> String {
        if state == self.dfa.dead() { "dead".into() } else { self.naming.name(state) }
    }

    fn explain(self, step: usize, glyphs: Glyphs) -> Explanation {
        let Some(split) = self.minimisation.splits.get(step) else {
            let why = format!(
                "No string tells apart the states within a group, \
                 so each group but the dead one is a state: {} in all.",
                self.minimisation.minimal.len()
            );
            return Explanation::new("no group can be split", why);
        };
        let witness = self.minimisation.witness(self.dfa, split);
        let accepter = self.name(witness.accepted_from);
        let rejecter = self.name(witness.rejected_from);
        match split.cause {
            Cause::Acceptance => Explanation::new(
                "accepting states differ from the rest",
                format!(
                    "The empty string tells them apart: \
                     {accepter} accepts it, and {rejecter} does not."
                ),
            ),
            Cause::Class(class) => {
                let label = set_label(&self.dfa.alphabet.classes[class], glyphs);
                let text = quoted(witness.text.chars(), LONGEST_WITNESS, glyphs);
                Explanation::new(
                    format!("states that go to different groups on {label} must part"),
                    format!(
                        "{text} tells them apart: \
                         it is accepted from {accepter}, but not from {rejecter}."
                    ),
                )
            }
        }
    }

    /// A row for each group, just after the split of this step.
    fn groups(self, step: usize, view: Viewport) -> Body<'a> {
        let split = &self.minimisation.splits[step];
        let new_group = group_made_by(step);
        let groups = self.minimisation.groups_after(step);
        let count = groups.len();
        let row = move |index: usize| {
            let note = match Group::new(index) {
                group if group == new_group => "  split off",
                group if group == split.parent => "  what is left",
                _ => "",
            };
            let members = &groups[index];
            let line = self.group_text(members, split).and(Role::Faint, note);
            let width = view.width.saturating_sub(POINTER);
            Row {
                lines: labelled(Line::default(), line, width, view.glyphs),
                link: Some(Link::State(members[0].index())),
            }
        };
        let note = "A missing move, as on any other character, leads to the dead state.";
        Body {
            footer: styled![Faint note].wrapped(view.width, view.glyphs),
            ..Body::new(count, row).pointing(Some(new_group.index()))
        }
    }

    /// `{A, B}`, with the two states of the split marked.
    fn group_text(self, members: &[DfaState], split: &Split) -> Line {
        let names = members.iter().take(MOST_MEMBERS).map(|&state| {
            let is_told_apart = state == split.left || state == split.stayed;
            styled![Plain self.name(state)].marked_if(is_told_apart, Mark::Changed)
        });
        let closing = if members.len() > MOST_MEMBERS { ", …}" } else { "}" };
        styled![Faint "{"].then(Line::joined(names, ", ")).and(Role::Faint, closing)
    }

    fn merged_into(self, minimal_state: DfaState) -> Line {
        let merged = self.minimisation.merged[minimal_state.index()].iter().take(MOST_MERGED);
        Line::joined(merged.map(|&old| styled![Plain self.name(old)]), ", ")
    }
}
