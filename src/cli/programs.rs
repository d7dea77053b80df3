//! The steps that `parse`, `run` and `compile` share, from a file to a compiled class.

use std::rc::Rc;

use num_bigint::BigUint;

use super::arguments::{Engine, ProgramChoices};
use super::console::warn;
use crate::files::{self, Origin};
use crate::lang::ast::Program;
use crate::lang::compile::{self, Compiled};
use crate::lang::rules::Precedence;
use crate::lang::too_large::{Purpose, refuse_early};
use crate::lang::{by_table, tokens};
use crate::lexer::Lexing;
use crate::parser::count::Count;
use crate::present::subject::Subject;
use crate::source::{Problem, Result, Source, limits};
use crate::timeline::program::{Parsed, no_other_tree};
use crate::workspace::{refuse_foreign, subject_of};

pub(super) fn read(file: Origin) -> Result<Rc<Source>> {
    let contents = files::read(file, limits::SOURCE_SIZE)?;
    warn(contents.warning.as_slice());
    Ok(contents.source)
}

/// A file of another known kind would only get a puzzling syntax error.
pub(super) fn read_program(file: Origin) -> Result<Rc<Source>> {
    let source = read(file)?;
    let path = file.path;
    refuse_foreign(path).map_err(|problem| problem.within(&source))?;
    if subject_of(path).is_ok_and(|subject| subject != Subject::Program) {
        let problem =
            Problem::new(format!("a .{} file is not a WHILE program", files::extension(path)));
        return Err(problem
            .hint("with no command before it, whilst opens it on screen")
            .within(&source));
    }
    Ok(source)
}

/// The trees of a program.
pub(super) enum Trees {
    /// Nothing else is kept, as the largest programs leave no room for it.
    One(Rc<Program>),
    Many(Box<Parsed>),
}

impl Trees {
    /// `engine` is what the program is meant for, whose limits it is held to.
    pub fn of(source: &Rc<Source>, choices: &ProgramChoices, engine: Engine) -> Result<Trees> {
        let lexing: Lexing = tokens::lex(&tokens::rules(&source.text), source);
        if let Some(error) = lexing.error {
            return Err(error);
        }
        let precedence = Precedence::ambiguous_if(choices.ambiguous);
        let purpose = if engine == Engine::Jvm { Purpose::Compiling } else { Purpose::Other };
        refuse_early(source, &lexing, precedence, purpose)?;
        Ok(match precedence {
            Precedence::Usual => Trees::One(Rc::new(by_table::parse_and_free(source, lexing)?)),
            Precedence::Ambiguous => {
                Trees::Many(Box::new(Parsed::new(source, &lexing, precedence)?))
            }
        })
    }

    pub fn count(&self) -> Result<Count> {
        match self {
            Trees::One(_) => Ok(Count::Finite(1u8.into())),
            Trees::Many(parsed) => parsed.count(),
        }
    }

    pub fn chosen(self, source: &Rc<Source>, choices: &ProgramChoices) -> Result<Rc<Program>> {
        let index = choices.tree();
        match self {
            Trees::One(program) if index == BigUint::ZERO => Ok(program),
            Trees::One(_) => Err(no_other_tree(&index).within(source)),
            Trees::Many(parsed) => parsed.program(&index),
        }
    }
}

pub(super) fn program(
    source: &Rc<Source>,
    choices: &ProgramChoices,
    engine: Engine,
) -> Result<Rc<Program>> {
    Trees::of(source, choices, engine)?.chosen(source, choices)
}

pub(super) fn compiled(
    source: &Rc<Source>,
    choices: &ProgramChoices,
    class: &str,
) -> Result<Compiled> {
    let compiled =
        compile::compile(&*program(source, choices, Engine::Jvm)?, source, class, choices.newline);
    warn(&compiled.warnings);
    match compiled.refusal {
        Some(refusal) => Err(refusal),
        None => Ok(compiled),
    }
}
