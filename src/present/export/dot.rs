//! Trees and automata for Graphviz.

use std::io::{self, Write};

use super::{Content, Figure};
use crate::present::kit::diagram::Label;
use crate::present::kit::graph::Graph;
use crate::present::kit::text::{Mark, Role};
use crate::source::escape::excerpt;

/// Graphviz cannot read a very long label.
const LONGEST_LINE: usize = 200;
const MOST_NOTES: usize = 40;

/// Graphviz gives `\` and `&` meanings inside a label.
fn escaped(text: &str) -> String {
    excerpt(text, LONGEST_LINE).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// A table has no form in DOT.
pub(super) fn graph(figure: &Figure) -> Option<String> {
    let mut out = Vec::new();
    let written = match &figure.content {
        Content::Table { .. } => return None,
        Content::Tree(diagram) => {
            let nodes = diagram.nodes.iter().map(|node| (node.label.clone(), node.depth));
            write_dot_tree(&mut out, &figure.title, nodes)
        }
        Content::Graph(graph) => {
            write_digraph(&mut out, &figure.title, automaton(graph).into_iter())
        }
    };
    written.expect("writing to memory cannot fail");
    Some(String::from_utf8(out).expect("only text was written"))
}

fn write_digraph(
    out: &mut dyn Write,
    title: &str,
    statements: impl Iterator<Item = String>,
) -> io::Result<()> {
    writeln!(out, "digraph whilst {{\n  label=\"{}\";", escaped(title))?;
    for statement in statements {
        writeln!(out, "  {statement};")?;
    }
    writeln!(out, "}}")
}

/// `nodes` has each label with its depth, and parents before their children.
pub(crate) fn write_dot_tree(
    out: &mut dyn Write,
    title: &str,
    nodes: impl Iterator<Item = (Label, u32)>,
) -> io::Result<()> {
    let settings = ["ordering=out", "node [shape=plaintext]", "edge [arrowhead=none]"];
    let mut ancestors: Vec<u32> = Vec::new();
    let of_node = |((label, depth), index): ((Label, u32), u32)| {
        let shape = if label.mark == Mark::Changed { ", shape=box" } else { "" };
        let font = if label.role == Role::Literal { ", fontname=monospace" } else { "" };
        let node = format!("n{index} [label=\"{}\"{shape}{font}]", escaped(&label.text));
        ancestors.truncate(depth as usize);
        let edge = ancestors.last().map(|parent| format!("n{parent} -> n{index}"));
        ancestors.push(index);
        std::iter::once(node).chain(edge)
    };
    let statements = settings.map(String::from).into_iter().chain(nodes.zip(0..).flat_map(of_node));
    write_digraph(out, title, statements)
}

fn automaton(graph: &Graph) -> Vec<String> {
    let mut statements = vec!["rankdir=LR".to_owned()];
    if !graph.states.is_empty() {
        statements.push("start [shape=point]".into());
        statements.extend(graph.starts.iter().map(|start| format!("start -> n{start}")));
    }
    for (index, state) in graph.states.iter().enumerate() {
        let mut label = escaped(&state.name);
        let mut shape = "circle";
        if !state.notes.is_empty() {
            shape = "box";
            label += "\\n";
            // `\l` ends a line that is set flush left.
            label.extend(state.notes.iter().take(MOST_NOTES).map(|note| escaped(note) + "\\l"));
            if state.notes.len() > MOST_NOTES {
                label.extend(["and ", &(state.notes.len() - MOST_NOTES).to_string(), " more\\l"]);
            }
        }
        let rings = if state.accepting { 2 } else { 1 };
        statements
            .push(format!("n{index} [shape={shape}, peripheries={rings}, label=\"{label}\"]"));
    }
    for edge in &graph.edges {
        statements.push(format!(
            "n{} -> n{} [label=\"{}\"]",
            edge.from,
            edge.to,
            escaped(&edge.label)
        ));
    }
    statements
}
