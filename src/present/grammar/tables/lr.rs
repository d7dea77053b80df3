//! An LR table being filled, a cell a step, beside the items that ask for that cell.

use super::items::{ItemSets, Lookaheads};
use super::{explain_finished, grid};
use crate::grammar::conflict::{Clash, has_a_say};
use crate::grammar::lr::table::{Action, Cell, Settlement};
use crate::grammar::lr::{LrState, Method};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::present::grammar::panes::{beside_rules, rules_pane};
use crate::present::kit::explanation::Explanation;
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::styled;
use crate::present::scene::{Look, Scene};
use crate::source::escape::excerpt;
use crate::timeline::grammar::Table;

/// A rule that is quoted in a sentence is cut short at this many characters.
const LONGEST_QUOTE: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct LrCells<'a>(pub ItemSets<'a>);

impl<'a> LrCells<'a> {
    pub fn cell_scene(self, state: LrState, symbol: Symbol, look: Look) -> Scene<'a> {
        let cell = Some((state, symbol));
        let explanation = match symbol {
            Symbol::T(terminal) => self.explain_action(state, terminal),
            Symbol::N(_) => self.explain_goto(state, symbol),
        };
        Scene::new(self.layout(cell, self.items_pane(cell).into(), look), explanation)
    }

    pub fn finished_scene(self, look: Look) -> Scene<'a> {
        let items = self.items_pane(None);
        // A finished table is read with the numbered rules at hand. A large screen always has them.
        let side = if look.is_roomy() {
            items.into()
        } else {
            let rules = rules_pane(self.0.grammar(), None);
            split!(Stacked: Size::Share(1) => rules, Size::Share(1) => items)
        };
        let legend = "s shifts to a state, r reduces by a rule, ^ was settled by precedence";
        let explanation = explain_finished(Table::Lr(self.0.lr), self.0.method(), legend);
        Scene::new(self.layout(None, side, look), explanation)
    }

    /// The table as far as `cell`, with `side` on its right.
    fn layout(self, cell: Option<(LrState, Symbol)>, side: Layout<'a>, look: Look) -> Layout<'a> {
        let grammar = self.0.grammar();
        let current =
            cell.map(|(state, symbol)| (state.index(), Some(grid::column_of(grammar, symbol))));
        let table = Pane::new("Table", move |view| {
            grid::lr(grammar, &self.0.lr.table, cell, view.glyphs).at(current).body(view)
        });
        let table = table.captioned(self.0.method().name()).active(true);
        let panes = split!(Beside: Size::Share(5) => table, Size::Share(3) => side);
        beside_rules(grammar, None, panes, look)
    }

    /// The items of the state that the user has selected, or else of the row of `cell`.
    fn items_pane(self, cell: Option<(LrState, Symbol)>) -> Pane<'a> {
        let table = &self.0.lr.table;
        Pane::new("Items", move |view| {
            let state = match (view.state(), cell) {
                (Some(selected), _) if selected < table.automaton.states.len() => {
                    LrState::new(selected)
                }
                (_, Some((row, _))) => row,
                (_, None) => LrState(0),
            };
            let is_cause = move |_, item| {
                cell.is_some_and(|(row, symbol)| {
                    row == state && has_a_say(self.0.grammar(), table, state, item, symbol)
                })
            };
            let lookaheads = match self.0.method() {
                Method::Lr0 => Lookaheads::OfAutomaton,
                _ => Lookaheads::OfTable,
            };
            let header = vec![styled![Heading format!("state {}", state.index())]];
            Body { header, ..self.0.body(state, lookaheads, is_cause, view) }
        })
    }

    fn explain_goto(self, state: LrState, symbol: Symbol) -> Explanation {
        let name = self.0.grammar().written(symbol);
        let target = self.0.lr.automaton().goto(state, symbol);
        let to = target.expect("only a filled cell has a step").index();
        let from = state.index();
        Explanation::new(
            format!("GOTO[{from}, {name}] = {to}"),
            format!(
                "When a reduction to {name} uncovers state {from}, the parser goes on in state \
                 {to}."
            ),
        )
    }

    fn explain_action(self, state: LrState, terminal: Terminal) -> Explanation {
        let grammar = self.0.grammar();
        let token = grammar.written(Symbol::T(terminal));
        let cell = self.0.lr.table.cell(grammar, state, terminal);
        let why = match (cell.usable(), settlement_text(grammar, &cell, terminal)) {
            ([_, _, ..], _) => format!(
                "A {} conflict: the underlined items ask for different things on `{token}`.",
                Clash::of(&cell).name()
            ),
            (_, Some(settlement)) => settlement,
            ([Action::Reduce(rule)], None) => self.why_reduce(*rule, &token),
            ([Action::Accept], None) => {
                "The start symbol is complete, and the input is over.".into()
            }
            _ => format!(
                "An item has its dot before `{token}`, so the parser reads it and follows the \
                 automaton."
            ),
        };
        let actions: Vec<String> =
            cell.usable().iter().map(|&action| action_text(grammar, action)).collect();
        let entry = if actions.is_empty() { "error".into() } else { actions.join("  or  ") };
        Explanation::new(format!("ACTION[{}, {token}] = {entry}", state.index()), why)
    }

    /// The LR methods differ only in this.
    fn why_reduce(self, rule: RuleId, token: &str) -> String {
        let lhs = self.0.grammar().written_lhs(rule);
        match self.0.method() {
            Method::Lr0 => "The item is complete, and LR(0) reduces whatever comes next.".into(),
            Method::Slr => format!("The item is complete, and `{token}` is in FOLLOW({lhs})."),
            _ => format!(
                "The item is complete, and `{token}` can follow {lhs} on some way into this state."
            ),
        }
    }
}

fn action_text(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(state) => format!("shift {}", state.index()),
        Action::Reduce(rule) => {
            format!("reduce {} ({})", grammar.number(rule), grammar.rule_line(rule).plain())
        }
        Action::Accept => "accept".into(),
    }
}

/// How precedence had its say in a cell, if it had any.
pub(in crate::present::grammar) fn settlement_text(
    grammar: &Grammar,
    cell: &Cell,
    terminal: Terminal,
) -> Option<String> {
    let &(rule, settlement) = cell.settled.last()?;
    let token = grammar.written(Symbol::T(terminal));
    let quote = excerpt(&grammar.rule_line(rule).plain(), LONGEST_QUOTE);
    let rule = format!("{} ({quote})", grammar.number(rule));
    Some(match settlement {
        Settlement::TokenBindsTighter => format!(
            "Precedence settles this cell: `{token}` binds tighter than rule {rule}, so the parser \
             shifts."
        ),
        Settlement::RuleBindsTighter => format!(
            "Precedence settles this cell: rule {rule} binds tighter than `{token}`, so the parser \
             reduces."
        ),
        Settlement::GroupsLeft => format!(
            "Rule {rule} and `{token}` are on one %left level, so the parser reduces and they \
             group to the left."
        ),
        Settlement::GroupsRight => format!(
            "Rule {rule} and `{token}` are on one %right level, so the parser shifts and they \
             group to the right."
        ),
        Settlement::DoesNotGroup => format!(
            "Rule {rule} and `{token}` are on one %nonassoc level, so this is a syntax error."
        ),
    })
}
