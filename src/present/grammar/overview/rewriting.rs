//! Removing left recursion, and left factoring: the grammar before and after each edit.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::grammar::rewrite::{Alternative, Change, Edit, Rewriting};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::present::grammar::panes::rules_pane;
use crate::present::kit::layout::{FRAME, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::scene::{Look, Scene};
use crate::source::Problem;
use crate::source::escape::counted;
use crate::timeline::grammar::Aim;

/// A nonterminal shows so many alternatives, round the first that has changed.
const MOST_ALTERNATIVES: usize = 60;
/// The indent of a line that goes on with the alternatives of the one above.
const CONTINUATION: usize = 2;

pub(super) fn title(aim: Aim) -> &'static str {
    match aim {
        Aim::NoLeftRecursion => "Without left recursion",
        Aim::LeftFactored => "Left-factored",
    }
}

pub(super) fn file_name(aim: Aim) -> &'static str {
    match aim {
        Aim::NoLeftRecursion => "no-left-recursion.grammar",
        Aim::LeftFactored => "left-factored.grammar",
    }
}

fn activity(aim: Aim) -> &'static str {
    match aim {
        Aim::NoLeftRecursion => "removing left recursion",
        Aim::LeftFactored => "left factoring",
    }
}

/// The one step of a rewriting that is over a limit.
pub(super) fn too_large<'a>(grammar: &'a Grammar, aim: Aim, problem: &Problem) -> Scene<'a> {
    let rule = format!("{} may multiply the rules, so it is held to a limit", activity(aim));
    let working = Working::new(rule, problem.headline(), "The grammar stays as it is.");
    Scene::new(rules_pane(grammar, None), working.failed("Too large"))
}

#[derive(Clone, Copy)]
pub(super) struct Rewrites<'a> {
    pub rewriting: &'a Rewriting,
    pub aim: Aim,
}

/// The grammar at one moment, to be compared with that at another. Both are numbers of edits.
#[derive(Clone, Copy)]
struct Moment {
    shown: usize,
    other: usize,
}

impl<'a> Rewrites<'a> {
    /// It has the names of all the symbols.
    fn grammar(self) -> &'a Grammar {
        &self.rewriting.result
    }

    /// A step for each edit, and a last one for the result.
    pub fn scene(self, step: usize, original: &Grammar, look: Look) -> Scene<'a> {
        let edit = self.rewriting.edits.get(step).copied();
        let (before, after, working) = if let Some(edit) = edit {
            let before = Moment { shown: step, other: step + 1 };
            let after = Moment { shown: step + 1, other: step };
            let working = self.working(edit, before, after, look);
            (
                self.pane("Before", before, Some(edit)),
                self.pane("After", after, Some(edit)),
                working,
            )
        } else {
            let first = self.pane("Before", Moment { shown: 0, other: 0 }, None);
            let last = self.pane(title(self.aim), Moment { shown: step, other: step }, None);
            (first, last, self.conclusion(original))
        };
        let half = (look.width / 2).saturating_sub(FRAME);
        let before = before.captioned(activity(self.aim)).wide(half);
        Scene::new(arranged!(BesideOrStacked: before, after.wide(half).active(true)), working)
    }

    fn conclusion(self, original: &Grammar) -> Working {
        let grammar = self.grammar();
        let rules = counted(grammar.own_rules().len(), "rule");
        let (rule, here) = match self.aim {
            Aim::NoLeftRecursion => (
                "go on until no nonterminal can derive a row that begins with itself",
                format!("following the first symbols of these {rules} never leads back"),
            ),
            Aim::LeftFactored => (
                "go on until no two alternatives of a nonterminal begin alike",
                format!("among these {rules}, those of one nonterminal all begin differently"),
            ),
        };
        let mut why = String::from("The sentences are the same, but their trees differ.");
        if !original.declarations.is_empty() {
            why += " Precedence is left out.";
        }
        let saving = "press x to save them in a file, which `whilst grammar` then opens";
        Working::new(rule, here, why).then(styled![Faint saving]).succeeded("Done")
    }

    fn working(self, edit: Edit, before: Moment, after: Moment, look: Look) -> Working {
        let grammar = self.grammar();
        let (rule, why) = self.rule_and_reason(edit, before);
        let differences = |moment| -> Vec<Line> {
            edit.changed().into_iter().filter_map(|name| self.difference(name, moment)).collect()
        };
        let gone = differences(before);
        let new = differences(after);
        let mut here = Vec::new();
        if new.is_empty() {
            here.extend(gone.into_iter().map(|line| styled![Plain "drop  "].then(line)));
        } else {
            let verb = if gone.is_empty() { "add  " } else { "becomes  " };
            here.extend(gone);
            if let Change::Substitute(earlier) = edit.change {
                let alternatives = self.rewriting.alternatives(earlier, before.shown);
                here.push(
                    styled![Plain "with  "].then(self.rule_line(earlier, alternatives.iter())),
                );
            }
            for (index, line) in new.into_iter().enumerate() {
                here.push(styled![Plain if index == 0 { verb } else { "and  " }].then(line));
            }
        }
        if here.iter().any(|line| line.width(look.glyphs) > working_width(look.width)) {
            let name = grammar.written(Symbol::N(edit.lhs));
            let words =
                format!("for {name}, what is marked before gives way to what is marked after");
            here = vec![styled![Plain words]];
        }
        Working { here, ..Working::new(grammar.lettered(rule), "", why) }
    }

    fn rule_and_reason(self, Edit { lhs, change }: Edit, before: Moment) -> (&'static str, String) {
        let written = |name| self.grammar().written(Symbol::N(name));
        let name = written(lhs);
        match change {
            Change::DropBarren(barren) => {
                let has_none = self.rewriting.alternatives(barren, before.shown).is_empty();
                let fault =
                    if has_none { "has no rule left" } else { "never comes to terminals alone" };
                (
                    "drop A → α B β if B derives no sentence",
                    format!("{} {fault}, so no sentence is lost.", written(barren)),
                )
            }
            Change::AddVariants => (
                "beside A → α B β with a nullable B, add A → α β, unless that is empty",
                "Nullable symbols can hide left recursion, so the ε-rules are to go.".into(),
            ),
            Change::NewStart(new) => (
                "if the start symbol A is nullable, add a new start symbol A' → A | ε",
                format!("{} keeps the empty sentence once {name} cannot derive it.", written(new)),
            ),
            Change::DropEmpty => (
                "drop A → ε once each rule that uses A has a copy without it",
                format!("The copies stand for the places where {name} derived nothing."),
            ),
            Change::Merge(leader) => (
                "if A and B derive each other, B takes the rules of A, and A → B",
                format!(
                    "{name} and {} have the same sentences, so one can serve both.",
                    written(leader)
                ),
            ),
            Change::DropLoops => (
                "drop A → A, and drop A → B if the only rule of B is B → A",
                format!("Such a rule only leads back to {name}, and derives nothing new."),
            ),
            Change::Substitute(earlier) => (
                "A → B γ  with an earlier  B → α | β  becomes  A → α γ | β γ",
                format!(
                    "{} can lead back to {name}; this brings the recursion into the open.",
                    written(earlier)
                ),
            ),
            Change::Tail(tail) => (
                "A → A α | β  becomes  A → β A'  and  A' → α A' | ε",
                format!(
                    "{name} is one beginning and then any number of repeats, which {} derives.",
                    written(tail)
                ),
            ),
            Change::Factor(rest) => (
                "A → α β | α γ  becomes  A → α A'  and  A' → β | γ",
                format!(
                    "The parser reads what is common first, and only then chooses, in {}.",
                    written(rest)
                ),
            ),
        }
    }

    /// Each alternative of `name`, and whether the other moment lacks it.
    fn compared(self, name: Nonterminal, moment: Moment) -> Vec<(&'a Alternative, bool)> {
        let others: FxHashSet<_> = self.rewriting.alternatives(name, moment.other).iter().collect();
        let own = self.rewriting.alternatives(name, moment.shown).iter();
        own.map(|rhs| (rhs, !others.contains(rhs))).collect()
    }

    /// The rules of `name` that the other moment lacks, if there are any.
    fn difference(self, name: Nonterminal, moment: Moment) -> Option<Line> {
        let mut compared = self.compared(name, moment);
        compared.retain(|&(_, differs)| differs);
        compared.first()?;
        Some(self.rule_line(name, compared.into_iter().map(|(rhs, _)| rhs)))
    }

    fn head(self, name: Nonterminal) -> Line {
        self.grammar().symbol_line(Symbol::N(name)).and(Role::Faint, " → ")
    }

    /// `A → x | y`.
    fn rule_line(self, name: Nonterminal, sides: impl Iterator<Item = &'a Alternative>) -> Line {
        let side = |rhs: &Alternative| self.grammar().symbols_line(rhs.iter().copied());
        self.head(name).then(Line::joined(sides.take(MOST_ALTERNATIVES).map(side), " | "))
    }

    fn pane(self, name: &'static str, moment: Moment, edit: Option<Edit>) -> Pane<'a> {
        Pane::new(name, move |view| {
            let mut names = self.rewriting.order.clone();
            names.retain(|&name| !self.rewriting.alternatives(name, moment.shown).is_empty());
            let kept = edit.map_or(0..0, |edit| rows_of(&names, &edit.changed()));
            Body::new(names.len(), move |row| self.lines(names[row], moment, view)).keeping(kept)
        })
    }

    /// The rules of `name`, on as many lines as they need. A line is broken before a bar.
    fn lines(self, name: Nonterminal, moment: Moment, view: Viewport) -> Vec<Line> {
        let compared = self.compared(name, moment);
        let first_marked = compared.iter().position(|&(_, differs)| differs).unwrap_or(0);
        let skipped = first_marked.min(compared.len().saturating_sub(MOST_ALTERNATIVES));
        let mut sides = Vec::new();
        for &(rhs, differs) in compared.iter().skip(skipped).take(MOST_ALTERNATIVES) {
            let side = self.grammar().symbols_line(rhs.iter().copied());
            sides.push(side.marked_if(differs, Mark::Changed));
        }
        if compared.len() > sides.len() {
            sides.push(styled![Faint format!("and {} more", compared.len() - sides.len())]);
        }

        let mut lines = Vec::new();
        let mut line = self.head(name);
        for (index, side) in sides.into_iter().enumerate() {
            let piece = if index == 0 { side } else { styled![Faint " | "].then(side) };
            if index > 0 && line.width(view.glyphs) + piece.width(view.glyphs) > view.width {
                lines.push(std::mem::replace(&mut line, Line::blanks(CONTINUATION - 1)));
            }
            line = line.then(piece);
        }
        lines.push(line);
        let wrapped = |line: Line| line.wrapped_under(2 * CONTINUATION, view.width, view.glyphs);
        lines.into_iter().flat_map(wrapped).collect()
    }
}

/// The rows from the first of `wanted` to the last.
fn rows_of(names: &[Nonterminal], wanted: &[Nonterminal]) -> Range<usize> {
    let first = names.iter().position(|name| wanted.contains(name)).unwrap_or(0);
    first..names.iter().rposition(|name| wanted.contains(name)).map_or(0, |last| last + 1)
}
