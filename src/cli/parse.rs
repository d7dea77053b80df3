//! `parse`.

use std::io::Write;

use serde_json::json;

use super::arguments::{Engine, ProgramChoices};
use super::console::{print, print_with};
use super::outcome::Outcome;
use super::programs::{parsed, read_program};
use crate::files::Origin;
use crate::present::export::{self, Figure, Format, tree_json};
use crate::present::kit::glyphs::Glyphs;
use crate::present::program::syntax_tree::{self, Branches};

pub(super) fn count(file: Origin, choices: &ProgramChoices, format: Format) -> Outcome {
    let count = parsed(&read_program(file)?, choices, Engine::Ast)?.count()?.to_string();
    match format {
        Format::Json => print(format!("{}\n", json!({ "trees": count })))?,
        _ => print(format!("{count}\n"))?,
    }
    Ok(())
}

pub(super) fn tree(
    file: Origin,
    choices: &ProgramChoices,
    format: Format,
    glyphs: Glyphs,
) -> Outcome {
    let parsed = parsed(&read_program(file)?, choices, Engine::Ast)?;
    let count = parsed.count()?.to_string();
    // Each form of a large program is freed as soon as the next has been made.
    let program = parsed.program(&choices.tree())?;
    drop(parsed);
    let diagram = syntax_tree::diagram(&program, usize::MAX, Branches::Bare, glyphs);
    drop(program);
    match format {
        Format::Text => print_with(|out| {
            for line in diagram.text(glyphs) {
                writeln!(out, "{}", line.spelt(glyphs).plain())?;
            }
            Ok(())
        })?,
        Format::Json => {
            print(format!("{{\"trees\":\"{count}\",\"tree\":{}}}\n", tree_json(&diagram)))?;
        }
        _ => {
            let title = format!("Parse tree {} of {count}", choices.tree() + 1u8);
            print(export::write(&[Figure::tree(title, diagram)], format, glyphs)?)?;
        }
    }
    Ok(())
}
