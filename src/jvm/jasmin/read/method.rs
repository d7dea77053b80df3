//! A method while it is read, and what is checked at its end.

use rustc_hash::FxHashSet;

use super::unsupported;
use super::words::Word;
use crate::jvm::types::Signature;
use crate::jvm::{Label, Method, Operand};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};
use crate::spelling::closest;

/// What Jasmin takes `.limit stack` and `.limit locals` to be unless it is told.
const DEFAULT_LIMIT: usize = 1;

pub(super) struct OpenMethod {
    pub method: Method,
    /// Has it the call that a constructor must make?
    pub calls_super: bool,
}

impl OpenMethod {
    pub fn new(name: &str, descriptor: &str, modifiers: &[Word], span: Span) -> OpenMethod {
        let method = Method {
            name: name.into(),
            descriptor: descriptor.into(),
            is_static: modifiers.iter().any(|modifier| modifier.text == "static"),
            stack: DEFAULT_LIMIT,
            locals: DEFAULT_LIMIT,
            span,
            ..Method::default()
        };
        let mut open = OpenMethod { method, calls_super: false };
        if Signature::of(descriptor).is_none() {
            open.note_unsupported(span, &format!("the descriptor {}", cite(descriptor)));
        } else if !open.method.is_static {
            open.note_unsupported(span, "a method that is not static");
        }
        open
    }

    /// Only the first is kept.
    pub fn note_unsupported(&mut self, span: Span, what: &str) {
        self.method.unsupported.get_or_insert_with(|| unsupported(span, what));
    }

    pub fn add_label(&mut self, name: Word) {
        let at = self.method.code.len();
        self.method.labels.push(Label { name: name.text.into(), at, span: name.span });
    }

    pub fn close(self) -> Result<Method> {
        check_labels(&self.method)?;
        if self.method.is_constructor() && !self.calls_super {
            let message = "this constructor never calls that of its superclass";
            return Err(Problem::at(self.method.span, message).hint(
                "begin it with `aload_0` and `invokespecial java/lang/Object/<init>()V`, \
                 or leave it out",
            ));
        }
        Ok(self.method)
    }
}

/// Every label is defined once, and every jump goes to one.
fn check_labels(method: &Method) -> Result<()> {
    let mut defined = FxHashSet::default();
    for label in &method.labels {
        if !defined.insert(&*label.name) {
            let message = format!("the label {} is defined twice", cite(&label.name));
            return Err(Problem::at(label.span, message)
                .hint("take each label from a counter, so that it is fresh"));
        }
    }
    for instruction in &method.code {
        if let Operand::Label(name) = &instruction.operand
            && !defined.contains(&**name)
        {
            let message = format!("there is no label {} in this method", cite(name));
            let problem = Problem::at(instruction.span, message);
            return Err(match closest(name, method.labels.iter().map(|label| &*label.name)) {
                Some(similar) => problem.hint(format!("did you mean `{similar}`?")),
                None => problem,
            });
        }
    }
    Ok(())
}
