//! What code that is not followed may do, going by all that its names can reach.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::apply::moves_lexbuf;
use super::{Outcome, library};
use crate::lexer::ocamllex::expr::Expr;
use crate::lexer::ocamllex::state::Run;
use crate::lexer::ocamllex::value::{Cell, Function, Scope, Value};

#[derive(Default)]
struct Effects<'a> {
    /// May it raise an exception of its own, or read input?
    steers: bool,
    has_lexbuf: bool,
    /// Does it call something that may do either?
    calls_out: bool,
    cells: Vec<Rc<Cell<'a>>>,
}

impl<'a> Run<'a> {
    /// For code of which it is not known whether it runs, or how often.
    pub(super) fn pass_over(
        &mut self,
        code: impl IntoIterator<Item = &'a Expr>,
        scope: &Scope<'a>,
        reason: &str,
    ) -> Outcome<'a, Value<'a>> {
        let code: Vec<&Expr> = code.into_iter().collect();
        let names: Vec<&str> = code.iter().flat_map(|part| part.names()).collect();
        let values = names.iter().map(|name| self.named(name, scope)).collect();
        let effects = self.effects_of(values);
        if effects.steers || (effects.calls_out && self.tries > 0) {
            return Err(self.refuse(reason));
        }
        if effects.calls_out && effects.has_lexbuf {
            self.assume("code that calls another module is taken to read nothing".into());
        }
        // A record may keep a cell, and change it later.
        let may_keep = matches!(code[..], [Expr::Unread(_)]);
        for cell in effects.cells {
            cell.set(Value::Unknown);
            if may_keep {
                cell.0.replace(None);
            }
        }
        Ok(Value::Unknown)
    }

    /// For values that go where they are no longer followed.
    pub(super) fn hand_over(&mut self, values: &[Value<'a>]) -> Outcome<'a, ()> {
        let is_plain = |value: &Value| {
            matches!(value, Value::Unknown | Value::Int(_) | Value::Text(_) | Value::Lexbuf)
        };
        if values.iter().all(is_plain) {
            return Ok(());
        }
        let effects = self.effects_of(values.to_vec());
        for cell in effects.cells {
            cell.0.replace(None);
        }
        if effects.steers {
            Err(self.refuse("code that is not followed may raise an exception, or call a rule"))
        } else {
            Ok(())
        }
    }

    /// The value of a definition that is not followed.
    pub(super) fn unread(&mut self, names: &'a [String], scope: &Scope<'a>) -> Value<'a> {
        let value = Value::function(Function::Unread(names, scope.clone()));
        for cell in self.effects_of(vec![value.clone()]).cells {
            cell.0.replace(None);
        }
        value
    }

    fn effects_of(&mut self, mut pending: Vec<Value<'a>>) -> Effects<'a> {
        let mut effects = Effects::default();
        let mut seen: FxHashSet<*const ()> = FxHashSet::default();
        while let Some(value) = pending.pop() {
            match &value {
                Value::Unknown | Value::Int(_) | Value::Text(_) => {}
                Value::Lexbuf => effects.has_lexbuf = true,
                Value::Constructor(_, parts) if seen.insert(parts.0.as_ptr().cast()) => {
                    pending.extend_from_slice(&parts.0);
                }
                Value::Cell(cell) if seen.insert(Rc::as_ptr(cell).cast()) => {
                    pending.push(cell.get());
                    effects.cells.push(cell.clone());
                }
                Value::Constructor(..) | Value::Cell(_) => {}
                Value::Function(function, arguments) => {
                    pending.extend_from_slice(&arguments.0);
                    let (code, names, scope): (*const (), Vec<&str>, _) = match &**function {
                        Function::Closure(arms, scope) => {
                            let parts =
                                arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body]));
                            (arms.as_ptr().cast(), parts.flat_map(Expr::names).collect(), scope)
                        }
                        Function::Unread(names, scope) => (
                            names.as_ptr().cast(),
                            names.iter().map(String::as_str).collect(),
                            scope,
                        ),
                        Function::Rule(_) => {
                            effects.steers = true;
                            continue;
                        }
                        Function::Library(name) | Function::Foreign(name) => {
                            effects.steers |= library::always_raises(name) || moves_lexbuf(name);
                            effects.calls_out |= name.contains('.') && !library::is_harmless(name);
                            continue;
                        }
                    };
                    if seen.insert(code) {
                        pending.extend(names.into_iter().map(|name| self.named(name, scope)));
                    }
                }
            }
        }
        effects
    }
}
