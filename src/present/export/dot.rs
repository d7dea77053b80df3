//! Trees and automata for Graphviz.

use std::fmt::Write;

use super::{Content, Figure};
use crate::present::kit::text::{Mark, Role};
use crate::source::escape::excerpt;

/// Graphviz gives `\` and `&` meanings inside a label, and cannot read a very long one.
fn escaped(text: &str) -> String {
    excerpt(text, 200).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub(super) fn graph(figure: &Figure) -> Option<String> {
    let mut out = format!("digraph whilst {{\n  label=\"{}\";\n", escaped(&figure.title));
    match &figure.content {
        Content::Table { .. } => return None,
        Content::Tree(diagram) => {
            out += "  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];\n";
            for (index, node) in diagram.nodes.iter().enumerate() {
                let shape = if node.label.mark == Mark::Changed { ", shape=box" } else { "" };
                let font =
                    if node.label.role == Role::Literal { ", fontname=monospace" } else { "" };
                writeln!(out, "  n{index} [label=\"{}\"{shape}{font}];", escaped(&node.label.text))
                    .ok()?;
                diagram
                    .parent(index)
                    .into_iter()
                    .try_for_each(|parent| writeln!(out, "  n{parent} -> n{index};"))
                    .ok()?;
            }
        }
        Content::Graph(graph) => {
            out += "  rankdir=LR;\n";
            out.extend(graph.states.first().map(|_| "  start [shape=point];\n  start -> n0;\n"));
            for (index, state) in graph.states.iter().enumerate() {
                let notes: String =
                    state.notes.iter().take(40).map(|note| escaped(note) + "\\l").collect();
                let (shape, gap) = if notes.is_empty() { ("circle", "") } else { ("box", "\\n") };
                let rings = 1 + u8::from(state.accepting);
                writeln!(
                    out,
                    "  n{index} [shape={shape}, peripheries={rings}, label=\"{}{gap}{notes}\"];",
                    escaped(&state.name)
                )
                .ok()?;
            }
            graph
                .edges
                .iter()
                .try_for_each(|edge| {
                    writeln!(
                        out,
                        "  n{} -> n{} [label=\"{}\"];",
                        edge.from,
                        edge.to,
                        escaped(&edge.label)
                    )
                })
                .ok()?;
        }
    }
    Some(out + "}\n")
}
