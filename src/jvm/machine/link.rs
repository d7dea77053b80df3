//! What the class, field or method that an instruction names stands for (JVM specification, §5.4).

use std::rc::Rc;

use super::fields::{Fields, Slot, library_cells};
use crate::jvm::descriptor::Signature;
use crate::jvm::library::{self, Native};
use crate::jvm::opcode::{Dispatch, Effect, Owner};
use crate::jvm::program::Program;
use crate::jvm::{CONSTRUCTOR, Instruction, Kind, Member, Method};

pub(super) struct Link {
    /// The classes whose initialisers have to have been started, subclass first.
    pub uses: Vec<usize>,
    pub target: Target,
}

pub(super) enum Target {
    Field(Slot),
    /// With the cells of its objects.
    Class(Rc<str>, usize),
    Method(Callee, Signature),
    /// The methods among which the class of the object chooses.
    Choice(Vec<Declaration>, Signature),
    Missing,
}

#[derive(Clone, Copy)]
pub(super) enum Callee {
    /// By its number.
    Own(usize),
    Library(&'static Native),
}

pub(super) struct Declaration {
    class: Rc<str>,
    callee: Callee,
}

/// The first that an object of this class has or inherits.
pub(super) fn choose(
    program: &Program,
    declarations: &[Declaration],
    class: &str,
) -> Option<Callee> {
    let declared_in = |ancestor: &Rc<str>| declarations.iter().find(|own| own.class == *ancestor);
    Some(program.ancestors(class).iter().find_map(declared_in)?.callee)
}

/// The classes with an initialiser that a first use of `class` starts, subclass first.
pub(super) fn initialised_with(program: &Program, class: usize) -> Vec<usize> {
    let ancestors = program.own_ancestors(&program.class(class).name);
    let superclasses =
        ancestors.filter(|&own| own == class || program.class(own).kind != Kind::Interface);
    superclasses
        .filter(|&own| program.class(own).methods.iter().any(Method::is_initialiser))
        .collect()
}

/// For an instruction of the class `user`.
pub(super) fn link(
    program: &Program,
    fields: &Fields,
    user: usize,
    instruction: &Instruction,
) -> Link {
    let name = instruction.class().expect("only an instruction that names a class is linked");
    let target = match instruction.opcode.effect {
        Effect::Get(owner) | Effect::Put(owner) => {
            fields.find(program, instruction.member(), owner == Owner::Class).map(Target::Field)
        }
        Effect::Invoke(dispatch) => method(program, dispatch, instruction.member()),
        _ => class(program, fields, name),
    };
    let target = target.unwrap_or(Target::Missing);
    let used = match (instruction.opcode.effect, &target) {
        (Effect::Get(Owner::Class) | Effect::Put(Owner::Class), Target::Field(slot)) => {
            Some(slot.class)
        }
        (Effect::Invoke(Dispatch::Static), &Target::Method(Callee::Own(method), _)) => {
            Some(program.owner(method))
        }
        (_, Target::Class(..)) => program.index_of(name),
        _ => None,
    };
    // A class whose code is running has been initialised.
    let uses = used.filter(|&class| class != user).map(|class| initialised_with(program, class));
    Link { uses: uses.unwrap_or_default(), target }
}

fn class(program: &Program, fields: &Fields, name: &str) -> Option<Target> {
    let cells = match program.index_of(name) {
        Some(class) => {
            let is_whole = program.knows(name) && library_cells(program, name).is_some();
            (is_whole && program.class(class).kind == Kind::Concrete).then(|| fields.size(class))?
        }
        None => library::class(name)?.inherited_cells.unwrap_or(0),
    };
    Some(Target::Class(name.into(), cells))
}

fn method(program: &Program, dispatch: Dispatch, callee: &Member) -> Option<Target> {
    let signature = Signature::known(&callee.descriptor);
    let is_static = dispatch == Dispatch::Static;
    let own = program.namesakes(&callee.name, &callee.descriptor).iter().copied();
    let own = own.filter(|&method| program.method(method).is_static == is_static);
    let mut declarations: Vec<Declaration> = own
        .map(|method| Declaration {
            class: program.unit_of(method).class.name.as_str().into(),
            callee: Callee::Own(method),
        })
        .collect();
    for class in library::classes().filter(|class| !is_static || class.name == callee.class) {
        if let Some(native) =
            library::native(class.name, callee).filter(|own| own.is_static == is_static)
        {
            declarations
                .push(Declaration { class: class.name.into(), callee: Callee::Library(native) });
        }
    }
    if callee.name == CONSTRUCTOR {
        declarations.retain(|own| *own.class == callee.class);
    }

    let named = choose(program, &declarations, &callee.class);
    let is_private =
        matches!(named, Some(Callee::Own(method)) if program.method(method).is_private);
    if matches!(dispatch, Dispatch::Static | Dispatch::Special) || is_private {
        let has_code = |found: &Callee| !matches!(*found, Callee::Own(method) if program.method(method).is_abstract);
        return named
            .filter(has_code)
            .filter(|_| program.knows(&callee.class))
            .map(|found| Target::Method(found, signature));
    }
    // The library's interfaces list no methods.
    let is_of_library = |class: &Rc<str>| class.starts_with("java/") && program.is_interface(class);
    if named.is_none()
        && !callee.class.starts_with("java/")
        && !program.ancestors(&callee.class).iter().any(is_of_library)
    {
        return None;
    }
    declarations.retain(
        |own| !matches!(own.callee, Callee::Own(method) if !program.method(method).is_virtual()),
    );
    Some(Target::Choice(declarations, signature))
}
