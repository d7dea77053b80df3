//! The two chains of one regular expression over one text.

mod steps;

use std::cell::{Ref, RefCell};
use std::rc::Rc;

pub(crate) use steps::{Backward, Forward};

use super::settled;
use crate::lexer::Lexing;
use crate::regex::chain::{Chain, Derivation, Values};
use crate::regex::simplify::Simp;
use crate::regex::value::{Length, Value};
use crate::regex::{Regex, language};
use crate::source::{Problem, Result, Source, Span, limits};

/// A lexer's values are built from a token boundary this many tokens ahead, or up to twice as many.
const TOKENS_AHEAD: usize = 6;
/// So many stretches of values are kept.
const KEPT_STRETCHES: usize = 16;
/// The bytes that a record costs when it is printed, besides its text.
const RECORD_OVERHEAD: usize = 40;
/// The simplifications that are not in use are followed for so many characters.
const COMPARED_CHARS: usize = 200;

pub(crate) struct Matching {
    pub source: Rc<Source>,
    chain: RefCell<Chain>,
    /// The byte offset of each link. In ASCII, that is the link itself.
    offsets: Option<Vec<u32>>,
    /// The number of characters.
    length: usize,
    ending: RefCell<Ending>,
    /// For a lexer, the link after each token.
    token_ends: Option<Vec<u32>>,
    /// The stretches of values that were asked for, the latest first.
    stretches: RefCell<Vec<Values>>,
}

/// Where the chain ends.
struct Ending {
    link: usize,
    /// A limit or a lexical error that stops it before a verdict.
    error: Option<Problem>,
}

/// The step from `v(i+1)` back to `v(i)`.
pub(crate) struct Injection {
    pub derivation: Derivation,
    pub later: Value,
    pub rectified: Value,
}

/// Why a text that has been read to its end does not match.
pub(crate) enum Mismatch {
    /// The pattern matches no string at all.
    EmptyLanguage,
    /// This is the first link that matches nothing, and this character led to it.
    DeadEnd { link: usize, by: char },
    /// The text could go on to a match, with `completion` if the search for one stays in bounds.
    TooShort { completion: Option<String> },
}

impl Matching {
    pub fn new(regex: Regex, simp: Simp, source: &Rc<Source>) -> Matching {
        let text = &source.text;
        let starts = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
        let offsets =
            if text.is_ascii() { None } else { Some(starts.map(|offset| offset as u32).collect()) };
        let length = text.chars().count();
        let ending = Ending { link: length, error: None };
        Matching {
            source: source.clone(),
            chain: RefCell::new(Chain::new(regex, simp, text)),
            offsets,
            length,
            ending: RefCell::new(ending),
            token_ends: None,
            stretches: RefCell::default(),
        }
    }

    /// The chain of a lexer's star. Knowing the tokens, it builds a value without all later ones.
    pub fn of_lexer(star: Regex, simp: Simp, source: &Rc<Source>, lexing: &Lexing) -> Matching {
        let mut matching = Matching::new(star, simp, source);
        let mut token_ends = Vec::with_capacity(lexing.tokens.len());
        let mut link = 0;
        for token in &lexing.tokens {
            link += source.slice(token.span).chars().count() as u32;
            token_ends.push(link);
        }
        matching.token_ends = Some(token_ends);
        if let Some(error) = &lexing.error {
            let link = matching.link_at(error.span.map_or(0, Span::end));
            matching.ending.replace(Ending { link, error: Some(error.clone()) });
        }
        matching
    }

    pub fn chain(&self) -> Ref<'_, Chain> {
        self.chain.borrow()
    }

    /// The derivative at a link that has been reached.
    pub fn term(&self, link: usize) -> Regex {
        self.chain().term(link)
    }

    /// The number of characters.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The first link at or after a byte offset.
    pub fn link_at(&self, offset: usize) -> usize {
        let Some(offsets) = &self.offsets else { return offset.min(self.length) };
        offsets.partition_point(|&start| (start as usize) < offset).min(self.length)
    }

    /// The character that leads from `link` to the next, unless it is the last.
    pub fn char_after(&self, link: usize) -> Option<char> {
        self.chain().chars().get(link).copied()
    }

    /// The place of that character.
    pub fn span(&self, link: usize) -> Span {
        let link = link.min(self.length);
        self.source.char_span(self.offsets.as_ref().map_or(link, |offsets| offsets[link] as usize))
    }

    /// The last link, as far as is known: a limit may yet cut the chain short.
    pub fn last_link(&self) -> usize {
        self.ending.borrow().link
    }

    /// Derives up to `link`, and gives the last link up to there that exists.
    pub fn reach(&self, link: usize) -> Result<usize> {
        let link = link.min(self.last_link());
        let derived = settled(self.chain.borrow_mut().extend_to(link))?;
        if let Err(problem) = derived {
            let reached = self.chain().reached();
            let error = problem.or_at(self.span(reached)).within(&self.source);
            self.ending.replace(Ending { link: reached, error: Some(error) });
        }
        Ok(link.min(self.last_link()))
    }

    /// Derives all that can be derived, and gives the last link.
    pub fn reach_end(&self) -> Result<usize> {
        self.reach(self.length())
    }

    /// The size of the derivative at `link`, if the chain gets that far.
    pub fn size_at(&self, link: usize) -> Option<usize> {
        if self.reach(link).ok()? == link { Some(self.term(link).size()) } else { None }
    }

    /// What stops the chain before a verdict: a limit or a lexical error.
    pub fn error(&self) -> Option<Problem> {
        self.ending.borrow().error.clone()
    }

    /// Is the text known not to match? That takes the whole chain, unless a lexer has been over it.
    pub fn fails(&self) -> bool {
        let is_derived = self.chain().reached() == self.length();
        self.error().is_some() || (is_derived && !self.term(self.length()).nullable())
    }

    /// For a text that [fails](Matching::fails) without an error.
    pub fn mismatch(&self) -> Mismatch {
        match self.first_zeroable() {
            Some(0) => Mismatch::EmptyLanguage,
            Some(link) => Mismatch::DeadEnd { link, by: self.chain().chars()[link - 1] },
            None => {
                let search = language::shortest_match(self.term(self.length()));
                Mismatch::TooShort { completion: search.ok().flatten() }
            }
        }
    }

    /// The first link whose derivative matches nothing, among those derived so far.
    /// All later ones match nothing either, so it can be found by bisection.
    pub fn first_zeroable(&self) -> Option<usize> {
        let reached = self.chain().reached();
        let mut low = 0;
        let mut high = reached + 1;
        while low < high {
            let middle = usize::midpoint(low, high);
            // A search that meets a limit has not shown the language to be empty.
            if matches!(language::is_empty(self.term(middle)), Ok(true)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        if low <= reached { Some(low) } else { None }
    }

    /// The links at which the token that `link` is in begins and ends.
    pub fn token_around(&self, link: usize) -> Option<(usize, usize)> {
        let ends = self.token_ends.as_ref()?;
        let token = ends.partition_point(|&end| end as usize <= link);
        let start = if token == 0 { 0 } else { ends[token - 1] as usize };
        let end = ends.get(token).map_or(self.last_link(), |&end| end as usize);
        Some((start, end))
    }

    /// The value for the derivative at `link`, or `None` if the text does not match.
    pub fn value(&self, link: usize) -> Result<Option<Value>> {
        let Some(ends) = &self.token_ends else { return self.whole_value(link) };
        let token = ends.partition_point(|&end| end as usize <= link);
        // Rounded, so that neighbouring links share a stretch.
        let built_tokens = (token / TOKENS_AHEAD + 2) * TOKENS_AHEAD;
        match ends.get(built_tokens - 1) {
            Some(&last) => self.value_from(link, last as usize, ends.len() - built_tokens),
            None => self.whole_value(link),
        }
    }

    /// The same with every round of a lexer's star built, for printing.
    pub fn whole_value(&self, link: usize) -> Result<Option<Value>> {
        self.value_from(link, self.length(), 0)
    }

    /// Builds the value back from the link `last`, after which so many rounds are left unbuilt.
    fn value_from(&self, link: usize, last: usize, unseen_rounds: usize) -> Result<Option<Value>> {
        // A limit anywhere in the chain takes away all values, so that has to be known first.
        self.reach_end()?;
        if self.fails() {
            return Ok(None);
        }
        let chain = self.chain();
        let mut stretches = self.stretches.borrow_mut();
        if let Some(known) = stretches.iter_mut().find(|values| values.last() == last) {
            return known.at(&chain, link).map(Some);
        }
        let values = if unseen_rounds == 0 {
            Values::new(&chain, last)
        } else {
            Values::with_unseen_rounds(&chain, last, unseen_rounds)
        };
        stretches.insert(0, values);
        stretches.truncate(KEPT_STRETCHES);
        stretches[0].at(&chain, link).map(Some)
    }

    /// How the value at `link` is made from the next one, if there is a next one.
    pub fn injection(&self, link: usize) -> Result<Option<Injection>> {
        if link >= self.length() {
            return Ok(None);
        }
        let Some(later) = self.value(link + 1)? else { return Ok(None) };
        let derivation = self.chain().derivation(link);
        let rectified = derivation.simplified.rectify.apply(&later);
        Ok(Some(Injection { derivation, later, rectified }))
    }

    /// The records of the first value, each with its text.
    pub fn env(&self) -> Result<Vec<(&'static str, String)>> {
        let Some(value) = self.whole_value(0)? else { return Ok(Vec::new()) };
        let mut records = Vec::new();
        let mut size = 0;
        for (name, inner) in value.env(limits::PRINTED_SIZE.most) {
            size += inner.length() + RECORD_OVERHEAD;
            limits::PRINTED_SIZE.check(size)?;
            records.push((name, inner.flatten().collect()));
        }
        Ok(records)
    }
}

/// The chains of the start of a text under every simplification, so that sizes can be compared.
pub(crate) struct Comparison {
    none: Matching,
    basic: Matching,
    full: Matching,
}

impl Comparison {
    pub fn new(regex: Regex, source: &Source) -> Comparison {
        let start = Source::new("", source.text.chars().take(COMPARED_CHARS).collect::<String>());
        let under = |simp| Matching::new(regex, simp, &start);
        Comparison { none: under(Simp::None), basic: under(Simp::Basic), full: under(Simp::Full) }
    }

    pub fn under(&self, simp: Simp) -> &Matching {
        match simp {
            Simp::None => &self.none,
            Simp::Basic => &self.basic,
            Simp::Full => &self.full,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::tokens;
    use crate::regex::value::Shape;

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
        let text = [include_str!("../../../progs/collatz.while"), "/*é*/ iffy //x"].concat();
        let source = Source::new("t", text);
        let rules = tokens::rules("");
        let lexing = tokens::lex(&rules, &source);
        let matching = Matching::of_lexer(rules.star(), Simp::Full, &source, &lexing);
        for link in 0..=matching.length() {
            let partial = matching.value(link).unwrap().unwrap();
            let whole = matching.whole_value(link).unwrap().unwrap();
            assert!(agrees(&partial, &whole), "link {link}");
        }
    }
}
