//! Guesses whether blanks part the symbols, as in `S -> a S b`, or each character is one, as in
//! `S -> aSb`. Either way, it warns of the words that speak against its guess.

use rustc_hash::FxHashSet;

use super::lines::Alternative;
use super::words::{EMPTY, Names, is_capital};
use crate::grammar::reader::draft::Word;
use crate::source::Problem;
use crate::source::escape::cite;

const MOST_WARNINGS: usize = 5;
/// How many bytes of a word are searched for long names, as that search is quadratic.
const SEARCHED: usize = 40;
/// The bytes of a capital and two typeset primes.
const LONGEST_PRIMED: usize = 7;

/// Each character is a symbol if the grammar looks so, and has a word that holds a nonterminal.
pub(super) fn is_by_character(alternatives: &[Alternative], names: &Names) -> bool {
    is_written_in_letters(alternatives)
        && bare_words(alternatives).any(|word| buried_in(&word.name, names).is_some())
}

/// The words on the right that have no quotes.
fn bare_words(alternatives: &[Alternative]) -> impl Iterator<Item = &Word> {
    alternatives.iter().flat_map(|alternative| &alternative.rhs).filter(|word| !word.quoted)
}

/// Is no right side spaced, and each left side a capital, or a run such as `bA`?
fn is_written_in_letters(alternatives: &[Alternative]) -> bool {
    let Some(first) = alternatives.first() else { return false };
    let used: FxHashSet<&str> = bare_words(alternatives).map(|word| word.name.as_str()).collect();
    // A word that some rule uses whole is a name.
    let is_run =
        |name: &str| name.contains(|c: char| c.is_ascii_uppercase()) && !used.contains(name);
    let is_in_letters = |alternative: &Alternative| match &alternative.lhs[..] {
        [only] => (is_capital(&only.name) || is_run(&only.name)) && is_unspaced(&alternative.rhs),
        _ => false,
    };
    is_capital(&first.lhs[0].name) && alternatives.iter().all(is_in_letters)
}

fn is_unspaced(words: &[Word]) -> bool {
    words.windows(2).all(|pair| pair[0].span.end() == pair[1].span.start())
}

/// For a grammar that is cut at blanks: the terminals that seem to lack some.
pub(super) fn buried_nonterminals(alternatives: &[Alternative], names: &Names) -> Vec<Problem> {
    let warning = |word: &Word| {
        let buried = buried_in(&word.name, names)?;
        if is_shouted(&word.name, names) {
            return None;
        }
        let message = format!(
            "{} is read as one terminal, though it holds the nonterminal {}",
            cite(&word.name),
            cite(buried)
        );
        let hint = "part the symbols with blanks, or put the terminal in quotes";
        Some(Problem::warning(word.span, message).hint(hint))
    };
    bare_words(alternatives).filter_map(warning).take(MOST_WARNINGS).collect()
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
pub(super) fn split_word(
    text: &str,
    alternatives: &[Alternative],
    names: &Names,
) -> Option<Problem> {
    let mut runs = Vec::new();
    for alternative in alternatives {
        let written = &text[alternative.span.range()];
        // A single `'` is a prime.
        let has_quotes = written.contains('"') || written.matches('\'').count() > 1;
        if !has_quotes {
            runs.extend(runs_of_letters(written, names).map(|run| (run, alternative.span)));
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
    if run.len() <= 1 || EMPTY.contains(&run) || run == "empty" {
        return false;
    }
    let mut unusual = run.matches(|c| matches!(c, 'f'..='w' | 'A'..='Z'));
    unusual.any(|letter| !lone_letters.contains(letter))
}
