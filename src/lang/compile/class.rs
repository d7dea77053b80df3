//! The class round the code: its helpers, its limits, and what the JVM would refuse.

use std::rc::Rc;

use indexmap::IndexMap;

use super::listing::{Listing, Scheme};
use super::{far_jumps, generate, helpers};
use crate::jvm::layout::{Pool, PoolOrder};
use crate::jvm::machine::Jvm;
use crate::jvm::verify::{self, Frame, Typing};
use crate::jvm::{self, Class, Method};
use crate::lang::Newline;
use crate::lang::assigned::doubtful_reads;
use crate::lang::ast::{AExp, Program, Stmt, Var};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span};

pub(crate) struct Compiled {
    /// `main` is the last method.
    pub class: Rc<Class>,
    /// For each line of `main`, label or instruction.
    pub schemes: Vec<Scheme>,
    /// The values on the stack after each instruction of `main`, if the next can be reached.
    pub depths: Vec<Option<usize>>,
    pub warnings: Vec<Problem>,
    /// Why the class cannot be used. The listing is whole even so.
    pub refusal: Option<Problem>,
}

impl Compiled {
    pub fn main(&self) -> &Method {
        self.class.methods.last().expect("a compiled class has a main")
    }

    pub fn machine(&self, source: &Rc<Source>) -> Result<Jvm> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        Jvm::new(jvm::program::Program::of_one(self.class.clone(), source))
    }
}

pub(crate) fn compile(
    program: &Program,
    source: &Rc<Source>,
    class_name: &str,
    newline: Newline,
) -> Compiled {
    let mut doubtful: IndexMap<Var, Span> = IndexMap::new();
    for read in doubtful_reads(program) {
        doubtful.entry(read.variable).or_insert(program[read.place].span);
    }
    let Listing { main, mut schemes, .. } = generate(program, class_name, &doubtful);
    let mut methods = helpers::methods(newline.ends_lines(program));
    methods.push(main);
    let mut class = Class { name: class_name.into(), methods, ..Class::default() };

    let finished = check_assigned(program).and_then(|()| finish(&mut class, &mut schemes, source));
    let (depths, refusal) = match finished {
        Ok(depths) => (depths, None),
        Err(problem) => (Vec::new(), Some(problem.within(source))),
    };
    let mut warnings = Vec::new();
    if refusal.is_none() {
        for (variable, span) in doubtful {
            warnings.push(starts_at_zero(&program[variable], span).within(source));
        }
    }
    Compiled { class: Rc::new(class), schemes, depths, warnings, refusal }
}

fn starts_at_zero(name: &str, span: Span) -> Problem {
    let message = format!(
        "{} is assigned on only some paths to here, so the compiled program starts it at 0",
        cite(name)
    );
    Problem::warning(span, message).hint("the interpreter stops with an error on the other paths")
}

/// Refuses a variable that is read, but assigned nowhere.
fn check_assigned(program: &Program) -> Result<()> {
    let mut is_assigned = vec![false; program.variables.len()];
    for stmt in &program.stmts {
        if let Stmt::Assign { variable, .. } | Stmt::Read(variable) = stmt.kind {
            is_assigned[variable.index()] = true;
        }
    }
    for node in &program.aexps {
        if let AExp::Var(variable) = node.kind
            && !is_assigned[variable.index()]
        {
            let name = cite(&program[variable]);
            let message = format!("the variable {name} is read, but assigned nowhere");
            return Err(Problem::at(node.span, message));
        }
    }
    Ok(())
}

/// Lengthens far jumps, refuses what does not fit a class file, and works out the limits.
/// Gives [`Compiled::depths`].
fn finish(
    class: &mut Class,
    schemes: &mut Vec<Scheme>,
    source: &Rc<Source>,
) -> Result<Vec<Option<usize>>> {
    let pool = Pool::of(class);
    let main = class.methods.last_mut().expect("a compiled class has a main");
    far_jumps::lengthen(main, schemes, &pool);
    pool.check(class, PoolOrder::Any)?;
    // Given no limits, the verifier finds out how much each method needs.
    let mut unlimited = class.clone();
    for method in &mut unlimited.methods {
        method.stack = usize::MAX;
        method.locals = usize::MAX;
    }
    let unlimited = jvm::program::Program::of_one(Rc::new(unlimited), source);
    let mut typing = Typing::default();
    for (number, method) in class.methods.iter_mut().enumerate() {
        typing = verify::check(&unlimited, number)?;
        method.stack = typing.deepest;
        method.locals = typing.locals_needed();
    }
    let before_next = typing.frames.iter().skip(1);
    Ok(before_next.map(|frame| frame.as_ref().map(Frame::depth)).collect())
}
