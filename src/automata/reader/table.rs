//! A table of moves, as `whilst automaton` prints it. What stands above and below it is passed over.
//!
//! ```text
//!        a    b  ε
//! → p    p,q  -
//!  *q    -    p  p
//! ```

use unicode_width::UnicodeWidthStr;

use super::Draft;
use super::edges::states;
use super::labels::{self, Reads};
use crate::automata::NfaState;
use crate::source::cursor::Cursor;
use crate::source::escape::counted;
use crate::source::{Problem, Result, Span, lines_with_offsets};

const START_SIGNS: [&str; 3] = ["→", "->", ">"];
const NO_MOVE: [&str; 4] = ["-", "∅", "{}", "–"];
/// A last column that says what the states stand for.
const MEANINGS: [&str; 3] = ["NFA states", "derivative", "made from"];
/// How the title of a table says that it has no row.
const NO_STATES: &str = ": 0 states (";

fn has_start_sign(line: &str) -> bool {
    let line = line.trim_start().trim_start_matches(['*', ' ']);
    START_SIGNS.iter().any(|sign| line.starts_with(sign))
}

pub(super) fn is_table(text: &str) -> bool {
    let says_start = |line: &str| line.trim_start().starts_with("start:");
    !text.lines().any(says_start) && (text.lines().any(has_start_sign) || text.contains(NO_STATES))
}

struct Column {
    /// Where its heading begins on the screen.
    indent: usize,
    reads: Reads,
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let lines: Vec<(usize, &str)> = lines_with_offsets(text).collect();
    let Some(first_start) = lines.iter().position(|(_, line)| has_start_sign(line)) else {
        let only = draft.state("0", Span::at(0))?;
        draft.starts.push(only);
        return Ok(());
    };
    let is_outside = |(_, line): &(usize, &str)| {
        line.trim().is_empty() || line.contains("start, * accepting)") || line.starts_with('#')
    };
    let top = lines[..first_start].iter().rposition(is_outside).map_or(0, |above| above + 1);
    let over = |&(offset, line): &(usize, &str)| {
        Cursor::over(text, Span::new(offset, offset + line.trim_end().len()))
    };
    // A printed table that reads no character has a blank line for its headings.
    let (columns, has_meanings, first_row) = if top == first_start {
        (Vec::new(), false, top)
    } else {
        let (columns, has_meanings) = headings(over(&lines[top]))?;
        (columns, has_meanings, top + 1)
    };
    let rows: Vec<Cursor> =
        lines[first_row..].iter().take_while(|line| !is_outside(line)).map(over).collect();
    // The states are numbered in the order of their rows.
    let mut named = Vec::new();
    for mut row in rows {
        let line_start = row.at;
        let state = row_heading(&mut row, draft)?;
        if state.index() < named.len() {
            return Err(Problem::at(row.since(line_start), "this state has a row already"));
        }
        named.push((state, row, line_start));
    }
    let count = named.len();
    for (from, row, line_start) in named {
        for (column, cell) in cells(row, line_start, &columns, has_meanings)? {
            if NO_MOVE.contains(&&text[cell.range()]) {
                continue;
            }
            for to in states(Cursor::over(text, without_braces(text, cell, draft)), draft)? {
                if to.index() >= count {
                    return Err(Problem::at(cell, "this cell names a state that has no row"));
                }
                draft.edge(from, &column.reads, to, cell)?;
            }
        }
    }
    Ok(())
}

/// `{p,q}` is two states, unless one has that name.
fn without_braces(text: &str, cell: Span, draft: &Draft) -> Span {
    let written = &text[cell.range()];
    if written.starts_with('{') && written.ends_with('}') && !draft.states.contains_key(written) {
        let is_list_of_names = written.contains("},{");
        if !is_list_of_names {
            return Span::new(cell.start() + 1, cell.end() - 1);
        }
    }
    cell
}

/// Also tells whether a column of meanings follows.
fn headings(mut cursor: Cursor) -> Result<(Vec<Column>, bool)> {
    let line_start = cursor.at;
    let mut columns = Vec::new();
    let mut indent = 0;
    let mut measured = line_start;
    loop {
        cursor.skip_blanks();
        if cursor.at_end() || MEANINGS.contains(&cursor.rest()) {
            return Ok((columns, !cursor.at_end()));
        }
        indent += cursor.text[measured..cursor.at].width();
        measured = cursor.at;
        let reads = labels::item(&mut cursor)?;
        if cursor.peek().is_some_and(|next| !next.is_whitespace()) {
            cursor.take_while(|c| !c.is_whitespace());
            let problem = Problem::at(cursor.since(measured), "this heading is not one character");
            return Err(
                problem.hint("a table's first line has a character, a set or ε for each column")
            );
        }
        columns.push(Column { indent, reads });
    }
}

/// Reads `→*name`.
fn row_heading(row: &mut Cursor, draft: &mut Draft) -> Result<NfaState> {
    let mut is_start = false;
    let mut accepts = false;
    loop {
        row.skip_blanks();
        if row.eat("*") {
            accepts = true;
        } else if START_SIGNS.iter().any(|sign| row.eat(sign)) {
            is_start = true;
        } else {
            break;
        }
    }
    let start = row.at;
    let name = row.take_while(|c| !c.is_whitespace());
    if name.is_empty() {
        return Err(Problem::at(row.here(), "this row has no state"));
    }
    let state = draft.state(name, row.since(start))?;
    if is_start {
        draft.starts.push(state);
    }
    if accepts {
        draft.accepting.push(state);
    }
    Ok(state)
}

/// A row with a cell for each column is read in order, and any other by where its cells stand.
fn cells<'c>(
    mut row: Cursor,
    line_start: usize,
    columns: &'c [Column],
    has_meanings: bool,
) -> Result<Vec<(&'c Column, Span)>> {
    let mut cells = Vec::new();
    row.skip_blanks();
    while !row.at_end() && (!has_meanings || cells.len() < columns.len()) {
        let start = row.at;
        while row.take_while(|c| !c.is_whitespace()).ends_with(',') {
            row.skip_blanks();
        }
        cells.push(row.since(start));
        row.skip_blanks();
    }
    if cells.len() == columns.len() {
        return Ok(columns.iter().zip(cells).collect());
    }
    let mut indent = 0;
    let mut measured = line_start;
    let mut placed = Vec::new();
    for &cell in &cells {
        indent += row.text[measured..cell.start()].width();
        measured = cell.start();
        let Ok(column) = columns.binary_search_by_key(&indent, |column| column.indent) else {
            let counts = [counted(cells.len(), "cell"), counted(columns.len(), "column")];
            let message = format!("this row has {} for {}", counts[0], counts[1]);
            return Err(Problem::at(cell, message).hint("write `-` where there is no move"));
        };
        placed.push((&columns[column], cell));
    }
    Ok(placed)
}
