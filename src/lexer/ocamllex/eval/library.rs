//! The functions of OCaml's library that decide between tokens.

use super::{Outcome, Stop, collections};
use crate::lexer::ocamllex::expr::{NIL, PAIR};
use crate::lexer::ocamllex::state::Run;
use crate::lexer::ocamllex::value::Function;
use crate::lexer::ocamllex::value::Value::{self, Cell, Int, Lexbuf, Text};

/// OCaml's integers have 63 bits.
const MAX_INT: i64 = (1 << 62) - 1;
/// A longer text is forgotten, so that one that grows with the input costs nothing.
const TEXT_LIMIT: usize = 1000;

const RAISING: [&str; 6] = ["raise", "raise_notrace", "failwith", "invalid_arg", "exit", "assert"];
/// These make a text by a format, and hand it to their first argument.
const FORMATTING: [&str; 4] =
    ["Printf.ksprintf", "Printf.kprintf", "Format.ksprintf", "Format.kasprintf"];
/// The others, by their number of arguments.
const BY_ARITY: [&str; 3] = [
    "ref ! incr decr ignore fst snd not succ pred lexeme int_of_string int_of_string_opt float_of_string String.length \
     String.lowercase_ascii String.lowercase String.uppercase_ascii String.uppercase Char.lowercase_ascii \
     Char.uppercase_ascii Char.escaped Char.code",
    ":= = <> == != < > <= >= + - * ^ lexeme_char String.equal String.make String.get",
    "String.sub",
];
/// What begins so raises nothing in a lexer that works, and reads nothing.
const HARMLESS: [&str; 19] = [
    "lexeme",
    "new_line",
    "print",
    "prerr",
    "flush",
    "string_of_",
    "Printf.",
    "Format.",
    "Buffer.",
    "Char.code",
    "Char.escaped",
    "String.length",
    "String.make",
    "String.concat",
    "String.lower",
    "String.upper",
    "String.iter",
    "ignore",
    "not",
];

pub(super) fn named<'a>(name: &str) -> Option<Value<'a>> {
    if matches!(name, "Map.empty" | "Set.empty") {
        return Some(Value::bare(NIL));
    }
    let listed =
        BY_ARITY.iter().chain(&collections::BY_ARITY).flat_map(|names| names.split_whitespace());
    let known = listed.chain(RAISING).chain(FORMATTING).find(|known| *known == name)?;
    Some(Value::function(Function::Library(known)))
}

/// That of a format depends on the `arguments` so far.
pub(super) fn arity(name: &str, arguments: &[Value]) -> usize {
    if FORMATTING.contains(&name) {
        let Some(Text(format)) = arguments.get(1) else { return 2 };
        let format = format.replace("%%", "").replace("%!", "");
        return 2 + format.matches('%').count() + format.matches("%a").count();
    }
    let is_listed = |names: &&str| names.split(' ').any(|known| known == name);
    let place = BY_ARITY
        .iter()
        .position(is_listed)
        .or_else(|| collections::BY_ARITY.iter().position(is_listed));
    place.map_or(1, |place| place + 1)
}

pub(super) fn always_raises(name: &str) -> bool {
    RAISING.contains(&name)
}

pub(super) fn is_harmless(name: &str) -> bool {
    let is_operator = !name.contains(char::is_alphabetic) && name != "/";
    is_operator || HARMLESS.iter().any(|start| name.starts_with(start))
}

impl<'a> Run<'a> {
    /// `None` if too little is known of the arguments.
    pub(super) fn library(
        &mut self,
        name: &str,
        arguments: &[Value<'a>],
    ) -> Outcome<'a, Option<Value<'a>>> {
        let raise = |name, part: &Value<'a>| Err(Stop::Raised(Value::built(name, [part.clone()])));
        let lexeme = || self.matcher.bytes(self.latest().lexeme);
        Ok(Some(match (name, arguments) {
            ("raise" | "raise_notrace", [exception]) => {
                return Err(Stop::Raised(exception.clone()));
            }
            ("failwith", [message]) => return raise("Failure", message),
            ("invalid_arg", [message]) => return raise("Invalid_argument", message),
            ("exit", [_]) if self.tries > 0 => return Err(self.refuse("it exits inside a `try`")),
            ("exit", [code]) => return raise("Exit", code),
            ("assert", [holds]) if holds.as_truth() == Some(false) => {
                return raise("Assert_failure", holds);
            }
            ("int_of_string", [Text(text)]) if is_decimal(text) && as_int(text).is_none() => {
                return raise("Failure", &Text("int_of_string".into()));
            }
            (_, [then, Text(_), ..]) if FORMATTING.contains(&name) => {
                self.applied(then, vec![Value::Unknown])?
            }
            ("lexeme", [Lexbuf]) => Value::of_bytes(lexeme()),
            ("lexeme_char", [Lexbuf, Int(at)]) if let Some(&byte) = lexeme().get(*at as usize) => {
                Value::of_bytes(&[byte])
            }
            ("ref", [value]) => Value::cell(value.clone()),
            ("!", [Cell(cell)]) => cell.get(),
            (":=", [Cell(cell), value]) if cell.set(value.clone()) => Value::unit(),
            ("incr" | "decr", [Cell(cell)]) => {
                let sign = if name == "incr" { "+" } else { "-" };
                cell.set(computed(sign, &[cell.get(), Int(1)]).unwrap_or_default());
                Value::unit()
            }
            _ if let Some(value) = computed(name, arguments) => value,
            _ => return self.on_collections(name, arguments),
        }))
    }
}

/// The result of a function that has no effect.
fn computed<'a>(function: &str, values: &[Value<'a>]) -> Option<Value<'a>> {
    let text = |text: String| Text(text.into());
    let int = |number: Option<i64>| number.filter(|number| number.abs() <= MAX_INT).map(Int);
    let own = function.trim_start_matches("String.").trim_start_matches("Char.");
    Some(match (own, values) {
        ("ignore" | "assert", [_]) => Value::unit(),
        ("fst", [pair]) => pair.parts(PAIR)?.first()?.clone(),
        ("snd", [pair]) => pair.parts(PAIR)?.last()?.clone(),
        ("not", [truth]) => Value::truth(!truth.as_truth()?),

        ("lowercase_ascii" | "lowercase", [Text(own)]) if own.is_ascii() => {
            text(own.to_ascii_lowercase())
        }
        ("uppercase_ascii" | "uppercase", [Text(own)]) if own.is_ascii() => {
            text(own.to_ascii_uppercase())
        }
        ("escaped", [Text(own)])
            if own.chars().all(|c| c.is_ascii_graphic() && !"\\'".contains(c)) =>
        {
            Text(own.clone())
        }
        ("code", [Text(own)]) => Int(u32::from(own.parse::<char>().ok()?).into()),
        ("make", [Int(1), own]) => own.clone(),
        ("length", [Text(own)]) => Int(own.chars().count() as i64),
        ("get", [Text(own), Int(at)]) => text(own.chars().nth(usize::try_from(*at).ok()?)?.into()),
        ("sub", [Text(own), Int(at @ 0..), Int(length @ 0..)])
            if at + length <= own.chars().count() as i64 =>
        {
            text(own.chars().skip(*at as usize).take(*length as usize).collect())
        }
        ("^", [Text(left), Text(right)]) if left.len() + right.len() < TEXT_LIMIT => {
            text(format!("{left}{right}"))
        }

        ("int_of_string", [Text(digits)]) if is_decimal(digits) => Int(as_int(digits)?),
        ("int_of_string_opt", [Text(digits)]) if is_decimal(digits) => {
            Value::optional(as_int(digits).map(Int))
        }
        ("float_of_string", [Text(digits)]) if digits.parse::<f64>().is_ok() => Value::Unknown,
        ("succ", [Int(number)]) => int(number.checked_add(1))?,
        ("pred", [Int(number)]) => int(number.checked_sub(1))?,
        ("+", [Int(left), Int(right)]) => int(left.checked_add(*right))?,
        ("-", [Int(left), Int(right)]) => int(left.checked_sub(*right))?,
        ("*", [Int(left), Int(right)]) => int(left.checked_mul(*right))?,

        ("=" | "equal" | "<>", [left, right]) => Value::truth(left.equals(right)? == (own != "<>")),
        // Two equal things in different places are not the same.
        ("==" | "!=", [left, right]) => {
            let is_immediate = matches!(left, Int(_))
                || matches!(left, Value::Constructor(_, parts) if parts.0.is_empty());
            Value::truth(
                left.equals(right).filter(|&is_equal| is_immediate || !is_equal)? == (own == "=="),
            )
        }
        ("<" | ">" | "<=" | ">=", [left, right]) => {
            let order = match (left, right) {
                (Int(left), Int(right)) => left.cmp(right),
                (Text(left), Text(right)) => left.cmp(right),
                _ => return None,
            };
            Value::truth(if order.is_eq() {
                own.ends_with('=')
            } else {
                order.is_lt() == own.starts_with('<')
            })
        }
        _ => return None,
    })
}

fn is_decimal(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn as_int(digits: &str) -> Option<i64> {
    digits.parse().ok().filter(|&number| number <= MAX_INT)
}
