//! The tree of calls as a table: each call with its input, and its set as results and rests.
//!
//! ```text
//!   call             input      result     rest
//!   E                2 * 3 + 4
//!   ╰ T ~ '+' ~ E
//!     ├ T            2 * 3 + 4  2 * 3      + 4
//!     │                         2          * 3 + 4
//! ```

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, POINTER, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, flowed, hanging, styled};

/// Between two columns.
const GAP: usize = 2;
/// The columns by which a call stands further in than its caller.
pub(crate) const INDENT: usize = 2;
/// No column is narrower, so that the headings and a short note fit.
const NARROWEST: usize = 7;
/// The lines of the pane that are left to the other rows, however large a set is.
const LINES_BESIDE_A_SET: usize = 5;

/// The widths of the columns. That of the rests is the input's.
#[derive(Clone, Copy)]
pub(crate) struct Columns {
    pub call: usize,
    pub input: usize,
    pub result: usize,
}

impl Columns {
    pub fn total(self) -> usize {
        POINTER + self.call + 2 * self.input + self.result + 3 * GAP
    }

    /// Takes from the results and the inputs by turns until they fit, and then from the calls.
    pub fn within(self, width: usize) -> Columns {
        let least = |columns: usize| columns.clamp(NARROWEST, width.max(NARROWEST));
        let mut fitted = Columns {
            call: least(self.call),
            input: least(self.input),
            result: least(self.result),
        };
        while fitted.total() > width {
            if fitted.result > NARROWEST && 3 * fitted.result > 4 * fitted.input {
                fitted.result -= 1;
            } else if fitted.input > NARROWEST {
                fitted.input -= 1;
            } else if fitted.call > NARROWEST {
                fitted.call -= 1;
            } else {
                break;
            }
        }
        fitted
    }
}

/// The results of a set that have one rest.
pub(crate) struct Group {
    pub rest: Line,
    /// Empty if they are too many, or cannot be told apart in their column.
    pub results: Vec<Line>,
    /// Stands for all the results, as `5 trees` does.
    pub summary: Line,
    /// Their number, unless it is 1.
    pub count: Option<String>,
}

pub(crate) enum Outcome {
    /// The call has not returned.
    Open,
    /// Stands in place of a set.
    Note(Line),
    /// Follows the parser at once, and takes the rest of the row.
    Remark(Line),
    /// The first groups of a set, and the number of all its groups.
    Set(Vec<Group>, usize),
}

impl Outcome {
    pub fn note(text: impl AsRef<str>) -> Outcome {
        Outcome::Note(styled![Faint text.as_ref()])
    }

    /// For a set whose pairs are dropped.
    pub fn struck_out(mut self) -> Outcome {
        if let Outcome::Set(groups, _) = &mut self {
            for Group { rest, results, summary, .. } in groups {
                for line in results.iter_mut().chain([rest, summary]) {
                    *line = line.clone().marked(Mark::Dropped);
                }
            }
        }
        self
    }

    pub fn failure(text: impl AsRef<str>) -> Outcome {
        Outcome::Note(styled![Bad "✗ ", Faint text.as_ref()])
    }
}

pub(crate) struct Entry {
    pub depth: usize,
    pub parser: Line,
    /// Empty where it is the caller's.
    pub input: Line,
    pub outcome: Outcome,
}

/// How much is shown of the sets, from most to least.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    EveryResult,
    LineForEachRest,
    /// Only the step's own set keeps its two columns.
    RestsInOneLine,
}

#[derive(Default)]
pub(crate) struct Table {
    entries: Vec<Entry>,
    /// The first entry that the step reads. It reads all from there on.
    first_needed: Option<usize>,
    /// The entry of what the step does.
    current: usize,
}

impl Table {
    pub fn add(&mut self, depth: usize, parser: Line, input: Line, outcome: Outcome) {
        self.entries.push(Entry { depth, parser, input, outcome });
    }

    /// Adds an entry whose input is that of its caller.
    pub fn add_below(&mut self, depth: usize, parser: Line, outcome: Outcome) {
        self.add(depth, parser, Line::default(), outcome);
    }

    /// The step reads the entries that are added from here on.
    pub fn need_the_rest(&mut self) {
        self.first_needed.get_or_insert(self.entries.len());
    }

    pub fn point_at_last(&mut self) {
        self.current = self.entries.len() - 1;
    }

    /// Shows the sets in as much detail as leaves room for all that the step reads.
    pub fn body<'a>(&self, columns: Columns, view: Viewport) -> Body<'a> {
        let count = self.entries.len();
        let room = view.height.saturating_sub(1);
        let mut first = self.first_needed.unwrap_or(count).min(self.current);
        let height = |rows: &[Vec<Line>]| rows.iter().map(Vec::len).sum::<usize>();
        let mut rows = Vec::new();
        for detail in [Detail::EveryResult, Detail::LineForEachRest, Detail::RestsInOneLine] {
            let drawing = Drawing { table: self, columns, view, detail };
            rows = (0..count).map(|index| drawing.row(index)).collect();
            if height(&rows[first..]) <= room {
                break;
            }
        }
        // What still does not fit is left to scrolling.
        while first < self.current && height(&rows[first..]) > room {
            first += 1;
        }
        let mut end = count;
        while end > self.current + 1 && height(&rows[first..end]) > room {
            end -= 1;
        }
        let body = Body::new(count, move |index| rows[index].clone());
        let body = body.pointing(Some(self.current)).keeping(first..end).keyed(signs());
        Body { header: vec![heading(columns, view.glyphs)], ..body }
    }

    /// The lines that join an entry to its caller: before its first line, and before the others.
    fn guides(&self, index: usize) -> (Line, Line) {
        let depth = self.entries[index].depth;
        let goes_on = |level: usize| {
            let mut later = self.entries[index + 1..].iter().map(|entry| entry.depth);
            later.find(|&own| own <= level) == Some(level)
        };
        let through = |level| if goes_on(level) { "│ " } else { "  " };
        let outer: String = (1..depth).map(through).collect();
        if depth == 0 {
            return (Line::default(), Line::default());
        }
        let own = if goes_on(depth) { "├ " } else { "╰ " };
        (styled![Faint outer, Faint own], styled![Faint outer, Faint through(depth)])
    }
}

pub(crate) fn signs() -> [Sign; 5] {
    [
        Sign::new("(in)", "the input").shown_as("in"),
        Sign::new("ε", "empty"),
        Sign::of_mark(Mark::Dropped, "struck out", "dropped"),
        Sign::new("…", "left out"),
        Sign::new("×", "n results have this rest").shown_as("×n"),
    ]
}

fn heading(columns: Columns, glyphs: Glyphs) -> Line {
    let mut line = Line::blanks(POINTER);
    for (name, width) in
        [("call", columns.call), ("input", columns.input), ("result", columns.result)]
    {
        line = line.then(styled![Heading name].padded(width + GAP, glyphs));
    }
    line.and(Role::Heading, "rest")
}

struct Drawing<'a> {
    table: &'a Table,
    columns: Columns,
    view: Viewport,
    detail: Detail,
}

impl Drawing<'_> {
    /// A cell that is too wide pushes those after it down a line.
    fn row(&self, index: usize) -> Vec<Line> {
        let glyphs = self.view.glyphs;
        let entry = &self.table.entries[index];
        let is_current = index == self.table.current;
        let (first_guide, guide) = self.table.guides(index);
        let width = self.view.width.saturating_sub(POINTER);
        let mut parser = entry.parser.clone().marked_if(is_current, Mark::Changed);
        if let Outcome::Remark(remark) = &entry.outcome {
            parser = parser.then(remark.clone());
        }
        let parts = parser.wrapped_under(2, width.saturating_sub(guide.width(glyphs)), glyphs);
        let guides = std::iter::once(first_guide).chain(std::iter::repeat(guide.clone()));
        let mut lines: Vec<Line> =
            guides.zip(parts).map(|(guide, part)| guide.then(part)).collect();

        let mut place = |column: usize, cell: Line| {
            let has_room = |last: &mut Line| last.width(glyphs) < column;
            let start = lines.pop_if(has_room).unwrap_or_else(|| guide.clone());
            lines.push(start.padded(column, glyphs).then(cell));
        };
        let input_column = self.columns.call + GAP;
        if !entry.input.is_empty() {
            place(input_column, entry.input.clone());
        }
        let result_column = input_column + self.columns.input + GAP;
        let room = width.saturating_sub(result_column);
        for line in self.outcome(&entry.outcome, is_current, room) {
            place(result_column, line);
        }
        lines
    }

    fn outcome(&self, outcome: &Outcome, is_current: bool, width: usize) -> Vec<Line> {
        let glyphs = self.view.glyphs;
        match outcome {
            Outcome::Open | Outcome::Remark(_) => Vec::new(),
            Outcome::Note(note) => note.clone().wrapped_under(2, width, glyphs),
            Outcome::Set(groups, all) => {
                if self.detail == Detail::RestsInOneLine && !is_current && *all > 1 {
                    self.rests(groups, *all, width)
                } else {
                    self.pairs(groups, *all, is_current)
                }
            }
        }
    }

    fn pairs(&self, groups: &[Group], all: usize, is_current: bool) -> Vec<Line> {
        let mut most = groups.len();
        if self.detail == Detail::RestsInOneLine {
            most = most.min(self.view.height.saturating_sub(LINES_BESIDE_A_SET).max(1));
        }
        let mut lines = Vec::new();
        for group in &groups[..most] {
            let is_listed = self.detail == Detail::EveryResult && !group.results.is_empty();
            let results =
                if is_listed { &group.results } else { std::slice::from_ref(&group.summary) };
            for result in results {
                let marked = |cell: &Line| cell.clone().marked_if(is_current, Mark::Changed);
                let result = marked(result).padded(self.columns.result + 1, self.view.glyphs);
                lines.push(result.then(Line::blanks(GAP - 1)).then(marked(&group.rest)));
            }
        }
        if most < all {
            lines.push(styled![Faint format!("and {} longer rests", all - most)]);
        }
        lines
    }

    fn rests(&self, groups: &[Group], all: usize, width: usize) -> Vec<Line> {
        let glyphs = self.view.glyphs;
        let label = styled![Faint "rests "];
        let width = width.saturating_sub(label.width(glyphs));
        let mut items = Vec::new();
        for group in groups {
            let count = group.count.as_ref().map(|count| format!("×{count}"));
            items.push(cited(group.rest.clone()).and(Role::Number, count.unwrap_or_default()));
        }
        if groups.len() < all {
            items.push(styled![Faint format!("and {} more", all - groups.len())]);
        }
        hanging(label, flowed(items, width, glyphs), glyphs)
    }
}

/// No input, or a result that has read none.
pub(crate) fn nothing() -> Line {
    styled![Number "ε"]
}

/// The user's text as it stands among our own words and signs.
pub(crate) fn cited(text: Line) -> Line {
    if text == nothing() { text } else { styled![Faint "`"].then(text).and(Role::Faint, "`") }
}
