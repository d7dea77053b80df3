//! The transfer function: what each instruction takes from a frame, and what it leaves there.

use std::rc::Rc;

use super::flow::Flow;
use super::frame::{Frame, Typing};
use super::mistakes::{Mistake, Mistakes};
use crate::jvm::library::{Builtin, SystemField};
use crate::jvm::opcode::{Dispatch, Effect, Sort};
use crate::jvm::types::{Signature, Type};
use crate::jvm::{Class, Instruction, Member, Operand};
use crate::source::limits;

/// A type takes a byte, and the limit on memory counts cells of eight.
const TYPES_A_CELL: usize = 8;

/// What stays the same throughout a method.
#[derive(Clone, Copy)]
pub(super) struct Transfer<'a> {
    pub class: &'a Class,
    pub flow: &'a Flow<'a>,
    pub mistakes: Mistakes<'a>,
    /// What the method is declared to return.
    pub result: Option<Type>,
}

impl Transfer<'_> {
    /// The frame that the instruction `at` makes of the one before it.
    pub fn frame_after(&self, at: usize, typing: &mut Typing) -> Result<Frame, Mistake> {
        let frame = typing.frames[at].clone().expect("only a reached instruction is run");
        let instruction = &self.flow.method.code[at];
        let mut step = Step { transfer: *self, at, instruction, typing, frame };
        step.run()?;
        Ok(step.frame)
    }
}

/// One instruction at work on a frame.
struct Step<'a> {
    transfer: Transfer<'a>,
    at: usize,
    instruction: &'a Instruction,
    typing: &'a mut Typing,
    frame: Frame,
}

impl Step<'_> {
    fn run(&mut self) -> Result<(), Mistake> {
        use Type::{Int, Ints, Null, Text, Texts};
        match (self.instruction.opcode.effect, &self.instruction.operand) {
            (Effect::Push(_), Operand::Text(_)) => self.replace(&[], &[Text]),
            (Effect::Push(_), _) => self.replace(&[], &[Int]),
            (Effect::PushNull, _) => self.replace(&[], &[Null]),
            (Effect::Load(sort, _), _) => self.replace(&[], &[self.local(sort)?]),
            (Effect::Store(sort, _), _) => self.store(sort),
            (Effect::Increment, _) => self.local(Sort::Int).map(drop),
            (Effect::Shuffle(taken, order), _) => self.shuffle(taken.into(), order),
            (Effect::Binary(_), _) => self.replace(&[Int, Int], &[Int]),
            (Effect::Unary(_), _) => self.replace(&[Int], &[Int]),
            (Effect::IfZero(sort, _), _) => self.replace(&[Type::any_of(sort)], &[]),
            (Effect::IfCompare(sort, _), _) => self.replace(&[Type::any_of(sort); 2], &[]),
            (Effect::Goto, _) => Ok(()),
            (Effect::NewArray, _) => self.replace(&[Int], &[Ints]),
            (Effect::ArrayLoad, _) => self.replace(&[Ints, Int], &[Int]),
            (Effect::ArrayStore, _) => self.replace(&[Ints, Int, Int], &[]),
            (Effect::ArrayLength, _) if self.top() == Some(Texts) => self.replace(&[Texts], &[Int]),
            (Effect::ArrayLength, _) => self.replace(&[Ints], &[Int]),
            (Effect::GetStatic, Operand::Field(field)) => {
                let field = SystemField::of(field).expect("any other field is unsupported");
                self.replace(&[], &[field.declared_type()])
            }
            (Effect::Invoke(dispatch), Operand::Method(callee)) => self.invoke(dispatch, callee),
            (Effect::Return(sort), _) => self.return_from_method(sort),
            (Effect::GetStatic | Effect::Invoke(_), _) => unreachable!("these take a member"),
        }
    }

    /// Pops values that fit `wanted`, and pushes `given`. The last of each is the top.
    fn replace(&mut self, wanted: &[Type], given: &[Type]) -> Result<(), Mistake> {
        self.pop_fitting(wanted)?;
        for &pushed in given {
            self.push(pushed);
        }
        Ok(())
    }

    fn top(&self) -> Option<Type> {
        self.typing.stack(&self.frame).next()
    }

    fn push(&mut self, pushed: Type) {
        self.frame.stack = self.typing.stacks.push(self.frame.stack, pushed);
    }

    /// Pops so many values of any types, and gives those with the top last.
    fn pop(&mut self, count: usize) -> Result<Vec<Type>, Mistake> {
        let depth = self.frame.depth();
        let mut popped = Vec::new();
        for _ in 0..count {
            let Some((top, below)) = self.typing.stacks.pop(self.frame.stack) else {
                return Err(self.transfer.mistakes.underflow(self.at, count, depth));
            };
            popped.push(top);
            self.frame.stack = below;
        }
        popped.reverse();
        Ok(popped)
    }

    fn pop_fitting(&mut self, wanted: &[Type]) -> Result<Vec<Type>, Mistake> {
        let popped = self.pop(wanted.len())?;
        for (below_top, (&found, &wanted)) in popped.iter().zip(wanted).rev().enumerate() {
            if !found.fits(wanted) {
                return Err(self
                    .transfer
                    .mistakes
                    .wrong_operand(self.at, below_top, wanted, found));
            }
        }
        Ok(popped)
    }

    fn shuffle(&mut self, taken: usize, order: &[u8]) -> Result<(), Mistake> {
        let popped = self.pop(taken)?;
        for &place in order {
            self.push(popped[usize::from(place)]);
        }
        Ok(())
    }

    fn slot(&self) -> u16 {
        self.instruction.slot().expect("a load, a store or an increment names a local")
    }

    fn store(&mut self, sort: Sort) -> Result<(), Mistake> {
        let stored = self.pop_fitting(&[Type::any_of(sort)])?[0];
        let place = self.typing.place_of(self.slot());
        if self.frame.locals[place] != stored {
            // Each instruction so far may have had to copy the locals, as this one does.
            limits::AUTOMATON_CELLS.check(self.at * self.frame.locals.len() / TYPES_A_CELL)?;
            Rc::make_mut(&mut self.frame.locals)[place] = stored;
        }
        Ok(())
    }

    /// The type of the local that the instruction reads, which has to be of this sort.
    fn local(&self, sort: Sort) -> Result<Type, Mistake> {
        let held = self.frame.locals[self.typing.place_of(self.slot())];
        if held.is(sort) { Ok(held) } else { Err(self.why_unreadable(held, sort)) }
    }

    /// The likeliest cause is a path on which the local is never set.
    fn why_unreadable(&self, held: Type, sort: Sort) -> Mistake {
        let Transfer { flow, mistakes, .. } = self.transfer;
        let slot = self.slot();
        let first = self.typing.frames[0].as_ref().expect("the first instruction is reached");
        let is_parameter = first.locals[self.typing.place_of(slot)].is(sort);
        if !is_parameter
            && matches!(held, Type::Unusable | Type::Texts)
            && let Some(path) = flow.path_without_store(slot, self.at)
        {
            return mistakes.unset_local(self.at, slot, held, &path);
        }
        mistakes.wrong_local(self.at, slot, held)
    }

    /// That the method exists is found out only when the call is made, as on the JVM.
    fn invoke(&mut self, dispatch: Dispatch, callee: &Member) -> Result<(), Mistake> {
        let receiver = Builtin::of(callee).and_then(Builtin::receiver);
        let needed = if receiver.is_some() { Dispatch::Virtual } else { Dispatch::Static };
        if dispatch != needed {
            return Err(self.transfer.mistakes.wrong_call(self.at, callee, needed));
        }
        let Some(signature) = Signature::of(&callee.descriptor) else {
            let problem = self.transfer.class.missing_method(callee);
            return Err(problem.or_at(self.instruction.span).into());
        };
        let arguments = [receiver.as_slice(), &signature.parameters].concat();
        self.replace(&arguments, signature.result.as_slice())
    }

    fn return_from_method(&mut self, sort: Option<Sort>) -> Result<(), Mistake> {
        match (sort, self.transfer.result) {
            (None, None) => Ok(()),
            (Some(sort), Some(declared)) if declared.is(sort) => self.replace(&[declared], &[]),
            (_, declared) => Err(self.transfer.mistakes.wrong_return(self.at, declared)),
        }
    }
}
