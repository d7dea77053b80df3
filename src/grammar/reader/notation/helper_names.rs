//! Names a helper as a person would: `stmt_list`, `else_opt`, `expr_tail`, `term_op`, `digit`.

use super::names::Names;
use crate::grammar::reader::draft::Word;
use crate::grammar::reader::expansion::Form;

/// Longer names are not built on.
const LONGEST_STEM: usize = 30;
/// So many small numbers are tried after a name that is taken.
const MOST_TRIES: usize = 9;
const SIGNS: [(&str, &str); 6] = [
    (",", "comma"),
    (";", "semicolon"),
    (".", "dot"),
    ("-", "minus"),
    ("+", "plus"),
    (":", "colon"),
];

/// Adds the name to those that are `taken`. No two helpers have the same `serial`.
pub(super) fn fresh(
    form: Form,
    sides: &[&[Word]],
    owner: &str,
    taken: &mut Names,
    serial: usize,
) -> String {
    let owner = owner.replace(' ', "_");
    let plain = plain_name(form, sides, &owner);
    let numbered =
        (2..=MOST_TRIES).chain(MOST_TRIES + 1 + serial..).map(|number| format!("{plain}{number}"));
    let mut names = [plain.clone(), format!("{owner}_{plain}")]
        .into_iter()
        .filter(|name| name == &plain || form == Form::Range)
        .chain(numbered);
    names.find(|name| taken.insert(name.clone())).expect("there is no end to the numbers")
}

fn plain_name(form: Form, sides: &[&[Word]], owner: &str) -> String {
    let words = || sides.iter().flat_map(|side| side.iter());
    let all = |test: fn(char) -> bool| words().all(|word| word.name.chars().all(test));
    let first = sides.first().and_then(|side| stem(side.first()?));
    let begins_with_word =
        words().next().is_some_and(|word| word.name.starts_with(char::is_alphabetic));
    match (form, sides, first) {
        (Form::Repeated, [[_]], Some(stem)) => format!("{stem}_list"),
        (Form::Repeated, [[_, last]], Some(stem)) if is_separator(last) => format!("{stem}_list"),
        (Form::Repeated, [[first, item]], _)
            if is_separator(first)
                && let Some(stem) = stem(item) =>
        {
            format!("{stem}_tail")
        }
        (Form::Repeated, ..) => format!("{owner}_tail"),
        (Form::Optional, [[_]], Some(stem)) => format!("{stem}_opt"),
        (Form::Optional, [_], Some(stem)) if begins_with_word => format!("{stem}_part"),
        (Form::Optional, ..) => format!("{owner}_opt"),
        (Form::Range, ..) if all(char::is_numeric) => "digit".into(),
        (Form::Range, ..) if all(char::is_alphabetic) => "letter".into(),
        (Form::Range, ..) => "char".into(),
        _ if all(|c| !c.is_alphanumeric()) => format!("{owner}_op"),
        (_, [_], _) => format!("{owner}_part"),
        _ => format!("{owner}_choice"),
    }
}

fn is_separator(word: &Word) -> bool {
    word.name == "," || word.name == ";"
}

fn stem(word: &Word) -> Option<String> {
    let name = word.name.replace(' ', "_");
    let is_word = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
    if is_word && name.len() <= LONGEST_STEM {
        return Some(name);
    }
    SIGNS.iter().find(|(sign, _)| *sign == word.name).map(|(_, name)| (*name).to_owned())
}
