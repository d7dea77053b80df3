//! The part of a lexer's value that belongs to one token. The rest of the value only says which
//! branch of the derivative matched, and lists the later tokens.

use super::branches::simplified;
use crate::regex::derivative::{der, inj};
use crate::regex::value::{Shape, Value};
use crate::regex::{Kind, Regex, one};
use crate::timeline::matching::Injection;

/// A part of a derivative, with its part of the value.
#[derive(Clone)]
pub(crate) struct Part {
    pub regex: Regex,
    pub value: Value,
}

impl Part {
    /// The alternative that matched, however deeply it lies in a sum.
    fn chosen(mut self) -> Part {
        loop {
            self = match (self.regex.kind(), self.value.shape()) {
                (Kind::Alt(regex, _), Shape::Left(value))
                | (Kind::Alt(_, regex), Shape::Right(value)) => {
                    Part { regex, value: value.clone() }
                }
                _ => return self,
            };
        }
    }

    /// The same only if it is a sum that is too large to be shown whole.
    fn narrowed(self) -> Part {
        const LARGEST_SHOWN: usize = 14;
        if self.regex.size() > LARGEST_SHOWN { self.chosen() } else { self }
    }

    /// What is left of the token that has begun, given a whole derivative and its value.
    fn of_token(self) -> Part {
        let branch = self.chosen();
        match (branch.regex.kind(), branch.value.shape()) {
            (Kind::Seq(regex, _), Shape::Seq(value, _)) => {
                Part { regex, value: value.clone() }.narrowed()
            }
            _ => Part { regex: one(), value: Value::empty() },
        }
    }
}

/// One injection, as far as it touches the token that its character is in.
pub(crate) struct TokenInjection {
    pub by: char,
    /// In the later value.
    pub old: Part,
    /// The value that `inj` is given for `new.regex`, which has `old` rectified.
    pub rectified: Value,
    /// In the earlier value.
    pub new: Part,
    /// Is `new` just one alternative of what is left of the token?
    pub is_narrowed: bool,
    /// The token's record, if the character is its first.
    pub record: Option<Value>,
}

impl TokenInjection {
    /// Follows the calls of `inj` down to the token.
    pub fn new(injection: &Injection) -> TokenInjection {
        let Injection { derivation, later, rectified } = injection;
        let by = derivation.by;
        let old = Part { regex: derivation.simplified.term, value: later.clone() }.of_token();

        // A call pairs a term with a value of its derivative, which has the same alternatives.
        let branch = Part { regex: derivation.from, value: rectified.clone() }.chosen();
        let mut record = None;
        let call = match (branch.regex.kind(), branch.value.shape()) {
            (Kind::Seq(regex, _), Shape::Seq(value, _)) => Part { regex, value: value.clone() },
            (Kind::Seq(regex, _), Shape::Left(pair)) => {
                Part { regex, value: pair.halves().0.clone() }
            }
            (Kind::Seq(_, star), Shape::Right(value)) => begin_token(star, by, value, &mut record),
            _ => begin_token(branch.regex, by, &branch.value, &mut record),
        };
        let whole = call.regex;
        let Part { regex, value: rectified } = call.narrowed();
        let new = Part { regex, value: inj(regex, by, &rectified) };
        // What other rules and alternatives have left is of no use in following this one.
        let own = old.clone().chosen();
        let old = if simplified(own.regex) == simplified(der(by, regex)) { own } else { old };
        TokenInjection { by, old, rectified, new, is_narrowed: regex != whole, record }
    }
}

/// The call for the rule that begins a round of `star`. It sets the record that comes of it.
fn begin_token(star: Regex, by: char, value: &Value, record: &mut Option<Value>) -> Part {
    let Kind::Star(rules) = star.kind() else { unreachable!("every branch ends in the star") };
    let round = Part { regex: rules, value: value.halves().0.clone() }.chosen();
    let Kind::Rec(_, regex) = round.regex.kind() else { unreachable!("every rule has a record") };
    *record = Some(inj(round.regex, by, &round.value));
    Part { regex, value: round.value }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::tokens;
    use crate::lexer::Lexer;
    use crate::regex::simplify::Simp;
    use crate::source::Source;
    use crate::timeline::lexing::LexTimeline;

    #[test]
    fn the_parts_on_show_are_those_of_the_whole_values() {
        for (simp, text) in [
            (Simp::Full, "while iffy<=10 do /*a*/ write \"\\n\"; //do"),
            (Simp::Basic, "if x1:=2"),
            (Simp::None, "do 1"),
        ] {
            let source = Source::new("t", text);
            let rules = tokens::rules("");
            let lexing = tokens::lex(&rules, &source);
            let lex = LexTimeline::new(Lexer::Rules(rules), &source, lexing, simp).unwrap();
            let matching = lex.matching.as_ref().unwrap();
            for (link, _) in text.char_indices() {
                let step = TokenInjection::new(&matching.injection(link).unwrap().unwrap());
                let token = lex.token_at(link);
                let span = lex.lexing.tokens[token].span;
                assert_eq!(
                    step.old.value.flatten().collect::<String>(),
                    text[link + 1..span.end()]
                );
                if link == span.start() {
                    assert_eq!(step.record, Some(lex.record(token).unwrap()));
                } else {
                    let value = matching.value(link).unwrap().unwrap();
                    let part = Part { regex: matching.term(link), value }.of_token();
                    assert_eq!((part.regex, part.value), (step.new.regex, step.new.value));
                    assert_eq!(step.record, None);
                }
            }
        }
    }
}
