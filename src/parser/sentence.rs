//! An input as a parser sees it: terminals, each with its place in the text.

use std::ops::Range;
use std::rc::Rc;

use super::stand_ins::with_stand_ins;
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::lexer::Lexing;
use crate::lexer::scanner::{DeadEnds, Scanner};
use crate::regex::literal;
use crate::source::{Problem, Result, Source, Span, limits};

pub(crate) struct Sentence {
    pub source: Rc<Source>,
    pub terminals: Vec<Terminal>,
    pub spans: Vec<Span>,
    /// Where a word was taken for a terminal that is spelt otherwise.
    pub notes: Vec<Problem>,
}

/// Cuts `text` into the given words by longest match, skipping blanks.
/// Gives each word's index, or `None` for a character that begins no word.
pub(crate) fn split(words: &[&str], text: &str) -> Result<Vec<(Option<usize>, Span)>> {
    let mut scanner = Scanner::new(words.iter().map(|word| literal(word)));
    let mut dead_ends = DeadEnds::default();
    let mut pieces = Vec::new();
    let mut start = 0;
    while let Some(next) = text[start..].chars().next() {
        let (word, end) = match scanner.longest_match(text, start, &mut dead_ends)? {
            Some(taken) => (Some(taken.rule.index()), taken.end),
            None => (None, start + next.len_utf8()),
        };
        if word.is_some() || !next.is_whitespace() {
            pieces.push((word, Span::new(start, end)));
            limits::SENTENCE.check(pieces.len())?;
        }
        start = end;
    }
    Ok(pieces)
}

impl Sentence {
    /// Takes the grammar's own terminals as the words of the input, which may end in a `$`.
    pub fn split(grammar: &Grammar, source: &Rc<Source>) -> Result<Sentence> {
        let mut words = Vec::new();
        let mut meanings = Vec::new();
        for (index, info) in grammar.own_terminals().iter().enumerate() {
            for spelling in info.spellings() {
                words.push(spelling);
                meanings.push(Terminal::new(index));
            }
        }
        let mut pieces = split(&words, &source.text)?;
        pieces.pop_if(|(word, span)| word.is_none() && source.slice(*span) == "$");
        let tokens = pieces.into_iter().map(|(word, span)| (word.map(|word| meanings[word]), span));
        let (tokens, notes) = with_stand_ins(grammar, &source.text, tokens.collect());
        let notes = notes.into_iter().map(|note| note.within(source)).collect();
        Ok(Sentence { notes, ..Sentence::of(grammar, source, tokens.into_iter()) })
    }

    /// Takes a lexer's token kinds as the terminals. A token of no known kind may still be spelt
    /// like one. An `EOF` that no rule uses is the end marker.
    pub fn lexed(grammar: &Grammar, source: &Rc<Source>, lexing: &Lexing) -> Sentence {
        // flex's `return '+'` is yacc's `'+'`, even where another token is spelt so.
        let as_character = |name: &str| {
            grammar
                .terminal_named(&format!("'{name}'"))
                .filter(|_| name.len() == 1 && !name.contains(char::is_alphabetic))
        };
        let by_kind: Vec<_> = lexing
            .kinds
            .iter()
            .map(|kind| as_character(&kind.name).or_else(|| grammar.terminal_named(&kind.name)))
            .collect();
        let mut tokens = Vec::new();
        for token in lexing.kept() {
            let by_spelling = || grammar.terminal_named(source.slice(token.span));
            tokens.push((by_kind[token.kind.index()].or_else(by_spelling), token.span));
        }
        tokens.pop_if(|(terminal, span)| terminal.is_none() && span.is_empty());
        Sentence::of(grammar, source, tokens.into_iter())
    }

    /// A token that is no terminal becomes [`Grammar::foreign`].
    fn of(
        grammar: &Grammar,
        source: &Rc<Source>,
        tokens: impl Iterator<Item = (Option<Terminal>, Span)>,
    ) -> Sentence {
        let known = tokens.map(|(terminal, span)| (terminal.unwrap_or(grammar.foreign()), span));
        let (terminals, spans) = known.unzip();
        Sentence { source: Rc::clone(source), terminals, spans, notes: Vec::new() }
    }

    /// A sentence that was made up, written with the names of its terminals.
    pub fn spelt(grammar: &Grammar, terminals: Vec<Terminal>) -> Sentence {
        let mut text = String::new();
        let mut spans = Vec::new();
        for &terminal in &terminals {
            let start = text.len();
            text += grammar.name(Symbol::T(terminal));
            spans.push(Span::new(start, text.len()));
            text.push(' ');
        }
        Sentence { source: Source::new("example", text), terminals, spans, notes: Vec::new() }
    }

    /// A sentence of terminals by their bare names, of which some may be foreign.
    pub fn of_words(grammar: &Grammar, words: &[String]) -> Sentence {
        let mut start = 0;
        let tokens = words.iter().map(|word| {
            let span = Span::new(start, start + word.len());
            start = span.end() + " ".len();
            let terminal = grammar.own_terminals().iter().position(|own| own.bare_name() == word);
            (terminal.map(Terminal::new), span)
        });
        Sentence::of(grammar, &Source::new("example", words.join(" ")), tokens)
    }

    pub fn len(&self) -> usize {
        self.terminals.len()
    }

    /// A token's place, or for the end marker the gap after the last token.
    pub fn span(&self, token: usize) -> Span {
        match self.spans.get(token) {
            Some(&span) => span,
            None => Span::at(self.spans.last().map_or(0, |last| last.end())),
        }
    }

    pub fn text(&self, token: usize) -> &str {
        self.source.slice(self.span(token))
    }

    /// The place of several tokens, or the gap where none stand.
    pub fn stretch(&self, tokens: Range<u32>) -> Span {
        let first = self.span(tokens.start as usize);
        if tokens.is_empty() {
            Span::at(first.start())
        } else {
            first.to(self.span(tokens.end as usize - 1))
        }
    }
}
