//! A step written out as on a sheet of paper: its working, and above that the work on its parts.
//! It is written in the most detail that the screen has room for.

use super::letters::Letters;
use super::shorthand::Shorthand;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::FRAME;
use crate::present::kit::sign::{Key, Sign};
use crate::present::kit::text::{Line, broken, styled};
use crate::present::kit::working::{Commentary, Working, key_lines, working_width};
use crate::regex::Regex;

/// A larger term is never written out.
const LARGEST_WRITTEN: usize = 150;
/// The lines that the screen keeps for a working, however short it is.
const LEAST_WORKING: usize = 6;
/// The lines that the pane of earlier steps needs to be of use.
const HISTORY_LINES: usize = 4;

/// How much of a step is written out, from the most to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    /// Even the work that can be done at a glance.
    Everything,
    Exact,
    /// Parts that recur or stay untouched go by names.
    Named,
    /// The same, and only the first level of the work on the parts.
    Shallow,
    /// Only what the rule looks at, which fits whatever the size.
    Outline,
}

/// How well a sheet fits, from the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Not,
    /// It takes the place of the earlier steps.
    Tight,
    /// Some of its formulas are broken into lines.
    Broken,
    Easy,
}

#[derive(Clone)]
pub(super) struct Sheet {
    /// The name and the caption of the pane that holds the rows.
    pub title: (&'static str, &'static str),
    pub rows: Vec<Line>,
    pub working: Working,
}

impl Sheet {
    pub fn of(working: Working) -> Sheet {
        Sheet { title: ("", ""), rows: Vec::new(), working }
    }
}

/// What a sheet is written for.
#[derive(Clone, Copy)]
pub(super) struct Page<'a> {
    pub pattern: Regex,
    pub letters: &'a Letters,
    /// The signs of the notation that the pattern calls for.
    pub signs: &'a [Sign],
    pub width: usize,
    /// The lines for the panes and the working.
    pub height: usize,
    pub glyphs: Glyphs,
}

impl<'a> Page<'a> {
    pub fn shorthand(self) -> Shorthand<'a> {
        Shorthand::none(self.letters, self.glyphs)
    }

    /// The fullest sheet that fits. `size` is that of the largest term in it.
    pub fn fitted(self, size: usize, write: impl Fn(Extent) -> Sheet) -> Sheet {
        let mut best = None;
        let mut best_fit = Fit::Not;
        for extent in [Extent::Everything, Extent::Exact, Extent::Named, Extent::Shallow] {
            let is_good_enough = match extent {
                Extent::Shallow => best_fit > Fit::Not,
                _ => best_fit == Fit::Easy,
            };
            if size > LARGEST_WRITTEN || is_good_enough {
                break;
            }
            let (sheet, fit) = self.laid_out(self.keyed(write(extent)));
            // What can be done at a glance is not worth a crowded screen.
            if fit > best_fit && (extent > Extent::Everything || fit == Fit::Easy) {
                best = Some(sheet);
                best_fit = fit;
            }
        }
        best.unwrap_or_else(|| self.laid_out(self.keyed(write(Extent::Outline))).0)
    }

    /// The sheet with the formulas of its working broken into lines.
    fn laid_out(self, mut sheet: Sheet) -> (Sheet, Fit) {
        let Page { width, glyphs, .. } = self;
        let lines = |formulas: &[Line], width| -> Vec<Line> {
            formulas.iter().flat_map(|formula| broken(formula, width, glyphs)).collect()
        };
        let here = lines(&sheet.working.here, working_width(width));
        let rows = lines(&sheet.rows, self.row_width());
        let is_broken = here.len() > sheet.working.here.len() || rows.len() > sheet.rows.len();
        sheet.working.here = here;

        let fit = match self.spare_lines(&sheet) {
            None => Fit::Not,
            Some(..HISTORY_LINES) => Fit::Tight,
            Some(_) if is_broken => Fit::Broken,
            Some(_) => Fit::Easy,
        };
        (sheet, fit)
    }

    /// The lines that a sheet leaves for the earlier steps, if it fits at all.
    fn spare_lines(self, sheet: &Sheet) -> Option<usize> {
        let Page { width, glyphs, .. } = self;
        let words = Commentary::from(sheet.working.clone()).lines(width, glyphs);
        let mut key = Key::default();
        let in_view: Vec<&Line> = words.iter().chain(&sheet.rows).collect();
        key.gather(&sheet.working.signs, &in_view, glyphs);
        let working = words.len() + key_lines(&key, width, glyphs).len();
        if working > self.height / 2 + 1 {
            return None;
        }
        let rows = sheet.rows.iter().map(|row| broken(row, self.row_width(), glyphs).len());
        let pane = if sheet.rows.is_empty() { 0 } else { rows.sum::<usize>() + FRAME };
        self.height.checked_sub(pane + working.max(LEAST_WORKING))
    }

    /// The lines inside the pane of earlier steps.
    pub fn history_lines(self, sheet: &Sheet) -> usize {
        self.spare_lines(sheet).unwrap_or(0).saturating_sub(FRAME)
    }

    pub fn holds(self, sheet: &Sheet) -> bool {
        self.laid_out(self.keyed(sheet.clone())).1 > Fit::Not
    }

    fn keyed(self, sheet: Sheet) -> Sheet {
        Sheet { working: sheet.working.keyed(self.signs.to_vec()), ..sheet }
    }

    pub fn row_width(self) -> usize {
        self.width.saturating_sub(FRAME)
    }

    /// Is there room for it in one line of a working?
    pub fn has_room_for(self, line: &Line) -> bool {
        line.width(self.glyphs) <= working_width(self.width)
    }

    /// `a = b = c` on one line, or else broken before an `=`.
    pub fn equation(self, sides: impl IntoIterator<Item = Line>) -> Vec<Line> {
        let mut sides = sides.into_iter();
        let mut lines = Vec::from_iter(sides.next());
        for side in sides {
            let last = lines.len() - 1;
            let continued = lines[last].clone().then(styled![Heading " = "]).then(side.clone());
            // Once it is broken, each side has a line, so that they can be compared.
            if last == 0 && self.has_room_for(&continued) {
                lines[last] = continued;
            } else {
                lines.push(styled![Heading "= "].then(side));
            }
        }
        lines
    }
}
