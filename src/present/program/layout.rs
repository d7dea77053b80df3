//! Where the panes of a program go: the source on the left, and beside it the active stage,
//! which on a large screen stands in a grid of all the stages.

use super::keys::{COMPILE, DERIVE, INJECT, JVM, PARSE, RUN, TOKENS};
use super::model::{Model, PREVIEW_STEPS};
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::kit::pane::Pane;
use crate::present::kit::source::SourcePane;
use crate::present::lexer::{chains_of, tokens};
use crate::present::regex::chains::Focus;
use crate::present::scene::{Look, Scene};
use crate::present::view::{Position, StageKey};
use crate::source::Result;

/// The columns that the source takes at most beside the grid.
const WIDEST_SOURCE: usize = 56;

pub(super) fn surround<'a>(
    model: &'a Model,
    mut scene: Scene<'a>,
    at: Position,
    look: Look<'a>,
) -> Result<Scene<'a>> {
    let source = SourcePane {
        source: &model.timeline.source,
        lexing: Some(&model.timeline.lex.lexing),
        error: scene.fault,
        breakpoints: Some(look.breakpoints),
    };
    let source = source.pane("Source");
    let companion = scene.companion.take();
    let layout = if look.is_roomy() {
        let active = match companion {
            Some(companion) => beside_companion(companion.into(), scene.layout, at.stage),
            None => scene.layout,
        };
        let width = (look.width / 4).min(WIDEST_SOURCE);
        let grid = Grid { model, at, look }.around(active)?;
        split!(Beside: Size::Fixed(width) => source, Size::Share(1) => grid)
    } else if let Some(companion) = companion {
        let left = split!(Stacked: Size::Share(2) => source, Size::Share(3) => companion);
        beside_companion(left, scene.layout, at.stage)
    } else {
        // The JVM's listing has offsets and bytes to fit in.
        let share = if at.stage == JVM { 6 } else { 7 };
        split!(Beside: Size::Share(share) => source, Size::Share(11) => scene.layout)
    };
    Ok(Scene { layout, ..scene })
}

/// The parsers need as much room as their tree, and the tokens half as much as their table.
fn beside_companion<'a>(companion: Layout<'a>, main: Layout<'a>, stage: StageKey) -> Layout<'a> {
    let share = if stage == PARSE { 1 } else { 2 };
    split!(Beside: Size::Share(1) => companion, Size::Share(share) => main)
}

/// A place in the grid.
struct Cell<'a> {
    stage: StageKey,
    name: &'static str,
    /// What it shows while another stage is the active one.
    bystander: fn(&Grid<'a>) -> Result<Option<Pane<'a>>>,
}

struct Grid<'a> {
    model: &'a Model,
    at: Position,
    look: Look<'a>,
}

impl<'a> Grid<'a> {
    fn cells() -> [[Cell<'a>; 3]; 2] {
        [
            [
                Cell {
                    stage: DERIVE,
                    name: "Derivatives",
                    bystander: |grid| Ok(grid.derivatives()),
                },
                Cell { stage: INJECT, name: "Values", bystander: |grid| Ok(grid.values()) },
                Cell { stage: TOKENS, name: "Tokens", bystander: |grid| Ok(Some(grid.tokens())) },
            ],
            [
                Cell {
                    stage: PARSE,
                    name: "Parse trees",
                    bystander: |grid| Ok(Some(grid.model.tree_pane())),
                },
                Cell { stage: RUN, name: "Interpreter", bystander: Grid::interpreter },
                Cell { stage: COMPILE, name: "Jasmin", bystander: |grid| Ok(grid.listing()) },
            ],
        ]
    }

    /// All six panes, with the most room for the active one.
    fn around(&self, active: Layout<'a>) -> Result<Layout<'a>> {
        // The JVM runs in the pane in which its code was emitted.
        let own = if self.at.stage == JVM { COMPILE } else { self.at.stage };
        let active_share = if matches!(active, Layout::Pane(_)) { 2 } else { 3 };
        let mut active = Some(active);
        let mut rows = Vec::new();
        for cells in Grid::cells() {
            let mut row = Vec::new();
            let mut height = Size::Share(2);
            for cell in cells {
                if let Some(active) = active.take_if(|_| cell.stage == own) {
                    row.push((Size::Share(active_share), active));
                    height = Size::Share(3);
                } else {
                    row.push((Size::Share(1), self.bystander(&cell)?.into()));
                }
            }
            rows.push((height, Layout::Beside(row.into_iter().map(|part| part.1).collect())));
        }
        Ok(Layout::Stacked(rows.into_iter().map(|part| part.1).collect()))
    }

    fn bystander(&self, cell: &Cell<'a>) -> Result<Pane<'a>> {
        if self.look.predicting && cell.stage > self.at.stage {
            return Ok(Pane::note(cell.name, "Hidden while you predict."));
        }
        let pane = (cell.bystander)(self)?;
        Ok(pane.unwrap_or_else(|| Pane::note(cell.name, "Not reached: the program has an error.")))
    }

    fn derivatives(&self) -> Option<Pane<'a>> {
        Some(chains_of(&self.model.timeline.lex)?.derivatives(Focus::Selection))
    }

    fn values(&self) -> Option<Pane<'a>> {
        Some(chains_of(&self.model.timeline.lex)?.values(None))
    }

    fn tokens(&self) -> Pane<'a> {
        tokens::pane(&self.model.timeline.lex, None)
    }

    /// Beside the JVM it keeps to the same statement. Elsewhere it runs ahead.
    fn interpreter(&self) -> Result<Option<Pane<'a>>> {
        let timeline = &self.model.timeline;
        let Ok(chosen) = &timeline.chosen else { return Ok(None) };
        let (step, caption) = if self.at.stage == JVM {
            let statement = timeline.execution()?.tick(self.at.step as u64).statement();
            (chosen.run.step_of_statement(statement)?, "in step")
        } else {
            (chosen.run.reach(PREVIEW_STEPS), "ahead")
        };
        let history = self.look.height as u64 / 2;
        let moment = self.model.moment(step, history, self.look.glyphs)?;
        Ok(Some(moment.pane(timeline.settings.newline).captioned(caption)))
    }

    fn listing(&self) -> Option<Pane<'a>> {
        let compiled = &self.model.chosen().ok()?.compiled;
        Some(self.model.emission().ok()?.pane(compiled, None))
    }
}
