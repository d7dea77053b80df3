//! Independent answers for tests: random terms, and POSIX matching by its brute-force definition.

use proptest::prelude::{BoxedStrategy, Just, Strategy};
use proptest::strategy::LazyJust;
use proptest::{collection, option, prop_oneof, sample};

use super::Kind::{Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
use super::syntax::{self, Context};
use super::value::{List, Value};
use super::{
    CharSet, Count, Regex, alt, chr, not, one, opt, plus, rec, repeat, seq, set, star, zero,
};
use crate::source::cursor::Cursor;

pub(crate) fn pattern(text: &str) -> Regex {
    syntax::read(Cursor::new(text), Context::default())
        .unwrap_or_else(|problem| panic!("{text}: {problem}"))
        .regex
}

/// Terms of every kind over `a` and `b`, nested up to `depth` deep.
pub(crate) fn terms(depth: u32) -> BoxedStrategy<Regex> {
    nested(depth, |part| prop_oneof![17 => compounds(&part), 1 => part.prop_map(not)].boxed())
}

/// The same without `~`, for which Thompson has no construction.
pub(crate) fn terms_without_complement(depth: u32) -> BoxedStrategy<Regex> {
    nested(depth, |part| compounds(&part))
}

fn nested(
    depth: u32,
    compound: fn(BoxedStrategy<Regex>) -> BoxedStrategy<Regex>,
) -> BoxedStrategy<Regex> {
    /// So large that only the depth bounds a term.
    const SIZE: u32 = 256;
    let leaves = prop_oneof![
        8 => Just(chr('a')),
        8 => Just(chr('b')),
        5 => LazyJust::new(one),
        1 => LazyJust::new(zero),
        3 => Just(set(CharSet::of("ab"))),
        3 => Just(set(CharSet::of("a").complement())),
    ];
    leaves.prop_recursive(depth, SIZE, 2, compound).boxed()
}

fn compounds(part: &BoxedStrategy<Regex>) -> BoxedStrategy<Regex> {
    let counts = (0..3u32, option::weighted(0.75, 0..3u32))
        .prop_map(|(min, extra)| Count { min, max: extra.map(|extra| min + extra) });
    prop_oneof![
        5 => (part.clone(), part.clone()).prop_map(|(r1, r2)| alt(r1, r2)),
        5 => (part.clone(), part.clone()).prop_map(|(r1, r2)| seq(r1, r2)),
        2 => part.clone().prop_map(star),
        1 => part.clone().prop_map(plus),
        1 => part.clone().prop_map(opt),
        2 => (part.clone(), counts).prop_map(|(body, count)| repeat(body, count)),
        1 => part.clone().prop_map(|body| rec("x", body)),
    ]
    .boxed()
}

/// Strings of `a`, `b` and now and then `c`, which no term names.
pub(crate) fn strings(longest: usize) -> impl Strategy<Value = String> {
    let letters = sample::select(&['a', 'a', 'a', 'b', 'b', 'c']);
    collection::vec(letters, 0..=longest).prop_map(String::from_iter)
}

/// The POSIX value, by trying everything: the left alternative if it matches, and of a sequence the
/// longest first part that leaves a match.
pub(crate) fn posix(r: Regex, s: &str) -> Option<Value> {
    match r.kind() {
        Zero => None,
        One => s.is_empty().then(Value::empty),
        Set(set) => s.parse().ok().filter(|&c| set.contains(c)).map(Value::char),
        Alt(r1, r2) => posix(r1, s).map(Value::left).or_else(|| posix(r2, s).map(Value::right)),
        Opt(body) => posix(alt(body, one()), s),
        Seq(r1, r2) => (0..=s.len())
            .rev()
            .find_map(|cut| Some(Value::seq(posix(r1, &s[..cut])?, posix(r2, &s[cut..])?))),
        Star(body) => rounds(body, 0, None, s).map(Value::stars),
        Plus(body) => rounds(body, 1, None, s).map(Value::stars),
        Repeat(body, count) => rounds(body, count.min, count.max, s).map(Value::stars),
        Not(body) => {
            let text = s.chars().rev().fold(List::new(), |text, c| text.with_first(c));
            posix(body, s).is_none().then(|| Value::not(text))
        }
        Rec(name, body) => posix(body, s).map(|v| Value::rec(name, v)),
    }
}

fn rounds(body: Regex, min: u32, max: Option<u32>, s: &str) -> Option<List<Value>> {
    match (s, min, max) {
        ("", 0, _) => Some(List::new()),
        ("", _, _) => Some(List::repeated(&posix(body, "")?, min as usize)),
        (_, _, Some(0)) => None,
        _ => (1..=s.len()).rev().find_map(|cut| {
            let first = posix(body, &s[..cut])?;
            let others = rounds(body, min.saturating_sub(1), max.map(|max| max - 1), &s[cut..])?;
            Some(others.with_first(first))
        }),
    }
}
