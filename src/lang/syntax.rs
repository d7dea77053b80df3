//! From the tokens of a program to its abstract syntax, by either grammar.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast::Program;
use super::lower::Lowering;
use super::rules::{Action, Precedence, grammar_of, rules};
use super::tokens;
use crate::grammar::facts::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Terminal};
use crate::lexer::{Lexing, Token, TokenKind};
use crate::parser::chart::ChartParser;
use crate::parser::sentence::Sentence;
use crate::parser::stepping::Parsers;
use crate::source::{Problem, Result, Source};

/// One of the grammars, ready for use.
pub(crate) struct Syntax {
    pub parsers: Rc<ChartParser>,
    /// For each rule.
    actions: Vec<Action>,
}

impl Syntax {
    pub fn new(precedence: Precedence) -> Result<Syntax> {
        let (mut grammar, actions) = grammar_of(rules(precedence))?;
        if precedence == Precedence::Usual {
            // An `if` may not end just before an `else`, which so goes to the nearest.
            let short_if = actions.iter().position(|&action| action == Action::If);
            let short_if = short_if.expect("there is a rule for `if` without `else`");
            grammar.rules[short_if].not_before = grammar.terminal_named("else");
        }
        let sets = Sets::of(&grammar)?;
        let facts = Facts::of(&grammar, &sets);
        Ok(Syntax { parsers: Rc::new(ChartParser::new(grammar, &sets, &facts)), actions })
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
        sentence(self.grammar(), source, lexing)
    }

    /// Runs the semantic actions over a tree that the chart parser found.
    pub fn lower(&self, sentence: &Sentence, tree: &Tree) -> Result<Program> {
        let located = |problem: Problem| problem.within(&sentence.source);
        let mut lowering = Lowering::new(self.grammar(), &self.actions, &sentence.source);
        for node in tree.bottom_up() {
            if let Some(rule) = tree[node].rule {
                lowering.reduce(rule).map_err(located)?;
            } else {
                let token = tree[node].tokens.start as usize;
                lowering.shift(sentence.terminals[token], sentence.span(token));
            }
        }
        Ok(lowering.finish())
    }
}

/// What a token is to the grammar, given the kinds of its lexer.
pub(super) fn terminal_of<'a>(
    grammar: &'a Grammar,
    source: &'a Source,
    kinds: &'a [TokenKind],
) -> impl Fn(Token) -> Terminal + 'a {
    let mut by_name: FxHashMap<&str, Terminal> = FxHashMap::default();
    for (info, terminal) in grammar.terminals.iter().zip(grammar.all_terminals()) {
        by_name.insert(&info.name, terminal);
        for alias in &info.aliases {
            by_name.insert(alias, terminal);
        }
    }
    move |token| {
        let name = if tokens::is_operand(token) {
            &kinds[token.kind.index()].name
        } else {
            source.slice(token.span)
        };
        by_name.get(name).copied().unwrap_or(grammar.foreign())
    }
}

pub(super) fn sentence(grammar: &Grammar, source: &Rc<Source>, lexing: &Lexing) -> Sentence {
    let terminal_of = terminal_of(grammar, source, &lexing.kinds);
    let (terminals, spans) = lexing.kept().map(|token| (terminal_of(token), token.span)).unzip();
    Sentence { source: source.clone(), terminals, spans, notes: Vec::new() }
}
