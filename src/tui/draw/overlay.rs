//! The help, the gallery, an opened term, and the editor.

use ratatui::layout::{Margin, Position as Point, Rect};
use ratatui::style::Style;

use super::painter::{Border, Painter};
use crate::gallery::EXAMPLES;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, Role, labelled, styled};
use crate::tui::app::{App, Overlay};
use crate::tui::browse::Shown;
use crate::tui::keys::KEYS;
use crate::tui::theme::Slot;

fn help(width: usize) -> Vec<Line> {
    let keys = |keys: &str| styled![Key keys];
    let indent = KEYS.iter().map(|binding| keys(binding.0).width(ambient()) + 2).max().unwrap_or(0);
    let mouse = ("mouse", "click to focus and select, wheel to scroll");
    KEYS.iter()
        .map(|&(names, _, does)| (names, does))
        .chain([mouse])
        .flat_map(|(names, does)| {
            labelled(keys(names).padded(indent, ambient()), styled![Plain does], width, ambient())
        })
        .collect()
}

impl App {
    pub(super) fn draw_overlay(&self, area: Rect, painter: &mut Painter, shown: &mut Shown) {
        let Some((overlay, row)) = &self.overlay else { return };
        let inner = area.inner(Margin::new(2, 1));
        let (width, height) = (usize::from(inner.width), usize::from(inner.height));
        let (title, caption, lines) = match overlay {
            Overlay::Help => ("Keys", String::new(), help(width)),
            Overlay::Gallery => {
                let entry = |(index, example): (usize, &crate::gallery::Example)| {
                    let start = styled![Rule if index == *row { "▶ " } else { "  " }]
                        .then(styled![Name example.name].padded(16, ambient()))
                        .then(styled![Plain example.title].padded(42, ambient()));
                    start.and(Role::Faint, if width > 110 { example.watch_for } else { "" })
                };
                (
                    "Gallery",
                    "in the order of the course".into(),
                    EXAMPLES.iter().enumerate().map(entry).collect(),
                )
            }
            Overlay::Detail(detail, revealed) => {
                let pointed = |(index, (lines, _)): (usize, &(Vec<Line>, _))| {
                    let label =
                        styled![Rule if index + 1 == *revealed && index > 0 { "▶ " } else { "  " }];
                    crate::present::kit::text::hanging(label, lines.clone(), ambient())
                };
                let caption = if detail.parts.len() > 1 {
                    format!("{revealed} of {}", detail.parts.len())
                } else {
                    String::new()
                };
                (
                    detail.title.as_str(),
                    caption,
                    detail.parts[..*revealed].iter().enumerate().flat_map(pointed).collect(),
                )
            }
        };
        shown.overlay_rows = lines.len().saturating_sub(height);
        let is_gallery = matches!(overlay, Overlay::Gallery);
        let first = (if is_gallery { row.saturating_sub(height / 2) } else { *row })
            .min(shown.overlay_rows);
        let more = if first < shown.overlay_rows && !is_gallery { "  ↓ for more" } else { "" };
        painter.frame(area, title, format!("{caption}{more}").trim(), Border::Focused);
        for (area, (index, line)) in inner.rows().zip(lines.into_iter().enumerate().skip(first)) {
            if is_gallery {
                shown.entries.push((area, index));
                painter.buffer.set_style(
                    area,
                    if index == *row { self.themes.style(Slot::Cursor) } else { Style::new() },
                );
            }
            painter.line(area, line);
        }
    }

    pub(super) fn editor_height(&self) -> usize {
        self.editor.as_ref().map_or(0, |editor| {
            let spare = usize::from(!self.workspace.documents[editor.current].is_line);
            (editor.fields[editor.current].lines().len() + 2 + spare)
                .min(usize::from(self.area.height) * 2 / 5)
        })
    }

    /// Gives the place of the cursor.
    pub(super) fn draw_editor(&self, area: Rect, painter: &mut Painter) -> Option<Point> {
        let editor = self.editor.as_ref().filter(|_| area.height > 2)?;
        let (field, document) =
            (&editor.fields[editor.current], &self.workspace.documents[editor.current]);
        let inner = painter.frame(area, "Edit", &document.source.name, Border::Focused);
        let error = self
            .view
            .error()
            .filter(|error| {
                error.source.as_ref().is_some_and(|source| source.name == document.source.name)
            })
            .and_then(|error| error.span);
        let (count, height) = (field.lines().len(), usize::from(inner.height));
        let (first, mut cursor) =
            (field.cursor().0.saturating_sub(height / 2).min(count.saturating_sub(height)), None);
        for (area, number) in inner.rows().zip(first..count) {
            let numbered = format!("{:>1$} ", number + 1, count.to_string().len());
            let margin = styled![Faint if document.is_line { " " } else { &numbered }];
            let start = if number < document.source.line_count() {
                document.source.line_span(number).start()
            } else {
                usize::MAX
            };
            let wrong = error.map_or(0..0, |span| {
                span.start().saturating_sub(start)
                    ..span.end().max(span.start() + 1).saturating_sub(start)
            });
            let (line, column) = field.line(
                number,
                wrong,
                usize::from(area.width).saturating_sub(margin.width(ambient())),
            );
            cursor = column
                .map(|column| {
                    Point::new(
                        (area.x + (margin.width(ambient()) + column) as u16).min(area.right()),
                        area.y,
                    )
                })
                .or(cursor);
            painter.line(area, margin.then(line));
        }
        cursor
    }
}
