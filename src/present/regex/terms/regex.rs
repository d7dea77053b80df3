//! Printing a regular expression. `taking` is the character to be marked where it can be taken, and
//! is `None` wherever something else has to be matched first.

use super::characters::{count_text, for_quotes, is_open_ended, set_text};
use super::printer::Printer;
use crate::lexer::EOF;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pretty::Sink;
use crate::present::kit::text::Role;
use crate::recursion::deeper;
use crate::regex::derivative::der;
use crate::regex::{CharSet, Kind, Regex, chr};

/// A run in quotes ends after so many bytes, and so many of them cost as much as a constructor.
const LONGEST_RUN: usize = 200;
const BYTES_A_CONSTRUCTOR: usize = 8;
/// If the first branch of an alternative is larger, either all branches share a line or none do.
const SMALL_BRANCH: usize = 12;

/// Where a term stands, which decides whether it needs brackets. Later places bind more tightly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Free,
    /// A branch of a folded alternative.
    Branch,
    Part,
    Repeated,
    /// Under a `~`, or as the argument of a function.
    Complemented,
}

/// Several characters at the front of a sequence.
struct Run {
    text: String,
    /// What follows them.
    rest: Option<Regex>,
}

fn single(r: Regex) -> Option<char> {
    let Kind::Set(set) = r.kind() else { return None };
    set.as_single().filter(|&c| c != EOF)
}

fn takes(r: Regex, taking: Option<char>) -> bool {
    taking.is_some_and(|c| !der(c, r).zeroable())
}

impl<'a, S: Sink> Printer<'a, S> {
    fn name(&self, r: Regex) -> Option<&'a str> {
        let stand_in = self.style.stand_ins.and_then(|stand_ins| stand_ins.of_term(r));
        stand_in.or_else(|| self.style.names?.get(&r).map(String::as_str))
    }

    pub(super) fn regex(&mut self, r: Regex, place: Place, taking: Option<char>) {
        let Some(name) = self.name(r) else {
            return deeper(|| self.spelt_out(r, place, taking));
        };
        if self.afford() {
            self.out.text(Role::Name, name, takes(r, taking));
        }
    }

    pub(super) fn spelt_out(&mut self, r: Regex, place: Place, taking: Option<char>) {
        if !self.afford() {
            return;
        }
        let bracketed = self.needs_brackets(r, place);
        if bracketed {
            self.faint("(");
        }
        match r.kind() {
            Kind::Zero => self.faint("0"),
            Kind::One => self.word(Role::Number, "1"),
            Kind::Set(set) => {
                let text = self.set_text(set);
                self.out.text(Role::Literal, &text, takes(r, taking));
            }
            Kind::Alt(..) => self.alternative(r, taking),
            Kind::Seq(..) => self.sequence(r, taking),
            Kind::Star(body) => self.postfix(body, "*", taking),
            Kind::Plus(body) => self.postfix(body, "⁺", taking),
            Kind::Opt(body) => self.postfix(body, "?", taking),
            Kind::Repeat(body, count) => self.postfix(body, &count_text(count), taking),
            Kind::Not(body) => {
                self.sign("~");
                self.regex(body, Place::Complemented, taking);
            }
            Kind::Rec(name, body) => {
                self.faint("(");
                self.word(Role::Keyword, name);
                self.sign(": ");
                self.regex(body, Place::Free, taking);
                self.faint(")");
            }
        }
        if bracketed {
            self.faint(")");
        }
    }

    fn needs_brackets(&self, r: Regex, place: Place) -> bool {
        match r.kind() {
            Kind::Alt(..) => place > Place::Free,
            Kind::Seq(..) => {
                place > Place::Branch && !matches!(self.run(r), Some(Run { rest: None, .. }))
            }
            Kind::Star(_) | Kind::Plus(_) | Kind::Opt(_) | Kind::Repeat(..) => {
                place == Place::Complemented
            }
            Kind::Not(_) => place == Place::Repeated,
            Kind::Zero | Kind::One | Kind::Set(_) | Kind::Rec(..) => false,
        }
    }

    /// In ocamllex every set leaves out the end of the file, which is not worth showing.
    fn set_text(&self, set: &CharSet) -> String {
        if is_open_ended(set) && self.name(chr(EOF)).is_some() {
            set_text(&set.union(&CharSet::single(EOF)), self.style.glyphs)
        } else {
            set_text(set, self.style.glyphs)
        }
    }

    fn postfix(&mut self, body: Regex, sign: &str, taking: Option<char>) {
        self.regex(body, Place::Repeated, taking);
        self.sign(sign);
    }

    /// Does the right part of an alternative or a sequence go on without brackets of its own?
    fn runs_on(&self, rest: Regex) -> bool {
        self.is_folding() && self.name(rest).is_none() && self.style.budget > 0
    }

    fn alternative(&mut self, mut r: Regex, taking: Option<char>) {
        let place = if self.is_folding() { Place::Branch } else { Place::Part };
        self.out.open(matches!(r.kind(), Kind::Alt(first, _) if first.size() > SMALL_BRANCH));
        while let Kind::Alt(first, rest) = r.kind() {
            self.regex(first, place, taking);
            self.out.gap();
            self.sign("+ ");
            r = rest;
            if !self.runs_on(rest) {
                break;
            }
        }
        self.regex(r, place, taking);
        self.out.close();
    }

    fn sequence(&mut self, mut r: Regex, mut taking: Option<char>) {
        self.out.open(false);
        loop {
            if let Some(run) = self.run(r) {
                self.quoted_run(&run.text, taking);
                taking = None;
                let Some(rest) = run.rest else { break };
                r = rest;
            } else if let Kind::Seq(first, rest) = r.kind() {
                self.regex(first, Place::Part, taking);
                if !first.nullable() {
                    taking = None;
                }
                r = rest;
            } else {
                self.regex(r, Place::Part, taking);
                break;
            }
            self.out.gap();
            // Parts side by side read back as a sequence, which they would not round a `.`.
            self.sign(if self.style.glyphs == Glyphs::Ascii { "" } else { "· " });
            if !self.runs_on(r) {
                self.regex(r, Place::Part, taking);
                break;
            }
        }
        self.out.close();
    }

    /// The characters at the front of a folded sequence, if there are several.
    fn run(&self, r: Regex) -> Option<Run> {
        if !self.is_folding() {
            return None;
        }
        let mut run = Run { text: String::new(), rest: Some(r) };
        while let Some(r) = run.rest {
            let has_name = !run.text.is_empty() && self.name(r).is_some();
            if has_name || run.text.len() > LONGEST_RUN {
                break;
            }
            let (first, rest) = match r.kind() {
                Kind::Seq(first, rest) => (first, Some(rest)),
                _ => (r, None),
            };
            let Some(c) = single(first) else { break };
            run.text.push(c);
            run.rest = rest;
        }
        if run.text.chars().count() > 1 { Some(run) } else { None }
    }

    fn quoted_run(&mut self, text: &str, taking: Option<char>) {
        let glyphs = self.style.glyphs;
        let first = for_quotes(text.chars().take(1), glyphs);
        let others = for_quotes(text.chars().skip(1), glyphs);
        self.word(Role::Literal, "\"");
        self.out.text(Role::Literal, &first, taking.is_some_and(|c| text.starts_with(c)));
        self.word(Role::Literal, &format!("{others}\""));
        self.style.budget = self.style.budget.saturating_sub(text.len() / BYTES_A_CONSTRUCTOR);
    }
}
