//! What is known of C's values, and of the variables and arrays that hold them.

use std::cell::RefCell;
use std::rc::Rc;

use super::syntax::{Name, Type};

/// An array that grows longer is given up.
const MOST_CELLS: usize = 4096;

#[derive(Clone)]
pub(super) enum Value {
    Unknown,
    Int(i64),
    /// A token or another constant, with its number if that is known.
    Named(Name, Option<i64>),
    Pointer(Place),
    Record(Rc<[(Name, Value)]>),
}

/// A variable, or an array.
struct Object {
    cells: Vec<Value>,
    /// What the cells past those hold.
    rest: Value,
    kind: Type,
    standing: Standing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Known,
    Constant,
    /// Code that is not followed can reach it, and so may change it at any time.
    Lost,
}

/// A cell of an object.
#[derive(Clone)]
pub(super) struct Place {
    object: Rc<RefCell<Object>>,
    pub index: i64,
}

impl Value {
    pub fn truth(holds: bool) -> Value {
        Value::Int(holds.into())
    }

    pub fn number(&self) -> Option<i64> {
        match self {
            Value::Int(number) | Value::Named(_, Some(number)) => Some(*number),
            _ => None,
        }
    }

    /// As a variable of this type holds it.
    pub fn converted(self, kind: &Type) -> Value {
        match (kind, self.number(), &self) {
            (Type::Bool, Some(number), _) => Value::truth(number != 0),
            (&Type::Integer { bits, is_signed }, Some(number), _) => {
                let shift = i64::BITS - bits;
                let cut = if is_signed {
                    number << shift >> shift
                } else {
                    ((number as u64) << shift >> shift) as i64
                };
                if cut == number { self } else { Value::Int(cut) }
            }
            (Type::Integer { bits: 16.., .. } | Type::Foreign, _, Value::Named(..))
            | (Type::Foreign, Some(0..=127), _)
            | (Type::Pointer, Some(0), _)
            | (Type::Pointer, _, Value::Pointer(_))
            | (Type::Record(_), _, Value::Record(_)) => self,
            _ => self.escape(),
        }
    }

    /// It goes where it is no longer followed, and takes along all that it points at.
    pub fn escape(&self) -> Value {
        let mut pending = vec![self.clone()];
        while let Some(value) = pending.pop() {
            match value {
                Value::Pointer(place) => {
                    let mut object = place.object.borrow_mut();
                    if object.standing == Standing::Known {
                        object.standing = Standing::Lost;
                        pending.append(&mut object.cells);
                    }
                }
                Value::Record(fields) => {
                    pending.extend(fields.iter().map(|(_, value)| value.clone()));
                }
                _ => {}
            }
        }
        Value::Unknown
    }
}

impl Place {
    pub fn new(kind: Type, cells: Vec<Value>, rest: Value, standing: Standing) -> Place {
        Place { object: Rc::new(RefCell::new(Object { cells, rest, kind, standing })), index: 0 }
    }

    /// An array of these characters and a zero.
    pub fn of_text(bytes: &[u8], standing: Standing) -> Place {
        let cells = bytes.iter().chain(&[0]).map(|&byte| Value::Int((byte as i8).into())).collect();
        Place::new(Type::Integer { bits: 8, is_signed: true }, cells, Value::Unknown, standing)
    }

    pub fn moved(&self, by: i64) -> Place {
        Place { object: self.object.clone(), index: self.index.wrapping_add(by) }
    }

    pub fn is_within(&self, other: &Place) -> bool {
        Rc::ptr_eq(&self.object, &other.object)
    }

    pub fn standing(&self) -> Standing {
        self.object.borrow().standing
    }

    pub fn get(&self) -> Value {
        let object = self.object.borrow();
        match usize::try_from(self.index) {
            Ok(index) if object.standing != Standing::Lost => {
                object.cells.get(index).unwrap_or(&object.rest).clone()
            }
            _ => Value::Unknown,
        }
    }

    /// Gives what the cell then holds.
    pub fn set(&self, value: Value) -> Value {
        let kind = self.object.borrow().kind.clone();
        let value = value.converted(&kind);
        let index = usize::try_from(self.index).ok().filter(|&index| index < MOST_CELLS);
        let Some(index) = index.filter(|_| self.standing() != Standing::Lost) else {
            Value::Pointer(self.clone()).escape();
            value.escape();
            return value;
        };
        let object = &mut *self.object.borrow_mut();
        if object.cells.len() <= index {
            object.cells.resize(index + 1, object.rest.clone());
        }
        object.cells[index] = value.clone();
        value
    }

    /// Anything may have been written to the object, but what is written next is known again.
    pub fn forget(&self) {
        if self.standing() == Standing::Known {
            let cells = std::mem::take(&mut self.object.borrow_mut().cells);
            self.object.borrow_mut().rest = Value::Unknown;
            for cell in cells {
                cell.escape();
            }
        }
    }

    /// The characters from here up to a zero.
    pub fn text(&self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            match self.moved(bytes.len() as i64).get().number()? {
                0 => return Some(bytes),
                byte => bytes.push(byte as u8),
            }
        }
    }
}
