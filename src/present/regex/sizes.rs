//! A plot of the size of each derivative, under all three simplifications.

use crate::present::kit::text::{Line, Role, styled};
use crate::present::scene::{Body, Pane, Viewport};
use crate::regex::simplify::Simp;
use crate::source::escape::grouped;
use crate::timeline::matching::Matching;

/// The simplifications that are not in use are followed this far.
pub(crate) const COMPARED_CHARS: usize = 200;

const LABEL_WIDTH: usize = 17;

pub(crate) fn pane(chains: [&Matching; 3], chosen: Simp, link: usize, length: usize) -> Pane<'_> {
    Pane::new("Size", move |view| Body::of(plot(chains, chosen, link, length, view)))
        .captioned("against step, on a log scale")
}

fn plot(
    chains: [&Matching; 3],
    chosen: Simp,
    link: usize,
    length: usize,
    view: Viewport,
) -> Vec<Line> {
    let room = view.width.saturating_sub(LABEL_WIDTH).max(1);
    let (bars, height) = ((length + 1).min(room), (view.height / 3).max(1));
    let size = |chain: &Matching, link: usize| {
        (chain.reach(link).ok()? == link).then(|| chain.chain().term(link).size())
    };
    let steps = (0..bars).map(|bar| bar * (length + 1) / bars).take_while(|&step| step <= link);
    let series =
        chains.map(|chain| steps.clone().map_while(|step| size(chain, step)).collect::<Vec<_>>());
    let top = (series.iter().flatten().copied().max().unwrap_or(0).max(100) as f64).ln();
    let mut lines = Vec::new();
    for ((simp, chain), sizes) in
        [Simp::None, Simp::Basic, Simp::Full].into_iter().zip(chains).zip(series)
    {
        let role = if simp == chosen { Role::Rule } else { Role::Faint };
        let latest = size(chain, link).map_or(
            if chain.error().is_some() { "too large".into() } else { String::new() },
            grouped,
        );
        for level in (0..height).rev() {
            let bar = |size: &usize| {
                let eighths =
                    ((*size as f64).ln() / top * (8 * height) as f64).round().max(1.0) as usize;
                [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"]
                    [eighths.saturating_sub(8 * level).min(if level + 1 == height { 7 } else { 8 })]
                .repeat((room / bars).min(3))
            };
            let label =
                if level == 0 { format!("{:<6}{latest:>9}", simp.name()) } else { String::new() };
            let label = if simp == chosen { styled![Heading label] } else { styled![Faint label] };
            lines.push(
                label
                    .padded(LABEL_WIDTH, view.glyphs)
                    .and(role, sizes.iter().map(bar).collect::<String>()),
            );
        }
    }
    lines
}
