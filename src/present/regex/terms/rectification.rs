//! Printing a rectification.

use super::characters::count_text;
use super::printer::{Printer, ROUND};
use crate::present::kit::pretty::Sink;
use crate::present::kit::text::Role;
use crate::recursion::deeper;
use crate::regex::rectify::{Function, Rect};

/// One of the functions of a composition.
#[derive(Clone, Copy)]
enum Factor {
    Left,
    Right,
    Other(Rect),
}

impl Factor {
    /// Are the two written as one with a count?
    fn repeats(self, next: Factor) -> bool {
        matches!((self, next), (Factor::Left, Factor::Left) | (Factor::Right, Factor::Right))
    }
}

/// Outermost first.
fn factors(composition: Rect) -> Vec<Factor> {
    let mut factors = Vec::new();
    let mut pending = vec![composition];
    while let Some(f) = pending.pop() {
        match *f {
            Function::Id => {}
            Function::Compose(outer, inner) => pending.extend([inner, outer]),
            Function::Left(inner) => {
                factors.push(Factor::Left);
                pending.push(inner);
            }
            Function::Right(inner) => {
                factors.push(Factor::Right);
                pending.push(inner);
            }
            _ => factors.push(Factor::Other(f)),
        }
    }
    factors
}

impl<S: Sink> Printer<'_, S> {
    pub(super) fn rectification(&mut self, whole: Rect) {
        if !self.afford() {
            return;
        }
        match *whole {
            Function::Id => self.word(Role::Number, "id"),
            Function::Error => self.faint("error"),
            Function::Mkeps(_) => self.word(Role::Number, "no_rounds"),
            Function::Left(f) => self.combinator("left", &[f]),
            Function::Right(f) => self.combinator("right", &[f]),
            Function::Alt(f, g) => self.combinator("alt", &[f, g]),
            Function::Seq(f, g) => self.combinator("seq", &[f, g]),
            Function::SeqEmpty1(f, g) => self.combinator("seq_empty1", &[f, g]),
            Function::SeqEmpty2(f, g) => self.combinator("seq_empty2", &[f, g]),
            Function::Case(f, g) => self.combinator("case", &[f, g]),
            Function::ByCount(count, f, g) => {
                self.combinator(&format!("if_rounds{}", count_text(count)), &[f, g]);
            }
            Function::Compose(..) => self.composition(whole),
        }
    }

    fn combinator(&mut self, name: &str, arguments: &[Rect]) {
        self.applied(name, ROUND, arguments.iter().copied(), Self::rectification);
    }

    /// `right×2 ∘ left ∘ f`: the way back to a branch of a flattened alternative, and then into it.
    fn composition(&mut self, whole: Rect) {
        self.out.open(false);
        for (index, run) in factors(whole).chunk_by(|a, b| a.repeats(*b)).enumerate() {
            if index > 0 {
                self.out.gap();
                self.sign("∘ ");
            }
            let times = if run.len() > 1 { format!("×{}", run.len()) } else { String::new() };
            match run[0] {
                Factor::Left => self.word(Role::Name, &format!("left{times}")),
                Factor::Right => self.word(Role::Name, &format!("right{times}")),
                Factor::Other(f) => deeper(|| self.rectification(f)),
            }
        }
        self.out.close();
    }
}

/// What the outermost function of a rectification does.
pub(crate) fn rectification_clause(f: Rect) -> &'static str {
    match f {
        Function::Id | Function::Error => "id v = v",
        Function::Left(_) => "left(f) v = Left(f v)",
        Function::Right(_) => "right(f) v = Right(f v)",
        Function::Alt(..) => "alt(f, g) Left(v) = Left(f v); alt(f, g) Right(v) = Right(g v)",
        Function::Seq(..) => "seq(f, g) Seq(v, w) = Seq(f v, g w)",
        Function::SeqEmpty1(..) => "seq_empty1(f, g) v = Seq(f Empty, g v)",
        Function::SeqEmpty2(..) => "seq_empty2(f, g) v = Seq(f v, g Empty)",
        Function::Case(..) => "case(f, g) Left(v) = f v; case(f, g) Right(v) = g v",
        Function::Compose(..) => "(f ∘ g) v = f (g v)",
        Function::ByCount(..) => "if_rounds{n,m}(f, g) v = f v if v has n to m rounds, else g v",
        Function::Mkeps(_) => "no_rounds Empty = Stars[]",
    }
}
