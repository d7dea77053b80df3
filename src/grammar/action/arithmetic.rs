//! Arithmetic in actions. Where a real parser would wrap round or crash, the value says so.

use super::value::{Failure, Value, is_whole_numeral};
use super::{Dialect, Numbers};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

/// `None` unless `sign` is arithmetic and both operands are numbers.
pub(super) fn binary(sign: &str, left: &Value, right: &Value, dialect: Dialect) -> Option<Value> {
    let operator = match sign.trim_end_matches('.') {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "%" | "mod" => Operator::Remainder,
        "^" | "**" => Operator::Power,
        _ => return None,
    };
    let is_on_reals = sign.ends_with('.') || (sign == "**" && dialect == Dialect::OCaml);
    let result = match (left, right) {
        (Value::Integer(left), Value::Integer(right)) if !is_on_reals => {
            whole(operator, *left, *right, dialect)
        }
        _ if is_too_large(left) || is_too_large(right) => Err(Failure::Overflow),
        _ => real(operator, as_real(left)?, as_real(right)?),
    };
    Some(result.unwrap_or_else(Value::Failed))
}

fn is_too_large(value: &Value) -> bool {
    matches!(value, Value::Token(text) if is_whole_numeral(text))
}

fn as_real(value: &Value) -> Option<f64> {
    match *value {
        Value::Integer(number) => Some(number as f64),
        Value::Real(number) => Some(number),
        _ => None,
    }
}

fn whole(operator: Operator, left: i64, right: i64, dialect: Dialect) -> Result<Value, Failure> {
    let exact = match operator {
        Operator::Divide | Operator::Remainder if right == 0 => {
            return Err(Failure::DivisionByZero);
        }
        Operator::Divide
            if dialect == Dialect::C(Numbers::Mixed) && left.wrapping_rem(right) != 0 =>
        {
            return Err(Failure::DependsOnTypes);
        }
        Operator::Power if right < 0 => return real(operator, left as f64, right as f64),
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        Operator::Remainder => left.checked_rem(right),
        Operator::Power => u32::try_from(right).ok().and_then(|times| left.checked_pow(times)),
    };
    let spare_bits = i64::BITS - bits_of_an_integer(dialect);
    match exact {
        Some(number) if (number << spare_bits) >> spare_bits == number => {
            Ok(Value::Integer(number))
        }
        _ => Err(Failure::Overflow),
    }
}

fn bits_of_an_integer(dialect: Dialect) -> u32 {
    match dialect {
        Dialect::C(Numbers::Int | Numbers::Double | Numbers::Mixed) => i32::BITS,
        // The collector takes one bit.
        Dialect::OCaml => i64::BITS - 1,
        Dialect::Plain | Dialect::C(Numbers::Long) => i64::BITS,
    }
}

fn real(operator: Operator, left: f64, right: f64) -> Result<Value, Failure> {
    let number = match operator {
        Operator::Divide | Operator::Remainder if right == 0.0 => {
            return Err(Failure::DivisionByZero);
        }
        Operator::Power if left == 0.0 && right < 0.0 => return Err(Failure::DivisionByZero),
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
        Operator::Remainder => left % right,
        Operator::Power => left.powf(right),
    };
    if number.is_nan() {
        Err(Failure::NoNumber)
    } else if number.is_infinite() {
        Err(Failure::Overflow)
    } else {
        Ok(Value::Real(number))
    }
}
