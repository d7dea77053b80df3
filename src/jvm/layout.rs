//! Where each instruction lies in a class file, and its bytes there (JVM specification, chapter 4).

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::opcode::{Effect, Opcode, Takes};
use super::{Class, Instruction, Method, Operand};
use crate::source::{Problem, Result, limits};

/// The prefix that gives the next instruction operands of two bytes.
const WIDE: u8 = 0xc4;
const LDC_W: u8 = 0x13;
const LDC_W_SIZE: usize = 3;
/// The operand of `newarray int`.
const T_INT: u8 = 10;
/// The largest slot or index that one byte can name.
const MOST_IN_A_BYTE: usize = u8::MAX as usize;
/// A bound on the entries of the pool that any class needs for itself.
const ENTRIES_OF_A_CLASS: usize = 20;

/// The entries of the constant pool that instructions name. Numbers and strings come first,
/// since `ldc` reaches only the first 255.
pub(crate) struct Pool(IndexSet<Operand, FxBuildHasher>);

/// Who numbers the pool, which decides how long an `ldc` may turn out to be.
#[derive(Clone, Copy)]
pub(crate) enum PoolOrder {
    /// As [`Pool::of`] does.
    Ours,
    /// Some assembler, as it likes.
    Any,
}

impl Pool {
    pub fn of(class: &Class) -> Pool {
        let mut entries = IndexSet::default();
        for kinds in [[Takes::Constant, Takes::WideConstant], [Takes::Field, Takes::Method]] {
            for instruction in class.methods.iter().flat_map(|method| &method.code) {
                if kinds.contains(&instruction.opcode.takes) {
                    entries.insert(instruction.operand.clone());
                }
            }
        }
        Pool(entries)
    }

    /// The first is number 1.
    pub fn entries(&self) -> impl Iterator<Item = &Operand> {
        self.0.iter()
    }

    /// The number of a constant, field or method that the class names.
    pub fn index(&self, operand: &Operand) -> usize {
        self.0.get_index_of(operand).expect("the pool has what its class's instructions name") + 1
    }

    /// A bound on the size of the whole pool, with the names that its entries refer to.
    fn bound(&self) -> usize {
        let with_its_parts = |entry: &Operand| match entry {
            Operand::Int(_) => 1,
            // The string, and its characters.
            Operand::Text(_) => 2,
            // The member, its class and the class's name, and a pair of its name and descriptor.
            _ => 6,
        };
        ENTRIES_OF_A_CLASS + self.entries().map(with_its_parts).sum::<usize>()
    }

    /// Does it need the longer form: `ldc_w`, or the prefix `wide`?
    pub fn widens(&self, instruction: &Instruction) -> bool {
        match (instruction.opcode.takes, &instruction.operand) {
            (Takes::Constant, constant) => self.index(constant) > MOST_IN_A_BYTE,
            (_, &Operand::Slot(slot)) => u8::try_from(slot).is_err(),
            (_, &Operand::Increment(slot, amount)) => {
                u8::try_from(slot).is_err() || i8::try_from(amount).is_err()
            }
            _ => false,
        }
    }

    /// `distance` is that of a jump, in bytes.
    pub fn bytes(&self, instruction: &Instruction, distance: i32) -> Vec<u8> {
        let byte = instruction.opcode.byte;
        let is_wide = self.widens(instruction);
        let index = || self.index(&instruction.operand) as u16;
        match (instruction.opcode.takes, &instruction.operand) {
            (Takes::Byte, &Operand::Int(number)) => vec![byte, number as u8],
            (Takes::Short, &Operand::Int(number)) => with_two_bytes(byte, number as u16),
            (Takes::Constant, _) if is_wide => with_two_bytes(LDC_W, index()),
            (Takes::Constant, _) => vec![byte, index() as u8],
            (Takes::WideConstant | Takes::Field | Takes::Method, _) => {
                with_two_bytes(byte, index())
            }
            (Takes::Label, _) => with_two_bytes(byte, distance as u16),
            (Takes::WideLabel, _) => [&[byte][..], &distance.to_be_bytes()].concat(),
            (_, &Operand::Slot(slot)) if is_wide => [[WIDE, byte], slot.to_be_bytes()].concat(),
            (_, &Operand::Slot(slot)) => vec![byte, slot as u8],
            (_, &Operand::Increment(slot, amount)) if is_wide => {
                [[WIDE, byte], slot.to_be_bytes(), amount.to_be_bytes()].concat()
            }
            (_, &Operand::Increment(slot, amount)) => vec![byte, slot as u8, amount as u8],
            (_, Operand::IntArray) => vec![byte, T_INT],
            _ => vec![byte],
        }
    }

    /// The offset of each instruction, and last the size of the method.
    pub fn offsets(&self, method: &Method) -> Vec<usize> {
        self.longest_offsets(method, PoolOrder::Ours)
    }

    /// The offsets at their worst: in a large pool of any order, any `ldc` may become `ldc_w`.
    fn longest_offsets(&self, method: &Method, order: PoolOrder) -> Vec<usize> {
        let every_ldc_is_wide = matches!(order, PoolOrder::Any) && self.bound() > MOST_IN_A_BYTE;
        let mut offsets = vec![0];
        let mut offset = 0;
        for instruction in &method.code {
            offset += match instruction.opcode.takes {
                Takes::Constant if every_ldc_is_wide => LDC_W_SIZE,
                _ => self.bytes(instruction, 0).len(),
            };
            offsets.push(offset);
        }
        offsets
    }

    /// The jumps that may be too far for a two-byte distance.
    pub fn far_jumps(&self, method: &Method) -> Vec<usize> {
        far_jumps(method, &self.longest_offsets(method, PoolOrder::Any))
    }

    /// Refuses what no class file can hold.
    pub fn check(&self, class: &Class, order: PoolOrder) -> Result<()> {
        for method in &class.methods {
            check_distances(method, &self.longest_offsets(method, order))?;
            check_strings(method)?;
        }
        let names: usize = class.methods.iter().map(|method| method.variables.len()).sum();
        limits::CONSTANT_POOL.check(self.bound() + names)
    }
}

fn with_two_bytes(opcode: u8, operand: u16) -> Vec<u8> {
    let [high, low] = operand.to_be_bytes();
    vec![opcode, high, low]
}

fn check_distances(method: &Method, offsets: &[usize]) -> Result<()> {
    let first_outside = offsets.partition_point(|&offset| offset <= limits::METHOD_SIZE.most) - 1;
    if let Some(instruction) = method.code.get(first_outside) {
        return Err(limits::METHOD_SIZE.exceeded().or_at(instruction.span));
    }
    if let Some(&jump) = far_jumps(method, offsets).first() {
        let message = "this jump is longer than 32 KiB, which Jasmin miscompiles";
        return Err(Problem::at(method.code[jump].span, message).hint("use goto_w"));
    }
    Ok(())
}

fn check_strings(method: &Method) -> Result<()> {
    // A class file stores each half of a surrogate pair in three bytes.
    let stored_size = |c: char| if c.len_utf16() == 2 { 2 * 3 } else { c.len_utf8() };
    for instruction in &method.code {
        if let Operand::Text(text) = &instruction.operand {
            let size = text.chars().map(stored_size).sum();
            limits::STRING_CONSTANT
                .check(size)
                .map_err(|problem| problem.or_at(instruction.span))?;
        }
    }
    Ok(())
}

fn far_jumps(method: &Method, offsets: &[usize]) -> Vec<usize> {
    let mut far = Vec::new();
    for (index, target) in method.targets().into_iter().enumerate() {
        let Some(target) = target else { continue };
        let distance = offsets[target].abs_diff(offsets[index]);
        if method.code[index].opcode.takes == Takes::Label && distance > i16::MAX as usize {
            far.push(index);
        }
    }
    far
}

/// The jump that is taken exactly when `jump` is not, if that is one that compares two values.
pub(crate) fn opposite(jump: &Opcode) -> Option<&'static Opcode> {
    let Effect::IfCompare(sort, comparison) = jump.effect else { return None };
    Some(Opcode::with(Effect::IfCompare(sort, comparison.opposite())))
}
