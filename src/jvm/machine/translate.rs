//! Turns verified instructions into ops.

use rustc_hash::FxHashMap;

use super::fields::Fields;
use super::link::{Callee, Link, Target, link};
use super::op::{Address, Cell, Op, Orderings, Rare, Step};
use crate::jvm::descriptor::{CLASS, Declared, STRING};
use crate::jvm::heap::{Heap, NULL};
use crate::jvm::number::Number;
use crate::jvm::opcode::{Arithmetic, Dispatch, Effect, Owner, Sort};
use crate::jvm::program::Program;
use crate::jvm::verify::{Frame, Typing, Verified};
use crate::jvm::{Instruction, Operand, library};

/// Stands for an instruction that no path reaches.
const NEVER_RUN: Op = Op::Goto { to: 0 };

/// All the methods of a program, one after the other.
pub(super) struct Code {
    pub steps: Vec<Step>,
    /// One for each method.
    pub routines: Vec<Routine>,
    pub links: Vec<Link>,
    pub fields: Fields,
    /// As it is when a run begins, with the constants.
    pub heap: Heap,
    /// For each switch by its address, the address under each of its labels.
    pub switches: FxHashMap<usize, Vec<usize>>,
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

pub(super) fn translate(program: &Program, verified: &Verified) -> Code {
    let mut heap = Heap::new();
    let fields = Fields::of(program, &mut heap);
    let code = Code {
        steps: Vec::new(),
        routines: Vec::new(),
        links: Vec::new(),
        fields,
        heap,
        switches: FxHashMap::default(),
    };
    let mut translator = Translator { program, verified, code, linked: FxHashMap::default() };
    for (number, typing) in verified.typings.iter().enumerate() {
        translator.method(number, typing);
    }
    let mut code = translator.code;
    // The later ones of a group keep their own ops, for jumps to them and for single steps.
    for first in 0..code.steps.len() {
        if let Some(all) = grouped(&code.steps[first..]) {
            code.steps[first].op = all;
        }
    }
    code
}

/// The op that does the work of the first few steps, for the commonest groups.
fn grouped(steps: &[Step]) -> Option<Op> {
    const LONGEST_GROUP: usize = 4;
    let later = steps[1..].iter().take(LONGEST_GROUP - 1).take_while(|step| !step.begins_statement);
    let ops: Vec<Op> = steps[..1].iter().chain(later).map(|step| step.op).collect();
    match ops[..] {
        [Op::Copy { to: at, from }, Op::Copy { to: above, from: second }, ref rest @ ..]
            if above == at + 1 =>
        {
            Some(match *rest {
                // A `dup` reads the cell that the first has only just written.
                [Op::IfCompare { at: left, when, to }, ..] if left == at && second != at => {
                    Op::LoadLoadIf { at, from, second, when, to }
                }
                _ => Op::LoadLoad { to: at, from, second },
            })
        }
        [Op::Copy { to: at, from }, Op::Set { to: above, value }, ref rest @ ..]
            if above == at + 1 =>
        {
            Some(match *rest {
                [Op::IfCompare { at: left, when, to }, ..] if left == at => {
                    Op::LoadSetIf { at, from, value, when, to }
                }
                [Op::Add { at: left }, Op::Copy { to, from: sum }] if left == at && sum == at => {
                    Op::LoadSetAddStore { at, from, value, to }
                }
                _ => Op::LoadSet { to: at, from, value },
            })
        }
        [Op::Add { at }, Op::Copy { to, from }, ..] if from == at => Some(Op::AddStore { at, to }),
        _ => None,
    }
}

struct Translator<'a> {
    program: &'a Program,
    verified: &'a Verified,
    code: Code,
    /// The index of each link, by the class, the opcode and the operand that it is for.
    linked: FxHashMap<(usize, u8, &'a Operand), usize>,
}

impl<'a> Translator<'a> {
    fn method(&mut self, number: usize, typing: &'a Typing) {
        let method = self.program.method(number);
        let routine = Routine::new(self.code.steps.len(), typing);
        self.code.routines.push(routine);
        for (index, targets) in method.targets().into_iter().enumerate() {
            let instruction = &method.code[index];
            let op = match typing.frames.get(index) {
                Some(Some(frame)) => {
                    let targets = targets.iter().map(|target| routine.entry + target).collect();
                    self.op(number, Site { typing, routine, index, instruction, frame, targets })
                }
                _ => NEVER_RUN,
            };
            self.code.steps.push(Step { op, begins_statement: instruction.begins_statement });
        }
    }

    fn op(&mut self, method: usize, site: Site<'a>) -> Op {
        let instruction = site.instruction;
        match (instruction.opcode.effect, &instruction.operand) {
            (_, Operand::Lacking(_)) => site.rare(Rare::Other),
            (Effect::Push(_), Operand::Text(text)) => {
                site.push(self.code.heap.constant_text(STRING, text).cell())
            }
            (Effect::Push(_), Operand::Class(name)) => {
                site.push(self.code.heap.constant_text(CLASS, name).cell())
            }
            (Effect::Get(Owner::Class), Operand::Field(field))
                if let Some(constant) = library::constant(field) =>
            {
                site.push_number(constant)
            }
            (Effect::Get(_) | Effect::Put(_) | Effect::Invoke(_) | Effect::New, _) => {
                site.rare(self.linked(method, instruction))
            }
            (Effect::Return(sort), _) => {
                let result = match self.program.method(method).signature().result {
                    Some(Declared::Primitive(primitive)) => Some(primitive),
                    _ => None,
                };
                site.rare(Rare::Return(sort.map_or(0, Sort::slots) as u8, result))
            }
            (Effect::Switch, _) => {
                let op = site.rare(Rare::Other);
                self.code.switches.insert(site.routine.entry + site.index, site.targets);
                op
            }
            _ => site.op(),
        }
    }

    fn linked(&mut self, method: usize, instruction: &'a Instruction) -> Rare {
        let class = self.program.owner(method);
        let Code { links, fields, .. } = &mut self.code;
        let index = *self
            .linked
            .entry((class, instruction.opcode.byte, &instruction.operand))
            .or_insert_with(|| {
                links.push(link(self.program, fields, class, instruction));
                links.len() - 1
            });
        match links[index] {
            Link { ref uses, target: Target::Method(Callee::Own(callee), _) }
                if uses.is_empty()
                    && instruction.opcode.effect == Effect::Invoke(Dispatch::Static)
                    && !self.verified.faults.contains_key(&callee) =>
            {
                Rare::Call(callee as u32)
            }
            _ => Rare::Linked(index as u32),
        }
    }
}

/// An instruction, with what is known where it stands.
struct Site<'a> {
    typing: &'a Typing,
    routine: Routine,
    index: usize,
    instruction: &'a Instruction,
    frame: &'a Frame,
    /// The address under each of its labels.
    targets: Vec<usize>,
}

impl Site<'_> {
    /// For an instruction that names nothing outside its method.
    fn op(&self) -> Op {
        let at = self.operands();
        match (self.instruction.opcode.effect, &self.instruction.operand) {
            (Effect::Push(_), _) if let Some(number) = self.instruction.number() => {
                self.push_number(number)
            }
            (Effect::PushNull, _) => self.push(NULL),
            (
                Effect::Load(Sort::Long | Sort::Double, _)
                | Effect::Store(Sort::Long | Sort::Double, _),
                _,
            ) => self.rare(Rare::Other),
            (Effect::Load(..), _) => Op::Copy { to: at, from: self.local() },
            (Effect::Store(sort, _), _) if self.frame.locals[self.local() as usize].is(sort) => {
                Op::Copy { to: self.local(), from: at }
            }
            (Effect::Store(sort, _), _) => {
                let tag_distance = self.routine.locals as u16;
                Op::Define { to: self.local(), from: at, tag_distance, sort }
            }
            (Effect::Increment, &Operand::Increment(_, by)) => {
                Op::Increment { at: self.local(), by: by.into() }
            }
            (Effect::Binary(Sort::Int, Arithmetic::Add), _) => Op::Add { at },
            (Effect::Binary(Sort::Int, Arithmetic::Sub), _) => Op::Sub { at },
            (Effect::Binary(Sort::Int, Arithmetic::Mul), _) => Op::Mul { at },
            (Effect::Binary(Sort::Int, how), _) => Op::Binary { at, how },
            (Effect::Negate(Sort::Int), _) => Op::Negate { at },
            // `nop` and `pop` have nothing to do, as the next op knows where the top is.
            (Effect::Shuffle(_, []), _) => {
                Op::Goto { to: (self.routine.entry + self.index + 1) as Address }
            }
            (Effect::Shuffle(1, [0, 0]), _) => Op::Copy { to: at + 1, from: at },
            (Effect::IfZero(_, comparison), _) => {
                Op::IfZero { at, when: Orderings::of(comparison), to: self.target() }
            }
            (Effect::IfCompare(_, comparison), _) => {
                Op::IfCompare { at, when: Orderings::of(comparison), to: self.target() }
            }
            (Effect::Goto, _) => Op::Goto { to: self.target() },
            (Effect::ArrayLoad(_), _) => self.rare(Rare::ArrayLoad),
            (Effect::ArrayStore(_), _) => self.rare(Rare::ArrayStore),
            _ => self.rare(Rare::Other),
        }
    }

    fn push(&self, value: i32) -> Op {
        Op::Set { to: self.operands(), value }
    }

    fn push_number(&self, number: Number) -> Op {
        if number.sort().slots() == 1 {
            self.push(number.bits() as i32)
        } else {
            self.rare(Rare::Other)
        }
    }

    fn rare(&self, what: Rare) -> Op {
        Op::Rare { at: self.operands(), what }
    }

    /// The deepest of the cells that it pops, or else the one just above the stack.
    fn operands(&self) -> Cell {
        (self.routine.stack_start() + self.frame.depth() - self.instruction.arity().pops) as Cell
    }

    fn local(&self) -> Cell {
        let slot = self.instruction.slot().expect("a load, a store or an increment names a local");
        self.typing.place_of(slot) as Cell
    }

    fn target(&self) -> Address {
        self.targets[0] as Address
    }
}
