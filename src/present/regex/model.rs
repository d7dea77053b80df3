//! What the two stages borrow, and the parts of a scene and the export that they share.

use super::chains::{Chains, Moment};
use super::{pattern, sizes};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, Size};
use crate::present::kit::text::Line;
use crate::present::scene::Look;
use crate::regex::syntax::Pattern;
use crate::source::escape::excerpt;
use crate::source::{Result, Span};
use crate::timeline::matching::Comparison;

/// A screen with so many lines always has the plot of sizes.
pub(super) const HEIGHT_FOR_PLOT: usize = 32;
/// The lines of the plot, with its border: one or three for each simplification.
const PLOT_HEIGHT: usize = 5;
const ROOMY_PLOT_HEIGHT: usize = 11;
/// So much of the string is repeated in the verdict.
const CITED_LENGTH: usize = 60;

#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    pub pattern: &'a Pattern,
    pub chains: Chains<'a>,
    pub comparison: &'a Comparison,
}

impl<'a> Model<'a> {
    /// The pattern, the string with `marked` picked out, and the ladder.
    pub fn banner(self, moment: Moment, marked: Option<Span>, look: Look) -> Vec<Line> {
        let mut lines = pattern::banner(self.pattern, &self.chains.matching.source, marked, look);
        lines.extend(self.chains.ladder(moment, look.width, look.glyphs));
        lines
    }

    /// The sizes of the derivatives up to `link`.
    pub fn plot(self, link: usize, look: Look) -> (Size, Layout<'a>) {
        let height = if look.is_roomy() { ROOMY_PLOT_HEIGHT } else { PLOT_HEIGHT };
        (Size::Fixed(height), sizes::pane(self.chains.matching, self.comparison, link).into())
    }

    pub fn figures(self, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = vec![pattern::figure(self.pattern, glyphs)?];
        figures.extend(self.chains.figures(glyphs)?);
        let env = self.chains.matching.env()?;
        if !env.is_empty() {
            let rows = env.into_iter().map(|(name, text)| vec![format!("{name}:"), text]);
            figures.push(Figure::table("Environment", &[], rows)?);
        }
        figures.push(Figure::list("Result", [self.verdict(glyphs)])?);
        Ok(figures)
    }

    fn verdict(self, glyphs: Glyphs) -> String {
        let matching = self.chains.matching;
        if let Some(problem) = matching.error() {
            problem.message.clone()
        } else if matching.fails() {
            format!("No match. {}", self.chains.failure(glyphs).why.plain())
        } else {
            format!("\"{}\" matches.", excerpt(&matching.source.text, CITED_LENGTH))
        }
    }
}
