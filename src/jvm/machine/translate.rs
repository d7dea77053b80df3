//! Turns verified instructions into ops.

use std::rc::Rc;

use indexmap::IndexSet;

use super::op::{Address, Cell, Op, Orderings, Rare, Step};
use super::state::{NULL, Reference};
use crate::jvm::library::{Builtin, SystemField};
use crate::jvm::opcode::{Arithmetic, Effect};
use crate::jvm::types::Signature;
use crate::jvm::verify::{Frame, Typing, Verified};
use crate::jvm::{Class, Instruction, Member, Operand};

/// Stands for an instruction that no path reaches.
const NEVER_RUN: Op = Op::Goto { to: 0 };

/// All the methods of a class, one after the other.
#[derive(Default)]
pub(super) struct Code {
    pub steps: Vec<Step>,
    /// One for each method.
    pub routines: Vec<Routine>,
    /// The string constants. Equal ones are one object, as on the JVM.
    pub texts: IndexSet<Rc<str>>,
}

/// Where a method begins, and the shape of its frame.
#[derive(Clone, Copy)]
pub(super) struct Routine {
    pub entry: usize,
    pub locals: usize,
    pub frame_size: usize,
}

impl Routine {
    fn new(entry: usize, typing: &Typing) -> Routine {
        let locals = typing.slots.len();
        Routine { entry, locals, frame_size: 2 * locals + typing.deepest }
    }

    /// The first cell of the operand stack, which lies above the locals and their tags.
    pub fn stack_start(&self) -> usize {
        2 * self.locals
    }
}

pub(super) fn translate(class: &Class, verified: &Verified) -> Code {
    let mut code = Code::default();
    for (method, typing) in class.methods.iter().zip(&verified.typings) {
        let routine = Routine::new(code.steps.len(), typing);
        code.routines.push(routine);
        for (index, target) in method.targets().into_iter().enumerate() {
            let instruction = &method.code[index];
            let op = match typing.frames.get(index) {
                Some(Some(frame)) => {
                    let site = Site { class, typing, routine, index, instruction, frame, target };
                    site.op(&mut code.texts)
                }
                _ => NEVER_RUN,
            };
            code.steps.push(Step { op, begins_statement: instruction.begins_statement });
        }
    }
    // The second of a pair keeps its own op, for jumps to it and for single steps.
    for second in 1..code.steps.len() {
        if let Some(both) = paired(code.steps[second - 1].op, code.steps[second]) {
            code.steps[second - 1].op = both;
        }
    }
    code
}

/// The op that does the work of both, for the commonest pairs.
fn paired(first: Op, second: Step) -> Option<Op> {
    if second.begins_statement {
        return None;
    }
    match (first, second.op) {
        (Op::Copy { to, from }, Op::Copy { to: above, from: second }) if above == to + 1 => {
            Some(Op::LoadLoad { to, from, second })
        }
        (Op::Copy { to, from }, Op::Set { to: above, value }) if above == to + 1 => {
            Some(Op::LoadSet { to, from, value })
        }
        (Op::Add { at }, Op::Copy { to, from }) if from == at => Some(Op::AddStore { at, to }),
        _ => None,
    }
}

/// An instruction, with what is known where it stands.
struct Site<'a> {
    class: &'a Class,
    typing: &'a Typing,
    routine: Routine,
    index: usize,
    instruction: &'a Instruction,
    frame: &'a Frame,
    target: Option<usize>,
}

impl Site<'_> {
    fn op(&self, texts: &mut IndexSet<Rc<str>>) -> Op {
        match (self.instruction.opcode.effect, &self.instruction.operand) {
            (Effect::Push(Some(value)), _) | (Effect::Push(None), &Operand::Int(value)) => {
                self.push(value)
            }
            (Effect::Push(None), Operand::Text(text)) => {
                let (index, _) = texts.insert_full(text.clone());
                self.push(Reference::Text(index).cell())
            }
            (Effect::PushNull, _) => self.push(NULL),
            (Effect::GetStatic, Operand::Field(field)) => {
                let field = SystemField::of(field).expect("any other field is unsupported");
                self.push(Reference::Stream(field).cell())
            }
            (Effect::Load(..), _) => Op::Copy { to: self.free_cell(), from: self.local() },
            (Effect::Store(sort, _), _) if self.frame.locals[self.local() as usize].is(sort) => {
                Op::Copy { to: self.local(), from: self.operands(1) }
            }
            (Effect::Store(sort, _), _) => {
                let tag_distance = self.routine.locals as u16;
                Op::Define { to: self.local(), from: self.operands(1), tag_distance, sort }
            }
            (Effect::Increment, &Operand::Increment(_, by)) => {
                Op::Increment { at: self.local(), by: by.into() }
            }
            (Effect::Binary(Arithmetic::Add), _) => Op::Add { at: self.operands(2) },
            (Effect::Binary(Arithmetic::Sub), _) => Op::Sub { at: self.operands(2) },
            (Effect::Binary(Arithmetic::Mul), _) => Op::Mul { at: self.operands(2) },
            (Effect::Binary(how), _) => Op::Binary { at: self.operands(2), how },
            (Effect::Unary(how), _) => Op::Unary { at: self.operands(1), how },
            // `nop` and `pop` have nothing to do, as the next op knows where the top is.
            (Effect::Shuffle(_, []), _) => Op::Goto { to: self.address(self.index + 1) },
            (Effect::Shuffle(1, [0, 0]), _) => {
                Op::Copy { to: self.free_cell(), from: self.operands(1) }
            }
            (Effect::Shuffle(taken, _), _) => self.rare(taken.into(), Rare::Shuffle),
            (Effect::IfZero(_, comparison), _) => {
                let when = Orderings::of(comparison);
                Op::IfZero { at: self.operands(1), when, to: self.target() }
            }
            (Effect::IfCompare(_, comparison), _) => {
                let when = Orderings::of(comparison);
                Op::IfCompare { at: self.operands(2), when, to: self.target() }
            }
            (Effect::Goto, _) => Op::Goto { to: self.target() },
            (Effect::NewArray, _) => self.rare(1, Rare::NewArray),
            (Effect::ArrayLoad, _) => self.rare(2, Rare::ArrayLoad),
            (Effect::ArrayStore, _) => self.rare(3, Rare::ArrayStore),
            (Effect::ArrayLength, _) => self.rare(1, Rare::ArrayLength),
            (Effect::Invoke(_), Operand::Method(callee)) => self.call(callee),
            (Effect::Return(None), _) => self.rare(0, Rare::Return),
            (Effect::Return(Some(_)), _) => self.rare(1, Rare::ReturnValue),
            (Effect::Push(None) | Effect::GetStatic | Effect::Increment | Effect::Invoke(_), _) => {
                unreachable!("an instruction has the operand that its opcode takes")
            }
        }
    }

    fn call(&self, callee: &Member) -> Op {
        let signature = Signature::of(&callee.descriptor).expect("the verifier has read it");
        let parameters = signature.parameters.len();
        if let Some(builtin) = Builtin::of(callee) {
            let receivers = usize::from(builtin.receiver().is_some());
            return self.rare(receivers + parameters, Rare::Builtin(builtin));
        }
        match self.class.method_for(callee) {
            Some(method) => self.rare(parameters, Rare::Call(method as u16)),
            None => self.rare(0, Rare::MissingMethod),
        }
    }

    fn push(&self, value: i32) -> Op {
        Op::Set { to: self.free_cell(), value }
    }

    fn rare(&self, operands: usize, what: Rare) -> Op {
        Op::Rare { at: self.operands(operands), what }
    }

    /// The cell just above the stack.
    fn free_cell(&self) -> Cell {
        (self.routine.stack_start() + self.frame.depth()) as Cell
    }

    /// The deepest of so many cells at the top of the stack.
    fn operands(&self, count: usize) -> Cell {
        self.free_cell() - count as Cell
    }

    fn local(&self) -> Cell {
        let slot = self.instruction.slot().expect("a load, a store or an increment names a local");
        self.typing.place_of(slot) as Cell
    }

    fn address(&self, index: usize) -> Address {
        (self.routine.entry + index) as Address
    }

    fn target(&self) -> Address {
        self.address(self.target.expect("a jump's label is defined"))
    }
}
