//! Jasmin, the assembly text of the course.

mod names;
mod read;
mod write;

pub(crate) use names::class_name;
pub(crate) use read::read;
pub(super) use write::code_line;
pub(crate) use write::{operand, quoted, write};
