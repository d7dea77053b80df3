//! Verifies a whole program: it has a `main`, each class fits a class file, and each method is
//! well typed. A fault in a method that `main` cannot come to call is only a warning.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::frame::Typing;
use super::infer;
use super::mistakes::{Mistake, Requirement};
use crate::jvm::layout::{Pool, PoolOrder};
use crate::jvm::opcode::{Dispatch, Effect};
use crate::jvm::program::Program;
use crate::jvm::{MAIN_DESCRIPTOR, Method};
use crate::source::{Problem, Result, Severity, Span};

pub(crate) struct Verified {
    /// One for each method. That of a method with a fault has no frames.
    pub typings: Vec<Typing>,
    /// The number of `main` among the methods.
    pub main: usize,
    /// By method, for those that are taken never to be called.
    pub faults: FxHashMap<usize, Problem>,
    pub warnings: Vec<Problem>,
}

pub(crate) fn verify(program: &Program) -> Result<Verified> {
    let main = find_main(program)?;
    let mut verified =
        Verified { typings: Vec::new(), main, faults: FxHashMap::default(), warnings: Vec::new() };
    for unit in &program.units {
        let class = &unit.class;
        Pool::of(class)
            .check(class, PoolOrder::Ours)
            .map_err(|problem| problem.within(&unit.text))?;
        verified.warnings.extend(class.warnings.iter().map(|own| own.clone().within(&unit.text)));
    }
    let called = called_from(main, program);
    for method in 0..program.method_count() {
        let mut typing = Typing::default();
        if let Err(Mistake { problem, broken }) = infer(program, method, &mut typing) {
            let problem = problem.within(&program.unit_of(method).text);
            if called.contains(&method) || broken.is_none() {
                return Err(problem);
            }
            let warning = problem.clone().with_severity(Severity::Warning);
            let hint = "its method is never called, but a real JVM refuses the whole class for it";
            verified.warnings.push(warning.hint(hint));
            verified.faults.insert(method, problem);
            typing = Typing::default();
        }
        verified.typings.push(typing);
    }
    Ok(verified)
}

/// A method that is refused, and how far the verifier had come.
pub(crate) struct Refusal {
    pub method: usize,
    pub problem: Problem,
    pub broken: Requirement,
    pub typing: Typing,
}

/// The first method that may be called and whose code breaks a requirement, if there is one.
pub(crate) fn refusal(program: &Program) -> Option<Refusal> {
    let called = called_from(find_main(program).ok()?, program);
    for method in (0..program.method_count()).filter(|method| called.contains(method)) {
        let mut typing = Typing::default();
        if let Err(Mistake { problem, broken }) = infer(program, method, &mut typing) {
            return Some(Refusal { method, problem, broken: broken?, typing });
        }
    }
    None
}

fn find_main(program: &Program) -> Result<usize> {
    let unit = &program.units[0];
    if let Some(main) = unit.class.methods.iter().position(Method::is_main) {
        return Ok(main);
    }
    let namesake = unit.class.methods.iter().find(|method| method.name == "main");
    let span = namesake.map_or(Span::at(0), |method| method.span);
    Err(Problem::at(span, "there is no main method")
        .hint(format!("it is written `.method public static main{MAIN_DESCRIPTOR}`"))
        .within(&unit.text))
}

/// The methods that a run may come to, going by their names and descriptors.
fn called_from(main: usize, program: &Program) -> IndexSet<usize> {
    let is_initialiser = |&method: &usize| program.method(method).is_initialiser();
    let mut called = IndexSet::from([main]);
    called.extend((0..program.method_count()).filter(is_initialiser));
    let mut visited = 0;
    while let Some(&caller) = called.get_index(visited) {
        visited += 1;
        for instruction in &program.method(caller).code {
            let Some(callee) = instruction.callee() else { continue };
            let is_virtual = matches!(
                instruction.opcode.effect,
                Effect::Invoke(Dispatch::Virtual | Dispatch::Interface)
            );
            for &method in program.namesakes(&callee.name, &callee.descriptor) {
                let owner = &program.unit_of(method).class.name;
                let is_inherited = !program.method(method).is_constructor()
                    && program.is_subclass(&callee.class, owner);
                let overrides = is_virtual && program.is_subclass(owner, &callee.class);
                if *owner == callee.class || is_inherited || overrides {
                    called.insert(method);
                }
            }
        }
    }
    called
}
