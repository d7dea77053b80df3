//! An answer that is a set, typed in any order and with or without braces.

use indexmap::IndexSet;

use super::{Answer, right, wrong};
use crate::present::kit::working::Remark;
use crate::source::Result;

const QUOTES: [char; 3] = ['\'', '"', '`'];
/// So many of the members that are missing, or too many, are named in a verdict.
const MOST_CITED: usize = 6;

pub(super) struct Set {
    /// As the screen shows them.
    pub members: IndexSet<String>,
}

impl Set {
    /// The member that a word stands for. Quotes may be left out or added, and `eps` is `ε`.
    fn member<'a>(&'a self, word: &'a str) -> &'a str {
        let spelt = if word == "eps" { "ε" } else { unquoted(word) };
        let alike = || self.members.iter().find(|member| unquoted(member) == spelt);
        self.members.get(word).or_else(alike).map_or(word, String::as_str)
    }
}

impl Answer for Set {
    fn mark(&self, typed: &str) -> Result<Remark> {
        let given: IndexSet<&str> = words(typed).into_iter().map(|w| self.member(w)).collect();
        let wanted: IndexSet<&str> = self.members.iter().map(String::as_str).collect();
        let mut faults = Vec::new();
        if !wanted.is_subset(&given) {
            faults.push(format!("Missing: {}.", cited(&(&wanted - &given))));
        }
        if !given.is_subset(&wanted) {
            faults.push(format!("Not in the set: {}.", cited(&(&given - &wanted))));
        }
        Ok(if faults.is_empty() { right() } else { wrong(&faults.join(" ")) })
    }
}

fn cited(members: &IndexSet<&str>) -> String {
    let mut cited: Vec<String> =
        members.iter().take(MOST_CITED).map(|member| format!("`{member}`")).collect();
    if members.len() > MOST_CITED {
        cited.push(format!("and {} more", members.len() - MOST_CITED));
    }
    cited.join(" ")
}

fn unquoted(word: &str) -> &str {
    let inside = |&quote: &char| word.strip_prefix(quote)?.strip_suffix(quote);
    QUOTES.iter().find_map(inside).unwrap_or(word)
}

/// The members as typed, which commas or blanks part unless they stand in quotes.
fn words(typed: &str) -> Vec<&str> {
    let is_gap = |c: char| c == ',' || c.is_whitespace();
    let typed = typed.trim();
    let inside = typed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(typed);
    let mut rest = inside.trim_start_matches(is_gap);
    let mut words = Vec::new();
    while !rest.is_empty() && rest != "∅" {
        let end = quoted_length(rest).or_else(|| rest.find(is_gap)).unwrap_or(rest.len());
        words.push(&rest[..end]);
        rest = rest[end..].trim_start_matches(is_gap);
    }
    words
}

/// The bytes of the quotation that `text` begins with, which holds at least one character.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|first| QUOTES.contains(first))?;
    let (end, _) = text.char_indices().skip(2).find(|&(_, c)| c == quote)?;
    Some(end + quote.len_utf8())
}

#[cfg(test)]
mod tests {
    use crate::present::predict::Question;

    fn said(members: &[&str], typed: &str) -> String {
        let verdict = Question::set("", members).mark(typed).unwrap();
        format!("{} {}", verdict.headline.plain(), verdict.more.plain()).trim().into()
    }

    #[test]
    fn a_set_is_typed_in_any_order_with_or_without_braces() {
        for typed in ["{1, 2, 10}", "10 2 1", " {2,1,10,2} "] {
            assert_eq!(said(&["1", "2", "10"], typed), "✓ Right.", "{typed}");
        }
        for typed in ["{}", "∅", "{ }"] {
            assert_eq!(said(&[], typed), "✓ Right.", "{typed}");
        }
    }

    #[test]
    fn quotes_are_needed_only_round_a_comma() {
        assert_eq!(said(&["')'", "','", "$", "ε", "id"], "eps ) \",\", $ 'id'"), "✓ Right.");
    }

    #[test]
    fn a_wrong_set_is_told_what_is_missing_and_what_is_too_much() {
        let verdict = "✗ Not quite. Missing: `1` `3`. Not in the set: `4`.";
        assert_eq!(said(&["1", "2", "3"], "2, 4"), verdict);
    }
}
