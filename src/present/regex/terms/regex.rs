//! Printing a regular expression.

use super::*;
use crate::regex::Kind;
use crate::regex::derivative::der;

fn single(r: Regex) -> Option<char> {
    if let Kind::Set(set) = r.kind() { set.as_single().filter(|&c| c != EOF) } else { None }
}

impl<S: Sink> Printer<'_, S> {
    fn name(&self, r: Regex) -> Option<&str> {
        self.style.names?.get(&r).map(String::as_str)
    }

    fn takes(&self, r: Regex, at_head: bool) -> bool {
        at_head && self.style.taking.is_some_and(|c| !der(c, r).zeroable())
    }

    /// `at_head` says that nothing need be matched before `r`.
    pub(super) fn regex(&mut self, r: Regex, place: Place, at_head: bool) {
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
                _ if self.style.names.is_none()
                    || run.len() > 200
                    || (!run.is_empty() && self.name(r).is_some()) =>
                {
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

    pub(super) fn spelt_out(&mut self, r: Regex, place: Place, at_head: bool) {
        if !self.afford() {
            return;
        }
        let bracketed = match r.kind() {
            Kind::Alt(..) => place > Place::Free,
            Kind::Seq(..) => place > Place::Branch && !matches!(self.run(r), Some((_, None))),
            Kind::Star(_) | Kind::Plus(_) | Kind::Opt(_) | Kind::Repeat(..) => {
                place == Place::Complemented
            }
            Kind::Not(_) => place == Place::Repeated,
            _ => false,
        };
        if bracketed {
            self.bracket("(");
        }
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
                let hides_eof =
                    self.name(crate::regex::chr(EOF)).is_some() && set.contains('\u{10fffe}');
                let text = if hides_eof {
                    set_text(&set.union(&CharSet::single(EOF)), self.style.glyphs)
                } else {
                    set_text(set, self.style.glyphs)
                };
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
        if bracketed {
            self.bracket(")");
        }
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
            let goes_on = r == whole
                || (self.style.names.is_some() && self.name(r).is_none() && self.style.budget > 0);
            r = match (self.run(r).filter(|_| goes_on), r.kind()) {
                (Some((run, rest)), _) => {
                    let text = quoted(run.chars(), usize::MAX, self.style.glyphs);
                    let first = quoted(run.chars().take(1), 1, self.style.glyphs).len() - 1;
                    let marked = at_head && self.style.taking == run.chars().next();
                    [("\"", false), (&text[1..first], marked), (&text[first..], false)]
                        .iter()
                        .for_each(|part| self.out.text(Role::Literal, part.0, part.1));
                    (at_head, self.style.budget) =
                        (false, self.style.budget.saturating_sub(run.len() / 8));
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
            // Parts side by side read back as a sequence, which a `.` would not.
            self.sign(if self.style.glyphs == crate::present::kit::glyphs::Glyphs::Ascii {
                ""
            } else {
                "· "
            });
        }
        self.out.close();
    }
}
