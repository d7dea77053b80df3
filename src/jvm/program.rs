//! The classes of a program, with who inherits from whom.

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::descriptor::{Declared, OBJECT};
use super::{Class, Kind, Method, library};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source};

/// A class with the text that its spans point into.
pub(crate) struct Unit {
    pub class: Rc<Class>,
    pub text: Rc<Source>,
    /// The file that it was compiled from, if it names one and that is at hand.
    pub origin: Option<Rc<Source>>,
}

/// Classes go by their index, from the one with `main`. Methods are numbered through all of them.
pub(crate) struct Program {
    pub units: Vec<Unit>,
    indices: FxHashMap<Rc<str>, usize>,
    /// For each method, its class and its index there.
    methods: Vec<(usize, usize)>,
    /// The methods that have each name and descriptor.
    namesakes: FxHashMap<(String, String), Vec<usize>>,
    /// See [`Program::ancestors`].
    ancestors: FxHashMap<Rc<str>, Vec<Rc<str>>>,
}

impl Program {
    pub fn new(units: Vec<Unit>) -> Result<Program> {
        let names = units.iter().map(|unit| Rc::from(&*unit.class.name));
        let indices = names.clone().zip(0..).collect();
        let mut methods = Vec::new();
        let mut namesakes: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (class, unit) in units.iter().enumerate() {
            for (index, Method { name, descriptor, .. }) in unit.class.methods.iter().enumerate() {
                namesakes
                    .entry((name.clone(), descriptor.clone()))
                    .or_default()
                    .push(methods.len());
                methods.push((class, index));
            }
        }
        let all: Vec<Rc<str>> =
            library::classes().map(|class| class.name.into()).chain(names).collect();
        let mut program =
            Program { units, indices, methods, namesakes, ancestors: FxHashMap::default() };
        for name in all {
            program.find_ancestors(&name, &mut IndexSet::new())?;
        }
        program.units.iter().try_for_each(|unit| program.check_supertypes(unit))?;
        Ok(program)
    }

    /// For a class that a compiler has made of `source`, and that inherits nothing.
    pub fn of_one(class: Rc<Class>, source: &Rc<Source>) -> Program {
        Program::new(vec![Unit { class, text: source.clone(), origin: None }])
            .expect("it has no supertypes to be wrong")
    }

    /// A class has one line of superclasses, which is what gives each field its place.
    fn check_supertypes(&self, unit: &Unit) -> Result<()> {
        let class = &unit.class;
        let is_class = |name: &&String| self.supertypes(name).is_some() && !self.is_interface(name);
        let is_unfit = |name: &&String| {
            self.is_interface(name) || (class.kind == Kind::Interface && *name != OBJECT)
        };
        let message =
            match (class.parent.iter().find(is_unfit), class.interfaces.iter().find(is_class)) {
                (Some(parent), _) => format!("{} cannot be the superclass of this", cite(parent)),
                (_, Some(named)) => {
                    format!("{} is no interface, so it cannot be implemented", cite(named))
                }
                (None, None) => return Ok(()),
            };
        Err(Problem::at(class.span, message).within(&unit.text))
    }

    /// `heirs` are the classes whose ancestors wait for these.
    fn find_ancestors(
        &mut self,
        name: &str,
        heirs: &mut IndexSet<Rc<str>>,
    ) -> Result<Vec<Rc<str>>> {
        if let Some(known) = self.ancestors.get(name) {
            return Ok(known.clone());
        }
        let Some(supertypes) = self.supertypes(name) else {
            return Ok(vec![name.into(), OBJECT.into()]);
        };
        if !heirs.insert(name.into()) {
            let unit = &self.units[self.index_of(name).unwrap_or_default()];
            let message = format!("the class {} inherits from itself", cite(name));
            return Err(Problem::at(unit.class.span, message).within(&unit.text));
        }
        let mut found = IndexSet::from([Rc::from(name)]);
        for supertype in supertypes {
            found.extend(self.find_ancestors(&supertype, heirs)?);
        }
        heirs.pop();
        let mut found: Vec<Rc<str>> = found.into_iter().collect();
        // An interface has more ancestors than any that it extends.
        let depth = |own: &str| self.ancestors.get(own).map_or(0, Vec::len);
        found[1..].sort_by_key(|own| self.is_interface(own).then(|| std::cmp::Reverse(depth(own))));
        self.ancestors.insert(name.into(), found.clone());
        Ok(found)
    }

    /// The superclass and then the interfaces, if the class is known.
    fn supertypes(&self, name: &str) -> Option<Vec<String>> {
        let Some(index) = self.index_of(name) else {
            return Some(library::class(name)?.supertypes.iter().map(|&own| own.into()).collect());
        };
        let Class { parent, interfaces, .. } = self.class(index);
        Some(
            [parent.clone().unwrap_or(OBJECT.into())]
                .into_iter()
                .chain(interfaces.clone())
                .collect(),
        )
    }

    pub fn class(&self, index: usize) -> &Class {
        &self.units[index].class
    }

    pub fn index_of(&self, class: &str) -> Option<usize> {
        self.indices.get(class).copied()
    }

    pub fn method_count(&self) -> usize {
        self.methods.len()
    }

    pub fn method(&self, number: usize) -> &Method {
        let (class, index) = self.methods[number];
        &self.class(class).methods[index]
    }

    pub fn methods(&self) -> impl Iterator<Item = &Method> + Clone {
        self.units.iter().flat_map(|unit| &unit.class.methods)
    }

    /// The methods of any class that have this name and descriptor.
    pub fn namesakes(&self, name: &str, descriptor: &str) -> &[usize] {
        self.namesakes.get(&(name.into(), descriptor.into())).map_or(&[], Vec::as_slice)
    }

    /// The method by which a class, or one of its ancestors outside the library, overrides this one.
    pub fn overriding(&self, class: &str, name: &str, descriptor: &str) -> Option<usize> {
        self.own_ancestors(class).find_map(|ancestor| {
            let mut namesakes = self.namesakes(name, descriptor).iter().copied();
            namesakes.find(|&own| self.owner(own) == ancestor && self.method(own).is_virtual())
        })
    }

    /// The index of the class that has this method.
    pub fn owner(&self, method: usize) -> usize {
        self.methods[method].0
    }

    pub fn unit_of(&self, method: usize) -> &Unit {
        &self.units[self.owner(method)]
    }

    /// The numbers of the methods that a class declares.
    pub fn methods_of(&self, class: usize) -> Range<usize> {
        let start = self.methods.partition_point(|&(owner, _)| owner < class);
        start..start + self.class(class).methods.len()
    }

    /// The class itself, its superclasses upwards, and then its interfaces: the order in which
    /// members are looked for. An array has those of `Object`.
    pub fn ancestors(&self, class: &str) -> &[Rc<str>] {
        self.ancestors.get(class).unwrap_or_else(|| &self.ancestors[OBJECT])
    }

    /// Those of [`Program::ancestors`] that are no part of the library.
    pub fn own_ancestors(&self, class: &str) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.ancestors(class).iter().filter_map(|ancestor| self.index_of(ancestor))
    }

    pub fn is_interface(&self, class: &str) -> bool {
        match self.index_of(class) {
            Some(index) => self.class(index).kind == Kind::Interface,
            None => library::class(class).is_some_and(|class| class.is_interface),
        }
    }

    /// Are the class and all its superclasses at hand?
    pub fn knows(&self, class: &str) -> bool {
        let is_known = |own: &str| self.ancestors.contains_key(own);
        let mut superclasses = self.ancestors(class).iter().take_while(|own| ***own != *OBJECT);
        class.starts_with('[') || (is_known(class) && superclasses.all(|own| is_known(own)))
    }

    /// Is every object of `class` also one of `wanted`?
    pub fn is_subclass(&self, class: &str, wanted: &str) -> bool {
        if class == wanted {
            return true;
        }
        match (Declared::element_of(class), Declared::element_of(wanted)) {
            (Some(Declared::Class(own)), Some(Declared::Class(other))) => {
                self.is_subclass(&own, &other)
            }
            (Some(_), _) => {
                [OBJECT, "java/lang/Cloneable", "java/io/Serializable"].contains(&wanted)
            }
            (None, _) => self.ancestors(class).iter().any(|ancestor| **ancestor == *wanted),
        }
    }
}
