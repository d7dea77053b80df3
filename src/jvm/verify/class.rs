//! Verifies a whole class: it has a `main`, fits a class file, and calls nothing that the machine
//! lacks, and each method that the machine has the instructions for is well typed.

use indexmap::IndexSet;

use super::check;
use super::frame::Typing;
use crate::jvm::layout::{Pool, PoolOrder};
use crate::jvm::{Class, MAIN_DESCRIPTOR, Method, Operand};
use crate::source::{Problem, Result, Source, Span};

pub(crate) struct Verified {
    /// One for each method; that of a method which cannot run here is empty.
    pub typings: Vec<Typing>,
    /// The index of `main` among the methods.
    pub main: usize,
    pub warnings: Vec<Problem>,
}

pub(crate) fn verify(class: &Class, source: &Source) -> Result<Verified> {
    let main = find_main(class)?;
    check_supported(class, main)?;
    Pool::of(class).check(class, PoolOrder::Ours)?;
    let mut verified = Verified { typings: Vec::new(), main, warnings: Vec::new() };
    for method in &class.methods {
        let Some(problem) = &method.unsupported else {
            verified.typings.push(check(class, method, source)?);
            continue;
        };
        verified.typings.push(Typing::default());
        // Most compilers write a constructor that nothing uses, which is not worth a warning.
        if !method.is_constructor() {
            let span = problem.span.expect("what is unsupported has a place in the listing");
            let warning = Problem::warning(span, problem.message.clone());
            verified.warnings.push(warning.hint("its method is never called, and is not verified"));
        }
    }
    Ok(verified)
}

fn find_main(class: &Class) -> Result<usize> {
    if let Some(main) = class.methods.iter().position(Method::is_main) {
        return Ok(main);
    }
    let namesake = class.methods.iter().find(|method| method.name == "main");
    let span = namesake.map_or(Span::at(0), |method| method.span);
    Err(Problem::at(span, "there is no main method")
        .hint(format!("it is written `.method public static main{MAIN_DESCRIPTOR}`")))
}

/// Refuses the class if a method that `main` may come to call has something unsupported.
fn check_supported(class: &Class, main: usize) -> Result<()> {
    let mut called = IndexSet::from([main]);
    let mut visited = 0;
    while let Some(&index) = called.get_index(visited) {
        let method = &class.methods[index];
        if let Some(problem) = &method.unsupported {
            return Err(problem.clone());
        }
        for instruction in &method.code {
            if let Operand::Method(callee) = &instruction.operand {
                called.extend(class.method_for(callee));
            }
        }
        visited += 1;
    }
    Ok(())
}
