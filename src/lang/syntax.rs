//! From the tokens of a program to its abstract syntax, by either grammar.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast::Program;
use super::lower::Lowering;
use super::rules::{Action, Precedence, rules};
use super::{mistakes, tokens};
use crate::grammar::facts::Facts;
use crate::grammar::lr::Method;
use crate::grammar::lr::automaton::Automaton;
use crate::grammar::lr::dense::{Actions, DenseTable};
use crate::grammar::lr::table::LrTable;
use crate::grammar::reader::{self, Read};
use crate::grammar::sets::Sets;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Terminal};
use crate::lexer::{Lexing, Token};
use crate::parser::chart::ChartParser;
use crate::parser::sentence::Sentence;
use crate::parser::stepping::Parsers;
use crate::source::{Problem, Result, Source};

/// One of the grammars, ready for use.
pub(crate) struct Syntax {
    pub parsers: Rc<ChartParser>,
    /// For each rule.
    actions: Vec<Action>,
    sets: Sets,
}

impl Syntax {
    pub fn new(precedence: Precedence) -> Result<Syntax> {
        let (lines, actions): (Vec<&str>, Vec<Action>) = rules(precedence).into_iter().unzip();
        let text = Source::new("WHILE", lines.join("\n"));
        let Read::ContextFree(mut grammar) = reader::read(&text, None)?.grammar else {
            unreachable!("each of WHILE's rules has one symbol on its left")
        };
        let upto = grammar.terminal_named("upto").expect("the rule for `for` has it");
        grammar.terminals[upto.index()].aliases.push("to".into());
        if precedence == Precedence::Usual {
            // An `if` may not end just before an `else`, which so goes to the nearest.
            let short_if = actions.iter().position(|&action| action == Action::If);
            let short_if = short_if.expect("there is a rule for `if` without `else`");
            grammar.rules[short_if].not_before = grammar.terminal_named("else");
        }
        let sets = Sets::of(&grammar)?;
        let facts = Facts::of(&grammar, &sets);
        Ok(Syntax { parsers: Rc::new(ChartParser::new(grammar, &sets, &facts)), actions, sets })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.parsers.grammar
    }

    /// The same parsers as a student would write them. `AExp + Term` is left-recursive, so it is
    /// turned into `Term + AExp`, and its action makes up for that. `AExp + AExp` has to stay.
    pub fn combinators(&self) -> Result<Parsers> {
        let mut grammar = self.grammar().clone();
        let mut turned = Vec::new();
        for rule in grammar.own_rules() {
            let is_operator =
                matches!(self.actions[rule.index()], Action::Binary(_) | Action::Logic(_));
            let symbols = &mut grammar.rules[rule.index()].rhs;
            if is_operator && symbols.first() != symbols.last() {
                symbols.reverse();
                turned.push(rule);
            }
        }
        let sets = Sets::of(&grammar)?;
        let facts = Facts::of(&grammar, &sets);
        let mut parsers = Parsers::new(grammar, &sets, &facts);
        parsers.grouping_left = turned;
        Ok(parsers)
    }

    /// The tokens as terminals.
    pub fn sentence(&self, source: &Rc<Source>, lexing: &Lexing) -> Sentence {
        let grammar = self.grammar();
        let mut by_name: FxHashMap<&str, Terminal> = FxHashMap::default();
        for (info, terminal) in grammar.terminals.iter().zip(grammar.all_terminals()) {
            by_name.insert(&info.name, terminal);
            for alias in &info.aliases {
                by_name.insert(alias, terminal);
            }
        }
        let terminal_of = |token: Token| {
            let name = if tokens::is_operand(token) {
                lexing.kind(token).name.as_str()
            } else {
                source.slice(token.span)
            };
            by_name.get(name).copied().unwrap_or(grammar.foreign())
        };
        let (terminals, spans) =
            lexing.kept().map(|token| (terminal_of(token), token.span)).unzip();
        Sentence { source: source.clone(), terminals, spans, notes: Vec::new() }
    }

    /// The one tree of the usual grammar, by the fast path: an LALR table of the same rules.
    pub fn parse(&self, sentence: &Sentence) -> Result<Program> {
        let grammar = self.grammar();
        let table = self.lalr_table()?;
        let located = |problem: Problem| problem.within(&sentence.source);
        // A lone `=` is a token but no terminal, and the table has no column for it.
        let foreign = sentence.terminals.iter().position(|&terminal| terminal == grammar.foreign());
        let known = &sentence.terminals[..foreign.unwrap_or(sentence.len())];

        let mut lowering = Lowering::new(grammar, &self.actions, sentence);
        let stuck = table.parse(grammar, known, &mut lowering).map_err(located)?;
        let Some(stuck) = stuck.or(foreign) else { return Ok(lowering.finish()) };
        let expected = table.expected(grammar, &sentence.terminals[..stuck])?;
        Err(located(mistakes::explain(grammar, sentence, stuck, &expected)))
    }

    fn lalr_table(&self) -> Result<DenseTable> {
        let grammar = self.grammar();
        let automaton = Rc::new(Automaton::lr0(grammar)?);
        let table = LrTable::of(grammar, &self.sets, &automaton, Method::Lalr)?;
        Ok(DenseTable::of(grammar, &table))
    }

    /// Runs the semantic actions over a tree that the chart parser found.
    pub fn lower(&self, sentence: &Sentence, tree: &Tree) -> Result<Program> {
        let located = |problem: Problem| problem.within(&sentence.source);
        let mut lowering = Lowering::new(self.grammar(), &self.actions, sentence);
        for node in tree.bottom_up() {
            match tree[node].rule {
                Some(rule) => lowering.reduce(rule).map_err(located)?,
                None => lowering.shift(tree[node].tokens.start as usize),
            }
        }
        Ok(lowering.finish())
    }
}
