//! Printing a rectification as the lecture writes it: `λv. Right(Seq(Empty, v))`.

use super::{StandIns, Style};
use crate::present::kit::text::{Line, styled};
use crate::present::regex::letters::Letters;
use crate::regex::value::{Kept, Length, Shape, Value, kept};

/// Comparing longer values would cost too much.
const LONGEST_COMPARED: usize = 1000;

impl Style<'_> {
    /// The function that has made `rectified` of `later`, for values of that form. What it hands on
    /// untouched becomes a variable.
    pub fn rectification(self, later: &Value, rectified: &Value, letters: &Letters) -> Line {
        let argument = letters.letter("v");
        let mut variables = StandIns::default();
        if let Some(whole) = wrapped_in(rectified, later) {
            variables.values.push((whole.clone(), argument.into()));
            return lambda(argument, Style { stand_ins: Some(&variables), ..self }, rectified);
        }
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
        let lambda = lambda(argument, style, rectified);
        if variables.of_value(later).is_some() {
            return lambda;
        }
        let form = style.value(later).line();
        lambda.then(styled![Faint ", if ", Name argument, Faint " is "]).then(form)
    }
}

fn lambda(argument: &str, style: Style, body: &Value) -> Line {
    styled![Rule "λ", Name argument, Rule ". "].then(style.value(body).line())
}

/// The copy of `inner` in `outer`, if `outer` only puts `Left`s and `Right`s round it.
fn wrapped_in<'v>(outer: &'v Value, inner: &Value) -> Option<&'v Value> {
    if inner.length() > LONGEST_COMPARED {
        return None;
    }
    let mut layers = std::iter::successors(Some(outer), |layer| match layer.shape() {
        Shape::Left(next) | Shape::Right(next) => Some(next),
        _ => None,
    });
    layers.find(|&layer| layer == inner)
}
