//! A plot of the size of each derivative, under all three simplifications.

use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::regex::simplify::Simp;
use crate::source::escape::grouped;
use crate::timeline::matching::{Comparison, Matching};

/// The name of a simplification and its latest size stand before its bars.
const LABEL_WIDTH: usize = 17;
const WIDEST_BAR: usize = 3;
const TALLEST_BAR: usize = 2;
/// The scale goes at least up to this size, so that small terms have small bars.
const LEAST_TOP: usize = 100;
/// A cell filled by so many eighths.
const BLOCKS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const FULL: usize = 8;

pub(super) fn pane<'a>(chosen: &'a Matching, others: &'a Comparison, link: usize) -> Pane<'a> {
    Pane::new("Size", move |view| {
        let sign = Sign::new("Size", "one bar for each derivative").shown_as(BLOCKS[1..].concat());
        Body::of(plot(chosen, others, link, view)).whole().keyed([sign])
    })
    .captioned("in constructors under each simplification, on a log scale")
}

/// The bars of one simplification.
struct Series<'a> {
    simp: Simp,
    matching: &'a Matching,
    sizes: Vec<usize>,
}

fn plot(chosen: &Matching, others: &Comparison, link: usize, view: Viewport) -> Vec<Line> {
    let room = view.width.saturating_sub(LABEL_WIDTH).max(1);
    let terms = chosen.length() + 1;
    let bars = terms.min(room);
    let plotted = (0..bars).map(|bar| bar * terms / bars).take_while(|&at| at <= link);
    let chosen_simp = chosen.chain().simp;
    let all_series = Simp::ALL.map(|simp| {
        let matching = if simp == chosen_simp { chosen } else { others.under(simp) };
        let sizes = plotted.clone().map_while(|at| matching.size_at(at)).collect();
        Series { simp, matching, sizes }
    });
    let all_sizes = all_series.iter().flat_map(|series| &series.sizes);
    let scale = Scale {
        top: (all_sizes.copied().fold(LEAST_TOP, usize::max) as f64).ln(),
        lines: (view.height / all_series.len()).clamp(1, TALLEST_BAR),
        bar_width: (room / bars).min(WIDEST_BAR),
    };

    let mut lines = Vec::new();
    for series in &all_series {
        let (label_role, bar_role) = if series.simp == chosen_simp {
            (Role::Heading, Role::Rule)
        } else {
            (Role::Faint, Role::Faint)
        };
        for level in (0..scale.lines).rev() {
            let label = if level == 0 { series.label(link) } else { String::new() };
            let label = styled![Plain label].with_role(label_role).padded(LABEL_WIDTH, view.glyphs);
            let bars: String = series.sizes.iter().map(|&size| scale.bar(size, level)).collect();
            lines.push(label.and(bar_role, bars));
        }
    }
    lines
}

impl Series<'_> {
    fn label(&self, link: usize) -> String {
        let latest = match self.matching.size_at(link) {
            Some(size) => grouped(size),
            None if self.matching.error().is_some() => "too large".into(),
            None => String::new(),
        };
        format!("{:<6}{latest:>9}", self.simp.name())
    }
}

struct Scale {
    /// The logarithm of the size that fills a bar.
    top: f64,
    /// The height of a full bar.
    lines: usize,
    bar_width: usize,
}

impl Scale {
    /// The part of a bar that lies `level` lines above its foot.
    fn bar(&self, size: usize, level: usize) -> String {
        let share = (size as f64).ln() / self.top;
        let eighths = (share * (FULL * self.lines) as f64).round().max(1.0) as usize;
        // The top line is never quite full, which keeps a gap to the series above.
        let most = if level + 1 == self.lines { FULL - 1 } else { FULL };
        BLOCKS[eighths.saturating_sub(FULL * level).min(most)].repeat(self.bar_width)
    }
}
