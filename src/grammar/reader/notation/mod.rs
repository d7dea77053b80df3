//! The `.grammar` format, which takes a grammar much as it stands on a slide or in a README.
//!
//! ```text
//! %left +
//! E -> E + E | ( E ) | 'n'        S -> aSb | ε        <list> ::= <item> { "," <item> }
//!    | ε
//! ```
//!
//! The text is cut into [`tokens`], and its lines are gathered into an [`outline`] of rules. What
//! the notation is, is then decided from the whole file: its [`closers`], its [`spacing`] and its
//! [`operators`]. Each right side is read as an [`expression`], which [`expand`] turns into plain
//! rules. Last, [`doubts`] takes a second look.

mod actions;
mod arrows;
mod candidates;
mod closers;
mod comments;
mod directives;
mod doubts;
mod expand;
mod expression;
mod helper_names;
mod labels;
mod markers;
mod names;
mod operators;
mod outline;
mod ranges;
mod spacing;
mod tokens;
mod words;

use self::expand::Expander;
use self::names::Names;
use self::operators::Evidence;
use self::outline::{Outline, Written};
use self::tokens::{Kind, Token};
use super::draft::{Draft, Word};
use crate::source::{Problem, Result};

/// What a line `%ebnf` or `%bnf` says.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Declared {
    Nothing,
    Ebnf,
    Bnf,
}

pub(super) fn read(text: &str) -> Result<Draft> {
    let mut draft = Draft::default();
    let mut outline = Outline::of(tokens::lines(text, &mut draft.warnings)?);
    let mut declared = Declared::Nothing;
    for directive in &outline.directives {
        match directives::read(directive, &mut draft) {
            Ok(notation) => declared = notation.unwrap_or(declared),
            Err(problem) => outline.errors.push(problem),
        }
    }
    let names = settle_notation(text, &mut outline, declared, &mut draft);
    add_rules(&mut outline, &names, &mut draft);
    Problem::of_all(outline.errors)?;
    markers::settle_empty_words(&mut draft, &names);
    markers::settle_end_markers(&mut draft)?;
    draft.warnings.extend(outline.warnings);
    if draft.is_context_free() {
        let names = draft.rules.iter().map(|rule| rule.head().name.clone()).collect();
        draft.warnings.extend(doubts::about_terminals(&draft.rules, &names));
    }
    draft.warnings.sort_by_key(|warning| warning.span.map(crate::source::Span::start));
    Ok(draft)
}

/// The words that stand alone on a left side.
fn nonterminals(rules: &[Written]) -> Names {
    rules.iter().filter(|rule| rule.lhs.len() == 1).map(|rule| rule.lhs[0].text.clone()).collect()
}

/// Leaves each token a symbol, a bar or an operator, and gives the nonterminals.
fn settle_notation(
    text: &str,
    outline: &mut Outline,
    declared: Declared,
    draft: &mut Draft,
) -> Names {
    let closer = closers::remove(outline, declared);
    for rule in &mut outline.rules {
        rule.lhs = words::joined(&rule.lhs, &Names::default());
    }
    words::join_long_names(&mut outline.rules);
    let mut names = nonterminals(&outline.rules);
    // Beside `&&`, a bare `||` can only be a terminal.
    let has_and = text.contains("&&");
    for rule in &mut outline.rules {
        if declared != Declared::Bnf {
            rule.rhs = ranges::join(&rule.rhs, &names);
        }
        for or in rule
            .rhs
            .iter_mut()
            .filter(|token| has_and && token.kind == Kind::Bar && token.text == "||")
        {
            or.kind = Kind::Sign;
        }
    }

    let mut evidence = Evidence::of(outline, &names, closer.is_some());
    let is_quoted_ebnf =
        evidence.is_ebnf() && evidence.quotes_terminals() && declared != Declared::Bnf;
    let is_by_character = !is_quoted_ebnf && spacing::is_by_character(&outline.rules, &names);
    if is_by_character {
        outline.warnings.extend(spacing::split_word(text, &outline.rules, &names));
        spacing::cut_by_character(text, &mut outline.rules, &names);
        names = nonterminals(&outline.rules);
        evidence = Evidence::of(outline, &names, closer.is_some());
    }
    let is_ebnf = match declared {
        Declared::Nothing => evidence.is_ebnf() && !is_by_character,
        _ => declared == Declared::Ebnf,
    };
    if is_ebnf {
        evidence.mark(outline, declared);
    } else if declared == Declared::Nothing {
        outline.warnings.extend(evidence.doubt(outline, &names));
    }
    let apart = if is_bnf(&outline.rules) { &Names::default() } else { &names };
    for rule in &mut outline.rules {
        rule.rhs =
            if is_by_character { words::apart(&rule.rhs) } else { words::joined(&rule.rhs, apart) };
    }

    let mut manner = vec![
        if is_by_character { "each character is a symbol" } else { "blanks separate the symbols" }
            .to_owned(),
    ];
    if is_ebnf {
        manner.insert(0, "EBNF".into());
    } else if evidence.has_brackets() {
        manner.push("brackets are terminals".into());
    }
    manner.extend(closer.map(|sign| format!("`{sign}` closes a rule")));
    draft.manner = manner.join(", ");
    names
}

/// Are nonterminals written as `<list>`, on the right as well as on the left?
fn is_bnf(rules: &[Written]) -> bool {
    let is_bracketed = |token: &Token| token.kind == Kind::Bracketed;
    rules.iter().all(|rule| is_bracketed(&rule.lhs[0]))
        && rules.iter().flat_map(|rule| &rule.rhs).any(is_bracketed)
}

fn add_rules(outline: &mut Outline, names: &Names, draft: &mut Draft) {
    let is_bnf = is_bnf(&outline.rules);
    let tokens = outline.rules.iter().flat_map(|rule| rule.lhs.iter().chain(&rule.rhs));
    let mut expander = Expander::new(tokens.map(|token| token.text.clone()).collect());
    for rule in &outline.rules {
        let lhs: Vec<Word> =
            rule.lhs.iter().map(|token| Word::bare(&token.text, token.span)).collect();
        let mut reader =
            expression::Reader { tokens: &rule.rhs, names, is_bnf, draft, at: rule.arrow.end() };
        match (reader.choices(0), reader.tokens.first()) {
            (Ok(choices), None) => {
                for choice in choices {
                    expander.add(&lhs, choice);
                }
            }
            (Ok(_), Some(next)) => {
                outline.errors.push(Problem::at(next.span, "only a `|` can follow an action"));
            }
            (Err(problem), _) => outline.errors.push(problem),
        }
        if draft.is_over_limit() {
            break;
        }
    }
    expander.finish(draft);
}
