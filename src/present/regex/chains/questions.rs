//! What predict mode asks before a step of the chains.

use super::Chains;
use super::notation::{term_name, value_name};
use crate::present::kit::glyphs::Glyphs;
use crate::present::predict::Question;
use crate::present::regex::answers::{DerivativeAnswer, Task, ValueAnswer};
use crate::present::regex::terms::char_text;
use crate::regex::simplify::Simp;
use crate::regex::value::Length;

/// The value of a longer string is too much to type.
const LONGEST_ASKED: usize = 10;

impl Chains<'_> {
    pub fn ask_derivative(self, link: usize, glyphs: Glyphs) -> Option<Question> {
        if link == 0 || link > self.matching.last_link() {
            return None;
        }
        let by = char_text(self.matching.char_after(link - 1)?, glyphs);
        let simplified = if self.matching.chain().simp == Simp::None { "" } else { ", simplified" };
        let name = term_name(link);
        let prompt = format!("{name} is der {by} {}{simplified}. What is it?", term_name(link - 1));
        let derivative = self.matching.term(link);
        let task = Task::Simplify { raw: self.matching.chain().derivation(link - 1).raw };
        let answer = DerivativeAnswer { derivative, task, names: self.names.clone(), glyphs };
        Some(Question::new(prompt, answer))
    }

    pub fn ask_value(self, link: usize, glyphs: Glyphs) -> Option<Question> {
        let Ok(Some(value)) = self.matching.value(link) else { return None };
        if value.length() > LONGEST_ASKED {
            return None;
        }
        let prompt = format!("What is {}, the value for {}?", value_name(link), term_name(link));
        Some(Question::new(prompt, ValueAnswer::new(&value, glyphs)))
    }
}
