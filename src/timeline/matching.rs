//! The two chains of one regular expression over one text.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use super::settled;
use crate::lexer::Lexing;
use crate::regex::chain::{Chain, Derivation, Values};
use crate::regex::simplify::Simp;
use crate::regex::value::Value;
use crate::regex::{Regex, language};
use crate::source::{Problem, Result, Source, Span};

pub(crate) struct Matching {
    pub source: Rc<Source>,
    chain: RefCell<Chain>,
    /// The byte offset of each link.
    offsets: Vec<u32>,
    /// The link at which the chain ends, and why if that is not the end of a match.
    ending: RefCell<(usize, Option<Problem>)>,
    /// For a lexer, the link after each token.
    token_ends: Option<Vec<u32>>,
    /// The latest stretches of values that were asked for.
    values: RefCell<Vec<Values>>,
}

/// The step from `v(i+1)` back to `v(i)`.
pub(crate) struct Injection {
    pub derivation: Derivation,
    pub later: Value,
    pub rectified: Value,
}

impl Matching {
    pub fn new(regex: Regex, simp: Simp, source: &Rc<Source>) -> Matching {
        let offsets: Vec<u32> = source
            .text
            .char_indices()
            .map(|(offset, _)| offset)
            .chain([source.text.len()])
            .map(|offset| offset as u32)
            .collect();
        let (chain, ending) = (
            RefCell::new(Chain::new(regex, simp, &source.text)),
            RefCell::new((offsets.len() - 1, None)),
        );
        Matching {
            source: source.clone(),
            chain,
            offsets,
            ending,
            token_ends: None,
            values: RefCell::default(),
        }
    }

    /// The chain of a lexer's star. Knowing the tokens lets it build any value without all the later ones.
    pub fn of_lexer(star: Regex, simp: Simp, source: &Rc<Source>, lexing: &Lexing) -> Matching {
        let mut matching = Matching::new(star, simp, source);
        let mut link = 0;
        let link_after = |token: &crate::lexer::Token| {
            link += source.slice(token.span).chars().count() as u32;
            link
        };
        matching.token_ends = Some(lexing.tokens.iter().map(link_after).collect());
        if let Some(error) = &lexing.error {
            matching
                .ending
                .replace((matching.link_at(error.span.map_or(0, Span::end)), Some(error.clone())));
        }
        matching
    }

    pub fn chain(&self) -> Ref<'_, Chain> {
        self.chain.borrow()
    }

    pub fn length(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn link_at(&self, offset: usize) -> usize {
        self.offsets.partition_point(|&start| (start as usize) < offset).min(self.length())
    }

    /// The character that leads from `link` to the next.
    pub fn span(&self, link: usize) -> Span {
        self.source.char_span(self.offsets[link.min(self.length())] as usize)
    }

    /// The last link, as far as is known: a limit may yet cut the chain short.
    pub fn last_link(&self) -> usize {
        self.ending.borrow().0
    }

    /// Derives up to `link`, and gives the last link up to there that exists.
    pub fn reach(&self, link: usize) -> Result<usize> {
        let link = link.min(self.last_link());
        let derived = settled(self.chain.borrow_mut().extend_to(link))?;
        if let Err(problem) = derived {
            let reached = self.chain().reached();
            self.ending
                .replace((reached, Some(problem.or_at(self.span(reached)).within(&self.source))));
        }
        Ok(link.min(self.last_link()))
    }

    /// What stops the chain before a verdict: a limit or a lexical error.
    pub fn error(&self) -> Option<Problem> {
        self.ending.borrow().1.clone()
    }

    /// Is the whole text known not to match? That takes the whole chain, unless a lexer has been over it.
    pub fn fails(&self) -> bool {
        let chain = self.chain();
        self.error().is_some()
            || (chain.reached() == self.length() && !chain.term(self.length()).nullable())
    }

    /// The first link whose derivative matches nothing, among those derived so far.
    pub fn first_zeroable(&self) -> Option<usize> {
        let chain = self.chain();
        let (mut low, mut high) = (0, chain.reached() + 1);
        while low < high {
            let middle = (low + high) / 2;
            if language::is_empty(chain.term(middle)).unwrap_or(false) {
                high = middle
            } else {
                low = middle + 1
            }
        }
        (low <= chain.reached()).then_some(low)
    }

    /// The links at which the token that `link` is in begins and ends.
    pub fn token_around(&self, link: usize) -> Option<(usize, usize)> {
        let ends = self.token_ends.as_ref()?;
        let token = ends.partition_point(|&end| end as usize <= link);
        Some((
            token.checked_sub(1).map_or(0, |before| ends[before] as usize),
            ends.get(token).map_or(self.last_link(), |&end| end as usize),
        ))
    }

    /// The value for the derivative at `link`, or `None` if the text does not match.
    pub fn value(&self, link: usize) -> Result<Option<Value>> {
        /// Values are built from a token boundary this many tokens ahead, or up to twice as many.
        const TOKENS_AHEAD: usize = 6;
        let ends = self.token_ends.as_deref().unwrap_or_default();
        let tokens =
            (ends.partition_point(|&end| end as usize <= link) / TOKENS_AHEAD + 2) * TOKENS_AHEAD;
        self.value_from(
            link,
            ends.get(tokens - 1).map_or(self.length(), |&end| end as usize),
            ends.len().saturating_sub(tokens),
        )
    }

    /// The same with every round of a lexer's star built, for printing.
    pub fn whole_value(&self, link: usize) -> Result<Option<Value>> {
        self.value_from(link, self.length(), 0)
    }

    fn value_from(&self, link: usize, last: usize, unseen_rounds: usize) -> Result<Option<Value>> {
        // A limit anywhere in the chain takes away all values, so that must be known before any is shown.
        self.reach(usize::MAX)?;
        if self.fails() {
            return Ok(None);
        }
        let (chain, mut known) = (self.chain(), self.values.borrow_mut());
        if known.iter().all(|values| values.last() != last) {
            known.truncate(15);
            known.insert(
                0,
                if unseen_rounds == 0 {
                    Values::new(&chain, last)
                } else {
                    Values::with_unseen_rounds(&chain, last, unseen_rounds)
                },
            );
        }
        known
            .iter_mut()
            .find(|values| values.last() == last)
            .map(|values| values.at(&chain, link))
            .transpose()
    }

    /// How the value at `link` is made from the next one.
    pub fn injection(&self, link: usize) -> Result<Option<Injection>> {
        Ok(self.value(link + 1)?.map(|later| {
            let derivation = self.chain().derivation(link);
            Injection { rectified: derivation.simplified.rectify.apply(&later), later, derivation }
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::tokens;
    use crate::regex::value::{Length, Shape};

    /// Equal but for the rounds that `partial` leaves unseen.
    fn agrees(partial: &Value, whole: &Value) -> bool {
        partial.length() == whole.length()
            && match (partial.shape(), whole.shape()) {
                (Shape::Left(a), Shape::Left(b)) | (Shape::Right(a), Shape::Right(b)) => {
                    agrees(a, b)
                }
                (Shape::Seq(a1, a2), Shape::Seq(b1, b2)) => a1 == b1 && agrees(a2, b2),
                (Shape::Stars(a), Shape::Stars(b)) => {
                    a.count() == b.count() && a.iter().zip(b.iter()).all(|(a, b)| a == b)
                }
                _ => false,
            }
    }

    #[test]
    fn a_value_built_from_a_nearby_token_is_that_of_the_whole_chain() {
        let (rules, source) = (
            tokens::rules(),
            Source::new(
                "t",
                [include_str!("../../progs/collatz.while"), "/*é*/ iffy //x"].concat(),
            ),
        );
        let matching =
            Matching::of_lexer(rules.star(), Simp::Full, &source, &tokens::lex(&rules, &source));
        for link in 0..=matching.length() {
            assert!(
                agrees(
                    &matching.value(link).unwrap().unwrap(),
                    &matching.whole_value(link).unwrap().unwrap()
                ),
                "link {link}"
            );
        }
    }
}
