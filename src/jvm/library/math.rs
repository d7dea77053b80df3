//! `Math`.

use std::cmp::Ordering;

use super::call::{Call, Given, Interruption, Stop, give};
use super::{Native, function};
use crate::jvm::number::Number;

#[rustfmt::skip]
pub(super) const MATH: &[Native] = &[
    function("same abs(int|long|float|double)", "drops the sign", absolute),
    function("same min(int|long|float|double, same)", "gives the smaller", |call| extreme(call, Ordering::Less)),
    function("same max(int|long|float|double, same)", "gives the larger", |call| extreme(call, Ordering::Greater)),
    function("same floorDiv(int|long, same)", "divides, rounding down", |call| give(Number::Long(floored(call)?.0))),
    function("same floorMod(int|long, same)", "gives a remainder with the divisor's sign", |call| give(Number::Long(floored(call)?.1))),
    function("long round(double)", "gives the nearest integer; a half goes up", round),
    function("int round(float)", "gives the nearest integer; a half goes up", round),
    function("double floor(double)", "rounds down", |call| give(call.double(0).floor())),
    function("double ceil(double)", "rounds up", |call| give(call.double(0).ceil())),
    function("double sqrt(double)", "gives the square root", |call| give(call.double(0).sqrt())),
    function("double pow(double, double)", "gives the first to the power of the second", power),
    function("double exp(double)", "gives e to this power", |call| give(call.double(0).exp())),
    function("double log(double)", "gives the natural logarithm", |call| give(call.double(0).ln())),
    function("double log10(double)", "gives the logarithm to base 10", |call| give(call.double(0).log10())),
    function("double sin(double)", "gives the sine, in radians", |call| give(call.double(0).sin())),
    function("double cos(double)", "gives the cosine, in radians", |call| give(call.double(0).cos())),
    function("double tan(double)", "gives the tangent, in radians", |call| give(call.double(0).tan())),
    function("double atan(double)", "gives the angle with this tangent", |call| give(call.double(0).atan())),
];

/// The order of `compare`, in which -0.0 is below 0.0 and NaN is above everything.
pub(super) fn total_order(one: Number, other: Number) -> Ordering {
    let key =
        |number: Number| Some(number.as_double()).filter(|real| !real.is_nan()).unwrap_or(f64::NAN);
    match one {
        Number::Int(_) | Number::Long(_) => one.bits().cmp(&other.bits()),
        _ => key(one).total_cmp(&key(other)),
    }
}

fn absolute(call: &mut Call) -> Stop<Given> {
    let number = call.arguments[0];
    give(if number.bits() < 0 { number.negated() } else { number })
}

fn extreme(call: &Call, wanted: Ordering) -> Stop<Given> {
    let (one, other) = (call.arguments[0], call.arguments[1]);
    if one.compared(other).is_none() {
        return give(f64::NAN);
    }
    give(if total_order(one, other) == wanted { one } else { other })
}

/// The quotient and the remainder.
fn floored(call: &Call) -> Stop<(i64, i64)> {
    let (dividend, divisor) = (call.arguments[0].bits(), call.arguments[1].bits());
    if divisor == 0 {
        return Err(Interruption::division_by_zero());
    }
    let (quotient, rest) = (dividend.wrapping_div(divisor), dividend.wrapping_rem(divisor));
    Ok(if rest != 0 && (rest < 0) != (divisor < 0) {
        (quotient - 1, rest + divisor)
    } else {
        (quotient, rest)
    })
}

fn round(call: &mut Call) -> Stop<Given> {
    let real = call.double(0);
    give(if real - real.floor() < 0.5 { real.floor() } else { real.ceil() })
}

/// Unlike C, Java has no power of 1 with an exponent that is not finite.
fn power(call: &mut Call) -> Stop<Given> {
    let (base, exponent) = (call.double(0), call.double(1));
    let is_unit = base.abs().total_cmp(&1.0).is_eq();
    give(if is_unit && !exponent.is_finite() { f64::NAN } else { base.powf(exponent) })
}
