//! What an action says, and its value.

use super::value::{Form, Value};
use super::{Dialect, arithmetic};

/// Calls that only turn a token's text into its number, which it is already.
const CONVERSIONS: [&str; 5] = ["int_of_string", "float_of_string", "atoi", "atol", "atof"];

#[derive(Debug)]
pub(super) enum Expression {
    Constant(Value),
    /// The value of a symbol of the rule, or after those, of a `let`.
    Variable(usize),
    Built(Form, Vec<Expression>),
    /// What is bound, and the body.
    Let(Box<[Expression; 2]>),
}

impl Expression {
    pub fn value(&self, variables: &mut Vec<Value>, dialect: Dialect) -> Value {
        match self {
            Expression::Constant(value) => value.clone(),
            Expression::Variable(index) => variables[*index].clone(),
            Expression::Built(form, parts) => {
                let parts: Vec<Value> =
                    parts.iter().map(|part| part.value(variables, dialect)).collect();
                worked_out(form, &parts, dialect)
                    .unwrap_or_else(|| Value::built(form.clone(), parts))
            }
            Expression::Let(parts) => {
                let [bound, body] = &**parts;
                let bound = bound.value(variables, dialect);
                variables.push(bound);
                let value = body.value(variables, dialect);
                variables.pop();
                value
            }
        }
    }
}

/// `None` for what stays as it is written.
fn worked_out(form: &Form, parts: &[Value], dialect: Dialect) -> Option<Value> {
    match (form, parts) {
        (Form::Operation("::"), [first, rest]) => {
            Value::joined(&Value::built(Form::List, vec![first.clone()]), rest)
        }
        (Form::Operation("@"), [front, back]) => Value::joined(front, back),
        (Form::Operation("^"), [_, _]) if dialect == Dialect::OCaml => None,
        (Form::Operation(sign), [left, right]) => arithmetic::binary(sign, left, right, dialect),
        (Form::Operation(sign), [only]) => {
            arithmetic::binary(sign, &Value::Integer(0), only, dialect)
        }
        (
            Form::Call(name) | Form::Applied(name),
            [number @ (Value::Integer(_) | Value::Real(_))],
        ) if CONVERSIONS.contains(&&**name) => Some(number.clone()),
        _ => None,
    }
}
