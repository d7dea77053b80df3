//! The lines of a body that are in view. They follow from its current row alone, never from
//! earlier frames.

use std::collections::VecDeque;
use std::ops::Range;

use super::pane::Body;
use super::text::{Line, Link};

/// One line of a row.
pub(crate) struct RowLine {
    pub row: usize,
    /// Which line of its row it is.
    pub place: usize,
    pub line: Line,
    pub link: Option<Link>,
}

/// A row that the user has gone to, and the line of the pane on which it is to stay, if any.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub row: usize,
    pub held_at: Option<usize>,
}

pub(crate) struct Window {
    pub header: Vec<Line>,
    pub rows: VecDeque<RowLine>,
    pub footer: Vec<Line>,
    pub more_above: bool,
    pub more_below: bool,
}

impl Window {
    pub fn lines(&self) -> impl Iterator<Item = &Line> {
        self.header.iter().chain(self.rows.iter().map(|row| &row.line)).chain(&self.footer)
    }

    pub fn height(&self) -> usize {
        self.header.len() + self.rows.len() + self.footer.len()
    }
}

impl Body<'_> {
    /// The rows that the step cannot be checked without.
    pub fn essential_rows(&self) -> Range<usize> {
        let rows = match (self.kept.clone(), self.current) {
            (Some(kept), Some(current)) => kept.start.min(current)..kept.end.max(current + 1),
            (Some(kept), None) => kept,
            (None, Some(current)) => current..current + 1,
            (None, None) => 0..0,
        };
        rows.start.min(self.rows)..rows.end.min(self.rows)
    }

    pub fn lines_of(&self, rows: Range<usize>) -> impl DoubleEndedIterator<Item = RowLine> {
        rows.flat_map(|index| {
            let row = (self.row)(index);
            let lines = row.lines.into_iter().enumerate();
            lines.map(move |(place, line)| RowLine { row: index, place, line, link: row.link })
        })
    }

    /// At most `height` lines. One row is shown even at the cost of the header and the footer.
    pub fn window(&self, height: usize, anchor: Option<Anchor>) -> Window {
        let spare = height.saturating_sub(self.rows.min(1));
        let header: Vec<Line> = self.header.iter().take(spare).cloned().collect();
        let footer: Vec<Line> = self.footer.iter().take(spare - header.len()).cloned().collect();
        let height = height - header.len() - footer.len();
        let mut window =
            Window { header, rows: VecDeque::new(), footer, more_above: false, more_below: false };
        if self.rows > 0 {
            let (rows, lines) = self.centre(height, anchor);
            self.fill(&mut window, rows, lines, anchor.and_then(|anchor| anchor.held_at), height);
        }
        window
    }

    /// The rows that the window is built round, and their lines.
    fn centre(&self, height: usize, anchor: Option<Anchor>) -> (Range<usize>, VecDeque<RowLine>) {
        let chosen = anchor.map(|anchor| anchor.row).or(self.linked);
        let essential = self.essential_rows();
        if chosen.is_none() && !essential.is_empty() {
            let lines: VecDeque<RowLine> =
                self.lines_of(essential.clone()).take(height + 1).collect();
            if lines.len() <= height {
                return (essential, lines);
            }
        }
        let row = chosen.or(self.current).unwrap_or(essential.start).min(self.rows - 1);
        (row..row + 1, self.lines_of(row..row + 1).collect())
    }

    fn fill(
        &self,
        window: &mut Window,
        centre: Range<usize>,
        mut lines: VecDeque<RowLine>,
        held_at: Option<usize>,
        height: usize,
    ) {
        if lines.len() > height {
            // The row is taller than the pane, so its first mark is brought to the middle.
            let marked = lines.iter().position(|entry| entry.line.is_marked()).unwrap_or(0);
            let first = marked.saturating_sub(height / 2).min(lines.len() - height);
            window.more_above = first > 0 || centre.start > 0;
            window.more_below = first + height < lines.len() || centre.end < self.rows;
            window.rows = lines.into_iter().skip(first).take(height).collect();
            return;
        }
        let mut above = self.lines_of(0..centre.start).rev();
        let mut below = self.lines_of(centre.end..self.rows);
        let spare = height - lines.len();
        for line in above.by_ref().take(held_at.unwrap_or(spare / 2).min(spare)) {
            lines.push_front(line);
        }
        lines.extend(below.by_ref().take(height - lines.len()));
        for line in above.by_ref().take(height - lines.len()) {
            lines.push_front(line);
        }
        // The end of a row whose start is out of sight would pass for a row of its own.
        let mut trimmed = false;
        while held_at.is_none() && lines.front().is_some_and(|first| first.place > 0) {
            lines.pop_front();
            lines.extend(below.next());
            trimmed = true;
        }
        window.more_above = trimmed || lines.front().is_some_and(|first| first.row > 0);
        window.more_below = below.next().is_some();
        window.rows = lines;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::kit::text::styled;

    fn shown(body: &Body, height: usize) -> String {
        body.window(height, None).lines().map(Line::plain).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_window_holds_the_kept_rows_if_it_can_and_the_current_one_always() {
        let body = Body::new(10, |row| styled![Plain row.to_string()]).pointing(Some(6));
        assert_eq!(shown(&body, 3), "5 6 7");
        let body = body.keeping(3..4);
        assert_eq!(shown(&body, 4), "3 4 5 6");
        assert_eq!(shown(&body, 3), "5 6 7");
    }

    #[test]
    fn an_old_row_is_not_shown_without_its_start() {
        let row = |row| vec![styled![Plain format!("{row}a")], styled![Plain format!("{row}b")]];
        assert_eq!(shown(&Body::new(3, row).pointing(Some(2)), 5), "1a 1b 2a 2b");
    }
}
