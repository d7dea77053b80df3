//! The search for a derivation of an input, in a grammar that is not context-free.

use crate::grammar::unrestricted::{Letter, Rewrite, Unrestricted};
use crate::parser::sentence::split;
use crate::source::{Problem, Result, Source};
use crate::timeline::settled;

pub(crate) struct Search {
    pub grammar: Unrestricted,
    pub outcome: Outcome,
}

pub(crate) enum Outcome {
    NoInput,
    Found(Vec<Rewrite>),
    /// There is no derivation through forms of the length allowed.
    NotFound,
    /// The search has met a limit.
    GaveUp(Problem),
}

impl Search {
    pub fn new(grammar: Unrestricted, input: Option<&Source>) -> Result<Search> {
        let outcome = match input {
            Some(input) => settled(search(&grammar, input))?.unwrap_or_else(Outcome::GaveUp),
            None => Outcome::NoInput,
        };
        Ok(Search { grammar, outcome })
    }

    /// Empty unless one was found.
    pub fn derivation(&self) -> &[Rewrite] {
        match &self.outcome {
            Outcome::Found(derivation) => derivation,
            Outcome::NoInput | Outcome::NotFound | Outcome::GaveUp(_) => &[],
        }
    }
}

fn search(grammar: &Unrestricted, input: &Source) -> Result<Outcome> {
    let words: Vec<&str> = grammar.names.iter().map(String::as_str).collect();
    let mut goal = Vec::new();
    for (word, _) in split(&words, &input.text)? {
        let Some(word) = word else { return Ok(Outcome::NotFound) };
        goal.push(word as Letter);
    }
    Ok(grammar.derive(&goal)?.map_or(Outcome::NotFound, Outcome::Found))
}
