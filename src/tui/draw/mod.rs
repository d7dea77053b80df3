//! Drawing: the scene of the current step, laid out on the screen.

mod chrome;
mod overlay;
mod pane;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Direction, Layout as Solver, Position as Point, Rect};
use ratatui::style::Style;

use super::app::App;
use super::browse::Shown;
use super::theme::{Slot, Themes};
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, styled};
use crate::present::scene::{Body, Explanation, Layout, Look, Pane, Scene, Size, Viewport};
use crate::source::Result;

const SMALLEST: (u16, u16) = (40, 12);

/// A pane with its place.
pub(super) struct Placed<'a> {
    pub pane: Pane<'a>,
    area: Rect,
    pub viewport: Viewport,
    pub is_focused: bool,
}

/// The screen from top to bottom.
pub(super) struct Arrangement<'a> {
    header: chrome::Header,
    banner: Vec<Line>,
    middle: Rect,
    pub panes: Vec<Placed<'a>>,
    editor: Rect,
    explanation: Vec<Line>,
    footer: chrome::Footer,
}

struct Painter<'a> {
    buffer: &'a mut Buffer,
    themes: &'a Themes,
}

impl Painter<'_> {
    /// Writes on the first line of `area`.
    fn line(&mut self, area: Rect, line: Line, base: Style) {
        let mut x = area.x;
        for piece in line
            .clipped(area.width.into(), ambient())
            .spelt(ambient())
            .0
            .iter()
            .filter(|_| area.height > 0)
        {
            x = self
                .buffer
                .set_stringn(
                    x,
                    area.y,
                    &piece.text,
                    usize::from(area.right() - x),
                    base.patch(self.themes.of_piece(piece)),
                )
                .0;
        }
    }

    fn lines(&mut self, area: Rect, lines: impl IntoIterator<Item = Line>) {
        area.rows().zip(lines).for_each(|(row, line)| self.line(row, line, Style::new()));
    }

    /// An empty box with a title. That of the focused pane is heavier, so that colour is not all that tells.
    fn frame(&mut self, area: Rect, name: &str, caption: &str, is_focused: bool) -> Rect {
        use ratatui::symbols::border;
        use ratatui::widgets::{Block, Clear, Widget};
        let ascii = |across| border::Set {
            horizontal_top: across,
            horizontal_bottom: across,
            vertical_left: "|",
            vertical_right: "|",
            top_left: "+",
            top_right: "+",
            bottom_left: "+",
            bottom_right: "+",
        };
        let set = match (
            crate::present::kit::glyphs::ambient() == crate::present::kit::glyphs::Glyphs::Ascii,
            is_focused,
        ) {
            (true, _) => ascii(if is_focused { "=" } else { "-" }),
            (_, true) => border::THICK,
            _ => border::ROUNDED,
        };
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.themes.style(Slot::Plain));
        Block::bordered()
            .border_set(set)
            .border_style(self.themes.style(if is_focused { Slot::Focus } else { Slot::Border }))
            .render(area, self.buffer);
        let title = styled![Heading " ", Heading name, Faint if caption.is_empty() { "" } else { "  " }, Faint caption, Plain " "];
        let title_area = Rect {
            x: area.x + 1,
            width: area.width.saturating_sub(2).min(title.width(ambient()) as u16),
            height: 1,
            ..area
        }
        .intersection(area);
        Clear.render(title_area, self.buffer);
        self.line(title_area, title, self.themes.style(Slot::Plain));
        inside(area)
    }
}

fn inside(area: Rect) -> Rect {
    area.inner(ratatui::layout::Margin::new(1, 1))
}

fn place<'a>(layout: Layout<'a>, area: Rect, placed: &mut Vec<(Pane<'a>, Rect)>) {
    let (direction, parts) = match layout {
        Layout::Pane(pane) => return placed.push((pane, area)),
        Layout::Beside(parts) => (Direction::Horizontal, parts),
        Layout::Stacked(parts) => (Direction::Vertical, parts),
    };
    let constraints = parts.iter().map(|(size, _)| match *size {
        Size::Fixed(length) => Constraint::Length(length as u16),
        Size::Share(share) => Constraint::Fill(share),
    });
    let areas = Solver::new(direction, constraints).split(area);
    parts.into_iter().zip(areas.iter()).for_each(|((_, part), &area)| place(part, area, placed));
}

/// Takes up to `height` lines off the top or the bottom of `rest`.
fn take(rest: &mut Rect, height: usize, from_top: bool) -> Rect {
    let height = (height as u16).min(rest.height);
    rest.height -= height;
    let taken = Rect { y: if from_top { rest.y } else { rest.bottom() }, height, ..*rest };
    rest.y += if from_top { height } else { 0 };
    taken
}

impl App {
    pub(super) fn arrange(&self) -> Result<Arrangement<'_>> {
        let (width, height) = (usize::from(self.area.width), usize::from(self.area.height));
        let look = Look {
            width,
            height,
            glyphs: ambient(),
            predicting: self.predicting,
            breakpoints: &self.breakpoints,
        };
        let Scene { mut banner, layout, explanation, selection, .. } =
            crate::timeline::settled(self.view.scene(self.at, look))?.unwrap_or_else(|problem| {
                let explanation = Explanation::problem(&problem);
                Scene::new(
                    Pane::new("Error", move |view| Body::problem(&problem, view)).active(true),
                    explanation,
                )
            });
        let (header, footer, explanation) =
            (self.header(width), self.footer(width), self.explanation(explanation, width));
        let mut middle = self.area;
        take(&mut middle, header.lines.len(), true);
        take(&mut middle, footer.lines.len() + explanation.len(), false);
        let editor = take(&mut middle, self.editor_height(), false);
        banner.truncate(if self.browsing.zoomed || middle.height < 9 {
            0
        } else {
            usize::from(middle.height) / 3 + 1
        });
        let mut rest = middle;
        take(&mut rest, banner.len(), true);

        let mut panes = Vec::new();
        place(layout, rest, &mut panes);
        let chosen = panes.iter().position(|(pane, _)| Some(pane.name) == self.browsing.focus);
        let focused = chosen.or(panes.iter().position(|(pane, _)| pane.active)).unwrap_or(0);
        let mut placed = Vec::new();
        for (index, (pane, area)) in panes
            .into_iter()
            .enumerate()
            .filter(|(index, _)| *index == focused || !self.browsing.zoomed)
        {
            let (is_focused, area) =
                (index == focused, if self.browsing.zoomed { rest } else { area });
            let (width, height) = (inside(area).width.into(), inside(area).height.into());
            let mut viewport = Viewport {
                width,
                height,
                glyphs: ambient(),
                selection,
                pan: if is_focused { self.browsing.pan } else { 0 },
            };
            // A list keeps its rows while the cursor moves in it; everything else follows the cursor.
            if self.browsing.cursor.is_some()
                && (!is_focused
                    || self.browsing.cursor.is_some_and(|cursor| cursor.is_exact)
                    || !(pane.body)(viewport).stops.is_empty())
            {
                viewport.selection = self.browsing.link().or(selection);
            }
            placed.push(Placed { pane, area, viewport, is_focused });
        }
        Ok(Arrangement { header, banner, middle, panes: placed, editor, explanation, footer })
    }

    /// Draws the whole screen, and gives the place of the text cursor if there is one.
    pub(super) fn render(&mut self, buffer: &mut Buffer) -> Option<Point> {
        self.area = buffer.area;
        self.catch_up();
        let mut painter = Painter { buffer, themes: &self.themes };
        painter.buffer.set_style(self.area, self.themes.style(Slot::Plain));
        let (mut shown, mut cursor) = (Shown::default(), None);
        let excuse = if self.area.width < SMALLEST.0 || self.area.height < SMALLEST.1 {
            Some(format!("The terminal is too small: whilst needs {}x{}.", SMALLEST.0, SMALLEST.1))
        } else {
            let painted = self
                .arrange()
                .map(|arrangement| cursor = self.paint(arrangement, &mut painter, &mut shown));
            painted.err().map(|_| "Stopped. ← goes back, and any other key tries again.".into())
        };
        if let Some(excuse) = excuse {
            painter
                .lines(self.area, styled![Plain excuse].wrapped(self.area.width.into(), ambient()));
        }
        self.shown = shown;
        cursor
    }

    fn paint(
        &self,
        arrangement: Arrangement,
        painter: &mut Painter,
        shown: &mut Shown,
    ) -> Option<Point> {
        let Arrangement { header, banner, middle, panes, editor, explanation, footer } =
            arrangement;
        let mut rest = self.area;
        painter.lines(take(&mut rest, header.lines.len(), true), header.lines);
        let footer_area = take(&mut rest, footer.lines.len(), false);
        painter.lines(take(&mut rest, explanation.len(), false), explanation);
        let typing = footer
            .cursor
            .map(|column| Point::new(column as u16, footer_area.bottom().saturating_sub(1)));
        painter.lines(footer_area, footer.lines);
        shown.tabs = header.tabs;
        if self.overlay.is_some() {
            self.draw_overlay(middle, painter, shown);
            return typing;
        }
        painter.lines(middle, banner);
        for placed in panes.iter().filter(|placed| placed.area.width > 2 && placed.area.height > 2)
        {
            let lines = pane::draw(
                placed,
                self.browsing.cursor.filter(|_| placed.is_focused),
                self.editor.is_none(),
                painter,
            );
            shown.focused = if placed.is_focused { placed.pane.name } else { shown.focused };
            shown.panes.push((placed.area, placed.pane.name, lines));
        }
        let editing = self.draw_editor(editor, painter);
        typing.or(editing)
    }
}
