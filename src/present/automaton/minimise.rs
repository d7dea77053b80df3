//! The Minimise stage: a group of states is split at each step, until none can be. The last step
//! makes each group a state.

use std::rc::Rc;

use super::automata::Automata;
use super::groups::{OldDfa, number};
use super::notation::some_of;
use super::table;
use crate::automata::DfaState;
use crate::automata::minimise::{Cause, Groups, Minimisation};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Extent;
use crate::present::kit::layout::{FRAME, arranged};
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Role, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::regex::terms::quoted;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::automaton::{Kind, Part, SplitStep};

const ACCEPTANCE_RULE: &str = "first split the accepting states from the others";
const CLASS_RULE: &str = "split a group if some character takes its states into different groups";
const STABLE_RULE: &str = "stop when each character takes all states of a group into one group";
const MERGE_RULE: &str = "each group becomes one state, with its members' moves";
const MERGE_RULE_WITH_DEAD: &str =
    "each group but the dead one becomes a state, with its members' moves";

/// So many of the states that a minimal state merges are listed, and so many groups in a working.
const MOST_MERGED: usize = 20;
const MOST_GROUPS: usize = 8;
/// So many characters are shown of a string that tells two states apart.
const LONGEST_WITNESS: usize = 24;
/// A larger group is not asked about.
const MOST_ASKED: usize = 12;

pub(super) struct Minimise<'a>(pub Automata<'a>);

enum Step {
    Split(SplitStep),
    /// No group can be split.
    Stable(Groups),
    Merge,
}

impl<'a> Minimise<'a> {
    fn record(&self, glyphs: Glyphs) -> Result<Record<'a>> {
        let timeline = self.0.timeline;
        let old =
            OldDfa { dfa: timeline.dfa(Kind::Dfa)?, naming: self.0.naming(Kind::Dfa), glyphs };
        Ok(Record { automata: self.0, old, minimisation: timeline.minimisation()? })
    }
}

impl<'a> Stage<'a> for Minimise<'a> {
    fn name(&self) -> &'static str {
        "Minimise"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(steps(self.0.timeline.minimisation()?)))
    }

    fn scene(&self, number: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0.timeline;
        let record = self.record(look.glyphs)?;
        let old = record.old;
        let step = record.step(number);
        let working = record.working(number, &step);

        let mut shown = self.0.dfa(Kind::Dfa, look.glyphs)?;
        let mut current = None;
        if let Step::Split(split) = &step
            && let Cause::Class(class) = split.cause
        {
            shown = shown.marking(split.members(), class);
            current = Some((split.members()[0].index(), table::column_of(timeline, class)));
        }
        let (kind, picture) = if let Step::Merge = step {
            (Kind::Min, self.0.picture(Kind::Min, look.glyphs)?)
        } else {
            (Kind::Dfa, shown.picture([]))
        };
        // The states, the dead one, and the headings.
        let needs = Extent { width: look.width, height: old.dfa.len() + 2 + FRAME };
        let dfa = Pane::new("DFA", move |view| {
            // The step is about a column, so no row is pointed at.
            Body {
                pointer: Some(false),
                ..table::body(shown.grid(timeline).at(current), view).whole()
            }
        });

        let panes = match step {
            Step::Split(split) => {
                let singled_out = split.sides(old.dfa)[0].group;
                let split = Rc::new(split);
                arranged!(Beside: dfa, old.groups_pane(split.clone()), old.split_pane(split, singled_out))
            }
            Step::Stable(groups) => arranged!(Beside: dfa, old.stable_pane(&groups, timeline)),
            Step::Merge => arranged!(Beside: dfa.captioned("before"), record.minimal_pane()?),
        };
        let layout = self.0.drawing(kind, look)?.added_to(picture, panes, needs);
        Ok(self.0.scene(layout, working, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let record = Minimise(self.0.for_export()).record(glyphs)?;
        let explain = |number| Ok(record.working(number, &record.step(number)));
        self.0.figures_with_steps(Kind::Min, glyphs, steps(record.minimisation), explain)
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("each split")
    }

    fn question(&self, number: usize, glyphs: Glyphs) -> Option<Question> {
        let record = self.record(glyphs).ok()?;
        let old = record.old;
        let Step::Split(split) = record.step(number) else { return None };
        let [singled_out, _] = split.sides(old.dfa);
        let entered =
            singled_out.goes_into.iter().map(|group| &split.before.members[group.index()]);
        let entered: Vec<DfaState> = entered.flatten().copied().collect();
        if split.members().len().max(entered.len()) > MOST_ASKED {
            return None;
        }
        let deed = match split.cause {
            Cause::Acceptance => "accept".into(),
            Cause::Class(class) => {
                format!("does {} take into {}", old.label(class), old.set(&entered))
            }
        };
        let prompt = format!("{} is split. Which of its states {deed}?", old.set(split.members()));
        Some(Question::set(prompt, singled_out.members.iter().map(|&state| old.name(state))))
    }
}

/// `into group 2`.
fn destination(part: &Part) -> String {
    let groups = part.goes_into.iter().map(|&group| styled![Plain number(group)]);
    format!("into group {}", some_of(groups, MOST_GROUPS, " or ").plain())
}

/// One for each split, one that finds no more, and one that merges.
fn steps(minimisation: &Minimisation) -> usize {
    minimisation.splits.len() + 2
}

/// A DFA, with the record of its minimisation.
#[derive(Clone, Copy)]
struct Record<'a> {
    automata: Automata<'a>,
    old: OldDfa<'a>,
    minimisation: &'a Minimisation,
}

impl<'a> Record<'a> {
    fn step(self, number: usize) -> Step {
        match SplitStep::new(self.old.dfa, self.minimisation, number) {
            Some(split) => Step::Split(split),
            None if number == self.minimisation.splits.len() => {
                Step::Stable(self.minimisation.groups_after(number))
            }
            None => Step::Merge,
        }
    }

    fn working(self, number: usize, step: &Step) -> Working {
        let working = match step {
            Step::Split(split) => self.split_working(number, split),
            Step::Stable(groups) => self.stable_working(groups),
            Step::Merge => self.merge_working(),
        };
        let dead = "a state that rejects and is never left";
        working.keyed([Sign::new(self.old.naming.dead(), dead)])
    }

    fn split_working(self, index: usize, split: &SplitStep) -> Working {
        let old = self.old;
        let [singled_out, rest] = split.sides(old.dfa);
        let first = old.set(&singled_out.members);
        let second = old.set(&rest.members);
        let (rule, here) = match split.cause {
            Cause::Acceptance => {
                (ACCEPTANCE_RULE, format!("accepting: {first};  not accepting: {second}"))
            }
            Cause::Class(class) => {
                let label = old.label(class);
                let entered = destination(singled_out);
                let elsewhere =
                    if rest.goes_into.len() == 1 { destination(rest) } else { "elsewhere".into() };
                (CLASS_RULE, format!("{label} takes {first} {entered}, and {second} {elsewhere}"))
            }
        };
        let result = format!(
            "so group {} keeps {}, and the new group {} is {}",
            number(split.parent.group),
            old.set(&split.parent.members),
            number(split.new.group),
            old.set(&split.new.members)
        );
        let witness = self.minimisation.witness(old.dfa, &self.minimisation.splits[index]);
        let text = match split.cause {
            Cause::Acceptance => "The empty string".into(),
            Cause::Class(_) => quoted(witness.text.chars(), LONGEST_WITNESS, old.glyphs),
        };
        let accepter = old.name(witness.accepted_from);
        let rejecter = old.name(witness.rejected_from);
        let why =
            format!("{text} tells them apart: accepted from {accepter}, but not from {rejecter}.");
        Working::new(rule, styled![Plain here], styled![Plain why]).then(result)
    }

    fn stable_working(self, groups: &Groups) -> Working {
        let shared: Vec<&Vec<DfaState>> =
            groups.members.iter().filter(|members| members.len() > 1).collect();
        if shared.is_empty() {
            let here =
                format!("there are {}, of one state each", counted(groups.members.len(), "group"));
            return Working::new(
                STABLE_RULE,
                here,
                "A group of one cannot be split, and no states can be merged.",
            );
        }
        let sets = shared.iter().map(|members| styled![Plain self.old.set(members)]);
        let here = styled![Plain "the rows agree within "]
            .then(some_of(sets, MOST_GROUPS / 2, " and "))
            .and(Role::Plain, "; any other group has one state");
        Working::new(STABLE_RULE, here, "No string can tell apart two states of one group.")
    }

    fn merge_working(self) -> Working {
        let naming = self.automata.naming(Kind::Min);
        let merged = &self.minimisation.merged;
        if merged.is_empty() {
            let why = "It accepts no string at all.";
            return Working::new(MERGE_RULE, "the dead group is the only one", why)
                .succeeded("Minimal");
        }
        let states = merged.iter().enumerate().map(|(state, members)| {
            styled![Plain format!("{} = {}", naming.name(DfaState::new(state)), self.old.set(members))]
        });
        let before = counted(self.old.dfa.len(), "state");
        let why = if merged.len() == self.old.dfa.len() {
            format!("Nothing is merged, and the DFA keeps its {before}.")
        } else {
            format!("{before} become {}, which accept the same strings.", merged.len())
        };
        let kept: usize = merged.iter().map(Vec::len).sum();
        let rule = if kept < self.old.dfa.len() { MERGE_RULE_WITH_DEAD } else { MERGE_RULE };
        Working::new(rule, some_of(states, MOST_GROUPS, "   "), why).succeeded("Minimal")
    }

    fn minimal_pane(self) -> Result<Pane<'a>> {
        let shown = self.automata.dfa(Kind::Min, self.old.glyphs)?;
        let merged = &self.minimisation.merged;
        let body = move |view| {
            if merged.is_empty() {
                return Body::note("It has only the dead state.", view);
            }
            let members =
                move |state: DfaState| self.old.names(&merged[state.index()], MOST_MERGED);
            let grid = shown.grid_with_meanings(self.automata.timeline, "made from", members);
            table::body(grid, view).whole()
        };
        Ok(Pane::new("Minimal DFA", body).active(true))
    }
}
