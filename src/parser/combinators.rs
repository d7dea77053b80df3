//! Parser combinators, as the handout has them. A parser maps an input to a set of pairs: a result,
//! and the rest of the input that it has left over.
//!
//! ```text
//! t(in)          = {(t, rest)} if in = t :: rest, and {} otherwise
//! (p || q)(in)   = p(in) ∪ q(in)
//! (p ~ q)(in)    = {((r1, r2), in2) | (r1, in1) ∈ p(in), (r2, in2) ∈ q(in1)}
//! (p ⇒ f)(in)    = {(f(r), rest) | (r, rest) ∈ p(in)}
//! parse_all(in)  = {r | (r, rest) ∈ p(in), rest = ε}
//! ```
//!
//! These take exponential time on some grammars, and never return on a left-recursive one.
//! [`stepping`](super::stepping) mends both.

use std::hash::Hash;

use indexmap::IndexSet;

/// What a set can hold.
pub(crate) trait Member: Clone + Eq + Hash {}

impl<T: Clone + Eq + Hash> Member for T {}

/// The pairs of a result and a rest, in the order in which they were found.
pub(crate) type Set<'a, Token, T> = IndexSet<(T, &'a [Token])>;

/// A parser of `Token`s whose results are `T`s.
pub(crate) struct Parser<'a, Token, T>(Box<Function<'a, Token, T>>);

type Function<'a, Token, T> = dyn Fn(&'a [Token]) -> Set<'a, Token, T> + 'a;

impl<'a, Token: Member, T: Member + 'a> Parser<'a, Token, T> {
    pub fn new(parse: impl Fn(&'a [Token]) -> Set<'a, Token, T> + 'a) -> Self {
        Parser(Box::new(parse))
    }

    pub fn parse(&self, input: &'a [Token]) -> Set<'a, Token, T> {
        (self.0)(input)
    }

    /// The results that have used up the input.
    pub fn parse_all(&self, input: &'a [Token]) -> IndexSet<T> {
        let pairs = self.parse(input).into_iter();
        pairs.filter(|(_, rest)| rest.is_empty()).map(|(result, _)| result).collect()
    }
}

/// Takes the first `length` tokens, if `read` makes a result of them.
pub(crate) fn atomic<'a, Token: Member, T: Member + 'a>(
    length: usize,
    read: impl Fn(&[Token]) -> Option<T> + 'a,
) -> Parser<'a, Token, T> {
    Parser::new(move |input| {
        if let Some((first, rest)) = input.split_at_checked(length)
            && let Some(result) = read(first)
        {
            Set::from([(result, rest)])
        } else {
            Set::new()
        }
    })
}

/// `p || q`
pub(crate) fn alternative<'a, Token: Member, T: Member + 'a>(
    p: Parser<'a, Token, T>,
    q: Parser<'a, Token, T>,
) -> Parser<'a, Token, T> {
    Parser::new(move |input| p.parse(input).into_iter().chain(q.parse(input)).collect())
}

/// `p ~ q`
pub(crate) fn sequence<'a, Token: Member, T: Member + 'a, U: Member + 'a>(
    p: Parser<'a, Token, T>,
    q: Parser<'a, Token, U>,
) -> Parser<'a, Token, (T, U)> {
    Parser::new(move |input| {
        let mut pairs = Set::new();
        for (first, between) in p.parse(input) {
            for (second, rest) in q.parse(between) {
                pairs.insert(((first.clone(), second), rest));
            }
        }
        pairs
    })
}

/// `p ⇒ f`, a semantic action.
pub(crate) fn action<'a, Token: Member, T: Member + 'a, U: Member + 'a>(
    p: Parser<'a, Token, T>,
    f: impl Fn(T) -> U + 'a,
) -> Parser<'a, Token, U> {
    Parser::new(move |input| {
        p.parse(input).into_iter().map(|(result, rest)| (f(result), rest)).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn word(text: &'static str) -> Parser<'static, u8, &'static str> {
        atomic(text.len(), move |first| (first == text.as_bytes()).then_some(text))
    }

    #[test]
    fn a_sequence_pairs_the_results_of_its_parts() {
        let parser = sequence(alternative(word("a"), word("b")), word("b"));
        assert_eq!(parser.parse(b"abc"), Set::from([(("a", "b"), &b"c"[..])]));
        assert!(parser.parse(b"acb").is_empty());
    }

    #[test]
    fn parse_all_keeps_the_results_that_leave_no_rest() {
        let parser = action(alternative(word("if"), word("iffy")), str::len);
        assert_eq!(parser.parse(b"iffy"), Set::from([(2, &b"fy"[..]), (4, &b""[..])]));
        assert_eq!(parser.parse_all(b"iffy"), IndexSet::from([4]));
    }
}
