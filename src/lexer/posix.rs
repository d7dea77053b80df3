//! The tokens in the POSIX value of `(r1 + … + rn)*` (Sulzmann and Lu 2014).
//!
//! ```text
//! lex []  =  []
//! lex s   =  (i, s1) :: lex s2
//!
//!     where s = s1 @ s2, with s1 ≠ [], s1 ∈ L(ri) and s2 ∈ L((r1 + … + rn)*),
//!     s1 is the longest such prefix of s, and ri is the first rule that matches it
//! ```
//!
//! This is [longest match](super::longest_match) but for the condition on `s2`, so the two agree
//! wherever longest match gets through the text. With the rules `ab`, `a` and `bc` it does not get
//! through `abc`, where the POSIX value *backs off* from `ab` to `a`.
//!
//! No value is built here. One pass from the right finds the places where an `s2` can begin, and
//! longest match is then allowed to end a token only there.

use super::lexing::{Lexing, no_rule_matches};
use super::scanner::{DeadEnds, Scanner};
use super::token::{KindId, Sink, Token};
use crate::regex::Regex;
use crate::regex::language::{Derivatives, reversed};
use crate::regex::simplify::Simp;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

/// Replaces the tokens of `lexing` by those of the longest prefix of `text` that `star` matches.
/// It is an error if that is not the whole text. `scanner` has the rules of the star.
pub(super) fn lex<S: Sink>(
    star: Regex,
    scanner: &mut Scanner,
    text: &str,
    lexing: &mut Lexing<S>,
) -> Result<()> {
    let prefix = longest_prefix(star, text)?;
    let rest_matches = matching_suffixes(star, prefix)?;
    let may_end = |end: usize| rest_matches[end];

    lexing.tokens = S::default();
    let mut dead_ends = DeadEnds::default();
    let mut plain_dead_ends = DeadEnds::default();
    let mut start = 0;
    while let Some(taken) = scanner.longest_where(prefix, start, &mut dead_ends, may_end)? {
        let span = Span::new(start, taken.end);
        // Only the first place where the two part ways gets a warning.
        if lexing.warnings.is_empty()
            && let Some(longest) = scanner.longest_match(text, start, &mut plain_dead_ends)?
            && longest.end != taken.end
        {
            lexing.warnings.push(backed_off(text, span, longest.end));
        }
        let kind = KindId::new(taken.rule.index());
        lexing.tokens.take(Token { kind, span }, lexing.kinds[kind.index()].skipped);
        start = taken.end;
    }
    if prefix.len() < text.len() {
        return Err(no_rule_matches(text, prefix.len()));
    }
    Ok(())
}

/// The longest prefix of `text` that `star` matches, which may be the empty one.
fn longest_prefix(star: Regex, text: &str) -> Result<&str> {
    let mut derivatives = Derivatives::new(star, Simp::Full);
    let mut state = 0;
    let mut end = 0;
    for (offset, c) in text.char_indices() {
        state = derivatives.next(state, c)?;
        if derivatives.term(state).nullable() {
            end = offset + c.len_utf8();
        }
    }
    Ok(&text[..end])
}

/// For each offset up to the end of `text`, whether `star` matches all that follows it.
fn matching_suffixes(star: Regex, text: &str) -> Result<Vec<bool>> {
    let mut matches = vec![false; text.len() + 1];
    matches[text.len()] = true;
    let mut derivatives = Derivatives::new(reversed(star), Simp::Full);
    let mut state = 0;
    for (offset, c) in text.char_indices().rev() {
        state = derivatives.next(state, c)?;
        matches[offset] = derivatives.term(state).nullable();
    }
    Ok(matches)
}

fn backed_off(text: &str, span: Span, longest_end: usize) -> Problem {
    let longest = cite(&text[span.start()..longest_end]);
    let taken = cite(&text[span.range()]);
    let message = format!(
        "longest match takes {longest} here and then gets stuck; the POSIX value takes {taken}"
    );
    Problem::warning(span, message).hint("lex and ocamllex would stop with an error")
}
