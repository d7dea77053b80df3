//! The types of a frame's locals. A method may have 65,535 instructions and as many locals, so
//! they lie in pages, which frames share until one is written.

use std::ops::Index;
use std::rc::Rc;

use crate::jvm::program::Program;
use crate::jvm::types::Type;

const PAGE: usize = 64;

/// In the order of [`super::Typing::slots`].
#[derive(Clone)]
pub(crate) struct Locals(Rc<Vec<Rc<Vec<Type>>>>);

impl Index<usize> for Locals {
    type Output = Type;

    fn index(&self, place: usize) -> &Type {
        &self.0[place / PAGE][place % PAGE]
    }
}

impl Locals {
    pub(super) fn new(types: &[Type]) -> Locals {
        Locals(Rc::new(types.chunks(PAGE).map(|page| Rc::new(page.to_vec())).collect()))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Type> {
        self.0.iter().flat_map(|page| page.iter())
    }

    pub(super) fn set(&mut self, place: usize, held: Type) {
        if self[place] != held {
            Rc::make_mut(&mut Rc::make_mut(&mut self.0)[place / PAGE])[place % PAGE] = held;
        }
    }

    /// Locals that disagree only become unusable, which is no mistake until one is read.
    pub(super) fn merged(&self, arriving: &Locals, program: &Program) -> Locals {
        let mut merged = self.clone();
        if self.is_same(arriving) {
            return merged;
        }
        for (page, (known, other)) in self.0.iter().zip(arriving.0.iter()).enumerate() {
            if Rc::ptr_eq(known, other) {
                continue;
            }
            let types = known.iter().zip(other.iter());
            let both: Vec<Type> = types.map(|(own, other)| own.merged(other, program)).collect();
            if both != **known {
                let shared = if both == **other { other.clone() } else { Rc::new(both) };
                Rc::make_mut(&mut merged.0)[page] = shared;
            }
        }
        merged
    }

    /// For locals and their merge, which shares all that it has not changed.
    pub(super) fn is_same(&self, other: &Locals) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}
