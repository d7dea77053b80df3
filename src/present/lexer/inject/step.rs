//! One injection of a lexer, and the ways in which its values are written.

use crate::lexer::{EntryId, Token};
use crate::present::kit::pretty::Doc;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::lexer::notation::Notation;
use crate::present::lexer::values::{ValueWriter, tail_of};
use crate::regex::value::Value;
use crate::regex::{Kind, Regex};
use crate::timeline::lexing::TokenInjection;
use crate::timeline::lexing::branches::alternatives;

/// So many rounds are shown of a list in the new value, which has one more than the old.
pub(super) const ROUNDS_SHOWN: usize = 3;
/// So many inner calls are searched for a clause to state.
pub(super) const MOST_CALLS_SEARCHED: usize = 12;
/// A larger term needs the line of a second rule for its table.
pub(super) const LARGEST_WITH_LEMMA: usize = 16;

/// One character on its way back into its token.
pub(super) struct Step<'a> {
    pub notation: Notation<'a>,
    pub link: usize,
    pub token: Token,
    pub parts: TokenInjection,
}

impl<'a> Step<'a> {
    pub fn kind(&self) -> &'a str {
        &self.notation.lex.lexing.kind(self.token).name
    }

    pub fn rule_regex(&self) -> Regex {
        self.notation.lex.lexer.entry(EntryId::FIRST).rules[self.token.kind.index()].regex
    }

    pub fn writer(&self) -> ValueWriter<'_> {
        ValueWriter::new(self.notation, ROUNDS_SHOWN)
    }

    /// The list in the old value goes by `vs`, as in the rule for a star.
    pub fn abridging(&self, rounds: usize) -> ValueWriter<'_> {
        ValueWriter::new(self.notation, rounds).with_tail(tail_of(&self.parts.old.value))
    }

    /// With the old part or its list by name, and at most so many rounds of any other list.
    pub fn briefly(&self, value: &Value, rounds: usize) -> Doc {
        let old = &self.parts.old.value;
        match tail_of(old) {
            Some(_) => self.abridging(rounds).write(value),
            None => self.abridging(rounds).naming("old", old).write(value),
        }
    }

    /// `inj ('d' · 'o') 'd' `, to be followed by the value.
    pub fn call(&self, r: Regex) -> Line {
        let regex = match r.kind() {
            Kind::Seq(..) => styled![Faint "("].then(self.notation.split(r)).and(Role::Faint, ")"),
            _ => self.notation.argument(r),
        };
        let by = self.notation.character(self.parts.by);
        Line::joined([styled![Plain "inj"], regex, by, Line::default()], " ")
    }

    /// `alternative 3 of 5`, if the token begins here and its rule is a sum.
    pub fn which_alternative(&self) -> Option<String> {
        self.parts.record.as_ref()?;
        let all = alternatives(self.rule_regex());
        let place = all.iter().position(|&own| own == self.parts.new.regex)?;
        if all.len() > 1 {
            Some(format!("alternative {} of {}", place + 1, all.len()))
        } else {
            None
        }
    }
}
