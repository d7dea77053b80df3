//! Where each instruction lies in a class file, and its bytes there.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::opcode::{Effect, Opcode, Takes};
use super::*;
use crate::source::{Result, limits};

const WIDE: u8 = 0xc4;
const LDC_W: u8 = 0x13;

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
        let taking = |kinds: [Takes; 2]| {
            let code = class.methods.iter().flat_map(|method| &method.code);
            code.filter(move |instruction| kinds.contains(&instruction.opcode.takes))
                .map(|instruction| instruction.operand.clone())
        };
        Pool(
            taking([Takes::Constant, Takes::WideConstant])
                .chain(taking([Takes::Field, Takes::Method]))
                .collect(),
        )
    }

    /// The first is number 1.
    pub fn entries(&self) -> impl Iterator<Item = &Operand> {
        self.0.iter()
    }

    pub fn index(&self, operand: &Operand) -> usize {
        self.0.get_index_of(operand).map_or(0, |index| index + 1)
    }

    /// A bound on the size of the whole pool, with the names that the entries and the class itself need.
    fn bound(&self) -> usize {
        let slots = |entry: &Operand| match entry {
            Operand::Int(_) => 1,
            Operand::Text(_) => 2,
            _ => 6,
        };
        20 + self.entries().map(slots).sum::<usize>()
    }

    /// Does it need the longer form: `ldc_w`, or the prefix `wide`?
    pub fn widens(&self, instruction: &Instruction) -> bool {
        match instruction.operand {
            Operand::Slot(slot) => slot > 255,
            Operand::Increment(slot, amount) => slot > 255 || i8::try_from(amount).is_err(),
            _ => {
                instruction.opcode.takes == Takes::Constant
                    && self.index(&instruction.operand) > 255
            }
        }
    }

    /// `distance` is that of a jump, in bytes.
    pub fn bytes(&self, instruction: &Instruction, distance: i32) -> Vec<u8> {
        let (byte, wide) = (instruction.opcode.byte, self.widens(instruction));
        let long = |byte: u8, operand: i32| vec![byte, (operand >> 8) as u8, operand as u8];
        let index = || self.index(&instruction.operand) as i32;
        match (instruction.opcode.takes, &instruction.operand) {
            (Takes::Byte, Operand::Int(number)) => vec![byte, *number as u8],
            (Takes::Short, Operand::Int(number)) => long(byte, *number),
            (Takes::Constant, _) if wide => long(LDC_W, index()),
            (Takes::Constant, _) => vec![byte, index() as u8],
            (Takes::WideConstant | Takes::Field | Takes::Method, _) => long(byte, index()),
            (Takes::Label, _) => long(byte, distance),
            (Takes::WideLabel, _) => [&[byte][..], &distance.to_be_bytes()].concat(),
            (_, Operand::Slot(slot)) if wide => [&[WIDE, byte][..], &slot.to_be_bytes()].concat(),
            (_, Operand::Slot(slot)) => vec![byte, *slot as u8],
            (_, Operand::Increment(slot, amount)) if wide => {
                [[WIDE, byte], slot.to_be_bytes(), amount.to_be_bytes()].concat()
            }
            (_, Operand::Increment(slot, amount)) => vec![byte, *slot as u8, *amount as u8],
            (_, Operand::IntArray) => vec![byte, 10],
            _ => vec![byte],
        }
    }

    /// The offset of each instruction, and last the size of the method.
    pub fn offsets(&self, method: &Method) -> Vec<usize> {
        self.offsets_if(method, false)
    }

    /// Jasmin orders the pool as it likes, so in a large one any `ldc` may come out as `ldc_w`.
    fn longest_offsets(&self, method: &Method) -> Vec<usize> {
        self.offsets_if(method, self.bound() > 255)
    }

    fn offsets_if(&self, method: &Method, every_ldc_wide: bool) -> Vec<usize> {
        let size = |instruction: &Instruction| match instruction.opcode.takes {
            Takes::Constant if every_ldc_wide => 3,
            _ => self.bytes(instruction, 0).len(),
        };
        let ends = method.code.iter().scan(0, |offset, instruction| {
            *offset += size(instruction);
            Some(*offset)
        });
        std::iter::once(0).chain(ends).collect()
    }

    /// The jumps that may be too far for a two-byte distance.
    pub fn far_jumps(&self, method: &Method) -> Vec<usize> {
        far_jumps(method, &self.longest_offsets(method))
    }

    /// Refuses what no class file can hold.
    pub fn check(&self, class: &Class, order: PoolOrder) -> Result<()> {
        for method in &class.methods {
            let offsets = match order {
                PoolOrder::Any => self.longest_offsets(method),
                PoolOrder::Ours => self.offsets(method),
            };
            let first_outside =
                offsets.partition_point(|&offset| offset <= limits::METHOD_SIZE.most) - 1;
            if let Some(instruction) = method.code.get(first_outside) {
                return Err(limits::METHOD_SIZE.exceeded().or_at(instruction.span));
            }
            if let Some(&jump) = far_jumps(method, &offsets).first() {
                let problem = crate::source::Problem::at(
                    method.code[jump].span,
                    "this jump is longer than 32 KiB, which Jasmin miscompiles",
                );
                return Err(problem.hint("use goto_w"));
            }
            for instruction in &method.code {
                if let Operand::Text(text) = &instruction.operand {
                    // A class file stores each half of a surrogate pair in three bytes.
                    let size = text
                        .chars()
                        .map(|c| if c.len_utf16() == 2 { 6 } else { c.len_utf8() })
                        .sum();
                    limits::STRING_CONSTANT
                        .check(size)
                        .map_err(|problem| problem.or_at(instruction.span))?;
                }
            }
        }
        limits::CONSTANT_POOL.check(
            self.bound() + class.methods.iter().map(|method| method.variables.len()).sum::<usize>(),
        )
    }
}

fn far_jumps(method: &Method, offsets: &[usize]) -> Vec<usize> {
    let is_far = |&(index, target): &(usize, Option<usize>)| {
        method.code[index].opcode.takes == Takes::Label
            && target
                .is_some_and(|target| offsets[target].abs_diff(offsets[index]) > i16::MAX as usize)
    };
    method.targets().into_iter().enumerate().filter(is_far).map(|(index, _)| index).collect()
}

/// The conditional jump that is taken exactly when `jump` is not.
pub(crate) fn opposite(jump: &Opcode) -> Option<&'static Opcode> {
    match jump.effect {
        Effect::IfCompare(sort, comparison) => {
            Some(Opcode::with(Effect::IfCompare(sort, comparison.opposite())))
        }
        _ => None,
    }
}
