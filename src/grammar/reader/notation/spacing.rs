//! Guesses whether blanks part the symbols, as in `S -> a S b`, or each character is one, as in
//! `S -> aSb`. Either way, it warns of the words that speak against its guess.

use rustc_hash::FxHashSet;

use super::names::{EMPTY, Names, is_capital, is_decoration, is_empty_word};
use super::outline::{Written, span_of};
use super::tokens::{Kind, Token, bracketed_name, quoted};
use super::words;
use crate::grammar::reader::draft::Word;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Span};

/// How many bytes of a word are searched for long names, as that search is quadratic.
const SEARCHED: usize = 40;
/// The bytes of a capital and two typeset primes.
const LONGEST_PRIMED: usize = 7;

/// Each character is a symbol if the grammar looks so, and has a word that holds a nonterminal.
pub(super) fn is_by_character(rules: &[Written], names: &Names) -> bool {
    let words = rules.iter().flat_map(|rule| words::joined(&rule.rhs, &Names::default()));
    let bare: Names = words.filter(|word| word.kind == Kind::Name).map(|word| word.text).collect();
    is_written_in_letters(rules, &bare) && bare.iter().any(|word| buried_in(word, names).is_some())
}

/// Is no right side spaced, and each left side a capital, or a run such as `bA`?
fn is_written_in_letters(rules: &[Written], used: &Names) -> bool {
    // A word that some rule uses whole is a name.
    let is_run =
        |name: &str| name.contains(|c: char| c.is_ascii_uppercase()) && !used.contains(name);
    let is_unspaced = |tokens: &[Token]| tokens.windows(2).all(|two| two[0].touches(&two[1]));
    let is_in_letters = |rule: &Written| match &rule.lhs[..] {
        [only] => {
            (is_capital(&only.text) || is_run(&only.text)) && alternatives(rule).all(is_unspaced)
        }
        _ => false,
    };
    rules.first().is_some_and(|first| is_capital(&first.lhs[0].text))
        && rules.iter().all(is_in_letters)
}

/// Those that are not empty.
fn alternatives(rule: &Written) -> impl Iterator<Item = &[Token]> {
    rule.rhs
        .split(|token| matches!(token.kind, Kind::Bar | Kind::Action))
        .filter(|own| !own.is_empty())
}

pub(super) fn cut_by_character(text: &str, rules: &mut [Written], names: &Names) {
    // In `A1 -> 1A` the digit is a terminal, as it also stands by itself.
    let is_swap = |rule: &Written| {
        let [letter, digit] = rule.lhs[0].text.as_bytes() else { return false };
        digit.is_ascii_digit()
            && rule.rhs.first().is_some_and(|first| first.text.as_bytes() == [*digit, *letter])
    };
    let mut whole: Names = names.iter().filter(|name| is_capital(name)).cloned().collect();
    for rule in rules.iter().filter(|rule| is_swap(rule)) {
        whole.remove(&rule.lhs[0].text);
    }
    // A word for ε stays whole, to be warned of.
    let is_cut = |token: &Token| {
        !matches!(token.kind, Kind::Bar | Kind::Action | Kind::Range(_))
            && !is_empty_word(&token.text)
    };
    for rule in rules {
        if !whole.contains(&rule.lhs[0].text) {
            rule.lhs = letters(text, rule.lhs[0].span, &whole);
        }
        let runs = rule.rhs.chunk_by(|one, next| is_cut(one) && is_cut(next));
        let cut = |run: &[Token]| {
            if is_cut(&run[0]) { letters(text, span_of(run), &whole) } else { run.to_vec() }
        };
        rule.rhs = runs.flat_map(cut).collect();
    }
}

fn letters(text: &str, span: Span, names: &Names) -> Vec<Token> {
    let mut cursor = Cursor::over(text, span);
    let mut tokens = Vec::new();
    while !cursor.at_end() {
        let start = cursor.at;
        let (kind, text) = if let Some(text) = quoted(&mut cursor) {
            (Kind::Quoted, text)
        } else if let Some(name) = bracketed_name(&mut cursor) {
            (Kind::Bracketed, name)
        } else {
            (letter(&mut cursor, names), text[start..cursor.at].to_owned())
        };
        tokens.push(Token { kind, text, span: cursor.since(start) });
    }
    tokens
}

/// Reads one character, with those of its primes and digits that make it a nonterminal.
fn letter(cursor: &mut Cursor, names: &Names) -> Kind {
    if EMPTY.iter().any(|empty| cursor.eat(empty)) {
        return Kind::Name;
    }
    let start = cursor.at;
    let first = cursor.bump().expect("there is more to read");
    let mut ahead = *cursor;
    while ahead.at - start < LONGEST_PRIMED && ahead.bump().is_some_and(is_decoration) {
        if names.contains(&cursor.text[start..ahead.at]) {
            *cursor = ahead;
        }
    }
    match first {
        '"' | '\'' => Kind::Unclosed,
        _ if first.is_alphanumeric() => Kind::Name,
        _ => Kind::Sign,
    }
}

/// For a grammar that is cut at blanks: a terminal that seems to lack some.
pub(super) fn buried_nonterminal(word: &Word, names: &Names) -> Option<Problem> {
    let buried = buried_in(&word.name, names).filter(|_| !is_shouted(&word.name, names))?;
    let message = format!(
        "{} is read as one terminal, though it holds the nonterminal {}",
        cite(&word.name),
        cite(buried)
    );
    let hint = "part the symbols with blanks, or put the terminal in quotes";
    Some(Problem::warning(word.span, message).hint(hint))
}

/// A word of capitals of which at most half are nonterminals: `FALSE`, but not `ASB`.
fn is_shouted(word: &str, names: &Names) -> bool {
    const SHORTEST: usize = 3;
    if word.len() < SHORTEST || !word.chars().all(|c| c.is_ascii_uppercase() || c == '_') {
        return false;
    }
    let nonterminals = (0..word.len()).filter(|&at| names.contains(&word[at..=at])).count();
    nonterminals <= word.len() / 2
}

/// A nonterminal that seems to be a part of `word`, and not the whole of it.
fn buried_in<'a>(word: &'a str, names: &Names) -> Option<&'a str> {
    if names.contains(word) {
        return None;
    }
    between_signs(word, names)
        .or_else(|| capital(word, names))
        .or_else(|| capitalised(word, names))
        .or_else(|| run_together(word, names))
}

/// As `expr` is in `(expr)`.
fn between_signs<'a>(word: &'a str, names: &Names) -> Option<&'a str> {
    let is_sign = |c: char| !c.is_alphanumeric() && !"_'-".contains(c);
    word.split(is_sign).find(|&part| names.contains(part))
}

/// As `S'` is in `aS'b`.
fn capital<'a>(word: &'a str, names: &Names) -> Option<&'a str> {
    for start in 0..word.len() {
        for length in 1..=LONGEST_PRIMED {
            if let Some(part) = word.get(start..start + length)
                && is_capital(part)
                && names.contains(part)
            {
                return Some(part);
            }
        }
    }
    None
}

/// As `Expr` is in `aExprb`. But `Id` merely begins `Identifier`.
fn capitalised<'a>(word: &'a str, names: &Names) -> Option<&'a str> {
    for (start, first) in word.char_indices().take(SEARCHED) {
        if !first.is_uppercase() {
            continue;
        }
        for end in start + 1..=word.len().min(SEARCHED) {
            let Some(part) = word.get(start..end) else { continue };
            let merely_begins = start == 0 && word[end..].starts_with(char::is_lowercase);
            if names.contains(part) && !merely_begins {
                return Some(part);
            }
        }
    }
    None
}

/// As `term` is in `termrest`, if `rest` is a nonterminal too.
fn run_together<'a>(word: &'a str, names: &Names) -> Option<&'a str> {
    for at in 1..word.len().min(SEARCHED) {
        if let Some((first, second)) = word.split_at_checked(at)
            && names.contains(first)
            && names.contains(second)
        {
            return Some(first);
        }
    }
    None
}

/// For a grammar that is cut into characters: the first run that looks like `id`, not like `ab`.
pub(super) fn split_word(text: &str, rules: &[Written], names: &Names) -> Option<Problem> {
    let mut runs = Vec::new();
    for span in rules.iter().flat_map(alternatives).map(span_of) {
        let written = &text[span.range()];
        // A single `'` is a prime.
        let has_quotes = written.contains('"') || written.matches('\'').count() > 1;
        if !has_quotes && !is_empty_word(written.trim_start_matches('%')) {
            runs.extend(runs_of_letters(written, names).map(|run| (run, span)));
        }
    }
    let lone_letters: FxHashSet<&str> =
        runs.iter().map(|&(run, _)| run).filter(|run| run.len() == 1).collect();
    let (word, span) = runs.into_iter().find(|(run, _)| looks_like_a_word(run, &lone_letters))?;
    let message = format!("each character is read as a symbol, which splits {}", cite(word));
    let hint = "part the symbols with blanks, or put the word in quotes";
    Some(Problem::warning(span, message).hint(hint))
}

/// The stretches that might be words, such as `FALSE`, `Id` and `id`.
fn runs_of_letters<'a>(written: &'a str, names: &Names) -> impl Iterator<Item = &'a str> {
    let capitals = written.split(|c: char| !c.is_ascii_uppercase());
    let shouted = capitals.filter(|run| is_shouted(run, names));
    let is_edge = |c: char| !c.is_ascii_alphabetic() || names.contains(&c.to_string());
    let capitalised = written.split(is_edge).filter(|run| run.starts_with(char::is_uppercase));
    let small = written.split(|c: char| !c.is_ascii_lowercase()).filter(|run| !run.is_empty());
    shouted.chain(capitalised).chain(small)
}

/// Slides take their terminals from the ends of the alphabet, `a` to `e` and `x` to `z`. Any other
/// letter gives a word away, unless it also stands alone somewhere.
fn looks_like_a_word(run: &str, lone_letters: &FxHashSet<&str>) -> bool {
    if run.len() <= 1 || EMPTY.contains(&run) {
        return false;
    }
    let mut unusual = run.matches(|c| matches!(c, 'f'..='w' | 'A'..='Z'));
    unusual.any(|letter| !lone_letters.contains(letter))
}
