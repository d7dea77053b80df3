//! What the references point at, and the static fields.

use std::rc::Rc;

use indexmap::IndexSet;

use super::values::{CITED_TEXT, GLIMPSED_TEXT, Shown, quoted, start_of};
use crate::jvm::descriptor::{Declared, Primitive, STRING, simple_name};
use crate::jvm::heap::{self, Reference};
use crate::jvm::machine::Value;
use crate::jvm::opcode::{Effect, Owner, Sort};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::timeline::execution::Tick;

/// The pane lists so many of the objects that the running method can reach.
const MOST_OBJECTS: usize = 24;
/// Of an object, so many fields or elements are looked at.
const MOST_PARTS: usize = 24;
/// The elements that are shown before the one in use, if not all from the first fit.
const ELEMENTS_BEFORE: usize = 3;
const CONTINUATION: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Item {
    /// Those of the class with this index.
    Statics(usize),
    Object(Reference),
}

/// After the step, with what it has used in view.
pub(super) fn pane<'a>(tick: &Rc<Tick<'a>>, height: usize) -> Pane<'a> {
    let used = in_use(tick);
    let items = Rc::new(items(tick, used));
    let numbers: Vec<usize> = items
        .iter()
        .filter_map(|item| match item {
            Item::Object(object) => tick.after.heap.number(*object),
            Item::Statics(_) => None,
        })
        .collect();
    let has_gaps = numbers.iter().any(|&number| number > numbers.len());
    let tick = tick.clone();
    let pane = Pane::new("Heap", move |view| {
        if items.is_empty() {
            return Body::note("the running call holds no object", view);
        }
        let current = items.iter().position(|&item| Some(item) == used);
        let (tick, rows) = (tick.clone(), items.clone());
        let row = move |row: usize| lines(&tick, rows[row], Some(rows[row]) == used, view);
        Body::new(items.len(), row).showing(Some(current.unwrap_or(items.len() - 1)))
    });
    pane.captioned(if has_gaps {
        "after; strings, and objects out of reach, are left out"
    } else {
        "after"
    })
    .tall(height)
}

/// The values that the pane may show.
pub(super) fn values(tick: &Tick) -> Vec<Shown> {
    let parts = items(tick, in_use(tick)).into_iter().flat_map(|item| parts(tick, item));
    parts.map(|(_, value)| Shown::of(value, &tick.after)).collect()
}

fn in_use(tick: &Tick) -> Option<Item> {
    let program = &tick.jvm().program;
    if let Effect::Get(Owner::Class) | Effect::Put(Owner::Class) = tick.instruction().opcode.effect
    {
        let field = tick.instruction().member();
        let declares =
            |&class: &usize| program.class(class).fields.iter().any(|own| own.name == field.name);
        return program.own_ancestors(&field.class).find(declares).map(Item::Statics);
    }
    let pushed = tick.jvm().stack(&tick.after).into_iter().take(tick.pushes());
    let popped = if tick.catch().is_some() { Vec::new() } else { tick.popped() };
    popped.into_iter().chain(pushed).find_map(|value| listed(tick, value)).map(Item::Object)
}

/// Strings and boxes show what they hold wherever they stand, and so need no row.
fn listed(tick: &Tick, value: Value) -> Option<Reference> {
    let heap = &tick.after.heap;
    let needs_row = |&own: &Reference| {
        &*heap[own].class != STRING && !matches!(heap[own].body, heap::Body::Boxed(_))
    };
    value.object().filter(|own| heap.number(*own).is_some()).filter(needs_row)
}

/// The nearest are kept, and are then put in the order in which they were made.
fn items(tick: &Tick, used: Option<Item>) -> Vec<Item> {
    let (jvm, state) = (tick.jvm(), &tick.after);
    let objects = |values: Vec<Value>| {
        values.into_iter().filter_map(|value| listed(tick, value)).map(Item::Object)
    };
    let has_statics =
        |&class: &usize| jvm.program.class(class).fields.iter().any(|field| field.is_static);
    let mut found: IndexSet<Item> = used.into_iter().collect();
    found.extend(objects(jvm.stack(state)));
    found.extend(objects(jvm.locals(state).iter().filter_map(|local| local.value).collect()));
    found.extend(
        [0, jvm.program.owner(tick.next_place().method)]
            .into_iter()
            .filter(has_statics)
            .map(Item::Statics),
    );
    let mut visited = 0;
    while let Some(&item) = found.get_index(visited).filter(|_| found.len() < MOST_OBJECTS) {
        found.extend(objects(parts(tick, item).into_iter().map(|(_, value)| value).collect()));
        visited += 1;
    }
    let mut items: Vec<Item> = found.into_iter().take(MOST_OBJECTS).collect();
    items.sort();
    items
}

/// Its fields with their names, or its first elements without.
fn parts<'a>(tick: &Tick<'a>, item: Item) -> Vec<(&'a str, Value)> {
    let object = match item {
        Item::Statics(class) => return tick.jvm().statics(&tick.after, class),
        Item::Object(object) => object,
    };
    let unnamed = |sort: Sort, cells: &[i32]| {
        cells
            .chunks(sort.slots())
            .take(MOST_PARTS)
            .map(|own| ("", Value::in_cells(sort, own)))
            .collect()
    };
    match &tick.after.heap[object].body {
        heap::Body::Array(element, cells) => unnamed(element.sort(), cells),
        heap::Body::List(cells) => unnamed(Sort::Reference, cells),
        _ => tick.jvm().fields(&tick.after, object),
    }
}

fn lines(tick: &Tick, item: Item, is_used: bool, view: Viewport) -> Vec<Line> {
    let object = match item {
        Item::Statics(class) => {
            let title = styled![Faint "static in ", Name simple_name(&tick.jvm().program.class(class).name)];
            return with_fields(tick, title, item, is_used, view);
        }
        Item::Object(object) => object,
    };
    let title = Shown::of(Value::Object(object), &tick.after).line(0);
    let index = tick
        .popped()
        .get(1)
        .and_then(|index| usize::try_from(index.int()?).ok())
        .filter(|_| is_used);
    let holding = |what: &str, text: &[u16]| styled![Faint format!(": {what} "), Literal quoted(&start_of(text), CITED_TEXT)];
    let contents = match &tick.after.heap[object].body {
        heap::Body::Array(element, cells) => {
            return elements(tick, title, element, cells, index, view);
        }
        heap::Body::List(cells) => {
            return elements(tick, title, &Declared::Class(STRING.into()), cells, index, view);
        }
        heap::Body::Text(text) => holding("holds", text),
        heap::Body::Writer(writer) => holding("holds back", &writer.held),
        heap::Body::Reader(reader) => holding(
            "has taken in, and not yet given,",
            &reader.held.iter().copied().take(2 * CITED_TEXT).collect::<Vec<u16>>(),
        ),
        heap::Body::Words(words) => styled![Faint format!(": words left: {}", words.len())],
        heap::Body::Iterator(_, next, _) => {
            styled![Faint format!(": next gives the element at index {next}")]
        }
        heap::Body::Fields(_) | heap::Body::Boxed(_) => {
            return with_fields(tick, title, item, is_used, view);
        }
    };
    title.then(contents).wrapped_under(CONTINUATION, view.width, view.glyphs)
}

/// `Point #1: x = 3, y = 4`
fn with_fields(tick: &Tick, title: Line, item: Item, is_used: bool, view: Viewport) -> Vec<Line> {
    let named = match tick.instruction().opcode.effect {
        Effect::Get(_) | Effect::Put(_) if is_used => Some(&*tick.instruction().member().name),
        _ => None,
    };
    let all = parts(tick, item);
    let shown = all
        .iter()
        .enumerate()
        .filter(|(index, (name, _))| *index < MOST_PARTS || Some(*name) == named);
    let field = |(_, &(name, value)): (usize, &(&str, Value))| {
        let value = Shown::of(value, &tick.after).line(3 * GLIMPSED_TEXT);
        styled![Plain name, Faint " = "].then(value).marked_if(Some(name) == named, Mark::Changed)
    };
    let mut fields = Line::joined(shown.map(field), ", ");
    if all.is_empty() {
        fields.push(Role::Faint, "no fields to show");
    } else if all.len() > MOST_PARTS {
        fields.push(Role::Faint, ", …");
    }
    title.and(Role::Faint, ": ").then(fields).wrapped_under(CONTINUATION, view.width, view.glyphs)
}

/// The indices above the elements, as many as fit with the one in use.
fn elements(
    tick: &Tick,
    name: Line,
    element: &Declared,
    cells: &[i32],
    in_use: Option<usize>,
    view: Viewport,
) -> Vec<Line> {
    let Viewport { glyphs, .. } = view;
    let elements = cells.chunks(element.sort().slots());
    let is_text = *element == Declared::Primitive(Primitive::Char);
    let in_use = in_use.filter(|&index| index < elements.len());
    let title = name.and(Role::Faint, format!(", length {}:", elements.len()));
    let starting_at = |first: usize| {
        let mut indices = styled![Faint "index"].right_aligned(title.width(glyphs), glyphs);
        let mut values = title.clone();
        if first > 0 {
            indices.push(Role::Faint, " …");
            values.push(Role::Faint, " …");
        }
        for (index, own) in elements.clone().enumerate().skip(first) {
            let shown = Shown::of(Value::in_cells(element.sort(), own), &tick.after)
                .with_character(is_text)
                .line(GLIMPSED_TEXT);
            let gap = if element.sort() == Sort::Reference || is_text { 2 } else { 1 };
            let width = gap + index.to_string().len().max(shown.width(glyphs));
            let spare = if index + 1 < elements.len() { " …".chars().count() } else { 0 };
            if values.width(glyphs) + width + spare > view.width {
                return (
                    vec![indices.and(Role::Faint, " …"), values.and(Role::Faint, " …")],
                    index,
                );
            }
            let cell = |line: Line| {
                line.marked_if(in_use == Some(index), Mark::Changed).right_aligned(width, glyphs)
            };
            indices = indices.then(cell(styled![Faint index.to_string()]));
            values = values.then(cell(shown));
        }
        (vec![indices, values], elements.len())
    };
    let (lines, first_hidden) = starting_at(0);
    match in_use {
        Some(index) if index >= first_hidden => {
            starting_at(index.saturating_sub(ELEMENTS_BEFORE)).0
        }
        _ => lines,
    }
}
