//! A second look at the rules that have been read, for terminals that look like slips.

use indexmap::IndexMap;

use super::names::{Names, is_empty_word};
use super::spacing;
use crate::grammar::reader::draft::{DraftRule, Word};
use crate::source::Problem;
use crate::source::escape::cite;
use crate::spelling::closest;

const MOST_WARNINGS: usize = 10;
/// Shorter words are all alike.
const SHORTEST_MISSPELT: usize = 4;
/// From this length on, a near miss is a slip even if the nonterminal is used elsewhere.
const LONG_WORD: usize = 7;
/// So many terminals are compared with so many nonterminals at most.
const MOST_COMPARED: usize = 300;

pub(super) fn about_terminals(rules: &[DraftRule], names: &Names) -> Vec<Problem> {
    let words = || rules.iter().flat_map(|rule| rule.rhs.iter().map(move |word| (word, rule)));
    let mut terminals: IndexMap<&str, (&Word, bool)> = IndexMap::new();
    for (word, rule) in words().filter(|(word, _)| !word.quoted && !names.contains(&word.name)) {
        terminals.entry(&word.name).or_insert((word, true)).1 &= rule.rhs.len() == 1;
    }
    let used: Names =
        words().filter(|(word, _)| !word.quoted).map(|(word, _)| word.name.clone()).collect();
    let mut in_order: Vec<&str> = rules.iter().map(|rule| rule.head().name.as_str()).collect();
    in_order.dedup();
    let is_unused = |name: &str| !used.contains(name) && name != in_order[0];
    let doubt = |(index, &(word, is_always_alone)): (usize, &(&Word, bool))| {
        let near_miss = || near_miss(word, &in_order, is_unused);
        let is_repeated_e = word.name.eq_ignore_ascii_case("e")
            && words().filter(|(own, _)| own.is(&word.name)).nth(1).is_some();
        by_itself(word, is_always_alone, is_repeated_e)
            .or_else(|| if index < MOST_COMPARED { near_miss() } else { None })
            .or_else(|| spacing::buried_nonterminal(word, names))
            .or_else(|| glued(word))
    };
    let split_names = rules
        .iter()
        .flat_map(|rule| rule.rhs.windows(2))
        .filter_map(|two| split_name(&two[0], &two[1], names));
    let quoted_names = words().filter_map(|(word, _)| quoted_name(word, names));
    let doubts = terminals.values().enumerate().filter_map(doubt);
    doubts.chain(split_names).chain(quoted_names).take(MOST_WARNINGS).collect()
}

/// As in `if statement`, where the rule is `if_statement`.
fn split_name(first: &Word, second: &Word, names: &Names) -> Option<Problem> {
    let is_doubtful = !first.quoted
        && !second.quoted
        && !names.contains(&first.name)
        && first.name.len() >= LONG_WORD;
    let meant = names.get(&format!("{}_{}", first.name, second.name)).filter(|_| is_doubtful)?;
    Some(as_terminal(first, format!("did you mean {meant}?")))
}

/// As in `string -> " chars "`.
fn quoted_name(word: &Word, names: &Names) -> Option<Problem> {
    let is_doubtful = word.quoted && word.name.starts_with(' ') && names.contains(word.name.trim());
    if is_doubtful {
        Some(as_terminal(word, "a quote as a terminal is written '\"'"))
    } else {
        None
    }
}

fn as_terminal(word: &Word, hint: impl Into<String>) -> Problem {
    Problem::warning(word.span, format!("this {} is read as a terminal", cite(&word.name)))
        .hint(hint)
}

/// An `e` that is a whole alternative again and again is likely to stand for ε.
fn by_itself(word: &Word, is_always_alone: bool, is_repeated_e: bool) -> Option<Problem> {
    let hint = match word.name.as_str() {
        "::=" | "-->" | "->" | "→" => {
            "give each rule a line of its own, or put the terminal in quotes"
        }
        "…" => "a range is written `0 | … | 9`, between two digits or two letters",
        "..." | ".." | ". . ." if is_always_alone => {
            "a range is written `0 | … | 9`; put a terminal in quotes"
        }
        name if is_always_alone && (is_empty_word(name) || is_repeated_e) => {
            "write `ε` for the empty alternative, or put the terminal in quotes"
        }
        _ => return None,
    };
    Some(as_terminal(word, hint))
}

fn near_miss(
    word: &Word,
    nonterminals: &[&str],
    is_unused: impl Fn(&str) -> bool,
) -> Option<Problem> {
    let name = &word.name;
    if name.chars().count() < SHORTEST_MISSPELT {
        return None;
    }
    let meant = closest(name, nonterminals.iter().copied().take(MOST_COMPARED))?;
    // `TYPE` beside `type` is a token beside its rule.
    let shouts = |text: &str| !text.contains(char::is_lowercase);
    let is_alike = shouts(name) == shouts(meant) && !name.eq_ignore_ascii_case(meant);
    let is_slip = is_unused(meant) || (is_alike && name.len() >= LONG_WORD);
    let message = format!("{} has no rule, so it is read as a terminal", cite(name));
    if is_slip {
        Some(Problem::warning(word.span, message).hint(format!("did you mean {meant}?")))
    } else {
        None
    }
}

/// As in `id,`, `(id)` and `digit+`. But `c++` and `#include` are words of their own.
fn glued(word: &Word) -> Option<Problem> {
    let name = &word.name;
    let has_sign = name.contains(|c| "()[]{},;*+?<>".contains(c)) && !name.ends_with("++");
    if !has_sign || !name.contains(char::is_alphanumeric) {
        return None;
    }
    let warning = Problem::warning(word.span, format!("{} is read as one terminal", cite(name)));
    Some(
        warning.hint(
            "part the symbols with blanks, or put it in quotes; for EBNF, add the line `%ebnf`",
        ),
    )
}
