//! Printing a rectification as the lecture writes it: `λv. Right(Seq(Empty, v))`.

use super::{StandIns, Style};
use crate::present::kit::text::{Line, styled};
use crate::present::regex::letters::Letters;
use crate::regex::value::{Kept, Value, kept};

impl Style<'_> {
    /// The function that has made `rectified` of `later`, for values of that form. What it hands on
    /// untouched becomes a variable.
    pub fn rectification(self, later: &Value, rectified: &Value, letters: &Letters) -> Line {
        let argument = letters.letter("v");
        let mut variables = StandIns::default();
        for part in kept(later, rectified) {
            let Kept::Value(value) = part else { continue };
            let name = if value.is(later) {
                argument.into()
            } else {
                format!("{}{}", letters.letter("w"), "'".repeat(variables.values.len()))
            };
            variables.values.push((value, name));
        }
        let style = Style { stand_ins: Some(&variables), ..self };
        let lambda =
            styled![Rule "λ", Name argument, Rule ". "].then(style.value(rectified).line());
        if variables.of_value(later).is_some() {
            return lambda;
        }
        let form = style.value(later).line();
        lambda.then(styled![Faint ", if ", Name argument, Faint " is "]).then(form)
    }
}
