//! Finding a text in the focused pane.

use super::browse::{cursor_at, focused_body};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::Body;
use crate::present::kit::text::Line;
use crate::source::escape::cite;
use crate::source::{Result, progress};
use crate::timeline::Direction;
use crate::tui::state::App;
use crate::tui::state::browsing::Cursor;

/// What has to change to bring the text into view.
struct Hit {
    cursor: Option<Cursor>,
    pan: Option<isize>,
}

/// Goes to the next or previous place that holds the text of the search.
pub(super) fn next_hit(app: &mut App, direction: Direction) -> Result<()> {
    let Some(wanted) = app.browsing.search.clone() else { return Ok(()) };
    let from = app.browsing.cursor_index();
    let hit = find(&focused_body(app)?, &wanted, from, direction, app.glyphs)?;
    let Some(Hit { cursor, pan }) = hit else {
        app.browsing.search = None;
        app.say(format!("There is no {} in this pane; Tab goes to another.", cite(&wanted)));
        return Ok(());
    };
    if cursor.is_some() {
        app.browsing.cursor = cursor;
    }
    if let Some(pan) = pan {
        app.browsing.pan = pan;
    }
    Ok(())
}

/// The headings of a table come first. Then the rows are searched, once round and in any case.
fn find(
    body: &Body,
    wanted: &str,
    cursor: Option<usize>,
    direction: Direction,
    glyphs: Glyphs,
) -> Result<Option<Hit>> {
    if let Some(locate) = &body.locate
        && let Some((row, pan)) = locate(wanted)
    {
        return Ok(Some(Hit { cursor: row.map(|row| cursor_at(body, row)), pan: Some(pan) }));
    }
    let is_drawing = !body.stops.is_empty();
    let from = if is_drawing { body.current } else { cursor.or(body.current) };
    let from = from.unwrap_or(0).min(body.rows);
    let wanted = wanted.to_lowercase();
    let holds_it = |line: &&Line| glyphs.spell(&line.plain()).to_lowercase().contains(&wanted);
    for distance in 1..=body.rows {
        progress::tick("searching", distance, Some(body.rows))?;
        let ahead = match direction {
            Direction::Forward => distance,
            Direction::Back => body.rows - distance,
        };
        let row = (from + ahead) % body.rows;
        if let Some(line) = (body.row)(row).lines.iter().find(holds_it) {
            let index = if is_drawing { stop_with(body, line, &wanted) } else { Some(row) };
            return Ok(Some(Hit { cursor: index.map(|index| cursor_at(body, index)), pan: None }));
        }
    }
    Ok(None)
}

/// The stop of a drawing that the text belongs to, on this line.
fn stop_with(body: &Body, Line(pieces): &Line, wanted: &str) -> Option<usize> {
    let link = pieces.iter().find(|piece| piece.text.to_lowercase().contains(wanted))?.link?;
    body.stops.iter().position(|&stop| stop == link)
}
