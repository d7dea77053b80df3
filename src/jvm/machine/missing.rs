//! Why a class, a field or a method is not there when a run comes to it.

use crate::jvm::descriptor::{OBJECT, simple_name};
use crate::jvm::library::{self, Interruption};
use crate::jvm::opcode::{Effect, Owner};
use crate::jvm::program::Program;
use crate::jvm::{Instruction, Kind, Member, Operand, jasmin};
use crate::source::Problem;
use crate::source::escape::{cite, excerpt};
use crate::spelling::closest;

/// How much of a field or a method a message quotes.
const QUOTED_MEMBER: usize = 120;

/// `class` is the one in which it was looked for.
#[cold]
pub(super) fn missing(program: &Program, instruction: &Instruction, class: &str) -> Interruption {
    let is_absent = |own: &&str| {
        !own.starts_with('[') && program.index_of(own).is_none() && library::class(own).is_none()
    };
    let superclasses =
        program.ancestors(class).iter().map(|own| &**own).take_while(|&own| own != OBJECT);
    let absent = std::iter::once(class).chain(superclasses).find(is_absent);
    let written = format!("`{}`", excerpt(&jasmin::operand(instruction), QUOTED_MEMBER));
    match (absent, program.index_of(class), &instruction.operand) {
        (Some(absent), ..) if !absent.starts_with("java/") => no_class(program, absent).into(),
        (None, Some(_), Operand::Field(field)) => no_field(program, field, instruction).into(),
        (None, Some(_), Operand::Method(callee)) if !callee.class.starts_with("java/") => {
            no_method(program, class, callee).into()
        }
        (None, Some(index), Operand::Class(_)) if program.class(index).kind != Kind::Concrete => {
            Problem::new(format!(
                "{} is abstract or an interface, so `new` cannot make one",
                cite(class)
            ))
            .into()
        }
        (_, Some(_), Operand::Class(_)) => {
            Interruption::lacking(&format!("the superclass of {}", cite(class)))
        }
        (_, _, Operand::Field(_)) => Interruption::lacking(&format!("the field {written}")),
        (_, _, Operand::Method(callee)) => no_native(callee, &written),
        _ => Interruption::lacking(&format!("the class {}", cite(class))),
    }
}

fn no_class(program: &Program, class: &str) -> Problem {
    Problem::new(format!("there is no class {}", cite(class))).hint(format!(
        "this class is called {}; another is looked for as NAME.class or NAME.j, beside this file and along --classpath",
        cite(&program.class(0).name)
    ))
}

fn no_field(program: &Program, wanted: &Member, instruction: &Instruction) -> Problem {
    let problem = Problem::new(format!(
        "the class {} has no such field {}",
        cite(&wanted.class),
        cite(&wanted.name)
    ));
    let mut fields =
        program.own_ancestors(&wanted.class).flat_map(|class| &program.class(class).fields);
    let names = fields.clone().map(|field| &*field.name);
    let wants_static =
        matches!(instruction.opcode.effect, Effect::Get(Owner::Class) | Effect::Put(Owner::Class));
    match fields.find(|field| field.name == wanted.name) {
        Some(field) if field.is_static != wants_static => problem.hint("getstatic and putstatic are for a static field, and getfield and putfield for any other"),
        Some(field) => problem.hint(format!("the descriptor is wrong: that field is of type {}", field.declared.name())),
        None => suggesting(problem, closest(&wanted.name, names)),
    }
}

fn no_method(program: &Program, class: &str, callee: &Member) -> Problem {
    let wanted = format!("{}{}", callee.name, callee.descriptor);
    let methods = program.own_ancestors(class).flat_map(|own| &program.class(own).methods);
    let known: Vec<String> =
        methods.map(|method| format!("{}{}", method.name, method.descriptor)).collect();
    if known.contains(&wanted) {
        return Problem::new(format!(
            "the class {} has no code for {} that this call can use",
            cite(class),
            cite(&wanted)
        ))
        .hint("is it abstract, native, or static where the call is not?");
    }
    let problem =
        Problem::new(format!("the class {} has no method {}", cite(class), cite(&wanted)));
    match known.iter().find(|own| own.starts_with(&format!("{}(", callee.name))) {
        Some(namesake) => {
            problem.hint(format!("the descriptor has to be exact, and it has {}", cite(namesake)))
        }
        None => suggesting(problem, closest(&wanted, known.iter().map(String::as_str))),
    }
}

/// It cannot be told whether Java has it, so the overloads that the library has are named.
fn no_native(callee: &Member, written: &str) -> Interruption {
    let natives = library::class(&callee.class).into_iter().flat_map(|class| class.methods);
    let namesake = natives.into_iter().find(|native| native.is_called(&callee.name));
    match (Interruption::lacking(&format!("the method {written}")), namesake) {
        (Interruption::Fails(problem), Some(native)) => {
            let class = simple_name(&callee.class);
            problem
                .hint(format!("is the descriptor wrong? {class} has `{}`", native.heading()))
                .into()
        }
        (lacking, _) => lacking,
    }
}

fn suggesting(problem: Problem, similar: Option<&str>) -> Problem {
    match similar {
        Some(similar) => problem.hint(format!("did you mean {}?", cite(similar))),
        None => problem,
    }
}
