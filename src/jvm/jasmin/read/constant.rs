//! The operands of `ldc`, and the first values of fields.

use super::words::{Word, Words};
use super::{Dialect, Reader};
use crate::jvm::Operand;
use crate::jvm::number::Number;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    OneSlot,
    TwoSlots,
}

/// Krakatau's constants that the machine lacks.
const LACKING: [&str; 3] = ["MethodHandle", "MethodType", "Dynamic"];

impl Reader<'_> {
    /// `user` is the word that the constant is for.
    pub(super) fn constant(
        &mut self,
        user: Word,
        words: &mut Words,
        width: Width,
    ) -> Result<Operand> {
        if let Some(kind) = LACKING.into_iter().find(|kind| words.eat(kind)) {
            words.for_each(drop);
            return Ok(Operand::Lacking(format!("a constant of the kind {kind}").into()));
        }
        if width == Width::OneSlot && words.eat("Class") {
            return Ok(Operand::Class(self.class_name(words.operand(user)?)?.into()));
        }
        let is_text = words.eat("String");
        let word = words.operand(user)?;
        if width == Width::OneSlot && (is_text || word.is_string()) {
            return Ok(Operand::Text(word.unquoted()?.into()));
        }
        self.number(word, width).map(Operand::Number)
    }

    fn number(&mut self, word: Word, width: Width) -> Result<Number> {
        let digits = word
            .text
            .strip_suffix(['L', 'l'])
            .filter(|_| width == Width::TwoSlots)
            .unwrap_or(word.text);
        let integer = match digits.strip_prefix("0x") {
            Some(hex) => u64::from_str_radix(hex, 16).ok().map(u64::cast_signed),
            None => digits.parse::<i64>().ok(),
        };
        if let Some(integer) = integer {
            if width == Width::TwoSlots {
                return Ok(Number::Long(integer));
            }
            if i32::try_from(integer).is_err()
                && !(digits.starts_with("0x") && u32::try_from(integer).is_ok())
            {
                let message =
                    format!("{} does not fit an int, and becomes {}", cite(digits), integer as i32);
                self.warn(
                    word.span,
                    message,
                    "Jasmin 2.4 keeps the low 32 bits; a long is pushed by `ldc2_w`",
                );
            }
            return Ok(Number::Int(integer as i32));
        }
        let bare = word.text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(word.text);
        let is_numeral = bare.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
        let (Ok(float), Ok(double), true) = (bare.parse::<f32>(), bare.parse::<f64>(), is_numeral)
        else {
            let problem = Problem::at(
                word.span,
                format!("expected a number or a string, not {}", cite(word.text)),
            );
            return Err(if word.text.contains(';') {
                problem.hint("put a blank before the `;` of a comment")
            } else {
                problem
            });
        };
        let is_marked_double = word.text.ends_with(['d', 'D']) || self.dialect == Dialect::Krakatau;
        if width == Width::OneSlot {
            return Ok(Number::Float(float));
        }
        let rounded = Number::Double(f64::from(double as f32));
        if is_marked_double || !float.is_normal() || rounded == Number::Double(double) {
            return Ok(Number::Double(double));
        }
        let message = format!(
            "Jasmin 2.4 reads {} as a float first, which makes it {rounded}",
            cite(word.text)
        );
        self.warn(word.span, message, "put a `d` after it");
        Ok(rounded)
    }
}
