//! All that changes in a run. Every value, int or reference, is one 32-bit cell.

use std::rc::Rc;

use crate::jvm::library::SystemField;
use crate::jvm::opcode::Sort;
use crate::machine::Clock;

/// About how many bytes a state takes besides its cells and its callers.
const FIXED_BYTES: usize = 200;

#[derive(Clone, PartialEq)]
pub(crate) struct State {
    pub(super) current: Activation,
    /// Each stands at its call.
    pub(super) callers: Vec<Activation>,
    /// The frames of all running methods. Each begins at the arguments on its caller's stack.
    pub(super) cells: Vec<i32>,
    /// Shared with the checkpoints until they are written.
    pub(super) arrays: Vec<Rc<Vec<i32>>>,
    /// The memory that the arrays take, in cells.
    pub(super) array_cells: usize,
    pub(super) reads_past_end: u32,
    pub(super) is_finished: bool,
    pub clock: Clock,
}

/// A running method.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Activation {
    /// The address of its next instruction.
    pub pc: usize,
    /// Its first cell.
    pub base: usize,
}

impl State {
    /// At the start of `main`, whose frame has so many cells.
    pub(super) fn new(entry: usize, frame_size: usize) -> State {
        let mut cells = vec![0; frame_size];
        cells[0] = Reference::Array(ARGUMENTS).cell();
        State {
            current: Activation { pc: entry, base: 0 },
            callers: Vec::new(),
            cells,
            arrays: vec![Rc::default()],
            array_cells: 0,
            reads_past_end: 0,
            is_finished: false,
            clock: Clock::default(),
        }
    }

    /// How many methods wait for a call to return.
    pub fn call_depth(&self) -> usize {
        self.callers.len()
    }

    pub(super) fn activation(&self, depth: usize) -> Activation {
        self.callers.get(depth).copied().unwrap_or(self.current)
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// How many arrays the program has made.
    pub fn array_count(&self) -> usize {
        self.arrays.len() - 1
    }

    /// The elements of an array, by its number from 1.
    pub fn array(&self, number: usize) -> &[i32] {
        &self.arrays[number]
    }

    /// About how many bytes a copy takes.
    pub(super) fn weight(&self) -> usize {
        FIXED_BYTES
            + size_of::<i32>() * (self.cells.len() + self.array_cells)
            + size_of::<Activation>() * self.callers.len()
    }
}

/// The array that `main` is given, which is empty.
pub(super) const ARGUMENTS: usize = 0;

/// What a cell refers to. Null is 0, arrays count up from 1, and the rest count down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reference {
    Null,
    /// By its index in [`State::arrays`].
    Array(usize),
    Stream(SystemField),
    /// By its index among the string constants.
    Text(usize),
}

pub(super) const NULL: i32 = 0;
const FIRST_ARRAY: i32 = 1;
const OUT: i32 = -1;
const ERR: i32 = -2;
const IN: i32 = -3;
const FIRST_TEXT: i32 = -4;

impl Reference {
    #[inline]
    pub fn in_cell(cell: i32) -> Reference {
        match cell {
            FIRST_ARRAY.. => Reference::Array((cell - FIRST_ARRAY) as usize),
            NULL => Reference::Null,
            OUT => Reference::Stream(SystemField::Out),
            ERR => Reference::Stream(SystemField::Err),
            IN => Reference::Stream(SystemField::In),
            ..=FIRST_TEXT => Reference::Text((FIRST_TEXT - cell) as usize),
        }
    }

    pub fn cell(self) -> i32 {
        match self {
            Reference::Array(index) => FIRST_ARRAY + index as i32,
            Reference::Null => NULL,
            Reference::Stream(SystemField::Out) => OUT,
            Reference::Stream(SystemField::Err) => ERR,
            Reference::Stream(SystemField::In) => IN,
            Reference::Text(index) => FIRST_TEXT - index as i32,
        }
    }
}

/// The tag of a local that is as it was when its method began.
pub(super) const UNTAGGED: i32 = 0;

/// The tag of a local in which a value of this sort has been stored.
#[inline]
pub(super) fn tag_of(sort: Sort) -> i32 {
    UNTAGGED + 1 + sort as i32
}
