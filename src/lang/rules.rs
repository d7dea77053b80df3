//! The two grammars of WHILE, each rule with its semantic action.

use super::operators::{Comparison, Logic, Operator};
use crate::grammar::Grammar;
use crate::grammar::reader::{self, Read};
use crate::source::{Result, Source};

/// Which grammar is meant. Both have the same language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precedence {
    /// Operators have their usual levels, and an `else` belongs to the nearest `if`.
    Usual,
    /// All levels are one, so a program may have many trees.
    Ambiguous,
}

impl Precedence {
    pub fn ambiguous_if(is_ambiguous: bool) -> Precedence {
        if is_ambiguous { Precedence::Ambiguous } else { Precedence::Usual }
    }
}

/// What a rule makes of its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    /// Its one part is the result.
    Pass,
    Brackets,
    NoStatements,
    LastStatement,
    MoreStatements,
    NextStatement,
    EndOfList,
    Block,
    Skip,
    Break,
    Assign,
    Update(Operator),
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
    Binary(Operator),
    Const(bool),
    Compare(Comparison),
    Logic(Logic),
}

const LISTS: &[(&str, Action)] = &[
    ("Program -> Stmts", Action::Block),
    ("Program -> ε", Action::NoStatements),
    ("Stmts -> Stmt ; Stmts", Action::MoreStatements),
    ("Stmts -> Stmt ;", Action::LastStatement),
    ("Stmts -> Stmt", Action::LastStatement),
];

/// The same lists from the left, so that an LR parser's stack does not hold all their statements.
const LISTS_FROM_THE_LEFT: &[(&str, Action)] = &[
    ("Program -> Stmts", Action::Block),
    ("Program -> ε", Action::NoStatements),
    ("Stmts -> List ;", Action::EndOfList),
    ("Stmts -> List", Action::EndOfList),
    ("List -> List ; Stmt", Action::NextStatement),
    ("List -> Stmt", Action::LastStatement),
];

const STATEMENTS: &[(&str, Action)] = &[
    ("Stmt -> skip", Action::Skip),
    ("Stmt -> break", Action::Break),
    ("Stmt -> { Program }", Action::Brackets),
    ("Stmt -> IDENT := AExp", Action::Assign),
    ("Stmt -> IDENT += AExp", Action::Update(Operator::Add)),
    ("Stmt -> IDENT -= AExp", Action::Update(Operator::Sub)),
    ("Stmt -> IDENT *= AExp", Action::Update(Operator::Mul)),
    ("Stmt -> read IDENT", Action::Read),
    ("Stmt -> read ( IDENT )", Action::Read),
    ("Stmt -> write AExp", Action::Write),
    ("Stmt -> write STRING", Action::WriteText),
    ("Stmt -> write ( STRING )", Action::WriteText),
    ("Stmt -> if BExp then Stmt", Action::If),
    ("Stmt -> if BExp then Stmt else Stmt", Action::IfElse),
    ("Stmt -> while BExp do Stmt", Action::While),
    ("Stmt -> for IDENT := AExp upto AExp do Stmt", Action::For),
];

const USUAL_EXPRESSIONS: &[(&str, Action)] = &[
    ("AExp -> AExp '+' Term", Action::Binary(Operator::Add)),
    ("AExp -> AExp '-' Term", Action::Binary(Operator::Sub)),
    ("AExp -> Term", Action::Pass),
    ("Term -> Term '*' Factor", Action::Binary(Operator::Mul)),
    ("Term -> Term '/' Factor", Action::Binary(Operator::Div)),
    ("Term -> Term '%' Factor", Action::Binary(Operator::Rem)),
    ("Term -> Factor", Action::Pass),
    ("BExp -> BExp '||' Conj", Action::Logic(Logic::Or)),
    ("BExp -> Conj", Action::Pass),
    ("Conj -> Conj '&&' Test", Action::Logic(Logic::And)),
    ("Conj -> Test", Action::Pass),
    ("Factor -> - Factor", Action::Negate),
    ("Factor -> ( AExp )", Action::Brackets),
    ("Factor -> IDENT", Action::Variable),
    ("Factor -> NUM", Action::Number),
    ("Test -> ( BExp )", Action::Brackets),
    ("Test -> true", Action::Const(true)),
    ("Test -> false", Action::Const(false)),
    ("Test -> AExp == AExp", Action::Compare(Comparison::Eq)),
    ("Test -> AExp != AExp", Action::Compare(Comparison::Ne)),
    ("Test -> AExp < AExp", Action::Compare(Comparison::Lt)),
    ("Test -> AExp >= AExp", Action::Compare(Comparison::Ge)),
    ("Test -> AExp > AExp", Action::Compare(Comparison::Gt)),
    ("Test -> AExp <= AExp", Action::Compare(Comparison::Le)),
];

const AMBIGUOUS_EXPRESSIONS: &[(&str, Action)] = &[
    ("AExp -> AExp '+' AExp", Action::Binary(Operator::Add)),
    ("AExp -> AExp '-' AExp", Action::Binary(Operator::Sub)),
    ("AExp -> AExp '*' AExp", Action::Binary(Operator::Mul)),
    ("AExp -> AExp '/' AExp", Action::Binary(Operator::Div)),
    ("AExp -> AExp '%' AExp", Action::Binary(Operator::Rem)),
    ("BExp -> BExp '||' BExp", Action::Logic(Logic::Or)),
    ("BExp -> BExp '&&' BExp", Action::Logic(Logic::And)),
    ("AExp -> - AExp", Action::Negate),
    ("AExp -> ( AExp )", Action::Brackets),
    ("AExp -> IDENT", Action::Variable),
    ("AExp -> NUM", Action::Number),
    ("BExp -> ( BExp )", Action::Brackets),
    ("BExp -> true", Action::Const(true)),
    ("BExp -> false", Action::Const(false)),
    ("BExp -> AExp == AExp", Action::Compare(Comparison::Eq)),
    ("BExp -> AExp != AExp", Action::Compare(Comparison::Ne)),
    ("BExp -> AExp < AExp", Action::Compare(Comparison::Lt)),
    ("BExp -> AExp >= AExp", Action::Compare(Comparison::Ge)),
    ("BExp -> AExp > AExp", Action::Compare(Comparison::Gt)),
    ("BExp -> AExp <= AExp", Action::Compare(Comparison::Le)),
];

/// In the notation of `.grammar` files.
pub(super) fn rules(precedence: Precedence) -> Vec<(&'static str, Action)> {
    match precedence {
        Precedence::Usual => [LISTS, STATEMENTS, USUAL_EXPRESSIONS].concat(),
        Precedence::Ambiguous => [LISTS, STATEMENTS, AMBIGUOUS_EXPRESSIONS].concat(),
    }
}

/// The usual grammar, as the table has it.
pub(super) fn table_rules() -> Vec<(&'static str, Action)> {
    [LISTS_FROM_THE_LEFT, STATEMENTS, USUAL_EXPRESSIONS].concat()
}

/// The grammar of these rules, and the action of each.
pub(super) fn grammar_of(rules: Vec<(&str, Action)>) -> Result<(Grammar, Vec<Action>)> {
    let (lines, actions): (Vec<&str>, Vec<Action>) = rules.into_iter().unzip();
    let text = Source::new("WHILE", lines.join("\n"));
    let Read::ContextFree(mut grammar) = reader::read(&text, None)?.grammar else {
        unreachable!("each of WHILE's rules has one symbol on its left")
    };
    let upto = grammar.terminal_named("upto").expect("the rule for `for` has it");
    grammar.terminals[upto.index()].aliases.push("to".into());
    Ok((grammar, actions))
}
