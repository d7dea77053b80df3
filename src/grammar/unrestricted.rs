//! Grammars with more than one symbol on a left side. No algorithm decides what they derive,
//! so all that can be offered is a bounded search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;

use super::budget;
use crate::source::{Result, Span, limits, progress};

/// An index into [`Unrestricted::names`].
pub(crate) type Letter = u32;

const START: Letter = 0;

pub(crate) struct Production {
    pub lhs: Vec<Letter>,
    pub rhs: Vec<Letter>,
    pub span: Span,
}

pub(crate) struct Unrestricted {
    pub names: Vec<String>,
    pub productions: Vec<Production>,
}

/// One use of a production.
#[derive(Clone, Copy)]
pub(crate) struct Application {
    /// An index into [`Unrestricted::productions`].
    pub production: usize,
    /// Where its left side begins in the older form.
    pub at: usize,
}

/// A sentential form, with what made it from the one before.
pub(crate) struct Rewrite {
    pub form: Vec<Letter>,
    pub by: Option<Application>,
}

/// How a form was first made.
#[derive(Clone, Copy)]
struct Origin {
    /// An index into the [`Forms`].
    form: usize,
    by: Application,
}

/// The forms that the search has come to. Only the start symbol has no origin.
type Forms = IndexMap<Vec<Letter>, Option<Origin>>;

impl Unrestricted {
    /// How much longer than the goal a form on the way to it may be.
    pub const SLACK: usize = 8;

    /// A derivation of `goal`, or `None` if there is none through forms of the length allowed.
    pub fn derive(&self, goal: &[Letter]) -> Result<Option<Vec<Rewrite>>> {
        // A form is hopeless if it has more of a lasting letter than the goal has.
        let lasting = self.lasting_letters();
        let caps: Vec<_> = lasting.map(|letter| (letter, count(goal, letter))).collect();
        let is_hopeful = |form: &[Letter]| {
            form.len() <= goal.len() + Self::SLACK
                && caps.iter().all(|&(letter, most)| count(form, letter) <= most)
        };

        let mut forms = Forms::from([(vec![START], None)]);
        // Each entry has the length of a form and its index, so that the shortest comes first.
        let mut queue = BinaryHeap::from([Reverse((1, 0))]);
        while !forms.contains_key(goal) {
            let Some(Reverse((_, index))) = queue.pop() else { return Ok(None) };
            limits::SEARCH_STEPS.check(forms.len())?;
            progress::tick("searching", index, None)?;
            let form = forms.keys()[index].clone();
            for (production, rule) in self.productions.iter().enumerate() {
                for at in (0..form.len()).filter(|&at| form[at..].starts_with(&rule.lhs)) {
                    let next = [&form[..at], &rule.rhs, &form[at + rule.lhs.len()..]].concat();
                    if is_hopeful(&next) && !forms.contains_key(&next) {
                        budget::afford(forms.len() * next.len())?;
                        queue.push(Reverse((next.len(), forms.len())));
                        let by = Application { production, at };
                        forms.insert(next, Some(Origin { form: index, by }));
                    }
                }
            }
        }
        Ok(Some(derivation(&forms, goal)))
    }

    /// The letters of which no production leaves fewer than it finds.
    fn lasting_letters(&self) -> impl Iterator<Item = Letter> {
        (0..self.names.len() as Letter).filter(|&letter| {
            self.productions.iter().all(|rule| count(&rule.lhs, letter) <= count(&rule.rhs, letter))
        })
    }
}

fn count(form: &[Letter], letter: Letter) -> usize {
    form.iter().filter(|&&other| other == letter).count()
}

/// Follows the origins from `goal` back to the start symbol.
fn derivation(forms: &Forms, goal: &[Letter]) -> Vec<Rewrite> {
    let mut steps = Vec::new();
    let mut next = forms.get_key_value(goal);
    while let Some((form, origin)) = next {
        steps.push(Rewrite { form: form.clone(), by: origin.map(|origin| origin.by) });
        next = origin.and_then(|origin| forms.get_index(origin.form));
    }
    steps.reverse();
    steps
}
