//! The Parse stage: a table-driven parser, with its stack and input before and after each move,
//! the cells and the rule in use, and its trees growing.

mod configuration;
mod failure;
mod forest;
mod question;
mod stack;
mod steps;
mod value;
mod working;

use super::lookup::Lookup;
use super::panes::{input_pane, rules_pane, rules_width};
use super::parsing_of;
use super::tables::drawing::{Boxes, LINES_OF_TABLE, room};
use super::tables::items::ItemSets;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Plans;
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::Pane;
use crate::present::kit::working::working_width;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::grammar::{GrammarTimeline, Table};
use configuration::{Configuration, DEPTH};

/// With fewer columns left over, the trees are left out.
const NARROWEST_FOREST: usize = 16;

/// What the stack takes above a drawing, beyond the two lines that a drawing leaves anyway.
const LINES_OF_STACK: usize = 4;

pub(super) struct Driver<'a>(pub &'a GrammarTimeline, pub &'a Plans);

impl<'a> Driver<'a> {
    fn at(&self, step: usize) -> Result<Configuration<'a>> {
        let timeline = self.0;
        let parsing = parsing_of(timeline)?;
        let table = timeline.table()?;
        Ok(Configuration { timeline, parsing, table, trace: timeline.trace()?, step })
    }

    /// The automaton of an LR parser, with the stack after the move as a path through it.
    fn path(&self, now: Configuration<'a>, look: Look) -> Option<Boxes<'a>> {
        let Table::Lr(lr) = now.table else { return None };
        let mut states: Vec<_> = now.after().stack().take(DEPTH).map(|frame| frame.state).collect();
        states.reverse();
        Some(
            Boxes::finished(ItemSets { timeline: self.0, lr, plans: self.1 }, look.glyphs)
                .along(&states),
        )
    }

    fn layout(&self, now: Configuration<'a>, look: Look<'a>) -> Result<Layout<'a>> {
        let grammar = now.grammar();
        let stack = stack::panes(now, look);
        // Whoever predicts the next move needs the table as much as the parser does.
        let also_shown = if look.predicting { now.after().cell() } else { None };
        let is_squeezed = now.has_values() && !look.is_roomy();
        let lookup =
            Lookup { grammar, table: now.table, used: now.cells_used(), also_shown, is_squeezed };
        let left_over =
            look.width.saturating_sub(lookup.width(look) + rules_width(grammar) + 3 * FRAME);
        let table = lookup.pane(look);
        let rules = rules_pane(grammar, now.rule_in_use());
        let forest = forest::pane(now).extra();
        // An input of one line can be read off the stack's pane.
        let has_lines = now.sentence().source.line_count() > 1;
        let source = Pane { name: "Source", ..input_pane(self.0, None, look)? }.extra();

        if self.1.is_preferred
            && let Some(boxes) = self.path(now, look)
        {
            return Ok(arranged!(Stacked: stack, boxes.pane(room(look, LINES_OF_STACK)).extra()));
        }
        if let Some(value) = now.final_value() {
            return Ok(
                arranged!(Stacked: stack, arranged!(Beside: table, value::panes(now, value))),
            );
        }
        if look.is_roomy() {
            let width = look.width / 3;
            let history = steps::pane(now).wide(width).tall(now.trace.steps.len() + 1).extra();
            let history = if has_lines {
                arranged!(Stacked: history, source.wide(width))
            } else {
                history.into()
            };
            let lower =
                arranged!(Beside: arranged!(Stacked: table, rules), history, forest.wide(width));
            let whole = |boxes: Boxes<'a>| {
                let whole = boxes.whole_in(room(look, LINES_OF_STACK + LINES_OF_TABLE))?;
                Some(boxes.whole_pane(whole).captioned("the stack after, as a path").extra())
            };
            return Ok(match self.path(now, look).and_then(whole) {
                Some(drawing) => arranged!(Stacked: stack, drawing, lower),
                None => arranged!(Stacked: stack, lower),
            });
        }
        let mut lower = vec![table.into(), rules.into()];
        if left_over >= NARROWEST_FOREST {
            lower.push(if has_lines { source } else { forest }.wide(left_over).into());
        }
        Ok(arranged!(Stacked: stack, Layout::Beside(lower)))
    }

    /// Every step, as a table.
    pub fn trace_figure(&self) -> Result<Figure> {
        let first = self.at(0)?;
        let row = |step| {
            let own = first.at(step);
            vec![own.stack_line().plain(), own.input_line().plain(), own.action_line().plain()]
        };
        let title = format!("{} parse", self.0.settings.method.name());
        Figure::table(title, &steps::HEADINGS, (0..first.trace.steps.len()).map(row))
    }

    /// Why the parser gave up, if it did.
    pub fn failure(&self) -> Result<Option<String>> {
        let last = self.at(0)?.last();
        if last.trace.is_accepted() {
            return Ok(None);
        }
        Ok(Some(failure::summary(last)))
    }
}

impl<'a> Stage<'a> for Driver<'a> {
    fn name(&self) -> &'static str {
        "Parse"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.at(0)?.trace.steps.len()))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let now = self.at(step)?;
        let working = working::of(now, working_width(look.width));
        Ok(Scene::new(self.layout(now, look)?, working).about(Some(now.span())))
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = vec![self.trace_figure()?];
        let last = self.at(0)?.last();
        if last.trace.is_accepted() {
            figures.push(Figure::tree("The parser's tree", forest::accepted_tree(last)));
        }
        Ok(figures)
    }

    /// A large step is all that the parser does with one token next.
    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let steps = &self.0.trace()?.steps;
        let token = match direction {
            Direction::Forward => steps[step].position + 1,
            Direction::Back => steps[step.saturating_sub(1)].position,
        };
        Ok(steps.partition_point(|step| step.position < token))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("the parser's next move")
    }

    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        Some(question::ask(self.at(step).ok()?))
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(self.at(step).ok()?.span())
    }
}
