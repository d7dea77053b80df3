//! Figures, which is what a view has to give away, and the formats that they are written in.

mod dot;
mod latex;

use std::fmt::Write;

use serde_json::json;

use super::kit::diagram::Diagram;
use super::kit::glyphs::Glyphs;
use super::kit::graph::Graph;
use super::kit::text::{Line, styled};
use super::scene::Explanation;
use crate::source::{Problem, Result, limits, progress};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    /// For Graphviz
    Dot,
    /// A whole document for pdflatex, with trees and automata in TikZ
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
        let checked = |(index, row): (usize, Result<Vec<String>>)| {
            size += row.iter().flatten().map(|cell| cell.len() + 24).sum::<usize>();
            limits::PRINTED_SIZE.check(size).and(progress::tick("writing", index, None)).and(row)
        };
        let rows = rows.enumerate().map(checked).collect::<Result<_>>()?;
        Ok(Figure {
            title: title.into(),
            content: Content::Table {
                heading: heading.iter().map(|&name| name.into()).collect(),
                rows,
            },
        })
    }

    pub fn list(
        title: impl Into<String>,
        lines: impl IntoIterator<Item = String>,
    ) -> Result<Figure> {
        Figure::table(title, &[], lines.into_iter().map(|line| vec![line]))
    }

    /// The rule and the reason of each of the first steps of a stage, which has no more once `explain` gives none.
    pub fn steps(explain: impl Fn(usize) -> Option<Explanation>) -> Result<Figure> {
        const MOST: usize = 500;
        let row = |step: usize| {
            explain(step)
                .map(|said| vec![(step + 1).to_string(), said.rule.plain(), said.why.plain()])
        };
        let title = if explain(MOST).is_some() {
            format!("The first {MOST} steps")
        } else {
            "Steps".into()
        };
        Figure::table(title, &["step", "rule", "why"], (0..MOST).map_while(row))
    }

    pub fn tree(title: impl Into<String>, diagram: Diagram) -> Figure {
        Figure { title: title.into(), content: Content::Tree(diagram) }
    }

    pub fn graph(title: impl Into<String>, graph: Graph) -> Figure {
        Figure { title: title.into(), content: Content::Graph(graph) }
    }
}

pub(crate) fn write(figures: &[Figure], format: Format, glyphs: Glyphs) -> Result<String> {
    match format {
        Format::Text => Ok(figures
            .iter()
            .filter_map(|figure| text(figure, glyphs))
            .collect::<Vec<_>>()
            .join("\n")),
        Format::Json => Ok(format!(
            "{{\"figures\":[{}]}}\n",
            figures.iter().map(figure_json).collect::<Vec<_>>().join(",")
        )),
        Format::Latex => Ok(latex::document(figures)),
        Format::Svg => Err(Problem::new("only the full screen can be written as SVG")),
        Format::Dot => figures
            .iter()
            .rev()
            .find_map(dot::graph)
            .ok_or_else(|| Problem::new("there is no tree or automaton here to write as DOT")),
    }
}

/// A graph has no text of its own: the table beside it says the same.
fn text(figure: &Figure, glyphs: Glyphs) -> Option<String> {
    let lines = match &figure.content {
        Content::Table { heading, rows } => aligned(
            std::iter::once(heading).filter(|heading| !heading.is_empty()).chain(rows),
            glyphs,
        ),
        Content::Tree(diagram) => diagram.text(glyphs).collect(),
        Content::Graph(_) => return None,
    };
    let mut out = styled![Plain figure.title].plain() + "\n";
    out.extend(lines.iter().map(|line| format!("  {}\n", line.plain().trim_end())));
    Some(glyphs.spell(&out).into_owned())
}

/// A very wide cell pushes the rest of its own row along, and no other.
fn aligned<'a>(rows: impl Iterator<Item = &'a Vec<String>> + Clone, glyphs: Glyphs) -> Vec<Line> {
    const WIDEST_ALIGNED: usize = 60;
    let mut widths: Vec<usize> = Vec::new();
    for row in rows.clone() {
        widths.resize(widths.len().max(row.len()), 0);
        let short = row.iter().zip(&mut widths).filter(|(cell, _)| cell.len() < 4 * WIDEST_ALIGNED);
        short.for_each(|(cell, width)| {
            *width = styled![Plain cell].width(glyphs).min(WIDEST_ALIGNED).max(*width)
        });
    }
    let cell = |(cell, &width): (&String, &usize)| {
        if cell.len() < 4 * WIDEST_ALIGNED {
            styled![Plain cell].padded(width, glyphs)
        } else {
            styled![Plain cell]
        }
    };
    rows.map(|row| Line::joined(row.iter().zip(&widths).map(cell), "  ")).collect()
}

fn figure_json(figure: &Figure) -> String {
    let title = &figure.title;
    match &figure.content {
        Content::Table { heading, rows } => {
            json!({ "title": title, "columns": heading, "rows": rows }).to_string()
        }
        Content::Tree(diagram) => {
            format!("{{\"title\":{},\"trees\":[{}]}}", json!(title), tree_json(diagram))
        }
        Content::Graph(Graph { states, edges }) => {
            let states: Vec<_> = states
                .iter()
                .map(|state| json!({ "name": state.name, "accepting": state.accepting, "notes": state.notes }))
                .collect();
            let edges: Vec<_> = edges
                .iter()
                .map(|edge| json!({ "from": edge.from, "to": edge.to, "label": edge.label }))
                .collect();
            json!({ "title": title, "states": states, "edges": edges }).to_string()
        }
    }
}

/// Each node is `{"label": …, "children": […]}`. Written by a loop, as a tree can be as deep as its input is long.
pub(crate) fn tree_json(diagram: &Diagram) -> String {
    let mut out = String::new();
    for (index, node) in diagram.nodes.iter().enumerate() {
        write!(out, "{{\"label\":{},\"children\":[", json!(node.label.text)).ok();
        let next = diagram.nodes.get(index + 1).map(|next| next.depth);
        let closed = (node.depth + 1).saturating_sub(next.unwrap_or(0));
        out += &"]}".repeat(closed as usize);
        out.extend((closed > 0 && next.is_some()).then_some(','));
    }
    out
}
