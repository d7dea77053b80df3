//! Trees and automata for Graphviz.

use super::{Content, Figure};
use crate::present::kit::diagram::Diagram;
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
    let statements = match &figure.content {
        Content::Table { .. } => return None,
        Content::Tree(diagram) => tree(diagram),
        Content::Graph(graph) => automaton(graph),
    };
    let title = escaped(&figure.title);
    Some(format!("digraph whilst {{\n  label=\"{title}\";\n  {};\n}}\n", statements.join(";\n  ")))
}

fn tree(diagram: &Diagram) -> Vec<String> {
    let settings = ["ordering=out", "node [shape=plaintext]", "edge [arrowhead=none]"];
    let mut statements = Vec::from(settings.map(String::from));
    for (index, node) in diagram.nodes.iter().enumerate() {
        let label = escaped(&node.label.text);
        let shape = if node.label.mark == Mark::Changed { ", shape=box" } else { "" };
        let font = if node.label.role == Role::Literal { ", fontname=monospace" } else { "" };
        statements.push(format!("n{index} [label=\"{label}\"{shape}{font}]"));
        if let Some(parent) = diagram.parent(index) {
            statements.push(format!("n{parent} -> n{index}"));
        }
    }
    statements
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
