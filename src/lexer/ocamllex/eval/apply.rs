//! What a name in an action stands for, from the innermost scope outwards: a variable, a text
//! bound by `as`, a `ref`, a rule, a function of the header, or one of the library.

use super::{Evaluator, Flow, Outcome};
use crate::lexer::EntryId;
use crate::lexer::ocamllex::expr::Expr;
use crate::lexer::ocamllex::header::Function;
use crate::lexer::ocamllex::value::Value;
use crate::regex::Kind;
use crate::regex::chain::{Chain, Values};
use crate::regex::simplify::Simp;
use crate::source::Result;
use crate::source::escape::cite;

/// Functions of the header are followed so many calls deep, and never into themselves.
const DEEPEST_CALL: usize = 8;

impl<'a> Evaluator<'_, 'a> {
    /// A name with the arguments that follow it, which may be none.
    pub(super) fn apply(&mut self, name: &'a str, arguments: &'a [Expr]) -> Outcome<Flow> {
        if let Some(value) = self.special_form(name, arguments)? {
            return Ok(Flow::Done(value));
        }
        let values = self.values(arguments)?;
        let value = if let Some(value) = self.variable(name) {
            value.clone()
        } else if self.is_bound_by_pattern(name) {
            self.bound_text(name)?
        } else if self.run.cells.contains_key(name) {
            Value::Cell(name.into())
        } else if let Some(entry) = self.rule_named(name) {
            return self.tail_call(entry, arguments, values);
        } else if let Some(function) = self.function_to_follow(name, values.len()) {
            self.follow(name, function, values)?
        } else {
            self.library(name, arguments, &values)?
        };
        Ok(Flow::Done(value))
    }

    /// The forms that do not simply evaluate their arguments.
    fn special_form(&mut self, name: &str, arguments: &'a [Expr]) -> Outcome<Option<Value>> {
        let holds = match (name, arguments) {
            ("&&" | "&", [left, right]) => self.holds(left)? && self.holds(right)?,
            ("||", [left, right]) => self.holds(left)? || self.holds(right)?,
            ("<-", [Expr::Data(path), _]) if is_lexbuf_position(path) => {
                return Err(self.refuse("it moves the lexbuf by hand"));
            }
            _ => return Ok(None),
        };
        Ok(Some(Value::truth(holds)))
    }

    fn variable(&self, name: &str) -> Option<&Value> {
        let (_, value) = self.variables.iter().rfind(|(known, _)| *known == name)?;
        Some(value)
    }

    fn is_bound_by_pattern(&self, name: &str) -> bool {
        let action = self.run.spec.action(self.firing.entry, self.firing.clause);
        self.inside.is_empty() && action.bindings.iter().any(|bound| bound == name)
    }

    /// The text that `as name` matched, from the POSIX value of the lexeme.
    fn bound_text(&self, name: &str) -> Result<Value> {
        let pattern = self.run.spec.entry(self.firing.entry).rule(self.firing.clause).regex;
        let lexeme = self.run.input.slice(self.firing.lexeme);
        // Most often the whole pattern is named, which needs no value.
        if matches!(pattern.kind(), Kind::Rec(record, _) if record == name) {
            return Ok(Value::Text(lexeme.into()));
        }
        let mut chain = Chain::new(pattern, Simp::Full, lexeme);
        chain.extend_to(usize::MAX)?;
        // A lexeme does not hold the `eof` that its pattern may have matched.
        if !chain.term(chain.reached()).nullable() {
            return Ok(Value::Unknown);
        }
        let value = Values::new(&chain, chain.reached()).at(&chain, 0)?;
        Ok(match value.env(usize::MAX).filter(|(record, _)| *record == name).last() {
            Some((_, part)) => Value::Text(part.flatten().collect::<String>().into()),
            None => Value::Unknown,
        })
    }

    /// `rule arguments lexbuf`
    fn tail_call(&self, entry: EntryId, written: &[Expr], mut values: Vec<Value>) -> Outcome<Flow> {
        let rule = self.run.spec.entry_point(entry);
        let ends_in_lexbuf = matches!(written.last(), Some(Expr::Name(_)));
        if !ends_in_lexbuf || values.len() != rule.parameters.len() + 1 {
            let reason = format!("it does not simply call {} on its lexbuf", cite(&rule.name));
            return Err(self.refuse(&reason));
        }
        values.pop();
        Ok(Flow::TailCall(entry, values))
    }

    fn function_to_follow(&self, name: &str, argument_count: usize) -> Option<&'a Function> {
        let function = self.run.spec.header.functions.get(name)?;
        let can_follow = function.parameters.len() == argument_count
            && !self.inside.contains(&name)
            && self.inside.len() < DEEPEST_CALL;
        if can_follow { Some(function) } else { None }
    }

    fn follow(
        &mut self,
        name: &'a str,
        function: &'a Function,
        values: Vec<Value>,
    ) -> Outcome<Value> {
        let Function { parameters, body } = function;
        // A constant is worked out once, before lexing, so its effects must not happen here.
        let does_no_work =
            matches!(body, Expr::Int(_) | Expr::Text(_) | Expr::Constructor(_) | Expr::Unread(_));
        if parameters.is_empty() && !does_no_work {
            return Ok(Value::Unknown);
        }
        let own_variables = parameters.iter().map(String::as_str).zip(values).collect();
        let outer_variables = std::mem::replace(&mut self.variables, own_variables);
        self.inside.push(name);
        let outcome = self.value(body);
        self.inside.pop();
        self.variables = outer_variables;
        outcome
    }
}

/// `lexbuf.lex_curr_pos`
fn is_lexbuf_position(path: &[Expr]) -> bool {
    path.last().is_some_and(|field| field.is_name("lex_curr_pos"))
}
