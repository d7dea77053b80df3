//! Works out expressions.

use super::machine::{Dependence, Machine, Outcome, Variable, lost, unknown};
use super::memory::{Place, Standing, Value};
use super::syntax::{Expr, Name};
use crate::recursion::deeper;

/// yacc numbers its named tokens from here on.
const FIRST_TOKEN: i64 = 256;

impl<'a> Machine<'a> {
    pub(super) fn value(&mut self, expr: &'a Expr) -> Outcome<Value> {
        match expr {
            Expr::Int(number) => Ok(Value::Int(*number)),
            Expr::Name(name) => self.named(name),
            _ => deeper(|| self.compound_value(expr)),
        }
    }

    fn compound_value(&mut self, expr: &'a Expr) -> Outcome<Value> {
        Ok(match expr {
            Expr::Int(_) | Expr::Name(_) => self.value(expr)?,
            Expr::Text(text) => Value::Pointer(Place::of_text(text, Standing::Constant)),
            Expr::Unary("&", target) => self.place(target)?.map_or(Value::Unknown, Value::Pointer),
            Expr::Unary(sign, operand) => {
                let operand = self.value(operand)?;
                match *sign {
                    "!" => self.operation("==", &operand, &Value::Int(0)),
                    "-" => self.operation("-", &Value::Int(0), &operand),
                    _ => self.operation("^", &Value::Int(-1), &operand),
                }
            }
            Expr::Binary("&&", left, right) => {
                Value::truth(self.holds(left)? && self.holds(right)?)
            }
            Expr::Binary("||", left, right) => {
                Value::truth(self.holds(left)? || self.holds(right)?)
            }
            Expr::Binary("/", size, part)
                if let (Expr::SizeOf(Some(name)), Expr::SizeOf(_)) = (&**size, &**part) =>
            {
                let array = self.variable_named(name).filter(|variable| variable.is_array);
                array.and_then(|array| array.length).map_or(Value::Unknown, Value::Int)
            }
            Expr::Binary(sign, left, right) => {
                let left = self.value(left)?;
                let right = self.value(right)?;
                self.operation(sign, &left, &right)
            }
            Expr::Assign { operator, target, value, gives_old } => {
                let value = self.value(value)?;
                let Some(place) = self.place(target)? else { return Ok(value.escape()) };
                let old = place.get();
                let new = place
                    .set(operator.map_or(value.clone(), |sign| self.operation(sign, &old, &value)));
                self.has_changed |= place.standing() != Standing::Lost
                    && (old.number().is_none() || old.number() != new.number());
                if *gives_old { old } else { new }
            }
            Expr::Choice { condition, then_value, else_value } => {
                let holds = self.holds(condition)?;
                self.value(if holds { then_value } else { else_value })?
            }
            Expr::Call(name, arguments) => {
                let values = arguments
                    .iter()
                    .map(|argument| self.value(argument))
                    .collect::<Outcome<Vec<_>>>()?;
                match self.program.functions.get(name) {
                    Some(function) => self.call(function, &values)?,
                    None => self.built_in(name, &values)?,
                }
            }
            Expr::Index(..) => self.element(expr)?.map_or(Value::Unknown, |place| place.get()),
            Expr::Field(record, name) => match self.value(record)? {
                Value::Record(fields) => fields
                    .iter()
                    .find(|field| field.0 == *name)
                    .map_or(Value::Unknown, |field| field.1.clone()),
                _ => Value::Unknown,
            },
            Expr::Cast(kind, operand) => self.value(operand)?.converted(kind),
            Expr::SizeOf(_) => Value::Unknown,
            Expr::List(parts) | Expr::Opaque(parts) => {
                for part in parts {
                    self.value(part)?.escape();
                }
                Value::Unknown
            }
        })
    }

    pub(super) fn holds(&mut self, condition: &'a Expr) -> Outcome<bool> {
        let value = self.value(condition)?;
        self.as_truth(&value)
    }

    pub(super) fn as_truth(&self, value: &Value) -> Outcome<bool> {
        match self.operation("!=", value, &Value::Int(0)).number() {
            Some(holds) => Ok(holds != 0),
            None => unknown("its condition depends on code that is not followed"),
        }
    }

    fn variable_named(&mut self, name: &str) -> Option<Variable> {
        let local =
            self.locals.iter().rfind(|local| local.0 == name).map(|local| (&local.1, local.2));
        let (variable, outlasts) = local.or_else(|| Some((self.globals.get(name)?, true)))?;
        if outlasts && variable.place.standing() == Standing::Known {
            self.dependence = Dependence::State;
        }
        Some(variable.clone())
    }

    fn named(&mut self, name: &Name) -> Outcome<Value> {
        if let Some(Variable { place, is_array, .. }) = self.variable_named(name) {
            let value = if is_array { Value::Pointer(place.clone()) } else { place.get() };
            // `const int IF = 258` names a token as well as an `enum` does.
            let is_token =
                place.standing() == Standing::Constant && self.program.tokens.contains(name);
            return Ok(if is_token && value.number().is_some() {
                Value::Named(name.clone(), value.number())
            } else {
                value
            });
        }
        if let Some(value) = self.built_in_name(name)? {
            return Ok(value);
        }
        Ok(match self.program.constants.get(name) {
            Some(&number) => Value::Named(name.clone(), number),
            // A header's variables are in small letters, and its constants are not.
            None if name.contains(char::is_uppercase) || self.program.tokens.contains(name) => {
                Value::Named(name.clone(), None)
            }
            None => Value::Unknown,
        })
    }

    /// Where a target is, if that is known. Otherwise whatever it may be a part of is forgotten.
    fn place(&mut self, target: &'a Expr) -> Outcome<Option<Place>> {
        match target {
            Expr::Name(name) => {
                if let Some(variable) = self.variable_named(name) {
                    return Ok(Some(variable.place));
                }
                if matches!(&**name, "yytext" | "yyleng" | "yyin") {
                    return unknown(format!("it sets `{name}`"));
                }
                self.globals.insert(name.clone(), lost());
            }
            Expr::Index(..) => return self.element(target),
            Expr::Field(record, _) => {
                if let Some(place) = self.place(record)? {
                    Value::Pointer(place).escape();
                }
            }
            _ => drop(self.value(target)?),
        }
        Ok(None)
    }

    fn element(&mut self, element: &'a Expr) -> Outcome<Option<Place>> {
        let Expr::Index(array, index) = element else { unreachable!("it is an element") };
        let array = self.value(array)?;
        let index = self.value(index)?;
        Ok(if let Value::Pointer(place) = self.operation("+", &array, &index) {
            Some(place)
        } else {
            None
        })
    }

    pub(super) fn operation(&self, sign: &str, left: &Value, right: &Value) -> Value {
        let is_token = |value: &Value| matches!(value, Value::Named(name, None) if self.program.tokens.contains(name));
        let is_small = |value: &Value| value.number().is_some_and(|number| number < FIRST_TOKEN);
        let compares = matches!(sign, "==" | "!=" | "<" | ">" | "<=" | ">=");
        let numbers = match (left, right) {
            _ if sign == "," => return right.clone(),
            _ if let (Some(left), Some(right)) = (left.number(), right.number()) => (left, right),
            (Value::Pointer(place), other)
                if let ("+" | "-", Some(by)) = (sign, other.number()) =>
            {
                return Value::Pointer(place.moved(if sign == "+" {
                    by
                } else {
                    by.wrapping_neg()
                }));
            }
            (Value::Pointer(one), Value::Pointer(other)) if one.is_within(other) => {
                (one.index, other.index)
            }
            (Value::Pointer(_), Value::Int(0)) | (Value::Int(0), Value::Pointer(_))
                if matches!(sign, "==" | "!=") =>
            {
                (1, 0)
            }
            (Value::Named(one, _), Value::Named(other, _))
                if matches!(sign, "==" | "!=")
                    && (one == other || (is_token(left) && is_token(right))) =>
            {
                (0, i64::from(one != other))
            }
            _ if compares && is_token(left) && is_small(right) => (1, 0),
            _ if compares && is_small(left) && is_token(right) => (0, 1),
            _ if compares => return Value::Unknown,
            _ => {
                left.escape();
                return right.escape();
            }
        };
        on_integers(sign, numbers.0, numbers.1).map_or(Value::Unknown, Value::Int)
    }
}

pub(super) fn on_integers(sign: &str, left: i64, right: i64) -> Option<i64> {
    Some(match sign {
        "+" => left.checked_add(right)?,
        "-" => left.checked_sub(right)?,
        "*" => left.checked_mul(right)?,
        "/" => left.checked_div(right)?,
        "%" => left.checked_rem(right)?,
        "&" => left & right,
        "|" => left | right,
        "^" => left ^ right,
        "<<" => left.checked_shl(right.try_into().ok()?)?,
        ">>" => left.checked_shr(right.try_into().ok()?)?,
        "==" => (left == right).into(),
        "!=" => (left != right).into(),
        "<" => (left < right).into(),
        ">" => (left > right).into(),
        "<=" => (left <= right).into(),
        ">=" => (left >= right).into(),
        _ => return None,
    })
}
