//! `ArrayList` and `Vector`, in which compilers keep their languages' lists.

use super::call::{Call, Given, Interruption, Stop, give, thrown};
use super::objects::equals_element;
use super::{Native, method};
use crate::jvm::heap::{Body, Reference};

pub(super) const ITERATOR_CLASS: &str = "java/util/ListIterator";

pub(super) const LIST: &[Native] = &[
    method("void new(int?)", "makes an empty list", |call| call.becomes(Body::List(Vec::new()))),
    method("int size()", "gives the number of elements", |call| {
        give(elements(call, call.this()).len())
    }),
    method("boolean isEmpty()", "gives 1 if it has no elements", |call| {
        give(elements(call, call.this()).is_empty())
    }),
    method("boolean add(Object)", "adds the element at the end, and gives 1", append),
    method("void addElement(Object)", "adds the element at the end", append),
    method("void add(int, Object)", "adds the element at that index", |call| {
        let (index, element) = (index(call, 1)?, call.int(1));
        call.heap.take_room(1)?;
        changed(call).insert(index, element);
        give(())
    }),
    method("Object get|elementAt(int)", "gives the element at that index, from 0", |call| {
        give(Reference::in_cell(elements(call, call.this())[index(call, 0)?]))
    }),
    method("Object firstElement()", "gives the element at index 0", |call| {
        match elements(call, call.this()).first() {
            Some(&first) => give(Reference::in_cell(first)),
            None => Err(thrown("NoSuchElementException", None, "the list is empty")),
        }
    }),
    method(
        "Object set(int, Object)",
        "replaces the element at that index, and gives the old one",
        |call| {
            let (index, element) = (index(call, 0)?, call.int(1));
            give(Reference::in_cell(std::mem::replace(&mut changed(call)[index], element)))
        },
    ),
    method("Object remove(int)", "removes the element at that index, and gives it", remove),
    method("void removeElementAt(int)", "removes the element at that index", remove),
    method("void clear()", "removes all elements", |call| call.becomes(Body::List(Vec::new()))),
    method("boolean contains(Object)", "gives 1 if some element equals the argument", |call| {
        for &element in elements(call, call.this()) {
            if equals_element(call, call.reference(0), Reference::in_cell(element))? {
                return give(true);
            }
        }
        give(false)
    }),
    method("Iterator iterator()", "gives an object that hands out the elements in turn", |call| {
        let body = Body::Iterator(call.this(), 0, elements(call, call.this()).len());
        give(call.heap.make(ITERATOR_CLASS, body)?)
    }),
];

pub(super) const ITERATOR: &[Native] = &[
    method("boolean hasNext()", "gives 1 if an element is left", |call| {
        let (list, index, _) = place(call);
        give(index != elements(call, list).len())
    }),
    method("Object next()", "gives the next element", |call| {
        let (list, index, length) = place(call);
        if length != elements(call, list).len() {
            return Err(thrown(
                "ConcurrentModificationException",
                None,
                "the list has changed under its iterator",
            ));
        }
        let Some(&element) = elements(call, list).get(index) else {
            return Err(thrown("NoSuchElementException", None, "the iterator has no element left"));
        };
        call.becomes(Body::Iterator(list, index + 1, length))?;
        give(Reference::in_cell(element))
    }),
];

fn elements<'a>(call: &'a Call, list: Reference) -> &'a [i32] {
    let Body::List(elements) = &call.heap[list].body else {
        unreachable!("only a list has these methods")
    };
    elements
}

fn changed<'a>(call: &'a mut Call) -> &'a mut Vec<i32> {
    let this = call.this();
    let Body::List(elements) = &mut call.heap[this].body else {
        unreachable!("only a list has these methods")
    };
    elements
}

fn place(call: &Call) -> (Reference, usize, usize) {
    let Body::Iterator(list, index, length) = call.heap[call.this()].body else {
        unreachable!("only an iterator has these methods")
    };
    (list, index, length)
}

/// The first argument, which may be up to `beyond` past the last index.
fn index(call: &Call, beyond: usize) -> Stop<usize> {
    let length = elements(call, call.this()).len();
    let is_vector = call.heap[call.this()].class.ends_with("Vector");
    let exception =
        if is_vector { "ArrayIndexOutOfBoundsException" } else { "IndexOutOfBoundsException" };
    let within = usize::try_from(call.int(0)).ok().filter(|&index| index < length + beyond);
    within.ok_or_else(|| Interruption::outside(exception, call.int(0), "a list", length))
}

fn append(call: &mut Call) -> Stop<Given> {
    call.heap.take_room(1)?;
    let element = call.int(0);
    changed(call).push(element);
    give(true)
}

fn remove(call: &mut Call) -> Stop<Given> {
    let index = index(call, 0)?;
    give(Reference::in_cell(changed(call).remove(index)))
}
