//! What stands between the two sides of a rule.

use super::names::Names;
use super::tokens::{Kind, Token};
use crate::source::cursor::Cursor;

/// Wherever one of these stands on a line, a rule begins.
const ARROWS: [&str; 13] =
    ["::==", "::=", ":==", "-->", "==>", "->", "=>", "—>", "–>", "→", "⟶", "⇒", "⟹"];
/// These are terminals in many grammars, and count only just after the name that begins a line.
const WEAK_ARROWS: [&str; 4] = [":=", "::", ":", "="];

pub(super) fn eat(cursor: &mut Cursor) -> bool {
    ARROWS.iter().chain(&WEAK_ARROWS).any(|arrow| cursor.eat(arrow))
}

impl Token {
    pub fn is_arrow(&self) -> bool {
        self.kind == Kind::Sign && ARROWS.contains(&self.text.as_str())
    }

    pub fn is_weak_arrow(&self) -> bool {
        self.kind == Kind::Sign && WEAK_ARROWS.contains(&self.text.as_str())
    }
}

/// The word before the first arrow of each line, for a tokeniser that cannot know better yet.
pub(super) fn likely_left_sides(text: &str) -> Names {
    let mut names = Names::default();
    for line in text.lines().filter(|line| !line.trim_start().starts_with(['|', '#'])) {
        let first = |arrows: &[&str]| arrows.iter().filter_map(|arrow| line.find(arrow)).min();
        let word = match (first(&ARROWS), first(&WEAK_ARROWS)) {
            (Some(at), _) => line[..at].split_whitespace().next_back(),
            (None, Some(at)) if !line[..at].contains(['(', '[', '{']) => Some(line[..at].trim()),
            (None, _) => None,
        };
        if let Some(word) = word.filter(|word| word.contains(char::is_alphanumeric)) {
            let inside = word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
            names.insert(inside.unwrap_or(word).into());
        }
    }
    names
}
