//! Longest match, the way in which Lex cuts a text into tokens (Lesk and Schmidt 1975).
//!
//! ```text
//! lex []  =  []
//! lex s   =  (i, s1) :: lex s2
//!
//!     where s = s1 @ s2, with s1 ≠ [] and s1 ∈ L(ri),
//!     no rule matches a longer prefix of s           (length)
//!     and no rule before ri matches s1               (priority)
//! ```
//!
//! To find `s1`, derive all the rules by one character after another. A rule matches what has been
//! read if its derivative is nullable, and will never match again if that is zeroable.
//!
//! The lexers run [`super::scanner`], which gives the same answers and derives nothing twice.

use super::rule::{RuleId, Taken};
use crate::regex::Regex;
use crate::regex::derivative::der;
use crate::regex::simplify::Simp;

/// The tokens of `text`, up to its end or the first place where no rule matches.
pub(super) fn lex(rules: &[Regex], text: &str) -> Vec<Taken> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(token) = longest_match(rules, text, start) {
        tokens.push(token);
        start = token.end;
    }
    tokens
}

/// The token that begins at `start`.
fn longest_match(rules: &[Regex], text: &str, start: usize) -> Option<Taken> {
    let mut derivatives = rules.to_vec();
    let mut end = start;
    let mut longest = None;
    for c in text[start..].chars() {
        end += c.len_utf8();
        for r in &mut derivatives {
            *r = Simp::Full.apply(der(c, *r)).term;
        }
        if derivatives.iter().all(|r| r.zeroable()) {
            break;
        }
        if let Some(first) = derivatives.iter().position(|r| r.nullable()) {
            longest = Some(Taken { rule: RuleId::new(first), end });
        }
    }
    longest
}
