//! A parsing table as a grid: a column that names the rows, one for each terminal, and in an LR
//! table one for each nonterminal.

use crate::grammar::ll::LlTable;
use crate::grammar::lr::LrState;
use crate::grammar::lr::table::{Action, Cell, LrTable};
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::grid::Grid;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::timeline::grammar::Table;

/// No name or conflict makes its column wider than this.
const WIDEST_COLUMN: usize = 16;

/// Only so many conflicts are measured, so that a frame stays cheap.
const CONFLICTS_MEASURED: usize = 200;

const ACCEPT: &str = "acc";

/// A cell that `%nonassoc` has emptied.
const SETTLED_ERROR: &str = "err^";

pub(in crate::present::grammar) fn column_of(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::T(terminal) => 1 + terminal.index(),
        Symbol::N(name) => 1 + grammar.terminals.len() + name.index(),
    }
}

/// `None` for the column that names the rows.
fn symbol_of(grammar: &Grammar, column: usize) -> Option<Symbol> {
    let index = column.checked_sub(1)?;
    Some(match index.checked_sub(grammar.terminals.len()) {
        None => Symbol::T(Terminal::new(index)),
        Some(index) => Symbol::N(Nonterminal::new(index)),
    })
}

pub(in crate::present::grammar) fn finished<'a>(
    grammar: &'a Grammar,
    table: Table<'a>,
    glyphs: Glyphs,
) -> Grid<'a> {
    match table {
        Table::Ll(table) => ll(grammar, table, LlTable::FINISHED),
        Table::Lr(stepped) => lr(grammar, &stepped.table, None, glyphs),
    }
}

/// What the key says of the cells and the headings of a table.
pub(in crate::present::grammar) fn signs(grammar: &Grammar, table: Table) -> Vec<Sign> {
    let mut signs = grammar.signs();

    if let Table::Lr(lr) = table {
        signs.push(Sign::numbered("s", "sN", "shift, to state N"));
        signs.push(Sign::numbered("r", "rN", "reduce by rule N"));
        signs.push(Sign::new(ACCEPT, "accept"));
        if lr.table.settled > 0 {
            signs.push(Sign::new("^", "settled by precedence"));
            signs.push(Sign::new(SETTLED_ERROR, "a syntax error").shown_as("err"));
        }
    }
    if table.conflict_count() > 0 {
        signs.push(Sign::new("/", "two entries, a conflict"));
    }
    signs
}

fn digits(number: usize) -> usize {
    number.to_string().len()
}

/// The table once `made` predictions have been entered.
pub(super) fn ll<'a>(grammar: &'a Grammar, table: &'a LlTable, made: usize) -> Grid<'a> {
    // A table with conflicts has room for three numbers in a cell, with their two slashes.
    let numbers = if table.conflicts().is_empty() { 1 } else { 3 };
    let width = numbers * digits(grammar.own_rules().len()) + 2;
    let mut columns = vec![(Line::default(), grammar.longest_nonterminal().min(WIDEST_COLUMN))];
    for terminal in grammar.all_terminals() {
        columns.push((grammar.symbol_line(Symbol::T(terminal)), width));
    }

    let cell = move |row: usize, column: usize| {
        let name = Nonterminal::new(row);
        let Some(Symbol::T(terminal)) = symbol_of(grammar, column) else {
            return grammar.symbol_line(Symbol::N(name));
        };
        let rules = table.cell(name, terminal, made);
        let numbers: Vec<String> = rules.map(|rule| grammar.number(rule).to_string()).collect();
        let role = if numbers.len() > 1 { Role::Bad } else { Role::Keyword };
        Line::default().and(role, numbers.join("/"))
    };
    Grid::new(columns, grammar.own_nonterminals().len(), cell)
}

/// The cells up to `last` in reading order, or with `None` all of them.
pub(super) fn lr<'a>(
    grammar: &'a Grammar,
    table: &'a LrTable,
    last: Option<(LrState, Symbol)>,
    glyphs: Glyphs,
) -> Grid<'a> {
    let states = table.automaton.states.len();
    let state_digits = digits(states - 1);
    let mut columns = vec![(Line::default(), state_digits)];
    for (terminal, width) in grammar.all_terminals().zip(action_widths(grammar, table, glyphs)) {
        columns.push((grammar.symbol_line(Symbol::T(terminal)), width));
    }
    for name in grammar.own_nonterminals() {
        columns.push((grammar.symbol_line(Symbol::N(name)), state_digits));
    }

    let cell = move |row: usize, column: usize| {
        let state = LrState::new(row);
        match symbol_of(grammar, column) {
            None => styled![Number format!("{row:>state_digits$}")],
            // Symbols are ordered as their columns are.
            Some(symbol) if last.is_some_and(|last| (state, symbol) > last) => Line::default(),
            Some(Symbol::T(terminal)) => cell_line(grammar, &table.cell(grammar, state, terminal)),
            Some(symbol) => match table.automaton.goto(state, symbol) {
                Some(target) => styled![Name target.index().to_string()],
                None => Line::default(),
            },
        }
    };
    let sections = vec![(1, "ACTION"), (1 + grammar.terminals.len(), "GOTO")];
    Grid { sections, ..Grid::new(columns, states, cell).of_states() }
}

/// The width of each terminal's column.
fn action_widths(grammar: &Grammar, table: &LrTable, glyphs: Glyphs) -> Vec<usize> {
    let number = digits(table.automaton.states.len() - 1).max(digits(grammar.own_rules().len()));
    let mut usual = "s".len() + number;
    if table.settled > 0 {
        usual = (usual + "^".len()).max(SETTLED_ERROR.len());
    }
    let mut widths = vec![usual; grammar.terminals.len()];
    widths[grammar.end().index()] = usual.max(ACCEPT.len());
    for &(state, terminal) in table.conflicts.iter().take(CONFLICTS_MEASURED) {
        let needed = cell_line(grammar, &table.cell(grammar, state, terminal)).width(glyphs);
        let width = &mut widths[terminal.index()];
        *width = needed.min(WIDEST_COLUMN).max(*width);
    }
    widths
}

/// `s4`, `r2^` or `s4/r2`.
fn cell_line(grammar: &Grammar, cell: &Cell) -> Line {
    let short = |action: &Action| match *action {
        Action::Shift(state) => styled![Plain format!("s{}", state.index())],
        Action::Reduce(rule) => styled![Keyword format!("r{}", grammar.number(rule))],
        Action::Accept => styled![Good ACCEPT],
    };
    let is_settled = !cell.settled.is_empty();
    match cell.usable() {
        [] if is_settled => styled![Warning SETTLED_ERROR],
        [] => Line::default(),
        [action] if is_settled => short(action).and(Role::Warning, "^"),
        [action] => short(action),
        actions => Line::joined(actions.iter().map(short), "/").with_role(Role::Bad),
    }
}
