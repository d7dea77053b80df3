//! The functions of C's library that decide between tokens. Any other is taken to leave the
//! lexer alone, but to do anything with what it is handed.

use super::memory::{Place, Standing, Value};
use super::syntax::Type;
use crate::regex::syntax::class;

/// Does the function leave the argument at this place as it is, and keep no pointer to it?
pub(super) fn only_reads(function: &str, place: usize) -> bool {
    match function {
        "strcpy" | "strncpy" | "strcat" | "strncat" | "memcpy" | "sprintf" | "snprintf" => {
            place > 0
        }
        "sscanf" | "strtol" | "strtoll" | "strtoul" | "strtod" | "strtof" => place == 0,
        _ => matches!(
            function,
            "printf"
                | "fprintf"
                | "puts"
                | "fputs"
                | "fwrite"
                | "yyerror"
                | "free"
                | "string"
                | "atoi"
                | "atol"
                | "atoll"
                | "atof"
                | "stoi"
                | "stod"
                | "strlen"
                | "strdup"
                | "strndup"
                | "strcmp"
                | "strncmp"
                | "strcasecmp"
                | "memcmp"
        ),
    }
}

pub(super) fn call(function: &str, arguments: &[Value]) -> Value {
    if let Some(value) = known(function, arguments) {
        return value;
    }
    for (place, argument) in arguments.iter().enumerate() {
        if !only_reads(function, place) {
            argument.escape();
        }
    }
    if matches!(function, "malloc" | "calloc" | "realloc" | "strdup" | "strndup") {
        return Value::Pointer(Place::new(
            Type::Foreign,
            Vec::new(),
            Value::Unknown,
            Standing::Known,
        ));
    }
    Value::Unknown
}

fn known(function: &str, arguments: &[Value]) -> Option<Value> {
    let pointer = |place: usize| {
        if let Value::Pointer(own) = arguments.get(place)? { Some(own) } else { None }
    };
    let text = |place: usize| pointer(place)?.text();
    let number = |place: usize| arguments.get(place)?.number();
    let first = |place: usize| {
        Some(text(place)?.into_iter().take(number(2)? as usize).collect::<Vec<u8>>())
    };
    Some(Value::Int(match function {
        "strlen" => text(0)?.len() as i64,
        "strcmp" => text(0)?.cmp(&text(1)?) as i64,
        "strncmp" => first(0)?.cmp(&first(1)?) as i64,
        "strcasecmp" => text(0)?.to_ascii_lowercase().cmp(&text(1)?.to_ascii_lowercase()) as i64,
        "atoi" => i64::from(decimal(&text(0)?)? as i32),
        "atol" | "atoll" => decimal(&text(0)?)?,
        "strtol" | "strtoll" if number(1)? == 0 && number(2)? == 10 => decimal(&text(0)?)?,
        "tolower" => u8::try_from(number(0)?).ok()?.to_ascii_lowercase().into(),
        "toupper" => u8::try_from(number(0)?).ok()?.to_ascii_uppercase().into(),
        "strdup" => return Some(Value::Pointer(Place::of_text(&text(0)?, Standing::Known))),
        "strchr" => {
            let wanted = number(1)? as u8;
            let place = text(0)?.iter().chain(&[0]).position(|&byte| byte == wanted);
            return Some(place.map_or(Value::Int(0), |place| {
                Value::Pointer(pointer(0).expect("it has a text").moved(place as i64))
            }));
        }
        "strcpy" => {
            let target = pointer(0)?;
            for (place, &byte) in text(1)?.iter().chain(&[0]).enumerate() {
                target.moved(place as i64).set(Value::Int((byte as i8).into()));
            }
            return Some(arguments[0].clone());
        }
        _ => {
            let members = class::named(function.strip_prefix("is")?)?;
            u8::try_from(number(0)?).is_ok_and(|byte| members.contains(byte.into())).into()
        }
    }))
}

/// For a text that is nothing but a number.
fn decimal(text: &[u8]) -> Option<i64> {
    str::from_utf8(text).ok()?.parse().ok()
}
