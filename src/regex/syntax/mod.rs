//! Reads patterns in the two notations: `ere` as in grep, and `math` as on the board.

mod atom;
pub(crate) mod class;
mod doubts;
mod group;
mod notation;
mod reader;
mod shown;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub(crate) use notation::{Context, Definition, Syntax};
pub(crate) use shown::read_as_shown;

use super::Regex;
use crate::source::cursor::Cursor;
use crate::source::{Problem, Result, Source, limits};
use reader::Reader;

pub(crate) struct Pattern {
    pub regex: Regex,
    pub syntax: Syntax,
    /// Places where the other reading is likely.
    pub warnings: Vec<Problem>,
    /// The definitions that it names without braces.
    pub bare_names: Vec<String>,
}

/// Reads the whole of a source as a pattern for `subject`.
pub(crate) fn read_pattern(
    source: &Rc<Source>,
    subject: &str,
    syntax: Option<Syntax>,
) -> Result<Pattern> {
    let context = Context { syntax, subject, ..Context::default() };
    let placed = |problem: Problem| problem.within(source);
    let mut pattern = read(Cursor::new(&source.text), context).map_err(placed)?;
    pattern.warnings = pattern.warnings.into_iter().map(placed).collect();
    Ok(pattern)
}

/// Reads all that is left under the cursor.
pub(crate) fn read(cursor: Cursor, context: Context) -> Result<Pattern> {
    let told = || if context.is_slide { Syntax::Math } else { Syntax::of(cursor) };
    let syntax = context.syntax.unwrap_or_else(told);
    let mut reader = Reader::new(cursor, syntax, context);
    let regex = reader.pattern()?;
    limits::DERIVATIVE_SIZE.check(regex.size()).map_err(|problem| problem.or_at(cursor.here()))?;
    Ok(Pattern { regex, syntax, warnings: reader.warnings, bare_names: reader.bare_names })
}
