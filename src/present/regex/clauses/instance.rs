//! A clause with the values of one call put in for its letters.

use super::Call;
use crate::lexer::EOF;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::regex::letters::{Letters, words};
use crate::present::regex::terms::{Place, Style, char_text};
use crate::regex::derivative::{der, inj, mkeps};
use crate::regex::value::{Shape, Value};
use crate::regex::{Kind, Regex, chr};

/// The part of a right side that is one round fewer of a repetition.
const FEWER_ROUNDS: &str = "r{n-1,m-1}";

impl Call {
    /// Its clause, and the clause with its values down to the result.
    pub fn working(&self, style: Style, letters: &Letters) -> Working {
        let clause = self.clause();
        let mut sides = vec![self.written(style)];
        sides.extend(self.right_side(style));
        sides.push(self.result(style));
        Working::new(letters.rule(clause.equation), Line::joined(sides, " = "), clause.why)
    }

    /// `der a (a · b)`.
    pub fn written(&self, style: Style) -> Line {
        let term = style.placed(self.term(), Place::Complemented).line();
        let words = match self {
            Call::Der(c, _) => vec![styled![Rule "der"], character(*c, style), term],
            Call::Nullable(_) => vec![styled![Rule "nullable"], term],
            Call::Mkeps(_) => vec![styled![Rule "mkeps"], term],
            Call::Inj(_, c, v) => {
                vec![styled![Rule "inj"], term, character(*c, style), style.value(v).line()]
            }
        };
        Line::joined(words, " ")
    }

    /// What the function itself gives. An injected character is marked.
    pub fn result(&self, style: Style) -> Line {
        match self {
            Call::Der(c, r) => style.regex(der(*c, *r)).line(),
            Call::Nullable(r) => styled![Keyword r.nullable().to_string()],
            Call::Mkeps(r) => style.value(&mkeps(*r)).line(),
            Call::Inj(r, c, v) => style.taking(Some(*c)).value(&inj(*r, *c, v)).line(),
        }
    }

    /// The calls whose results go into its own, which a test of `nullable` in a condition does not.
    pub fn inner_calls(&self) -> Vec<Call> {
        let is_test = |call: &Call| matches!(call, Call::Nullable(_));
        let mut calls = self.clause().calls;
        calls.retain(|inner| is_test(self) || !is_test(inner));
        calls
    }

    /// `(der a a) · b`, unless the right side makes no call and so is the result.
    pub fn right_side(&self, style: Style) -> Option<Line> {
        let inner_calls = self.inner_calls();
        let last_call = inner_calls.last()?;
        let (_, right) = self.clause().equation.split_once(" = ")?;
        let right = right.split(", if ").next()?;
        let (right, fewer_rounds) = match (right.strip_suffix(FEWER_ROUNDS), self) {
            (Some(start), Call::Der(c, r)) => (start, der(*c, *r).kind().parts().last()),
            _ => (right, None),
        };

        let words: Vec<&str> = words(right).collect();
        let mut line = Line::default();
        let mut is_in_call = false;
        for (index, &word) in words.iter().enumerate() {
            let place = match words.get(index + 1) {
                _ if is_in_call => Place::Complemented,
                Some(&"*") => Place::Repeated,
                _ => Place::Part,
            };
            if let Some(part) = self.part(word) {
                line = line.then(style.placed(part, place).line());
                is_in_call = false;
            } else if ["der", "nullable", "mkeps", "inj"].contains(&word) {
                line.push(Role::Rule, word);
                is_in_call = true;
            } else {
                line = line.then(self.filled_in(word, last_call, style));
            }
        }
        Some(match fewer_rounds {
            Some(rest) => line.then(style.placed(rest, Place::Part).line()),
            None => line,
        })
    }

    /// The part of its term that a letter stands for.
    fn part(&self, letter: &str) -> Option<Regex> {
        let index = ["r", "s"].iter().position(|own| *own == letter)?;
        self.term().kind().parts().nth(index)
    }

    /// What any other word of the right side stands for.
    fn filled_in(&self, word: &str, last_call: &Call, style: Style) -> Line {
        match (word, self, self.term().kind()) {
            ("x", Call::Der(c, _) | Call::Inj(_, c, _), _) => character(*c, style),
            ("name", _, Kind::Rec(name, _)) => styled![Keyword name],
            ("n", _, Kind::Repeat(_, count)) => styled![Number count.min.to_string()],
            ("w", Call::Inj(_, _, v), _) => style.value(second_half(v)).line(),
            ("vs", Call::Inj(_, _, v), _) => style.rounds(second_half(v).rounds()).line(),
            ("v", ..) if let Call::Inj(_, _, v) = last_call => style.value(v).line(),
            _ if word.starts_with(char::is_uppercase) => styled![Name word],
            _ => styled![Operator word],
        }
    }
}

/// The `w` of `Seq(v, w)` or of `Left(Seq(v, w))`.
fn second_half(v: &Value) -> &Value {
    match v.shape() {
        Shape::Left(pair) => pair.halves().1,
        _ => v.halves().1,
    }
}

/// As it stands in a term, where a digit or a sign has quotes so as not to be taken for one of ours.
pub(crate) fn character(c: char, style: Style) -> Line {
    if c == EOF {
        return styled![Literal char_text(c, style.glyphs)];
    }
    Style::full(style.glyphs).regex(chr(c)).line()
}
