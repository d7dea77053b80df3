//! Runs a verified class, an instruction a step.
//!
//! The verifier knows the depth of the stack before every instruction. So a frame is one row of
//! cells, and each instruction is told in advance which cells it uses. The row has the locals, a tag for
//! each, and the stack. A tag says what a local holds where the verifier cannot tell, as that hangs on the path.

mod run;

use std::rc::Rc;

use indexmap::IndexSet;

use super::opcode::{Arithmetic, Comparison, Effect, Sort, Unary};
use super::types::{Builtin, Signature, SystemField, Type};
use super::verify::Verified;
use super::{Class, Instruction, Operand};
use crate::machine::Clock;

/// Cells are counted from the start of the frame, and jumps name an index into all the code.
#[derive(Clone, Copy)]
enum Op {
    Set {
        to: u32,
        value: i32,
    },
    Copy {
        to: u32,
        from: u32,
    },
    /// A store that may change the sort of a local, which has `count` locals between it and its tag.
    Define {
        to: u32,
        from: u32,
        count: u16,
        sort: Sort,
    },
    Increment {
        at: u32,
        by: i32,
    },
    /// These three also run the instruction after them, where the fuel and the breakpoints allow.
    LoadLoad {
        to: u32,
        from: u32,
        second: u32,
    },
    LoadSet {
        to: u32,
        from: u32,
        value: i32,
    },
    AddStore {
        at: u32,
        to: u32,
    },
    /// The commonest arithmetic has ops of its own, which saves a second dispatch.
    Add {
        at: u32,
    },
    Sub {
        at: u32,
    },
    Mul {
        at: u32,
    },
    Binary {
        at: u32,
        how: Arithmetic,
    },
    Unary {
        at: u32,
        how: Unary,
    },
    /// Bit 0, 1 or 2 of `when` says whether to jump on less, equal or greater.
    IfZero {
        at: u32,
        when: u8,
        to: u32,
    },
    IfCompare {
        at: u32,
        when: u8,
        to: u32,
    },
    Goto {
        to: u32,
    },
    Rare {
        at: u32,
        what: Rare,
    },
}

/// What is left to the slower half of the machine.
#[derive(Clone, Copy)]
enum Rare {
    Shuffle,
    NewArray,
    ArrayLoad,
    ArrayStore,
    ArrayLength,
    Call(u16),
    Builtin(Builtin),
    MissingMethod,
    Return { gives: bool },
}

/// References are cells too: null is 0, arrays count up from 1, and the rest count down.
const NULL: i32 = 0;
const FIRST_TEXT: i32 = -4;

/// A tag of 0 means that the local is as it was when its method began.
fn tag_of(sort: Sort) -> i32 {
    1 + sort as i32
}

fn field_reference(field: SystemField) -> i32 {
    -1 - field as i32
}

#[derive(Clone, Copy)]
struct Step {
    op: Op,
    begins_statement: bool,
}

/// The op that does the work of both, for the commonest pairs.
fn paired(first: Op, second: Step) -> Option<Op> {
    match (first, second.op) {
        _ if second.begins_statement => None,
        (Op::Copy { to, from }, Op::Copy { to: next, from: second }) if next == to + 1 => {
            Some(Op::LoadLoad { to, from, second })
        }
        (Op::Copy { to, from }, Op::Set { to: next, value }) if next == to + 1 => {
            Some(Op::LoadSet { to, from, value })
        }
        (Op::Add { at }, Op::Copy { to, from }) if from == at => Some(Op::AddStore { at, to }),
        _ => None,
    }
}

struct Routine {
    entry: usize,
    locals: usize,
    cells: usize,
}

pub(crate) struct Jvm {
    pub class: Rc<Class>,
    pub verified: Verified,
    code: Vec<Step>,
    routines: Vec<Routine>,
    texts: IndexSet<Rc<str>>,
}

/// An instruction of a method.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Place {
    pub method: usize,
    pub index: usize,
}

#[derive(Clone, Copy, PartialEq)]
struct Activation {
    pc: usize,
    /// Its first cell.
    base: usize,
}

#[derive(Clone, PartialEq)]
pub(crate) struct State {
    current: Activation,
    /// Each stands at its call.
    callers: Vec<Activation>,
    cells: Vec<i32>,
    /// Shared with the checkpoints until they are written.
    arrays: Vec<Rc<Vec<i32>>>,
    array_cells: usize,
    reads_past_end: u32,
    pub finished: bool,
    pub clock: Clock,
}

impl State {
    pub fn call_depth(&self) -> usize {
        self.callers.len()
    }
}

/// A value as the screen shows it.
pub(crate) enum Value<'a> {
    Int(i32),
    Null,
    Text(&'a str),
    Array(&'a [i32]),
    Arguments,
    Stream(&'static str),
}

pub(crate) struct Local<'a> {
    pub slot: u16,
    pub value: Option<Value<'a>>,
}

impl Jvm {
    pub fn new(class: Rc<Class>, verified: Verified) -> Jvm {
        let mut jvm = Jvm {
            class: class.clone(),
            verified,
            code: Vec::new(),
            routines: Vec::new(),
            texts: IndexSet::new(),
        };
        for (number, method) in class.methods.iter().enumerate() {
            let (entry, typing) = (jvm.code.len(), &jvm.verified.typings[number]);
            jvm.routines.push(Routine {
                entry,
                locals: typing.slots.len(),
                cells: 2 * typing.slots.len() + typing.deepest,
            });
            for (index, (instruction, target)) in
                method.code.iter().zip(method.targets()).enumerate()
            {
                let op = jvm.translate(
                    Place { method: number, index },
                    (entry + target.unwrap_or(0)) as u32,
                );
                jvm.code.push(Step {
                    op: op.unwrap_or(Op::Goto { to: 0 }),
                    begins_statement: instruction.begins_statement,
                });
            }
        }
        for at in 1..jvm.code.len() {
            jvm.code[at - 1].op =
                paired(jvm.code[at - 1].op, jvm.code[at]).unwrap_or(jvm.code[at - 1].op);
        }
        jvm
    }

    /// `None` for an instruction that is never reached.
    fn translate(&mut self, place: Place, to: u32) -> Option<Op> {
        let (instruction, typing) = (
            &self.class.methods[place.method].code[place.index],
            &self.verified.typings[place.method],
        );
        let frame = typing.frames.get(place.index)?.as_ref()?;
        let top = (2 * typing.slots.len() + frame.depth) as u32;
        let local = typing.place_of(instruction.slot().unwrap_or_default()) as u32;
        let when = |comparison: Comparison| {
            (0..3).map(|bit| u8::from(comparison.holds(bit - 1, 0)) << bit).sum()
        };
        let rare = |taken: usize, what| Op::Rare { at: top - taken as u32, what };
        Some(match (instruction.opcode.effect, &instruction.operand) {
            (Effect::Push(Some(value)), _) | (Effect::Push(None), &Operand::Int(value)) => {
                Op::Set { to: top, value }
            }
            (_, Operand::Text(text)) => Op::Set {
                to: top,
                value: FIRST_TEXT - self.texts.insert_full(text.clone()).0 as i32,
            },
            (_, Operand::Field(field)) => {
                Op::Set { to: top, value: field_reference(SystemField::of(field)?) }
            }
            (_, &Operand::Increment(_, by)) => Op::Increment { at: local, by: by.into() },
            (_, Operand::Method(callee)) => {
                let parameters = Signature::of(&callee.descriptor)?.parameters.len();
                match (Builtin::of(callee), self.class.method_for(callee)) {
                    (Some(builtin), _) => rare(
                        parameters + usize::from(builtin.receiver().is_some()),
                        Rare::Builtin(builtin),
                    ),
                    (None, Some(method)) => rare(parameters, Rare::Call(method as u16)),
                    (None, None) => rare(0, Rare::MissingMethod),
                }
            }
            (Effect::Load(..), _) => Op::Copy { to: top, from: local },
            (Effect::Store(sort, _), _) if !frame.locals[local as usize].is(sort) => {
                Op::Define { to: local, from: top - 1, count: typing.slots.len() as u16, sort }
            }
            (Effect::Store(..), _) => Op::Copy { to: local, from: top - 1 },
            (Effect::Binary(Arithmetic::Add), _) => Op::Add { at: top - 2 },
            (Effect::Binary(Arithmetic::Sub), _) => Op::Sub { at: top - 2 },
            (Effect::Binary(Arithmetic::Mul), _) => Op::Mul { at: top - 2 },
            (Effect::Binary(how), _) => Op::Binary { at: top - 2, how },
            (Effect::Unary(how), _) => Op::Unary { at: top - 1, how },
            (Effect::Shuffle(_, []), _) => Op::Goto { to: self.code.len() as u32 + 1 },
            (Effect::Shuffle(1, _), _) => Op::Copy { to: top, from: top - 1 },
            (Effect::Shuffle(taken, _), _) => rare(taken.into(), Rare::Shuffle),
            (Effect::IfZero(_, comparison), _) => {
                Op::IfZero { at: top - 1, when: when(comparison), to }
            }
            (Effect::IfCompare(_, comparison), _) => {
                Op::IfCompare { at: top - 2, when: when(comparison), to }
            }
            (Effect::Goto, _) => Op::Goto { to },
            (Effect::NewArray, _) => rare(1, Rare::NewArray),
            (Effect::ArrayLoad, _) => rare(2, Rare::ArrayLoad),
            (Effect::ArrayStore, _) => rare(3, Rare::ArrayStore),
            (Effect::ArrayLength, _) => rare(1, Rare::ArrayLength),
            (Effect::Return(sort), _) => {
                rare(sort.is_some().into(), Rare::Return { gives: sort.is_some() })
            }
            _ => Op::Set { to: top, value: NULL },
        })
    }

    /// The number by which breakpoints name an instruction.
    pub fn address(&self, place: Place) -> usize {
        self.routines[place.method].entry + place.index
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        (0..self.code.len()).map(|pc| self.place(pc))
    }

    fn place(&self, pc: usize) -> Place {
        let method = self.routines.partition_point(|routine| routine.entry <= pc) - 1;
        Place { method, index: pc - self.routines[method].entry }
    }

    pub fn method(&self, place: Place) -> &super::Method {
        &self.class.methods[place.method]
    }

    /// How many values the stack holds before an instruction, unless no path reaches it.
    pub fn stack_depth(&self, place: Place) -> Option<usize> {
        Some(self.verified.typings[place.method].frames[place.index].as_ref()?.depth)
    }

    pub fn instruction(&self, place: Place) -> &Instruction {
        &self.class.methods[place.method].code[place.index]
    }

    /// The next instruction of each running method, innermost first.
    pub fn call_stack<'a>(&'a self, state: &'a State) -> impl Iterator<Item = Place> {
        std::iter::once(&state.current)
            .chain(state.callers.iter().rev())
            .map(|activation| self.place(activation.pc))
    }

    pub fn next_place(&self, state: &State) -> Place {
        self.place(state.current.pc)
    }

    /// The operand stack of the running method, from the top down.
    pub fn stack<'a>(&'a self, state: &'a State) -> Vec<Value<'a>> {
        let place = self.next_place(state);
        let typing = &self.verified.typings[place.method];
        let Some(frame) = typing.frames[place.index].as_ref().filter(|_| !state.finished) else {
            return Vec::new();
        };
        let cells = &state.cells[state.current.base + 2 * typing.slots.len()..][..frame.depth];
        typing
            .stack(frame)
            .zip(cells.iter().rev())
            .filter_map(|(held, &cell)| self.shown(state, held, cell))
            .collect()
    }

    /// The locals of the running method, with a value for those that have one.
    pub fn locals<'a>(&'a self, state: &'a State) -> Vec<Local<'a>> {
        let place = self.next_place(state);
        let typing = &self.verified.typings[place.method];
        let (cells, tags) = state.cells[state.current.base..].split_at(typing.slots.len());
        let at_entry = typing.frames[0].iter().flat_map(|frame| frame.locals.iter());
        let values = at_entry.zip(cells).zip(tags).map(|((&first, &cell), &tag)| {
            let stored = [(Sort::Int, Type::Int), (Sort::Reference, Type::Object)];
            self.shown(
                state,
                stored.iter().find(|known| tag_of(known.0) == tag).map_or(first, |known| known.1),
                cell,
            )
        });
        typing.slots.iter().zip(values).map(|(&slot, value)| Local { slot, value }).collect()
    }

    fn shown<'a>(&'a self, state: &'a State, held: Type, cell: i32) -> Option<Value<'a>> {
        Some(match (held, cell) {
            (Type::Unusable, _) => return None,
            (Type::Int, _) => Value::Int(cell),
            (_, NULL) => Value::Null,
            (_, 1) => Value::Arguments,
            (_, 2..) => Value::Array(&state.arrays[cell as usize - 1]),
            (_, ..=FIRST_TEXT) => Value::Text(&self.texts[(FIRST_TEXT - cell) as usize]),
            _ => Value::Stream(["System.out", "System.err", "System.in"][(-1 - cell) as usize]),
        })
    }
}
