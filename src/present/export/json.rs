//! Figures as JSON.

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
pub(crate) fn tree_json(diagram: &Diagram) -> String {
    let mut out = String::new();
    let mut open_nodes = 0;
    for node in &diagram.nodes {
        // Unless it is the first child of the node before, it has a sibling to be closed first.
        let depth = node.depth as usize;
        if open_nodes > depth {
            out += &"]}".repeat(open_nodes - depth);
            out.push(',');
        }
        out.extend(["{\"label\":", &json!(node.label.text).to_string(), ",\"children\":["]);
        open_nodes = depth + 1;
    }
    out + &"]}".repeat(open_nodes)
}
