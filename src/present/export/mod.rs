//! Figures, which is what a view has to give away, and the formats that they are written in.

mod dot;
mod json;
mod latex;
mod text;

pub(crate) use dot::write_dot_tree;
pub(crate) use json::write_tree;

use super::kit::diagram::Diagram;
use super::kit::glyphs::Glyphs;
use super::kit::graph::Graph;
use super::kit::text::Line;
use super::kit::working::{Commentary, Remark, Working};
use crate::source::{Problem, Result, limits, progress};

/// What a cell takes in memory besides its text, in bytes.
const CELL_OVERHEAD: usize = 24;
/// An export lists no more steps than anyone would read.
const MOST_STEPS: usize = 500;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    /// For Graphviz
    Dot,
    /// A whole document for pdflatex, with trees and automata drawn
    Latex,
    /// A picture of the full screen
    Svg,
}

pub(crate) struct Figure {
    pub title: String,
    pub content: Content,
}

pub(crate) enum Content {
    /// With no heading, it is a list.
    Table {
        heading: Vec<String>,
        rows: Vec<Vec<String>>,
    },
    Tree(Diagram),
    Graph(Graph),
}

impl Figure {
    /// Stops at the limit on printed size, as some tables are quadratic in their input.
    pub fn table(
        title: impl Into<String>,
        heading: &[&str],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Result<Figure> {
        Figure::fallible_table(title, heading, rows.into_iter().map(Ok))
    }

    pub fn fallible_table(
        title: impl Into<String>,
        heading: &[&str],
        rows: impl Iterator<Item = Result<Vec<String>>>,
    ) -> Result<Figure> {
        let mut size = 0;
        let mut kept = Vec::new();
        for row in rows {
            let row = row?;
            size += row.iter().map(|cell| cell.len() + CELL_OVERHEAD).sum::<usize>();
            limits::PRINTED_SIZE.check(size)?;
            progress::tick("writing", kept.len(), None)?;
            kept.push(row);
        }
        let heading = heading.iter().map(|&name| name.into()).collect();
        Ok(Figure { title: title.into(), content: Content::Table { heading, rows: kept } })
    }

    pub fn list(
        title: impl Into<String>,
        lines: impl IntoIterator<Item = String>,
    ) -> Result<Figure> {
        Figure::table(title, &[], lines.into_iter().map(|line| vec![line]))
    }

    /// The working of each of the first steps of a stage, which has no more once `explain`
    /// gives none.
    pub fn steps<C: Into<Commentary>>(explain: impl Fn(usize) -> Option<C>) -> Result<Figure> {
        let title = match explain(MOST_STEPS) {
            Some(_) => format!("The first {MOST_STEPS} steps"),
            None => "Steps".into(),
        };
        let row = |step: usize| {
            let (rule, why, here) = match explain(step)?.into() {
                Commentary::Working(Working { rule, lemma, here, why, .. }) => {
                    (Line::joined(std::iter::once(rule).chain(lemma), ";  "), why, here)
                }
                Commentary::Remark(Remark { headline, more }) => (headline, more, Vec::new()),
            };
            let here = Line::joined(here, "  ");
            Some(vec![(step + 1).to_string(), rule.plain(), why.plain(), here.plain()])
        };
        Figure::table(title, &["step", "rule", "why", "here"], (0..MOST_STEPS).map_while(row))
    }

    pub fn tree(title: impl Into<String>, diagram: Diagram) -> Figure {
        Figure { title: title.into(), content: Content::Tree(diagram) }
    }

    pub fn graph(title: impl Into<String>, graph: Graph) -> Figure {
        Figure { title: title.into(), content: Content::Graph(graph) }
    }
}

/// Only text is spelt by `glyphs`; the other formats have escapes of their own.
pub(crate) fn write(figures: &[Figure], format: Format, glyphs: Glyphs) -> Result<String> {
    match format {
        Format::Text => Ok(text::document(figures, glyphs)),
        Format::Json => Ok(json::document(figures)),
        Format::Latex => Ok(latex::document(figures)),
        Format::Svg => Err(Problem::new("only the full screen can be written as SVG")),
        Format::Dot => {
            let last = figures.iter().rev().find_map(dot::graph);
            last.ok_or_else(|| Problem::new("there is no tree or automaton here to write as DOT"))
        }
    }
}
