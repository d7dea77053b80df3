//! Figures as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Content, Figure};
use crate::present::kit::diagram::Diagram;
use crate::present::kit::graph::{Edge, Graph, State};

pub(super) fn document(figures: &[Figure]) -> String {
    let figures: Vec<String> = figures.iter().map(figure_json).collect();
    format!("{{\"figures\":[{}]}}\n", figures.join(","))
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
        Content::Graph(Graph { states, edges, .. }) => {
            let states: Value = states.iter().map(state_json).collect();
            let edges: Value = edges.iter().map(edge_json).collect();
            json!({ "title": title, "states": states, "edges": edges }).to_string()
        }
    }
}

fn state_json(state: &State) -> Value {
    json!({ "name": state.name, "accepting": state.accepting, "notes": state.notes })
}

fn edge_json(edge: &Edge) -> Value {
    json!({ "from": edge.from, "to": edge.to, "label": edge.label })
}

/// Each node is `{"label": …, "children": […]}`. Written by a loop, as a tree can be as deep as
/// its input is long.
pub(crate) fn write_tree(
    out: &mut impl Write,
    nodes: impl Iterator<Item = (impl AsRef<str>, u32)>,
) -> io::Result<()> {
    let mut open_nodes = 0;
    for (label, depth) in nodes {
        // Unless it is the first child of the node before, it has a sibling to be closed first.
        if open_nodes > depth {
            (depth..open_nodes).try_for_each(|_| out.write_all(b"]}"))?;
            out.write_all(b",")?;
        }
        out.write_all(b"{\"label\":")?;
        serde_json::to_writer(&mut *out, label.as_ref())?;
        out.write_all(b",\"children\":[")?;
        open_nodes = depth + 1;
    }
    (0..open_nodes).try_for_each(|_| out.write_all(b"]}"))
}

fn tree_json(diagram: &Diagram) -> String {
    let mut json = Vec::new();
    write_tree(&mut json, diagram.nodes.iter().map(|node| (&node.label.text, node.depth)))
        .expect("memory takes any bytes");
    String::from_utf8(json).expect("JSON is text")
}
