//! The three methods that compiled programs call, to write and to read.

use std::rc::Rc;

use crate::jvm::{Member, Method, Operand, jasmin};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) enum Helper {
    Write,
    WriteText,
    Read,
}

impl Helper {
    /// Its name and its descriptor.
    pub fn signature(self) -> (&'static str, &'static str) {
        match self {
            Helper::Write => ("write", "(I)V"),
            Helper::WriteText => ("writes", "(Ljava/lang/String;)V"),
            Helper::Read => ("read", "()I"),
        }
    }

    /// The operand of an `invokestatic` that calls it.
    pub fn within(self, class: &str) -> Operand {
        let (name, descriptor) = self.signature();
        let member =
            Member { class: class.into(), name: name.into(), descriptor: descriptor.into() };
        Operand::Method(Rc::new(member))
    }
}

pub(super) fn methods(ends_lines: bool) -> Vec<Method> {
    let print = if ends_lines { "println" } else { "print" };
    let writers = format!(
        "
        .class public helpers

        .method public static write(I)V
            getstatic java/lang/System/out Ljava/io/PrintStream;
            iload 0 ; number
            invokevirtual java/io/PrintStream/{print}(I)V
            return
        .end method

        .method public static writes(Ljava/lang/String;)V
            getstatic java/lang/System/out Ljava/io/PrintStream;
            aload 0 ; text
            invokevirtual java/io/PrintStream/{print}(Ljava/lang/String;)V
            return
        .end method
        "
    );
    let mut methods = assembled(&writers);
    methods.extend(assembled(include_str!("read.j")));
    methods
}

/// The spans are cleared, because they would be taken for places in the user's program.
fn assembled(text: &str) -> Vec<Method> {
    let mut methods = jasmin::read(text).expect("the built-in helpers are well formed").methods;
    for method in &mut methods {
        method.span = Span::default();
        for instruction in &mut method.code {
            instruction.span = Span::default();
        }
        for label in &mut method.labels {
            label.span = Span::default();
        }
    }
    methods
}
