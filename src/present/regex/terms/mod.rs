//! Regular expressions, values and rectifications in `math` notation, in full or folded for reading.

mod rectification;
mod regex;
mod value;

pub(crate) use rectification::rectification_clause;

use crate::lexer::EOF;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pretty::{Doc, Sink};
use crate::present::kit::text::Role;
use crate::recursion::deeper;
use crate::regex::rectify::Rect;
use crate::regex::value::{Length, Value};
use crate::regex::{CharSet, Count, Names, Regex};
use crate::source::escape::{is_unprintable, push_visible};

#[derive(Clone, Copy)]
pub(crate) struct Style<'a> {
    /// With names, a term is folded: subterms go by name, runs of characters stand in quotes,
    /// and brackets that only say "to the right" are left out.
    pub names: Option<&'a Names>,
    /// After this many constructors, `…` stands for the rest.
    pub budget: usize,
    /// For a term, marks the places that can take this character. For a value, marks its first character.
    pub taking: Option<char>,
    pub glyphs: Glyphs,
}

impl<'a> Style<'a> {
    pub fn full(glyphs: Glyphs) -> Style<'a> {
        Style { names: None, budget: usize::MAX, taking: None, glyphs }
    }

    pub fn folded(names: &'a Names, budget: usize, glyphs: Glyphs) -> Style<'a> {
        Style { names: Some(names), budget, taking: None, glyphs }
    }

    pub fn taking(self, taking: Option<char>) -> Style<'a> {
        Style { taking, ..self }
    }

    fn printer<S: Sink + Default>(self) -> Printer<'a, S> {
        Printer { style: self, out: S::default() }
    }

    pub fn regex(self, r: Regex) -> Doc {
        self.regex_into(r)
    }

    /// The same, but never by the name of the whole term.
    pub fn definition(self, r: Regex) -> Doc {
        let mut printer = self.printer();
        printer.spelt_out(r, Place::Free, self.taking.is_some());
        printer.out
    }

    pub fn regex_into<S: Sink + Default>(self, r: Regex) -> S {
        let mut printer = self.printer();
        printer.regex(r, Place::Free, self.taking.is_some());
        printer.out
    }

    /// In brackets, unless it is a single thing.
    pub fn argument(self, r: Regex) -> Doc {
        let mut printer = self.printer();
        printer.regex(r, Place::Part, false);
        printer.out
    }

    pub fn value(self, v: &Value) -> Doc {
        self.value_into(v)
    }

    pub fn value_into<S: Sink + Default>(self, v: &Value) -> S {
        let mut printer = self.printer();
        printer.value(v, true);
        printer.out
    }

    pub fn rectification(self, f: Rect) -> Doc {
        let mut printer = self.printer();
        printer.rectification(f);
        printer.out
    }
}

/// Where a term stands, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Free,
    /// A branch of a folded alternative.
    Branch,
    Part,
    Repeated,
    Complemented,
}

struct Printer<'a, S> {
    style: Style<'a>,
    out: S,
}

fn escaped(c: char, special: &str, out: &mut String, glyphs: Glyphs) {
    if special.contains(c) {
        out.push('\\');
    }
    // In ASCII our own `ε` becomes `eps`, which a user's must not.
    if glyphs == Glyphs::Ascii && !c.is_ascii() {
        out.extend(c.escape_unicode())
    } else {
        push_visible(out, c)
    }
}

/// A set as it is written in a pattern.
pub(crate) fn set_text(set: &CharSet, glyphs: Glyphs) -> String {
    let mut out = String::new();
    if let Some(c) = set.as_single() {
        let bare = c.is_alphabetic() && c != 'ε';
        out.extend((!bare).then_some('\''));
        escaped(c, "'\\", &mut out, glyphs);
        out.extend((!bare).then_some('\''));
        return out;
    }
    let outside = set.complement();
    if outside.is_empty() {
        return "ALL".into();
    }
    let negated = set.is_empty() || (set.contains('\0') && set.contains('\u{10fffe}'));
    out.push_str(if negated { "[^" } else { "[" });
    for &(low, high) in if negated { &outside } else { set }.ranges() {
        escaped(low, "[]\\^-", &mut out, glyphs);
        out.extend((high as u32 > low as u32 + 1).then_some('-'));
        if high != low {
            escaped(high, "[]\\^-", &mut out, glyphs);
        }
    }
    out + "]"
}

/// The same for an edge or a column, where a lone character needs no quotes.
pub(crate) fn set_label(set: &CharSet, glyphs: Glyphs) -> String {
    set.as_single()
        .filter(|&c| !c.is_whitespace() && !is_unprintable(c) && c != 'ε')
        .map_or_else(|| set_text(set, glyphs), String::from)
}

/// A character on its own, as in `der a`.
pub(crate) fn char_text(c: char, glyphs: Glyphs) -> String {
    if c == EOF { "eof".into() } else { set_label(&CharSet::single(c), glyphs) }
}

/// The first `most` characters in double quotes.
pub(crate) fn quoted(mut chars: impl Iterator<Item = char>, most: usize, glyphs: Glyphs) -> String {
    let mut out = String::from('"');
    chars.by_ref().take(most).for_each(|c| escaped(c, "\"\\", &mut out, glyphs));
    out + if chars.next().is_some() { "…\"" } else { "\"" }
}

/// The start of the string that a value matched. Part of that may lie in rounds that were never built.
pub(crate) fn flattened(v: &Value, most: usize, glyphs: Glyphs) -> String {
    let shown: String = v.flatten().take(most).collect();
    let more = (shown.chars().count() < v.length()).then_some(' ');
    quoted(shown.chars().chain(more), shown.chars().count(), glyphs)
}

fn count_text(count: Count) -> String {
    match count.max {
        Some(max) if max == count.min => format!("{{{max}}}"),
        Some(max) => format!("{{{},{max}}}", count.min),
        None => format!("{{{},}}", count.min),
    }
}

impl<S: Sink> Printer<'_, S> {
    fn sign(&mut self, text: &str) {
        self.out.text(Role::Operator, text, false);
    }

    fn bracket(&mut self, text: &str) {
        self.out.text(Role::Faint, text, false);
    }

    /// Pays for a constructor, or prints `…` if nothing is left to pay with.
    fn afford(&mut self) -> bool {
        let left = self.style.budget.checked_sub(1).map(|left| self.style.budget = left).is_some();
        if !left {
            self.bracket("…");
        }
        left
    }

    fn applied<T>(
        &mut self,
        name: &str,
        brackets: [&str; 2],
        parts: impl IntoIterator<Item = T>,
        mut part: impl FnMut(&mut Self, usize, T),
    ) {
        self.out.text(Role::Name, name, false);
        self.bracket(brackets[0]);
        self.out.open(false);
        for (index, next) in parts.into_iter().enumerate() {
            if index > 0 {
                self.bracket(",");
                self.out.gap();
            }
            let last = self.style.budget == 0;
            deeper(|| part(self, index, next));
            if last {
                break;
            }
        }
        self.out.close();
        self.bracket(brackets[1]);
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::regex::language::{difference, shortest_match};
    use crate::regex::oracle::{pattern, random_term};
    use crate::regex::syntax::{Context, Syntax, read};
    use crate::regex::{alt, chr, seq, set};
    use crate::source::cursor::Cursor;

    #[test]
    fn printing_then_reading_gives_the_term_back() {
        let (mut rng, no_names) = (Rng::with_seed(18), Names::default());
        let awkward: Vec<char> =
            "AL01 '\"\\[]^-+·ε∅⁺|.*(){}~$:x\n\0é\u{202e}\u{10ffff}".chars().collect();
        for _ in 0..1000 {
            let mut pick = || awkward[rng.usize(..awkward.len())];
            let (members, word) = (
                CharSet::of(&[pick(), pick(), pick()].iter().collect::<String>()),
                seq(chr(pick()), seq(chr(pick()), chr(pick()))),
            );
            let sets = alt(set(members.complement()), seq(set(members), set(CharSet::default())));
            let r = seq(chr(pick()), alt(seq(word, random_term(&mut rng, 4, true)), sets));
            let read_back = |style: Style| {
                let text: String = style.regex_into(r);
                let read = read(
                    Cursor::new(&text),
                    Context { syntax: Some(Syntax::Math), ..Context::default() },
                );
                read.unwrap_or_else(|problem| panic!("{text}: {problem}")).regex
            };
            assert_eq!(read_back(Style::full(crate::present::kit::glyphs::Glyphs::Unicode)), r);
            // A run in quotes hides how it is bracketed, so folding keeps only the language.
            let folded = read_back(Style::folded(
                &no_names,
                usize::MAX,
                crate::present::kit::glyphs::Glyphs::Unicode,
            ));
            assert_eq!(
                shortest_match(alt(difference(folded, r), difference(r, folded))).unwrap(),
                None
            );
        }
    }

    #[test]
    fn folding_uses_names_and_quotes_and_drops_brackets() {
        let names = Names::from_iter([(pattern("[0-9]"), "DIGIT".into())]);
        let r = pattern("ead[0-9]*|x|y");
        assert_eq!(
            Style::folded(&names, 99, crate::present::kit::glyphs::Glyphs::Unicode)
                .regex_into::<String>(r),
            "\"ead\" · DIGIT* + x + y"
        );
        assert_eq!(
            Style::full(crate::present::kit::glyphs::Glyphs::Unicode).regex_into::<String>(r),
            "(e · (a · (d · [0-9]*))) + (x + y)"
        );
    }
}
