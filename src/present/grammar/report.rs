//! Everything about a grammar at once, for printing.

use super::GrammarView;
use super::combinators::call_counts;
use super::conflicts::ConflictView;
use super::counts::trees_text;
use super::driver::Driver;
use super::sets::FirstAndFollow;
use super::tables::{Tables, summary};
use crate::present::export::{Figure, Format};
use crate::present::kit::glyphs::Glyphs;
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::grammar::Table;
use crate::timeline::parsing::ParseTimeline;

/// A report in text leaves out a table with more cells than this.
const MOST_CELLS: usize = 20_000;

/// So many conflicts are listed, and the first few have examples.
const MOST_CONFLICTS: usize = 50;
const CONFLICTS_WITH_EXAMPLES: usize = 8;

/// The figures of every stage, and last the result.
pub(crate) fn report(view: &GrammarView, format: Format, glyphs: Glyphs) -> Result<Vec<Figure>> {
    let timeline = &view.timeline;
    let mut figures = view.overview().figures(0, glyphs)?;
    figures.extend(FirstAndFollow(timeline).figures(0, glyphs)?);

    let table = timeline.table()?;
    let result = vec![summary(table, timeline.settings.method)];
    let mut report = Report { view, glyphs, figures, result };
    report.add_table(table, format)?;
    report.add_conflicts(table)?;
    if let Some(parsing) = &timeline.parsing {
        report.add_parse(parsing)?;
    }
    report.figures.push(Figure::list("Result", report.result)?);
    Ok(report.figures)
}

struct Report<'a> {
    view: &'a GrammarView,
    glyphs: Glyphs,
    figures: Vec<Figure>,
    /// The lines of the last figure.
    result: Vec<String>,
}

impl Report<'_> {
    /// Every format but text can draw the automaton too.
    fn add_table(&mut self, table: Table, format: Format) -> Result<()> {
        let tables = Tables(&self.view.timeline, &self.view.plans);
        let grammar = self.view.timeline.grammar();
        let cells = table.rows(grammar) * (grammar.terminals.len() + grammar.nonterminals.len());
        if format != Format::Text {
            self.figures.extend(tables.figures(0, self.glyphs)?);
        } else if cells <= MOST_CELLS {
            self.figures.push(tables.table_figure(self.glyphs)?);
        } else {
            let note =
                "The table is too large to print; the full screen scrolls it, and exports it.";
            self.result.push(note.into());
        }
        Ok(())
    }

    fn add_conflicts(&mut self, table: Table) -> Result<()> {
        for number in 0..table.conflict_count().min(MOST_CONFLICTS) {
            let conflict = ConflictView::new(&self.view.timeline, table, number);
            if number < CONFLICTS_WITH_EXAMPLES {
                self.figures.push(conflict.figure_with_examples()?);
            } else {
                self.figures.push(conflict.figure()?);
            }
        }
        if table.conflict_count() > CONFLICTS_WITH_EXAMPLES {
            self.result.push("The full screen explains every conflict, with examples.".into());
        }
        Ok(())
    }

    fn add_parse(&mut self, parsing: &ParseTimeline) -> Result<()> {
        let driver = Driver(&self.view.timeline, &self.view.plans);
        self.figures.push(driver.trace_figure()?);
        if let Some(problem) = parsing.rejection()? {
            self.result.push(format!("The input is {}.", problem.message));
        } else {
            self.figures.extend(self.view.trees().figures(0, self.glyphs)?);
            let trees = trees_text(&parsing.trees()?.count);
            self.result.push(format!("The input is accepted, with {trees}."));
            self.result.extend(self.view.trees().standings()?);
            self.result.extend(driver.failure()?);
            let timeline = &self.view.timeline;
            if !timeline.grammar().actions.is_empty() {
                self.result
                    .extend(timeline.written_value()?.map(|value| format!("Value: {value}")));
            }
        }
        if let Some(calls) = call_counts(parsing) {
            self.result.push(format!(
                "Calls of the combinators: {} with memoising; without, {}.",
                calls.memoised, calls.naive
            ));
        }
        Ok(())
    }
}
