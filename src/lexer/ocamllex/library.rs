//! The functions of OCaml's library that decide between tokens.

use super::action::Expr;
use super::eval::{Outcome, Scope, Stop};
use super::run::Run;
use super::value::{Value, constructor, truth};
use crate::source::escape::{cite, excerpt};

impl Run<'_> {
    /// A function that is not known here is taken to have no effect that matters.
    pub fn library(
        &mut self,
        name: &str,
        arguments: &[Expr],
        values: &[Value],
        scope: &Scope,
    ) -> Outcome<Value> {
        let short = name.rsplit('.').next().unwrap_or(name);
        let table = arguments.iter().find_map(|argument| match argument {
            Expr::Name(table) => self.spec.header.tables.get(table),
            _ => None,
        });
        let text = values
            .iter()
            .find_map(|value| if let Value::Text(text) = value { Some(text) } else { None });
        if let (Some(table), Some(word)) = (table, text) {
            let token = table.get(&**word).map(|token| constructor(token, Value::Unknown));
            let not_found =
                || Stop::Raised(constructor("Not_found", Value::Unknown), "Not_found".into());
            return match short {
                "find" | "assoc" => token.ok_or_else(not_found),
                "find_opt" | "assoc_opt" => Ok(token
                    .map_or(constructor("None", Value::Unknown), |token| {
                        constructor("Some", token)
                    })),
                "mem" | "mem_assoc" => Ok(truth(token.is_some())),
                _ => {
                    Err(self.refuse(scope, "it does more with a keyword table than look a word up"))
                }
            };
        }
        let raise = |exception: Value| {
            let message = match &exception {
                Value::Constructor(name, payload) => match &**payload {
                    [Value::Text(text)] => format!("{name} \"{}\"", excerpt(text, 80)),
                    _ => name.to_string(),
                },
                _ => "an exception".into(),
            };
            Err(Stop::Raised(exception, message))
        };
        Ok(match (short, values) {
            ("raise", [exception]) => return raise(exception.clone()),
            ("failwith" | "invalid_arg" | "exit", [message]) => {
                return raise(constructor(
                    if short == "exit" { "Exit" } else { "Failure" },
                    message.clone(),
                ));
            }
            ("assert", [holds]) if *holds == truth(false) => {
                return raise(constructor("Assert_failure", Value::Unknown));
            }
            ("!", [Value::Cell(cell)]) => self.cells[&**cell].clone(),
            ("incr" | "decr", [Value::Cell(cell)]) | (":=", [Value::Cell(cell), _]) => {
                let new = match (values.get(1), &self.cells[&**cell]) {
                    (Some(new), _) => new.clone(),
                    (None, Value::Int(old)) => {
                        Value::Int(old.wrapping_add(if name == "incr" { 1 } else { -1 }))
                    }
                    (None, _) => Value::Unknown,
                };
                self.set_cell(cell, new)
            }
            ("hd" | "tl", [Value::Constructor(list, parts)])
                if &**list == "::" && parts.len() == 2 =>
            {
                parts[usize::from(short == "tl")].clone()
            }
            ("lexeme", [_]) => Value::Text(self.input.slice(scope.lexeme).into()),
            ("lowercase" | "lowercase_ascii", [Value::Text(text)]) => {
                Value::Text(text.to_ascii_lowercase().into())
            }
            ("uppercase" | "uppercase_ascii", [Value::Text(text)]) => {
                Value::Text(text.to_ascii_uppercase().into())
            }
            ("escaped", [text]) | ("make", [Value::Int(1), text]) => text.clone(),
            ("length", [Value::Text(text)]) => Value::Int(text.len() as i64),
            ("^", [Value::Text(left), Value::Text(right)]) if left.len() + right.len() < 1000 => {
                Value::Text(format!("{left}{right}").into())
            }
            ("not", [Value::Constructor(name, _)]) => truth(&**name == "false"),
            ("int_of_string", [Value::Text(digits)])
                if digits.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                match digits.parse().ok().filter(|&number| number < 1 << 62) {
                    Some(number) => Value::Int(number),
                    None => return raise(constructor("Failure", Value::Text(short.into()))),
                }
            }
            ("succ", [Value::Int(number)]) => Value::Int(number.wrapping_add(1)),
            ("pred", [Value::Int(number)]) => Value::Int(number.wrapping_sub(1)),
            ("+", [Value::Int(left), Value::Int(right)]) => Value::Int(left.wrapping_add(*right)),
            ("-", [Value::Int(left), Value::Int(right)]) => Value::Int(left.wrapping_sub(*right)),
            (_, [Value::Int(left), Value::Int(right)]) => compared(short, left.cmp(right)),
            ("=" | "<>" | "equal", [Value::Text(left), Value::Text(right)]) => {
                compared(short, left.cmp(right))
            }
            (
                "=" | "==" | "<>" | "!=",
                [Value::Constructor(left, _), Value::Constructor(right, _)],
            ) if left != right || matches!(&**left, "true" | "false") => {
                compared(short, left.cmp(right))
            }
            _ => {
                let only_looks = short == "new_line" || short.starts_with("lexeme");
                if name.contains('.')
                    && !only_looks
                    && arguments
                        .iter()
                        .any(|given| matches!(given, Expr::Name(name) if name == "lexbuf"))
                {
                    self.assume(
                        scope,
                        format!("{} is given the lexbuf, and is taken to read nothing", cite(name)),
                    );
                } else if scope.tries > 0 && !values.is_empty() {
                    self.assume(
                        scope,
                        format!("{} is taken not to raise an exception", cite(name)),
                    );
                }
                // A function that is not known may do anything to a counter that it is given.
                values.iter().fold(Value::Unknown, |unknown, value| {
                    if let Value::Cell(cell) = value {
                        self.set_cell(cell, unknown)
                    } else {
                        unknown
                    }
                })
            }
        })
    }
}

fn compared(sign: &str, order: std::cmp::Ordering) -> Value {
    match sign {
        "=" | "==" | "equal" => truth(order.is_eq()),
        "<>" | "!=" => truth(order.is_ne()),
        "<" => truth(order.is_lt()),
        ">" => truth(order.is_gt()),
        "<=" => truth(order.is_le()),
        ">=" => truth(order.is_ge()),
        _ => Value::Unknown,
    }
}
