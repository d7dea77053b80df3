//! The instructions for arrays. Each finds its operands in the cells from `at`.

use super::rare::kept_as;
use super::state::State;
use crate::jvm::descriptor::{Declared, simple_name};
use crate::jvm::heap::{Body, Heap, Reference};
use crate::jvm::library::{Interruption, Stop, thrown};
use crate::jvm::number::Number;
use crate::jvm::program::Program;
use crate::source::Result;

pub(super) fn make(
    state: &mut State,
    at: usize,
    class: &str,
    dimensions: usize,
) -> Stop<Reference> {
    let lengths = &state.cells[at..at + dimensions];
    if let Some(length) = lengths.iter().find(|&&length| length < 0) {
        let cause = format!("an array cannot have the length {length}");
        return Err(thrown("NegativeArraySizeException", Some(length.to_string()), cause));
    }
    Ok(nested(&mut state.heap, class, lengths)?)
}

/// An array of the first length, whose elements are arrays of the others.
fn nested(heap: &mut Heap, class: &str, lengths: &[i32]) -> Result<Reference> {
    let element =
        Declared::element_of(class).expect("a class has the dimensions that are made of it");
    let size = lengths[0] as usize * element.sort().slots();
    heap.check_room(size)?;
    let mut cells = vec![0; size];
    if let (Declared::Class(inner), [_, further @ ..]) = (&element, lengths)
        && !further.is_empty()
    {
        for cell in &mut cells {
            *cell = nested(heap, inner, further)?.cell();
        }
    }
    heap.make(class, Body::Array(element, cells))
}

/// The verifier lets nothing by but an array or null.
#[inline]
fn array(state: &State, at: usize) -> Stop<(Reference, &Declared, &[i32])> {
    match Reference::in_cell(state.cells[at]).map(|array| (array, &state.heap[array].body)) {
        Some((array, Body::Array(element, cells))) => Ok((array, element, cells)),
        _ => Err(Interruption::null("the array is null")),
    }
}

pub(super) fn length(state: &State, at: usize) -> Stop<usize> {
    let (_, element, cells) = array(state, at)?;
    Ok(cells.len() / element.sort().slots())
}

/// The first cell of the element with this index.
#[inline]
fn cell_of(index: i32, element: &Declared, cells: &[i32]) -> Stop<usize> {
    let width = element.sort().slots();
    match usize::try_from(index) {
        Ok(index) if index * width < cells.len() => Ok(index * width),
        _ => Err(Interruption::outside(
            "ArrayIndexOutOfBoundsException",
            index,
            "an array",
            cells.len() / width,
        )),
    }
}

#[inline]
pub(super) fn load(state: &mut State, at: usize) -> Stop<()> {
    let (_, element, cells) = array(state, at)?;
    let cell = cell_of(state.cells[at + 1], element, cells)?;
    Number::in_cells(element.sort(), &cells[cell..]).write(&mut state.cells[at..]);
    Ok(())
}

#[inline]
pub(super) fn store(state: &mut State, at: usize, program: &Program) -> Stop<()> {
    let (array, element, cells) = array(state, at)?;
    let cell = cell_of(state.cells[at + 1], element, cells)?;
    let stored = kept_as(element, &state.cells[at + 2..]);
    // An array of a subclass passes for one of its superclass, so the verifier cannot check this.
    if let Declared::Class(wanted) = element
        && let Some(object) = Reference::in_cell(state.cells[at + 2])
        && let class = &state.heap[object].class
        && !program.is_subclass(class, wanted)
        && program.knows(wanted)
    {
        let cause = format!(
            "an array of {} cannot hold an object of {}",
            simple_name(wanted),
            simple_name(class)
        );
        return Err(thrown("ArrayStoreException", Some(class.replace('/', ".")), cause));
    }
    if let Body::Array(_, cells) = &mut state.heap[array].body {
        stored.write(&mut cells[cell..]);
    }
    Ok(())
}
