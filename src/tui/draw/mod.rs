//! Drawing: the scene of the current step, laid out on the screen.

mod chrome;
mod overlay;
mod painter;
mod pane;
mod scroll;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position as Point, Rect};

use super::app::App;
use super::browse::Shown;
use super::layout::area::{take_bottom, take_top};
use super::layout::panes::{self, Placed};
use super::theme::Slot;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, styled};
use crate::present::scene::{Body, Explanation, Look, Pane, Scene};
use crate::source::Result;
use painter::{Border, Painter};

const SMALLEST: (u16, u16) = (40, 12);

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
            (self.header(width), self.footer(width), self.explanation(explanation));
        let mut middle = self.area;
        take_top(&mut middle, header.lines.len());
        take_bottom(&mut middle, footer.lines.len() + explanation.len());
        let editor = take_bottom(&mut middle, self.editor_height());
        banner.truncate(if self.browsing.zoomed || middle.height < 9 {
            0
        } else {
            usize::from(middle.height) / 3 + 1
        });
        let mut rest = middle;
        take_top(&mut rest, banner.len());

        let placed = panes::place(layout, rest, &self.browsing, selection, self.glyphs);
        Ok(Arrangement { header, banner, middle, panes: placed, editor, explanation, footer })
    }

    /// Draws the whole screen, and gives the place of the text cursor if there is one.
    pub(super) fn render(&mut self, buffer: &mut Buffer) -> Option<Point> {
        self.area = buffer.area;
        self.catch_up();
        let mut painter = Painter { buffer, themes: &self.themes, glyphs: self.glyphs };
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
        painter.lines(take_top(&mut rest, header.lines.len()), header.lines);
        let footer_area = take_bottom(&mut rest, footer.lines.len());
        painter.lines(take_bottom(&mut rest, explanation.len()), explanation);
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
                if placed.is_focused && self.editor.is_none() {
                    Border::Focused
                } else {
                    Border::Plain
                },
                painter,
            );
            shown.focused = if placed.is_focused { placed.pane.name } else { shown.focused };
            shown.panes.push((placed.area, placed.pane.name, lines));
        }
        let editing = self.draw_editor(editor, painter);
        typing.or(editing)
    }
}
