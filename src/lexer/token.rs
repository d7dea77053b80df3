//! Tokens, and the places where a lexer can put them.

use crate::index::index_type;
use crate::source::Span;

index_type! {
    /// A place in a lexer's list of [`TokenKind`]s.
    KindId
}

/// A sort of token, such as `IDENT`.
#[derive(Clone, Debug)]
pub(crate) struct TokenKind {
    pub name: String,
    /// Whitespace and comments: matched, but never passed on.
    pub skipped: bool,
}

/// A stretch of the text, and what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: KindId,
    pub span: Span,
}

/// Where tokens go as they are found. Counting needs no list of them.
pub(crate) trait Sink: Default {
    const KEEPS_TOKENS: bool = true;

    /// `skipped` is that of the token's kind.
    fn take(&mut self, token: Token, skipped: bool);
}

impl Sink for Vec<Token> {
    #[inline]
    fn take(&mut self, token: Token, _: bool) {
        self.push(token);
    }
}

/// A sink that only counts.
#[derive(Default)]
pub(crate) struct Tally {
    pub all: usize,
    /// Those that are not skipped.
    pub kept: usize,
}

impl Sink for Tally {
    const KEEPS_TOKENS: bool = false;

    #[inline]
    fn take(&mut self, _: Token, skipped: bool) {
        self.all += 1;
        self.kept += usize::from(!skipped);
    }
}
