//! FIRST and FOLLOW, an addition a step.

use super::*;
use crate::grammar::Nonterminal;
use crate::grammar::sets::{Addition, Cause};
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::hanging;

impl GrammarView {
    /// The members of FIRST and of FOLLOW of `name` once `made` additions have been made.
    fn sets_of(&self, name: Nonterminal, made: usize, most: usize) -> [Line; 2] {
        let (grammar, additions) = (self.grammar(), &self.timeline.sets.additions);
        let by_name = self.additions.get_or_init(|| {
            let mut by_name = vec![Vec::new(); grammar.nonterminals.len()];
            additions
                .iter()
                .enumerate()
                .for_each(|(number, addition)| by_name[addition.to.index()].push(number));
            by_name
        });
        let own = &by_name[name.index()]
            [..by_name[name.index()].partition_point(|&number| number < made)];
        let (first, follow) =
            own.split_at(own.partition_point(|&number| additions[number].is_to_first()));
        [first, follow].map(|numbers| {
            let member = |&number: &usize| {
                additions[number]
                    .member
                    .map_or(styled![Number "ε"], |terminal| {
                        grammar.symbol_line(Symbol::T(terminal))
                    })
                    .marked_if(number + 1 == made, Mark::Changed)
            };
            let hidden = numbers.len().saturating_sub(most);
            grammar.set_line(
                (hidden > 0)
                    .then(|| styled![Faint format!("… {hidden} more")])
                    .into_iter()
                    .chain(numbers[hidden..].iter().map(member)),
            )
        })
    }

    pub(super) fn sets(&self, step: usize) -> Scene<'_> {
        let (grammar, addition) = (self.grammar(), self.timeline.sets.additions.get(step).copied());
        let table = Pane::new("FIRST and FOLLOW", move |view| {
            let name_width = grammar
                .nonterminals
                .iter()
                .map(|name| name.chars().count())
                .max()
                .unwrap_or(0)
                .min(view.width / 4)
                + 2;
            let width = view.width.saturating_sub(POINTER + name_width) / 2;
            let row = move |index: usize| {
                let name = Nonterminal::new(index);
                let [first, follow] = self
                    .sets_of(name, step + 1, 24)
                    .map(|set| set.wrapped(width.saturating_sub(1), ambient()));
                let line = |at: usize| {
                    first
                        .get(at)
                        .cloned()
                        .unwrap_or_default()
                        .padded(width, ambient())
                        .then(follow.get(at).cloned().unwrap_or_default())
                };
                hanging(
                    grammar
                        .symbol_line(Symbol::N(name))
                        .clipped(name_width - 2, ambient())
                        .padded(name_width, ambient()),
                    (0..first.len().max(follow.len())).map(line).collect(),
                    ambient(),
                )
            };
            let header = vec![
                Line::default()
                    .padded(POINTER + name_width, ambient())
                    .then(styled![Heading "FIRST"].padded(width, ambient()))
                    .and(Role::Heading, "FOLLOW"),
            ];
            Body {
                header,
                ..Body::new(grammar.own_nonterminals().len(), row)
                    .pointing(addition.map(|addition| addition.to.index()))
            }
        });
        let mark = move |rule: RuleId, at: usize, _| match addition
            .filter(|addition| addition.rule == rule)
            .map(|addition| addition.cause)
        {
            Some(Cause::Begins(place) | Cause::Follows { next: place, .. }) if place == at => {
                Mark::Changed
            }
            Some(Cause::Ends(place) | Cause::Follows { at: place, .. }) if place == at => {
                Mark::Linked
            }
            _ => Mark::None,
        };
        let done = || {
            Explanation::verdict(
                true,
                "no rule adds anything more",
                "The sets are complete: FIRST says how a symbol can begin, and FOLLOW what can come straight after it.",
            )
        };
        let rules = self.rules_pane(addition.map(|addition| addition.rule), mark);
        let layout = split!(Beside: Size::Share(2) => rules, Size::Share(3) => table.active(true));
        Scene::new(layout, addition.map_or_else(done, |addition| self.explain_addition(addition)))
    }

    fn explain_addition(&self, Addition { to, member, rule: id, cause }: Addition) -> Explanation {
        let (grammar, rule) = (self.grammar(), self.grammar().rule(id));
        let (name, lhs, number) = (
            grammar.written(Symbol::N(to)),
            grammar.written(Symbol::N(rule.lhs)),
            grammar.number(id),
        );
        let member =
            member.map(|terminal| grammar.written(Symbol::T(terminal))).unwrap_or_default();
        let source = |at: usize| match rule.rhs[at] {
            Symbol::T(_) => format!("`{member}`"),
            other => format!("{}, which can begin with `{member}`,", grammar.written(other)),
        };
        let past = |skipped: usize| if skipped > 0 { " once nullable symbols vanish" } else { "" };
        let (equation, why) = match cause {
            Cause::Vanishes => (
                "ε ∈ FIRST(A), if A → α and all of α is nullable",
                format!("The right side of rule {number} can vanish, so {name} can too."),
            ),
            Cause::Begins(at) => (
                match rule.rhs[at] {
                    Symbol::T(_) => "t ∈ FIRST(A), if A → α t β and α is nullable",
                    Symbol::N(_) => "FIRST(B) - {ε} ⊆ FIRST(A), if A → α B β and α is nullable",
                },
                format!(
                    "In rule {number}, {} comes first{}, so `{member}` can begin {name}.",
                    source(at),
                    past(at)
                ),
            ),
            Cause::Start => (
                "$ ∈ FOLLOW(S)",
                format!("{name} is the start symbol, so the end of the input can follow it."),
            ),
            Cause::Follows { at, next } => (
                "FIRST(β) - {ε} ⊆ FOLLOW(B), if A → α B β",
                format!(
                    "In rule {number}, {} comes straight after {name}{}.",
                    source(next),
                    past(next - at - 1)
                ),
            ),
            Cause::Ends(at) => (
                "FOLLOW(A) ⊆ FOLLOW(B), if A → α B β and β is nullable",
                format!(
                    "{name} ends rule {number}{}, so `{member}`, which can follow {lhs}, can follow {name} too.",
                    past(rule.rhs.len() - at - 1)
                ),
            ),
        };
        // The letters of the equation may be those of other symbols of the grammar.
        let other = match cause {
            Cause::Begins(at) | Cause::Follows { at, .. } | Cause::Ends(at) => {
                rule.rhs[at].nonterminal()
            }
            Cause::Vanishes | Cause::Start => None,
        };
        let other = other
            .map(|other| format!(", B is {}", grammar.written(Symbol::N(other))))
            .unwrap_or_default();
        let letters = if matches!(cause, Cause::Start) {
            String::new()
        } else {
            format!("   (A is {lhs}{other})")
        };
        Explanation::styled(styled![Rule equation, Faint letters], why)
    }

    pub(super) fn sets_figure(&self) -> Result<Figure> {
        let row = |name| {
            std::iter::once(self.grammar().written(Symbol::N(name)))
                .chain(self.sets_of(name, usize::MAX, usize::MAX).map(|set| set.plain()))
                .collect()
        };
        Figure::table(
            "FIRST and FOLLOW",
            &["", "FIRST", "FOLLOW"],
            self.grammar().own_nonterminals().map(row),
        )
    }
}
