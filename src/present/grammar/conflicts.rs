//! The Conflicts stage: for each conflict the items that clash, the shortest input that gets
//! there, and a sentence with two trees.

use std::rc::Rc;

use super::panes::{BORDER, tree_pair};
use super::tables::summary;
use super::tree_view::TreeView;
use crate::grammar::conflict::{Cause, Conflict, Demand, Row};
use crate::grammar::{Grammar, Symbol};
use crate::present::export::Figure;
use crate::present::kit::diagram::Diagram;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Size, split};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Link, Role, labelled, styled};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::grammar::{Ambiguity, ConflictExamples, GrammarTimeline, Prefix, Table};

/// A conflict lists this many of its items.
const MOST_CAUSES: usize = 20;

/// The width of the column of labels.
const LABELS: usize = 9;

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
            let explanation = Explanation::verdict(
                true,
                &summary(table, self.0.settings.method),
                "Every cell holds at most one action, so the parser never has to guess. Press m \
                 for another method.",
            );
            let note = Pane::note("Conflicts", "There are none.");
            return Ok(Scene::new(note.active(true), explanation));
        }
        let conflict = ConflictView::new(self.0, table, step / steps_per_conflict(table));
        if step.is_multiple_of(steps_per_conflict(table)) {
            Ok(conflict.causes_scene(conflict.explain(), look))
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
            let [first, second] = diagrams(self.0.grammar(), &ambiguity);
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

    fn ambiguity(&self) -> Result<Option<Rc<Ambiguity>>> {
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

    fn explain(&self) -> Explanation {
        let token = self.token();
        let why = match self.conflict.row {
            Row::Ll(_) => format!(
                "Each of these rules can lead to `{token}` as the next token, so that token cannot \
                 choose between them."
            ),
            Row::Lr(..) => format!(
                "After the shortest input that reaches this state, and with `{token}` next, these \
                 items ask for different actions."
            ),
        };
        Explanation::new(self.heading(), why)
    }

    /// The items, each with what it asks for and its line in the file.
    fn causes(&self) -> Vec<Entry> {
        let grammar = self.timeline.grammar();
        let mut entries = Vec::new();
        for &Cause { item, demand } in self.conflict.causes.iter().take(MOST_CAUSES) {
            let verb = match demand {
                Demand::Predict => "predict",
                Demand::Shift => "shift",
                Demand::Reduce => "reduce",
                Demand::Accept => "accept",
            };
            let mut text = grammar.item_line(item);
            if !grammar.is_added(item.rule) {
                let line = self.timeline.source.line_of(grammar.rule(item.rule).span.start());
                text.push(Role::Faint, &format!("  (line {})", line + 1));
            }
            entries.push(Entry { label: styled![Keyword verb], text });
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

    fn causes_scene(&self, explanation: Explanation, look: Look) -> Scene<'a> {
        let entries = self.causes_and_prefix();
        // One line is to spare, for an entry that wraps.
        let height = (entries.len() + BORDER + 1).min(look.height / 2);
        let causes = Pane::new("Conflict", move |view| {
            let mut lines = Vec::new();
            for Entry { label, text } in &entries {
                let label = label.clone().padded(LABELS, view.glyphs);
                lines.extend(labelled(label, text.clone(), view.width, view.glyphs));
            }
            Body::of(lines)
        });
        let causes = causes.captioned(self.caption()).active(true);
        let source = self.source_pane();
        let layout = split!(Stacked: Size::Fixed(height) => causes, Size::Share(1) => source);
        Scene::new(layout, explanation)
    }

    /// The grammar's file, at the last of the rules that clash.
    fn source_pane(&self) -> Pane<'a> {
        let grammar = self.timeline.grammar();
        let culprit = self.conflict.causes.iter().rfind(|cause| !grammar.is_added(cause.item.rule));
        let selection = culprit.map(|cause| Link::Text(grammar.rule(cause.item.rule).span));
        let source = &self.timeline.source;
        Pane::new("Source", move |view| {
            SourcePane::of(source).body(Viewport { selection, ..view }).unlinked()
        })
    }

    fn ambiguity_scene(&self, look: Look) -> Result<Scene<'a>> {
        let Some(ambiguity) = self.ambiguity()? else {
            let explanation = Explanation::new(
                "no ambiguous sentence found",
                "A bounded search found no sentence with two trees for this conflict.",
            );
            return Ok(self.causes_scene(explanation, look));
        };
        let grammar = self.timeline.grammar();
        let captions = [format!("for conflict {}", self.caption()), String::new()];
        let explanation = Explanation::styled(
            grammar.sentence_line(&ambiguity.sentence.terminals),
            "This sentence meets the conflict and has two trees, so the grammar is ambiguous; \
             their difference is marked.",
        );
        Ok(Scene::new(tree_pair(captions, diagrams(grammar, &ambiguity).map(Rc::new)), explanation))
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

/// The two trees of a sentence, each with its difference from the other marked.
fn diagrams(grammar: &Grammar, ambiguity: &Ambiguity) -> [Diagram; 2] {
    let Ambiguity { sentence, trees: [first, second] } = ambiguity;
    let view_of = |tree| TreeView { grammar, sentence, tree };
    [view_of(first).against(second), view_of(second).against(first)]
}
