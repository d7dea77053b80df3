//! `printf` and `String.format`: `%[flags][width][.precision]conversion`.

use super::call::{Call, Interruption, Stop};
use super::numbers::unboxed;
use super::objects;
use crate::jvm::descriptor::Primitive;
use crate::jvm::heap::{Body, Reference, string_of};
use crate::jvm::number::Number;
use crate::source::cursor::Cursor;
use crate::source::escape::cite;

const USUAL_PRECISION: usize = 6;

/// The first argument is the format, and the second the array of what goes into it.
pub(super) fn formatted(call: &Call) -> Stop<String> {
    let format = call.string(0)?;
    let Body::Array(_, cells) = &call.heap[call.object(1)?].body else {
        return Err(call.unfit(call.object(1)?));
    };
    let mut values = cells.iter().map(|&cell| Reference::in_cell(cell));
    let mut cursor = Cursor::new(&format);
    let mut whole = String::new();
    loop {
        whole += cursor.take_while(|c| c != '%');
        let start = cursor.at;
        if cursor.bump().is_none() {
            return Ok(whole);
        }
        let flags = cursor.take_while(|c| "-0".contains(c));
        let number = |cursor: &mut Cursor| {
            cursor.take_while(|c| c.is_ascii_digit()).parse::<u16>().ok().map(usize::from)
        };
        let width = number(&mut cursor).unwrap_or(0);
        let precision = if cursor.eat(".") { number(&mut cursor) } else { None };
        let part = match cursor.bump() {
            Some('n') => Some("\n".into()),
            Some('%') => Some("%".into()),
            Some(conversion) => match values.next() {
                Some(value) => converted(call, value, conversion, precision)?,
                None => None,
            },
            None => None,
        };
        let lacking = || {
            Interruption::lacking(&format!(
                "the format {} with this argument",
                cite(&format[start..cursor.at])
            ))
        };
        whole += &padded(&part.ok_or_else(lacking)?, flags, width);
        call.heap.check_room(whole.len())?;
    }
}

fn converted(
    call: &Call,
    value: Option<Reference>,
    conversion: char,
    precision: Option<usize>,
) -> Stop<Option<String>> {
    use Primitive::{Boolean, Byte, Char, Double, Float, Int, Long, Short};
    let boxed = value.and_then(|object| match call.heap[object].body {
        Body::Boxed(number) => Some((unboxed(&call.heap[object].class)?, number)),
        _ => None,
    });
    Ok(Some(match (conversion, boxed) {
        ('s', _)
        | ('c', Some((Char, _)))
        | ('b', Some((Boolean, _)))
        | ('d', Some((Byte | Short | Int | Long, _))) => {
            let text = objects::text(call, value)?;
            string_of(&text[..text.len().min(precision.unwrap_or(usize::MAX))])
        }
        ('x', Some((Int, number))) => format!("{:x}", number.bits() as i32),
        ('x', Some((Long, number))) => format!("{:x}", number.bits()),
        ('f', Some((Float | Double, number))) => {
            fixed(number.as_double(), precision.unwrap_or(USUAL_PRECISION))
        }
        _ => return Ok(None),
    }))
}

/// Java rounds the digits that it would print, with a half going up, where C rounds the exact value.
fn fixed(real: f64, precision: usize) -> String {
    if !real.is_finite() {
        return Number::Double(real).to_string();
    }
    let shortest = real.abs().to_string();
    let (whole, fraction) = shortest.split_once('.').unwrap_or((&shortest, ""));
    let mut digits = format!("0{whole}{fraction:0<precision$}").into_bytes();
    let kept = 1 + whole.len() + precision;
    let mut carry = digits.get(kept).is_some_and(|&next| next >= b'5');
    digits.truncate(kept);
    for digit in digits.iter_mut().rev() {
        if !carry {
            break;
        }
        carry = *digit == b'9';
        *digit = if carry { b'0' } else { *digit + 1 };
    }
    let digits = String::from_utf8_lossy(digits.strip_prefix(b"0").unwrap_or(&digits));
    let (whole, fraction) = digits.split_at(digits.len() - precision);
    let sign = if real.is_sign_negative() { "-" } else { "" };
    format!("{sign}{whole}{}{fraction}", if precision > 0 { "." } else { "" })
}

fn padded(part: &str, flags: &str, width: usize) -> String {
    match (flags, part.strip_prefix('-')) {
        ("-", _) => format!("{part:<width$}"),
        ("0", Some(digits)) => format!("-{digits:0>0$}", width.saturating_sub(1)),
        ("0", None) => format!("{part:0>width$}"),
        _ => format!("{part:>width$}"),
    }
}
