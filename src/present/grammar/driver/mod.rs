//! The Parse stage: a table-driven parser, with its stack, input and action, the cell in use, and
//! the forest growing.

mod configuration;
mod explain;
mod forest;
mod question;
mod steps;

use super::panes::{beside_rules, input_height, input_pane};
use super::parsing_of;
use super::tables::grid;
use crate::grammar::Symbol;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::kit::pane::Pane;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::grammar::{GrammarTimeline, Table};
use configuration::Configuration;

/// The pane of steps has at least this many lines, with its border and heading.
const LEAST_STEPS_HEIGHT: usize = 5;

pub(super) struct Driver<'a>(pub &'a GrammarTimeline);

impl<'a> Driver<'a> {
    fn at(&self, step: usize) -> Result<Configuration<'a>> {
        let timeline = self.0;
        let parsing = parsing_of(timeline)?;
        let table = timeline.table()?;
        Ok(Configuration { timeline, parsing, table, trace: timeline.trace()?, step })
    }

    fn layout(&self, now: Configuration<'a>, look: Look<'a>) -> Result<Layout<'a>> {
        let steps = steps::pane(now, look).active(true);
        let input = input_pane(self.0, None, look)?;
        let table = table_pane(now);
        let forest = forest::pane(now);
        if look.is_roomy() {
            let lower = split!(Beside: Size::Share(1) => table, Size::Share(1) => forest);
            return Ok(split!(Stacked:
                input_height(self.0, look)? => input,
                Size::Share(2) => steps,
                Size::Share(3) => lower,
            ));
        }
        // An input of one line can be read off the steps.
        let left = if now.sentence().source.line_count() > 1 {
            split!(Stacked: Size::Share(1) => input, Size::Share(1) => table)
        } else {
            table.into()
        };
        let lower = split!(Beside: Size::Share(1) => left, Size::Share(1) => forest);
        let height = (look.height * 3 / 10).max(LEAST_STEPS_HEIGHT);
        Ok(split!(Stacked: Size::Fixed(height) => steps, Size::Share(1) => lower))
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
        let said = explain::explain(last);
        Ok(Some(format!("{}. {}", said.rule.plain(), said.why.plain())))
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
        let layout =
            beside_rules(now.grammar(), now.action().rule(), self.layout(now, look)?, look);
        Ok(Scene::new(layout, explain::explain(now)).about(Some(now.span())))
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

    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        Some(question::ask(self.at(step).ok()?))
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(self.at(step).ok()?.span())
    }
}

/// The finished table, at the cell that the step looks up.
fn table_pane(now: Configuration<'_>) -> Pane<'_> {
    let grammar = now.grammar();
    let row = match (now.table, now.top_symbol()) {
        (Table::Ll(_), Some(Symbol::N(name))) => Some(name.index()),
        (Table::Ll(_), _) => None,
        (Table::Lr(_), _) => Some(now.state().index()),
    };
    let next = now.lookahead();
    let is_foreign = next == grammar.foreign();
    let column = if is_foreign { None } else { Some(grid::column_of(grammar, Symbol::T(next))) };
    let current = row.map(|row| (row, column));
    Pane::new("Table", move |view| {
        grid::finished(grammar, now.table, view.glyphs).at(current).body(view)
    })
    .captioned(now.timeline.settings.method.name())
}
