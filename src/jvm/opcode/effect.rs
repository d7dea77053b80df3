//! What instructions do. The verifier reads this as a change of types, and the machine of values.

/// Ints and references have instructions of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Int,
    Reference,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Negate,
    ToByte,
    ToChar,
    ToShort,
}

impl Unary {
    #[inline]
    pub fn apply(self, value: i32) -> i32 {
        match self {
            Unary::Negate => value.wrapping_neg(),
            Unary::ToByte => (value as i8).into(),
            Unary::ToChar => (value as u16).into(),
            Unary::ToShort => (value as i16).into(),
        }
    }
}

/// How a call finds its method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dispatch {
    Static,
    /// Through an object, which lies under the arguments.
    Virtual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// Pushes this int, or else the operand.
    Push(Option<i32>),
    PushNull,
    /// Of this slot, or else of the operand.
    Load(Sort, Option<u16>),
    Store(Sort, Option<u16>),
    Increment,
    Binary(Arithmetic),
    Unary(Unary),
    /// Pops so many values, and pushes those at these places among them, the deepest being 0.
    Shuffle(u8, &'static [u8]),
    /// Compares the top value with 0 or null.
    IfZero(Sort, Comparison),
    IfCompare(Sort, Comparison),
    Goto,
    NewArray,
    ArrayLoad,
    ArrayStore,
    ArrayLength,
    GetStatic,
    Invoke(Dispatch),
    Return(Option<Sort>),
}
