//! A step of the JVM as a scene, and its code as figures, for any stage that runs a class.

use std::rc::Rc;

use super::explain::explain;
use super::frame;
use super::listing::{self, Sheets, hex};
use crate::jvm::machine::Place;
use crate::jvm::{Line, jasmin};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Pane};
use crate::present::scene::Scene;
use crate::source::{Result, Source};
use crate::timeline::execution::{Execution, Tick};
use crate::timeline::replay::Ending;

/// The Jasmin pane: the running method's listing, and under it the machine's frame.
pub(crate) fn scene<'a>(
    tick: Tick<'a>,
    sheets: &'a Sheets,
    source: &Rc<Source>,
    glyphs: Glyphs,
) -> Scene<'a> {
    let explanation = explain(&tick, source, glyphs);
    let fault = match &tick.ending {
        Some(Ending::Failed(problem)) => problem.span,
        _ => None,
    };
    let method = tick.jvm().method(tick.place);
    let pane = Pane::new("Jasmin", move |view| Body {
        footer: frame::lines(&tick, view),
        ..listing::body(&tick, sheets, view)
    });
    Scene { fault, ..Scene::new(pane.captioned(&method.name).active(true), explanation) }
}

/// A table for each method that the machine can run.
pub(crate) fn figures(execution: &Execution) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for (number, method) in execution.jvm().class.methods.iter().enumerate() {
        if method.unsupported.is_some() {
            continue;
        }
        let rows = method.lines().map(|line| match line {
            Line::Label(index) => label_cells(&method.labels[index].name),
            Line::Instruction(index) => {
                instruction_cells(execution, Place { method: number, index })
            }
        });
        let title = format!("{}{}", method.name, method.descriptor);
        figures.push(Figure::table(title, &["offset", "bytes", "depth", "instruction"], rows)?);
    }
    Ok(figures)
}

fn label_cells(name: &str) -> Vec<String> {
    vec![String::new(), String::new(), String::new(), format!("{name}:")]
}

fn instruction_cells(execution: &Execution, place: Place) -> Vec<String> {
    let instruction = execution.jvm().instruction(place);
    let depth = execution.jvm().stack_depth(place);
    vec![
        execution.offset(place).to_string(),
        hex(&execution.bytes(place)).join(" "),
        depth.map_or(String::new(), |depth| depth.to_string()),
        format!("  {} {}", instruction.opcode.name, jasmin::operand(instruction)),
    ]
}
