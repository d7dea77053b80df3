//! The `.grammar` format, which takes a grammar much as it stands on a slide.
//!
//! ```text
//! %left +
//! E -> E + E | ( E ) | 'n'        S -> aSb | ε        <list> ::= <list> item
//!    | ε
//! ```
//!
//! [`lines`] cuts the text into alternatives, and [`mod@words`] cuts those into symbols. Whether
//! `aSb` is one symbol or three depends on the whole grammar, and is for [`spacing`] to guess.

mod actions;
mod lines;
mod spacing;
mod words;

use self::lines::{Alternative, PLAIN_ARROWS};
use self::words::{Cut, Names, is_capital, means_empty, words};
use super::draft::{Draft, DraftRule, Word};
use crate::grammar::action::Code;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

pub(super) fn read(text: &str) -> Result<Draft> {
    let mut draft = Draft::default();
    let mut alternatives = lines::alternatives(text, &mut draft)?;
    let names = nonterminals(&alternatives);
    if is_bnf(text, &alternatives) {
        quote_bare_nonterminals(text, &mut alternatives, &names);
    }
    draft.warnings.extend(stray_arrow(&alternatives));

    if spacing::is_by_character(&alternatives, &names) {
        draft.manner = "each character is a symbol";
        draft.warnings.extend(spacing::split_word(text, &alternatives, &names));
        // Each in its turn, so that the first mistake in the text is the one reported.
        add_rules(&mut draft, alternatives, |written| cut_by_character(text, written, &names))?;
    } else {
        draft.manner = "blanks part the symbols";
        draft.warnings.extend(spacing::buried_nonterminals(&alternatives, &names));
        add_rules(&mut draft, alternatives, Ok)?;
    }
    Ok(draft)
}

/// The words that stand alone on a left side.
fn nonterminals(alternatives: &[Alternative]) -> Names {
    let mut names = Names::default();
    for alternative in alternatives {
        if let [only] = &alternative.lhs[..] {
            names.insert(only.name.clone());
        }
    }
    names
}

fn is_bracketed(text: &str, word: &Word) -> bool {
    !word.quoted && text[word.span.range()] != word.name
}

/// Are nonterminals written as `<list>`, on the right as well as on the left?
fn is_bnf(text: &str, alternatives: &[Alternative]) -> bool {
    let mut on_left = alternatives.iter().map(|alternative| &alternative.lhs[0]);
    let mut on_right = alternatives.iter().flat_map(|alternative| &alternative.rhs);
    on_left.all(|word| is_bracketed(text, word)) && on_right.any(|word| is_bracketed(text, word))
}

/// In BNF, where `<list>` is the nonterminal, a bare `list` is a terminal.
fn quote_bare_nonterminals(text: &str, alternatives: &mut [Alternative], names: &Names) {
    for word in alternatives.iter_mut().flat_map(|alternative| &mut alternative.rhs) {
        if !is_bracketed(text, word) && names.contains(&word.name) {
            word.quoted = true;
        }
    }
}

/// An arrow on a right side is most likely a second rule on the same line.
fn stray_arrow(alternatives: &[Alternative]) -> Option<Problem> {
    let mut words = alternatives.iter().flat_map(|alternative| &alternative.rhs);
    let arrow = words.find(|word| PLAIN_ARROWS.iter().any(|arrow| word.is(arrow)))?;
    let message = format!("this {} is read as a terminal", cite(&arrow.name));
    let hint = "give each rule a line of its own, or put the terminal in quotes";
    Some(Problem::warning(arrow.span, message).hint(hint))
}

fn cut_by_character(text: &str, mut written: Alternative, names: &Names) -> Result<Alternative> {
    let letters = |span| words(Cursor::over(text, span), Cut::ByCharacter(names));
    if !is_capital(&written.lhs[0].name) {
        written.lhs = letters(written.lhs[0].span)?;
    }
    written.rhs = letters(written.span)?;
    Ok(written)
}

/// Makes a rule of each alternative, once `cut` has had its say on the symbols.
fn add_rules(
    draft: &mut Draft,
    alternatives: Vec<Alternative>,
    cut: impl Fn(Alternative) -> Result<Alternative>,
) -> Result<()> {
    let Some(first) = alternatives.first() else { return Ok(()) };
    let start = first.lhs[0].name.clone();
    for alternative in alternatives {
        draft.rules.push(rule(cut(alternative)?, &start)?);
    }
    Ok(())
}

/// Takes out the words that are no symbols: `%prec` and its token, `ε`, and a closing `$`.
fn rule(Alternative { lhs, mut rhs, action, span }: Alternative, start: &str) -> Result<DraftRule> {
    let mut prec = None;
    if let Some(at) = rhs.iter().position(|word| word.is("%prec")) {
        prec = rhs.get(at + 1).cloned();
        rhs.truncate(at);
    }
    rhs.retain(|word| !means_empty(word));
    if lhs[0].name == start {
        rhs.pop_if(|last| last.is("$"));
    }
    if let Some(dollar) = rhs.iter().find(|word| word.is("$")) {
        let message = "`$` is the end marker, and can only end the start rule";
        return Err(Problem::at(dollar.span, message).hint("for a terminal, put it in quotes: '$'"));
    }
    let action = action.map(|text| Code { text, names: vec![None; rhs.len()] });
    Ok(DraftRule { lhs, rhs, prec, action, span })
}
