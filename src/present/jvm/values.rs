//! The machine's values as text. An int that is the code of a character has that after it.

use indexmap::IndexMap;

use crate::jvm::descriptor::{STRING, simple_name};
use crate::jvm::heap::{Body, Reference, string_of};
use crate::jvm::library::boxed_text;
use crate::jvm::machine::{Jvm, Local, Place, State, Value};
use crate::jvm::number::Number;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, styled};
use crate::source::escape::excerpt;
use crate::timeline::execution::Tick;

/// The characters of a string that a sentence cites.
pub(super) const CITED_TEXT: usize = 60;
/// The characters of a string that a pane shows.
pub(super) const GLIMPSED_TEXT: usize = 7;
pub(super) const LONGEST_NAME: usize = 20;
pub(super) const SECOND_SLOT: &str = "(2nd slot)";
const ROUNDED: &str = "~";
const LONGEST_CLASS: usize = 32;

/// A value, with what is known of how it is meant.
#[derive(Clone)]
pub(super) struct Shown {
    pub value: Value,
    is_code: bool,
    /// What a reference points at.
    target: Option<Target>,
}

#[derive(Clone)]
enum Target {
    /// The start of a string.
    Text(String),
    Named(String),
}

fn target(state: &State, reference: Reference) -> Target {
    let object = &state.heap[reference];
    let class = excerpt(&simple_name(&object.class), LONGEST_CLASS);
    Target::Named(match (reference, &object.body, state.heap.number(reference)) {
        (Reference::OUT, ..) => "System.out".into(),
        (Reference::ERR, ..) => "System.err".into(),
        (Reference::IN, ..) => "System.in".into(),
        (Reference::ARGUMENTS, ..) => "args".into(),
        (_, Body::Text(text), _) if &*object.class == STRING => {
            return Target::Text(start_of(text));
        }
        _ if let Some(text) = boxed_text(object) => format!("{class}({text})"),
        (_, Body::Array(..), Some(number)) => format!("array #{number}"),
        (_, _, Some(number)) => format!("{class} #{number}"),
        (_, _, None) => class,
    })
}

/// More than any pane or sentence shows.
pub(super) fn start_of(text: &[u16]) -> String {
    string_of(&text[..text.len().min(4 * CITED_TEXT)])
}

impl Shown {
    pub fn of(value: Value, state: &State) -> Shown {
        Shown { value, is_code: false, target: value.object().map(|object| target(state, object)) }
    }

    pub fn with_character(self, is_code: bool) -> Shown {
        Shown { is_code, ..self }
    }

    /// With at most so many characters of a string.
    pub fn line(&self, most_text: usize) -> Line {
        match (self.value, &self.target) {
            (Value::Number(Number::Int(code)), _)
                if self.is_code
                    && let Some(quoted) = character(code) =>
            {
                styled![Number code.to_string(), Plain " ", Literal quoted]
            }
            (Value::Number(number), _) => styled![Number number.literal()],
            (_, Some(Target::Text(text))) => styled![Literal quoted(text, most_text)],
            (_, Some(Target::Named(name))) => styled![Name name],
            (_, None) => styled![Keyword "null"],
        }
    }

    /// In at most so many columns. An object keeps its number.
    pub fn fitted(&self, columns: usize, glyphs: Glyphs) -> Line {
        let whole = self.line(GLIMPSED_TEXT);
        match &self.target {
            None if whole.width(glyphs) > columns
                && let Value::Number(number) = self.value =>
            {
                styled![Number rounded(number, columns)]
            }
            Some(Target::Named(name))
                if whole.width(glyphs) > columns
                    && let Some((class, number)) = name.split_once(" #") =>
            {
                let inner =
                    class.rsplit('$').next().filter(|own| own.starts_with(char::is_alphabetic));
                let number = styled![Name format!(" #{number}")];
                let room = columns.saturating_sub(number.width(glyphs));
                styled![Name inner.unwrap_or(class)].shortened(room, glyphs).then(number)
            }
            _ => whole.clipped(columns, glyphs),
        }
    }

    /// Without the character, which would be in the way of a sum.
    pub fn bare(&self) -> String {
        self.clone().with_character(false).cited()
    }

    pub fn cited(&self) -> String {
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

/// For the first long, the first float and the first double among `values`.
pub(super) fn signs<'a>(values: impl IntoIterator<Item = &'a Shown>) -> Vec<Sign> {
    let mut firsts: IndexMap<&str, Number> = IndexMap::new();
    for shown in values {
        let (kind, number) = match shown.value {
            Value::Number(number @ Number::Long(_)) => ("a long", number),
            Value::Number(number @ Number::Float(_)) => ("a float", number),
            Value::Number(number @ Number::Double(_)) => ("a double", number),
            _ => continue,
        };
        firsts.entry(kind).or_insert(number);
    }
    firsts.into_iter().map(|(kind, number)| Sign::new(&number.literal(), kind)).collect()
}

pub(super) fn usual_signs() -> [Sign; 4] {
    [
        Sign::new("<init>", "a constructor"),
        Sign::new(" #", "a reference to the object with that number").shown_as("#1"),
        Sign::new(SECOND_SLOT, "a long or a double fills two slots"),
        Sign::new(ROUNDED, "rounded here, to fit"),
    ]
}

/// With as many digits as fit.
fn rounded(number: Number, columns: usize) -> String {
    let with_digits = |digits: usize| format!("{ROUNDED}{:.digits$E}", number.as_double());
    (1..columns).rev().map(with_digits).find(|text| text.len() <= columns).unwrap_or(with_digits(0))
}

/// The stack of the running method, from the top down.
pub(super) fn stack(tick: &Tick, state: &State) -> Vec<Shown> {
    let place = tick.jvm().next_place(state);
    let characters = tick.execution.characters(place);
    let mut below_top = 0;
    let shown = |value: Value| {
        let is_code = characters.is_on_stack(place.index, below_top);
        below_top += value.slots();
        Shown::of(value, state).with_character(is_code)
    };
    tick.jvm().stack(state).into_iter().map(shown).collect()
}

/// What a local of the running method holds, once it is set.
pub(super) fn held(tick: &Tick, state: &State, local: &Local) -> Option<Shown> {
    let characters = tick.execution.characters(tick.jvm().next_place(state));
    Some(Shown::of(local.value?, state).with_character(characters.is_in_local(local.slot)))
}

/// Just before the instruction at `place`.
pub(super) fn name_of(jvm: &Jvm, place: Place, slot: u16) -> Option<String> {
    jvm.method(place).variable(slot, place.index).map(|name| excerpt(name, LONGEST_NAME))
}

/// With its class, if the program has several.
pub(super) fn method_name(jvm: &Jvm, place: Place) -> String {
    let name = excerpt(&jvm.method(place).name, LONGEST_NAME);
    if jvm.program.units.len() == 1 {
        return name;
    }
    format!("{}.{name}", excerpt(&simple_name(&jvm.unit(place).class.name), LONGEST_NAME))
}
