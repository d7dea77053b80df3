//! The two chains of a match in full, for a pattern or a lexer: their figures, and what Enter opens.

mod detail;
mod figures;
mod notation;

use crate::present::kit::glyphs::Glyphs;
use crate::regex::Names;
use crate::timeline::matching::Matching;
use notation::Notation;

#[derive(Clone, Copy)]
pub(crate) struct Chains<'a> {
    pub matching: &'a Matching,
    /// Empty for a pattern on its own, and never for a lexer.
    pub names: &'a Names,
}

impl<'a> Chains<'a> {
    fn is_lexer(self) -> bool {
        !self.names.is_empty()
    }

    fn notation(self, glyphs: Glyphs) -> Notation<'a> {
        Notation { names: self.names, glyphs }
    }
}
