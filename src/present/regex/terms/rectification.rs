//! Printing a rectification.

use super::*;
use crate::regex::rectify::Function;

impl<S: Sink> Printer<'_, S> {
    pub(super) fn rectification(&mut self, f: Rect) {
        if !self.afford() {
            return;
        }
        let (name, parts) = match *f {
            Function::Id => return self.out.text(Role::Number, "id", false),
            Function::Error => return self.out.text(Role::Faint, "error", false),
            Function::Mkeps(_) => return self.out.text(Role::Number, "no_rounds", false),
            Function::Left(f) => ("left".into(), vec![f]),
            Function::Right(f) => ("right".into(), vec![f]),
            Function::Alt(f, g) => ("alt".into(), vec![f, g]),
            Function::Seq(f, g) => ("seq".into(), vec![f, g]),
            Function::SeqEmpty1(f, g) => ("seq_empty1".into(), vec![f, g]),
            Function::SeqEmpty2(f, g) => ("seq_empty2".into(), vec![f, g]),
            Function::Case(f, g) => ("case".into(), vec![f, g]),
            Function::Compose(..) => return self.composition(f),
            Function::ByCount(count, f, g) => {
                (format!("if_rounds{}", count_text(count)), vec![f, g])
            }
        };
        self.applied(&name, ["(", ")"], parts, |printer, _, f| printer.rectification(f));
    }

    /// `right ∘ right ∘ left ∘ f`: the way back to a branch of a flattened alternative, and then into it.
    fn composition(&mut self, whole: Rect) {
        let (mut factors, mut pending) = (Vec::new(), vec![whole]);
        while let Some(f) = pending.pop() {
            match *f {
                Function::Id => {}
                Function::Compose(outer, inner) => pending.extend([inner, outer]),
                Function::Left(inner) | Function::Right(inner) => {
                    factors.push(Err(if matches!(f, Function::Left(_)) {
                        "left"
                    } else {
                        "right"
                    }));
                    pending.push(inner);
                }
                _ => factors.push(Ok(f)),
            }
        }
        self.out.open(false);
        for (index, run) in factors.chunk_by(|a, b| a.is_err() && a.err() == b.err()).enumerate() {
            if index > 0 {
                self.out.gap();
                self.sign("∘ ");
            }
            match run[0] {
                Ok(f) => deeper(|| self.rectification(f)),
                Err(name) if run.len() > 1 => {
                    self.out.text(Role::Name, &format!("{name}×{}", run.len()), false)
                }
                Err(name) => self.out.text(Role::Name, name, false),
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
