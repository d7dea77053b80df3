//! Reads assembly as students' compilers write it, in Jasmin's dialect or in Krakatau's:
//!
//! ```text
//! line      ::= (label ":")* (directive | instruction)? (";" comment)?
//! directive ::= "." name word*
//! ```
//!
//! Where the meaning is plain but a real assembler or JVM would refuse the text, it is read, with
//! a warning.

mod constant;
mod declaration;
mod directive;
mod instruction;
mod lines;
mod method;
mod operand;
mod string;
mod switch;
mod words;

use crate::jvm::Class;
use crate::source::{Problem, Result, Span};
use lines::Lines;
use method::OpenMethod;
use words::Words;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Jasmin,
    Krakatau,
}

pub(crate) fn read(text: &str) -> Result<Class> {
    let is_krakatau =
        text.lines().any(|line| line.trim() == ".end code" || line.starts_with(".version "));
    let dialect = if is_krakatau { Dialect::Krakatau } else { Dialect::Jasmin };
    let mut reader =
        Reader { lines: Lines::of(text, dialect)?, dialect, class: Class::default(), open: None };
    while let Some(words) = reader.lines.next_line()? {
        reader.line(words)?;
    }
    if let Some(open) = reader.open {
        return Err(Problem::at(open.method.span, "this method has no `.end method`"));
    }
    if reader.class.name.is_empty() {
        return Err(Problem::at(Span::at(0), "there is no `.class` line"));
    }
    if reader.class.parent.is_none() {
        reader.warn(
            reader.class.span,
            "there is no `.super` line",
            "the assemblers ask for `.super java/lang/Object`",
        );
    }
    Ok(reader.class)
}

struct Reader<'a> {
    lines: Lines<'a>,
    dialect: Dialect,
    class: Class,
    open: Option<OpenMethod>,
}

impl<'a> Reader<'a> {
    fn line(&mut self, mut words: Words<'a>) -> Result<()> {
        while let Some(word) = words.next() {
            if word.text.starts_with('.') {
                return self.directive(word, words);
            }
            self.open_method(word.span)?;
            if words.eat(":") {
                self.label(word)?;
            } else if word.text != "wide" {
                // `wide` says nothing, as the size of the operands decides the form.
                return self.instruction(word, words);
            }
        }
        Ok(())
    }

    /// The method that the text at `span` has to be in.
    fn open_method(&mut self, span: Span) -> Result<&mut OpenMethod> {
        self.open.as_mut().ok_or_else(|| outside_method(span))
    }

    fn warn(&mut self, span: Span, message: impl Into<String>, hint: &str) {
        self.class.warnings.push(Problem::warning(span, message).hint(hint));
    }
}

fn outside_method(span: Span) -> Problem {
    Problem::at(span, "this stands outside any method").hint("a method begins with `.method`")
}
