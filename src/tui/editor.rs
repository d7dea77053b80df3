//! Editing in place. The text area crate keeps the text, the cursor and the undo history;
//! the drawing is ours, so that errors can be marked and control characters escaped.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui_textarea::{CursorMove, TextArea};

use super::app::App;
use super::keys;
use super::prompt::Purpose;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::subject::Subject;
use crate::source::{Problem, Result, limits};
use crate::workspace::{INPUT, Workspace};

/// A text with a cursor.
pub(super) struct Field(TextArea<'static>);

impl Field {
    /// The cursor starts at the given line, or else at the end.
    pub fn new(text: &str, line: Option<usize>) -> Field {
        let mut area = TextArea::new(text.split('\n').map(String::from).collect());
        area.move_cursor(line.map_or(CursorMove::Bottom, |line| {
            CursorMove::Jump(line.min(u16::MAX.into()) as u16, 0)
        }));
        area.move_cursor(CursorMove::End);
        Field(area)
    }

    pub fn text(&self) -> String {
        self.0.lines().join("\n")
    }

    pub fn lines(&self) -> &[String] {
        self.0.lines()
    }

    /// Its line, and the characters before it there.
    pub fn cursor(&self) -> (usize, usize) {
        (self.0.cursor().0, self.0.cursor().1)
    }

    /// Tells whether the text has changed.
    pub fn key(&mut self, key: KeyEvent) -> bool {
        let mut page = |towards| (0..10).for_each(|_| self.0.move_cursor(towards));
        match (keys::typed(key), key.code) {
            (Some(c), _) => return self.0.insert_str(c.to_string()),
            (_, KeyCode::Char('z')) if key.modifiers == KeyModifiers::CONTROL => {
                return self.0.undo();
            }
            (_, KeyCode::Char('u')) if key.modifiers == KeyModifiers::CONTROL => {
                return self.cursor().1 > 0 && self.0.delete_line_by_head();
            }
            (_, KeyCode::PageDown) => page(CursorMove::Down),
            (_, KeyCode::PageUp) => page(CursorMove::Up),
            _ => return self.0.input(key),
        }
        false
    }

    pub fn paste(&mut self, text: &str) {
        self.0.insert_str(text.replace('\0', ""));
    }

    /// A line with the selection and the bytes of `wrong` marked, cut so that the cursor is in view,
    /// and the cursor's column if it is on this line.
    pub fn line(
        &self,
        number: usize,
        wrong: std::ops::Range<usize>,
        width: usize,
    ) -> (Line, Option<usize>) {
        let (text, cursor) = (
            &self.lines()[number],
            Some(self.cursor()).filter(|cursor| cursor.0 == number).map(|cursor| cursor.1),
        );
        let first = cursor.map_or(0, |column| column.saturating_sub(width));
        let is_selected = |column: usize| {
            self.0
                .selection_range()
                .is_some_and(|(start, end)| (start..end).contains(&(number, column)))
        };
        let (mut runs, mut before_cursor): (Vec<(Mark, String)>, _) = (Vec::new(), String::new());
        for (column, (offset, c)) in text
            .char_indices()
            .chain([(text.len(), ' ')])
            .enumerate()
            .skip(first)
            .take(2 * width + 1)
        {
            let mark = if is_selected(column) {
                Mark::Changed
            } else if wrong.contains(&offset) {
                Mark::Wrong
            } else {
                Mark::None
            };
            let shown = if c == '\t' { "    ".into() } else { c.to_string() };
            before_cursor += if cursor.is_some_and(|cursor| column < cursor) { &shown } else { "" };
            match runs.last_mut().filter(|run| run.0 == mark) {
                Some(run) => run.1 += &shown,
                None => runs.push((mark, shown)),
            }
        }
        let line = runs.into_iter().fold(Line::default(), |line, (mark, text)| {
            line.then(Line::default().and(Role::Plain, text).marked(mark))
        });
        let column = styled![Plain before_cursor].width(ambient());
        let (hidden, line) = line.split_at((column + 2).saturating_sub(width), ambient());
        (line, cursor.map(|_| column.saturating_sub(hidden.width(ambient()))))
    }
}

pub(super) struct Editor {
    /// One for each document of the workspace.
    pub fields: Vec<Field>,
    pub current: usize,
    /// The view has yet to be made from the latest text.
    is_ahead: bool,
}

impl Editor {
    fn store(&mut self, workspace: &mut Workspace) {
        workspace.documents[self.current].set_text(self.fields[self.current].text());
        self.is_ahead = true;
    }

    pub fn paste(&mut self, text: &str, workspace: &mut Workspace) {
        self.fields[self.current].paste(text);
        self.store(workspace);
    }

    pub fn reload(&mut self, workspace: &Workspace, document: usize) {
        self.fields[document] = Field::new(
            &workspace.documents[document].source.text,
            Some(self.fields[document].cursor().0),
        );
    }
}

impl App {
    /// Starts at the error if there is one, and else where a "what if" is most likely.
    pub(super) fn begin_editing(&mut self) {
        let (documents, subject) = (&self.workspace.documents, self.workspace.subject);
        let error = self.view.error().and_then(|error| {
            Some((
                documents.iter().position(|document| {
                    error.source.as_ref().is_some_and(|source| source.name == document.source.name)
                })?,
                error.span,
            ))
        });
        let wants_input = !subject.runs()
            && (subject != Subject::Grammar
                || self.wanted.unwrap_or(self.at).stage.0 != '1'
                || self.stage_keys().len() == 1);
        let picked = self.browsing.link().and_then(|link| {
            if let crate::present::kit::text::Link::Text(span) = link { Some(span) } else { None }
        });
        let (current, span) = error.unwrap_or((
            if wants_input { INPUT } else { 0 },
            picked.or(self.stage().span(self.at.step)),
        ));
        let field = |(index, document): (usize, &crate::workspace::Document)| {
            let line = span
                .filter(|_| index == current)
                .map_or(0, |span| document.source.line_of(span.start()));
            Field::new(&document.source.text, Some(line).filter(|_| !document.is_line))
        };
        self.editor = Some(Editor {
            fields: documents.iter().enumerate().map(field).collect(),
            current,
            is_ahead: false,
        });
    }

    pub(super) fn editor_key(&mut self, key: KeyEvent) -> Result<()> {
        let Some(editor) = &mut self.editor else { return Ok(()) };
        let (count, is_line) =
            (editor.fields.len(), self.workspace.documents[editor.current].is_line);
        match key.code {
            KeyCode::Tab => editor.current = (editor.current + 1) % count,
            KeyCode::BackTab => editor.current = (editor.current + count - 1) % count,
            KeyCode::Esc | KeyCode::Enter if key.code == KeyCode::Esc || is_line => {
                // Enter on an empty line gives the empty input.
                if key.code == KeyCode::Enter {
                    editor.store(&mut self.workspace);
                }
                self.catch_up();
                self.editor = None;
            }
            _ if editor.fields[editor.current].key(key) => editor.store(&mut self.workspace),
            _ => {}
        }
        Ok(())
    }

    /// Makes the view from the edited text. Done once before a frame, so that fast typing is not held up.
    pub(super) fn catch_up(&mut self) {
        if self.editor.as_mut().is_some_and(|editor| std::mem::take(&mut editor.is_ahead)) {
            match self.workspace.documents.iter().try_for_each(|document| {
                limits::SCREEN_SOURCE_SIZE.check(document.source.text.len())
            }) {
                Ok(()) => self.texts_changed(),
                Err(problem) => self.attempt(|_| Err(problem)),
            }
        }
    }

    /// Saves the text being edited, or else the first with unsaved changes.
    pub(super) fn save(&mut self) -> Result<()> {
        let documents = &self.workspace.documents;
        let edited = self
            .editor
            .as_ref()
            .map(|editor| editor.current)
            .filter(|&index| !documents[index].is_line);
        let index = edited
            .or(documents.iter().position(|document| document.is_unsaved()))
            .ok_or_else(|| Problem::new("there are no unsaved changes to a file"))?;
        match documents[index].path().map(PathBuf::from) {
            Some(path) if documents[index].is_stale() => {
                self.ask(Purpose::Overwrite(path, Some(index)), "")
            }
            Some(path) => self.save_to(index, &path)?,
            None => self.ask(Purpose::SaveAs(index), &documents[index].source.name.clone()),
        }
        Ok(())
    }

    pub(super) fn save_to(&mut self, document: usize, path: &Path) -> Result<()> {
        self.workspace.documents[document].save(path)?;
        self.say(format!("Saved {}.", path.display()));
        Ok(())
    }
}
