//! The report of an automaton, and whether it accepts a string.

use serde_json::{Value as Json, json};

use super::output::{print_figures, print_json, verdict};
use crate::cli::console::warn;
use crate::cli::outcome::Outcome;
use crate::present::automaton::AutomatonView;
use crate::present::export::{Figure, Format};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Graph;
use crate::source::Result;
use crate::timeline::automaton::Kind;

pub(super) fn report(
    view: &AutomatonView,
    string: Option<&str>,
    format: Format,
    glyphs: Glyphs,
) -> Outcome {
    warn(&view.pattern.warnings);
    let kind = view.settings.kind;
    let accepted = match string {
        Some(string) => Some(accepts(view, kind, string)?),
        None => None,
    };
    if format == Format::Json {
        let mut report = to_json(&view.graph(kind, glyphs)?);
        if let Some(accepted) = accepted {
            report["accepted"] = accepted.into();
        }
        print_json(&report)?;
    } else {
        let mut figures = if format == Format::Text {
            view.tables(kind, glyphs)?
        } else {
            view.figures(kind, glyphs)?
        };
        if let Some(accepted) = accepted {
            let result = if accepted { "accepted" } else { "rejected" };
            figures.push(Figure::list("Result", [result.into()])?);
        }
        print_figures(&figures, format, glyphs)?;
    }
    verdict(accepted != Some(false))
}

fn accepts(view: &AutomatonView, kind: Kind, string: &str) -> Result<bool> {
    if kind == Kind::Nfa {
        let nfa = view.timeline.nfa()?;
        Ok(nfa.simulate(string).last().is_some_and(|states| nfa.accepting(&states)))
    } else {
        Ok(view.timeline.dfa(kind)?.accepts(string))
    }
}

fn to_json(graph: &Graph) -> Json {
    let states = graph.states.len();
    let start = if states == 0 { None } else { Some(0) };
    let accepting: Vec<usize> = (0..states).filter(|&at| graph.states[at].accepting).collect();
    let mut transitions = Vec::new();
    for edge in &graph.edges {
        transitions.push(json!({ "from": edge.from, "on": edge.label, "to": edge.to }));
    }
    json!({
        "states": states,
        "start": start,
        "accepting": accepting,
        "transitions": transitions,
    })
}
