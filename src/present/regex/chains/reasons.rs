//! What is said of each step of the chains.

use super::Chains;
use super::notation::term_name;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::regex::clauses::Call;
use crate::present::regex::terms::{char_text, quoted};
use crate::regex::Kind;
use crate::source::Result;
use crate::timeline::matching::Mismatch;

/// So many characters are shown of what would complete the string.
const LONGEST_COMPLETION: usize = 20;

impl Chains<'_> {
    pub fn explain_derive(self, step: usize, glyphs: Glyphs) -> Explanation {
        if step > self.matching.last_link() {
            return self.failure(glyphs);
        }
        if step == 0 {
            return self.explain_start();
        }
        let derivation = self.matching.chain().derivation(step - 1);
        let clause = Call::Der(derivation.by, derivation.from).explanation(glyphs);
        if !self.is_lexer() && self.matching.first_zeroable() == Some(step) {
            let why = format!(
                "{} is zeroable: nothing that begins with this much of the string can match.",
                term_name(step)
            );
            return Explanation::styled(clause.rule, why);
        }
        clause
    }

    fn explain_start(self) -> Explanation {
        match self.names.get(&self.matching.term(0)) {
            Some(name) => Explanation::new(
                format!("r1 = {name}"),
                "One regular expression lexes the whole text: \
                 any number of tokens, each under a record that names its kind.",
            ),
            None => Explanation::new(
                "r1 = the pattern",
                "Each step takes the derivative by one character: \
                 what is left to match once that character has been seen.",
            ),
        }
    }

    /// Why the text does not match.
    pub fn failure(self, glyphs: Glyphs) -> Explanation {
        if let Some(problem) = self.matching.error() {
            return Explanation::problem(&problem);
        }
        let last = term_name(self.matching.length());
        let why = match self.matching.mismatch() {
            Mismatch::EmptyLanguage => {
                "r1 is zeroable: the pattern matches no string at all.".into()
            }
            Mismatch::DeadEnd { link, by } => format!(
                "{} became zeroable at character {link}, `{}`: no string that begins so can match.",
                term_name(link),
                char_text(by, glyphs)
            ),
            Mismatch::TooShort { completion: Some(rest) } => format!(
                "{last} is not nullable: the string ends too soon, as {} would complete it.",
                quoted(rest.chars(), LONGEST_COMPLETION, glyphs)
            ),
            Mismatch::TooShort { completion: None } => {
                format!("{last} is not nullable: the string ends too soon.")
            }
        };
        Explanation::verdict(false, "no match", why)
    }

    pub fn explain_inject(self, link: usize, glyphs: Glyphs) -> Result<Explanation> {
        let Some(step) = self.matching.injection(link)? else {
            let equation = Call::Mkeps(self.matching.term(link)).clause().equation;
            let why = format!(
                "{} is nullable, so the text matches, \
                 and mkeps says how it matches the empty rest.",
                term_name(link)
            );
            return Ok(Explanation::new(equation, why));
        };
        let mut call = Call::Inj(step.derivation.from, step.derivation.by, step.rectified);
        // A lexer's outer calls only pick one of the ways to read the text; the next is the news.
        while self.is_lexer() && matches!(call.term().kind(), Kind::Alt(..)) {
            call = call.clause().calls.remove(0);
        }
        Ok(call.explanation(glyphs))
    }
}
