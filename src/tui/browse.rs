//! Looking about within one step: focus, cursor, search, and the mouse.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position as Point, Rect};

use super::app::{App, Overlay};
use super::layout::panes::Placed;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, Link};
use crate::present::scene::Body;
use crate::source::escape::cite;
use crate::source::{Result, progress};

/// The user's place in the focused pane.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// A row, or in a drawing one of its stops.
    pub index: usize,
    pub link: Option<Link>,
    /// After a click, the line of the pane on which the row stays, so that it does not jump from under the mouse.
    pub held_at: Option<usize>,
    /// Whether a click picked one thing within the row, such as a token of the source.
    pub is_exact: bool,
}

#[derive(Default)]
pub(super) struct Browsing {
    /// With none, the pane of the current step has the focus.
    pub focus: Option<&'static str>,
    pub cursor: Option<Cursor>,
    pub pan: isize,
    pub zoomed: bool,
    pub search: Option<String>,
}

impl Browsing {
    pub fn after_step(&mut self, in_new_stage: bool) {
        (self.cursor, self.pan) = (None, 0);
        if in_new_stage {
            (self.focus, self.search) = (None, None);
        }
    }

    pub fn link(&self) -> Option<Link> {
        self.cursor?.link
    }

    fn focus_on(&mut self, pane: &'static str) {
        *self = Browsing { focus: Some(pane), zoomed: self.zoomed, ..Browsing::default() };
    }
}

/// A line of a pane as it was drawn.
pub(super) struct ShownLine {
    pub area: Rect,
    pub row: usize,
    /// How far down among the rows the row begins.
    pub top: usize,
    pub line: Line,
    pub link: Option<Link>,
}

#[derive(Default)]
pub(super) struct Shown {
    pub panes: Vec<(Rect, &'static str, Vec<ShownLine>)>,
    pub focused: &'static str,
    pub tabs: Vec<(Rect, char)>,
    /// The furthest that an overlay can scroll, and where each entry of the gallery is.
    pub overlay_rows: usize,
    pub entries: Vec<(Rect, usize)>,
}

fn cursor_at(body: &Body, index: usize) -> Cursor {
    Cursor {
        index,
        link: body.stops.get(index).copied().or_else(|| (body.row)(index).link),
        held_at: None,
        is_exact: false,
    }
}

impl App {
    fn with_focused<T>(&self, work: impl FnOnce(&Body) -> T) -> Result<Option<T>> {
        let frame = self.arrange()?;
        Ok(frame
            .panes
            .iter()
            .find(|placed| placed.is_focused)
            .map(|placed: &Placed| work(&placed.body())))
    }

    pub(super) fn cycle_focus(&mut self, forward: bool) -> Result<()> {
        let zoomed = std::mem::take(&mut self.browsing.zoomed);
        let panes = self.arrange().map(|frame| {
            frame
                .panes
                .iter()
                .map(|placed| (placed.pane.name, placed.is_focused))
                .collect::<Vec<_>>()
        });
        self.browsing.zoomed = zoomed;
        let panes = panes?;
        let own = panes.iter().position(|pane| pane.1).unwrap_or(0);
        self.browsing
            .focus_on(panes[(own + if forward { 1 } else { panes.len() - 1 }) % panes.len()].0);
        Ok(())
    }

    pub(super) fn move_cursor(&mut self, by: isize) -> Result<()> {
        let from = self.browsing.cursor.map(|cursor| cursor.index);
        let moved = self.with_focused(|body| {
            let (count, start) = if body.stops.is_empty() {
                (body.rows, body.current)
            } else {
                (body.stops.len(), None)
            };
            Some(cursor_at(
                body,
                from.or(start)
                    .map_or(0, |from| from.saturating_add_signed(by))
                    .min(count.checked_sub(1)?),
            ))
        })?;
        self.browsing.cursor = moved.flatten();
        Ok(())
    }

    pub(super) fn open_row(&mut self) -> Result<()> {
        let (cursor, width) =
            (self.browsing.cursor, usize::from(self.area.width).saturating_sub(6));
        let opened = self.with_focused(|body| {
            body.open.as_ref()?(
                cursor
                    .map(|cursor| cursor.index)
                    .or(body.current)
                    .filter(|&row| row < body.rows)?,
                width,
            )
        })?;
        match opened.flatten() {
            Some(detail) => self.overlay = Some((Overlay::Detail(detail, 1), 0)),
            None => self.browsing.zoomed ^= true,
        }
        Ok(())
    }

    /// Goes to the next or previous row of the focused pane that holds the text of the search.
    pub(super) fn search(&mut self, forward: bool) -> Result<()> {
        let (wanted, from) = (
            self.browsing.search.clone().unwrap_or_default(),
            self.browsing.cursor.map(|cursor| cursor.index),
        );
        let found =
            self.with_focused(|body| -> Result<Option<(Option<Cursor>, Option<isize>)>> {
                if let Some((row, pan)) = body.locate.as_ref().and_then(|locate| locate(&wanted)) {
                    return Ok(Some((row.map(|row| cursor_at(body, row)), Some(pan))));
                }
                let (from, wanted) = (
                    from.filter(|_| body.stops.is_empty())
                        .or(body.current)
                        .unwrap_or(0)
                        .min(body.rows),
                    wanted.to_lowercase(),
                );
                for distance in 1..=body.rows {
                    progress::tick("searching", distance, Some(body.rows))?;
                    let index =
                        (from + if forward { distance } else { body.rows - distance }) % body.rows;
                    let row = (body.row)(index);
                    if let Some(line) = row.lines.iter().find(|line| {
                        crate::present::kit::glyphs::ambient()
                            .spell(&line.plain())
                            .to_lowercase()
                            .contains(&wanted)
                    }) {
                        let piece = line.0.iter().find(|piece| {
                            !body.stops.is_empty() && piece.text.to_lowercase().contains(&wanted)
                        });
                        let stop = piece.and_then(|piece| {
                            body.stops.iter().position(|&stop| Some(stop) == piece.link)
                        });
                        return Ok(Some((
                            stop.or(body.stops.is_empty().then_some(index))
                                .map(|index| cursor_at(body, index)),
                            None,
                        )));
                    }
                }
                Ok(None)
            })?;
        match found.transpose()?.flatten() {
            Some((cursor, pan)) => {
                (self.browsing.cursor, self.browsing.pan) =
                    (cursor.or(self.browsing.cursor), pan.unwrap_or(self.browsing.pan))
            }
            None => {
                self.browsing.search = None;
                self.say(format!(
                    "There is no {} in this pane; Tab goes to another.",
                    cite(&wanted)
                ));
            }
        }
        Ok(())
    }

    /// Tells whether anything has changed.
    pub(super) fn mouse(&mut self, mouse: MouseEvent) -> bool {
        let point = Point::new(mouse.column, mouse.row);
        let scroll = match mouse.kind {
            _ if self.prompt.is_some() || self.editor.is_some() => return false,
            MouseEventKind::Down(MouseButton::Left) => None,
            MouseEventKind::ScrollDown => Some(3),
            MouseEventKind::ScrollUp => Some(-3),
            _ => return false,
        };
        self.notice = None;
        if let Some((overlay, row)) = &mut self.overlay {
            let last = if matches!(overlay, Overlay::Gallery) {
                crate::gallery::EXAMPLES.len() - 1
            } else {
                self.shown.overlay_rows
            };
            let clicked = self
                .shown
                .entries
                .iter()
                .find(|entry| entry.0.contains(point))
                .map(|entry| entry.1);
            *row = scroll
                .map(|by| (*row).min(last).saturating_add_signed(by))
                .or(clicked)
                .unwrap_or(*row)
                .min(last);
        } else if let Some(&(_, key)) =
            self.shown.tabs.iter().find(|tab| tab.0.contains(point) && scroll.is_none())
        {
            self.attempt(|app| app.enter_stage(key));
        } else if let Some(pane) = self.shown.panes.iter().position(|pane| pane.0.contains(point)) {
            // Several turns of the wheel may come before the next frame, so the new focus is noted at once.
            let name = self.shown.panes[pane].1;
            if std::mem::replace(&mut self.shown.focused, name) != name {
                self.browsing.focus_on(name);
            }
            match scroll {
                Some(by) => self.attempt(|app| app.move_cursor(by)),
                None => self.click(pane, point),
            }
        }
        true
    }

    fn click(&mut self, pane: usize, point: Point) {
        if let Some(shown) =
            self.shown.panes[pane].2.iter().find(|shown| shown.area.contains(point))
        {
            let link =
                shown.line.link_at(usize::from(point.x - shown.area.x), ambient()).or(shown.link);
            let (row, held_at, is_exact) = (shown.row, Some(shown.top), link != shown.link);
            let index = self.with_focused(|body| {
                if body.stops.is_empty() {
                    Some(row)
                } else {
                    body.stops.iter().position(|&stop| Some(stop) == link)
                }
            });
            self.browsing.cursor = index.ok().flatten().flatten().map(|index| Cursor {
                index,
                link,
                held_at,
                is_exact,
            });
        }
    }
}
