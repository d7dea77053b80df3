//! What is known of an OCaml value, and whether it fits a pattern.

use std::cell::RefCell;
use std::rc::Rc;

use super::expr::{Arm, CONS, Definition, Expr, NIL, PAIR, Pattern, is_capitalised};
use crate::lexer::EntryId;
use crate::recursion::deeper;

/// Two values are compared so many constructors deep.
const DEEPEST_COMPARED: usize = 8;

#[derive(Clone, Default)]
pub(super) enum Value<'a> {
    #[default]
    Unknown,
    Int(i64),
    /// A string or a character, with a `char` for each byte.
    Text(Rc<str>),
    /// A token, an exception, an option, a truth value, a pair or a list, with its parts.
    Constructor(&'a str, Parts<'a>),
    /// A `ref`. A `Hashtbl`, a `Stack` or a `Queue` is one that holds a list.
    Cell(Rc<Cell<'a>>),
    /// With the arguments that it has been given so far.
    Function(Rc<Function<'a>>, Parts<'a>),
    Lexbuf,
}

#[derive(Clone, Default)]
pub(super) struct Parts<'a>(pub Rc<[Value<'a>]>);

/// `None` once code that is not followed can reach it.
pub(super) struct Cell<'a>(pub RefCell<Option<Value<'a>>>);

pub(super) enum Function<'a> {
    Closure(&'a [Arm], Scope<'a>),
    Rule(EntryId),
    /// One that [`super::eval`] knows, by its full name.
    Library(&'static str),
    /// Whatever a name of another module stands for.
    Foreign(&'a str),
    /// Whatever code of no known shape gives, by the names in that code.
    Unread(&'a [String], Scope<'a>),
}

/// The variables in sight, the innermost first.
#[derive(Clone, Default)]
pub(super) struct Scope<'a>(Option<Rc<(Binding<'a>, Scope<'a>)>>);

enum Binding<'a> {
    Variable(&'a str, Value<'a>),
    /// The functions of a `let rec`, which are in sight of each other.
    Recursive(&'a Definition),
}

// A list, or a chain of closures, may grow with the input.
impl Drop for Parts<'_> {
    fn drop(&mut self) {
        if let Some(parts) = Rc::get_mut(&mut self.0) {
            deeper(|| parts.fill(Value::Unknown));
        }
    }
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        if self.0.as_ref().is_some_and(|own| Rc::strong_count(own) == 1) {
            deeper(|| self.0 = None);
        }
    }
}

impl<'a> Scope<'a> {
    pub fn with(&self, name: &'a str, value: Value<'a>) -> Scope<'a> {
        Scope(Some(Rc::new((Binding::Variable(name, value), self.clone()))))
    }

    pub fn with_recursive(&self, definition: &'a Definition) -> Scope<'a> {
        Scope(Some(Rc::new((Binding::Recursive(definition), self.clone()))))
    }

    pub fn find(&self, wanted: &str) -> Option<Value<'a>> {
        let mut scope = self;
        loop {
            let (binding, outer) = &**scope.0.as_ref()?;
            match binding {
                Binding::Variable(name, value) if *name == wanted => return Some(value.clone()),
                Binding::Variable(..) => {}
                Binding::Recursive(definition) => {
                    let is_wanted = |(pattern, _): &&(Pattern, Expr)| matches!(pattern, Pattern::Variable(name) if name == wanted);
                    match definition.bindings.iter().find(is_wanted) {
                        Some((_, Expr::Function(arms))) => {
                            return Some(Value::function(Function::Closure(arms, scope.clone())));
                        }
                        Some(_) => return Some(Value::Unknown),
                        None => {}
                    }
                }
            }
            scope = outer;
        }
    }
}

impl<'a> Value<'a> {
    pub fn built(name: &'a str, parts: impl Into<Rc<[Value<'a>]>>) -> Value<'a> {
        Value::Constructor(name, Parts(parts.into()))
    }

    pub fn bare(name: &'a str) -> Value<'a> {
        Value::built(name, [])
    }

    pub fn unit() -> Value<'a> {
        Value::bare("()")
    }

    pub fn truth(holds: bool) -> Value<'a> {
        Value::bare(if holds { "true" } else { "false" })
    }

    pub fn optional(value: Option<Value<'a>>) -> Value<'a> {
        value.map_or(Value::bare("None"), |value| Value::built("Some", [value]))
    }

    pub fn function(function: Function<'a>) -> Value<'a> {
        Value::Function(Rc::new(function), Parts::default())
    }

    pub fn cell(value: Value<'a>) -> Value<'a> {
        Value::Cell(Rc::new(Cell(RefCell::new(Some(value)))))
    }

    pub fn of_bytes(bytes: &[u8]) -> Value<'a> {
        Value::Text(bytes.iter().map(|&byte| char::from(byte)).collect::<String>().into())
    }

    pub fn list(items: impl DoubleEndedIterator<Item = Value<'a>>) -> Value<'a> {
        items.rfold(Value::bare(NIL), |rest, item| Value::built(CONS, [item, rest]))
    }

    pub fn parts(&self, wanted: &str) -> Option<&[Value<'a>]> {
        match self {
            Value::Constructor(name, parts) if *name == wanted => Some(&parts.0),
            _ => None,
        }
    }

    /// If it is a list whose end is known.
    pub fn items(&self) -> Option<Vec<&Value<'a>>> {
        let mut items = Vec::new();
        let mut rest = self;
        while let Some([head, tail]) = rest.parts(CONS) {
            items.push(head);
            rest = tail;
        }
        rest.parts(NIL).map(|_| items)
    }

    /// `None` if the value of a condition is not known.
    pub fn as_truth(&self) -> Option<bool> {
        if let Value::Constructor(name, _) = self { Some(*name == "true") } else { None }
    }

    /// The name of the token that this is, if it is one.
    pub fn as_token(&self) -> Option<&'a str> {
        let Value::Constructor(name, _) = self else { return None };
        let is_wrapper = matches!(*name, "Some" | "None" | "Ok" | "Error");
        if is_capitalised(name) && !is_wrapper { Some(name) } else { None }
    }

    /// `None` means that the answer cannot be known.
    pub fn equals(&self, other: &Value) -> Option<bool> {
        self.equals_to_depth(other, DEEPEST_COMPARED)
    }

    fn equals_to_depth(&self, other: &Value, depth: usize) -> Option<bool> {
        match (self, other) {
            (Value::Int(one), Value::Int(other)) => Some(one == other),
            (Value::Text(one), Value::Text(other)) => Some(one == other),
            (Value::Constructor(one, _), Value::Constructor(other, _)) if one != other => {
                Some(false)
            }
            (Value::Constructor(_, ones), Value::Constructor(_, others)) if depth > 0 => {
                let mut pairs = ones.0.iter().zip(others.0.iter());
                pairs.try_fold(true, |all, (one, other)| {
                    Some(all && one.equals_to_depth(other, depth - 1)?)
                })
            }
            _ => None,
        }
    }

    /// Adds to `scope` what the pattern binds. `None` means that the answer cannot be known.
    pub fn fits(&self, pattern: &'a Pattern, scope: &mut Scope<'a>) -> Option<bool> {
        match (pattern, self) {
            (Pattern::Wildcard, _) => Some(true),
            (Pattern::Variable(name), _) => {
                *scope = scope.with(name, self.clone());
                Some(true)
            }
            (Pattern::Both(one, other), _) => {
                Some(self.fits(one, scope)? && self.fits(other, scope)?)
            }
            (Pattern::Opaque(names), _) => {
                for name in names {
                    *scope = scope.with(name, Value::Unknown);
                }
                None
            }
            (Pattern::Int(wanted), Value::Int(number)) => Some(wanted == number),
            (Pattern::Text(wanted), Value::Text(text)) => Some(**wanted == **text),
            (Pattern::Range(low, high), Value::Text(text)) => {
                Some((*low..=*high).contains(&text.parse().ok()?))
            }
            (Pattern::Constructor(wanted, _), Value::Constructor(name, _)) if wanted != name => {
                Some(false)
            }
            (Pattern::Constructor(wanted, patterns), _) => {
                let parts = self.parts(wanted);
                // A pair has only the one constructor, so even an unknown value has that.
                let mut verdict = if parts.is_some() || wanted == PAIR { Some(true) } else { None };
                for (index, pattern) in patterns.iter().enumerate() {
                    let part =
                        parts.and_then(|parts| parts.get(index)).cloned().unwrap_or_default();
                    match deeper(|| part.fits(pattern, scope)) {
                        Some(false) => return Some(false),
                        None => verdict = None,
                        Some(true) => {}
                    }
                }
                verdict
            }
            _ => None,
        }
    }
}

impl<'a> Cell<'a> {
    pub fn get(&self) -> Value<'a> {
        self.0.borrow().clone().unwrap_or_default()
    }

    /// Tells whether it is still followed.
    pub fn set(&self, value: Value<'a>) -> bool {
        self.0.borrow_mut().as_mut().map(|held| *held = value).is_some()
    }
}
