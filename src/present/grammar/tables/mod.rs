//! The Tables stage: the table of the chosen method, a cell a step. An LR table comes after its
//! automaton.

mod automaton;
pub(super) mod grid;
mod items;
mod ll;
pub(super) mod lr;

use crate::grammar::lr::Method;
use crate::present::export::Figure;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::Direction;
use crate::timeline::grammar::{GrammarTimeline, LrStep, Table};
use automaton::Construction;
use items::ItemSets;
use lr::LrCells;

pub(super) struct Tables<'a>(pub &'a GrammarTimeline);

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
        Ok(Some(self.0.table()?.steps()))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.0;
        let lr = match timeline.table()? {
            Table::Ll(table) => return Ok(ll::scene(timeline.grammar(), table, step)),
            Table::Lr(lr) => lr,
        };
        let sets = ItemSets { timeline, lr };
        Ok(match lr.step(timeline.grammar(), step) {
            LrStep::Items(step) => Construction::new(sets, step).scene(look),
            LrStep::Cell(state, symbol) => LrCells(sets).cell_scene(state, symbol, look),
            LrStep::Finished => LrCells(sets).finished_scene(look),
        })
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = vec![self.table_figure(glyphs)?];
        if let Table::Lr(lr) = self.0.table()? {
            let title = format!("{} automaton", self.0.settings.method.name());
            figures.push(Figure::graph(title, ItemSets { timeline: self.0, lr }.graph()));
        }
        Ok(figures)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(match self.0.table()? {
            Table::Ll(_) => direction.one_from(step),
            Table::Lr(lr) => lr.leap(step, direction),
        })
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

/// The explanation of the last step. `legend` says how a cell is read.
fn explain_finished(table: Table, method: Method, legend: &str) -> Explanation {
    let is_clean = table.conflict_count() == 0;
    let hint = if is_clean { "" } else { " Press n for the next conflict." };
    let why = format!("{legend}, and an empty cell is a syntax error.{hint}");
    Explanation::verdict(is_clean, &summary(table, method), why)
}
