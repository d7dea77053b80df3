//! The states of an LR automaton as sets of items, in a pane and in a graph.

use crate::grammar::lr::closing::Closing;
use crate::grammar::lr::{LrState, Method};
use crate::grammar::{Grammar, Item, Terminals};
use crate::present::grammar::panes::longest_rule;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::{self, Graph, Plans};
use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::text::{Line, Mark, Role, divider, flowed, styled};
use crate::timeline::grammar::{GrammarTimeline, SteppedLr};

/// The columns that are set aside for the dot, for `goto 12`, and for the lookaheads of LR(1).
const DOT_WIDTH: usize = 2;
const GOTO_WIDTH: usize = "  goto 12".len();
const LOOKAHEADS_WIDTH: usize = 12;
/// How much further than its start the rest of a wrapped item is indented.
pub(super) const CONTINUATION: usize = 3;

#[derive(Clone, Copy)]
pub(in crate::present::grammar) struct ItemSets<'a> {
    pub timeline: &'a GrammarTimeline,
    pub lr: &'a SteppedLr,
    pub plans: &'a Plans,
}

/// How much of an item a step uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Used {
    Not,
    /// The symbol after its dot.
    NextSymbol,
    Whole,
}

/// An item as it is listed.
#[derive(Clone)]
pub(super) struct Listed {
    pub item: Item,
    pub lookaheads: Option<Terminals>,
    /// Where the symbol after the dot leads, if that is known yet.
    pub goto: Option<LrState>,
    pub used: Used,
}

/// A row of the list of a state's items.
#[derive(Clone, Copy)]
enum Entry {
    /// By its place in the state.
    Item(usize),
    Divider(&'static str),
}

impl<'a> ItemSets<'a> {
    pub fn grammar(self) -> &'a Grammar {
        self.timeline.grammar()
    }

    pub fn method(self) -> Method {
        self.timeline.settings.method
    }

    pub fn closed(self, state: LrState) -> Closing<'a> {
        Closing::of(self.grammar(), &self.timeline.sets, &self.lr.automaton()[state]).closed()
    }

    /// The columns that an item takes, with any lookaheads that are part of it.
    pub fn item_width(self) -> usize {
        let lookaheads = if self.method() == Method::Lr1 { LOOKAHEADS_WIDTH } else { 0 };
        longest_rule(self.grammar()) + DOT_WIDTH + lookaheads
    }

    /// The columns that [`ItemSets::body`] takes.
    pub fn list_width(self) -> usize {
        self.item_width() + GOTO_WIDTH
    }

    /// An item, and after it any lookaheads.
    pub fn item_line(self, item: Item, lookaheads: Option<&Terminals>) -> Line {
        self.grammar().item_line(item).then(self.lookaheads_line(lookaheads))
    }

    fn lookaheads_line(self, lookaheads: Option<&Terminals>) -> Line {
        match lookaheads {
            Some(set) => Line::blanks(2).then(self.grammar().terminals_line(set)),
            None => Line::default(),
        }
    }

    /// The items of a state: its kernel, and then those that closure adds. Where the items in use
    /// lie too far apart to be seen together, they come first.
    pub(super) fn body(self, state: LrState, listed: Vec<Listed>, view: Viewport) -> Body<'a> {
        let mut header = styled![Heading format!("state {}", state.index())];
        if listed.iter().any(|own| own.lookaheads.is_some()) {
            let meaning = if self.method() == Method::Slr { "FOLLOW" } else { "lookaheads" };
            header.push(Role::Faint, &format!("  {{…}} = {meaning}"));
        }
        let is_used =
            |entry: &Entry| matches!(*entry, Entry::Item(at) if listed[at].used != Used::Not);
        let span_in_use = |entries: &[Entry]| {
            let first = entries.iter().position(is_used).unwrap_or(0);
            first..entries.iter().rposition(is_used).map_or(0, |last| last + 1)
        };

        let mut entries: Vec<Entry> = (0..listed.len()).map(Entry::Item).collect();
        let kernel = self.lr.automaton()[state].kernel.len();
        if listed.len() > kernel {
            entries.insert(kernel, Entry::Divider("added by closure"));
        }
        let in_use = entries[span_in_use(&entries)].iter();
        let mut lines = in_use.flat_map(|&entry| self.entry_lines(entry, &listed, view));
        if lines.nth(view.height.saturating_sub(1)).is_some() {
            let (used, others): (Vec<Entry>, Vec<Entry>) =
                (0..listed.len()).map(Entry::Item).partition(is_used);
            entries = [used, vec![Entry::Divider("its other items")], others].concat();
        }

        let kept = span_in_use(&entries);
        let count = entries.len();
        let row = move |index: usize| self.entry_lines(entries[index], &listed, view);
        Body { header: vec![header], ..Body::new(count, row).keeping(kept) }
    }

    /// The items of a state in a row, to stand under a drawing.
    pub(super) fn flowed(
        self,
        state: LrState,
        listed: &[Listed],
        width: usize,
        glyphs: Glyphs,
    ) -> Vec<Line> {
        let heading = styled![Heading format!("state {}:", state.index())];
        let item = |own: &Listed| {
            self.marked_item(own).then(self.lookaheads_line(own.lookaheads.as_ref()))
        };
        flowed(std::iter::once(heading).chain(listed.iter().map(item)), width, glyphs)
    }

    fn marked_item(self, Listed { item, used, .. }: &Listed) -> Line {
        let mark = |at: usize, _| match used {
            Used::NextSymbol if at == item.dot as usize => Mark::Changed,
            _ => Mark::None,
        };
        let line = self.grammar().marked_rule(item.rule, Some(item.dot), mark);
        line.marked_if(*used == Used::Whole, Mark::Changed)
    }

    fn entry_lines(self, entry: Entry, listed: &[Listed], view: Viewport) -> Vec<Line> {
        let own @ Listed { lookaheads, goto, .. } = match entry {
            Entry::Item(place) => &listed[place],
            Entry::Divider(caption) => return vec![divider(caption, view.width, view.glyphs)],
        };
        let mut line = self.marked_item(own);
        let mut lines = Vec::new();
        let set = self.lookaheads_line(lookaheads.as_ref());
        if lookaheads.is_some() && line.width(view.glyphs) + set.width(view.glyphs) > view.width {
            lines = std::mem::take(&mut line).wrapped_under(CONTINUATION, view.width, view.glyphs);
        }
        line = line.then(set);
        if let Some(target) = goto {
            let note = styled![Faint "goto ", Number target.index().to_string()];
            let column = self.item_width().min(view.width.saturating_sub(GOTO_WIDTH));
            let mut parts = line.wrapped_under(CONTINUATION, view.width, view.glyphs);
            let has_room = |last: &mut Line| {
                last.width(view.glyphs) + 2 + note.width(view.glyphs) <= view.width
            };
            line = parts.pop_if(has_room).unwrap_or_default();
            lines.extend(parts);
            line = line.padded(column, view.glyphs).then(Line::blanks(2)).then(note);
        }
        lines.extend(line.wrapped_under(CONTINUATION, view.width, view.glyphs));
        lines
    }

    pub fn graph(self) -> Graph {
        let automaton = self.lr.automaton();
        let mut edges = Vec::new();
        for from in automaton.all_states() {
            for &(symbol, to) in &automaton[from].transitions {
                let label = self.grammar().written(symbol);
                edges.push(graph::Edge {
                    from: from.index(),
                    to: to.index(),
                    label,
                    active: false,
                });
            }
        }
        let states = automaton.all_states().map(|state| self.graph_state(state)).collect();
        Graph { states, edges, starts: (0..self.grammar().starts.len()).collect(), slots: None }
    }

    fn graph_state(self, state: LrState) -> graph::State {
        let grammar = self.grammar();
        let own = &self.lr.automaton()[state];
        let closed = self.closed(state);
        let mut notes = Vec::new();
        for (place, &item) in closed.items.iter().enumerate() {
            notes.push(self.item_line(item, closed.lookaheads(place)).plain());
        }
        let accepting = own.complete.iter().any(|&rule| grammar.is_added(rule));
        graph::State { name: state.index().to_string(), accepting, notes }
    }
}
