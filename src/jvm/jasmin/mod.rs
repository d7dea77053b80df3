//! Jasmin, the assembly text of the course.

mod class_name;
mod read;
mod write;

pub(crate) use class_name::class_name;
pub(crate) use read::read;
pub(super) use write::code_line;
pub(crate) use write::{comment, operand, quoted, write};
