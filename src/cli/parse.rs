//! `parse`.

use std::io::Write;

use serde_json::json;

use super::arguments::{Engine, ProgramChoices};
use super::console::{print, print_with};
use super::outcome::Outcome;
use super::programs::{Trees, read_program};
use crate::files::Origin;
use crate::present::export::{self, Figure, Format, write_dot_tree, write_tree};
use crate::present::kit::diagram::{Diagram, MOST_DRAWN, printed_outline};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::Line;
use crate::present::program::syntax_tree::{self, Branches};

pub(super) fn count(file: Origin, choices: &ProgramChoices, format: Format) -> Outcome {
    let count = Trees::of(&read_program(file)?, choices, Engine::Ast)?.count()?.to_string();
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
    let source = read_program(file)?;
    let trees = Trees::of(&source, choices, Engine::Ast)?;
    let count = trees.count()?.to_string();
    let program = trees.chosen(&source, choices)?;
    let title = format!("Parse tree {} of {count}", choices.tree() + 1u8);
    // A large program leaves no room for a drawing of its tree, so that is written as it is walked.
    let visits = || syntax_tree::visits(&program, usize::MAX, Branches::Bare, glyphs);
    let print_lines = |mut lines: Box<dyn Iterator<Item = Line> + '_>| {
        print_with(|out| lines.try_for_each(|line| writeln!(out, "{}", line.spelt(glyphs).plain())))
    };
    match format {
        Format::Text if visits().nth(MOST_DRAWN).is_some() => {
            print_lines(Box::new(printed_outline(visits(), glyphs)))?;
        }
        Format::Text => print_lines(Diagram::of(visits()).text(glyphs))?,
        Format::Json => print_with(|out| {
            write!(out, "{{\"trees\":\"{count}\",\"tree\":")?;
            write_tree(out, visits().map(|visit| (visit.label.text, visit.depth)))?;
            writeln!(out, "}}")
        })?,
        Format::Dot => print_with(|out| {
            write_dot_tree(out, &title, visits().map(|visit| (visit.label, visit.depth)))
        })?,
        Format::Latex | Format::Svg => {
            // One node too many for a page is enough to say so.
            let diagram = Diagram::of(visits().take(MOST_DRAWN + 1));
            print(export::write(&[Figure::tree(title, diagram)], format, glyphs)?)?;
        }
    }
    Ok(())
}
