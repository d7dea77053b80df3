//! Warnings about text that can be read, but was likely meant in another way.

use super::notation::Syntax;
use super::reader::Reader;
use crate::source::cursor::is_name_char;
use crate::source::escape::cite;
use crate::source::{Problem, Span};

/// The signs of other books, and those that come with text from a PDF, each with ours.
const LOOKALIKES: [(char, char); 10] = [
    ('ϵ', 'ε'),
    ('ɛ', 'ε'),
    ('λ', 'ε'),
    ('Λ', 'ε'),
    ('Ø', '∅'),
    ('∪', '|'),
    ('∘', '·'),
    ('⋅', '·'),
    ('∙', '·'),
    ('∗', '*'),
];

impl<'a> Reader<'a> {
    /// Gives each warning once, and none when the user has chosen `ere`.
    fn warn(&mut self, span: Span, message: &str, hint: &str) {
        let is_chosen = self.context.syntax == Some(Syntax::Ere);
        if !is_chosen && self.warnings.iter().all(|earlier| earlier.message != message) {
            self.warnings.push(Problem::warning(span, message).hint(hint));
        }
    }

    fn warn_here(&mut self, message: &str, hint: &str) {
        self.warn(self.cursor.here(), message, hint);
    }

    /// The word that begins here. There is none inside a word.
    pub fn word_here(&self) -> &'a str {
        if self.cursor.text[..self.cursor.at].ends_with(is_name_char) {
            return "";
        }
        let mut ahead = self.cursor;
        ahead.take_while(is_name_char)
    }

    /// `(a+b)*` is the lecture's way to write `(a|b)*`. The `+` at `at` has just been read.
    pub fn doubt_plus(&mut self, at: usize) {
        let text = self.cursor.text;
        let ends_operand = |c: char| c.is_alphanumeric() || "()*".contains(c);
        let begins_operand = |c: char| c.is_alphanumeric() || c == '(';
        if self.depth > 0
            && text[..at].ends_with(ends_operand)
            && self.cursor.rest().starts_with(begins_operand)
            && !text.contains('|')
        {
            let hint = "for a choice write `a|b`, or put blanks round the plus: `a + b`";
            self.warn(Span::new(at, at + 1), "`+` was read as one or more, not as a choice", hint);
        }
    }

    /// A sign that only looks like ours, or a definition without its braces.
    pub fn doubt_character(&mut self, c: char) {
        if let Some((_, ours)) = LOOKALIKES.iter().find(|(lookalike, _)| *lookalike == c)
            && !self.context.subject.contains(c)
        {
            let hint =
                format!("if `{ours}` is meant, write that; for the character, write `[{c}]`");
            self.warn_here(&format!("`{c}` was read as a character"), &hint);
        } else if let Some(definitions) = self.context.definitions {
            let name = self.word_here();
            if definitions.contains_key(name) {
                let hint = format!("for the definition, write {{{name}}}");
                self.warn_here(&format!("{} was read as characters", cite(name)), &hint);
            }
        }
    }

    /// What is usual in `math` or in other lexers' rule files, but is just characters in `ere`.
    pub fn doubt_ere_atom(&mut self) {
        let math_hint = "for math notation, use --syntax math, or `syntax math` in a rule file";
        let is_rule_file = self.context.definitions.is_some();
        if self.word_here() == "ALL" {
            self.warn_here("`ALL` was read as three letters", math_hint);
        } else if self.sees_quoted_word() {
            self.warn_here("the quotes were read as characters to match", math_hint);
        } else if is_rule_file && (self.cursor.sees(" |") || self.cursor.sees(" #")) {
            self.warn_here(
                "this blank and what follows it were read as part of the pattern",
                "a blank is a character here; write `[ ]` for one, \
                 and give a comment a line of its own",
            );
        } else if !is_rule_file && self.warnings.is_empty() && self.sees_layout() {
            let tight = without_blanks(&self.cursor.text[self.start..]);
            let hint = format!("without them it is {}; `[ ]` is a blank", cite(&tight));
            self.warn_here("the blanks were read as characters to match", &hint);
        }
    }

    /// Is the next a blank beside an operator, where the string gives no sign that it is meant?
    fn sees_layout(&self) -> bool {
        let before = &self.cursor.text[self.start..self.cursor.at];
        let after = self.cursor.rest().trim_start_matches(' ');
        let is_beside_bar = (before.ends_with('|') || after.starts_with('|'))
            && !(before.ends_with(['|', '(']) && after.starts_with(['|', ')']));
        let is_beside_operator = before.ends_with(['*', ')']) || after.starts_with('(');
        self.cursor.sees(" ")
            && (is_beside_bar || (is_beside_operator && !self.context.subject.contains(' ')))
    }

    fn sees_quoted_word(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.eat("\"") && !ahead.take_while(is_name_char).is_empty() && ahead.sees("\"")
    }

    /// In `math`, `0` and `1` are not digits, though a rule file or the subject suggests so.
    pub fn doubt_digit(&mut self, c: char) {
        let message = match c {
            '0' => "`0` was read as the empty language",
            '1' => "`1` was read as the empty string",
            _ => return,
        };
        if self.context.definitions.is_some() || self.context.subject.contains(c) {
            self.warn_here(message, &format!("for the digit, write '{c}'"));
        }
    }

    /// `(x: r)` is a record only in `math`.
    pub fn doubt_record(&mut self, name: Span) {
        let hint = "write `(?<x>r)` for a record, or use --syntax math";
        self.warn(name, "`(x: r)` was read as characters, not as a record", hint);
    }
}

/// Keeps those that are in a set or escaped.
fn without_blanks(pattern: &str) -> String {
    let mut tight = String::new();
    let mut is_in_set = false;
    for c in pattern.chars() {
        let is_escaped = tight.ends_with('\\');
        is_in_set = if is_escaped { is_in_set } else { c == '[' || (is_in_set && c != ']') };
        if c != ' ' || is_in_set || is_escaped {
            tight.push(c);
        }
    }
    tight
}
