//! Grammars with more than one symbol on a left side. No algorithm decides what they derive,
//! so all that can be offered is a bounded search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;

use crate::source::{Result, Span, limits, progress};

/// An index into [`Unrestricted::names`]; 0 is the start symbol.
pub(crate) type Letter = u32;

pub(crate) struct Production {
    pub lhs: Vec<Letter>,
    pub rhs: Vec<Letter>,
    pub span: Span,
}

pub(crate) struct Unrestricted {
    pub names: Vec<String>,
    pub productions: Vec<Production>,
}

/// A sentential form, with the production that made it and where that was applied.
pub(crate) struct Rewrite {
    pub form: Vec<Letter>,
    pub by: Option<(usize, usize)>,
}

impl Unrestricted {
    /// How much longer than the goal a form on the way to it may be.
    pub const SLACK: usize = 8;

    /// A derivation of `goal`, or `None` if there is none through forms of the length allowed.
    pub fn derive(&self, goal: &[Letter]) -> Result<Option<Vec<Rewrite>>> {
        let count =
            |form: &[Letter], letter: Letter| form.iter().filter(|&&other| other == letter).count();
        let never_removed = |&letter: &Letter| {
            self.productions.iter().all(|rule| count(&rule.lhs, letter) <= count(&rule.rhs, letter))
        };
        let caps: Vec<_> = (0..self.names.len() as Letter)
            .filter(never_removed)
            .map(|letter| (letter, count(goal, letter)))
            .collect();
        let mut forms = IndexMap::from([(vec![0], None)]);
        let mut queue = BinaryHeap::from([Reverse((1, 0))]);
        while let Some(Reverse((_, index))) = queue.pop().filter(|_| !forms.contains_key(goal)) {
            limits::SEARCH_STEPS.check(forms.len())?;
            progress::tick("searching", index, None)?;
            let form = forms.get_index(index).map(|(form, _)| form.clone()).unwrap_or_default();
            for (number, rule) in self.productions.iter().enumerate() {
                for at in (0..form.len()).filter(|&at| form[at..].starts_with(&rule.lhs)) {
                    let next = [&form[..at], &rule.rhs, &form[at + rule.lhs.len()..]].concat();
                    let hopeful = next.len() <= goal.len() + Self::SLACK
                        && caps.iter().all(|&(letter, most)| count(&next, letter) <= most);
                    if hopeful && !forms.contains_key(&next) {
                        limits::AUTOMATON_CELLS.check(forms.len() * next.len())?;
                        queue.push(Reverse((next.len(), forms.len())));
                        forms.insert(next, Some((index, number, at)));
                    }
                }
            }
        }
        let back = std::iter::successors(forms.get_key_value(goal), |(_, made)| {
            forms.get_index(made.as_ref()?.0)
        });
        let mut path: Vec<_> = back
            .map(|(form, made)| Rewrite {
                form: form.clone(),
                by: made.map(|(_, rule, at)| (rule, at)),
            })
            .collect();
        path.reverse();
        Ok(Some(path).filter(|path| !path.is_empty()))
    }
}
