//! What instructions do. The verifier reads this as a change of types, and the machine of values.

use std::cmp::Ordering;

use crate::jvm::descriptor::Primitive;
use crate::jvm::number::Number;

/// Each has instructions of its own, which begin with `i`, `l`, `f`, `d` and `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Int,
    Long,
    Float,
    Double,
    Reference,
}

impl Sort {
    pub const ALL: [Sort; 5] = [Sort::Int, Sort::Long, Sort::Float, Sort::Double, Sort::Reference];

    /// The locals that a value takes, or the places on the stack.
    pub fn slots(self) -> usize {
        if matches!(self, Sort::Long | Sort::Double) { 2 } else { 1 }
    }

    pub fn name(self) -> &'static str {
        match self {
            Sort::Int => "int",
            Sort::Long => "long",
            Sort::Float => "float",
            Sort::Double => "double",
            Sort::Reference => "reference",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Ushr,
}

impl Arithmetic {
    pub fn sign(self) -> &'static str {
        match self {
            Arithmetic::Add => "+",
            Arithmetic::Sub => "-",
            Arithmetic::Mul => "*",
            Arithmetic::Div => "/",
            Arithmetic::Rem => "%",
            Arithmetic::And => "and",
            Arithmetic::Or => "or",
            Arithmetic::Xor => "xor",
            Arithmetic::Shl => "<<",
            Arithmetic::Shr => ">>",
            Arithmetic::Ushr => ">>>",
        }
    }

    /// That of the right operand. A shift goes by an int, whatever is shifted.
    pub fn right_sort(self, left: Sort) -> Sort {
        if matches!(self, Arithmetic::Shl | Arithmetic::Shr | Arithmetic::Ushr) {
            Sort::Int
        } else {
            left
        }
    }

    /// The result as it would be if ints had no bounds, where it can be too large for one.
    pub fn unbounded(self, a: i32, b: i32) -> Option<i64> {
        let a = i64::from(a);
        let b = i64::from(b);
        match self {
            Arithmetic::Add => Some(a + b),
            Arithmetic::Sub => Some(a - b),
            Arithmetic::Mul => Some(a * b),
            Arithmetic::Div => a.checked_div(b),
            _ => None,
        }
    }

    /// Wraps round at 32 bits. `None` is a division by zero.
    #[inline]
    pub fn apply(self, a: i32, b: i32) -> Option<i32> {
        Some(match self {
            Arithmetic::Div | Arithmetic::Rem if b == 0 => return None,
            Arithmetic::Add => a.wrapping_add(b),
            Arithmetic::Sub => a.wrapping_sub(b),
            Arithmetic::Mul => a.wrapping_mul(b),
            Arithmetic::Div => a.wrapping_div(b),
            Arithmetic::Rem => a.wrapping_rem(b),
            Arithmetic::And => a & b,
            Arithmetic::Or => a | b,
            Arithmetic::Xor => a ^ b,
            Arithmetic::Shl => a.wrapping_shl(b as u32),
            Arithmetic::Shr => a.wrapping_shr(b as u32),
            Arithmetic::Ushr => (a as u32).wrapping_shr(b as u32) as i32,
        })
    }

    /// The same in 64 bits.
    pub fn apply_to_longs(self, a: i64, b: i64) -> Option<i64> {
        Some(match self {
            Arithmetic::Div | Arithmetic::Rem if b == 0 => return None,
            Arithmetic::Add => a.wrapping_add(b),
            Arithmetic::Sub => a.wrapping_sub(b),
            Arithmetic::Mul => a.wrapping_mul(b),
            Arithmetic::Div => a.wrapping_div(b),
            Arithmetic::Rem => a.wrapping_rem(b),
            Arithmetic::And => a & b,
            Arithmetic::Or => a | b,
            Arithmetic::Xor => a ^ b,
            Arithmetic::Shl => a.wrapping_shl(b as u32),
            Arithmetic::Shr => a.wrapping_shr(b as u32),
            Arithmetic::Ushr => (a as u64).wrapping_shr(b as u32) as i64,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Eq,
    Ne,
    Lt,
    Ge,
    Gt,
    Le,
}

impl Comparison {
    #[inline]
    pub fn holds(self, a: i32, b: i32) -> bool {
        match self {
            Comparison::Eq => a == b,
            Comparison::Ne => a != b,
            Comparison::Lt => a < b,
            Comparison::Ge => a >= b,
            Comparison::Gt => a > b,
            Comparison::Le => a <= b,
        }
    }

    /// As Java writes it.
    pub fn sign(self) -> &'static str {
        match self {
            Comparison::Eq => "==",
            Comparison::Ne => "!=",
            Comparison::Lt => "<",
            Comparison::Ge => ">=",
            Comparison::Gt => ">",
            Comparison::Le => "<=",
        }
    }

    pub fn opposite(self) -> Comparison {
        match self {
            Comparison::Eq => Comparison::Ne,
            Comparison::Ne => Comparison::Eq,
            Comparison::Lt => Comparison::Ge,
            Comparison::Ge => Comparison::Lt,
            Comparison::Gt => Comparison::Le,
            Comparison::Le => Comparison::Gt,
        }
    }
}

/// How a call finds its method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dispatch {
    Static,
    /// By the class of an object, which lies under the arguments.
    Virtual,
    Interface,
    /// With an object, but by the class that the instruction names.
    Special,
}

/// Whose field it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Class,
    Object,
}

/// What the array of a load or a store holds. `baload` and `bastore` also take booleans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Elements {
    Of(Primitive),
    References,
}

impl Elements {
    pub fn sort(self) -> Sort {
        match self {
            Elements::Of(primitive) => primitive.sort(),
            Elements::References => Sort::Reference,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// Pushes this number, or else the operand.
    Push(Option<Number>),
    PushNull,
    /// Of this slot, or else of the operand.
    Load(Sort, Option<u16>),
    Store(Sort, Option<u16>),
    Increment,
    Binary(Sort, Arithmetic),
    Negate(Sort),
    Convert(Sort, Primitive),
    /// Pushes -1, 0 or 1. A NaN gives this ordering.
    Compare(Sort, Ordering),
    /// Pops so many slots, and pushes those at these places among them, the deepest being 0.
    Shuffle(u8, &'static [u8]),
    /// Compares the top value with 0 or null.
    IfZero(Sort, Comparison),
    IfCompare(Sort, Comparison),
    Goto,
    Switch,
    New,
    NewArray,
    ArrayLoad(Elements),
    ArrayStore(Elements),
    ArrayLength,
    Get(Owner),
    Put(Owner),
    CheckCast,
    InstanceOf,
    Invoke(Dispatch),
    /// `invokedynamic`, which the machine has only as far as it joins strings.
    Join,
    Throw,
    Return(Option<Sort>),
    /// For threads and subroutines, which the machine lacks. A run stops here.
    Lacking,
}
