//! The transfer function: what each instruction takes from a frame, and what it leaves there.

use super::flow::Flow;
use super::frame::{Frame, Typing};
use super::mistakes::{Mistake, Mistakes};
use crate::jvm::descriptor::{CLASS, Declared, OBJECT, Primitive, STRING, THROWABLE};
use crate::jvm::opcode::{Effect, Elements, Sort};
use crate::jvm::program::Program;
use crate::jvm::types::Type;
use crate::jvm::{Class, Instruction, Operand};

/// What stays the same throughout a method.
#[derive(Clone, Copy)]
pub(super) struct Transfer<'a> {
    pub program: &'a Program,
    pub class: &'a Class,
    pub flow: &'a Flow<'a>,
    pub mistakes: Mistakes<'a>,
    /// What the method is declared to return.
    pub result: Option<&'a Type>,
}

impl Transfer<'_> {
    /// The frame that the instruction `at` makes of the one before it.
    pub fn frame_after(
        &self,
        at: usize,
        frame: Frame,
        typing: &mut Typing,
    ) -> Result<Frame, Mistake> {
        let instruction = &self.flow.method.code[at];
        let depth_before = frame.depth();
        let mut step = Step { transfer: *self, at, instruction, typing, frame, depth_before };
        step.run()?;
        Ok(step.frame)
    }
}

/// One instruction at work on a frame.
pub(super) struct Step<'a> {
    pub transfer: Transfer<'a>,
    pub at: usize,
    pub instruction: &'a Instruction,
    pub typing: &'a mut Typing,
    pub frame: Frame,
    depth_before: usize,
}

impl Step<'_> {
    fn run(&mut self) -> Result<(), Mistake> {
        use Type::Int;
        let any = Type::any_of;
        match (self.instruction.opcode.effect, &self.instruction.operand) {
            (Effect::Lacking | Effect::Goto, _) | (_, Operand::Lacking(_)) => Ok(()),
            (Effect::Push(_), _) => self.replace(&[], Some(self.constant())),
            (Effect::PushNull, _) => self.replace(&[], Some(Type::Null)),
            (Effect::Load(sort, _), _) => self.replace(&[], Some(self.local(sort)?)),
            (Effect::Store(sort, _), _) => self.store(sort),
            (Effect::Increment, _) => self.local(Sort::Int).map(drop),
            (Effect::Shuffle(taken, order), _) => self.shuffle(taken.into(), order),
            (Effect::Binary(sort, how), _) => {
                self.replace(&[any(sort), any(how.right_sort(sort))], Some(any(sort)))
            }
            (Effect::Negate(sort), _) => self.replace(&[any(sort)], Some(any(sort))),
            (Effect::Convert(from, to), _) => self.replace(&[any(from)], Some(any(to.sort()))),
            (Effect::Compare(sort, _), _) => self.replace(&[any(sort), any(sort)], Some(Int)),
            (Effect::IfZero(sort, _), _) => self.pop_sort(sort).map(drop),
            (Effect::IfCompare(sort, _), _) => self.replace(&[any(sort), any(sort)], None),
            (Effect::Switch, _) => self.replace(&[Int], None),
            (Effect::New, Operand::Class(class)) => {
                self.replace(&[], Some(Type::Raw { class: class.clone(), made_at: Some(self.at) }))
            }
            (Effect::NewArray, Operand::Array(class, dimensions)) => {
                self.replace(&vec![Int; usize::from(*dimensions)], Some(Type::Class(class.clone())))
            }
            (Effect::ArrayLoad(elements), _) => {
                self.pop(&Int)?;
                let element = self.pop_array(Some(elements))?;
                self.replace(&[], Some(element))
            }
            (Effect::ArrayStore(elements), _) => {
                self.replace(&[Int, any(elements.sort())], None)?;
                self.pop_array(Some(elements)).map(drop)
            }
            (Effect::ArrayLength, _) => {
                self.pop_array(None)?;
                self.replace(&[], Some(Int))
            }
            (Effect::CheckCast, Operand::Class(class)) => {
                self.replace(&[Type::class(OBJECT)], Some(Type::Class(class.clone())))
            }
            (Effect::InstanceOf, _) => self.replace(&[Type::class(OBJECT)], Some(Int)),
            (Effect::Get(owner), _) => self.get(owner),
            (Effect::Put(owner), _) => self.put(owner),
            (Effect::Invoke(_) | Effect::Join, _) => self.invoke(),
            (Effect::Throw, _) => self.replace(&[Type::class(THROWABLE)], None),
            (Effect::Return(sort), _) => self.return_from_method(sort),
            (Effect::New | Effect::NewArray | Effect::CheckCast, _) => {
                unreachable!("these take a class")
            }
        }
    }

    fn constant(&self) -> Type {
        match (self.instruction.number(), &self.instruction.operand) {
            (Some(number), _) => Type::any_of(number.sort()),
            (None, Operand::Class(_)) => Type::class(CLASS),
            (None, _) => Type::class(STRING),
        }
    }

    /// Pops values that fit `wanted`, whose last is the top, and pushes `given`.
    pub fn replace(&mut self, wanted: &[Type], given: Option<Type>) -> Result<(), Mistake> {
        for own in wanted.iter().rev() {
            self.pop(own)?;
        }
        for slot in given.into_iter().flat_map(Type::in_slots) {
            self.push_slot(slot);
        }
        Ok(())
    }

    fn push_slot(&mut self, pushed: Type) {
        self.frame.stack = self.typing.stacks.push(self.frame.stack, pushed);
    }

    fn pop_slot(&mut self) -> Result<Type, Mistake> {
        let Some((top, below)) = self.typing.stacks.pop(self.frame.stack) else {
            return Err(self.transfer.mistakes.underflow(self.at, self.depth_before));
        };
        self.frame.stack = below;
        Ok(top)
    }

    /// Pops a value of one slot or of two, which has to pass the test.
    pub fn pop_if(
        &mut self,
        wanted: impl Fn() -> String,
        test: impl Fn(&Type) -> bool,
    ) -> Result<Type, Mistake> {
        let below_top = self.depth_before - self.frame.depth();
        let found = match self.pop_slot()? {
            Type::SecondSlot => self.pop_slot()?,
            narrow => narrow,
        };
        if test(&found) {
            Ok(found)
        } else {
            Err(self.transfer.mistakes.wrong_operand(self.at, below_top, &wanted(), &found))
        }
    }

    pub fn pop(&mut self, wanted: &Type) -> Result<Type, Mistake> {
        let program = self.transfer.program;
        self.pop_if(|| wanted.described(), |found| found.fits(wanted, program))
    }

    /// Here an object will do that has not had its `<init>`.
    fn pop_sort(&mut self, sort: Sort) -> Result<Type, Mistake> {
        self.pop_if(|| Type::any_of(sort).described(), |found| found.is(sort))
    }

    /// Pops an array with these elements, or with any, and gives the type of an element.
    fn pop_array(&mut self, wanted: Option<Elements>) -> Result<Type, Mistake> {
        let element = |array: &Type| match array {
            Type::Class(class) => Declared::element_of(class),
            _ => None,
        };
        let test = |found: &Type| match (element(found), wanted) {
            (None, _) => *found == Type::Null,
            (Some(_), None) | (Some(Declared::Class(_)), Some(Elements::References)) => true,
            (Some(Declared::Primitive(own)), Some(Elements::Of(wanted))) => {
                own == wanted || (own, wanted) == (Primitive::Boolean, Primitive::Byte)
            }
            _ => false,
        };
        let described = || match wanted {
            None => "an array".into(),
            Some(Elements::References) => "an array of references".into(),
            Some(Elements::Of(primitive)) => format!("an array of {}s", primitive.name()),
        };
        Ok(match (element(&self.pop_if(described, test)?), wanted) {
            (Some(declared), _) => Type::from(&declared),
            (None, Some(Elements::Of(primitive))) => Type::any_of(primitive.sort()),
            (None, _) => Type::Null,
        })
    }

    /// The slots of a long or a double have to stay together.
    fn shuffle(&mut self, taken: usize, order: &[u8]) -> Result<(), Mistake> {
        let mut popped = (0..taken).map(|_| self.pop_slot()).collect::<Result<Vec<Type>, _>>()?;
        popped.reverse();
        let mut previous = None;
        let mut parts_a_value = popped.first() == Some(&Type::SecondSlot);
        for &place in order {
            let pushed = popped[usize::from(place)].clone();
            parts_a_value |= pushed == Type::SecondSlot && previous != place.checked_sub(1);
            previous = Some(place);
            self.push_slot(pushed);
        }
        if parts_a_value { Err(self.transfer.mistakes.half_a_value(self.at)) } else { Ok(()) }
    }

    fn slot(&self) -> u16 {
        self.instruction.slot().expect("a load, a store or an increment names a local")
    }

    fn store(&mut self, sort: Sort) -> Result<(), Mistake> {
        let stored = self.pop_sort(sort)?;
        let first = self.typing.place_of(self.slot());
        for (place, held) in (first..).zip(stored.in_slots()) {
            self.frame.locals.set(place, held);
        }
        // Two longs may overlap, so a first slot that has lost its second is marked at once.
        if first > 0 && self.frame.locals[first - 1].is_wide() {
            self.frame.locals.set(first - 1, Type::Unusable);
        }
        Ok(())
    }

    /// The type of the local that the instruction reads, which has to be of this sort.
    fn local(&self, sort: Sort) -> Result<Type, Mistake> {
        let held = &self.frame.locals[self.typing.place_of(self.slot())];
        if held.is(sort) { Ok(held.clone()) } else { Err(self.why_unreadable(held, sort)) }
    }

    /// The likeliest cause is a path on which the local is never set.
    fn why_unreadable(&self, held: &Type, sort: Sort) -> Mistake {
        let Transfer { flow, mistakes, .. } = self.transfer;
        let slot = self.slot();
        let first = self.typing.frames[0].as_ref().expect("the first instruction is reached");
        let is_parameter = first.locals[self.typing.place_of(slot)].is(sort);
        let holds_arguments = flow.method.is_main() && slot == 0;
        if !is_parameter
            && (*held == Type::Unusable || holds_arguments)
            && let Some(path) = flow.path_without_store(slot, self.at)
        {
            return mistakes.unset_local(self.at, slot, held, &path);
        }
        mistakes.wrong_local(self.at, slot, held)
    }

    fn return_from_method(&mut self, sort: Option<Sort>) -> Result<(), Mistake> {
        match (sort, self.transfer.result) {
            (None, None) if self.frame.is_this_raw => {
                Err(self.transfer.mistakes.no_super_call(self.at))
            }
            (None, None) => Ok(()),
            (Some(sort), Some(declared)) if declared.is(sort) => self.pop(declared).map(drop),
            (_, declared) => Err(self.transfer.mistakes.wrong_return(self.at, declared)),
        }
    }
}
