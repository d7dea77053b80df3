//! Joins bare tokens into symbols: in general, whatever has no blank in it is one word.

use super::names::{Names, is_capital};
use super::outline::{Written, span_of};
use super::tokens::{Kind, Token};

/// These are no part of the nonterminal that they touch.
const PUNCTUATION: &str = "()[]{},;";
/// A name has at most so many words.
const LONGEST_NAME: usize = 8;

/// Each word is one token of the kind [`Kind::Name`]. The nonterminals among `names` stand apart.
pub(super) fn joined(tokens: &[Token], names: &Names) -> Vec<Token> {
    let mut words = Vec::new();
    for run in tokens.chunk_by(|one, next| one.is_bare() && next.is_bare() && one.touches(next)) {
        // An end marker needs no blank before it.
        let (run, end_marker) = match run {
            [.., before, last] if last.is_sign("$") && !before.is_sign("$") => {
                (&run[..run.len() - 1], Some(last))
            }
            _ => (run, None),
        };
        if holds_nonterminal(run, names) {
            let is_apart =
                |token: &Token| token.kind == Kind::Name || PUNCTUATION.contains(&token.text);
            words.extend(run.chunk_by(|one, next| !is_apart(one) && !is_apart(next)).map(word));
        } else {
            words.push(word(run));
        }
        words.extend(end_marker.map(|marker| word(std::slice::from_ref(marker))));
    }
    words
}

/// Each token is a word.
pub(super) fn apart(tokens: &[Token]) -> Vec<Token> {
    tokens.chunks(1).map(word).collect()
}

fn word(run: &[Token]) -> Token {
    if !run[0].is_bare() {
        return run[0].clone();
    }
    Token {
        kind: Kind::Name,
        text: run.iter().map(|token| token.text.as_str()).collect(),
        span: span_of(run),
    }
}

/// As `(expr)` and `expr+term` do. But `.data` may well be a terminal beside the nonterminal `data`.
fn holds_nonterminal(run: &[Token], names: &Names) -> bool {
    let is_punctuation =
        |token: &Token| token.kind == Kind::Sign && PUNCTUATION.contains(&token.text);
    let nonterminals = run.iter().filter(|token| token.names(names)).count();
    nonterminals > 1 || (nonterminals == 1 && run.iter().any(is_punctuation))
}

/// Makes one name of a left side such as `if statement`, there and wherever it is used.
pub(super) fn join_long_names(rules: &mut [Written]) {
    let single = rules.iter().filter(|rule| rule.lhs.len() == 1);
    let single: Names = single.map(|rule| rule.lhs[0].text.clone()).collect();
    let is_word = |token: &Token| {
        token.kind == Kind::Name && token.text.len() > 1 && !is_capital(&token.text)
    };
    let used: Names = rules.iter().flat_map(|rule| rule.rhs.windows(2)).map(spelt).collect();
    let mut long = Names::default();
    for (index, rule) in rules.iter_mut().enumerate() {
        let lhs = &rule.lhs;
        if !(2..=LONGEST_NAME).contains(&lhs.len()) || !lhs.iter().all(is_word) {
            continue;
        }
        // `Noun Verb -> Verb Noun` swaps two nonterminals.
        let nonterminals = lhs.iter().filter(|token| single.contains(&token.text)).count();
        let is_kept = |token: &Token| rule.rhs.iter().any(|own| own.text == token.text);
        let is_context = nonterminals > 0
            && (lhs.iter().all(is_kept)
                || nonterminals == lhs.len()
                || !used.contains(&spelt(&lhs[..2])));
        if index == 0 || !is_context {
            long.insert(spelt(lhs));
            rule.lhs = vec![long_name(lhs)];
        }
    }
    if long.is_empty() {
        return;
    }
    for rule in rules {
        let tokens = std::mem::take(&mut rule.rhs);
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let words =
                rest.iter().take(LONGEST_NAME).take_while(|token| token.kind == Kind::Name).count();
            let length = (2..=words).rev().find(|&length| long.contains(&spelt(&rest[..length])));
            rule.rhs
                .push(length.map_or_else(|| rest[0].clone(), |length| long_name(&rest[..length])));
            rest = &rest[length.unwrap_or(1)..];
        }
    }
}

fn spelt(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ")
}

fn long_name(tokens: &[Token]) -> Token {
    Token { kind: Kind::Name, text: spelt(tokens), span: span_of(tokens) }
}
