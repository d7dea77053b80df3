//! The functions of OCaml's library that decide between tokens.
//! They are known by their own names, whichever module they come from.

use std::cmp::Ordering;

use super::{Evaluator, Outcome, Stop};
use crate::lexer::ocamllex::expr::{CONS, Expr, is_of_another_module, unqualified};
use crate::lexer::ocamllex::keywords::KeywordTable;
use crate::lexer::ocamllex::value::Value::{self, Cell, Constructor, Int, Text, Unknown};
use crate::source::escape::cite;

/// OCaml's integers have 63 bits.
const MAX_INT: i64 = (1 << 62) - 1;

/// A longer text is forgotten, so that one that grows with the input costs nothing.
const TEXT_LIMIT: usize = 1000;

impl<'a> Evaluator<'_, 'a> {
    /// Calls a function that the file does not define. `values` are those of the `arguments`.
    pub(super) fn library(
        &mut self,
        name: &str,
        arguments: &[Expr],
        values: &[Value],
    ) -> Outcome<Value> {
        let function = unqualified(name);
        if let Some(table) = self.table_among(arguments)
            && let Some(word) = text_among(values)
        {
            return self.look_up(function, table, word);
        }
        if let Some(exception) = raised_by(function, values) {
            return Err(Stop::Raised(exception));
        }
        match (function, values) {
            ("lexeme", [_]) => return Ok(Text(self.run.input.slice(self.firing.lexeme).into())),
            ("!", [Cell(cell)]) => return Ok(self.run.cells[&**cell].clone()),
            (":=", [Cell(cell), value]) => self.run.set_cell(cell, value.clone()),
            ("incr" | "decr", [Cell(cell)]) => {
                self.add_to(cell, if name == "incr" { 1 } else { -1 });
            }
            _ => match computed(function, values) {
                Some(value) => return Ok(value),
                None => self.take_on_trust(name, arguments, values),
            },
        }
        Ok(Unknown)
    }

    fn table_among(&self, arguments: &[Expr]) -> Option<&'a KeywordTable> {
        arguments.iter().find_map(|argument| match argument {
            Expr::Name(name) => self.run.spec.header.tables.get(name),
            _ => None,
        })
    }

    /// The functions of `Hashtbl`, `Map` and `List` that search.
    fn look_up(&self, function: &str, table: &KeywordTable, word: &str) -> Outcome<Value> {
        let token = table.get(word).map(|token| Value::bare(token));
        match (function, token) {
            ("find" | "assoc", Some(token)) => Ok(token),
            ("find" | "assoc", None) => Err(Stop::Raised(Value::bare("Not_found"))),
            ("find_opt" | "assoc_opt", Some(token)) => Ok(Value::wrapping("Some", token)),
            ("find_opt" | "assoc_opt", None) => Ok(Value::bare("None")),
            ("mem" | "mem_assoc", token) => Ok(Value::truth(token.is_some())),
            _ => Err(self.refuse("it does more with a keyword table than look a word up")),
        }
    }

    fn add_to(&mut self, cell: &str, amount: i64) {
        let sum = match self.run.cells[cell] {
            Int(number) => Int(number.wrapping_add(amount)),
            _ => Unknown,
        };
        self.run.set_cell(cell, sum);
    }

    /// A function that is not known here is taken to have no effect that matters.
    fn take_on_trust(&mut self, name: &str, arguments: &[Expr], values: &[Value]) {
        let has_lexbuf = arguments.iter().any(|argument| argument.is_name("lexbuf"));
        if has_lexbuf && is_of_another_module(name) && !only_looks_at_lexbuf(unqualified(name)) {
            let assumption =
                format!("{} is given the lexbuf, and is taken to read nothing", cite(name));
            self.run.assume(self.firing, assumption);
        } else if self.tries > 0 && !values.is_empty() {
            let assumption = format!("{} is taken not to raise an exception", cite(name));
            self.run.assume(self.firing, assumption);
        }
        // It may do anything to a counter that it is given.
        for value in values {
            if let Cell(cell) = value {
                self.run.set_cell(cell, Unknown);
            }
        }
    }
}

/// `new_line`, and the family of `lexeme_start`, `lexeme_end_p` and so on.
fn only_looks_at_lexbuf(function: &str) -> bool {
    function == "new_line" || function.starts_with("lexeme")
}

fn text_among(values: &[Value]) -> Option<&str> {
    values.iter().find_map(|value| match value {
        Text(text) => Some(&**text),
        _ => None,
    })
}

/// The exception that a call raises. To a lexer, an `exit` is as good as one.
fn raised_by(function: &str, values: &[Value]) -> Option<Value> {
    Some(match (function, values) {
        ("raise", [exception]) => exception.clone(),
        ("failwith" | "invalid_arg", [message]) => Value::wrapping("Failure", message.clone()),
        ("exit", [code]) => Value::wrapping("Exit", code.clone()),
        ("assert", [holds]) if *holds == Value::truth(false) => Value::bare("Assert_failure"),
        ("int_of_string", [Text(text)]) if is_decimal(text) && as_int(text).is_none() => {
            Value::wrapping("Failure", Text(function.into()))
        }
        _ => return None,
    })
}

/// The result of a function that has no effect. `None` means that the call is not one of these.
fn computed(function: &str, values: &[Value]) -> Option<Value> {
    Some(match (function, values) {
        ("hd", [list]) => head_and_tail(list)?.0.clone(),
        ("tl", [list]) => head_and_tail(list)?.1.clone(),

        ("lowercase" | "lowercase_ascii", [Text(text)]) => Text(text.to_ascii_lowercase().into()),
        ("uppercase" | "uppercase_ascii", [Text(text)]) => Text(text.to_ascii_uppercase().into()),
        ("escaped", [text]) | ("make", [Int(1), text]) => text.clone(),
        ("length", [Text(text)]) => Int(text.len() as i64),
        ("^", [Text(left), Text(right)]) if left.len() + right.len() < TEXT_LIMIT => {
            Text(format!("{left}{right}").into())
        }

        ("int_of_string", [Text(text)]) if is_decimal(text) => Int(as_int(text)?),
        ("succ", [Int(number)]) => Int(number.wrapping_add(1)),
        ("pred", [Int(number)]) => Int(number.wrapping_sub(1)),
        ("+", [Int(left), Int(right)]) => Int(left.wrapping_add(*right)),
        ("-", [Int(left), Int(right)]) => Int(left.wrapping_sub(*right)),

        ("not", [Constructor(name, _)]) => Value::truth(&**name == "false"),
        (_, [Int(left), Int(right)]) => compared(function, left.cmp(right)),
        ("=" | "<>" | "equal", [Text(left), Text(right)]) => compared(function, left.cmp(right)),
        // Two values with the same constructor may still differ in their parts.
        ("=" | "==" | "<>" | "!=", [Constructor(left, _), Constructor(right, _)])
            if left != right || matches!(&**left, "true" | "false") =>
        {
            compared(function, left.cmp(right))
        }
        _ => return None,
    })
}

fn head_and_tail(list: &Value) -> Option<(&Value, &Value)> {
    let Constructor(name, parts) = list else { return None };
    match (&**name, &**parts) {
        (CONS, [head, tail]) => Some((head, tail)),
        _ => None,
    }
}

fn is_decimal(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn as_int(digits: &str) -> Option<i64> {
    let number = digits.parse().ok()?;
    if number <= MAX_INT { Some(number) } else { None }
}

fn compared(sign: &str, order: Ordering) -> Value {
    match sign {
        "=" | "==" | "equal" => Value::truth(order.is_eq()),
        "<>" | "!=" => Value::truth(order.is_ne()),
        "<" => Value::truth(order.is_lt()),
        ">" => Value::truth(order.is_gt()),
        "<=" => Value::truth(order.is_le()),
        ">=" => Value::truth(order.is_ge()),
        _ => Unknown,
    }
}
