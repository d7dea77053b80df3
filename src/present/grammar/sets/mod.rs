//! The FIRST stage: FIRST and FOLLOW, an addition a step.

use super::panes::marked_rules_pane;
use super::symbols::set_line;
use crate::grammar::sets::{Addition, Cause};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};
use crate::present::export::Figure;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Size, split};
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, hanging, styled};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::grammar::{GrammarTimeline, SetsSoFar};
use crate::timeline::{Direction, Groups};

/// On the screen, a set shows only so many of its latest members.
const MOST_MEMBERS: usize = 24;

/// The blanks after the column of names.
const GAP: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct FirstAndFollow<'a>(pub &'a GrammarTimeline);

impl<'a> FirstAndFollow<'a> {
    /// FIRST and FOLLOW of `name` after `step`, each with at most `most` members.
    fn sets_of(self, name: Nonterminal, step: usize, most: usize) -> [Line; 2] {
        let SetsSoFar { first, follow } = self.0.sets_so_far(name, step + 1);
        [first, follow].map(|additions| self.set(additions, step, most))
    }

    fn set(self, additions: &[usize], step: usize, most: usize) -> Line {
        let hidden = additions.len().saturating_sub(most);
        let mut members = Vec::new();
        if hidden > 0 {
            members.push(styled![Faint format!("… {hidden} more")]);
        }
        for &number in &additions[hidden..] {
            let member = match self.0.sets.additions[number].member {
                Some(terminal) => self.0.grammar().symbol_line(Symbol::T(terminal)),
                None => styled![Number "ε"],
            };
            members.push(member.marked_if(number == step, Mark::Changed));
        }
        set_line(members)
    }

    fn table(self, step: usize, view: Viewport) -> Body<'a> {
        let grammar = self.0.grammar();
        let glyphs = view.glyphs;
        let name_width = grammar.longest_nonterminal().min(view.width / 4);
        let margin = POINTER + name_width + GAP;
        let set_width = view.width.saturating_sub(margin) / 2;

        let row = move |index: usize| {
            let name = Nonterminal::new(index);
            let sets = self.sets_of(name, step, MOST_MEMBERS);
            let [first, follow] = sets.map(|set| set.wrapped(set_width.saturating_sub(1), glyphs));
            let mut lines = Vec::new();
            for at in 0..first.len().max(follow.len()) {
                let left = first.get(at).cloned().unwrap_or_default();
                let right = follow.get(at).cloned().unwrap_or_default();
                lines.push(left.padded(set_width, glyphs).then(right));
            }
            let label = grammar.symbol_line(Symbol::N(name)).clipped(name_width, glyphs);
            hanging(label.padded(name_width + GAP, glyphs), lines, glyphs)
        };
        let heading = Line::blanks(margin)
            .then(styled![Heading "FIRST"].padded(set_width, glyphs))
            .and(Role::Heading, "FOLLOW");
        let current = self.0.sets.additions.get(step).map(|addition| addition.to.index());
        let body = Body::new(grammar.own_nonterminals().len(), row).pointing(current);
        Body { header: vec![heading], ..body }
    }
}

impl<'a> Stage<'a> for FirstAndFollow<'a> {
    fn name(&self) -> &'static str {
        "FIRST"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.sets.additions.len() + 1))
    }

    fn scene(&self, step: usize, _: Look<'a>) -> Result<Scene<'a>> {
        let stage = *self;
        let grammar = self.0.grammar();
        let addition = self.0.sets.additions.get(step).copied();
        let current = addition.map(|addition| addition.rule);
        let rules =
            marked_rules_pane(grammar, current, move |rule, at, _| mark(addition, rule, at));
        let table = Pane::new("FIRST and FOLLOW", move |view| stage.table(step, view));
        let layout = split!(Beside: Size::Share(2) => rules, Size::Share(3) => table.active(true));
        let explanation = match addition {
            Some(addition) => {
                Explanation::styled(equation(grammar, addition), reason(grammar, addition))
            }
            None => Explanation::verdict(
                true,
                "no rule adds anything more",
                "The sets are complete: FIRST says how a symbol can begin, and FOLLOW what can \
                 come straight after it.",
            ),
        };
        Ok(Scene::new(layout, explanation))
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let grammar = self.0.grammar();
        let last_step = self.0.sets.additions.len();
        let row = |name| {
            let [first, follow] = self.sets_of(name, last_step, usize::MAX);
            vec![grammar.written(Symbol::N(name)), first.plain(), follow.plain()]
        };
        let rows = grammar.own_nonterminals().map(row);
        Ok(vec![Figure::table("FIRST and FOLLOW", &["", "FIRST", "FOLLOW"], rows)?])
    }

    /// A large step is all of FIRST, or all of FOLLOW.
    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let additions = &self.0.sets.additions;
        let to_first = additions.partition_point(Addition::is_to_first);
        let to_follow = additions.len() - to_first;
        Ok(Groups::new([to_first, to_follow, 1]).leap(step, direction))
    }
}

/// In the rule of an addition, marks the symbol that gives the member and the one that gets it.
fn mark(addition: Option<Addition>, rule: RuleId, place: usize) -> Mark {
    match addition {
        Some(addition) if addition.rule == rule => match addition.cause {
            Cause::Begins(next) | Cause::Follows { next, .. } if next == place => Mark::Changed,
            Cause::Ends(at) | Cause::Follows { at, .. } if at == place => Mark::Linked,
            _ => Mark::None,
        },
        _ => Mark::None,
    }
}

/// The clause of the definition, with what its letters stand for, as the grammar may use them too.
fn equation(grammar: &Grammar, addition: Addition) -> Line {
    let rhs = &grammar.rule(addition.rule).rhs;
    let (clause, b) = match addition.cause {
        Cause::Start => return styled![Rule "$ ∈ FOLLOW(S)"],
        Cause::Vanishes => ("ε ∈ FIRST(A), if A → α and all of α is nullable", None),
        Cause::Begins(at) => match rhs[at] {
            Symbol::T(_) => ("t ∈ FIRST(A), if A → α t β and α is nullable", None),
            b @ Symbol::N(_) => {
                ("FIRST(B) - {ε} ⊆ FIRST(A), if A → α B β and α is nullable", Some(b))
            }
        },
        Cause::Follows { at, .. } => ("FIRST(β) - {ε} ⊆ FOLLOW(B), if A → α B β", Some(rhs[at])),
        Cause::Ends(at) => ("FOLLOW(A) ⊆ FOLLOW(B), if A → α B β and β is nullable", Some(rhs[at])),
    };
    let a = grammar.written_lhs(addition.rule);
    let letters = match b {
        Some(b) => format!("   (A is {a}, B is {})", grammar.written(b)),
        None => format!("   (A is {a})"),
    };
    styled![Rule clause, Faint letters]
}

fn reason(grammar: &Grammar, addition: Addition) -> String {
    let rhs = &grammar.rule(addition.rule).rhs;
    let number = grammar.number(addition.rule);
    let name = grammar.written(Symbol::N(addition.to));
    let member = match addition.member {
        Some(terminal) => grammar.written(Symbol::T(terminal)),
        None => "ε".into(),
    };
    let giver = |at: usize| match rhs[at] {
        Symbol::T(_) => format!("`{member}`"),
        Symbol::N(_) => format!("{}, which can begin with `{member}`,", grammar.written(rhs[at])),
    };
    let past = |skipped: usize| if skipped > 0 { " once nullable symbols vanish" } else { "" };
    match addition.cause {
        Cause::Vanishes => {
            format!("The right side of rule {number} can vanish, so {name} can too.")
        }
        Cause::Begins(at) => format!(
            "In rule {number}, {} comes first{}, so `{member}` can begin {name}.",
            giver(at),
            past(at)
        ),
        Cause::Start => {
            format!("{name} is the start symbol, so the end of the input can follow it.")
        }
        Cause::Follows { at, next } => format!(
            "In rule {number}, {} comes straight after {name}{}.",
            giver(next),
            past(next - at - 1)
        ),
        Cause::Ends(at) => format!(
            "{name} ends rule {number}{}, so `{member}`, which can follow {}, can follow {name} \
             too.",
            past(rhs.len() - at - 1),
            grammar.written_lhs(addition.rule)
        ),
    }
}
