//! The marking of a derivative or a value that the user has typed in predict mode.

use super::terms::{Style, quoted};
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::working::Remark;
use crate::present::predict::{Answer, right, wrong};
use crate::regex::compare::{Side, first_difference, telling_string};
use crate::regex::syntax::read_as_shown;
use crate::regex::value::Value;
use crate::regex::{Names, Regex};
use crate::source::Result;
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::{cite, excerpt};

/// More constructors than anybody would type.
const TYPED_BUDGET: usize = 2000;
/// So many constructors of a term, and so many characters of a text, are cited in a verdict.
const CITED_BUDGET: usize = 12;
const CITED_LENGTH: usize = 20;

const NOW_SIMPLIFY: &str = "Right; now simplify.";

/// What a question about a derivative asks to be done.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Follow the clauses of `der` and no more. The chain goes on with `simplified`.
    Derive { simplified: Regex },
    /// Give what the simplification makes of `raw`.
    Simplify { raw: Regex },
}

pub(super) struct DerivativeAnswer {
    pub derivative: Regex,
    pub task: Task,
    pub names: Names,
    pub glyphs: Glyphs,
}

impl DerivativeAnswer {
    fn folded(&self, r: Regex, budget: usize) -> String {
        Style::folded(&self.names, budget, self.glyphs).regex_into(r)
    }
}

impl Answer for DerivativeAnswer {
    fn mark(&self, typed: &str) -> Result<Remark> {
        if typed.split(|c: char| !is_name_char(c)).any(|word| word == "der")
            && !self.folded(self.derivative, TYPED_BUDGET).contains("der")
        {
            return Ok(Remark::bad("Not finished.", "Work out each `der`, until none is left."));
        }
        let given = read_as_shown(typed, &self.names)?;
        let Some((yours, ours)) = first_difference(given, self.derivative) else {
            return Ok(match self.task {
                Task::Derive { simplified } if simplified != given => {
                    Remark::good(NOW_SIMPLIFY, "")
                }
                _ => right(),
            });
        };
        match self.task {
            Task::Derive { simplified } if given == simplified => {
                return Ok(Remark::good("Right, and simplified already.", ""));
            }
            Task::Simplify { raw } if given == raw => {
                return Ok(Remark::new(NOW_SIMPLIFY, "That is the derivative as it comes."));
            }
            _ => {}
        }
        // A run in quotes hides how it is bracketed, so an answer that reads the same is right.
        if typed.contains('"')
            && self.folded(given, TYPED_BUDGET) == self.folded(self.derivative, TYPED_BUDGET)
        {
            return Ok(right());
        }
        let yours = self.folded(yours, CITED_BUDGET);
        let ours = self.folded(ours, CITED_BUDGET);
        let place = format!("You have `{yours}` where it has `{ours}`");
        let Some((text, matched_by)) = telling_string(given, self.derivative)? else {
            return Ok(match self.task {
                Task::Simplify { .. } if given.size() <= self.derivative.size() => {
                    Remark::good("The right language, but in another form.", format!("{place}."))
                }
                Task::Simplify { .. } => wrong(&format!("It can be simplified further. {place}.")),
                Task::Derive { .. } => {
                    wrong(&format!("The right language, but not what the clauses give. {place}."))
                }
            });
        };
        let only = match matched_by {
            Side::First => "yours",
            Side::Second => "the derivative",
        };
        let text = quoted(text.chars(), CITED_LENGTH, self.glyphs);
        Ok(wrong(&format!("{place}, and only {only} matches {text}.")))
    }
}

/// A value is marked by its text.
pub(super) struct ValueAnswer(String);

impl ValueAnswer {
    pub fn new(value: &Value, glyphs: Glyphs) -> ValueAnswer {
        ValueAnswer(Style { budget: TYPED_BUDGET, ..Style::full(glyphs) }.value_into(value))
    }
}

impl Answer for ValueAnswer {
    fn mark(&self, typed: &str) -> Result<Remark> {
        let mut pairs = words(typed).into_iter().zip(words(&self.0));
        let Some((yours, ours)) = pairs.find(|(yours, ours)| yours.text != ours.text) else {
            return Ok(right());
        };
        let (agreed, our_rest) = self.0.split_at(ours.start);
        let place = if agreed.is_empty() {
            "At the start".into()
        } else {
            format!("After {}", cite(agreed.trim_end()))
        };
        let yours = cited_rest(&typed[yours.start..]);
        Ok(wrong(&format!("{place} you have {yours}, but it has {}.", cited_rest(our_rest))))
    }
}

fn cited_rest(text: &str) -> String {
    if text.is_empty() { "nothing".into() } else { format!("`{}`", excerpt(text, CITED_LENGTH)) }
}

struct Word {
    start: usize,
    text: String,
}

/// The names and signs of a value, and an empty word for its end. Blanks do not count, nor does the
/// case of a constructor.
fn words(text: &str) -> Vec<Word> {
    const SHORTEST_CONSTRUCTOR: usize = "Seq".len();
    let mut cursor = Cursor::new(text);
    let mut words = Vec::new();
    cursor.skip_blanks();
    while !cursor.at_end() {
        let start = cursor.at;
        if cursor.take_while(is_name_char).is_empty() {
            cursor.bump();
        }
        let word = &text[start..cursor.at];
        let is_long = word.len() >= SHORTEST_CONSTRUCTOR;
        words.push(Word { start, text: if is_long { word.to_lowercase() } else { word.into() } });
        cursor.skip_blanks();
    }
    words.push(Word { start: text.len(), text: String::new() });
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regex::oracle::{pattern, posix};

    fn said(answer: &dyn Answer, typed: &str) -> String {
        let Remark { headline, more } = answer.mark(typed).unwrap();
        format!("{} {}", headline.plain(), more.plain())
    }

    #[test]
    fn a_derivative_is_told_where_it_first_differs() {
        let answer = DerivativeAnswer {
            derivative: pattern("1 · (b · [0-9])"),
            task: Task::Simplify { raw: pattern("0 + 1 · (b · [0-9])") },
            names: Names::from_iter([(pattern("[0-9]"), "DIGIT".into())]),
            glyphs: Glyphs::Unicode,
        };
        assert_eq!(said(&answer, "1 . (b . DIGIT)"), "✓ Right. ");
        assert_eq!(
            said(&answer, "b DIGIT"),
            "✓ The right language, but in another form. You have `b` where it has `1`."
        );
        assert_eq!(
            said(&answer, "1 b '7'"),
            "✗ Not quite. You have `'7'` where it has `DIGIT`, \
             and only the derivative matches \"b0\"."
        );
        assert!(said(&answer, "0 + 1 . b . DIGIT").starts_with("Right; now simplify."));
        assert!(answer.mark("(b").is_err());
    }

    #[test]
    fn a_value_is_told_where_it_first_differs() {
        let answer = ValueAnswer::new(&posix(pattern("a|bc"), "bc").unwrap(), Glyphs::Unicode);
        assert_eq!(said(&answer, "right(seq(Char(b),Char(c)))"), "✓ Right. ");
        assert_eq!(
            said(&answer, "Right(Seq(Empty, Char(c)))"),
            "✗ Not quite. After `Right(Seq(` you have `Empty, Char(c)))`, \
             but it has `Char(b), Char(c)))`."
        );
    }
}
