//! Predict mode: questions about the next step, and the marking of answers.

use rustc_hash::FxHashMap;

use super::regex::terms::{Style, quoted};
use super::scene::Explanation;
use crate::present::kit::glyphs::ambient;
use crate::recursion::deeper;
use crate::regex::language::{difference, shortest_match};
use crate::regex::syntax::{self, Context, Syntax};
use crate::regex::value::Value;
use crate::regex::{Kind, Names, Regex, alt};
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::{cite, excerpt};
use crate::source::{Problem, Result};

pub(crate) struct Question {
    pub prompt: String,
    answer: Answer,
}

enum Answer {
    Derivative(Regex, Names),
    Value(String),
    /// The options, and the index of the right one.
    Choice(Vec<String>, usize),
}

impl Question {
    pub fn derivative(prompt: String, right: Regex, names: &Names) -> Question {
        Question { prompt, answer: Answer::Derivative(right, names.clone()) }
    }

    pub fn value(prompt: String, right: &Value) -> Question {
        Question {
            prompt,
            answer: Answer::Value(
                Style { budget: 2000, ..Style::full(ambient()) }.value_into(right),
            ),
        }
    }

    /// Offers `right` among a few `others`, in an order that gives nothing away.
    pub fn choice(
        prompt: &str,
        right: String,
        others: impl IntoIterator<Item = String>,
    ) -> Question {
        let mut options = indexmap::IndexSet::from([right.clone()]);
        options.extend(others);
        options.truncate(5);
        options.sort();
        let index = options.get_index_of(&right).unwrap_or_default();
        Question {
            prompt: prompt.into(),
            answer: Answer::Choice(options.into_iter().collect(), index),
        }
    }

    pub fn options(&self) -> &[String] {
        if let Answer::Choice(options, _) = &self.answer { options } else { &[] }
    }

    /// An error means that the answer could not be read, and may be typed again.
    pub fn mark(&self, typed: &str) -> Result<Explanation> {
        let wrong = |why: String| Ok(Explanation::verdict(false, "Not quite.", why));
        let right = || Ok(Explanation::verdict(true, "Right.", ""));
        match &self.answer {
            Answer::Choice(options, index) => {
                let picked = pick(options, typed.trim())?;
                if *picked == options[*index] {
                    right()
                } else {
                    wrong(format!(
                        "You picked {}, but it is {}.",
                        cite(picked),
                        cite(&options[*index])
                    ))
                }
            }
            Answer::Value(value) => first_text_difference(typed, value).map_or_else(right, wrong),
            Answer::Derivative(derivative, names) => {
                let given = read_with_names(typed, names)?;
                // A run in quotes hides how it is bracketed, so an answer that reads the same is right.
                let folded = |r| Style::folded(names, 2000, ambient()).regex_into::<String>(r);
                let reads_the_same = typed.contains('"') && folded(given) == folded(*derivative);
                let Some((yours, ours)) =
                    first_difference(given, *derivative).filter(|_| !reads_the_same)
                else {
                    return right();
                };
                let show = |r| Style::folded(names, 12, ambient()).regex_into::<String>(r);
                let place = format!("You have `{}` where it has `{}`", show(yours), show(ours));
                match shortest_match(alt(
                    difference(given, *derivative),
                    difference(*derivative, given),
                ))? {
                    None => Ok(Explanation::verdict(
                        true,
                        "The right language, but in another form.",
                        place + ".",
                    )),
                    Some(witness) => {
                        let only = if crate::regex::language::matches(
                            given,
                            Default::default(),
                            &witness,
                        )? {
                            "yours"
                        } else {
                            "the derivative"
                        };
                        wrong(format!(
                            "{place}, and only {only} matches {}.",
                            quoted(witness.chars(), 20, ambient())
                        ))
                    }
                }
            }
        }
    }
}

/// The option with this number or this text, or else the only one that begins so.
fn pick<'a>(options: &'a [String], typed: &str) -> Result<&'a String> {
    let by_number =
        typed.parse::<usize>().ok().and_then(|number| options.get(number.checked_sub(1)?));
    let start = typed.replace("->", "→").to_lowercase();
    let begun: Vec<&String> =
        options.iter().filter(|option| option.to_lowercase().starts_with(&start)).collect();
    by_number
        .or(options.iter().find(|option| *option == typed))
        .or(if let [only] = begun[..] { Some(only) } else { None })
        .ok_or_else(|| {
            Problem::new(format!("type the number of one choice, from 1 to {}", options.len()))
        })
}

/// Names may be typed as they are shown, and `.` for the `·` that keyboards lack.
fn read_with_names(typed: &str, names: &Names) -> Result<Regex> {
    let definitions: FxHashMap<String, Regex> =
        names.iter().map(|(&r, name)| (name.clone(), r)).collect();
    let (mut cursor, mut text) = (Cursor::new(typed), String::new());
    while let Some(next) = cursor.peek() {
        let start = cursor.at;
        match cursor.take_while(is_name_char) {
            name if definitions.contains_key(name) => text += &format!("{{{name}}}"),
            "" => {
                cursor.bump();
                ["'", "\"", "["]
                    .iter()
                    .zip(["'", "\"", "]"])
                    .find(|(open, _)| open.starts_with(next))
                    .map(|(_, close)| cursor.skip_past(close));
                text += if next == '.' { "·" } else { &typed[start..cursor.at] };
            }
            word => text += word,
        }
    }
    Ok(syntax::read(
        Cursor::new(&text),
        Context { syntax: Some(Syntax::Math), definitions: Some(&definitions), subject: "" },
    )?
    .regex)
}

/// The leftmost pair of subterms that stand in the same place and differ at their tops.
fn first_difference(yours: Regex, ours: Regex) -> Option<(Regex, Regex)> {
    let alike = match (yours.kind(), ours.kind()) {
        _ if yours == ours => return None,
        (Kind::Repeat(_, a), Kind::Repeat(_, b)) => a == b,
        (Kind::Rec(a, _), Kind::Rec(b, _)) => a == b,
        (a, b) => std::mem::discriminant(&a) == std::mem::discriminant(&b),
    };
    let inside = || {
        yours
            .kind()
            .parts()
            .zip(ours.kind().parts())
            .find_map(|(a, b)| deeper(|| first_difference(a, b)))
    };
    alike.then(inside).flatten().or(Some((yours, ours)))
}

/// Blanks do not count, nor does the case of a constructor.
fn first_text_difference(typed: &str, right: &str) -> Option<String> {
    let words = |text: &str| {
        let mut cursor = Cursor::new(text);
        let next = move || {
            cursor.skip_blanks();
            let start = cursor.at;
            let word = cursor.take_while(is_name_char);
            let word = if word.is_empty() { cursor.bump()?.into() } else { word.to_owned() };
            Some((start, if word.len() > 2 { word.to_lowercase() } else { word }))
        };
        std::iter::from_fn(next).chain([(text.len(), String::new())]).collect::<Vec<_>>()
    };
    let ((yours, _), (ours, _)) =
        words(typed).into_iter().zip(words(right)).find(|(yours, ours)| yours.1 != ours.1)?;
    let rest = |text: &str| {
        if text.is_empty() { "nothing".into() } else { format!("`{}`", excerpt(text, 20)) }
    };
    let after = if ours == 0 {
        "At the start".into()
    } else {
        format!("After {}", cite(right[..ours].trim_end()))
    };
    Some(format!(
        "{after} you have {}, but it has {}.",
        rest(&typed[yours..]),
        rest(&right[ours..])
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regex::oracle::{pattern, posix};

    #[test]
    fn answers_are_told_where_they_first_differ() {
        let said = |question: &Question, typed| {
            question.mark(typed).map(|said| said.rule.plain() + " " + &said.why.plain()).unwrap()
        };
        let derivative = Question::derivative(
            String::new(),
            pattern("1 · (b · [0-9])"),
            &Names::from_iter([(pattern("[0-9]"), "DIGIT".into())]),
        );
        assert_eq!(said(&derivative, "1 . (b . DIGIT)"), "✓ Right. ");
        assert_eq!(
            said(&derivative, "b DIGIT"),
            "✓ The right language, but in another form. You have `b` where it has `1`."
        );
        assert_eq!(
            said(&derivative, "1 b '7'"),
            "✗ Not quite. You have `'7'` where it has `DIGIT`, and only the derivative matches \"b0\"."
        );
        assert!(derivative.mark("(b").is_err());
        let value = Question::value(String::new(), &posix(pattern("a|bc"), "bc").unwrap());
        assert_eq!(said(&value, "right(seq(Char(b),Char(c)))"), "✓ Right. ");
        assert_eq!(
            said(&value, "Right(Seq(Empty, Char(c)))"),
            "✗ Not quite. After `Right(Seq(` you have `Empty, Char(c)))`, but it has `Char(b), Char(c)))`."
        );
    }
}
