//! Conflicts explained: the items that clash, the shortest input that gets there, and an ambiguous sentence.

use super::symbols::TreeView;
use super::trees::pair_layout;
use super::*;
use crate::grammar::lr::automaton::closure;
use crate::grammar::lr::table::Action;
use crate::grammar::{Item, Terminal};
use crate::present::kit::text::Link;

/// What clashes in a cell.
struct Clash {
    heading: String,
    /// Each with what it asks for.
    items: Vec<(&'static str, Item)>,
    terminal: Terminal,
}

impl GrammarView {
    pub(super) fn conflict_count(&self) -> Result<usize> {
        Ok(if self.method() == Method::Ll1 {
            self.timeline.ll()?.conflicts().len()
        } else {
            self.timeline.lr()?.table.conflicts.len()
        })
    }

    /// An LR conflict has a second step, for its example.
    fn steps_per_conflict(&self) -> usize {
        if self.method() == Method::Ll1 { 1 } else { 2 }
    }

    pub(super) fn conflict_steps(&self) -> Result<usize> {
        Ok((self.conflict_count()? * self.steps_per_conflict()).max(1))
    }

    fn clash(&self, number: usize) -> Result<Clash> {
        let grammar = self.grammar();
        if self.method() == Method::Ll1 {
            let crate::grammar::ll::Place { nonterminal: name, terminal } =
                self.timeline.ll()?.conflicts()[number];
            let items = self
                .timeline
                .ll()?
                .cell(name, terminal, usize::MAX)
                .map(|rule| ("predict", Item::start(rule)))
                .collect();
            return Ok(Clash {
                heading: format!(
                    "conflict for {} on {}",
                    grammar.written(Symbol::N(name)),
                    grammar.written(Symbol::T(terminal))
                ),
                items,
                terminal,
            });
        }
        let table = &self.timeline.lr()?.table;
        let (state, terminal) = table.conflicts[number];
        let (cell, all) = (
            table.cell(grammar, state, terminal),
            closure(grammar, &table.automaton[state].kernel),
        );
        let mut items = Vec::new();
        for &action in &cell.actions {
            let (verb, is_cause): (_, &dyn Fn(&Item) -> bool) = match action {
                Action::Shift(_) => {
                    ("shift", &|&item| grammar.next_symbol(item) == Some(Symbol::T(terminal)))
                }
                Action::Reduce(rule) => ("reduce", &move |&item| {
                    item.rule == rule && grammar.next_symbol(item).is_none()
                }),
                Action::Accept => ("accept", &|&item| grammar.is_added(item.rule) && item.dot == 1),
            };
            items.extend(all.iter().copied().filter(is_cause).map(|item| (verb, item)));
        }
        let kind = if cell.is_shift_reduce() { "shift/reduce" } else { "reduce/reduce" };
        Ok(Clash {
            heading: format!(
                "{kind} conflict in state {} on {}",
                state.0,
                grammar.written(Symbol::T(terminal))
            ),
            items,
            terminal,
        })
    }

    /// The items with their lines in the file, and then the shortest input that reaches the state.
    fn clash_lines(
        &self,
        number: usize,
        clash: &Clash,
        with_input: bool,
    ) -> Result<Vec<(Line, Line)>> {
        let grammar = self.grammar();
        let item = |&(verb, item): &(&str, Item)| {
            let line = if grammar.is_added(item.rule) {
                String::new()
            } else {
                format!("  (line {})", self.line_of(item.rule))
            };
            (styled![Keyword verb], grammar.item_line(item).and(Role::Faint, line))
        };
        let mut lines: Vec<_> = clash.items.iter().take(20).map(item).collect();
        if let Some((stack, input)) = (with_input && self.method() != Method::Ll1)
            .then(|| self.timeline.shortest_prefix(number))
            .transpose()?
            .flatten()
        {
            let dot = || styled![Rule " • "].then(grammar.symbol_line(Symbol::T(clash.terminal)));
            lines.push((styled![Faint "input"], grammar.sentence_line(&input).then(dot())));
            lines.push((styled![Faint "stack"], grammar.symbols_line(stack).then(dot())));
        }
        Ok(lines)
    }

    pub(super) fn conflicts<'a>(&'a self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let (count, number) = (self.conflict_count()?, step / self.steps_per_conflict());
        if count == 0 {
            let explanation = Explanation::verdict(
                true,
                &self.table_summary()?.1,
                "Every cell holds at most one action, so the parser never has to guess. Press m for another method.",
            );
            return Ok(Scene::new(
                Pane::note("Conflicts", "There are none.").active(true),
                explanation,
            ));
        }
        let (clash, caption) = (self.clash(number)?, format!("{} of {count}", number + 1));
        let example = (step % self.steps_per_conflict() == 1)
            .then(|| self.timeline.ambiguous_sentence(number))
            .transpose()?;
        if let Some((sentence, trees)) = example.as_deref().and_then(Option::as_ref) {
            let diagram = |own: usize| {
                Rc::new(
                    TreeView { grammar: self.grammar(), sentence, tree: &trees[own] }
                        .against(&trees[1 - own]),
                )
            };
            let why = "This sentence meets the conflict and has two trees, so the grammar is ambiguous; their difference is marked.";
            return Ok(Scene::new(
                pair_layout(
                    [format!("for conflict {caption}"), String::new()],
                    [diagram(0), diagram(1)],
                ),
                Explanation::styled(self.grammar().sentence_line(&sentence.terminals), why),
            ));
        }
        let token = self.grammar().written(Symbol::T(clash.terminal));
        let explanation = match (example, self.method()) {
            (Some(_), _) => Explanation::new(
                "no ambiguous sentence found",
                "A bounded search found no sentence with two trees for this conflict.",
            ),
            (_, Method::Ll1) => Explanation::new(
                &clash.heading,
                format!(
                    "Each of these rules can lead to `{token}` as the next token, so that token cannot choose between them."
                ),
            ),
            _ => Explanation::new(
                &clash.heading,
                format!(
                    "After the shortest input that reaches this state, and with `{token}` next, these items ask for different actions."
                ),
            ),
        };
        let lines = self.clash_lines(number, &clash, true)?;
        let height = lines.len() + 3;
        let pane = Pane::new("Conflict", move |view| {
            Body::of(
                lines
                    .iter()
                    .flat_map(|(label, text)| {
                        labelled(
                            label.clone().padded(9, look.glyphs),
                            text.clone(),
                            view.width,
                            look.glyphs,
                        )
                    })
                    .collect(),
            )
        });
        let culprit = clash
            .items
            .iter()
            .rfind(|(_, item)| !self.grammar().is_added(item.rule))
            .map(|(_, item)| Link::Text(self.grammar().rule(item.rule).span));
        let file = Pane::new("Source", move |view| {
            SourcePane::of(&self.timeline.source)
                .body(Viewport { selection: culprit, ..view })
                .unlinked()
        });
        Ok(Scene::new(
            split!(Stacked: Size::Fixed(height.min(look.height / 2)) => pane.captioned(caption).active(true), Size::Share(1) => file),
            explanation,
        ))
    }

    /// In the table and in the parse, goes to the next step with a conflict; elsewhere, to its explanation.
    pub(super) fn next_conflict(&self, at: Position, forward: bool) -> Result<Reply> {
        let (phase, count) = (self.phase(at), self.conflict_count()?);
        let steps: Vec<usize> = match phase {
            _ if count == 0 => {
                return Ok(Reply::Say(format!(
                    "The {} table has no conflicts.",
                    self.method().name()
                )));
            }
            Phase::Driver => self
                .timeline
                .trace()?
                .steps
                .iter()
                .enumerate()
                .filter(|(_, step)| step.options > 1)
                .map(|(number, _)| number)
                .collect(),
            Phase::Tables if self.method() != Method::Ll1 => {
                let (stepped, first) = (self.timeline.lr()?, self.item_steps()?.steps());
                let step = |&(state, terminal): &(_, Terminal)| {
                    first
                        + stepped.cells.start(crate::grammar::lr::LrState::index(state))
                        + stepped
                            .table
                            .columns(self.grammar(), state)
                            .0
                            .count_ones(..terminal.index())
                };
                stepped.table.conflicts.iter().map(step).collect()
            }
            Phase::Conflicts => {
                (0..count).map(|number| number * self.steps_per_conflict()).collect()
            }
            _ => return Ok(Reply::Go(self.position(Phase::Conflicts, 0))),
        };
        let here = at.step as usize;
        let next = if forward {
            steps.iter().find(|&&step| step > here).or(steps.first())
        } else {
            steps.iter().rfind(|&&step| step < here).or(steps.last())
        };
        Ok(next.map_or(Reply::Say("This parse meets no conflict.".into()), |&step| {
            Reply::Go(Position { step: step as u64, ..at })
        }))
    }

    /// One conflict as a table, with its ambiguous sentence if `searching` finds one.
    pub(super) fn conflict_figure(&self, number: usize, searching: bool) -> Result<Figure> {
        let clash = self.clash(number)?;
        let mut rows: Vec<Vec<String>> = self
            .clash_lines(number, &clash, searching)?
            .iter()
            .map(|(label, text)| vec![label.plain(), text.plain()])
            .collect();
        if searching && self.method() != Method::Ll1 {
            rows.push(match &*self.timeline.ambiguous_sentence(number)? {
                Some((sentence, _)) => {
                    vec![
                        "ambiguous".into(),
                        self.grammar().sentence_line(&sentence.terminals).plain(),
                    ]
                }
                None => vec![String::new(), "a bounded search found no ambiguous sentence".into()],
            });
        }
        Figure::table(format!("Conflict {}: {}", number + 1, clash.heading), &[], rows)
    }

    pub(super) fn conflict_figures(&self, step: usize) -> Result<Vec<Figure>> {
        let number = step / self.steps_per_conflict();
        if self.conflict_count()? == 0 {
            return Ok(vec![Figure::list("Conflicts", [self.table_summary()?.1])?]);
        }
        let mut figures = vec![self.conflict_figure(number, true)?];
        if self.method() != Method::Ll1
            && let Some((sentence, trees)) = &*self.timeline.ambiguous_sentence(number)?
        {
            figures.extend([0, 1].map(|own| {
                Figure::tree(
                    format!("Tree {}", own + 1),
                    TreeView { grammar: self.grammar(), sentence, tree: &trees[own] }
                        .against(&trees[1 - own]),
                )
            }));
        }
        Ok(figures)
    }
}
