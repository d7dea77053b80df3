//! What the printing of terms, values and rectifications has in common.

use super::StandIns;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pretty::Sink;
use crate::present::kit::text::Role;
use crate::recursion::deeper;
use crate::regex::Names;

#[derive(Clone, Copy)]
pub(crate) struct Style<'a> {
    /// With names, a term is folded: subterms go by name, runs of characters stand in quotes,
    /// and brackets that only say "to the right" are left out.
    pub names: Option<&'a Names>,
    pub stand_ins: Option<&'a StandIns>,
    /// After this many constructors, `…` stands for the rest.
    pub budget: usize,
    /// For a term, marks the places that can take this character.
    /// For a value, marks its first character.
    pub taking: Option<char>,
    pub glyphs: Glyphs,
}

pub(super) const ROUND: [&str; 2] = ["(", ")"];
pub(super) const SQUARE: [&str; 2] = ["[", "]"];

pub(super) struct Printer<'a, S> {
    /// Its budget and its mark are used up as printing goes on.
    pub style: Style<'a>,
    pub out: S,
}

impl<S: Sink> Printer<'_, S> {
    pub fn is_folding(&self) -> bool {
        self.style.names.is_some()
    }

    /// Text without a mark.
    pub fn word(&mut self, role: Role, text: &str) {
        self.out.text(role, text, false);
    }

    pub fn sign(&mut self, text: &str) {
        self.word(Role::Operator, text);
    }

    pub fn faint(&mut self, text: &str) {
        self.word(Role::Faint, text);
    }

    /// Pays for a constructor, or prints `…` if nothing is left to pay with.
    pub fn afford(&mut self) -> bool {
        if self.style.budget == 0 {
            self.faint("…");
            return false;
        }
        self.style.budget -= 1;
        true
    }

    /// `name(a, b)`, where `print` prints each argument. One `…` stands for all beyond the budget.
    pub fn applied<T>(
        &mut self,
        name: &str,
        [opening, closing]: [&str; 2],
        arguments: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T),
    ) {
        self.word(Role::Name, name);
        self.faint(opening);
        self.out.open(false);
        for (index, argument) in arguments.into_iter().enumerate() {
            if index > 0 {
                self.faint(",");
                self.out.gap();
            }
            let is_last = self.style.budget == 0;
            deeper(|| print(self, argument));
            if is_last {
                break;
            }
        }
        self.out.close();
        self.faint(closing);
    }
}
