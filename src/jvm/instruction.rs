//! An instruction with its operand.

use std::rc::Rc;

use super::descriptor::{Declared, Signature};
use super::number::Number;
use super::opcode::{Dispatch, Effect, Opcode, Owner, Sort};
use crate::source::Span;

pub(crate) const CONSTRUCTOR: &str = "<init>";

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub opcode: &'static Opcode,
    pub operand: Operand,
    /// The text that it was read or compiled from. Empty if the user wrote none.
    pub span: Span,
    /// Has a compiler marked it as the first of a statement? The machine's clock counts these.
    pub begins_statement: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    None,
    Number(Number),
    Text(Rc<str>),
    Slot(u16),
    /// A slot, and what to add to it.
    Increment(u16, i16),
    Label(Rc<str>),
    Switch(Rc<Switch>),
    Field(Rc<Member>),
    Method(Rc<Member>),
    Class(Rc<str>),
    /// The class of a new array, and how many of its dimensions are made.
    Array(Rc<str>, u8),
    Recipe(Rc<Recipe>),
    /// A constant that the machine lacks, such as a method handle, as it is written.
    Lacking(Rc<str>),
}

/// A field or a method of some class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub class: String,
    pub name: String,
    pub descriptor: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Switch {
    pub cases: Vec<(i32, Rc<str>)>,
    pub default: Rc<str>,
}

/// How an `invokedynamic` joins its arguments into a string.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Recipe {
    pub descriptor: String,
    /// The text before each argument, and last the text after them all.
    pub texts: Vec<String>,
}

impl Switch {
    /// Which of [`Instruction::labels`] it jumps to. The verifier sees to the order of the cases.
    pub fn chosen(&self, key: i32) -> usize {
        self.cases.binary_search_by_key(&key, |case| case.0).unwrap_or(self.cases.len())
    }
}

impl Member {
    pub fn field_type(&self) -> Declared {
        Declared::of(&self.descriptor).expect("a malformed descriptor is refused when it is read")
    }
}

/// How many slots an instruction takes from the stack, and how many it leaves there.
#[derive(Clone, Copy)]
pub(crate) struct Arity {
    pub pops: usize,
    pub pushes: usize,
}

impl Instruction {
    /// That of a call counts the result, which comes when the method returns.
    pub fn arity(&self) -> Arity {
        let object = |owner| usize::from(owner == Owner::Object);
        let (pops, pushes) = match (self.opcode.effect, &self.operand) {
            (Effect::Lacking, _) | (_, Operand::Lacking(_)) => (0, 0),
            (Effect::Increment | Effect::Goto | Effect::Return(None), _) => (0, 0),
            (Effect::Push(_), _) => (0, self.number().map_or(1, |number| number.sort().slots())),
            (Effect::PushNull | Effect::New, _) => (0, 1),
            (Effect::Load(sort, _), _) => (0, sort.slots()),
            (Effect::Store(sort, _) | Effect::Return(Some(sort)), _) => (sort.slots(), 0),
            (Effect::IfZero(..) | Effect::Switch | Effect::Throw, _) => (1, 0),
            (Effect::IfCompare(..), _) => (2, 0),
            (Effect::Negate(sort), _) => (sort.slots(), sort.slots()),
            (Effect::Convert(from, to), _) => (from.slots(), to.sort().slots()),
            (Effect::Compare(sort, _), _) => (2 * sort.slots(), 1),
            (Effect::Binary(sort, how), _) => {
                (sort.slots() + how.right_sort(sort).slots(), sort.slots())
            }
            (Effect::NewArray, &Operand::Array(_, dimensions)) => (dimensions.into(), 1),
            (
                Effect::NewArray | Effect::ArrayLength | Effect::CheckCast | Effect::InstanceOf,
                _,
            ) => (1, 1),
            (Effect::ArrayLoad(elements), _) => (2, elements.sort().slots()),
            (Effect::ArrayStore(elements), _) => (2 + elements.sort().slots(), 0),
            (Effect::Shuffle(taken, order), _) => (taken.into(), order.len()),
            (Effect::Get(owner), _) => (object(owner), self.member().field_type().sort().slots()),
            (Effect::Put(owner), _) => {
                (object(owner) + self.member().field_type().sort().slots(), 0)
            }
            (Effect::Invoke(_) | Effect::Join, _) => {
                let signature = self.signature();
                (
                    usize::from(self.has_receiver()) + signature.parameter_slots(),
                    signature.result_slots(),
                )
            }
        };
        Arity { pops, pushes }
    }

    /// Can the instruction below be the next to run?
    pub fn falls_through(&self) -> bool {
        self.opcode.falls_through() && !matches!(self.operand, Operand::Lacking(_))
    }

    /// The number that it pushes.
    pub fn number(&self) -> Option<Number> {
        match (self.opcode.effect, &self.operand) {
            (Effect::Push(Some(number)), _) | (_, &Operand::Number(number)) => Some(number),
            _ => None,
        }
    }

    /// The field or the method that it names.
    ///
    /// # Panics
    /// If its opcode takes neither.
    pub fn member(&self) -> &Member {
        match &self.operand {
            Operand::Field(member) | Operand::Method(member) => member,
            _ => unreachable!("an instruction has the operand that its opcode takes"),
        }
    }

    /// # Panics
    /// If it is no call.
    pub fn signature(&self) -> Signature {
        match &self.operand {
            Operand::Recipe(recipe) => Signature::known(&recipe.descriptor),
            _ => Signature::known(&self.member().descriptor),
        }
    }

    /// Is it a call with an object under its arguments?
    pub fn has_receiver(&self) -> bool {
        matches!(self.opcode.effect, Effect::Invoke(dispatch) if dispatch != Dispatch::Static)
    }

    /// The method that it calls.
    pub fn callee(&self) -> Option<&Member> {
        if let Operand::Method(callee) = &self.operand { Some(callee) } else { None }
    }

    pub fn calls(&self, class: &str, name: &str) -> bool {
        self.callee().is_some_and(|callee| callee.class == class && callee.name == name)
    }

    /// The class that it names, on its own or with a member.
    pub fn class(&self) -> Option<&str> {
        match &self.operand {
            Operand::Field(member) | Operand::Method(member) => Some(&member.class),
            Operand::Class(class) | Operand::Array(class, _) => Some(class),
            _ => None,
        }
    }

    /// The local variable that it reads or writes.
    pub fn slot(&self) -> Option<u16> {
        match self.operand {
            Operand::Slot(slot) | Operand::Increment(slot, _) => Some(slot),
            _ => self.opcode.implied_slot(),
        }
    }

    /// That local, and the next one too for a long or a double.
    pub fn slots(&self) -> impl Iterator<Item = u16> {
        let sort = match self.opcode.effect {
            Effect::Load(sort, _) | Effect::Store(sort, _) => sort,
            _ => Sort::Int,
        };
        self.slot().into_iter().flat_map(move |first| first..=first + (sort.slots() as u16 - 1))
    }

    /// Those that it may jump to. The default of a switch comes last.
    pub fn labels(&self) -> Vec<&Rc<str>> {
        match &self.operand {
            Operand::Label(name) => vec![name],
            Operand::Switch(switch) => {
                switch.cases.iter().map(|case| &case.1).chain([&switch.default]).collect()
            }
            _ => Vec::new(),
        }
    }
}
