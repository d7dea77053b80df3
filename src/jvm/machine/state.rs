//! All that changes in a run.

use fixedbitset::FixedBitSet;

use crate::jvm::heap::{Heap, Reference};
use crate::jvm::opcode::Sort;
use crate::machine::Clock;

/// About how many bytes a state takes besides its cells and its callers.
const FIXED_BYTES: usize = 300;

#[derive(Clone, PartialEq)]
pub(crate) struct State {
    pub(super) current: Activation,
    pub(super) callers: Vec<Caller>,
    /// The frames of all running methods. Each begins at the arguments on its caller's stack.
    pub(super) cells: Vec<i32>,
    pub(super) statics: Vec<i32>,
    pub heap: Heap,
    /// The classes whose initialisers have been started.
    pub(super) initialised: FixedBitSet,
    /// The latest exception that was caught.
    pub caught: Option<Catch>,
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

/// A method that stands at the instruction that has started another.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Caller {
    pub activation: Activation,
    pub waits_for: Wait,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wait {
    /// The method that it has called.
    Result,
    /// The `<clinit>` of a class that it is about to use. Then it tries again.
    Initialiser,
    /// The `toString` of the object in this cell, which the text replaces. Then it tries again.
    Text(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Catch {
    /// The step that threw it.
    pub step: u64,
    pub exception: Reference,
    /// Among those of the method that goes on.
    pub handler: usize,
}

impl State {
    /// How many methods wait for a call to return.
    pub fn call_depth(&self) -> usize {
        self.callers.len()
    }

    /// Why the running method was started. `None` for the first call of `main`.
    pub fn awaited_as(&self) -> Option<Wait> {
        self.callers.last().map(|caller| caller.waits_for)
    }

    pub(super) fn activation(&self, depth: usize) -> Activation {
        self.callers.get(depth).map_or(self.current, |caller| caller.activation)
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// About how many bytes a copy takes.
    pub(super) fn weight(&self) -> usize {
        FIXED_BYTES
            + size_of::<i32>() * (self.cells.len() + self.statics.len() + self.heap.cells())
            + size_of::<Caller>() * self.callers.len()
    }
}

/// The tag of a local that is as it was when its method began.
pub(super) const UNTAGGED: i32 = 0;
/// The tag of the local above one in which a long or a double has been stored.
pub(super) const SECOND_SLOT: i32 = -1;

/// The tag of a local in which a value of this sort has been stored.
#[inline]
pub(super) fn tag_of(sort: Sort) -> i32 {
    UNTAGGED + 1 + sort as i32
}
