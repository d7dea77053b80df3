//! Finds the bare signs that could be operators of EBNF, and judges each by its neighbours.

use super::names::Names;
use super::outline::Written;
use super::tokens::{Kind, Token};

pub(super) const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
pub(super) const POSTFIXES: [&str; 3] = ["*", "+", "?"];

/// How much a sign looks like an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Look {
    /// `* x`, `[ ]`, or a bracket with no partner.
    Never,
    /// `x * y` or `( x )`.
    Unlikely,
    /// `int*`, which says nothing about the file.
    Possible,
    /// `<digit>+` or `[ x ]`.
    Likely,
    /// `( x y )*`, `x ( y | z )`, or a sign that has quotes elsewhere.
    Sure,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// Its place on the right side.
    pub at: usize,
    /// That of the closing bracket.
    pub partner: Option<usize>,
    pub look: Look,
}

/// One right side.
pub(super) struct Side<'a> {
    pub rule: &'a Written,
    pub names: &'a Names,
    /// All that has quotes anywhere in the file.
    pub quoted: &'a Names,
}

fn is_opener(token: &Token) -> bool {
    BRACKETS.iter().any(|(opener, _)| token.is_sign(opener))
}

pub(super) fn is_closer(token: &Token) -> bool {
    BRACKETS.iter().any(|(_, closer)| token.is_sign(closer))
}

pub(super) fn is_postfix(token: &Token) -> bool {
    POSTFIXES.iter().any(|sign| token.is_sign(sign))
}

impl Side<'_> {
    /// In order. Each bracket and each of `* + ?` is a candidate, or the partner of one.
    pub fn candidates(&self) -> Vec<Candidate> {
        let tokens = &self.rule.rhs;
        let mut found: Vec<Candidate> = Vec::new();
        // For each open bracket, its place in `found`, and whether it has a bar of its own.
        let mut open: Vec<(usize, bool)> = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let alone = Candidate { at, partner: None, look: Look::Never };
            if is_opener(token) {
                open.push((found.len(), false));
                found.push(alone);
            } else if is_postfix(token) {
                found.push(Candidate { look: self.postfix(at), ..alone });
            } else if let (Kind::Bar, Some((_, has_bar))) = (&token.kind, open.last_mut()) {
                *has_bar = true;
            } else if is_closer(token) {
                let is_partner = |&mut (own, _): &mut (usize, bool)| {
                    BRACKETS.contains(&(&tokens[found[own].at].text, &token.text))
                };
                if let Some((own, has_bar)) = open.pop_if(is_partner) {
                    found[own].partner = Some(at);
                    found[own].look = self.pair(found[own].at, at, has_bar);
                } else {
                    open.clear();
                    found.push(alone);
                }
            }
        }
        found
    }

    fn token(&self, at: usize) -> Option<&Token> {
        self.rule.rhs.get(at)
    }

    fn begins_alternative(&self, at: usize) -> bool {
        at == 0 || self.rule.rhs[at - 1].kind == Kind::Bar
    }

    fn ends_alternative(&self, at: usize) -> bool {
        self.token(at + 1).is_none_or(|next| matches!(next.kind, Kind::Bar | Kind::Action))
    }

    fn is_own_name(&self, at: usize) -> bool {
        self.rule.rhs[at].names(self.names) && self.rule.rhs[at].text == self.rule.lhs[0].text
    }

    fn begins_operand(&self, at: usize) -> bool {
        self.token(at).is_some_and(|token| token.is_operand() || is_opener(token))
    }

    /// Is there a sign at `at` that clings to what is before it, and not to what follows?
    fn is_attached(&self, at: usize) -> bool {
        let tokens = &self.rule.rhs;
        let is_infix = self.begins_operand(at + 1) && tokens[at].touches(&tokens[at + 1]);
        self.token(at).is_some_and(|sign| is_postfix(sign) && tokens[at - 1].touches(sign))
            && !is_infix
    }

    fn pair(&self, opener: usize, closer: usize, has_bar: bool) -> Look {
        let tokens = &self.rule.rhs;
        let holds_own_name =
            closer == opener + 2 && self.is_own_name(opener + 1) && self.begins_alternative(opener);
        let is_count = tokens[opener].is_sign("{")
            && tokens[..opener].last().is_some_and(|last| {
                matches!(last.kind, Kind::Range(_)) && last.touches(&tokens[opener])
            });
        let is_whole = self.begins_alternative(opener) && self.ends_alternative(closer);
        if closer == opener + 1 || tokens[opener + 1].kind == Kind::Bar {
            Look::Never
        } else if self.quoted.contains(&tokens[opener].text) || is_count {
            Look::Sure
        } else if holds_own_name {
            Look::Unlikely
        } else if self.is_attached(closer + 1) {
            Look::Sure
        } else if has_bar
            && (tokens[closer - 1].kind == Kind::Bar || is_whole)
            && self.quoted.is_empty()
        {
            // As in `B -> ( B B | )`.
            Look::Possible
        } else if has_bar {
            Look::Sure
        } else if !tokens[opener].is_sign("(") {
            Look::Likely
        } else if self.token(closer + 1).is_some_and(is_postfix) && !self.begins_operand(closer + 2)
        {
            Look::Possible
        } else {
            Look::Unlikely
        }
    }

    fn postfix(&self, at: usize) -> Look {
        let tokens = &self.rule.rhs;
        let sign = &tokens[at];
        let Some(operand) = tokens[..at].last().filter(|last| last.is_operand() || is_closer(last))
        else {
            return Look::Never;
        };
        let begins_sign =
            |next: &Token| sign.touches(next) && (next.is_sign("=") || next.is_sign(&sign.text));
        if self.token(at + 1).is_some_and(begins_sign) {
            return Look::Never;
        }
        if self.quoted.contains(&sign.text) {
            return Look::Sure;
        }
        // As in a grammar of regular expressions.
        if self.is_own_name(at - 1) && self.begins_alternative(at - 1) && self.ends_alternative(at)
        {
            return Look::Unlikely;
        }
        match (&operand.kind, self.is_attached(at)) {
            (Kind::Range(_), _) if operand.touches(sign) => Look::Sure,
            (Kind::Quoted, _) if operand.touches(sign) && operand.text.len() == 1 => Look::Likely,
            (Kind::Quoted | Kind::Bracketed, true) => Look::Likely,
            (Kind::Name, true) if operand.names(self.names) => Look::Likely,
            (_, false) if self.begins_operand(at + 1) => Look::Unlikely,
            (Kind::Quoted, false) => Look::Likely,
            _ => Look::Possible,
        }
    }
}
