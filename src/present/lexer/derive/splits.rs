//! Which text each branch of a lexer's derivative has read. After `ski`, one branch may be in the
//! token `ski`, and another in the token `i`, with `sk` behind it.

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::regex::terms::quoted;
use crate::regex::Regex;
use crate::timeline::lexing::branches::{Change, branch_before};
use crate::timeline::matching::Matching;

/// A token is followed back through so many characters.
const FURTHEST_BACK: usize = 24;
/// So many of the last characters are shown of a token, and of the text before it.
const OF_THE_TOKEN: usize = 8;
const OF_THE_TEXT_BEFORE: usize = 3;

pub(super) struct Splits<'a> {
    pub matching: &'a Matching,
    /// That of the derivative whose branches they are.
    pub link: usize,
    pub glyphs: Glyphs,
}

impl Splits<'_> {
    /// `"ski"` for the branch that began first, and `"sk" done, "i" begun` for a later one.
    pub fn labels(&self, branches: &[Change]) -> Vec<Line> {
        let starts: Vec<usize> = branches.iter().map(|own| self.start_of(own.before)).collect();
        let earliest = starts.iter().copied().min().unwrap_or(0);
        let label = |&start: &usize| {
            if start == earliest {
                return self.text(start, self.link, OF_THE_TOKEN);
            }
            let before = self.text(earliest, start, OF_THE_TEXT_BEFORE);
            let token = self.text(start, self.link, OF_THE_TEXT_BEFORE);
            before.and(Role::Faint, " done, ").then(token).and(Role::Faint, " begun")
        };
        starts.iter().map(label).collect()
    }

    /// What the token of the branch `rest` has read, unless that is long.
    pub fn token_of(&self, rest: Regex) -> Option<Vec<char>> {
        let start = self.start_of(rest);
        if self.link - start < FURTHEST_BACK {
            Some(self.matching.chain().chars()[start..self.link].to_vec())
        } else {
            None
        }
    }

    /// The character at which the token of the branch `rest` began, or the furthest that is tried.
    fn start_of(&self, mut rest: Regex) -> usize {
        let chain = self.matching.chain();
        let star = self.matching.term(0);
        let furthest = self.link.saturating_sub(FURTHEST_BACK);
        for start in (furthest..self.link).rev() {
            match branch_before(rest, chain.chars()[start], self.matching.term(start), star) {
                Some(before) => rest = before,
                None => return start,
            }
        }
        furthest
    }

    /// The last `most` of these characters.
    fn text(&self, start: usize, end: usize, most: usize) -> Line {
        let first = start.max(end.saturating_sub(most));
        let chain = self.matching.chain();
        let text = quoted(chain.chars()[first..end].iter().copied(), most, self.glyphs);
        styled![Faint if first > start { "…" } else { "" }, Literal text]
    }
}
