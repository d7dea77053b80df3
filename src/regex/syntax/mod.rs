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

pub(crate) use notation::{Context, Syntax};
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
}

/// Reads the whole of a source as a pattern for `subject`.
pub(crate) fn read_pattern(
    source: &Rc<Source>,
    subject: &str,
    syntax: Option<Syntax>,
) -> Result<Pattern> {
    let context = Context { syntax, definitions: None, subject };
    let placed = |problem: Problem| problem.within(source);
    let mut pattern = read(Cursor::new(&source.text), context).map_err(placed)?;
    pattern.warnings = pattern.warnings.into_iter().map(placed).collect();
    Ok(pattern)
}

/// Reads all that is left under the cursor.
pub(crate) fn read(cursor: Cursor, context: Context) -> Result<Pattern> {
    let syntax = context.syntax.unwrap_or_else(|| Syntax::of(cursor));
    let mut reader = Reader::new(cursor, syntax, context);
    let regex = reader.pattern()?;
    limits::DERIVATIVE_SIZE.check(regex.size()).map_err(|problem| problem.or_at(cursor.here()))?;
    Ok(Pattern { regex, syntax, warnings: reader.warnings })
}
