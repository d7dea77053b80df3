//! Cuts one side of a rule into symbols.

use rustc_hash::FxHashSet;

use crate::grammar::reader::draft::Word;
use crate::host_language::Host;
use crate::source::cursor::Cursor;
use crate::source::{Problem, Result, Span};

/// The ways to write ε, each before any that it begins with.
pub(super) const EMPTY: [&str; 6] = ["epsilon", "%empty", "eps", "ε", "ϵ", "λ"];
const PRIMES: [char; 3] = ['\'', '’', '′'];

/// The names of the nonterminals.
pub(super) type Names = FxHashSet<String>;

/// Where a symbol ends that has neither quotes nor brackets.
#[derive(Clone, Copy)]
pub(super) enum Cut<'a> {
    AtBlanks,
    /// After one character, and those of its primes that belong to a nonterminal.
    ByCharacter(&'a Names),
}

pub(super) fn parts_symbols(c: char) -> bool {
    c.is_whitespace() || c == '·'
}

/// Is it one capital letter, with any number of primes?
pub(super) fn is_capital(name: &str) -> bool {
    matches!(name.trim_end_matches(PRIMES).as_bytes(), [letter] if letter.is_ascii_uppercase())
}

/// Is it ε, or a pair of quotes with nothing between?
pub(super) fn means_empty(word: &Word) -> bool {
    word.name.is_empty() || EMPTY.iter().any(|empty| word.is(empty))
}

/// All the symbols before a `|`.
pub(super) fn words(mut cursor: Cursor, cut: Cut) -> Result<Vec<Word>> {
    let mut words = Vec::new();
    while let Some(word) = next_word(&mut cursor, cut)? {
        words.push(word);
    }
    Ok(words)
}

/// The next symbol, unless a `|` or the end comes first.
pub(super) fn next_word(cursor: &mut Cursor, cut: Cut) -> Result<Option<Word>> {
    cursor.take_while(parts_symbols);
    let start = cursor.at;
    let first = match cursor.peek() {
        None | Some('|') => return Ok(None),
        Some(quote @ ('\'' | '"')) => return quoted(cursor, quote).map(Some),
        Some(first) => first,
    };
    if let Some(name) = bracketed_name(cursor) {
        return Ok(Some(Word::bare(name, cursor.since(start))));
    }
    match cut {
        Cut::AtBlanks => skip_word(cursor, first),
        Cut::ByCharacter(names) => skip_letter(cursor, names),
    }
    Ok(Some(Word::bare(&cursor.text[start..cursor.at], cursor.since(start))))
}

fn quoted(cursor: &mut Cursor, quote: char) -> Result<Word> {
    let start = cursor.at;
    // A slide does not escape its backslash, so '\' is whole unless another quote follows.
    if !cursor.sees(r"'\''") && cursor.eat(r"'\'") {
        return Ok(Word::in_quotes(r"\".into(), cursor.since(start)));
    }
    let Some(name) = Host::C.quoted(cursor, quote) else {
        let problem = Problem::at(Span::new(start, start + 1), "this quote is never closed");
        return Err(problem.hint("a quote as a terminal is written \"'\" or '\"'"));
    };
    Ok(Word::in_quotes(name, cursor.since(start)))
}

/// Reads `<name>`, and leaves alone a `<` that is an operator.
fn bracketed_name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    if !(ahead.eat("<") || ahead.eat("⟨")) {
        return None;
    }
    let name = ahead.take_while(|c| c.is_alphanumeric() || " _-'".contains(c));
    let is_closed = ahead.eat(">") || ahead.eat("⟩");
    if !is_closed || !name.starts_with(char::is_alphabetic) || name.ends_with(' ') {
        return None;
    }
    *cursor = ahead;
    Some(name)
}

fn skip_word(cursor: &mut Cursor, first: char) {
    cursor.bump();
    while !is_at_end_of_word(*cursor, first) {
        cursor.bump();
    }
}

/// For a word that began with `first`.
fn is_at_end_of_word(mut cursor: Cursor, first: char) -> bool {
    let Some(next) = cursor.peek() else { return true };
    // After a letter, a quote is a prime.
    let sees_quote = !first.is_alphabetic() && (cursor.sees("\"") || cursor.sees("'|'"));
    parts_symbols(next)
        || next == '|'
        || begins_with_end_marker(cursor.rest())
        || sees_quote
        || bracketed_name(&mut cursor).is_some()
}

/// Is there a `$` before a blank, or last in its alternative? That needs no blank before it.
fn begins_with_end_marker(text: &str) -> bool {
    let Some(after) = text.strip_prefix('$') else { return false };
    let next = after.chars().find(|&c| !parts_symbols(c));
    after.starts_with(' ') || matches!(next, None | Some('|'))
}

fn skip_letter(cursor: &mut Cursor, names: &Names) {
    if EMPTY.iter().any(|empty| cursor.eat(empty)) {
        return;
    }
    let start = cursor.at;
    cursor.bump();
    while cursor.rest().starts_with(PRIMES) {
        let with_prime = &cursor.text[start..cursor.here().end()];
        if !names.iter().any(|name| name.starts_with(with_prime)) {
            break;
        }
        cursor.bump();
    }
}
