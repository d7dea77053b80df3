//! Where each field lies: among the static cells of a run, or among those of an object.

use std::rc::Rc;

use crate::jvm::descriptor::Declared;
use crate::jvm::descriptor::STRING;
use crate::jvm::heap::Heap;
use crate::jvm::number::Number;
use crate::jvm::program::Program;
use crate::jvm::{Field, Member, Operand, library};

/// A field, found.
#[derive(Clone)]
pub(super) struct Slot {
    /// The index of the class that declares it.
    pub class: usize,
    pub class_name: Rc<str>,
    pub cell: usize,
    pub declared: Declared,
}

pub(super) struct Fields {
    /// For each class, the first cell of each of its own fields.
    cells: Vec<Vec<usize>>,
    /// For each class, the cells of one of its objects.
    sizes: Vec<usize>,
    /// The static cells when a run begins.
    pub statics: Vec<i32>,
}

fn size_of_own(program: &Program, class: usize) -> usize {
    let fields = program.class(class).fields.iter().filter(|field| !field.is_static);
    fields.map(|field| field.declared.sort().slots()).sum()
}

/// The cells that the library's part of an object takes, unless that class cannot be extended.
pub(super) fn library_cells(program: &Program, class: &str) -> Option<usize> {
    program.ancestors(class).iter().find_map(|ancestor| library::class(ancestor))?.inherited_cells
}

impl Fields {
    /// The strings that static fields begin with are added to `heap`.
    pub fn of(program: &Program, heap: &mut Heap) -> Fields {
        let own_sizes: Vec<usize> =
            (0..program.units.len()).map(|class| size_of_own(program, class)).collect();
        let mut fields = Fields { cells: Vec::new(), sizes: Vec::new(), statics: Vec::new() };
        for unit in &program.units {
            let name = &unit.class.name;
            let inherited: usize =
                program.own_ancestors(name).skip(1).map(|class| own_sizes[class]).sum();
            let mut size = library_cells(program, name).unwrap_or(0) + inherited;
            let mut cells = Vec::new();
            for field in &unit.class.fields {
                if field.is_static {
                    cells.push(fields.add_static(field, heap));
                } else {
                    cells.push(size);
                    size += field.declared.sort().slots();
                }
            }
            fields.cells.push(cells);
            fields.sizes.push(size);
        }
        fields
    }

    fn add_static(&mut self, field: &Field, heap: &mut Heap) -> usize {
        let cell = self.statics.len();
        self.statics.resize(cell + field.declared.sort().slots(), 0);
        let value = match (&field.first_value, &field.declared) {
            (Some(Operand::Number(number)), &Declared::Primitive(to)) => number.converted(to),
            (Some(Operand::Text(text)), string) if string.is_class(STRING) => {
                Number::Int(heap.constant_text(STRING, text).cell())
            }
            _ => return cell,
        };
        value.write(&mut self.statics[cell..]);
        cell
    }

    pub fn size(&self, class: usize) -> usize {
        self.sizes[class]
    }

    /// Those that a class declares, each with its first cell.
    pub fn declared_by<'a>(
        &'a self,
        program: &'a Program,
        class: usize,
    ) -> impl Iterator<Item = (&'a Field, usize)> {
        program.class(class).fields.iter().zip(self.cells[class].iter().copied())
    }

    pub fn find(&self, program: &Program, wanted: &Member, is_static: bool) -> Option<Slot> {
        let declared = wanted.field_type();
        let (class, field, cell) = program.own_ancestors(&wanted.class).find_map(|class| {
            let mut fields = self.declared_by(program, class);
            let (field, cell) = fields
                .find(|(field, _)| field.name == wanted.name && field.declared == declared)?;
            Some((class, field, cell))
        })?;
        let class_name = program.class(class).name.as_str().into();
        (field.is_static == is_static).then_some(Slot { class, class_name, cell, declared })
    }
}
