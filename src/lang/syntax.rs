//! The two grammars of WHILE, each rule with its semantic action.

use std::rc::Rc;

use super::ast::{Arithmetic, Comparison, Logic, Program};
use super::lower::Lowering;
use super::{mistakes, tokens};
use crate::grammar::facts::Facts;
use crate::grammar::lr::Method;
use crate::grammar::lr::automaton::Automaton;
use crate::grammar::lr::dense::{Actions, DenseTable};
use crate::grammar::lr::table::LrTable;
use crate::grammar::reader::{self, Read};
use crate::grammar::sets::Sets;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::lexer::Lexing;
use crate::parser::chart::ChartParser;
use crate::parser::sentence::Sentence;
use crate::source::{Problem, Result, Source};

/// What a rule makes of its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    /// The one part that has a value is the result.
    Pass,
    Brackets,
    NoStatements,
    LastStatement,
    MoreStatements,
    Block,
    Skip,
    Break,
    Assign(Option<Arithmetic>),
    Read,
    Write,
    WriteText,
    If,
    IfElse,
    While,
    For,
    Number,
    Variable,
    Negate,
    Binary(Arithmetic),
    Const(bool),
    Compare(Comparison),
    Logic(Logic),
}

fn rules(ambiguous: bool) -> Vec<(String, Action)> {
    use Action::*;
    use Arithmetic::{Add, Div, Mul, Rem, Sub};
    // The ambiguous grammar is the default one with all its levels of precedence made one.
    let [term, factor, conjunction, test] = if ambiguous {
        ["AExp", "AExp", "BExp", "BExp"]
    } else {
        ["Term", "Factor", "Conj", "Test"]
    };
    let fixed = [
        ("Program -> Stmts", Block),
        ("Program -> ε", NoStatements),
        ("Stmts -> Stmt ; Stmts", MoreStatements),
        ("Stmts -> Stmt ;", LastStatement),
        ("Stmts -> Stmt", LastStatement),
        ("Stmt -> skip", Skip),
        ("Stmt -> break", Break),
        ("Stmt -> { Program }", Brackets),
        ("Stmt -> IDENT := AExp", Assign(None)),
        ("Stmt -> IDENT += AExp", Assign(Some(Add))),
        ("Stmt -> IDENT -= AExp", Assign(Some(Sub))),
        ("Stmt -> IDENT *= AExp", Assign(Some(Mul))),
        ("Stmt -> read IDENT", Read),
        ("Stmt -> read ( IDENT )", Read),
        ("Stmt -> write AExp", Write),
        ("Stmt -> write STRING", WriteText),
        ("Stmt -> write ( STRING )", WriteText),
        ("Stmt -> if BExp then Stmt", If),
        ("Stmt -> if BExp then Stmt else Stmt", IfElse),
        ("Stmt -> while BExp do Stmt", While),
        ("Stmt -> for IDENT := AExp upto AExp do Stmt", For),
    ];
    let mut rules: Vec<(String, Action)> = fixed.map(|(rule, action)| (rule.into(), action)).into();
    let mut level = |name: &str, tighter: &str, operators: Vec<(&str, Action)>| {
        rules.extend(
            operators
                .into_iter()
                .map(|(sign, action)| (format!("{name} -> {name} '{sign}' {tighter}"), action)),
        );
        rules.extend((name != tighter).then(|| (format!("{name} -> {tighter}"), Pass)));
    };
    level("AExp", term, [Add, Sub].map(|operator| (operator.sign(), Binary(operator))).into());
    level(term, factor, [Mul, Div, Rem].map(|operator| (operator.sign(), Binary(operator))).into());
    level("BExp", conjunction, vec![("||", Logic(self::Logic::Or))]);
    level(conjunction, test, vec![("&&", Logic(self::Logic::And))]);
    let factors = [
        (format!("- {factor}"), Negate),
        ("( AExp )".into(), Brackets),
        ("IDENT".into(), Variable),
        ("NUM".into(), Number),
    ];
    rules.extend(factors.map(|(rhs, action)| (format!("{factor} -> {rhs}"), action)));
    rules.extend(
        [("( BExp )", Brackets), ("true", Const(true)), ("false", Const(false))]
            .map(|(rhs, action)| (format!("{test} -> {rhs}"), action)),
    );
    rules.extend(Comparison::ALL.map(|comparison| {
        (format!("{test} -> AExp {} AExp", comparison.sign()), Compare(comparison))
    }));
    rules
}

pub(crate) struct Syntax {
    pub parsers: Rc<ChartParser>,
    actions: Vec<Action>,
    sets: Sets,
}

impl Syntax {
    pub fn new(ambiguous: bool) -> Result<Syntax> {
        let (text, actions): (Vec<String>, Vec<Action>) = rules(ambiguous).into_iter().unzip();
        let Read::ContextFree(mut grammar) =
            reader::read(&Source::new("WHILE", text.join("\n")), None)?.grammar
        else {
            unreachable!("each rule above has one symbol on its left")
        };
        let (upto, otherwise) = (grammar.terminal_named("upto"), grammar.terminal_named("else"));
        if let Some(upto) = upto {
            grammar.terminals[upto.index()].aliases.push("to".into());
        }
        for (rule, _) in grammar
            .rules
            .iter_mut()
            .zip(&actions)
            .filter(|(_, action)| **action == Action::If && !ambiguous)
        {
            rule.not_before = otherwise;
        }
        let sets = Sets::of(&grammar)?;
        let facts = Facts::of(&grammar, &sets);
        Ok(Syntax { parsers: Rc::new(ChartParser::new(grammar, &sets, &facts)), actions, sets })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.parsers.grammar
    }

    pub fn action(&self, rule: RuleId) -> Action {
        self.actions[rule.index()]
    }

    /// The tokens as terminals. Both grammars number their terminals alike.
    pub fn sentence(&self, source: &Rc<Source>, lexing: &Lexing) -> Sentence {
        let grammar = self.grammar();
        let own = grammar.terminals.iter().zip(grammar.all_terminals());
        let by_name: rustc_hash::FxHashMap<&str, Terminal> = own
            .flat_map(|(info, terminal)| {
                std::iter::once(&info.name)
                    .chain(&info.aliases)
                    .map(move |name| (name.as_str(), terminal))
            })
            .collect();
        let terminal = |token: crate::lexer::Token| {
            let by_kind = matches!(token.kind, tokens::IDENT | tokens::NUM | tokens::STRING);
            by_name
                .get(if by_kind {
                    lexing.kind(token).name.as_str()
                } else {
                    source.slice(token.span)
                })
                .copied()
                .unwrap_or(grammar.foreign())
        };
        let (terminals, spans) = lexing.kept().map(|token| (terminal(token), token.span)).unzip();
        Sentence { source: source.clone(), terminals, spans }
    }

    /// The one tree of the default grammar, by the fast path: an LALR table made from the same rules.
    pub fn parse(&self, sentence: &Sentence) -> Result<Program> {
        let grammar = self.grammar();
        let table = DenseTable::of(
            grammar,
            &LrTable::of(grammar, &self.sets, &Rc::new(Automaton::lr0(grammar)?), Method::Lalr)?,
        );
        // A lone `=` is a token but no terminal, and the table has no column for it.
        let known = sentence
            .terminals
            .iter()
            .position(|&terminal| terminal == grammar.foreign())
            .unwrap_or(sentence.len());
        let mut lowering = Lowering::new(self, sentence);
        let located = |problem: Problem| problem.within(&sentence.source);
        match table.parse(grammar, &sentence.terminals[..known], &mut lowering).map_err(located)? {
            None if known == sentence.len() => Ok(lowering.finish()),
            stuck => {
                let stuck = stuck.unwrap_or(known);
                Err(located(mistakes::explain(
                    grammar,
                    sentence,
                    stuck,
                    &table.expected(grammar, &sentence.terminals[..stuck])?,
                )))
            }
        }
    }

    /// Runs the semantic actions over a tree that the combinators found.
    pub fn lower(&self, sentence: &Sentence, tree: &Tree) -> Result<Program> {
        let mut lowering = Lowering::new(self, sentence);
        for node in tree.bottom_up() {
            match tree[node].rule {
                Some(rule) => {
                    lowering.reduce(rule).map_err(|problem| problem.within(&sentence.source))?
                }
                None => lowering.shift(tree[node].tokens.start as usize),
            }
        }
        Ok(lowering.finish())
    }
}
