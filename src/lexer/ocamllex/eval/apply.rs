//! Calls of functions: those of the file, rules, the library's, and those of other modules.

use super::{Flow, Outcome, UNKNOWN_CONDITION, library};
use crate::lexer::ocamllex::expr::Expr;
use crate::lexer::ocamllex::state::Run;
use crate::lexer::ocamllex::value::{Function, Parts, Scope, Value};
use crate::source::escape::cite;
use crate::source::limits;

/// A function with one of these in its name may well not return.
const OMINOUS: [&str; 6] = ["err", "fail", "fatal", "abort", "die", "raise"];

impl<'a> Run<'a> {
    pub(super) fn named(&mut self, name: &'a str, scope: &Scope<'a>) -> Value<'a> {
        let outsider = || {
            let known =
                self.spec.header.library_names(name).iter().find_map(|name| library::named(name));
            known.unwrap_or_else(|| Value::function(Function::Foreign(name)))
        };
        scope
            .find(name)
            .unwrap_or_else(|| self.outsiders.entry(name).or_insert_with(outsider).clone())
    }

    pub(super) fn application(
        &mut self,
        head: &'a Expr,
        arguments: &'a [Expr],
        scope: &Scope<'a>,
    ) -> Outcome<'a, Flow<'a>> {
        match (head, arguments) {
            (Expr::Constructor(name), _) => {
                return Ok(Flow::Done(Value::built(name, self.values(arguments, scope)?)));
            }
            (Expr::Name(sign), [left, right]) if matches!(sign.as_str(), "&&" | "&" | "||") => {
                return match self.value(left, scope)?.as_truth() {
                    Some(holds) if holds == (sign == "||") => Ok(Flow::Done(Value::truth(holds))),
                    Some(_) => self.eval(right, scope),
                    None => self.pass_over([right], scope, UNKNOWN_CONDITION).map(Flow::Done),
                };
            }
            (Expr::Name(sign), [field, _])
                if sign == "<-" && field.names().iter().any(|name| moves_lexbuf(name)) =>
            {
                return Err(self.refuse("it moves the lexbuf by hand"));
            }
            _ => {}
        }
        let values = self.values(arguments, scope)?;
        let function = self.value(head, scope)?;
        self.apply(&function, values)
    }

    /// Evaluates a call to the end.
    pub(super) fn applied(
        &mut self,
        function: &Value<'a>,
        arguments: Vec<Value<'a>>,
    ) -> Outcome<'a, Value<'a>> {
        let flow = self.apply(function, arguments)?;
        self.finish(flow)
    }

    fn apply(&mut self, callee: &Value<'a>, arguments: Vec<Value<'a>>) -> Outcome<'a, Flow<'a>> {
        self.calls += 1;
        limits::LEXER_CALLS.check(self.calls)?;
        let Value::Function(function, earlier) = callee else {
            return self.foreign("a function", &arguments);
        };
        let mut arguments: Vec<Value> = earlier.0.iter().cloned().chain(arguments).collect();
        let arity = match &**function {
            Function::Closure(..) => 1,
            Function::Rule(entry) => self.spec.entry_point(*entry).parameters.len() + 1,
            Function::Library(name) => library::arity(name, &arguments),
            Function::Foreign(_) | Function::Unread(..) => arguments.len(),
        };
        if arguments.len() < arity {
            return Ok(Flow::Done(Value::Function(function.clone(), Parts(arguments.into()))));
        }
        let later = arguments.split_off(arity);
        let flow = match &**function {
            Function::Closure(arms, scope) => self.first_arm(arms, &arguments[0], scope)?,
            Function::Rule(entry) if matches!(arguments.pop(), Some(Value::Lexbuf)) => {
                Flow::TailCall(*entry, arguments)
            }
            Function::Rule(_) => return Err(self.refuse("it calls a rule on another lexbuf")),
            Function::Library(name) => match self.library(name, &arguments)? {
                Some(value) => Flow::Done(value),
                None => self.foreign(name, &arguments)?,
            },
            Function::Foreign(name) => self.foreign(name, &arguments)?,
            Function::Unread(..) => {
                self.hand_over(std::slice::from_ref(callee))?;
                self.foreign("a function", &arguments)?
            }
        };
        if later.is_empty() {
            return Ok(flow);
        }
        let function = self.finish(flow)?;
        self.apply(&function, later)
    }

    /// A call that is not followed.
    fn foreign(&mut self, name: &str, arguments: &[Value<'a>]) -> Outcome<'a, Flow<'a>> {
        self.hand_over(arguments)?;
        if library::is_harmless(name) {
            return Ok(Flow::Done(Value::Unknown));
        }
        if self.tries > 0 {
            return Err(
                self.refuse(&format!("it is not known whether {} raises an exception", cite(name)))
            );
        }
        if arguments.iter().any(|argument| matches!(argument, Value::Lexbuf)) {
            self.assume(format!(
                "{} is given the lexbuf, and is taken to read nothing",
                cite(name)
            ));
        } else if OMINOUS.iter().any(|word| name.to_lowercase().contains(word)) {
            self.assume(format!("{} is taken to return", cite(name)));
        }
        Ok(Flow::Done(Value::Unknown))
    }
}

/// The fields of a lexbuf that say what is read next, and what has been.
pub(super) fn moves_lexbuf(field: &str) -> bool {
    matches!(field, "lex_curr_pos" | "lex_start_pos" | "lex_buffer")
}
