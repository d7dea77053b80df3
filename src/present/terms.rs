//! Regular expressions, values and rectifications in `math` notation, in full or folded for reading.

use super::pretty::{Doc, Sink};
use super::text::Role;
use crate::lexer::ocamllex::EOF;
use crate::regex::derivative::der;
use crate::regex::rectify::{Function, Rect};
use crate::regex::value::{Length, Shape, Value};
use crate::regex::{CharSet, Count, Kind, Names, Regex};
use crate::source::deeper;
use crate::source::escape::{grouped, is_unprintable, push_visible};

#[derive(Clone, Copy)]
pub(crate) struct Style<'a> {
    /// With names, a term is folded: subterms go by name, runs of characters stand in quotes,
    /// and brackets that only say "to the right" are left out.
    pub names: Option<&'a Names>,
    /// After this many constructors, `…` stands for the rest.
    pub budget: usize,
    /// For a term, marks the places that can take this character. For a value, marks its first character.
    pub taking: Option<char>,
}

impl<'a> Style<'a> {
    pub const FULL: Style<'static> = Style { names: None, budget: usize::MAX, taking: None };

    pub fn folded(names: &'a Names, budget: usize) -> Style<'a> {
        Style { names: Some(names), budget, taking: None }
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

fn escaped(c: char, special: &str, out: &mut String) {
    if special.contains(c) {
        out.push('\\');
    }
    push_visible(out, c);
}

/// A set as it is written in a pattern.
pub(crate) fn set_text(set: &CharSet) -> String {
    let mut out = String::new();
    if let Some(c) = set.as_single() {
        let bare = c.is_alphabetic() && c != 'ε';
        out.extend((!bare).then_some('\''));
        escaped(c, "'\\", &mut out);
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
        escaped(low, "[]\\^-", &mut out);
        out.extend((high as u32 > low as u32 + 1).then_some('-'));
        (high != low).then(|| escaped(high, "[]\\^-", &mut out));
    }
    out + "]"
}

/// The same for an edge or a column, where a lone character needs no quotes.
pub(crate) fn set_label(set: &CharSet) -> String {
    set.as_single()
        .filter(|&c| !c.is_whitespace() && !is_unprintable(c) && c != 'ε')
        .map_or_else(|| set_text(set), String::from)
}

/// A character on its own, as in `der a`.
pub(crate) fn char_text(c: char) -> String {
    if c == EOF { "eof".into() } else { set_label(&CharSet::single(c)) }
}

/// The first `most` characters in double quotes.
pub(crate) fn quoted(mut chars: impl Iterator<Item = char>, most: usize) -> String {
    let mut out = String::from('"');
    chars.by_ref().take(most).for_each(|c| escaped(c, "\"\\", &mut out));
    out + if chars.next().is_some() { "…\"" } else { "\"" }
}

/// The start of the string that a value matched. Part of that may lie in rounds that were never built.
pub(crate) fn flattened(v: &Value, most: usize) -> String {
    let shown: String = v.flatten().take(most).collect();
    let more = (shown.chars().count() < v.length()).then_some(' ');
    quoted(shown.chars().chain(more), shown.chars().count())
}

fn count_text(count: Count) -> String {
    match count.max {
        Some(max) if max == count.min => format!("{{{max}}}"),
        Some(max) => format!("{{{},{max}}}", count.min),
        None => format!("{{{},}}", count.min),
    }
}

fn single(r: Regex) -> Option<char> {
    if let Kind::Set(set) = r.kind() { set.as_single().filter(|&c| c != EOF) } else { None }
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

    fn name(&self, r: Regex) -> Option<&str> {
        self.style.names?.get(&r).map(String::as_str)
    }

    fn takes(&self, r: Regex, at_head: bool) -> bool {
        at_head && self.style.taking.is_some_and(|c| !der(c, r).zeroable())
    }

    /// `at_head` says that nothing need be matched before `r`.
    fn regex(&mut self, r: Regex, place: Place, at_head: bool) {
        match self.name(r).map(String::from) {
            Some(name) if self.afford() => self.out.text(Role::Name, &name, self.takes(r, at_head)),
            Some(_) => {}
            None => deeper(|| self.spelt_out(r, place, at_head)),
        }
    }

    /// The characters at the front of a sequence, if there are several, and what follows them.
    fn run(&self, mut r: Regex) -> Option<(String, Option<Regex>)> {
        let mut run = String::new();
        let rest = loop {
            match (r.kind(), single(r)) {
                _ if self.style.names.is_none() || run.len() > 200 || (!run.is_empty() && self.name(r).is_some()) => {
                    break Some(r);
                }
                (Kind::Seq(first, more), _) if single(first).is_some() => {
                    run.extend(single(first));
                    r = more;
                }
                (_, last) => {
                    run.extend(last);
                    break last.is_none().then_some(r);
                }
            }
        };
        (run.chars().count() > 1).then_some((run, rest))
    }

    fn spelt_out(&mut self, r: Regex, place: Place, at_head: bool) {
        if !self.afford() {
            return;
        }
        let bracketed = match r.kind() {
            Kind::Alt(..) => place > Place::Free,
            Kind::Seq(..) => place > Place::Branch && !matches!(self.run(r), Some((_, None))),
            Kind::Star(_) | Kind::Plus(_) | Kind::Opt(_) | Kind::Repeat(..) => place == Place::Complemented,
            Kind::Not(_) => place == Place::Repeated,
            _ => false,
        };
        bracketed.then(|| self.bracket("("));
        let mut postfix = |body: Regex, sign: &str| {
            self.regex(body, Place::Repeated, at_head);
            self.sign(sign);
        };
        match r.kind() {
            Kind::Star(body) => postfix(body, "*"),
            Kind::Plus(body) => postfix(body, "⁺"),
            Kind::Opt(body) => postfix(body, "?"),
            Kind::Repeat(body, count) => postfix(body, &count_text(count)),
            Kind::Zero => self.out.text(Role::Faint, "0", false),
            Kind::One => self.out.text(Role::Number, "1", false),
            Kind::Set(set) => {
                // In ocamllex every set leaves out the end of the file, which is not worth showing.
                let hides_eof = self.name(crate::regex::chr(EOF)).is_some() && set.contains('\u{10fffe}');
                let text = if hides_eof { set_text(&set.union(&CharSet::single(EOF))) } else { set_text(set) };
                self.out.text(Role::Literal, &text, self.takes(r, at_head));
            }
            Kind::Alt(..) => self.alternative(r, at_head),
            Kind::Seq(..) => self.sequence(r, at_head),
            Kind::Not(body) => {
                self.sign("~");
                self.regex(body, Place::Complemented, at_head);
            }
            Kind::Rec(name, body) => {
                self.bracket("(");
                self.out.text(Role::Keyword, name, false);
                self.sign(": ");
                self.regex(body, Place::Free, at_head);
                self.bracket(")");
            }
        }
        bracketed.then(|| self.bracket(")"));
    }

    fn alternative(&mut self, mut r: Regex, at_head: bool) {
        let folded = self.style.names.is_some();
        let place = if folded { Place::Branch } else { Place::Part };
        self.out.open(matches!(r.kind(), Kind::Alt(first, _) if first.size() > 12));
        while let Kind::Alt(first, rest) = r.kind() {
            self.regex(first, place, at_head);
            self.out.gap();
            self.sign("+ ");
            r = rest;
            if !folded || self.name(r).is_some() || self.style.budget == 0 {
                break;
            }
        }
        self.regex(r, place, at_head);
        self.out.close();
    }

    fn sequence(&mut self, whole: Regex, mut at_head: bool) {
        self.out.open(false);
        let mut r = whole;
        loop {
            let goes_on = r == whole || (self.style.names.is_some() && self.name(r).is_none() && self.style.budget > 0);
            r = match (self.run(r).filter(|_| goes_on), r.kind()) {
                (Some((run, rest)), _) => {
                    let text = quoted(run.chars(), usize::MAX);
                    let first = quoted(run.chars().take(1), 1).len() - 1;
                    let marked = at_head && self.style.taking == run.chars().next();
                    [("\"", false), (&text[1..first], marked), (&text[first..], false)]
                        .iter()
                        .for_each(|part| self.out.text(Role::Literal, part.0, part.1));
                    (at_head, self.style.budget) = (false, self.style.budget.saturating_sub(run.len() / 8));
                    let Some(rest) = rest else { break };
                    rest
                }
                (None, Kind::Seq(first, rest)) if goes_on => {
                    self.regex(first, Place::Part, at_head);
                    at_head &= first.nullable();
                    rest
                }
                _ => break self.regex(r, Place::Part, at_head),
            };
            self.out.gap();
            self.sign("· ");
        }
        self.out.close();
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

    /// `outermost` says that `v` is not inside a round of a repetition.
    fn value(&mut self, v: &Value, outermost: bool) {
        const ROUND: [&str; 2] = ["(", ")"];
        if !self.afford() {
            return;
        }
        let inner = |printer: &mut Self, _: usize, v: &Value| printer.value(v, outermost);
        match v.shape() {
            Shape::Empty => self.out.text(Role::Number, "Empty", false),
            Shape::Char(c) => {
                let (mut text, marked) = (String::new(), self.style.taking.take().is_some());
                push_visible(&mut text, *c);
                [(Role::Name, "Char"), (Role::Faint, "("), (Role::Literal, &text), (Role::Faint, ")")]
                    .iter()
                    .for_each(|part| self.out.text(part.0, part.1, marked));
            }
            Shape::Not(text) => self.applied("Not", ROUND, [text], |printer, _, text| {
                let most = if printer.style.budget > 100_000 { usize::MAX } else { printer.style.budget.max(40) };
                printer.out.text(
                    Role::Literal,
                    &quoted(text.iter().copied(), most),
                    text.count() > 0 && printer.style.taking.take().is_some(),
                );
            }),
            Shape::Seq(v1, v2) => self.applied("Seq", ROUND, [v1, v2], inner),
            Shape::Left(v) => self.applied("Left", ROUND, [v], inner),
            Shape::Right(first) => {
                let chain = std::iter::successors(Some(first), |v| {
                    if let Shape::Right(inner) = v.shape() { Some(inner) } else { None }
                });
                match self.style.names.and_then(|_| chain.enumerate().last()).filter(|(more, _)| *more >= 2) {
                    Some((more, last)) => self.applied(&format!("Right×{}", more + 1), ROUND, [last], inner),
                    None => self.applied("Right", ROUND, [first], inner),
                }
            }
            Shape::Rec(name, v) => self.applied("Rec", ROUND, [None, Some(v)], |printer, _, part| match part {
                None => printer.out.text(Role::Keyword, name, false),
                Some(v) => printer.value(v, false),
            }),
            Shape::Stars(rounds) => {
                let shown = if self.style.names.is_some() && rounds.count() > 4 { 3 } else { rounds.count() };
                let parts = rounds.iter().take(shown).map(Some).chain((shown < rounds.count()).then_some(None));
                self.applied("Stars", ["[", "]"], parts, |printer, _, round| match round {
                    None => printer.bracket(&format!("… {} more", grouped(rounds.count() - shown))),
                    Some(round) if outermost && printer.is_far(round) => printer.summary(round),
                    Some(round) => printer.value(round, false),
                });
            }
        }
    }

    /// In a folded value, a finished token that does not hold the marked character.
    fn is_far(&self, round: &Value) -> bool {
        self.style.names.is_some_and(|names| !names.is_empty())
            && self.style.taking.is_none()
            && round.env(64).next().is_some()
    }

    fn summary(&mut self, round: &Value) {
        self.bracket("‹");
        round.env(64).take(1).for_each(|(name, _)| self.out.text(Role::Keyword, &format!("{name}:"), false));
        self.bracket(&flattened(round, 12));
        self.bracket("›");
    }

    fn rectification(&mut self, f: Rect) {
        if !self.afford() {
            return;
        }
        let (name, parts) = match *f {
            Function::Id => return self.out.text(Role::Number, "id", false),
            Function::Error => return self.out.text(Role::Faint, "error", false),
            Function::Mkeps(_) => return self.out.text(Role::Number, "no_rounds", false),
            Function::Left(f) => ("left".into(), vec![f]),
            Function::Right(f) => ("right".into(), vec![f]),
            Function::Alt(f, g) => ("alt".into(), vec![f, g]),
            Function::Seq(f, g) => ("seq".into(), vec![f, g]),
            Function::SeqEmpty1(f, g) => ("seq_empty1".into(), vec![f, g]),
            Function::SeqEmpty2(f, g) => ("seq_empty2".into(), vec![f, g]),
            Function::Case(f, g) => ("case".into(), vec![f, g]),
            Function::Compose(..) => return self.composition(f),
            Function::ByCount(count, f, g) => (format!("if_rounds{}", count_text(count)), vec![f, g]),
        };
        self.applied(&name, ["(", ")"], parts, |printer, _, f| printer.rectification(f));
    }
}

/// `right ∘ right ∘ left ∘ f`: the way back to a branch of a flattened alternative, and then into it.
impl<S: Sink> Printer<'_, S> {
    fn composition(&mut self, whole: Rect) {
        let (mut factors, mut pending) = (Vec::new(), vec![whole]);
        while let Some(f) = pending.pop() {
            match *f {
                Function::Id => {}
                Function::Compose(outer, inner) => pending.extend([inner, outer]),
                Function::Left(inner) | Function::Right(inner) => {
                    factors.push(Err(if matches!(f, Function::Left(_)) { "left" } else { "right" }));
                    pending.push(inner);
                }
                _ => factors.push(Ok(f)),
            }
        }
        self.out.open(false);
        for (index, run) in factors.chunk_by(|a, b| a.is_err() && a.err() == b.err()).enumerate() {
            if index > 0 {
                self.out.gap();
                self.sign("∘ ");
            }
            match run[0] {
                Ok(f) => deeper(|| self.rectification(f)),
                Err(name) if run.len() > 1 => self.out.text(Role::Name, &format!("{name}×{}", run.len()), false),
                Err(name) => self.out.text(Role::Name, name, false),
            }
        }
        self.out.close();
    }
}

/// What the outermost function of a rectification does.
pub(crate) fn rectification_clause(f: Rect) -> &'static str {
    match f {
        Function::Id | Function::Error => "id v = v",
        Function::Left(_) => "left(f) v = Left(f v)",
        Function::Right(_) => "right(f) v = Right(f v)",
        Function::Alt(..) => "alt(f, g) Left(v) = Left(f v); alt(f, g) Right(v) = Right(g v)",
        Function::Seq(..) => "seq(f, g) Seq(v, w) = Seq(f v, g w)",
        Function::SeqEmpty1(..) => "seq_empty1(f, g) v = Seq(f Empty, g v)",
        Function::SeqEmpty2(..) => "seq_empty2(f, g) v = Seq(f v, g Empty)",
        Function::Case(..) => "case(f, g) Left(v) = f v; case(f, g) Right(v) = g v",
        Function::Compose(..) => "(f ∘ g) v = f (g v)",
        Function::ByCount(..) => "if_rounds{n,m}(f, g) v = f v if v has n to m rounds, else g v",
        Function::Mkeps(_) => "no_rounds Empty = Stars[]",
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
        let awkward: Vec<char> = "AL01 '\"\\[]^-+·ε∅⁺|.*(){}~$:x\n\0é\u{202e}\u{10ffff}".chars().collect();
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
                let read = read(Cursor::new(&text), Context { syntax: Some(Syntax::Math), ..Context::default() });
                read.unwrap_or_else(|problem| panic!("{text}: {problem}")).regex
            };
            assert_eq!(read_back(Style::FULL), r);
            // A run in quotes hides how it is bracketed, so folding keeps only the language.
            let folded = read_back(Style::folded(&no_names, usize::MAX));
            assert_eq!(shortest_match(alt(difference(folded, r), difference(r, folded))).unwrap(), None);
        }
    }

    #[test]
    fn folding_uses_names_and_quotes_and_drops_brackets() {
        let names = Names::from_iter([(pattern("[0-9]"), "DIGIT".into())]);
        let r = pattern("ead[0-9]*|x|y");
        assert_eq!(Style::folded(&names, 99).regex_into::<String>(r), "\"ead\" · DIGIT* + x + y");
        assert_eq!(Style::FULL.regex_into::<String>(r), "(e · (a · (d · [0-9]*))) + (x + y)");
    }
}
