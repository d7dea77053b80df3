//! Predict mode: questions about the next step, and the marking of answers.

mod set;

use indexmap::IndexSet;

use super::kit::working::Remark;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

pub(crate) const MOST_OPTIONS: usize = 5;

pub(crate) struct Question {
    pub prompt: String,
    answer: Box<dyn Answer>,
}

/// The right answer to a question, which knows how to judge the user's.
pub(crate) trait Answer {
    /// An error means that the answer could not be read, and may be typed again.
    fn mark(&self, typed: &str) -> Result<Remark>;

    /// What there is to choose from, if anything.
    fn options(&self) -> &[String] {
        &[]
    }
}

impl Question {
    pub fn new(prompt: impl Into<String>, answer: impl Answer + 'static) -> Question {
        Question { prompt: prompt.into(), answer: Box::new(answer) }
    }

    /// Offers `right` among a few `others`, in an order that gives nothing away.
    pub fn choice(
        prompt: &str,
        right: String,
        others: impl IntoIterator<Item = String>,
    ) -> Question {
        let mut options = IndexSet::from([right.clone()]);
        options.extend(others);
        options.truncate(MOST_OPTIONS);
        options.sort();
        Question::new(prompt, Choice { options: options.into_iter().collect(), right })
    }

    /// Asks for a set with these members, each written as the screen shows it. They may be typed
    /// in any order, with or without braces, commas and quotes.
    pub fn set(
        prompt: impl Into<String>,
        members: impl IntoIterator<Item = impl ToString>,
    ) -> Question {
        let members = members.into_iter().map(|member| member.to_string()).collect();
        Question::new(prompt, set::Set { members })
    }

    pub fn options(&self) -> &[String] {
        self.answer.options()
    }

    /// An error means that the answer could not be read, and may be typed again.
    pub fn mark(&self, typed: &str) -> Result<Remark> {
        self.answer.mark(typed)
    }
}

/// The verdict on a right answer.
pub(crate) fn right() -> Remark {
    Remark::good("Right.", "")
}

/// The verdict on a wrong answer.
pub(crate) fn wrong(why: &str) -> Remark {
    Remark::bad("Not quite.", why)
}

struct Choice {
    options: Vec<String>,
    right: String,
}

impl Choice {
    /// The option with this number or this text, or else the only one that begins so.
    fn pick(&self, typed: &str) -> Option<&String> {
        if let Ok(number) = typed.parse::<usize>()
            && (1..=self.options.len()).contains(&number)
        {
            return Some(&self.options[number - 1]);
        }
        if let Some(exact) = self.options.iter().find(|option| *option == typed) {
            return Some(exact);
        }
        let start = typed.replace("->", "→").to_lowercase();
        let begins_so = |option: &&String| option.to_lowercase().starts_with(&start);
        let begun: Vec<&String> = self.options.iter().filter(begins_so).collect();
        if let [only] = begun[..] { Some(only) } else { None }
    }
}

impl Answer for Choice {
    fn mark(&self, typed: &str) -> Result<Remark> {
        let Some(picked) = self.pick(typed.trim()) else {
            let last = self.options.len();
            return Err(Problem::new(format!("type the number of one choice, from 1 to {last}")));
        };
        if *picked == self.right {
            return Ok(right());
        }
        Ok(wrong(&format!("You picked {}, but it is {}.", cite(picked), cite(&self.right))))
    }

    fn options(&self) -> &[String] {
        &self.options
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_choice_is_picked_by_number_text_or_beginning() {
        let others = ["reduce e → t", "reduce t → n"].map(String::from);
        let question = Question::choice("", "shift".into(), others);
        let verdict = |typed| question.mark(typed).ok().map(|said| said.headline.plain());
        for typed in ["3", "shift", " SH"] {
            assert_eq!(verdict(typed).unwrap(), "✓ Right.", "{typed}");
        }
        assert_eq!(verdict("reduce e ->").unwrap(), "✗ Not quite.");
        for typed in ["0", "4", "reduce"] {
            assert_eq!(verdict(typed), None, "{typed}");
        }
    }
}
