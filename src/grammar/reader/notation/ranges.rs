//! Makes one token of `0 | 1 | … | 9`, `"a".."z"` and `a-z`.

use super::names::Names;
use super::tokens::{Kind, Token};

const MOST_NUMBERS: u32 = 1000;
const USUAL: [&str; 4] = ["a-z", "A-Z", "0-9", "1-9"];

pub(super) fn join(tokens: &[Token], names: &Names) -> Vec<Token> {
    let mut joined: Vec<Token> = Vec::new();
    let mut rest = tokens;
    while let Some(first) = rest.first() {
        let begins_alternative =
            joined.last().is_none_or(|last| last.kind == Kind::Bar || last.is_sign("("));
        let (members, length) = if first.kind == Kind::Name && USUAL.contains(&first.text.as_str())
        {
            (between(&first.text[..1], &first.text[2..]), 1)
        } else {
            with_ellipsis(rest, begins_alternative, names)
                .map_or((None, 1), |(own, length)| (Some(own), length))
        };
        joined.push(match members {
            Some(members) => Token {
                kind: Kind::Range(members),
                text: String::new(),
                span: first.span.to(rest[length - 1].span),
            },
            None => first.clone(),
        });
        rest = &rest[length..];
    }
    joined
}

/// The members of the range that the tokens begin with, and how many tokens it takes.
fn with_ellipsis(
    tokens: &[Token],
    begins_alternative: bool,
    names: &Names,
) -> Option<(Vec<String>, usize)> {
    let past_bar =
        |at: usize| at + usize::from(tokens.get(at).is_some_and(|token| token.kind == Kind::Bar));
    let dots = past_bar(1);
    tokens.get(dots).filter(|token| token.is_ellipsis())?;
    let end = past_bar(dots + 1);
    let (first, last) = (&tokens[0], tokens.get(end)?);
    let is_terminal = |token: &Token| {
        token.kind == Kind::Quoted || (token.kind == Kind::Name && !token.names(names))
    };
    // Between bare words and blanks, `..` is a terminal in many languages.
    let is_meant = if end > 2 {
        begins_alternative
    } else {
        first.kind == Kind::Quoted || first.touches(&tokens[dots])
    };
    if !is_meant || !is_terminal(first) || !is_terminal(last) {
        return None;
    }
    Some((between(&first.text, &last.text)?, end + 1))
}

/// Numbers, or letters of one case, in rising order.
fn between(first: &str, last: &str) -> Option<Vec<String>> {
    if let (Ok(first), Ok(last)) = (first.parse::<u32>(), last.parse::<u32>()) {
        let is_range = first < last && last - first <= MOST_NUMBERS;
        return if is_range {
            Some((first..=last).map(|own| own.to_string()).collect())
        } else {
            None
        };
    }
    let (first, last) = (first.parse::<char>().ok()?, last.parse::<char>().ok()?);
    let is_alike = |c: char| c.is_alphabetic() && c.is_lowercase() == first.is_lowercase();
    let is_range = first < last
        && u32::from(last) - u32::from(first) <= MOST_NUMBERS
        && (first..=last).all(is_alike);
    if is_range { Some((first..=last).map(String::from).collect()) } else { None }
}
