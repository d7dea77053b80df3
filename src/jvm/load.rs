//! Reads a class, and then every class that it names, and so on.

use std::rc::Rc;

use indexmap::IndexSet;

use super::descriptor::Declared;
use super::program::{Program, Unit};
use super::{Class, Instruction, jasmin};
use crate::source::{Result, Source, limits};

/// Where the other classes of a program are found.
pub(crate) trait ClassPath {
    /// The assembly texts that may be those of this class, the likeliest first.
    fn listings(&self, class: &str) -> Result<Vec<Rc<Source>>>;

    /// The file that a class says it was compiled from.
    fn source(&self, file: &str) -> Option<Rc<Source>>;
}

/// A class that is not found is no error until a run comes to need it.
pub(crate) fn load(main: &Rc<Source>, path: &dyn ClassPath) -> Result<Program> {
    let mut units = vec![unit(main, path)?];
    let mut wanted = IndexSet::from([units[0].class.name.clone()]);
    wanted.extend(named_by(&units[0].class));
    let mut next = 1;
    while let Some(name) = wanted.get_index(next).cloned() {
        next += 1;
        for listing in path.listings(&name)? {
            let found = unit(&listing, path)?;
            if found.class.name == name {
                wanted.extend(named_by(&found.class));
                units.push(found);
                break;
            }
        }
        limits::CLASSES.check(units.len()).map_err(|problem| problem.within(main))?;
    }
    Program::new(units)
}

fn unit(text: &Rc<Source>, path: &dyn ClassPath) -> Result<Unit> {
    let class = jasmin::read(&text.text).map_err(|problem| problem.within(text))?;
    let has_lines = class.methods.iter().any(|method| !method.source_lines.is_empty());
    let file = class.source_file.as_ref().filter(|&file| has_lines && file != text.file_name());
    let origin = file.and_then(|file| path.source(file));
    Ok(Unit { class: Rc::new(class), text: text.clone(), origin })
}

/// The classes that it names, but for those of Java's own packages.
fn named_by(class: &Class) -> Vec<String> {
    let code = class.methods.iter().flat_map(|method| &method.code);
    let handlers = class.methods.iter().flat_map(|method| &method.handlers);
    let supertypes = class.parent.iter().chain(&class.interfaces).map(String::as_str);
    let named = supertypes.chain(code.filter_map(Instruction::class));
    let named = named.chain(handlers.map(|handler| &*handler.class));
    named.filter_map(innermost).filter(|name| !name.starts_with("java/")).collect()
}

/// The class itself, or that of an array's innermost elements if they have one.
fn innermost(class: &str) -> Option<String> {
    match Declared::element_of(class) {
        Some(Declared::Class(element)) => innermost(&element),
        Some(Declared::Primitive(_)) => None,
        None => Some(class.into()),
    }
}

/// For a text that is in no folder.
#[cfg(test)]
pub(crate) struct Nowhere;

#[cfg(test)]
impl ClassPath for Nowhere {
    fn listings(&self, _: &str) -> Result<Vec<Rc<Source>>> {
        Ok(Vec::new())
    }

    fn source(&self, _: &str) -> Option<Rc<Source>> {
        None
    }
}
