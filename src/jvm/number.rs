//! The four kinds of number that the JVM computes with, and its arithmetic on them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Rem, Sub};

use super::descriptor::Primitive;
use super::opcode::{Arithmetic, Sort};

/// Two are equal if they have the same bits, so NaN equals itself.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.sort() == other.sort() && self.bits() == other.bits()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.bits().hash(hasher);
    }
}

/// `as` does what the JVM's conversions do: it wraps between integers, rounds a real towards 0
/// and no further than the bounds, and makes 0 of NaN.
macro_rules! cast {
    ($value:expr, $sort:expr) => {
        match $sort {
            Sort::Long => Number::Long($value as i64),
            Sort::Float => Number::Float($value as f32),
            Sort::Double => Number::Double($value as f64),
            Sort::Int | Sort::Reference => Number::Int($value as i32),
        }
    };
}

impl Number {
    pub fn sort(self) -> Sort {
        match self {
            Number::Int(_) => Sort::Int,
            Number::Long(_) => Sort::Long,
            Number::Float(_) => Sort::Float,
            Number::Double(_) => Sort::Double,
        }
    }

    pub fn bits(self) -> i64 {
        match self {
            Number::Int(value) => value.into(),
            Number::Long(value) => value,
            Number::Float(value) => value.to_bits().cast_signed().into(),
            Number::Double(value) => value.to_bits().cast_signed(),
        }
    }

    /// The number that begins at the first cell. A reference is read as the int that stands for it.
    pub fn in_cells(sort: Sort, cells: &[i32]) -> Number {
        let wide = || i64::from(cells[0].cast_unsigned()) | (i64::from(cells[1]) << i32::BITS);
        match sort {
            Sort::Int | Sort::Reference => Number::Int(cells[0]),
            Sort::Float => Number::Float(f32::from_bits(cells[0].cast_unsigned())),
            Sort::Long => Number::Long(wide()),
            Sort::Double => Number::Double(f64::from_bits(wide().cast_unsigned())),
        }
    }

    /// Writes it over the first cell, or the first two.
    pub fn write(self, cells: &mut [i32]) {
        cells[0] = self.bits() as i32;
        if self.sort().slots() == 2 {
            cells[1] = (self.bits() >> i32::BITS) as i32;
        }
    }

    #[expect(clippy::cast_lossless, reason = "one macro has all the conversions")]
    pub fn converted(self, to: Primitive) -> Number {
        let converted = match self {
            Number::Int(value) => cast!(value, to.sort()),
            Number::Long(value) => cast!(value, to.sort()),
            Number::Float(value) => cast!(value, to.sort()),
            Number::Double(value) => cast!(value, to.sort()),
        };
        match converted {
            Number::Int(value) => Number::Int(to.narrowed(value)),
            wider => wider,
        }
    }

    pub fn as_double(self) -> f64 {
        f64::from_bits(self.converted(Primitive::Double).bits().cast_unsigned())
    }

    pub fn negated(self) -> Number {
        match self {
            Number::Int(value) => Number::Int(value.wrapping_neg()),
            Number::Long(value) => Number::Long(value.wrapping_neg()),
            Number::Float(value) => Number::Float(-value),
            Number::Double(value) => Number::Double(-value),
        }
    }

    /// `None` is a division of integers by zero.
    pub fn combined(self, how: Arithmetic, right: Number) -> Option<Number> {
        Some(match (self, right) {
            (Number::Int(a), Number::Int(b)) => Number::Int(how.apply(a, b)?),
            (Number::Long(a), b) => Number::Long(how.apply_to_longs(a, b.bits())?),
            (Number::Float(a), Number::Float(b)) => Number::Float(on_reals(how, a, b)),
            (a, b) => Number::Double(on_reals(how, a.as_double(), b.as_double())),
        })
    }

    /// `None` if either is NaN.
    pub fn compared(self, right: Number) -> Option<Ordering> {
        match self {
            Number::Int(_) | Number::Long(_) => Some(self.bits().cmp(&right.bits())),
            _ => self.as_double().partial_cmp(&right.as_double()),
        }
    }

    /// As a constant of Java's, whose suffix tells its kind: `1`, `1L`, `1.0f` or `1.0`.
    pub fn literal(self) -> String {
        match self {
            Number::Long(_) => format!("{self}L"),
            Number::Float(value) if value.is_finite() => format!("{self}f"),
            _ => self.to_string(),
        }
    }
}

fn on_reals<R>(how: Arithmetic, a: R, b: R) -> R
where
    R: Add<Output = R> + Sub<Output = R> + Mul<Output = R> + Div<Output = R> + Rem<Output = R>,
{
    match how {
        Arithmetic::Add => a + b,
        Arithmetic::Sub => a - b,
        Arithmetic::Mul => a * b,
        Arithmetic::Div => a / b,
        Arithmetic::Rem => a % b,
        _ => unreachable!("no instruction works on the bits of a real"),
    }
}

/// As Java prints it.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Number::Int(value) => write!(out, "{value}"),
            Number::Long(value) => write!(out, "{value}"),
            Number::Float(value) => write_real(out, value),
            Number::Double(value) => write_real(out, value),
        }
    }
}

/// With the fewest digits that tell it from its neighbours, but at least two.
fn write_real<R>(out: &mut fmt::Formatter, real: R) -> fmt::Result
where
    R: Copy + Into<f64> + fmt::Display + fmt::LowerExp,
{
    const WITHOUT_EXPONENT: std::ops::Range<f64> = 1e-3..1e7;
    let value: f64 = real.into();
    if value.is_nan() {
        return write!(out, "NaN");
    }
    if value.is_infinite() {
        return write!(out, "{}Infinity", if value < 0.0 { "-" } else { "" });
    }
    if value == 0.0 || WITHOUT_EXPONENT.contains(&value.abs()) {
        let digits = real.to_string();
        return write!(out, "{digits}{}", if digits.contains('.') { "" } else { ".0" });
    }
    let shortest = format!("{real:e}");
    let digits = if shortest.contains('.') { shortest } else { format!("{real:.1e}") };
    write!(out, "{}", digits.replace('e', "E"))
}

#[cfg(test)]
mod tests {
    use super::Number::{Double, Float};

    #[test]
    fn reals_are_printed_as_java_prints_them() {
        for (number, printed) in [
            (Double(100.0), "100.0"),
            (Double(-0.0), "-0.0"),
            (Double(0.001), "0.001"),
            (Double(0.000_99), "9.9E-4"),
            (Double(9_999_999.5), "9999999.5"),
            (Double(1e7), "1.0E7"),
            (Double(f64::from_bits(1)), "4.9E-324"),
            (Double(f64::NEG_INFINITY), "-Infinity"),
            (Double(0.1_f32.into()), "0.10000000149011612"),
            (Float(0.1), "0.1"),
            (Float(f32::MAX), "3.4028235E38"),
            (Float(f32::from_bits(1)), "1.4E-45"),
            (Float(f32::NAN), "NaN"),
        ] {
            assert_eq!(number.to_string(), printed);
        }
    }
}
