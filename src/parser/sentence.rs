//! An input as a parser sees it: terminals, each with its place in the text.

use std::ops::Range;
use std::rc::Rc;

use crate::grammar::{Grammar, Symbol, Terminal};
use crate::lexer::Lexing;
use crate::lexer::scanner::{DeadEnds, Scanner};
use crate::regex::literal;
use crate::source::{Result, Source, Span, limits};

pub(crate) struct Sentence {
    pub source: Rc<Source>,
    pub terminals: Vec<Terminal>,
    pub spans: Vec<Span>,
}

/// Cuts `text` into the given words by longest match, skipping blanks.
/// Gives each word's index, or `None` for a character that begins no word.
pub(crate) fn split(words: &[&str], text: &str) -> Result<Vec<(Option<usize>, Span)>> {
    let (mut scanner, mut dead_ends) =
        (Scanner::new(words.iter().map(|word| literal(word))), DeadEnds::default());
    let (mut pieces, mut start) = (Vec::new(), 0);
    while let Some(next) = text[start..].chars().next() {
        let found = scanner.longest_match(text, start, &mut dead_ends)?;
        let end = found.map_or(start + next.len_utf8(), |taken| taken.end);
        if found.is_some() || !next.is_whitespace() {
            pieces.push((found.map(|taken| taken.rule.index()), Span::new(start, end)));
            limits::SENTENCE.check(pieces.len())?;
        }
        start = end;
    }
    Ok(pieces)
}

impl Sentence {
    /// Takes the grammar's own terminals as the words of the input.
    pub fn split(grammar: &Grammar, source: &Rc<Source>) -> Result<Sentence> {
        let own = grammar.terminals[..grammar.end().index()].iter().zip(grammar.all_terminals());
        let spellings = own.flat_map(|(info, terminal)| {
            std::iter::once(&info.name)
                .chain(&info.aliases)
                .map(move |word| (word.as_str(), terminal))
        });
        let (words, meanings): (Vec<_>, Vec<_>) = spellings.unzip();
        let mut pieces = split(&words, &source.text)?;
        pieces.pop_if(|(word, span)| word.is_none() && source.slice(*span) == "$");
        let (terminals, spans) = pieces
            .into_iter()
            .map(|(word, span)| (word.map_or(grammar.foreign(), |word| meanings[word]), span))
            .unzip();
        Ok(Sentence { source: source.clone(), terminals, spans })
    }

    /// Takes a lexer's token kinds as the terminals. A token of no known kind may still be spelt like one.
    /// An `EOF` that no rule uses is the end marker.
    pub fn lexed(grammar: &Grammar, source: &Rc<Source>, lexing: &Lexing) -> Sentence {
        let by_kind: Vec<_> =
            lexing.kinds.iter().map(|kind| grammar.terminal_named(&kind.name)).collect();
        let meaning = |token: crate::lexer::Token| {
            by_kind[token.kind.index()].or_else(|| grammar.terminal_named(source.slice(token.span)))
        };
        let mut tokens: Vec<_> = lexing.kept().map(|token| (meaning(token), token.span)).collect();
        tokens.pop_if(|(terminal, span)| terminal.is_none() && span.is_empty());
        let (terminals, spans) = tokens
            .into_iter()
            .map(|(terminal, span)| (terminal.unwrap_or(grammar.foreign()), span))
            .unzip();
        Sentence { source: source.clone(), terminals, spans }
    }

    /// A sentence that was made up, written with the names of its terminals.
    pub fn spelt(grammar: &Grammar, terminals: Vec<Terminal>) -> Sentence {
        let (mut text, mut spans) = (String::new(), Vec::new());
        for &terminal in &terminals {
            let start = text.len();
            text += grammar.name(Symbol::T(terminal));
            spans.push(Span::new(start, text.len()));
            text.push(' ');
        }
        Sentence { source: Source::new("example", text), terminals, spans }
    }

    pub fn len(&self) -> usize {
        self.terminals.len()
    }

    /// A token's place, or for the end marker the gap after the last token.
    pub fn span(&self, token: usize) -> Span {
        self.spans
            .get(token)
            .copied()
            .unwrap_or_else(|| Span::at(self.spans.last().map_or(0, |last| last.end())))
    }

    pub fn text(&self, token: usize) -> &str {
        self.source.slice(self.span(token))
    }

    pub fn stretch(&self, tokens: Range<u32>) -> Span {
        let first = self.span(tokens.start as usize);
        if tokens.is_empty() {
            Span::at(first.start())
        } else {
            first.to(self.span(tokens.end as usize - 1))
        }
    }
}
