//! Panes side by side and one above another, each as large as its content asks.
//!
//! Widths are settled first, as a pane's height depends on where its lines wrap.

use super::pane::{POINTER, Pane, Viewport};
use super::share::{Claim, share};
use super::text::Line;

/// The lines or columns that a pane's frame takes.
pub(crate) const FRAME: usize = 2;
/// A pane that has to give way keeps this many columns.
const LEAST_WIDTH: usize = 20;
/// A pane that has to give way keeps this many lines of rows.
const LEAST_LINES: usize = 2;
/// The panes together are at least this tall, and grow in jumps of half as much, so that the
/// working under them stays put from step to step.
const USUAL_HEIGHT: usize = 16;

#[derive(Clone)]
pub(crate) enum Layout<'a> {
    Pane(Pane<'a>),
    Beside(Vec<Layout<'a>>),
    Stacked(Vec<Layout<'a>>),
    /// Side by side if each part then has the width that it needs.
    BesideOrStacked(Vec<Layout<'a>>),
}

impl<'a> From<Pane<'a>> for Layout<'a> {
    fn from(pane: Pane<'a>) -> Layout<'a> {
        Layout::Pane(pane)
    }
}

/// `arranged!(Beside: left, right)` makes a [`Layout`] of panes and layouts alike.
macro_rules! arranged {
    ($manner:ident: $($part:expr),* $(,)?) => {
        $crate::present::kit::layout::Layout::$manner(vec![$($part.into()),*])
    };
}
pub(crate) use arranged;

/// A place on the screen, counted from the corner of the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl<'a> Layout<'a> {
    pub fn panes(&self) -> Vec<&Pane<'a>> {
        match self {
            Layout::Pane(pane) => vec![pane],
            Layout::Beside(parts) | Layout::Stacked(parts) | Layout::BesideOrStacked(parts) => {
                parts.iter().flat_map(Layout::panes).collect()
            }
        }
    }

    fn is_extra(&self) -> bool {
        self.panes().iter().all(|pane| pane.is_extra)
    }

    /// How many panes stand side by side in it for certain.
    fn columns(&self) -> usize {
        match self {
            Layout::Pane(_) | Layout::BesideOrStacked(_) => 1,
            Layout::Beside(parts) => parts.iter().map(Layout::columns).sum(),
            Layout::Stacked(parts) => parts.iter().map(Layout::columns).max().unwrap_or(1),
        }
    }

    /// Settles the widths. `room` is all that there is for the layout, frames included.
    pub fn fitted(self, room: Viewport) -> Fitted<'a> {
        let is_extra = self.is_extra();
        let is_strip = self.panes().iter().all(|pane| pane.is_strip);
        let (shape, least, wanted) = match self {
            Layout::Pane(pane) => {
                let (least, wanted) = pane.heights(room);
                (Shape::Pane(pane), least, wanted)
            }
            Layout::Beside(parts) => fit_beside(parts, room),
            Layout::Stacked(parts) => fit_stacked(parts, room),
            Layout::BesideOrStacked(mut parts) => {
                if needed_beside(&mut parts, room) <= room.width {
                    fit_beside(parts, room)
                } else {
                    fit_stacked(parts, room)
                }
            }
        };
        let most = if is_strip { wanted } else { usize::MAX };
        Fitted {
            shape,
            width: room.width,
            height: Claim { least, wanted, most, panes: 1, is_extra },
        }
    }

    /// The least width in which nothing that the step needs is wrapped or cut.
    fn needed_width(&mut self, room: Viewport) -> usize {
        match self {
            Layout::Pane(pane) if pane.is_extra => 0,
            Layout::Pane(_) => self.wanted_width(room),
            Layout::Beside(parts) => needed_beside(parts, room),
            Layout::Stacked(parts) | Layout::BesideOrStacked(parts) => {
                parts.iter_mut().map(|part| part.needed_width(room)).max().unwrap_or(0)
            }
        }
    }

    fn wanted_width(&mut self, room: Viewport) -> usize {
        match self {
            Layout::Pane(pane) => {
                let content = pane.width.unwrap_or_else(|| pane.measured_width(room));
                pane.width = Some(content);
                content.max(pane.title().width(room.glyphs)) + FRAME
            }
            Layout::Stacked(parts) => {
                parts.iter_mut().map(|part| part.wanted_width(room)).max().unwrap_or(0)
            }
            Layout::Beside(parts) | Layout::BesideOrStacked(parts) => {
                parts.iter_mut().map(|part| part.wanted_width(room)).sum()
            }
        }
    }
}

fn needed_beside(parts: &mut [Layout], room: Viewport) -> usize {
    parts.iter_mut().map(|part| part.needed_width(room)).sum()
}

/// Gives the shape, and its least and its wanted height.
fn fit_beside(mut parts: Vec<Layout>, room: Viewport) -> (Shape, usize, usize) {
    let all_fit = needed_beside(&mut parts, room) <= room.width;
    let claim = |part: &mut Layout| {
        let wanted = part.wanted_width(room);
        let panes = part.columns();
        let is_extra = part.is_extra();
        let least = if all_fit && !is_extra {
            part.needed_width(room)
        } else {
            wanted.min(panes * (LEAST_WIDTH + FRAME))
        };
        Claim { least, wanted, most: usize::MAX, panes, is_extra }
    };
    let claims: Vec<Claim> = parts.iter_mut().map(claim).collect();
    let mut fitted = Vec::new();
    for (part, width) in parts.into_iter().zip(share(room.width, &claims)) {
        if width > 0 || !part.is_extra() {
            fitted.push(part.fitted(Viewport { width, ..room }));
        }
    }
    let least = fitted.iter().map(Fitted::least_needed).max().unwrap_or(0);
    let wanted = fitted.iter().map(|part| part.height.wanted).max().unwrap_or(0);
    (Shape::Beside(fitted), least.max(wanted.min(LEAST_LINES + FRAME)), wanted)
}

fn fit_stacked(parts: Vec<Layout>, room: Viewport) -> (Shape, usize, usize) {
    let fitted: Vec<Fitted> = parts.into_iter().map(|part| part.fitted(room)).collect();
    let least: usize = fitted.iter().map(Fitted::least_needed).sum();
    let wanted: usize = fitted.iter().map(|part| part.height.wanted).sum();
    (Shape::Stacked(fitted), least.max(wanted.min(LEAST_LINES + FRAME)), wanted)
}

impl Pane<'_> {
    fn inside(room: Viewport) -> Viewport {
        let width = room.width.saturating_sub(FRAME);
        Viewport { width, height: room.height.saturating_sub(FRAME), ..room }
    }

    /// The width of the widest line in view, if the pane had all of `room`, as an extra one never has.
    fn measured_width(&self, room: Viewport) -> usize {
        let view = Pane::inside(room);
        let body = (self.body)(view);
        let height = if self.is_extra { view.height.min(USUAL_HEIGHT) } else { view.height };
        let window = body.window(height, None);
        let margin = if body.pointer.is_some() { POINTER } else { 0 };
        let inked = |line: &Line| line.inked_width(view.glyphs);
        let rows = window.rows.iter().map(|row| margin + inked(&row.line));
        let fixed = window.header.iter().chain(&window.footer).map(inked);
        rows.chain(fixed).max().unwrap_or(0)
    }

    /// The least height that shows the step, and the height that shows everything.
    fn heights(&self, room: Viewport) -> (usize, usize) {
        let view = Pane::inside(room);
        let body = (self.body)(view);
        let fixed = body.header.len() + body.footer.len();
        // Rows are dear to make, so they are not made just to be counted.
        let content = if body.rows > view.height {
            view.height
        } else {
            let window = body.window(view.height, None);
            if window.more_above || window.more_below { view.height } else { window.height() }
        };
        let essential_lines =
            body.lines_of(body.essential_rows()).take(view.height.saturating_sub(fixed).max(1));
        if let Some(lines) = self.height
            && self.is_strip
        {
            let least = (fixed + essential_lines.count()).max(1);
            return (least + FRAME, least.max(lines.min(content)) + FRAME);
        }
        let least = content.min(fixed + essential_lines.count().max(LEAST_LINES));
        (least.max(1) + FRAME, content.max(self.height.unwrap_or(1)) + FRAME)
    }
}

/// A layout whose widths are settled.
pub(crate) struct Fitted<'a> {
    shape: Shape<'a>,
    width: usize,
    height: Claim,
}

enum Shape<'a> {
    Pane(Pane<'a>),
    Beside(Vec<Fitted<'a>>),
    Stacked(Vec<Fitted<'a>>),
}

impl<'a> Fitted<'a> {
    fn least_needed(&self) -> usize {
        if self.height.is_extra { 0 } else { self.height.least }
    }

    /// Each pane with its place, in at most `room` lines.
    pub fn place(&self, room: usize) -> Vec<(Pane<'a>, Area)> {
        let mut height = self.height.wanted.max(USUAL_HEIGHT).next_multiple_of(USUAL_HEIGHT / 2);
        if height + USUAL_HEIGHT / 2 > room {
            height = room;
        }
        let mut placed = Vec::new();
        self.place_at(Area { x: 0, y: 0, width: self.width, height }, &mut placed);
        placed
    }

    fn place_at(&self, mut area: Area, placed: &mut Vec<(Pane<'a>, Area)>) {
        match &self.shape {
            Shape::Pane(pane) => placed.push((pane.clone(), area)),
            Shape::Beside(parts) => {
                for part in parts {
                    part.place_at(Area { width: part.width, ..area }, placed);
                    area.x += part.width;
                }
            }
            Shape::Stacked(parts) => {
                let claims: Vec<Claim> = parts.iter().map(|part| part.height).collect();
                for (part, height) in parts.iter().zip(share(area.height, &claims)) {
                    if height > 0 || !part.height.is_extra {
                        part.place_at(Area { height, ..area }, placed);
                    }
                    area.y += height;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::kit::glyphs::Glyphs;
    use crate::present::kit::pane::Body;
    use crate::present::kit::text::styled;

    fn block(width: usize, height: usize) -> Pane<'static> {
        Pane::new("x", move |_| Body::new(height, move |_| styled![Plain "#".repeat(width)]))
    }

    fn sizes(layout: Layout, width: usize, height: usize) -> Vec<(usize, usize)> {
        let room = Viewport { width, height, selection: None, pan: 0, glyphs: Glyphs::Unicode };
        let placed = layout.fitted(room).place(height);
        placed.iter().map(|(_, area)| (area.width, area.height)).collect()
    }

    #[test]
    fn a_narrow_pane_leaves_the_room_to_a_wide_one() {
        assert_eq!(
            sizes(arranged!(Beside: block(20, 3), block(200, 3)), 80, 16),
            [(22, 16), (58, 16)]
        );
    }

    #[test]
    fn a_short_table_does_not_fill_a_tall_screen() {
        assert_eq!(sizes(block(20, 8).into(), 160, 43), [(160, 16)]);
    }

    #[test]
    fn panes_too_wide_to_stand_side_by_side_are_stacked() {
        let layout = arranged!(BesideOrStacked: block(50, 2), block(50, 30));
        assert_eq!(sizes(layout.clone(), 80, 16), [(80, 4), (80, 12)]);
        assert_eq!(sizes(layout, 160, 16), [(80, 16), (80, 16)]);
    }

    #[test]
    fn an_extra_pane_is_left_out_before_the_step_is_cut() {
        let whole = Pane::new("x", |_| Body::new(13, |_| styled![Plain "#"]).whole());
        assert_eq!(sizes(arranged!(Stacked: whole, block(5, 5).extra()), 80, 16), [(80, 16)]);
    }
}
