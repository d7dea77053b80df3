//! The fast path to the one tree of the usual grammar: an LALR table of the same language.

use std::rc::Rc;

use super::ast::Program;
use super::lower::Lowering;
use super::rules::{Action, grammar_of, table_rules};
use super::syntax::{sentence, terminal_of};
use super::{mistakes, tokens};
use crate::grammar::lr::Method;
use crate::grammar::lr::automaton::Automaton;
use crate::grammar::lr::dense::DenseTable;
use crate::grammar::lr::table::LrTable;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Terminal};
use crate::lexer::{Lexing, Token};
use crate::source::{Problem, Result, Source, Span, progress};

/// The memory of so many tokens is given back at a time.
const FREED_TOGETHER: usize = 1 << 20;

/// The tree of a program that has no lexical error.
pub(crate) fn parse(source: &Rc<Source>, lexing: &Lexing) -> Result<Program> {
    let parser = TableParser::new()?;
    match parser.run(source, lexing, lexing.tokens.iter().copied())? {
        Outcome::Accepted(program) => Ok(program),
        Outcome::StuckAt(token) => Err(parser.mistake(source, lexing, token)?),
    }
}

/// The same, but the tokens are freed as the tree grows. The largest programs leave no room for both.
pub(crate) fn parse_and_free(source: &Rc<Source>, mut lexing: Lexing) -> Result<Program> {
    let parser = TableParser::new()?;
    let tokens = freeing(std::mem::take(&mut lexing.tokens));
    match parser.run(source, &lexing, tokens)? {
        Outcome::Accepted(program) => Ok(program),
        Outcome::StuckAt(token) => {
            let lexing = tokens::lex(&tokens::rules(&source.text), source);
            Err(parser.mistake(source, &lexing, token)?)
        }
    }
}

fn freeing(mut tokens: Vec<Token>) -> impl Iterator<Item = Token> {
    tokens.reverse();
    std::iter::from_fn(move || {
        if tokens.len().is_multiple_of(FREED_TOGETHER) {
            tokens.shrink_to_fit();
        }
        tokens.pop()
    })
}

enum Outcome {
    Accepted(Program),
    /// This one of the tokens that are kept cannot be shifted. It may be the end.
    StuckAt(usize),
}

struct TableParser {
    grammar: Grammar,
    /// For each rule.
    actions: Vec<Action>,
    table: DenseTable,
}

impl TableParser {
    /// The table's one conflict is settled by shifting, so an `else` goes to the nearest `if`.
    fn new() -> Result<TableParser> {
        let (grammar, actions) = grammar_of(table_rules())?;
        let automaton = Rc::new(Automaton::lr0(&grammar)?);
        let table = LrTable::of(&grammar, &Sets::of(&grammar)?, &automaton, Method::Lalr)?;
        Ok(TableParser { table: DenseTable::of(&grammar, &table), grammar, actions })
    }

    /// `lexing` has the kinds of `tokens`.
    fn run(
        &self,
        source: &Rc<Source>,
        lexing: &Lexing,
        tokens: impl Iterator<Item = Token>,
    ) -> Result<Outcome> {
        let grammar = &self.grammar;
        let terminal_of = terminal_of(grammar, source, &lexing.kinds);
        let kept = tokens.filter(|&token| !lexing.kind(token).skipped);
        let terminals = kept.map(|token| (terminal_of(token), token.span));
        let end: (Terminal, Span) = (grammar.end(), Span::at(source.text.len()));

        let mut parser = self.table.parser(grammar);
        let mut lowering = Lowering::new(grammar, &self.actions, source);
        for (index, (next, span)) in terminals.chain([end]).enumerate() {
            progress::tick("parsing", index, None)?;
            let reduce = |rule| lowering.reduce(rule).map_err(|problem| problem.within(source));
            // A lone `=` is a token but no terminal, and the table has no column for it.
            if next == grammar.foreign() || !parser.feed(next, reduce)? {
                return Ok(Outcome::StuckAt(index));
            }
            lowering.shift(next, span);
        }
        Ok(Outcome::Accepted(lowering.finish()))
    }

    fn mistake(&self, source: &Rc<Source>, lexing: &Lexing, stuck: usize) -> Result<Problem> {
        let sentence = sentence(&self.grammar, source, lexing);
        let parser = self.table.parser(&self.grammar);
        let expected = parser.expected_after(&sentence.terminals[..stuck])?;
        Ok(mistakes::explain(&self.grammar, &sentence, stuck, &expected).within(source))
    }
}
