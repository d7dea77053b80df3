//! Takes off what slides and lists put before a rule: `1.`, `(1)`, `Rule 1:`, `R1:`, `1` or `*`.

use super::outline::after_first_word;
use super::tokens::{Kind, Line, Token};

const BULLETS: [&str; 4] = ["*", "-", "•", "+"];
const CLOSERS: [&str; 5] = [".", ")", "]", ":", "-"];

pub(super) fn remove(lines: &mut [Line]) {
    // `0 A -> A 0` has no number. But the first rule has just the start symbol on its left.
    let has_bare_numbers = lines.first().is_some_and(|line| bare_number(&line.tokens).is_some());
    for line in lines {
        let tokens = &line.tokens;
        let bare = || bare_number(tokens).filter(|_| has_bare_numbers);
        let length = bullet(tokens).or_else(|| closed_number(tokens)).or_else(bare);
        line.tokens.drain(..length.unwrap_or(0));
    }
}

fn begins_rule(tokens: &[Token]) -> bool {
    after_first_word(tokens).is_some_and(|next| next.is_arrow() || next.is_weak_arrow())
}

fn is_number(token: &Token) -> bool {
    token.kind == Kind::Name && token.text.chars().all(|c| c.is_ascii_digit())
}

fn bullet(tokens: &[Token]) -> Option<usize> {
    let [first, second, ..] = tokens else { return None };
    let is_bullet = BULLETS.iter().any(|sign| first.is_sign(sign)) && !first.touches(second);
    let has_sure_arrow = after_first_word(&tokens[1..]).is_some_and(Token::is_arrow);
    let has_weak_one = begins_rule(&tokens[1..]) && tokens.len() > 3 && !first.is_sign("+");
    if is_bullet && (has_sure_arrow || has_weak_one) { Some(1) } else { None }
}

/// The length of `1`, `Rule 1` or `R1`.
fn number(tokens: &[Token]) -> Option<usize> {
    match tokens {
        [only, ..] if is_number(only) => Some(1),
        [word, number, ..] if word.kind == Kind::Name && is_number(number) => Some(2),
        [word, ..]
            if word.kind == Kind::Name && word.text.ends_with(|c: char| c.is_ascii_digit()) =>
        {
            Some(1)
        }
        _ => None,
    }
}

fn bare_number(tokens: &[Token]) -> Option<usize> {
    number(tokens)
        .filter(|&length| is_number(&tokens[length - 1]) && begins_rule(&tokens[length..]))
}

fn closed_number(tokens: &[Token]) -> Option<usize> {
    let start = usize::from(tokens[0].is_sign("(") || tokens[0].is_sign("["));
    let end = start + number(&tokens[start..])?;
    let is_closer = |token: &&Token| CLOSERS.iter().any(|sign| token.is_sign(sign));
    let length = end + tokens[end..].iter().take(2).take_while(is_closer).count();
    let rest = tokens.get(length..).filter(|rest| length > end && !rest.is_empty())?;
    let is_label = if is_number(&tokens[start]) {
        let stands_apart =
            tokens[end - 1].touches(&tokens[end]) && !tokens[length - 1].touches(&rest[0]);
        begins_rule(rest) || stands_apart
    } else {
        after_first_word(rest).is_some_and(Token::is_arrow)
    };
    if is_label { Some(length) } else { None }
}
