//! The machine's values as text. An int that is the code of a character has that after it.

use crate::jvm::Method;
use crate::jvm::machine::{Local, State, Value};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, styled};
use crate::source::escape::excerpt;
use crate::timeline::execution::Tick;

/// The characters of a string that a sentence cites.
pub(super) const CITED_TEXT: usize = 60;
/// The characters of a string that a pane shows.
pub(super) const GLIMPSED_TEXT: usize = 7;
const LONGEST_NAME: usize = 20;

/// A value, with what is known of how it is meant.
#[derive(Clone, Copy)]
pub(super) struct Shown<'a> {
    pub value: Value<'a>,
    pub is_code: bool,
}

impl Shown<'_> {
    /// With at most so many characters of a string.
    pub fn line(self, most_text: usize) -> Line {
        match self.value {
            Value::Int(number) => match character(number) {
                Some(quoted) if self.is_code => {
                    styled![Number number.to_string(), Plain " ", Literal quoted]
                }
                _ => styled![Number number.to_string()],
            },
            Value::Null => styled![Keyword "null"],
            Value::Text(text) => styled![Literal quoted(text, most_text)],
            Value::Arguments => styled![Name "args"],
            Value::Stream(name) => styled![Name name],
            Value::Array(number) => styled![Name format!("array {number}")],
        }
    }

    pub fn cited(self) -> String {
        self.line(CITED_TEXT).plain()
    }
}

/// The character with this code, in quotes, if it is one that a reader knows.
pub(super) fn character(code: i32) -> Option<String> {
    match u8::try_from(code) {
        Ok(byte @ (b'\n' | b'\r' | b' '..=b'~')) => Some(format!("{:?}", char::from(byte))),
        _ => None,
    }
}

pub(super) fn character_sign() -> Sign {
    Sign::new(" '", "the code of a character, and then that character").shown_as("97 'a'")
}

pub(super) fn quoted(text: &str, most: usize) -> String {
    // One more character takes no more room than the `…` would.
    let mut kept: String = text.chars().take(most + 2).collect();
    if kept.chars().count() > most + 1 {
        kept = kept.chars().take(most).chain(['…']).collect();
    }
    format!("{kept:?}")
}

/// The stack of the running method, from the top down.
pub(super) fn stack<'a>(tick: &Tick<'a>, state: &State) -> Vec<Shown<'a>> {
    let place = tick.jvm().next_place(state);
    let characters = tick.execution.characters(place);
    let shown = |(below_top, value)| Shown {
        value,
        is_code: characters.is_on_stack(place.index, below_top),
    };
    tick.jvm().stack(state).into_iter().enumerate().map(shown).collect()
}

/// What a local of the running method holds, once it is set.
pub(super) fn held<'a>(tick: &Tick<'a>, state: &State, local: &Local<'a>) -> Option<Shown<'a>> {
    let characters = tick.execution.characters(tick.jvm().next_place(state));
    Some(Shown { value: local.value?, is_code: characters.is_in_local(local.slot) })
}

pub(super) fn name_of(method: &Method, slot: u16) -> Option<String> {
    method.variables.get(&slot).map(|name| excerpt(name, LONGEST_NAME))
}

pub(super) fn method_name(method: &Method) -> String {
    excerpt(&method.name, LONGEST_NAME)
}
