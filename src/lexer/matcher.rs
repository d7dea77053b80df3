//! What flex and ocamllex have in common: a place in the input, which each match moves on.
//!
//! Both read bytes, so a match may end inside a character. What is shown is rounded up to its end.

use rustc_hash::FxHashMap;

use super::lexing::{Lexing, Match};
use super::rule::{EOF, Entry, EntryId, Notation, Preference, RuleId, Taken};
use super::scanner::{DeadEnds, Scanner};
use super::token::{KindId, Sink, Token, TokenKind};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits, progress};

/// A rule that has won a match.
#[derive(Clone, Copy)]
pub(super) struct Firing {
    pub entry: EntryId,
    pub rule: RuleId,
    /// The bytes that it matched.
    pub lexeme: Span,
}

pub(super) struct Matcher<'a> {
    pub input: &'a Source,
    entries: Vec<(Entry<'a>, Scanner, DeadEnds)>,
    /// Every match so far, if they are to be stepped through.
    pub matches: Option<Vec<Match>>,
    count: usize,
    pub latest: Option<Firing>,
    /// Where the next match begins.
    pub at: usize,
    /// Whether the latest match took in the end of the file.
    pub took_eof: bool,
    /// How far any match has begun, and how many since have not begun further on.
    furthest: usize,
    idle_matches: usize,
}

impl<'a> Matcher<'a> {
    pub fn new<S: Sink>(
        entries: impl Iterator<Item = Entry<'a>>,
        input: &'a Source,
    ) -> Matcher<'a> {
        Matcher {
            input,
            entries: entries
                .map(|entry| (entry, Scanner::new(entry.regexes()), DeadEnds::default()))
                .collect(),
            matches: if S::KEEPS_TOKENS { Some(Vec::new()) } else { None },
            count: 0,
            latest: None,
            at: 0,
            took_eof: false,
            furthest: 0,
            idle_matches: 0,
        }
    }

    pub fn bytes(&self, span: Span) -> &'a [u8] {
        &self.input.text.as_bytes()[span.range()]
    }

    /// A span of bytes, as whole characters.
    #[inline]
    pub fn shown(&self, span: Span) -> Span {
        let text = &self.input.text;
        Span::new(text.ceil_char_boundary(span.start()), text.ceil_char_boundary(span.end()))
    }

    /// Lets the rules of `entry` compete for the coming text. `None` means that none matches.
    #[inline]
    pub fn next_match(&mut self, entry: EntryId) -> Result<Option<Firing>> {
        let start = self.at;
        self.count += 1;
        progress::tick("lexing", self.count, None)?;
        self.idle_matches = if start > self.furthest { 0 } else { self.idle_matches + 1 };
        self.furthest = self.furthest.max(start);
        limits::LEXER_CALLS
            .check(self.idle_matches)
            .map_err(|problem| problem.or_at(self.shown(Span::at(start))))?;

        let length = self.input.text.len();
        let taken = self.winner(entry)?;
        // `eof` takes no room, and can be read again.
        self.took_eof = taken.is_some_and(|taken| taken.end > length);
        let taken = taken.map(|taken| Taken { end: taken.end.min(length), ..taken });
        if let Some(matches) = &mut self.matches
            && (self.input.text.is_char_boundary(start) || taken.is_none())
        {
            let text = &self.input.text;
            let taken =
                taken.map(|taken| Taken { end: text.ceil_char_boundary(taken.end), ..taken });
            matches.push(Match { entry, start: text.floor_char_boundary(start), taken });
        }
        let Some(Taken { rule, end }) = taken else { return Ok(None) };
        self.at = end;
        self.latest = Some(Firing { entry, rule, lexeme: Span::new(start, end) });
        Ok(self.latest)
    }

    /// An end past that of the text has taken in [`EOF`].
    #[inline]
    fn winner(&mut self, entry: EntryId) -> Result<Option<Taken>> {
        let (entry, scanner, dead_ends) = &mut self.entries[entry.index()];
        let bytes = self.input.text.as_bytes();
        let empty = match entry.notation {
            Notation::Ocamllex => {
                scanner.dfa.winner(scanner.dfa.start()).map(|rule| Taken { rule, end: self.at })
            }
            Notation::Flex | Notation::Rules => None,
        };
        if entry.preference == Preference::Longest {
            return Ok(scanner.longest_in_bytes(bytes, self.at, dead_ends)?.or(empty));
        }
        let mut state = scanner.dfa.start();
        let rest = bytes[self.at..].iter().map(|&byte| char::from(byte)).chain([EOF]);
        for (c, end) in rest.zip(self.at + 1..).take_while(|_| empty.is_none()) {
            let Some(next) = scanner.dfa.next(state, c)? else { break };
            state = next;
            if let Some(rule) = scanner.dfa.winner(state) {
                return Ok(Some(Taken { rule, end }));
            }
        }
        Ok(empty)
    }

    /// Ends the latest match at `end`, so that the rest of it is read again.
    pub fn give_back(&mut self, end: usize) {
        self.at = end;
        let latest = self.matches.as_mut().and_then(|matches| matches.last_mut());
        if let Some(Match { start, taken: Some(taken), .. }) = latest {
            taken.end = taken.end.min(self.input.text.ceil_char_boundary(end)).max(*start);
        }
    }

    /// For an action at `action` of `spec`.
    pub fn not_understood(&self, firing: Firing, action: Span, reason: &str) -> Problem {
        let lexeme = self.shown(firing.lexeme);
        let (line, column) = self.input.place(lexeme.start());
        Problem::at(action, format!("this action is not understood: {reason}")).hint(format!(
            "it fired on {} at {}:{line}:{column}",
            cite(self.input.slice(lexeme)),
            self.input.name
        ))
    }
}

/// The kinds of a lexer whose actions name them, in the order in which they turn up.
pub(super) struct Kinds(FxHashMap<String, KindId>);

/// The kind of all that lies between two tokens.
const SKIPPED: KindId = KindId(0);

impl Kinds {
    pub fn new<S: Sink>(lexing: &mut Lexing<S>) -> Kinds {
        lexing.kinds.push(TokenKind { name: "SKIPPED".into(), skipped: true });
        Kinds(FxHashMap::default())
    }

    pub fn named<S: Sink>(&mut self, name: &str, lexing: &mut Lexing<S>) -> KindId {
        if let Some(&known) = self.0.get(name) {
            return known;
        }
        let kind = KindId::new(lexing.kinds.len());
        lexing.kinds.push(TokenKind { name: name.into(), skipped: false });
        self.0.insert(name.into(), kind);
        kind
    }

    #[inline]
    pub fn skip(span: Span, sink: &mut impl Sink) {
        if span.start() < span.end() {
            sink.take(Token { kind: SKIPPED, span }, true);
        }
    }
}
