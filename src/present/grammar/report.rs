//! Everything about a grammar at once, for printing.

use super::*;

/// The report leaves out a table with more cells than this, and lists this many conflicts, the first few with examples.
const MOST_CELLS: usize = 20_000;
const MOST_CONFLICTS: usize = 50;
const CONFLICTS_WITH_EXAMPLES: usize = 8;

impl GrammarView {
    /// With `drawing`, the automaton is among the figures.
    pub fn report(&self, drawing: bool) -> Result<Vec<Figure>> {
        let mut figures = self.overview_figures()?;
        figures.push(self.sets_figure()?);
        let grammar = self.grammar();
        let rows = if self.method() == Method::Ll1 {
            grammar.nonterminals.len()
        } else {
            self.timeline.lr()?.table.automaton.states.len()
        };
        let mut summary = vec![self.table_summary()?.1];
        if drawing {
            figures.extend(self.table_figures()?);
        } else if rows * (grammar.terminals.len() + grammar.nonterminals.len()) <= MOST_CELLS {
            figures.push(self.table_figure()?);
        } else {
            summary.push(
                "The table is too large to print; the full screen scrolls it, and exports it."
                    .into(),
            );
        }
        let conflicts = self.conflict_count()?;
        for number in 0..conflicts.min(MOST_CONFLICTS) {
            figures.push(self.conflict_figure(number, number < CONFLICTS_WITH_EXAMPLES)?);
        }
        summary.extend(
            (conflicts > CONFLICTS_WITH_EXAMPLES)
                .then(|| "The full screen explains every conflict, with examples.".into()),
        );
        if let Some(parsing) = &self.timeline.parsing {
            figures.push(self.trace_figure()?);
            match parsing.rejection()? {
                Some(problem) => summary.push(format!("The input is {}.", problem.message)),
                None => {
                    figures.extend(self.tree_figures()?);
                    summary.push(format!(
                        "The input is accepted, with {}.",
                        trees_text(&parsing.trees()?.count)
                    ));
                    summary.extend(self.driver_failure()?);
                }
            }
            summary.extend(call_counts(parsing).map(|calls| {
                let (memoised, naive) = (calls.memoised, calls.naive);
                format!("Calls of the combinators: {memoised} with memoising; without, {naive}.")
            }));
        }
        figures.push(Figure::list("Result", summary)?);
        Ok(figures)
    }
}
