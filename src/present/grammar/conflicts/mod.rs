//! The Conflicts stage: for each conflict the items that clash, the shortest input that gets
//! there, and a sentence with two trees.

mod ambiguity;
mod causes;

use super::panes::rules_pane;
use super::precedence::Weighing;
use super::tables::{grid, summary};
use super::tree_view::TreeView;
use crate::grammar::conflict::{Cause, Conflict, Demand, Row};
use crate::grammar::lr::LrState;
use crate::grammar::tree::Tree;
use crate::grammar::{Symbol, Terminal};
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::{Pane, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::grammar::{Ambiguity, ConflictExamples, GrammarTimeline, Prefix, Table};

/// A conflict lists this many of its items.
const MOST_CAUSES: usize = 20;

pub(super) struct Conflicts<'a>(pub &'a GrammarTimeline);

/// An LR conflict has a second step, for its ambiguous sentence.
fn steps_per_conflict(table: Table) -> usize {
    match table {
        Table::Ll(_) => 1,
        Table::Lr(_) => 2,
    }
}

/// The first step of each conflict.
pub(super) fn first_steps(table: Table) -> Vec<usize> {
    (0..table.conflict_count()).map(|number| number * steps_per_conflict(table)).collect()
}

impl<'a> Conflicts<'a> {
    /// The first few cells in which precedence has chosen one of two actions.
    fn settled_cells(&self, table: Table) -> Vec<String> {
        const LISTED: usize = 2;
        const SEARCHED: usize = 5_000;
        let grammar = self.0.grammar();
        let Table::Lr(lr) = table else { return Vec::new() };
        let states = lr.automaton().all_states();
        let cells =
            states.flat_map(|state| grammar.all_terminals().map(move |token| (state, token)));
        let explained = |(state, token): (LrState, Terminal)| {
            let &(rule, settlement) = lr.table.cell(grammar, state, token).settled.last()?;
            let name = grammar.cell_name("ACTION", state.index(), Symbol::T(token)).plain();
            let weighing = Weighing { grammar, rule, token, settlement };
            Some(format!(
                "{name}, shift or r{}: {} by {}",
                grammar.number(rule),
                weighing.outcome(),
                weighing.decider()
            ))
        };
        cells.take(SEARCHED).filter_map(explained).take(LISTED).collect()
    }

    fn no_conflict_scene(&self, table: Table<'a>) -> Scene<'a> {
        let grammar = self.0.grammar();
        let working = Working::new(
            "a conflict is a cell of the table with more than one entry",
            summary(table, self.0.settings.method),
            "The parser never guesses. Press m for another method.",
        );
        let later = Sign::new("after", "declared later, and so binding tighter");
        let working =
            self.settled_cells(table).into_iter().fold(working, Working::then).keyed([later]);
        let body = move |view: Viewport| {
            grid::finished(grammar, table, view.glyphs)
                .body(view)
                .keyed(grid::signs(grammar, table))
        };
        let layout = arranged!(Beside: Pane::new("Table", body).active(true), rules_pane(grammar, None).extra());
        Scene::new(layout, working.succeeded("No conflict"))
    }
}

impl<'a> Stage<'a> for Conflicts<'a> {
    fn name(&self) -> &'static str {
        "Conflicts"
    }

    fn length(&self) -> Result<Option<usize>> {
        let table = self.0.table()?;
        // With no conflict, there is one step that says so.
        Ok(Some((table.conflict_count() * steps_per_conflict(table)).max(1)))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let table = self.0.table()?;
        if table.conflict_count() == 0 {
            return Ok(self.no_conflict_scene(table));
        }
        let conflict = ConflictView::new(self.0, table, step / steps_per_conflict(table));
        if step.is_multiple_of(steps_per_conflict(table)) {
            let banner =
                warning_lines(self.0.note_on_menhir()?.as_slice(), look.width, look.glyphs);
            let mut scene = conflict.causes_scene(look);
            scene.banner.extend(banner);
            Ok(scene)
        } else {
            conflict.ambiguity_scene(look)
        }
    }

    fn figures(&self, step: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let table = self.0.table()?;
        if table.conflict_count() == 0 {
            return Ok(vec![Figure::list("Conflicts", [summary(table, self.0.settings.method)])?]);
        }
        let conflict = ConflictView::new(self.0, table, step / steps_per_conflict(table));
        let mut figures = vec![conflict.figure_with_examples()?];
        if let Some(ambiguity) = conflict.ambiguity()? {
            let Ambiguity { sentence, trees, .. } = ambiguity;
            let whole =
                |tree| TreeView { grammar: self.0.grammar(), sentence, tree }.whole(Tree::ROOT);
            let [first, second] = trees.each_ref().map(whole);
            figures.extend([Figure::tree("Tree 1", first), Figure::tree("Tree 2", second)]);
        }
        Ok(figures)
    }
}

/// One conflict of a table, in words.
pub(super) struct ConflictView<'a> {
    timeline: &'a GrammarTimeline,
    table: Table<'a>,
    /// Counted from 0.
    number: usize,
    conflict: Conflict,
}

/// A line of a conflict's description.
struct Entry {
    label: Line,
    text: Line,
}

impl<'a> ConflictView<'a> {
    pub fn new(timeline: &'a GrammarTimeline, table: Table<'a>, number: usize) -> ConflictView<'a> {
        let conflict = table.conflict(timeline.grammar(), number);
        ConflictView { timeline, table, number, conflict }
    }

    /// Only an LR conflict has examples.
    fn examples(&self) -> Option<ConflictExamples<'a>> {
        match self.table {
            Table::Ll(_) => None,
            Table::Lr(lr) => Some(ConflictExamples { timeline: self.timeline, lr }),
        }
    }

    fn ambiguity(&self) -> Result<Option<&'a Ambiguity>> {
        let Some(examples) = self.examples() else { return Ok(None) };
        examples.ambiguity(self.number)
    }

    fn token(&self) -> String {
        self.timeline.grammar().written(Symbol::T(self.conflict.terminal))
    }

    fn heading(&self) -> String {
        let token = self.token();
        match self.conflict.row {
            Row::Ll(name) => {
                let name = self.timeline.grammar().written(Symbol::N(name));
                format!("conflict for {name} on {token}")
            }
            Row::Lr(state, clash) => {
                format!("{} conflict in state {} on {token}", clash.name(), state.index())
            }
        }
    }

    /// `2 of 5`.
    fn caption(&self) -> String {
        format!("{} of {}", self.number + 1, self.table.conflict_count())
    }

    /// The items, each with what it asks for and its line in the file.
    fn causes(&self) -> Vec<Entry> {
        let grammar = self.timeline.grammar();
        let mut entries = Vec::new();
        for &Cause { item, demand } in self.conflict.causes.iter().take(MOST_CAUSES) {
            let mut text = grammar.item_line(item);
            if !grammar.is_added(item.rule) {
                let line = self.timeline.source.line_of(grammar.rule(item.rule).span.start());
                text.push(Role::Faint, &format!("  (line {})", line + 1));
            }
            entries.push(Entry { label: styled![Keyword verb(demand)], text });
        }
        entries
    }

    /// The items, and then the shortest input that reaches their state.
    fn causes_and_prefix(&self) -> Vec<Entry> {
        let grammar = self.timeline.grammar();
        let mut entries = self.causes();
        if let Some(examples) = self.examples()
            && let Some(Prefix { input, stack }) = examples.shortest_prefix(self.number)
        {
            let next = grammar.symbol_line(Symbol::T(self.conflict.terminal));
            let lines =
                [("input", grammar.sentence_line(&input)), ("stack", grammar.symbols_line(stack))];
            for (label, read) in lines {
                let text = read.and(Role::Rule, " • ").then(next.clone());
                entries.push(Entry { label: styled![Faint label], text });
            }
        }
        entries
    }

    /// The items alone, which takes no search.
    pub fn figure(&self) -> Result<Figure> {
        self.figure_of(&self.causes())
    }

    pub fn figure_with_examples(&self) -> Result<Figure> {
        let mut entries = self.causes_and_prefix();
        if let Some(examples) = self.examples() {
            entries.push(match examples.ambiguity(self.number)? {
                Some(found) => Entry {
                    label: styled![Faint "ambiguous"],
                    text: self.timeline.grammar().sentence_line(&found.sentence.terminals),
                },
                None => Entry {
                    label: Line::default(),
                    text: styled![Faint "a bounded search found no ambiguous sentence"],
                },
            });
        }
        self.figure_of(&entries)
    }

    fn figure_of(&self, entries: &[Entry]) -> Result<Figure> {
        let rows = entries.iter().map(|entry| vec![entry.label.plain(), entry.text.plain()]);
        Figure::table(format!("Conflict {}: {}", self.number + 1, self.heading()), &[], rows)
    }
}

fn verb(demand: Demand) -> &'static str {
    match demand {
        Demand::Predict => "predict",
        Demand::Shift => "shift",
        Demand::Reduce => "reduce",
        Demand::Accept => "accept",
    }
}
