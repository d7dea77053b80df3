//! Division by a number that is known beforehand, without the processor's slow division
//! (Granlund and Montgomery 1994, "Division by invariant integers using multiplication").

/// `value / 2^bits`. A shift rounds down, so a negative value is raised first.
pub(super) fn by_power(value: i32, bits: i32) -> i32 {
    let raise = if value < 0 { (1 << bits) - 1 } else { 0 };
    (value + raise) >> bits
}

/// `value % 2^bits`
pub(super) fn remainder_by_power(value: i32, bits: i32) -> i32 {
    value - (by_power(value, bits) << bits)
}

#[derive(Clone, Copy)]
pub(super) struct Divisor {
    number: i32,
    /// `1 / number` with 64 binary places, rounded up. The error is too small to carry the
    /// quotient of two 32-bit integers past a whole number.
    reciprocal: i64,
}

impl Divisor {
    /// The reciprocal of anything smaller does not fit.
    pub const SMALLEST: i32 = 3;

    pub fn new(number: i32) -> Divisor {
        let reciprocal = (1 << i64::BITS) / i128::from(number) + 1;
        Divisor { number, reciprocal: reciprocal as i64 }
    }

    pub fn quotient(self, value: i32) -> i32 {
        let rounded_down = (i128::from(value) * i128::from(self.reciprocal)) >> i64::BITS;
        // WHILE rounds towards zero. Thanks to the error, no negative product is a whole number.
        rounded_down as i32 + i32::from(value < 0)
    }

    pub fn remainder(self, value: i32) -> i32 {
        value - self.quotient(value) * self.number
    }
}
