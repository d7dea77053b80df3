//! For tests: programs from their text.

use std::rc::Rc;

use super::Newline;
use super::ast::Program;
use super::compile::{Compiled, compile};
use super::interpret::Interpreter;
use super::{by_table, tokens};
use crate::lexer::Lexing;
use crate::machine::Tape;
use crate::source::{Result, Source};

pub(crate) fn parsed(text: &str) -> Result<(Rc<Source>, Rc<Program>)> {
    let source = Source::new("t.while", text);

    let lexing: Lexing = tokens::lex(&tokens::rules(""), &source);
    if let Some(error) = lexing.error {
        return Err(error);
    }
    let program = by_table::parse(&source, &lexing)?;
    Ok((source, Rc::new(program)))
}

pub(crate) fn compiled(text: &str, name: &str) -> Compiled {
    let (source, program) = parsed(text).unwrap_or_else(|problem| panic!("{problem}"));
    compile(&program, &source, name, Newline::Auto)
}

pub(crate) fn interpreter(text: &str) -> Interpreter {
    let (_, program) = parsed(text).unwrap_or_else(|problem| panic!("{problem}"));
    Interpreter::new(program, Newline::Auto)
}

/// A console with this input and no more to come.
pub(crate) fn tape(input: &str) -> Tape {
    Tape { input: input.into(), closed: true, ..Tape::default() }
}
