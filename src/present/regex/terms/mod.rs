//! Terms, values and rectifications in `math` notation, in full or folded for reading.

mod characters;
mod printer;
mod rectification;
mod regex;
mod stand_ins;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use characters::{
    char_text, count_text, flattened, quoted, set_label, set_text, spelt_set,
};
pub(crate) use printer::Style;

pub(crate) use regex::Place;
pub(crate) use stand_ins::StandIns;

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pretty::{Doc, Sink};
use crate::present::kit::text::Line;

use crate::regex::value::{List, Value};
use crate::regex::{Names, Regex};
use printer::Printer;

use value::Depth;

impl<'a> Style<'a> {
    pub fn full(glyphs: Glyphs) -> Style<'a> {
        Style { names: None, stand_ins: None, budget: usize::MAX, taking: None, glyphs }
    }

    pub fn folded(names: &'a Names, budget: usize, glyphs: Glyphs) -> Style<'a> {
        Style { names: Some(names), budget, ..Style::full(glyphs) }
    }

    pub fn taking(self, taking: Option<char>) -> Style<'a> {
        Style { taking, ..self }
    }

    fn printed<S: Sink + Default>(self, print: impl FnOnce(&mut Printer<'a, S>)) -> S {
        let mut printer = Printer { style: self, out: S::default() };
        print(&mut printer);
        printer.out
    }

    pub fn regex(self, r: Regex) -> Doc {
        self.regex_into(r)
    }

    pub fn regex_into<S: Sink + Default>(self, r: Regex) -> S {
        self.printed(|printer| printer.regex(r, Place::Free, self.taking))
    }

    /// A term, but never by the name of the whole of it.
    pub fn definition(self, r: Regex) -> Doc {
        self.printed(|printer| printer.spelt_out(r, Place::Free, self.taking))
    }

    /// A term in brackets, unless it is a single thing.
    pub fn argument(self, r: Regex) -> Doc {
        self.placed(r, Place::Part)
    }

    /// A term with the brackets that it needs in that place.
    pub fn placed(self, r: Regex, place: Place) -> Doc {
        self.printed(|printer| printer.regex(r, place, None))
    }

    /// The rounds of a repetition as a list, without the `Stars` before it.
    pub fn rounds(self, rounds: &List<Value>) -> Doc {
        self.printed(|printer| printer.rounds("", rounds, Depth::Inner))
    }

    pub fn value(self, v: &Value) -> Doc {
        self.value_into(v)
    }

    pub fn value_into<S: Sink + Default>(self, v: &Value) -> S {
        self.printed(|printer| printer.value(v, Depth::Outermost))
    }
}

/// A term that has no names, folded, on one line.
pub(crate) fn folded_line(r: Regex, budget: usize, glyphs: Glyphs) -> Line {
    Style::folded(&Names::default(), budget, glyphs).regex(r).line()
}
