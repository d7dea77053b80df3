//! Enough C to tell which token an action returns.
//!
//! The [`preprocessor`] gives tokens, which [`parser`] and [`declarations`] read into [`syntax`].
//! The [`Machine`] follows statements over the [`memory`], with the [`library`] and the [`scanner`]
//! as its only built-in functions. What it cannot work out is `Unknown`. Code that hangs on an
//! unknown is passed over if its [`effects`] cannot matter, and is otherwise not understood.

mod declarations;
mod effects;
mod expressions;
mod library;
mod machine;
mod memory;
mod parser;
mod preprocessor;
mod scanner;
mod syntax;

use self::declarations::Types;
use self::parser::Parser;
use self::preprocessor::Preprocessor;
use crate::source::{Result, Span};

pub(super) use machine::{Dependence, Ending, Machine, Returned, Stop};
pub(super) use syntax::{Program, Statement};

/// Reads the pieces of C in one file, in their order.
pub(super) struct Reader<'a> {
    preprocessor: Preprocessor<'a>,
    types: Types,
    program: Program,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Reader<'a> {
        Reader {
            preprocessor: Preprocessor::new(text),
            types: Types::default(),
            program: Program::default(),
        }
    }

    fn parsed<T>(&mut self, spans: &[Span], read: impl FnOnce(&mut Parser) -> T) -> Result<T> {
        let tokens = self.preprocessor.tokens(spans)?;
        Ok(read(&mut Parser::new(&tokens, &mut self.types, &mut self.program)))
    }

    pub fn declarations(&mut self, spans: &[Span]) -> Result<()> {
        let tokens = self.preprocessor.tokens(spans)?;
        Parser::new(&tokens, &mut self.types, &mut self.program).file();
        Ok(())
    }

    pub fn action(&mut self, span: Span) -> Result<Statement> {
        self.parsed(&[span], |parser| Statement::Block(parser.statements()))
    }

    /// The variables of `yylex` are globals that it sets afresh at each call.
    pub fn prologue(&mut self, spans: &[Span]) -> Result<Statement> {
        self.parsed(spans, |parser| Statement::Prologue(parser.statements()))
    }

    pub fn macro_named(&mut self, name: &str) -> Result<Statement> {
        let tokens = self.preprocessor.body_of(name)?;
        Ok(Statement::Block(Parser::new(&tokens, &mut self.types, &mut self.program).statements()))
    }

    pub fn finish(mut self) -> Program {
        self.program.constants.extend(self.preprocessor.constants);
        self.program
    }
}
