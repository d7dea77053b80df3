//! The report of an automaton, and whether it accepts a string.

use serde_json::{Value as Json, json};

use super::output::{print_figures, print_json, verdict};
use crate::cli::console::warn;
use crate::cli::outcome::Outcome;
use crate::present::automaton::AutomatonView;
use crate::present::export::{Figure, Format};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::graph::Graph;
use crate::present::regex::strings;
use crate::source::Result;
use crate::timeline::automaton::Kind;

pub(super) fn report(
    view: &AutomatonView,
    string: Option<&str>,
    format: Format,
    glyphs: Glyphs,
) -> Outcome {
    warn(view.warnings());
    let kind = view.kind;
    let accepted = match string {
        Some(string) => Some(accepts(view, kind, string)?),
        None => None,
    };
    if format == Format::Json {
        let mut report = to_json(&view.graph(kind, glyphs)?);
        if let Some(accepted) = accepted {
            report["accepted"] = accepted.into();
        }
        if kind == Kind::Regex {
            report["regex"] = view.eliminated_pattern(glyphs)?.into();
        }
        if let Some(first) = view.timeline.first_strings()? {
            report["strings"] = first.strings.clone().into();
        }
        print_json(&report)?;
    } else {
        let mut figures = if format == Format::Text {
            view.tables(kind, glyphs)?
        } else {
            view.figures(kind, glyphs)?
        };
        if let Some(first) = view.timeline.first_strings()? {
            figures.push(strings::figure(first, glyphs)?);
        }
        if let Some(accepted) = accepted {
            let result = if accepted { "accepted" } else { "rejected" };
            figures.push(Figure::list("Result", [result.into()])?);
        }
        print_figures(&figures, format, glyphs)?;
    }
    verdict(accepted != Some(false))
}

fn accepts(view: &AutomatonView, kind: Kind, string: &str) -> Result<bool> {
    let run = if kind == Kind::Regex { view.timeline.eliminated()? } else { kind };
    if run == Kind::Nfa {
        Ok(view.timeline.nfa()?.accepts(string))
    } else {
        Ok(view.timeline.dfa(kind)?.accepts(string))
    }
}

fn to_json(graph: &Graph) -> Json {
    let states = graph.states.len();
    let start = match graph.starts[..] {
        _ if states == 0 => Json::Null,
        [only] => only.into(),
        _ => graph.starts.clone().into(),
    };
    let names: Vec<&str> = graph.states.iter().map(|state| state.name.as_str()).collect();
    let accepting: Vec<usize> = (0..states).filter(|&at| graph.states[at].accepting).collect();
    let mut transitions = Vec::new();
    for edge in &graph.edges {
        transitions.push(json!({ "from": edge.from, "on": edge.label, "to": edge.to }));
    }
    json!({
        "states": states,
        "names": names,
        "start": start,
        "accepting": accepting,
        "transitions": transitions,
    })
}
