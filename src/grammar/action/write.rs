//! A value as text, in the notation of its actions.

use std::fmt::Write;

use super::Dialect;
use super::value::{Form, Value};
use crate::recursion::deeper;
use crate::source::escape::excerpt;

/// A value that does not fit is tried to so many levels, and then to ever fewer.
const MOST_LEVELS_OF_OUTLINE: usize = 6;

/// A token with one of these gets quotes, or they would pass for those of the value.
const PUNCTUATION: [char; 9] = ['(', ')', '[', ']', '{', '}', ',', ';', ' '];

impl Value {
    /// `None` if it takes more than `most` bytes.
    pub fn written(&self, dialect: Dialect, most: usize) -> Option<String> {
        let text = self.outline(dialect, usize::MAX, most);
        if text.len() <= most { Some(text) } else { None }
    }

    /// In at most `width` characters, with `…` for the innermost parts if need be.
    pub fn abridged(&self, dialect: Dialect, width: usize) -> String {
        let levels = std::iter::once(usize::MAX).chain((1..=MOST_LEVELS_OF_OUTLINE).rev());
        let mut text = String::new();
        for levels in levels {
            text = self.outline(dialect, levels, width * char::MAX_LEN_UTF8);
            if text.chars().count() <= width {
                return text;
            }
        }
        excerpt(&text, width.saturating_sub(1))
    }

    /// What stands for it at its node, when it is drawn as a tree.
    pub fn label(&self, dialect: Dialect, width: usize) -> String {
        let Value::Built(built) = self else { return self.abridged(dialect, width) };
        match &built.form {
            _ if built.parts.is_empty() => self.abridged(dialect, width),
            Form::Tuple => "tuple".into(),
            Form::List | Form::Joined => "list".into(),
            Form::Record(_) => "record".into(),
            Form::Call(name) | Form::Applied(name) => name.to_string(),
            Form::Operation(sign) => (*sign).into(),
        }
    }

    /// It stops soon after `most` bytes.
    fn outline(&self, dialect: Dialect, levels: usize, most: usize) -> String {
        let mut writer = Writer { text: String::new(), dialect, most };
        writer.value(self, levels);
        writer.text
    }
}

struct Writer {
    text: String,
    dialect: Dialect,
    most: usize,
}

impl Writer {
    fn value(&mut self, value: &Value, levels: usize) {
        let text = &mut self.text;
        let written = match value {
            Value::Integer(number) => write!(text, "{number}"),
            Value::Real(number) => write!(text, "{number}"),
            Value::Token(token) if token.is_empty() || token.contains(PUNCTUATION) => {
                write!(text, "'{token}'")
            }
            Value::Token(word) | Value::Name(word) => write!(text, "{word}"),
            Value::Text(string) => write!(text, "{string:?}"),
            Value::Failed(failure) => write!(text, "{failure}"),
            Value::Built(built) if levels == 0 && !built.parts.is_empty() => write!(text, "…"),
            Value::Built(built) => {
                return deeper(|| self.built(&built.form, value, levels.saturating_sub(1)));
            }
        };
        written.expect("a string takes any text");
    }

    fn built(&mut self, form: &Form, value: &Value, levels: usize) {
        let in_lists = if self.dialect == Dialect::OCaml { "; " } else { ", " };
        let (opening, between, closing) = match form {
            Form::Tuple => ("(".into(), ", ".into(), ")"),
            Form::List | Form::Joined => ("[".into(), in_lists.into(), "]"),
            Form::Record(_) => ("{".into(), "; ".into(), "}"),
            Form::Call(name) => (format!("{name}("), ", ".into(), ")"),
            Form::Applied(name) => (format!("{name} "), " ".into(), ""),
            Form::Operation(sign) if value.parts().count() == 1 => {
                ((*sign).into(), String::new(), "")
            }
            Form::Operation(sign) => (String::new(), format!(" {sign} "), ""),
        };
        self.text += &opening;
        for (index, part) in value.parts().enumerate() {
            if self.text.len() > self.most {
                return;
            }
            if index > 0 {
                self.text += &between;
            }
            if let Form::Record(fields) = form {
                self.text.extend([&fields[index], " = "]);
            }
            if closing.is_empty() && is_open_ended(part) {
                self.text.push('(');
                self.value(part, levels);
                self.text.push(')');
            } else {
                self.value(part, levels);
            }
        }
        self.text += closing;
    }
}

/// Would it run into its neighbours, without brackets?
fn is_open_ended(value: &Value) -> bool {
    match value {
        Value::Integer(number) => *number < 0,
        Value::Real(number) => *number < 0.0,
        Value::Built(built) => matches!(built.form, Form::Applied(_) | Form::Operation(_)),
        _ => false,
    }
}
