//! Objects and arrays. Nothing is ever freed, so a reference is the number of its object.
//!
//! A run is copied at every checkpoint, so copies share each object until it is written.

use std::collections::{BTreeMap, VecDeque};
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::descriptor::{Declared, STRING};
use super::number::Number;
use crate::machine::Stream;
use crate::source::{Result, limits};

/// What an object costs besides its contents, in cells, so that empty ones use memory up too.
const OVERHEAD: usize = 16;
/// Objects lie in pages, so that a copy of the heap is quick.
const PAGE: usize = 1024;

pub(crate) const NULL: i32 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Reference(usize);

impl Reference {
    pub const OUT: Reference = Reference(0);
    pub const ERR: Reference = Reference(1);
    pub const IN: Reference = Reference(2);
    /// The array that `main` is given, which is empty.
    pub const ARGUMENTS: Reference = Reference(3);

    /// `None` is null.
    #[inline]
    pub fn in_cell(cell: i32) -> Option<Reference> {
        (cell as usize).checked_sub(1).map(Reference)
    }

    pub fn cell(self) -> i32 {
        self.0 as i32 + 1
    }
}

/// Java's strings are rows of UTF-16 units.
pub(crate) type Text = Vec<u16>;

pub(crate) fn text_of(text: &str) -> Text {
    text.encode_utf16().collect()
}

/// Java prints `?` for half of a surrogate pair.
pub(crate) fn string_of(text: &[u16]) -> String {
    char::decode_utf16(text.iter().copied()).map(|c| c.unwrap_or('?')).collect()
}

#[derive(Clone, PartialEq)]
pub(crate) struct Object {
    pub class: Rc<str>,
    pub body: Body,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Body {
    /// Those of its superclasses first. An object of the library has none until its `<init>`.
    Fields(Vec<i32>),
    /// A long or a double takes two cells.
    Array(Declared, Vec<i32>),
    /// Of a string or a builder, or the name of a `Class`.
    Text(Text),
    Boxed(Number),
    Writer(Writer),
    Reader(Reader),
    /// What a tokenizer has still to give.
    Words(VecDeque<Text>),
    List(Vec<i32>),
    /// A list, the index that is next, and the length that the list has to keep.
    Iterator(Reference, usize, usize),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Writer {
    pub sink: Sink,
    /// Written, but not yet passed on.
    pub held: Text,
    pub flushes_lines: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sink {
    Console(Stream),
    Writer(Reference),
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Reader {
    /// Taken in, but not yet asked for.
    pub held: VecDeque<u16>,
    /// Does more come from the program's input?
    pub has_source: bool,
    pub is_closed: bool,
}

impl Body {
    fn cells(&self) -> usize {
        match self {
            Body::Fields(cells) | Body::Array(_, cells) | Body::List(cells) => cells.len(),
            Body::Text(text) => text.len(),
            Body::Reader(reader) => reader.held.len(),
            Body::Words(words) => words.iter().map(|word| OVERHEAD + word.len()).sum(),
            Body::Boxed(_) | Body::Writer(_) | Body::Iterator(..) => 0,
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Heap {
    pages: Vec<Rc<Vec<Rc<Object>>>>,
    length: usize,
    /// How many objects there were before the run began.
    constants: usize,
    /// The objects of which there is one for each value, by class and value.
    unique: Rc<BTreeMap<(&'static str, Text), Reference>>,
    /// The memory that the run has taken.
    cells: usize,
}

impl Index<Reference> for Heap {
    type Output = Object;

    #[inline]
    fn index(&self, Reference(index): Reference) -> &Object {
        &self.pages[index / PAGE][index % PAGE]
    }
}

impl IndexMut<Reference> for Heap {
    #[inline]
    fn index_mut(&mut self, Reference(index): Reference) -> &mut Object {
        Rc::make_mut(&mut Rc::make_mut(&mut self.pages[index / PAGE])[index % PAGE])
    }
}

impl Heap {
    /// With the objects that [`Reference`] has constants for.
    pub fn new() -> Heap {
        let mut heap =
            Heap { pages: Vec::new(), length: 0, constants: 0, unique: Rc::default(), cells: 0 };
        for stream in [Stream::Out, Stream::Err] {
            let writer =
                Writer { sink: Sink::Console(stream), held: Text::new(), flushes_lines: true };
            heap.add_constant("java/io/PrintStream", Body::Writer(writer));
        }
        heap.add_constant(
            "java/io/InputStream",
            Body::Reader(Reader { has_source: true, ..Reader::default() }),
        );
        heap.add_constant(
            "[Ljava/lang/String;",
            Body::Array(Declared::Class(STRING.into()), Vec::new()),
        );
        heap
    }

    fn push(&mut self, class: Rc<str>, body: Body) -> Reference {
        if self.length.is_multiple_of(PAGE) {
            self.pages.push(Rc::default());
        }
        Rc::make_mut(&mut self.pages[self.length / PAGE]).push(Rc::new(Object { class, body }));
        self.length += 1;
        Reference(self.length - 1)
    }

    fn add_constant(&mut self, class: &str, body: Body) -> Reference {
        self.constants += 1;
        self.push(class.into(), body)
    }

    /// Before the run. Equal string constants are one object, as on the JVM.
    pub fn constant_text(&mut self, class: &'static str, text: &str) -> Reference {
        let text = text_of(text);
        if let Some(known) = self.unique(class, &text) {
            return known;
        }
        let made = self.add_constant(class, Body::Text(text.clone()));
        self.make_unique(class, text, made);
        made
    }

    pub fn unique(&self, class: &'static str, value: &[u16]) -> Option<Reference> {
        self.unique.get(&(class, value.into())).copied()
    }

    pub fn make_unique(&mut self, class: &'static str, value: Text, object: Reference) {
        Rc::make_mut(&mut self.unique).insert((class, value), object);
    }

    /// Fails if so many more cells would not fit.
    pub fn check_room(&self, cells: usize) -> Result<()> {
        limits::MACHINE_MEMORY.check(self.cells.saturating_add(cells))
    }

    /// For an object that is about to grow.
    pub fn take_room(&mut self, cells: usize) -> Result<()> {
        self.check_room(cells)?;
        self.cells += cells;
        Ok(())
    }

    pub fn make(&mut self, class: impl Into<Rc<str>>, body: Body) -> Result<Reference> {
        self.take_room(body.cells())?;
        self.cells += OVERHEAD;
        Ok(self.push(class.into(), body))
    }

    pub fn make_string(&mut self, text: Text) -> Result<Reference> {
        self.make(STRING, Body::Text(text))
    }

    /// Gives an object its contents.
    pub fn fill(&mut self, object: Reference, body: Body) -> Result<()> {
        self.take_room(body.cells())?;
        self[object].body = body;
        Ok(())
    }

    /// The objects that a run makes are numbered from 1.
    pub fn number(&self, Reference(index): Reference) -> Option<usize> {
        Some(index.checked_sub(self.constants)? + 1)
    }

    pub fn cells(&self) -> usize {
        self.cells
    }
}
