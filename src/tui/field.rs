//! A text with a cursor. The text area crate keeps the text, the cursor and the undo history;
//! the drawing is ours, so that errors can be marked and control characters escaped.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui_textarea::{CursorMove, TextArea};

use super::keys;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Mark, styled};

const LINES_A_PAGE: usize = 10;
const TAB: &str = "    ";
/// The columns kept in view from the cursor on: its own, and one for a `…`.
const CURSOR_ROOM: usize = 2;

pub(crate) struct Field(TextArea<'static>);

/// One line of a field, as it is to be drawn.
pub(crate) struct FieldLine {
    pub line: Line,
    /// The column of the cursor, if it is on this line.
    pub cursor: Option<usize>,
}

impl Field {
    /// With the cursor at the end of the text.
    pub fn new(text: &str) -> Field {
        Field::moved(text, CursorMove::Bottom)
    }

    /// With the text selected, so that typing replaces it and an arrow key keeps it.
    pub fn suggesting(text: &str) -> Field {
        let mut field = Field::new(text);
        if !text.is_empty() {
            field.0.select_all();
        }
        field
    }

    /// With the cursor at the end of a line.
    pub fn at_line(text: &str, line: usize) -> Field {
        Field::moved(text, CursorMove::Jump(u16::try_from(line).unwrap_or(u16::MAX), 0))
    }

    fn moved(text: &str, to_line: CursorMove) -> Field {
        let mut area = TextArea::new(text.split('\n').map(String::from).collect());
        area.move_cursor(to_line);
        area.move_cursor(CursorMove::End);
        Field(area)
    }

    pub fn text(&self) -> String {
        self.0.lines().join("\n")
    }

    pub fn line_count(&self) -> usize {
        self.0.lines().len()
    }

    pub fn cursor_line(&self) -> usize {
        self.0.cursor().0
    }

    /// The number of characters before the cursor on its line.
    fn cursor_index(&self) -> usize {
        self.0.cursor().1
    }

    /// Tells whether the text has changed.
    pub fn key(&mut self, key: KeyEvent) -> bool {
        if let Some(c) = keys::typed(key) {
            return self.0.insert_str(c.to_string());
        }
        if keys::is_ctrl(key, 'z') {
            return self.0.undo();
        }
        if keys::is_ctrl(key, 'u') {
            return self.cursor_index() > 0 && self.0.delete_line_by_head();
        }
        let one_line = match key.code {
            KeyCode::PageDown => CursorMove::Down,
            KeyCode::PageUp => CursorMove::Up,
            _ => return self.0.input(key),
        };
        for _ in 0..LINES_A_PAGE {
            self.0.move_cursor(one_line);
        }
        false
    }

    pub fn paste(&mut self, text: &str) {
        self.0.insert_str(text.replace('\0', ""));
    }

    fn is_selected(&self, line: usize, index: usize) -> bool {
        self.0.selection_range().is_some_and(|(start, end)| (start..end).contains(&(line, index)))
    }

    /// A line with the selection and the bytes of `wrong` marked, cut to keep the cursor in view.
    pub fn line(
        &self,
        number: usize,
        wrong: &Range<usize>,
        width: usize,
        glyphs: Glyphs,
    ) -> FieldLine {
        let text = &self.0.lines()[number];
        let has_cursor = self.cursor_line() == number;
        let cursor = if has_cursor { self.cursor_index() } else { 0 };
        // A blank at the end gives the cursor, or an error, a place there.
        let characters = text.char_indices().chain([(text.len(), ' ')]).enumerate();
        // However long the line is, only a width on each side of the cursor can be seen.
        let near_cursor = characters.skip(cursor.saturating_sub(width)).take(2 * width + 1);

        let mut runs: Vec<(Mark, String)> = Vec::new();
        let mut before_cursor = String::new();
        for (index, (offset, c)) in near_cursor {
            let mark = if self.is_selected(number, index) {
                Mark::Changed
            } else if wrong.contains(&offset) {
                Mark::Wrong
            } else {
                Mark::None
            };
            let shown = if c == '\t' { TAB.into() } else { c.to_string() };
            if index < cursor {
                before_cursor += &shown;
            }
            match runs.last_mut() {
                Some((last_mark, run)) if *last_mark == mark => *run += &shown,
                _ => runs.push((mark, shown)),
            }
        }
        let mut line = Line::default();
        for (mark, run) in runs {
            line = line.then(styled![Plain run].marked(mark));
        }

        let column = styled![Plain before_cursor].width(glyphs);
        let (hidden, line) = line.split_at((column + CURSOR_ROOM).saturating_sub(width), glyphs);
        let column = column.saturating_sub(hidden.width(glyphs));
        FieldLine { line, cursor: has_cursor.then_some(column) }
    }
}
