//! What is said of each step of the chains, and what predict mode asks before it.

use super::*;
use crate::present::kit::glyphs::ambient;
use crate::present::predict::Question;
use crate::present::regex::terms::quoted;
use crate::present::scene::Explanation;
use crate::regex::calls::Call;
use crate::regex::{Kind, language};

/// The clause that answers a call. Its `c` may look like one of the user's characters, so it is spelt out.
pub(super) fn clause_of(call: &Call) -> Explanation {
    let clause = call.clause();
    let bound = match call {
        Call::Der(c, _) | Call::Inj(_, c, _) => {
            format!("   (c is {})", quoted([*c].into_iter(), 1, ambient()))
        }
        _ => String::new(),
    };
    Explanation::styled(styled![Rule clause.equation, Faint bound], clause.why)
}

impl Chains<'_> {
    pub fn explain_derive(&self, link: usize, _: Glyphs) -> Explanation {
        if link > self.matching.last_link() {
            return self.failure();
        }
        let Some(step) = link.checked_sub(1).map(|from| self.matching.chain().derivation(from))
        else {
            return match self.names.get(&self.matching.chain().term(0)) {
                Some(name) => Explanation::new(
                    format!("r1 = {name}"),
                    "One regular expression lexes the whole text: any number of tokens, each under a record that names its kind.",
                ),
                None => Explanation::new(
                    "r1 = the pattern",
                    "Each step takes the derivative by one character: what is left to match once that character has been seen.",
                ),
            };
        };
        let clause = clause_of(&Call::Der(step.by, step.from));
        if !self.is_lexer() && self.matching.first_zeroable() == Some(link) {
            let why = format!(
                "{} is zeroable: nothing that begins with this much of the string can match.",
                numbered('r', link)
            );
            return Explanation::styled(clause.rule, why);
        }
        clause
    }

    pub fn failure(&self) -> Explanation {
        if let Some(problem) = self.matching.error() {
            return Explanation::problem(&problem);
        }
        let last = self.matching.length();
        let why = match (
            self.matching.first_zeroable(),
            language::shortest_match(self.matching.chain().term(last)),
        ) {
            (Some(0), _) => "r1 is zeroable: the pattern matches no string at all.".into(),
            (Some(link), _) => format!(
                "{} became zeroable at character {link}, `{}`: no string that begins so can match.",
                numbered('r', link),
                char_text(self.char_at(link - 1), ambient())
            ),
            (None, Ok(Some(rest))) => format!(
                "{} is not nullable: the string ends too soon, as {} would complete it.",
                numbered('r', last),
                quoted(rest.chars(), 20, ambient())
            ),
            (None, _) => {
                format!("{} is not nullable: the string ends too soon.", numbered('r', last))
            }
        };
        Explanation::verdict(false, "no match", why)
    }

    pub fn explain_inject(&self, link: usize, _: Glyphs) -> Result<Explanation> {
        let Some(step) = (link < self.matching.length())
            .then(|| self.matching.injection(link))
            .transpose()?
            .flatten()
        else {
            let last = self.matching.chain().term(link);
            let why = format!(
                "{} is nullable, so the text matches, and mkeps says how it matches the empty rest.",
                numbered('r', link)
            );
            return Ok(Explanation::new(Call::Mkeps(last).clause().equation, why));
        };
        // In a lexer, the outer calls only pick one of the ways of reading the text; the next is the news.
        let mut call = Call::Inj(step.derivation.from, step.derivation.by, step.rectified);
        while self.is_lexer()
            && matches!(call, Call::Inj(r, ..) if matches!(r.kind(), Kind::Alt(..)))
        {
            call = call.clause().calls.remove(0);
        }
        Ok(clause_of(&call))
    }

    pub fn ask_derivative(&self, link: usize, _: Glyphs) -> Option<Question> {
        let by = char_text(
            self.char_at(link.checked_sub(1).filter(|_| link <= self.matching.last_link())?),
            ambient(),
        );
        let simplified = if self.matching.chain().simp == Simp::None { "" } else { ", simplified" };
        let prompt = format!(
            "{} is der {by} {}{simplified}. What is it?",
            numbered('r', link),
            numbered('r', link - 1)
        );
        Some(Question::derivative(prompt, self.matching.chain().term(link), self.names))
    }

    pub fn ask_value(&self, link: usize, _: Glyphs) -> Option<Question> {
        let value = self.matching.value(link).ok()?.filter(|value| value.length() <= 10)?;
        Some(Question::value(
            format!("What is {}, the value for {}?", numbered('v', link), numbered('r', link)),
            &value,
        ))
    }
}
