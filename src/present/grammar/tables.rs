//! The LR and LL(1) tables, a cell a step.

use super::*;
use crate::grammar::lr::LrState;
use crate::grammar::lr::table::{Action, Cell, LrTable, Settlement};
use crate::grammar::{Item, Nonterminal, Terminal};
use crate::present::kit::glyphs::ambient;
use crate::present::kit::grid::Grid;
use crate::present::legacy::towards;
use crate::source::escape::{counted, excerpt};

impl GrammarView {
    pub(super) fn cell_steps(&self) -> Result<usize> {
        Ok(if self.method() == Method::Ll1 {
            self.timeline.ll()?.predictions.len()
        } else {
            self.timeline.lr()?.cells.steps()
        })
    }

    pub(super) fn column_of(&self, symbol: Symbol) -> usize {
        1 + match symbol {
            Symbol::T(terminal) => terminal.index(),
            Symbol::N(name) => self.grammar().terminals.len() + name.index(),
        }
    }

    fn cell_line(&self, cell: &Cell) -> Line {
        let action = |action: &Action| match *action {
            Action::Shift(state) => styled![Plain format!("s{}", state.0)],
            Action::Reduce(rule) => styled![Keyword format!("r{}", self.grammar().number(rule))],
            Action::Accept => styled![Good "acc"],
        };
        match cell.usable() {
            [] if !cell.settled.is_empty() => styled![Warning "err^"],
            [_, _, ..] => Line::joined(cell.actions.iter().map(action), "/").with_role(Role::Bad),
            actions => Line::joined(actions.iter().map(action), "")
                .and(Role::Warning, if cell.settled.is_empty() { "" } else { "^" }),
        }
    }

    /// The cells up to `last`, in reading order; with `None`, all of them.
    pub(super) fn lr_grid<'a>(
        &'a self,
        table: &'a LrTable,
        last: Option<(usize, usize)>,
    ) -> Grid<'a> {
        let (grammar, states) = (self.grammar(), table.automaton.states.len());
        let (digits, rule_digits) =
            ((states - 1).to_string().len(), grammar.own_rules().len().to_string().len());
        let mut widths = vec![
            1 + digits.max(rule_digits) + usize::from(table.settled > 0);
            grammar.terminals.len()
        ];
        widths[grammar.end().index()] = widths[grammar.end().index()].max(3);
        for &(state, terminal) in table.conflicts.iter().take(200) {
            widths[terminal.index()] = widths[terminal.index()].max(
                self.cell_line(&table.cell(grammar, state, terminal)).width(ambient()).min(16),
            );
        }
        let terminals = grammar.all_terminals().zip(widths).map(|(terminal, width)| {
            (
                grammar.symbol_line(Symbol::T(terminal)),
                width.max(if table.settled > 0 { 4 } else { 0 }),
            )
        });
        let columns = std::iter::once((Line::default(), digits)).chain(terminals).chain(
            grammar.own_nonterminals().map(|name| (grammar.symbol_line(Symbol::N(name)), digits)),
        );
        let cell = move |row: usize, column: usize| match (column.checked_sub(1), LrState::new(row))
        {
            (None, _) => styled![Number format!("{row:>digits$}")],
            _ if last.is_some_and(|last| (row, column) > last) => Line::default(),
            (Some(terminal), state) if terminal < grammar.terminals.len() => {
                self.cell_line(&table.cell(grammar, state, Terminal::new(terminal)))
            }
            (Some(column), state) => table
                .automaton
                .goto(state, Symbol::N(Nonterminal::new(column - grammar.terminals.len())))
                .map(|to| styled![Name to.0.to_string()])
                .unwrap_or_default(),
        };
        Grid::new(columns, states, cell).of_states()
    }

    /// The table once `made` predictions have been entered.
    pub(super) fn ll_grid(&self, made: usize) -> Result<Grid<'_>> {
        let (grammar, table) = (self.grammar(), self.timeline.ll()?);
        let width = 1 + grammar.own_rules().len().to_string().len()
            * if table.conflicts().is_empty() { 1 } else { 3 };
        let names =
            grammar.nonterminals.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(16);
        let columns = std::iter::once((Line::default(), names)).chain(
            grammar
                .all_terminals()
                .map(|terminal| (grammar.symbol_line(Symbol::T(terminal)), width + 1)),
        );
        let cell = move |row: usize, column: usize| {
            let Some(terminal) = column.checked_sub(1) else {
                return grammar.symbol_line(Symbol::N(Nonterminal::new(row)));
            };
            let rules: Vec<String> = table
                .cell(Nonterminal::new(row), Terminal::new(terminal), made)
                .map(|rule| grammar.number(rule).to_string())
                .collect();
            Line::default()
                .and(if rules.len() > 1 { Role::Bad } else { Role::Keyword }, rules.join("/"))
        };
        Ok(Grid::new(columns, grammar.own_nonterminals().len(), cell))
    }

    /// `13 states, no conflicts`.
    pub(super) fn table_summary(&self) -> Result<(bool, String)> {
        if self.method() == Method::Ll1 {
            let conflicts = self.timeline.ll()?.conflicts().len();
            return Ok((
                conflicts == 0,
                format!(
                    "LL(1): {}",
                    if conflicts == 0 {
                        "no conflicts".into()
                    } else {
                        format!("{} with more than one rule", counted(conflicts, "cell"))
                    }
                ),
            ));
        }
        let table = &self.timeline.lr()?.table;
        let conflicts = if table.conflicts.is_empty() {
            "no conflicts".into()
        } else {
            format!(
                "{} shift/reduce and {} reduce/reduce conflicts",
                table.shift_reduce, table.reduce_reduce
            )
        };
        let settled = if table.settled > 0 {
            format!("; {} settled by precedence", table.settled)
        } else {
            String::new()
        };
        Ok((
            table.conflicts.is_empty(),
            format!(
                "{}: {}, {conflicts}{settled}",
                self.method().name(),
                counted(table.automaton.states.len(), "state")
            ),
        ))
    }

    fn finished(&self) -> Result<Explanation> {
        let (is_clean, summary) = self.table_summary()?;
        let legend = if self.method() == Method::Ll1 {
            "A cell names the rule to predict"
        } else {
            "s shifts to a state, r reduces by a rule, ^ was settled by precedence"
        };
        Ok(Explanation::verdict(
            is_clean,
            &summary,
            format!(
                "{legend}, and an empty cell is a syntax error.{}",
                if is_clean { "" } else { " Press n for the next conflict." }
            ),
        ))
    }

    pub(super) fn table<'a>(&'a self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        if self.method() == Method::Ll1 {
            return self.ll_table(step);
        }
        let (grammar, stepped) = (self.grammar(), self.timeline.lr()?);
        let table = &stepped.table;
        let cell = (step < stepped.cells.steps()).then(|| stepped.cells.locate(step)).map(
            |(row, place)| {
                (LrState::new(row), self.timeline.filled_columns(table, LrState::new(row))[place])
            },
        );
        let place = cell.map(|(state, symbol)| (state.index(), self.column_of(symbol)));
        let grid = Pane::new("Table", move |view| {
            self.lr_grid(table, place).at(place.map(|(row, column)| (row, Some(column)))).body(view)
        });
        let items = Pane::new("Items", move |view| {
            let state = view
                .state()
                .filter(|&state| state < table.automaton.states.len())
                .map(LrState::new)
                .or(cell.map(|cell| cell.0))
                .unwrap_or(LrState(0));
            let lookaheads = &table.lookaheads[state.index()];
            let reduces = move |item: Item, terminal: Terminal| {
                table.automaton[state]
                    .complete
                    .binary_search(&item.rule)
                    .is_ok_and(|place| lookaheads[place].contains(terminal.index()))
            };
            let is_cause = move |_, item| {
                cell.is_some_and(|(own, symbol)| {
                    own == state
                        && grammar.next_symbol(item).map_or_else(
                            || symbol.terminal().is_some_and(|terminal| reduces(item, terminal)),
                            |next| next == symbol,
                        )
                })
            };
            let header = vec![styled![Heading format!("state {}", state.0)]];
            Body {
                header,
                ..self.items_body(
                    &table.automaton,
                    state,
                    Some(&lookaheads[..]).filter(|_| self.method() != Method::Lr0),
                    is_cause,
                    view,
                )
            }
        });
        // A finished table is read with the numbered rules at hand.
        let side = match cell {
            None if !look.is_roomy() => {
                split!(Stacked: Size::Share(1) => self.rules_pane(None, |_, _, _| Mark::None), Size::Share(1) => items)
            }
            _ => items.into(),
        };
        let grid = grid.captioned(self.method().name()).active(true);
        let layout = split!(Beside: Size::Share(5) => grid, Size::Share(3) => side);
        Ok(Scene::new(
            self.beside_rules(None, layout, look),
            cell.map_or_else(
                || self.finished(),
                |(state, symbol)| Ok(self.explain_cell(table, state, symbol)),
            )?,
        ))
    }

    pub(super) fn action_text(&self, action: Action) -> String {
        match action {
            Action::Shift(state) => format!("shift {}", state.0),
            Action::Reduce(rule) => {
                format!(
                    "reduce {} ({})",
                    self.grammar().number(rule),
                    self.grammar().rule_line(rule).plain()
                )
            }
            Action::Accept => "accept".into(),
        }
    }

    /// How precedence had its say in a cell.
    pub(super) fn settlement_text(&self, cell: &Cell, terminal: Terminal) -> Option<String> {
        let (&(rule, settlement), token) =
            (cell.settled.last()?, self.grammar().written(Symbol::T(terminal)));
        let written = excerpt(&self.grammar().rule_line(rule).plain(), 24);
        let rule = format!("{} ({written})", self.grammar().number(rule));
        Some(match settlement {
            Settlement::TokenBindsTighter => {
                format!(
                    "Precedence settles this cell: `{token}` binds tighter than rule {rule}, so the parser shifts."
                )
            }
            Settlement::RuleBindsTighter => format!(
                "Precedence settles this cell: rule {rule} binds tighter than `{token}`, so the parser reduces."
            ),
            Settlement::GroupsLeft => format!(
                "Rule {rule} and `{token}` are on one %left level, so the parser reduces and they group to the left."
            ),
            Settlement::GroupsRight => format!(
                "Rule {rule} and `{token}` are on one %right level, so the parser shifts and they group to the right."
            ),
            Settlement::DoesNotGroup => {
                format!(
                    "Rule {rule} and `{token}` are on one %nonassoc level, so this is a syntax error."
                )
            }
        })
    }

    fn explain_cell(&self, table: &LrTable, state: LrState, symbol: Symbol) -> Explanation {
        let (grammar, name) = (self.grammar(), self.grammar().written(symbol));
        let Symbol::T(terminal) = symbol else {
            let to = table.automaton.goto(state, symbol).unwrap_or(state).0;
            return Explanation::new(
                format!("GOTO[{}, {name}] = {to}", state.0),
                format!(
                    "When a reduction to {name} uncovers state {}, the parser goes on in state {to}.",
                    state.0
                ),
            );
        };
        let cell = table.cell(grammar, state, terminal);
        let why = match (cell.usable(), self.settlement_text(&cell, terminal)) {
            ([_, _, ..], _) => format!(
                "A {} conflict: the underlined items ask for different things on `{name}`.",
                if cell.is_shift_reduce() { "shift/reduce" } else { "reduce/reduce" }
            ),
            (_, Some(settlement)) => settlement,
            ([Action::Reduce(rule)], _) => {
                match (self.method(), grammar.written(Symbol::N(grammar.rule(*rule).lhs))) {
                    (Method::Lr0, _) => {
                        "The item is complete, and LR(0) reduces whatever comes next.".into()
                    }
                    (Method::Slr, lhs) => {
                        format!("The item is complete, and `{name}` is in FOLLOW({lhs}).")
                    }
                    (_, lhs) => format!(
                        "The item is complete, and `{name}` can follow {lhs} on some way into this state."
                    ),
                }
            }
            ([Action::Accept], _) => "The start symbol is complete, and the input is over.".into(),
            _ => format!(
                "An item has its dot before `{name}`, so the parser reads it and follows the automaton."
            ),
        };
        let actions: Vec<String> =
            cell.usable().iter().map(|&action| self.action_text(action)).collect();
        Explanation::new(
            format!(
                "ACTION[{}, {name}] = {}",
                state.0,
                if actions.is_empty() { "error".into() } else { actions.join("  or  ") }
            ),
            why,
        )
    }

    fn ll_table(&self, step: usize) -> Result<Scene<'_>> {
        let (grammar, table) = (self.grammar(), self.timeline.ll()?);
        let entry = table.predictions.get(step).copied();
        let place = entry.map(|entry| {
            (
                grammar.rule(entry.rule).lhs.index(),
                Some(self.column_of(Symbol::T(entry.place.terminal))),
            )
        });
        let grid = Pane::new("Table", move |view| {
            self.ll_grid(step + 1).map_or_else(
                |problem| Body::problem(&problem, view),
                |grid| grid.at(place).body(view),
            )
        });
        let explain = |entry: crate::grammar::ll::Prediction| {
            let lhs = grammar.rule(entry.rule).lhs;
            let (name, token) =
                (grammar.written(Symbol::N(lhs)), grammar.written(Symbol::T(entry.place.terminal)));
            let reason = if entry.reason == crate::grammar::ll::Reason::Follow {
                format!("The right side can vanish, and `{token}` is in FOLLOW({name})")
            } else {
                format!("`{token}` is in FIRST of the right side")
            };
            let clash = if table.cell(lhs, entry.place.terminal, step).next().is_some() {
                "; the cell has a rule already, so this is a conflict"
            } else {
                ""
            };
            Explanation::styled(
                styled![Rule format!("M[{name}, {token}] gets rule {}:  ", grammar.number(entry.rule))]
                    .then(grammar.rule_line(entry.rule)),
                format!("{reason}{clash}."),
            )
        };
        let rules = self.rules_pane(entry.map(|entry| entry.rule), |_, _, _| Mark::None);
        let layout = split!(Beside: Size::Share(2) => rules, Size::Share(3) => grid.captioned("LL(1)").active(true));
        Ok(Scene::new(layout, entry.map_or_else(|| self.finished(), |entry| Ok(explain(entry)))?))
    }

    /// A large step is a state: of the automaton, and then of the table.
    pub(super) fn leap_tables(&self, step: usize, forward: bool) -> Result<usize> {
        let items = self.item_steps()?;
        Ok(match step.checked_sub(items.steps() + usize::from(!forward)) {
            _ if self.method() == Method::Ll1 => {
                if forward {
                    step + 1
                } else {
                    step.saturating_sub(1)
                }
            }
            None => items.leap(step, towards(forward)),
            Some(_) => {
                items.steps()
                    + self.timeline.lr()?.cells.leap(step - items.steps(), towards(forward))
            }
        })
    }

    pub(super) fn table_figure(&self) -> Result<Figure> {
        let grid = if self.method() == Method::Ll1 {
            self.ll_grid(usize::MAX)?
        } else {
            self.lr_grid(&self.timeline.lr()?.table, None)
        };
        grid.figure(format!("{} table", self.method().name()))
    }

    pub(super) fn table_figures(&self) -> Result<Vec<Figure>> {
        let automaton = (self.method() != Method::Ll1).then(|| self.timeline.lr()).transpose()?;
        let graph = automaton.map(|stepped| {
            Figure::graph(
                format!("{} automaton", self.method().name()),
                self.automaton_graph(&stepped.table.automaton),
            )
        });
        Ok(std::iter::once(self.table_figure()?).chain(graph).collect())
    }
}
