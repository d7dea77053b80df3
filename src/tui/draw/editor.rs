//! Draws the text that is being edited, with its error marked.

use std::ops::Range;

use ratatui::layout::{Position as Point, Rect};

use super::painter::{Border, Painter};
use crate::present::kit::text::styled;
use crate::source::{Source, Span};
use crate::tui::layout::area::BORDERS;
use crate::tui::state::App;
use crate::tui::state::editor::Editor;

/// Gives the place of the cursor.
pub(super) fn draw(app: &App, editor: &Editor, area: Rect, painter: &mut Painter) -> Option<Point> {
    if area.height <= BORDERS {
        return None;
    }
    let field = editor.field();
    let document = &app.workspace[editor.current];
    let inner = painter.frame(area, "Edit", &document.source.name, Border::Focused);
    let error = error_in(app, &document.source);
    let count = field.line_count();
    let digits = count.to_string().len();
    let height = usize::from(inner.height);
    let first = field.cursor_line().saturating_sub(height / 2).min(count.saturating_sub(height));

    let mut cursor = None;
    for (area, number) in inner.rows().zip(first..count) {
        let margin =
            if document.is_line() { " ".into() } else { format!("{:>digits$} ", number + 1) };
        let wrong = error.map_or(0..0, |span| bytes_in_line(span, &document.source, number));
        let room = usize::from(area.width).saturating_sub(margin.len());
        let text = field.line(number, &wrong, room, app.glyphs);
        if let Some(column) = text.cursor {
            let x = area.x + (margin.len() + column) as u16;
            cursor = Some(Point::new(x.min(area.right()), area.y));
        }
        painter.line(area, styled![Faint margin].then(text.line));
    }
    cursor
}

fn error_in(app: &App, source: &Source) -> Option<Span> {
    let error = app.view.error()?;
    if error.source.as_ref()?.name == source.name { error.span } else { None }
}

/// A span, counted from the start of a line. An empty one is widened, so that it can be seen.
fn bytes_in_line(span: Span, source: &Source, line: usize) -> Range<usize> {
    if line >= source.line_count() {
        return 0..0;
    }
    let line_start = source.line_span(line).start();
    let end = span.end().max(span.start() + 1);
    span.start().saturating_sub(line_start)..end.saturating_sub(line_start)
}
