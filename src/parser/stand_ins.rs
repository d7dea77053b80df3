//! A number or a name in an input stands for the terminal that is evidently meant, as `12` does for
//! `num`. Only what the grammar's own terminals cannot spell is taken so.

use crate::grammar::{Grammar, Symbol, Terminal};
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::cite;
use crate::source::{Problem, Span};

/// A piece of an input, with its terminal if it is one.
pub(super) type Token = (Option<Terminal>, Span);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Number,
    Name,
}

impl Sort {
    /// The words by which a terminal's name says that it is of this sort, the plainest first.
    fn words(self) -> [&'static [&'static str]; 2] {
        match self {
            Sort::Number => [
                &["num", "number", "numeral", "nat", "intlit", "intconst"],
                &["int", "integer", "digit", "digits", "const", "constant", "literal", "lit"],
            ],
            Sort::Name => [&["id", "ident", "identifier"], &["name", "var", "variable"]],
        }
    }

    /// The one terminal that is named for it.
    fn terminal(self, grammar: &Grammar) -> Option<Terminal> {
        for words in self.words() {
            let mut named = grammar.all_terminals().filter(|&terminal| {
                let name = grammar.name(Symbol::T(terminal)).to_lowercase();
                name.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
            });
            if let Some(first) = named.next() {
                return if named.next().is_none() { Some(first) } else { None };
            }
        }
        None
    }
}

/// Gives the tokens with their stand-ins, and a note for the first of each sort.
pub(super) fn with_stand_ins(
    grammar: &Grammar,
    text: &str,
    tokens: Vec<Token>,
) -> (Vec<Token>, Vec<Problem>) {
    if tokens.iter().all(|(terminal, _)| terminal.is_some()) {
        return (tokens, Vec::new());
    }
    let meant = [Sort::Number, Sort::Name].map(|sort| sort.terminal(grammar));
    let has_point = grammar.terminal_named(".").is_some();
    let mut read: Vec<Token> = Vec::new();
    let mut notes = Vec::new();
    let mut noted = Vec::new();
    let mut rest = &tokens[..];
    while let Some(&(_, first)) = rest.first() {
        let (sort, word) = word_at(text, first, has_point);
        let (within, later) = rest.split_at(rest.partition_point(|own| own.1.start() < word.end()));
        let is_foreign = within.iter().any(|(terminal, _)| terminal.is_none());
        let is_whole = within.last().is_some_and(|(_, last)| last.end() == word.end());
        match sort.and_then(|sort| meant[sort as usize]) {
            Some(terminal) if is_foreign && is_whole => {
                read.push((Some(terminal), word));
                if !noted.contains(&terminal) {
                    noted.push(terminal);
                    notes.push(note(grammar, terminal, &text[word.range()], word));
                }
            }
            _ => read.extend(within),
        }
        rest = later;
    }
    (read, notes)
}

/// The number or the name that begins with `token`, or else that token.
fn word_at(text: &str, token: Span, has_point: bool) -> (Option<Sort>, Span) {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut cursor = Cursor { text, at: token.start() };
    if !cursor.take_while(is_digit).is_empty() {
        let mut ahead = cursor;
        if !has_point && ahead.eat(".") && !ahead.take_while(is_digit).is_empty() {
            cursor = ahead;
        }
        (Some(Sort::Number), cursor.since(token.start()))
    } else if cursor.take_while(is_name_char).is_empty() {
        (None, token)
    } else {
        (Some(Sort::Name), cursor.since(token.start()))
    }
}

fn note(grammar: &Grammar, terminal: Terminal, word: &str, span: Span) -> Problem {
    let name = cite(grammar.name(Symbol::T(terminal)));
    Problem::warning(
        span,
        format!("in the input, {} and its like are read as the terminal {name}", cite(word)),
    )
}
