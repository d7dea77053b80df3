//! Which ints of a method are the codes of characters, so that 49 can be shown as `'1'`.
//!
//! The JVM does not tell the two apart. What `read` or `charAt` gives and what `print(char)` takes
//! are codes, and so is whatever is stored with, compared with or taken from a code. This is a
//! guess, made in one pass down the code, and only the screen goes by it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::descriptor::Primitive;
use super::opcode::{Arithmetic, Effect, Elements, Sort};
use super::verify::{Frame, Typing};
use super::{Instruction, Member, Method};

/// Only so many values from the top of each stack are remembered.
const MOST_VALUES: usize = 8;

/// Where a value on the stack has come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    Local(u16),
    /// By its index in the method.
    Instruction(usize),
}

#[derive(Default)]
pub(crate) struct Characters {
    /// Before each instruction, from the top down.
    stacks: Vec<Vec<Origin>>,
    codes: FxHashSet<Origin>,
}

/// Does it call a method whose one parameter is a char?
fn takes_character(instruction: &Instruction) -> bool {
    instruction.callee().is_some_and(|callee| callee.descriptor.contains("(C)"))
}

fn gives_character(instruction: &Instruction) -> bool {
    let is_read = |callee: &Member| callee.class.starts_with("java/io/") && callee.name == "read";
    instruction.opcode.effect == Effect::ArrayLoad(Elements::Of(Primitive::Char))
        || instruction
            .callee()
            .is_some_and(|callee| is_read(callee) || callee.descriptor.ends_with(")C"))
}

impl Characters {
    pub fn of(method: &Method, typing: &Typing) -> Characters {
        let mut characters = Characters::default();
        if !method.code.iter().any(|own| gives_character(own) || takes_character(own)) {
            return characters;
        }
        let mut known = Vec::new();
        let mut alike = Vec::new();
        let mut stack: Vec<Origin> = Vec::new();
        for (index, (instruction, frame)) in method.code.iter().zip(&typing.frames).enumerate() {
            let own = Origin::Instruction(index);
            // After a jump, the line above says nothing of the stack.
            stack.resize(frame.as_ref().map_or(0, Frame::depth), own);
            characters.stacks.push(stack.iter().rev().take(MOST_VALUES).copied().collect());
            if frame.is_none() {
                continue;
            }
            let arity = instruction.arity();
            let popped = stack.split_off(stack.len() - arity.pops);
            let local = instruction.slot().map(Origin::Local);
            match (instruction.opcode.effect, local, &popped[..]) {
                (Effect::Store(..), Some(local), &[stored]) => alike.push((local, stored)),
                (Effect::IfCompare(..), _, &[left, right]) => alike.push((left, right)),
                (
                    Effect::Binary(Sort::Int, Arithmetic::Sub),
                    _,
                    &[left, right @ Origin::Instruction(_)],
                ) => {
                    alike.push((left, right));
                }
                (_, _, &[.., printed]) if takes_character(instruction) => known.push(printed),
                _ if gives_character(instruction) => known.push(own),
                _ => {}
            }
            if let Effect::Shuffle(_, order) = instruction.opcode.effect {
                stack.extend(order.iter().map(|&place| popped[usize::from(place)]));
            } else {
                stack.extend(std::iter::repeat_n(local.unwrap_or(own), arity.pushes));
            }
        }
        characters.codes = spread(known, &alike);
        characters
    }

    /// Does the method have no codes at all?
    pub fn is_empty(&self) -> bool {
        self.codes.is_empty()
    }

    pub fn is_in_local(&self, slot: u16) -> bool {
        self.codes.contains(&Origin::Local(slot))
    }

    pub fn is_pushed_by(&self, index: usize) -> bool {
        self.codes.contains(&Origin::Instruction(index))
    }

    /// Is a code so many slots below the top of the stack, just before the instruction `index`?
    pub fn is_on_stack(&self, index: usize, below_top: usize) -> bool {
        let origin = self.stacks.get(index).and_then(|stack| stack.get(below_top));
        origin.is_some_and(|origin| self.codes.contains(origin))
    }
}

/// `known`, and all that the pairs in `alike` join to it.
fn spread(mut known: Vec<Origin>, alike: &[(Origin, Origin)]) -> FxHashSet<Origin> {
    let mut partners: FxHashMap<Origin, Vec<Origin>> = FxHashMap::default();
    for &(one, other) in alike {
        partners.entry(one).or_default().push(other);
        partners.entry(other).or_default().push(one);
    }
    let mut codes = FxHashSet::default();
    while let Some(origin) = known.pop() {
        codes.insert(origin);
        known.extend(partners.remove(&origin).unwrap_or_default());
    }
    codes
}
