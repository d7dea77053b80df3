//! Trees as pictures, and what automata share with them. All lengths are in centimetres.

use super::escape::escaped;
use crate::present::kit::diagram::{Diagram, MOST_DRAWN};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Mark;
use crate::source::escape::excerpt;

const PAGE_WIDTH: f32 = 24.0;
const PAGE_HEIGHT: f32 = 15.0;
const SMALLEST_SCALE: f32 = 0.02;
/// TeX has no length above 575 cm.
const LONGEST: f32 = 500.0;
const LONGEST_LABEL: usize = 30;

const COLUMN_WIDTH: f32 = 0.25;
const LEVEL_HEIGHT: f32 = 1.0;
/// What a label or a state takes beside its middle.
const MARGIN: f32 = 1.0;

pub(super) fn label(text: &str) -> String {
    escaped(&excerpt(text, LONGEST_LABEL))
}

/// A picture of this size, shrunk to the page if need be.
pub(super) fn picture(width: f32, height: f32, options: &str, commands: &[String]) -> String {
    let scale = (PAGE_WIDTH / width).min(PAGE_HEIGHT / height).clamp(SMALLEST_SCALE, 1.0);
    let options = format!("scale={scale:.2}, transform shape, font=\\ttfamily{options}");
    let mut out = format!("\\begin{{tikzpicture}}[{options}]\n");
    for command in commands {
        out.extend(["  ", command, ";\n"]);
    }
    out + "\\end{tikzpicture}\n"
}

/// `None` if it is too large for a page.
pub(super) fn tree(diagram: &Diagram) -> Option<String> {
    if diagram.nodes.len() > MOST_DRAWN {
        return None;
    }
    let columns = diagram.columns(Glyphs::Unicode);
    let widest = columns.iter().copied().max().unwrap_or(0) as f32;
    let deepest = diagram.nodes.iter().map(|node| node.depth).max().unwrap_or(0) as f32;
    let across = COLUMN_WIDTH.min(LONGEST / widest.max(1.0));
    let down = LEVEL_HEIGHT.min(LONGEST / deepest.max(1.0));
    let mut commands = Vec::new();
    for (index, node) in diagram.nodes.iter().enumerate() {
        let frame = if node.label.mark == Mark::Changed { "[draw]" } else { "" };
        let x = columns[index] as f32 * across;
        let y = node.depth as f32 * -down;
        let text = label(&node.label.text);
        commands.push(format!("\\node{frame} (n{index}) at ({x:.2}, {y:.2}) {{{text}}}"));
        if let Some(parent) = diagram.parent(index) {
            commands.push(format!("\\draw (n{parent}) -- (n{index})"));
        }
    }
    Some(picture(widest * across + 2.0 * MARGIN, deepest * down + MARGIN, "", &commands))
}
