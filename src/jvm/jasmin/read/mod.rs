//! Reads Jasmin as students' compilers write it, a line at a time:
//!
//! ```text
//! line      ::= (label ":")* (directive | instruction)? (";" comment)?
//! directive ::= "." name word*
//! ```
//!
//! What the JVM has and this machine lacks is not an error here. It is noted in its method,
//! which the verifier refuses only if it may be called.

mod directive;
mod instruction;
mod method;
mod operand;
mod string;
mod words;

use crate::jvm::Class;
use crate::source::{Problem, Result, Span, lines_with_offsets};
use method::OpenMethod;
use words::Words;

pub(crate) fn read(text: &str) -> Result<Class> {
    let mut reader = Reader::default();
    for (offset, line) in lines_with_offsets(text) {
        reader.line(&mut Words::of(text, Span::new(offset, offset + line.len())))?;
    }
    if let Some(open) = reader.open {
        return Err(Problem::at(open.method.span, "this method has no `.end method`"));
    }
    if reader.class.name.is_empty() {
        return Err(Problem::at(Span::at(0), "there is no `.class` line"));
    }
    Ok(reader.class)
}

#[derive(Default)]
struct Reader {
    class: Class,
    open: Option<OpenMethod>,
    /// Among the cases of a switch, which are not instructions.
    is_in_switch: bool,
}

impl Reader {
    fn line(&mut self, words: &mut Words) -> Result<()> {
        while let Some(word) = words.next() {
            if self.is_in_switch {
                // The last case is `default : label`.
                self.is_in_switch = !word.text.starts_with("default");
                break;
            }
            if word.text.starts_with('.') {
                return self.directive(word, &words.collect::<Vec<_>>());
            }
            let open = self.open_method(word.span)?;
            if let Some(label) = words.label_at(word) {
                open.add_label(label);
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
}

fn outside_method(span: Span) -> Problem {
    Problem::at(span, "this stands outside any method").hint("a method begins with `.method`")
}

fn unsupported(span: Span, what: &str) -> Problem {
    Problem::at(span, format!("{what} is not supported by the built-in machine")).hint(
        "it runs ints, int arrays, string constants, static methods, System.out and System.in.read",
    )
}
