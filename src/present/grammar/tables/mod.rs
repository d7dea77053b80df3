//! The Tables stage: the table of the chosen method, a cell a step. An LR table comes after its
//! automaton.

mod automaton;
mod cell;
pub(super) mod drawing;
pub(super) mod grid;
pub(super) mod items;
mod ll;
pub(super) mod lr;

use crate::grammar::lr::Method;
use crate::present::export::Figure;
use crate::present::kit::graph::Plans;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;

use crate::present::kit::glyphs::Glyphs;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::Direction;
use crate::timeline::grammar::{GrammarTimeline, LrStep, Table};
use automaton::Construction;
use cell::CellStep;
use items::ItemSets;
use ll::LlCells;
use lr::LrCells;

pub(super) struct Tables<'a>(pub &'a GrammarTimeline, pub &'a Plans);

impl Tables<'_> {
    /// The finished table.
    pub fn table_figure(&self, glyphs: Glyphs) -> Result<Figure> {
        let title = format!("{} table", self.0.settings.method.name());
        grid::finished(self.0.grammar(), self.0.table()?, glyphs).figure(title)
    }
}

impl<'a> Stage<'a> for Tables<'a> {
    fn name(&self) -> &'static str {
        "Tables"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(match self.0.table()? {
            Table::Ll(table) => table.predictions.len() + 1,
            Table::Lr(lr) => self.0.steps_of(lr)?.count(),
        }))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0;
        let lr = match timeline.table()? {
            Table::Ll(table) => return Ok(LlCells { timeline, table }.scene(step, look)),
            Table::Lr(lr) => lr,
        };
        let sets = ItemSets { timeline, lr, plans: self.1 };
        Ok(match timeline.steps_of(lr)?.get(step) {
            LrStep::Items(step) => Construction::new(sets, step).scene(look),
            LrStep::Cell(state, symbol) => LrCells(sets).cell_scene(state, symbol, look),
            LrStep::Finished => LrCells(sets).finished_scene(look),
        })
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = vec![self.table_figure(glyphs)?];
        if let Table::Lr(lr) = self.0.table()? {
            let title = format!("{} automaton", self.0.settings.method.name());
            figures.push(Figure::graph(
                title,
                ItemSets { timeline: self.0, lr, plans: self.1 }.graph(),
            ));
        }
        Ok(figures)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(match self.0.table()? {
            Table::Ll(_) => direction.one_from(step),
            Table::Lr(lr) => self.0.steps_of(lr)?.leap(step, direction),
        })
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some(if self.0.settings.method == Method::Ll1 { "cells" } else { "closures, cells" })
    }

    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        let timeline = self.0;
        let lr = match timeline.table().ok()? {
            Table::Ll(table) => return LlCells { timeline, table }.question(step),
            Table::Lr(lr) => lr,
        };
        let sets = ItemSets { timeline, lr, plans: self.1 };
        match timeline.steps_of(lr).ok()?.get(step) {
            LrStep::Items(step) => Construction::new(sets, step).question(),
            LrStep::Cell(state, symbol) => CellStep::new(sets, state, symbol).question(),
            LrStep::Finished => None,
        }
    }
}

/// `SLR: 13 states, no conflicts`.
pub(super) fn summary(table: Table, method: Method) -> String {
    let conflicts = match table {
        _ if table.conflict_count() == 0 => "no conflicts".into(),
        Table::Ll(_) => {
            format!("{} with more than one rule", counted(table.conflict_count(), "cell"))
        }
        Table::Lr(lr) => format!(
            "{} shift/reduce and {} reduce/reduce conflicts",
            lr.table.shift_reduce, lr.table.reduce_reduce
        ),
    };
    let method = method.name();
    let Table::Lr(lr) = table else { return format!("{method}: {conflicts}") };
    let states = counted(lr.automaton().states.len(), "state");
    match lr.table.settled {
        0 => format!("{method}: {states}, {conflicts}"),
        settled => format!("{method}: {states}, {conflicts}; {settled} settled by precedence"),
    }
}

/// The working of the last step. `first_conflict` names its cell.
fn conclusion(table: Table, method: Method, first_conflict: Option<Line>) -> Working {
    let name = method.name();
    let rule = format!("a grammar is {name} if no cell of its table has two entries");
    let here = styled![Plain summary(table, method)];
    if let Some(cell) = first_conflict {
        let example = cell.and(Role::Plain, " is the first cell with more than one entry");
        let working = Working::new(rule, here, "Press n for the next conflict.");
        return working.then(example).failed(&format!("Not {name}"));
    }
    if matches!(table, Table::Lr(lr) if lr.table.settled > 0) {
        let why =
            format!("The rules alone are not {name}, but precedence has left one entry a cell.");
        return Working::new(rule, here, why).succeeded("No conflicts");
    }
    let why = "An empty cell is a syntax error.";
    Working::new(rule, here, why).succeeded(&format!("The grammar is {name}"))
}
