//! Where each instruction lies in a class file, and its bytes there (JVM specification, chapter 4).

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::descriptor::Declared;
use super::opcode::{Effect, Opcode, Takes};
use super::{Class, Instruction, Method, Operand, Switch};
use crate::source::{Problem, Result, limits};

/// The prefix that gives the next instruction operands of two bytes.
const WIDE: u8 = 0xc4;
const LDC_W: u8 = 0x13;
const LDC_W_SIZE: usize = 3;
/// The operand of `newarray boolean`. The other types follow.
const FIRST_ARRAY_TYPE: u8 = 4;
/// The numbers of a switch begin at a multiple of this.
const ALIGNMENT: usize = 4;
/// The largest slot or index that one byte can name.
const MOST_IN_A_BYTE: usize = u8::MAX as usize;
/// A bound on the entries of the pool that any class needs for itself.
const ENTRIES_OF_A_CLASS: usize = 20;

/// The entries of the constant pool that instructions name. Numbers and strings come first,
/// since `ldc` reaches only the first 255.
pub(crate) struct Pool {
    entries: IndexSet<Operand, FxBuildHasher>,
    /// Longs and doubles come last, as each takes two numbers.
    first_wide: usize,
}

const WIDE_RANK: u8 = 2;

fn rank_in_pool(takes: Takes) -> Option<u8> {
    match takes {
        Takes::Constant | Takes::WideConstant => Some(0),
        Takes::Field | Takes::Method | Takes::InterfaceMethod | Takes::Recipe => Some(1),
        Takes::Class | Takes::ElementClass | Takes::Dimensions => Some(1),
        Takes::TwoSlotConstant => Some(WIDE_RANK),
        _ => None,
    }
}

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
        for rank in 0..=WIDE_RANK {
            for instruction in class.methods.iter().flat_map(|method| &method.code) {
                if rank_in_pool(instruction.opcode.takes) == Some(rank) {
                    entries.insert(instruction.operand.clone());
                }
            }
        }
        let is_narrow =
            |entry: &&Operand| !matches!(entry, Operand::Number(own) if own.sort().slots() == 2);
        let first_wide = entries.iter().filter(is_narrow).count();
        Pool { entries, first_wide }
    }

    /// The first is number 1.
    pub fn entries(&self) -> impl Iterator<Item = &Operand> {
        self.entries.iter()
    }

    /// The number of a constant, field or method that the class names.
    pub fn index(&self, operand: &Operand) -> usize {
        let place = self.entries.get_index_of(operand);
        let place = place.expect("the pool has what its class's instructions name");
        1 + place + place.saturating_sub(self.first_wide)
    }

    /// A bound on the size of the whole pool, with the names that its entries refer to.
    fn bound(&self) -> usize {
        let with_its_parts = |entry: &Operand| match entry {
            Operand::Number(number) => number.sort().slots(),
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

    /// For an instruction at `offset`, whose labels are so many bytes away.
    pub fn bytes(&self, instruction: &Instruction, offset: usize, distances: &[i32]) -> Vec<u8> {
        let byte = instruction.opcode.byte;
        let is_wide = self.widens(instruction);
        let index = || self.index(&instruction.operand) as u16;
        match (instruction.opcode.takes, &instruction.operand) {
            (Takes::Byte, Operand::Number(number)) => vec![byte, number.bits() as u8],
            (Takes::Short, Operand::Number(number)) => with_two_bytes(byte, number.bits() as u16),
            (Takes::Constant, _) if is_wide => with_two_bytes(LDC_W, index()),
            (Takes::Constant, _) => vec![byte, index() as u8],
            (Takes::InterfaceMethod, _) => {
                [with_two_bytes(byte, index()), vec![instruction.arity().pops as u8, 0]].concat()
            }
            (Takes::Recipe, _) => [with_two_bytes(byte, index()), vec![0, 0]].concat(),
            (Takes::Dimensions, &Operand::Array(_, count)) => {
                [with_two_bytes(byte, index()), vec![count]].concat()
            }
            (takes, _) if rank_in_pool(takes).is_some() => with_two_bytes(byte, index()),
            (Takes::Label, _) => with_two_bytes(byte, distances[0] as u16),
            (Takes::WideLabel, _) => [&[byte][..], &distances[0].to_be_bytes()].concat(),
            (takes, Operand::Switch(switch)) => {
                let mut bytes = vec![0; (offset + 1).next_multiple_of(ALIGNMENT) - offset];
                bytes[0] = byte;
                bytes.extend(
                    switch_numbers(takes, switch, distances).into_iter().flat_map(i32::to_be_bytes),
                );
                bytes
            }
            (_, &Operand::Slot(slot)) if is_wide => [[WIDE, byte], slot.to_be_bytes()].concat(),
            (_, &Operand::Slot(slot)) => vec![byte, slot as u8],
            (_, &Operand::Increment(slot, amount)) if is_wide => {
                [[WIDE, byte], slot.to_be_bytes(), amount.to_be_bytes()].concat()
            }
            (_, &Operand::Increment(slot, amount)) => vec![byte, slot as u8, amount as u8],
            (_, Operand::Array(class, _)) => match Declared::element_of(class) {
                Some(Declared::Primitive(element)) => vec![byte, FIRST_ARRAY_TYPE + element as u8],
                _ => unreachable!("an array of references names its class in the pool"),
            },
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
                _ => self.bytes(instruction, offset, &vec![0; instruction.labels().len()]).len(),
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

/// The distance to the default, and then the cases.
fn switch_numbers(takes: Takes, switch: &Switch, distances: &[i32]) -> Vec<i32> {
    let keys: Vec<i32> = switch.cases.iter().map(|case| case.0).collect();
    let mut numbers = vec![distances[keys.len()]];
    if takes == Takes::Table {
        numbers.extend(keys.first().into_iter().chain(keys.last()).chain(&distances[..keys.len()]));
    } else {
        numbers.push(keys.len() as i32);
        numbers.extend(keys.iter().zip(distances).flat_map(|(&key, &distance)| [key, distance]));
    }
    numbers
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
    for (index, targets) in method.targets().into_iter().enumerate() {
        let Some(&target) = targets.first() else { continue };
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
