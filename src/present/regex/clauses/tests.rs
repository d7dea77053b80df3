//! Holds each equation that is shown equal to the function that it describes. The test reads the
//! very text of the equation: it puts the call's values in for the letters, works out the calls on
//! the right with the real functions, and compares the outcome with the real result.

use std::collections::BTreeSet;

use proptest::proptest;
use rustc_hash::FxHashMap;

use super::Call;
use crate::present::kit::glyphs::Glyphs;
use crate::present::regex::terms::Style;
use crate::property::seeded;
use crate::regex::derivative::{der, inj, mkeps};
use crate::regex::oracle::{pattern, posix, strings, terms};
use crate::regex::syntax::Definition;
use crate::regex::syntax::{Context, Syntax, read};
use crate::regex::value::{Shape, Value};
use crate::regex::{Count, Kind, Regex};
use crate::source::cursor::{Cursor, is_name_char};

/// The equations of `der`, `nullable`, `mkeps` and `inj`.
const EQUATIONS: usize = 14 + 12 + 12 + 12;

/// A list is written `a::b::[]`.
fn list(items: impl Iterator<Item = String>) -> String {
    items.map(|item| item + "::").chain(["[]".into()]).collect()
}

/// Without blanks.
fn value_text(v: &Value) -> String {
    match v.shape() {
        Shape::Empty => "Empty".into(),
        Shape::Char(c) => format!("Char({c})"),
        Shape::Seq(v1, v2) => format!("Seq({},{})", value_text(v1), value_text(v2)),
        Shape::Left(v) => format!("Left({})", value_text(v)),
        Shape::Right(v) => format!("Right({})", value_text(v)),
        Shape::Stars(rounds) => format!("Stars({})", list(rounds.iter().map(value_text))),
        Shape::Rec(name, v) => format!("Rec({name},{})", value_text(v)),
        Shape::Not(text) => format!("Not({})", list(text.iter().map(char::to_string))),
    }
}

/// What the letters of an equation stand for in one call.
#[derive(Default)]
struct Instance {
    c: char,
    terms: FxHashMap<String, Regex>,
    values: FxHashMap<&'static str, Value>,
    texts: FxHashMap<&'static str, String>,
    /// The calls that have been worked out.
    calls: Vec<Call>,
}

impl Instance {
    fn new(call: &Call, left: &str) -> Instance {
        let mut instance = Instance::default();
        let kind = call.term().kind();
        let names: &[&str] = if kind.parts().count() == 2 { &["r", "s"] } else { &["r"] };
        instance.terms = names.iter().map(ToString::to_string).zip(kind.parts()).collect();
        if let Kind::Rec(name, _) = kind {
            instance.texts.insert("name", name.into());
        }
        if let Call::Der(c, _) | Call::Inj(_, c, _) = call {
            instance.c = *c;
            instance.texts.insert("x", c.to_string());
        }
        if let Call::Inj(_, _, v) = call {
            instance.bind(left.split_once(" x ").unwrap().1, v);
        }
        instance
    }

    /// Matches a value against the form that the left side gives it.
    fn bind(&mut self, form: &str, v: &Value) {
        let inside = |opening: &str| form.strip_prefix(opening).unwrap().strip_suffix(')').unwrap();
        if let Some(letter) = ["v", "w"].into_iter().find(|&letter| letter == form) {
            self.texts.insert(letter, value_text(v));
            self.values.insert(letter, v.clone());
            return;
        }
        match v.shape() {
            Shape::Left(inner) => self.bind(inside("Left("), inner),
            Shape::Right(inner) => self.bind(inside("Right("), inner),
            Shape::Seq(v1, v2) => {
                let (form1, form2) = inside("Seq(").split_once(", ").unwrap();
                self.bind(form1, v1);
                self.bind(form2, v2);
            }
            Shape::Stars(rounds) => {
                assert_eq!(form, "Stars vs");
                self.texts.insert("vs", list(rounds.iter().map(value_text)));
            }
            Shape::Not(text) => {
                assert_eq!(form, "Not(xs)");
                self.texts.insert("xs", list(text.iter().map(char::to_string)));
            }
            _ => assert_eq!(form, value_text(v)),
        }
    }

    /// The text with its letters and calls replaced, and without blanks. A term becomes `{name}`.
    fn evaluate(&mut self, text: &str) -> String {
        let mut cursor = Cursor::new(text);
        let mut words = std::iter::from_fn(|| {
            cursor.skip_blanks();
            let word = cursor.take_while(is_name_char);
            if word.is_empty() { cursor.bump().map(String::from) } else { Some(word.into()) }
        });
        let mut out = String::new();
        while let Some(word) = words.next() {
            let mut next = || words.next().unwrap();
            let call = match word.as_str() {
                "der" if next() == "x" => Call::Der(self.c, self.terms[&next()]),
                "nullable" => Call::Nullable(self.terms[&next()]),
                "mkeps" => Call::Mkeps(self.terms[&next()]),
                "inj" => {
                    let r = self.terms[&next()];
                    assert_eq!(next(), "x");
                    Call::Inj(r, self.c, self.values[next().as_str()].clone())
                }
                _ if self.terms.contains_key(&word) => {
                    out.extend(["{", &word, "}"]);
                    continue;
                }
                _ => {
                    out += self.texts.get(word.as_str()).unwrap_or(&word);
                    continue;
                }
            };
            out += &self.result(&call);
            self.calls.push(call);
        }
        out
    }

    /// What the real function gives.
    fn result(&mut self, call: &Call) -> String {
        match call {
            Call::Der(c, r) => {
                let name = format!("d{}", self.terms.len());
                self.terms.insert(name.clone(), der(*c, *r));
                format!("{{{name}}}")
            }
            Call::Nullable(r) => r.nullable().to_string(),
            Call::Mkeps(r) => value_text(&mkeps(*r)),
            Call::Inj(r, c, v) => value_text(&inj(*r, *c, v)),
        }
    }

    fn term(&self, text: &str) -> Regex {
        let defined = |(name, &regex): (&String, &Regex)| {
            (name.clone(), Definition { regex, is_bare: false })
        };
        let definitions = Some(&self.terms.iter().map(defined).collect());
        let context = Context { syntax: Some(Syntax::Math), definitions, ..Context::default() };
        read(Cursor::new(text), context).unwrap().regex
    }
}

fn truth(text: &str) -> bool {
    if let Some((a, b)) = text.split_once("or") {
        truth(a) || truth(b)
    } else if let Some((a, b)) = text.split_once("and") {
        truth(a) && truth(b)
    } else if let Some(negated) = text.strip_prefix("not") {
        !truth(negated.trim_matches(['(', ')']))
    } else {
        text.parse().unwrap()
    }
}

/// Writes out the counters and lists of a right side.
fn spelt_out(right: &str, kind: Kind) -> String {
    let mut right = right.replace("Stars[]", "Stars([])").replace("\"\"", "[]");
    right = right.replace("[mkeps r]", "(mkeps r :: [])");
    if let Kind::Repeat(_, Count { min, max }) = kind {
        let fewer = match (min.saturating_sub(1), max) {
            (0, None) => "*".into(),
            (min, None) => format!("{{{min},}}"),
            (min, Some(max)) => format!("{{{min},{}}}", max.saturating_sub(1)),
        };
        let rounds = format!("({}[])", "mkeps r :: ".repeat(min as usize));
        right = right.replace("{n-1,m-1}", &fewer).replace("[mkeps r, … n times]", &rounds);
    }
    right
}

/// Does the left side write the term as what it is?
fn has_form(left: &str, kind: Kind) -> bool {
    let forms: &[&str] = match kind {
        Kind::Zero => &[" 0"],
        Kind::One => &[" 1"],
        Kind::Set(_) => &[" y"],
        Kind::Alt(..) => &["(r + s)"],
        Kind::Seq(..) => &["(r · s)"],
        Kind::Star(_) => &["(r*)"],
        Kind::Plus(_) => &["(r⁺)"],
        Kind::Opt(_) => &["(r?)"],
        Kind::Repeat(_, Count { max: Some(0), .. }) => &["(r{0})", "(r{0,m})"],
        Kind::Repeat(_, Count { min: 0, .. }) => &["(r{n,m})", "(r{0,m})"],
        Kind::Repeat(..) => &["(r{n,m})"],
        Kind::Not(_) => &["(~r)"],
        Kind::Rec(..) => &["(name: r)"],
    };
    forms.iter().any(|form| left.contains(form))
}

fn check(call: &Call) {
    let clause = call.clause();
    let equation = clause.equation;
    let kind = call.term().kind();
    let (left, rest) = equation.split_once(" = ").unwrap();
    let (right, condition) = rest.split_once(", if ").unwrap_or((rest, "true"));
    assert!(has_form(left, kind), "{equation}");

    let mut instance = Instance::new(call, left);
    let right = instance.evaluate(&spelt_out(right, kind));
    match call {
        Call::Der(c, r) => assert_eq!(instance.term(&right), der(*c, *r), "{equation}"),
        Call::Nullable(r) => assert_eq!(truth(&right), r.nullable(), "{equation}"),
        Call::Mkeps(_) | Call::Inj(..) => assert_eq!(right, instance.result(call), "{equation}"),
    }
    assert!(instance.calls.iter().all(|made| clause.calls.contains(made)), "{equation}");

    let holds = match (condition, kind) {
        ("y is x, or a set that has x", Kind::Set(set)) => set.contains(instance.c),
        ("y is another character, or a set that lacks x", Kind::Set(set)) => {
            !set.contains(instance.c)
        }
        ("n > 0", Kind::Repeat(_, count)) => count.min > 0,
        _ => truth(&instance.evaluate(condition)),
    };
    assert!(holds, "{equation}");
    assert!(clause.calls.iter().all(|listed| instance.calls.contains(listed)), "{equation}");
}

/// The right side as it is shown, with each call in it replaced by its result, is the result.
fn check_instance(call: &Call) {
    let style = Style::full(Glyphs::Unicode);
    let Some(right) = call.right_side(style) else { return };
    let mut right = right.plain();
    for inner in call.inner_calls() {
        let written = inner.written(style).plain();
        assert!(right.contains(&written), "{written} in {right}");
        let result = inner.result(style).plain();
        let result = if let Call::Der(..) = inner { format!("({result})") } else { result };
        right = right.replacen(&written, &result, 1);
    }
    match call {
        Call::Der(c, r) => assert_eq!(Instance::default().term(&right), der(*c, *r), "{right}"),
        Call::Nullable(r) => assert_eq!(truth(&right.replace(' ', "")), r.nullable(), "{right}"),
        // Its rounds are counted, and not written out.
        Call::Mkeps(r) if matches!(r.kind(), Kind::Repeat(..)) => {}
        Call::Mkeps(_) | Call::Inj(..) => {
            if let Some(list) = right.strip_prefix("Stars(") {
                let (first, rest) = list.strip_suffix(')').unwrap().split_once(" :: [").unwrap();
                right = format!("Stars[{first}{}{rest}", if rest == "]" { "" } else { ", " });
            }
            assert_eq!(right, call.result(style).plain());
        }
    }
}

/// Checks all calls that arise from `c` and then `rest`, and gives their equations.
fn check_all(r: Regex, c: char, rest: &str) -> Vec<&'static str> {
    let mut outermost = vec![Call::Der(c, r), Call::Nullable(r)];
    if r.nullable() {
        outermost.push(Call::Mkeps(r));
    }
    if let Some(v) = posix(der(c, r), rest) {
        outermost.push(Call::Inj(r, c, v));
    }
    let mut equations = Vec::new();
    for (_, call) in outermost.iter().flat_map(|call| call.unfolded(usize::MAX)) {
        check(&call);
        check_instance(&call);
        equations.push(call.clause().equation);
    }
    equations
}

#[test]
fn every_equation_is_checked() {
    let patterns = [
        "∅",
        "ε",
        "a|b|",
        "b|a",
        "a*|b",
        "ab",
        "a?a?",
        "(a*)+",
        "(a*)?",
        "a{0}",
        "(a?){2,3}",
        "~(b)",
        "(?<x>a*)",
        "b?a",
    ];
    let mut equations = BTreeSet::new();
    for text in patterns {
        for rest in ["", "a", "b"] {
            equations.extend(check_all(pattern(text), 'a', rest));
        }
    }
    assert_eq!(equations.len(), EQUATIONS, "{equations:#?}");
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_equations_are_those_of_the_functions(r in terms(3), rest in strings(3)) {
        check_all(r, 'a', &rest);
        check_all(r, 'b', &rest);
    }
}
