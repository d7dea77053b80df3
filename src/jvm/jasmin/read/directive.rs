//! The lines that begin with a dot.

use super::method::OpenMethod;
use super::words::Word;
use super::{Reader, outside_method, unsupported};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, limits};

/// Directives that make no difference to a run.
const IGNORED: [&str; 7] =
    [".super", ".source", ".bytecode", ".line", ".throws", ".field", ".implements"];

/// What a method is reckoned to take of the constant pool, which bounds how many there can be.
const POOL_ENTRIES_A_METHOD: usize = 10;

impl Reader {
    pub(super) fn directive(&mut self, directive: Word, words: &[Word]) -> Result<()> {
        let span = directive.span;
        let whole = words.last().map_or(span, |last| span.to(last.span));
        match (directive.text, words) {
            (name, _) if IGNORED.contains(&name) => {}
            (".class", [.., name]) => self.class.name = name.text.replace('.', "/"),
            (".method", [modifiers @ .., last]) => {
                self.begin_method(modifiers, last.text, whole)?;
            }
            (".end", [Word { text: "method", .. }]) => {
                let open = self.open.take().ok_or_else(|| outside_method(span))?;
                self.class.methods.push(open.close()?);
            }
            (".limit", [Word { text: "stack", .. }, limit]) => {
                let limit = limit.number(0..=u16::MAX)?;
                self.open_method(span)?.method.stack = limit.into();
            }
            (".limit", [Word { text: "locals" | "vars", .. }, limit]) => {
                let limit = limit.number(0..=u16::MAX)?;
                self.open_method(span)?.method.locals = limit.into();
            }
            (".var", [slot, Word { text: "is", .. }, name, ..]) => {
                let variables = &mut self.open_method(span)?.method.variables;
                variables.insert(slot.number(0..=u16::MAX)?, name.text.into());
            }
            (".catch", _) => self.open_method(span)?.note_unsupported(span, "`.catch`"),
            (name @ (".class" | ".method" | ".end" | ".limit" | ".var"), _) => {
                return Err(Problem::at(whole, format!("this `{name}` line is malformed")).hint(
                    "write `.class public NAME`, `.method public static NAME(I)V`, \
                     `.limit stack N`, `.limit locals N` or `.end method`",
                ));
            }
            (name, _) => return Err(unsupported(span, &format!("the directive {}", cite(name)))),
        }
        Ok(())
    }

    /// `written` is the name and the descriptor, as in `fib(I)I`.
    fn begin_method(&mut self, modifiers: &[Word], written: &str, span: Span) -> Result<()> {
        if self.open.is_some() {
            return Err(Problem::at(span, "the method above has no `.end method`"));
        }
        let Some(bracket @ 1..) = written.find('(') else {
            let message = "a method's name and descriptor are written as one word";
            return Err(Problem::at(span, message).hint("for example `fib(I)I`"));
        };
        let (name, descriptor) = written.split_at(bracket);
        if name == "<clinit>" {
            return Err(unsupported(span, "a static initialiser"));
        }
        if self.class.method_named(name, descriptor).is_some() {
            return Err(Problem::at(span, format!("there is a method {} already", cite(written))));
        }
        let entries = self.class.methods.len() * POOL_ENTRIES_A_METHOD;
        limits::CONSTANT_POOL.check(entries).map_err(|problem| problem.or_at(span))?;
        self.open = Some(OpenMethod::new(name, descriptor, modifiers, span));
        Ok(())
    }
}
