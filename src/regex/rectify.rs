//! Rectifications (Sulzmann and Lu 2014). If `r` is simplified to `s`, its rectification `f` turns
//! the POSIX value of a string for `s` into that for `r`. So a step back along the chain is
//!
//! ```text
//! v(i) = inj r(i) c (f v(i+1))      where  (r(i+1), f) = simp (der c r(i))
//! ```
//!
//! They are data rather than closures, so that they can be stored with the terms and compared.

use super::derivative::mkeps;
use super::term::leak;
use super::value::{Shape, Value};
use super::{Count, Regex};
use crate::recursion::deeper;

/// A rectification. Like a term, it is never freed.
pub(crate) type Rect = &'static Function;

#[derive(Debug, PartialEq)]
pub(crate) enum Function {
    /// `v ↦ v`
    Id,
    /// Never applied: the simplified term is `0` and has no values.
    Error,
    /// `v ↦ Left(f v)`
    Left(Rect),
    /// `v ↦ Right(f v)`
    Right(Rect),
    /// `Left(v) ↦ Left(f v)` and `Right(v) ↦ Right(g v)`
    Alt(Rect, Rect),
    /// `Seq(v, w) ↦ Seq(f v, g w)`
    Seq(Rect, Rect),
    /// `v ↦ Seq(f Empty, g v)`
    SeqEmpty1(Rect, Rect),
    /// `v ↦ Seq(f v, g Empty)`
    SeqEmpty2(Rect, Rect),
    /// `Left(v) ↦ f v` and `Right(v) ↦ g v`
    Case(Rect, Rect),
    /// `v ↦ f (g v)`
    Compose(Rect, Rect),
    /// `f v` if the count allows the rounds of `v`, else `g v`
    ByCount(Count, Rect, Rect),
    /// `Empty ↦ mkeps r`
    Mkeps(Regex),
}

impl Function {
    pub fn apply(&self, v: &Value) -> Value {
        use Function::{
            Alt, ByCount, Case, Compose, Id, Left, Mkeps, Right, Seq, SeqEmpty1, SeqEmpty2,
        };
        deeper(|| match (self, v.shape()) {
            (Id, _) => v.clone(),
            (Left(f), _) => Value::left(f.apply(v)),
            (Right(f), _) => Value::right(f.apply(v)),
            (Alt(f, _), Shape::Left(v1)) => Value::left(f.apply(v1)),
            (Alt(_, g), Shape::Right(v2)) => Value::right(g.apply(v2)),
            (Seq(f, g), Shape::Seq(v1, v2)) => Value::seq(f.apply(v1), g.apply(v2)),
            (SeqEmpty1(f, g), _) => Value::seq(f.apply(&Value::empty()), g.apply(v)),
            (SeqEmpty2(f, g), _) => Value::seq(f.apply(v), g.apply(&Value::empty())),
            (Case(f, _), Shape::Left(v1)) => f.apply(v1),
            (Case(_, g), Shape::Right(v2)) => g.apply(v2),
            (Compose(f, g), _) => f.apply(&g.apply(v)),
            (ByCount(count, f, _), _) if count.allows(v.rounds().count()) => f.apply(v),
            (ByCount(_, _, g), _) => g.apply(v),
            (Mkeps(r), _) => mkeps(*r),
            _ => unreachable!("a rectification is only given values of its simplified term"),
        })
    }

    /// Gives the function a home beside the terms, dropping the parts that do nothing.
    pub(super) fn stored(self) -> Rect {
        use Function::{Alt, Case, Compose, Error, Id, Left, Right, Seq};
        match self {
            Id | Alt(Id, Id) | Seq(Id, Id) | Case(Left(Id), Right(Id)) => &Id,
            Error => &Error,
            Left(Id) => &Left(&Id),
            Right(Id) => &Right(&Id),
            Compose(Id, f) | Compose(f, Id) => f,
            Compose(Left(Id), f) => Left(f).stored(),
            Compose(Right(Id), f) => Right(f).stored(),
            _ => leak(self),
        }
    }
}

pub(super) fn id() -> Rect {
    &Function::Id
}
