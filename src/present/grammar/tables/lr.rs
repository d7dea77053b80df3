//! An LR table being filled, a cell a step, beside the items that ask for that cell.

use super::cell::CellStep;
use super::drawing::{Boxes, LINES_OF_TABLE, room};
use super::items::{CONTINUATION, ItemSets, Listed, Used};
use super::{conclusion, grid};
use crate::grammar::conflict::has_a_say;
use crate::grammar::lr::{LrState, Method};
use crate::grammar::{RuleId, Symbol, Terminals};
use crate::present::grammar::lookup::whole_width;
use crate::present::grammar::panes::{beside_rules, rules_pane, rules_width};
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::working::Working;
use crate::present::scene::{Look, Scene};
use crate::timeline::grammar::Table;

/// The panes beside the table are at least this wide, for the sake of lookaheads and notes.
const LEAST_SIDE: usize = 30;

#[derive(Clone, Copy)]
pub(super) struct LrCells<'a>(pub ItemSets<'a>);

impl<'a> LrCells<'a> {
    pub fn cell_scene(self, state: LrState, symbol: Symbol, look: Look) -> Scene<'a> {
        let cell = Some((state, symbol));
        let step = CellStep::new(self.0, state, symbol);
        let mut side = vec![self.items_pane(cell)];
        side.extend(step.evidence());
        let has_evidence = side.len() > 1;
        let path: Vec<LrState> =
            [state].into_iter().chain(self.0.lr.automaton().goto(state, symbol)).collect();
        let boxes = Boxes::finished(self.0, look.glyphs).along(&path);
        if !has_evidence && !look.is_roomy() {
            side.push(match (step.reduced(), self.0.lr.automaton().goto(state, symbol)) {
                (None, Some(target)) => self.target_pane(target).extra(),
                (rule, _) => rules_pane(self.0.grammar(), rule).extra(),
            });
        }
        let mut table = self.table_pane(cell, cell);
        let mut rules = None;
        // The evidence has taken the place of the rules, by which it is checked.
        if has_evidence
            && !look.is_roomy()
            && let Some(width) = self.width_beside_rules(look)
        {
            table = table.wide(width);
            rules = Some(rules_pane(self.0.grammar(), step.reduced()).extra().into());
        }
        let mut scene = self.scene(table, side, step.reduced(), step.working(), look);
        if let Layout::Beside(parts) = &mut scene.layout {
            parts.extend(rules);
        }
        self.with_drawing(scene, boxes, look)
    }

    /// The automaton stays in view on a large screen, or where the user has asked for it.
    fn with_drawing(self, scene: Scene<'a>, boxes: Boxes<'a>, look: Look) -> Scene<'a> {
        let layout = if self.0.plans.is_preferred {
            boxes.pane(room(look, 0)).active(true).into()
        } else if look.is_roomy() {
            arranged!(Stacked: boxes.pane(room(look, LINES_OF_TABLE)).extra(), scene.layout)
        } else {
            scene.layout
        };
        Scene { layout, ..scene }
    }

    pub fn finished_scene(self, look: Look) -> Scene<'a> {
        let table = &self.0.lr.table;
        let conflict = table.conflicts.first().map(|&(state, on)| (state, Symbol::T(on)));
        let mut side = vec![self.items_pane(conflict).extra()];
        // A finished table is read with the numbered rules at hand. A large screen always has them.
        if !look.is_roomy() {
            side.insert(0, rules_pane(self.0.grammar(), None));
        }
        let first_conflict = conflict
            .map(|(state, symbol)| self.0.grammar().cell_name("ACTION", state.index(), symbol));
        let working = conclusion(Table::Lr(self.0.lr), self.0.method(), first_conflict);
        let scene = self.scene(self.table_pane(None, conflict), side, None, working, look);
        self.with_drawing(scene, Boxes::finished(self.0, look.glyphs), look)
    }

    /// The kernel of the state that a cell leads to, in which the dots have moved on.
    fn target_pane(self, target: LrState) -> Pane<'a> {
        let own = &self.0.lr.automaton()[target];
        let body = move |view: Viewport| {
            let row = move |place: usize| {
                let item = self.0.item_line(own.kernel[place], own.given.get(place));
                item.wrapped_under(CONTINUATION, view.width, view.glyphs)
            };
            Body::new(own.kernel.len(), row)
        };
        Pane::new("Target", body).captioned(format!("state {}", target.index()))
    }

    fn side_width(self, look: Look) -> usize {
        self.0.list_width().max(LEAST_SIDE).min((look.width / 2).saturating_sub(FRAME))
    }

    /// The width of the whole table, if that leaves a third column for the rules.
    fn width_beside_rules(self, look: Look) -> Option<usize> {
        let grammar = self.0.grammar();
        let table = whole_width(&grid::finished(grammar, Table::Lr(self.0.lr), look.glyphs), look);
        let all = table + self.side_width(look) + rules_width(grammar) + 3 * FRAME;
        if all <= look.width { Some(table) } else { None }
    }

    fn scene(
        self,
        table: Pane<'a>,
        side: Vec<Pane<'a>>,
        rule: Option<RuleId>,
        working: Working,
        look: Look,
    ) -> Scene<'a> {
        let grammar = self.0.grammar();
        let width = self.side_width(look);
        let side = Layout::Stacked(side.into_iter().map(|pane| pane.wide(width).into()).collect());
        let layout = beside_rules(grammar, rule, arranged!(Beside: table, side), look);
        Scene::new(layout, working.keyed(grid::signs(grammar, Table::Lr(self.0.lr))))
    }

    /// The table as far as `last`, or all of it.
    fn table_pane(
        self,
        last: Option<(LrState, Symbol)>,
        current: Option<(LrState, Symbol)>,
    ) -> Pane<'a> {
        let grammar = self.0.grammar();
        let current =
            current.map(|(state, symbol)| (state.index(), Some(grid::column_of(grammar, symbol))));
        let pane = Pane::new("Table", move |view| {
            grid::lr(grammar, &self.0.lr.table, last, view.glyphs).at(current).body(view)
        });
        pane.captioned("a row per state").active(true)
    }

    /// The items of the state that the user has selected, or else of the row of `cell`.
    fn items_pane(self, cell: Option<(LrState, Symbol)>) -> Pane<'a> {
        Pane::new("Items", move |view| {
            let state = match (view.state(), cell) {
                (Some(selected), _) if selected < self.0.lr.automaton().states.len() => {
                    LrState::new(selected)
                }
                (_, Some((row, _))) => row,
                (_, None) => LrState(0),
            };
            let column = match cell {
                Some((row, column)) if row == state => Some(column),
                _ => None,
            };
            self.0.body(state, self.listed(state, column), view)
        })
    }

    /// The items of `state`, of which those are used that ask for something in `column`.
    fn listed(self, state: LrState, column: Option<Symbol>) -> Vec<Listed> {
        let grammar = self.0.grammar();
        let table = &self.0.lr.table;
        let closed = self.0.closed(state);
        let mut listed = Vec::new();
        for (place, &item) in closed.items.iter().enumerate() {
            let next = grammar.next_symbol(item);
            let asks = column.is_some_and(|column| has_a_say(grammar, table, state, item, column));
            let used = match next {
                _ if !asks => Used::Not,
                Some(_) => Used::NextSymbol,
                None => Used::Whole,
            };
            let lookaheads = match next {
                Some(_) => closed.lookaheads(place),
                None => self.reduces_on(state, item.rule),
            };
            let goto = next.and_then(|next| table.automaton.goto(state, next));
            listed.push(Listed { item, lookaheads: lookaheads.cloned(), goto, used });
        }
        listed
    }

    /// The lookaheads of a complete item, unless the method has none.
    fn reduces_on(self, state: LrState, rule: RuleId) -> Option<&'a Terminals> {
        if self.0.method() == Method::Lr0 {
            return None;
        }
        let place = self.0.lr.automaton()[state].complete.binary_search(&rule).ok()?;
        Some(&self.0.lr.table.lookaheads[state.index()][place])
    }
}
