//! What an automaton's stages start from: a pattern, or the user's own machine.

use std::rc::Rc;

use crate::automata::nfa::Nfa;
use crate::automata::recogniser::{Recogniser, Subsets};
use crate::automata::strings::{FirstStrings, first_strings};
use crate::regex::language::Derivatives;
use crate::regex::simplify::Simp;
use crate::regex::{Alphabet, Regex, alphabet};
use crate::source::Result;
use crate::timeline::settled;

/// The derivatives of a larger pattern may take too long for a mere illustration.
const LARGEST_LISTED: usize = 300;

#[derive(Clone)]
pub(crate) enum Given {
    Pattern(Regex),
    Own(Rc<Nfa>),
}

impl Given {
    pub fn alphabet(&self) -> Alphabet {
        match self {
            Given::Pattern(regex) => alphabet(&[*regex]),
            Given::Own(nfa) => nfa.alphabet(),
        }
    }

    pub fn has_complement(&self) -> bool {
        matches!(self, Given::Pattern(regex) if regex.has_complement())
    }

    pub fn recogniser(&self) -> Box<dyn Recogniser + '_> {
        match self {
            Given::Pattern(regex) => Box::new(Derivatives::new(*regex, Simp::Full)),
            Given::Own(nfa) => Box::new(Subsets::of(nfa)),
        }
    }

    /// `None` if none are found soon, though there may be some.
    pub fn first_strings(&self) -> Result<Option<FirstStrings>> {
        if matches!(self, Given::Pattern(regex) if regex.size() > LARGEST_LISTED) {
            return Ok(None);
        }
        let found = settled(first_strings(&mut *self.recogniser()))?.ok();
        Ok(found.filter(|found| found.is_all || !found.strings.is_empty()))
    }
}
