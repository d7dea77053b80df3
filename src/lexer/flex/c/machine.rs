//! Follows statements. Where one hangs on an unknown, it is passed over if that cannot matter.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::effects::Effects;
use super::memory::{Place, Standing, Value};
use super::scanner::Scanner;
use super::syntax::{Declaration, Expr, Function, Name, Program, Statement, Storage, Type};
use crate::lexer::matcher::Matcher;
use crate::recursion::deeper;
use crate::source::{Problem, limits};

const DEEPEST_CALL: usize = 200;

/// Why code has no result.
pub(in crate::lexer) enum Stop {
    /// With the reason.
    Unknown(Cow<'static, str>),
    Exit,
    Limit(Problem),
}

pub(super) type Outcome<T> = Result<T, Stop>;

pub(super) fn unknown<T>(reason: impl Into<Cow<'static, str>>) -> Outcome<T> {
    Err(Stop::Unknown(reason.into()))
}

pub(in crate::lexer) enum Ending {
    GoesOn,
    Returns(Returned),
}

pub(in crate::lexer) enum Returned {
    Kind(Name),
    End,
    Unknown,
}

/// What an action has used. The less it is, the more often its ending will be the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lexer) enum Dependence {
    None,
    Lexeme,
    /// It has read or changed something that outlasts it.
    State,
}

/// How a statement ends.
enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
    /// `return yylex();`
    Again,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub place: Place,
    pub is_array: bool,
    /// That of an array, where it is known.
    pub length: Option<i64>,
}

pub(in crate::lexer) struct Machine<'a> {
    pub(super) program: &'a Program,
    pub scanner: Scanner<'a>,
    pub(super) globals: FxHashMap<Name, Variable>,
    /// Those of the function at work, the innermost last, each with whether it is static.
    pub(super) locals: Vec<(&'a str, Variable, bool)>,
    /// By the address of the declaration.
    statics: FxHashMap<*const Declaration, Variable>,
    depth: usize,
    /// The rounds of loops and the calls since any input was read.
    pub(super) idle_steps: usize,
    pub(super) furthest_input: usize,
    /// That of the latest action.
    pub dependence: Dependence,
    /// Has it changed a variable that outlasts it, or the start condition?
    pub has_changed: bool,
}

impl<'a> Machine<'a> {
    pub fn new(
        program: &'a Program,
        conditions: impl Iterator<Item = &'a str>,
        matcher: Matcher<'a>,
    ) -> Machine<'a> {
        let mut machine = Machine {
            program,
            scanner: Scanner::new(conditions.collect(), matcher),
            globals: FxHashMap::default(),
            locals: Vec::new(),
            statics: FxHashMap::default(),
            depth: 0,
            idle_steps: 0,
            furthest_input: 0,
            dependence: Dependence::None,
            has_changed: false,
        };
        for declaration in &program.globals {
            let is_defined = declaration.storage != Storage::Extern
                || !machine.globals.contains_key(&declaration.name);
            if is_defined && !declaration.name.starts_with("yy") {
                let variable =
                    machine.variable(declaration, Value::Int(0)).unwrap_or_else(|_| lost());
                machine.globals.insert(declaration.name.clone(), variable);
            }
        }
        machine
    }

    /// Runs the parts of one action.
    pub fn run<const N: usize>(&mut self, parts: [&'a Statement; N]) -> Outcome<Ending> {
        self.dependence = Dependence::None;
        self.idle_steps = 0;
        self.scanner.text = None;
        for part in parts {
            match self.statement(part)? {
                Flow::Next => {}
                Flow::Break | Flow::Continue | Flow::Again => break,
                Flow::Return(value) => return Ok(Ending::Returns(returned(&value))),
            }
        }
        Ok(Ending::GoesOn)
    }

    fn statement(&mut self, statement: &'a Statement) -> Outcome<Flow> {
        match deeper(|| self.follow(statement)) {
            Err(Stop::Unknown(reason)) => {
                let effects = Effects::of(statement, self.program);
                if effects.steers || effects.breaks_out {
                    return unknown(reason);
                }
                self.forget(&effects);
                match effects.only_result(statement) {
                    Some(value) => Ok(Flow::Return(self.value(value)?)),
                    None if effects.results.is_empty() => Ok(Flow::Next),
                    None => unknown(reason),
                }
            }
            followed => followed,
        }
    }

    fn follow(&mut self, statement: &'a Statement) -> Outcome<Flow> {
        match statement {
            Statement::Expr(Expr::Call(name, _))
                if &**name == "yyterminate" && !self.program.functions.contains_key(name) =>
            {
                return Ok(Flow::Return(Value::Int(0)));
            }
            Statement::Expr(expr) => drop(self.value(expr)?),
            Statement::Declare(declarations) => {
                declarations.iter().try_for_each(|own| self.declare(own))?;
            }
            Statement::Block(statements) => return self.block(statements),
            Statement::Prologue(statements) => return self.prologue(statements),
            Statement::If { condition, then_branch, else_branch } => {
                let holds = self.holds(condition)?;
                return self.statement(if holds { then_branch } else { else_branch });
            }
            Statement::Loop { tests_first, condition, step, body } => {
                let mut must_test = *tests_first;
                while !must_test || self.holds(condition)? {
                    must_test = true;
                    self.count_step()?;
                    match self.statement(body)? {
                        Flow::Break => break,
                        Flow::Next | Flow::Continue => {}
                        leaving => return Ok(leaving),
                    }
                    step.iter().try_for_each(|step| self.value(step).map(drop))?;
                }
            }
            Statement::Switch { subject, body } => return self.switch(subject, body),
            Statement::Case(_) => {}
            Statement::Return(Some(Expr::Call(name, _)))
                if &**name == "yylex" && self.depth == 0 =>
            {
                return Ok(Flow::Again);
            }
            Statement::Return(Some(value)) => return Ok(Flow::Return(self.value(value)?)),
            Statement::Return(None) => return Ok(Flow::Return(Value::Unknown)),
            Statement::Break => return Ok(Flow::Break),
            Statement::Continue => return Ok(Flow::Continue),
            Statement::Unread(_) => return unknown("it has a statement of no known shape"),
        }
        Ok(Flow::Next)
    }

    fn count_step(&mut self) -> Outcome<()> {
        self.idle_steps += 1;
        limits::LEXER_CALLS.check(self.idle_steps).map_err(Stop::Limit)
    }

    fn block(&mut self, statements: &'a [Statement]) -> Outcome<Flow> {
        let outer = self.locals.len();
        let mut flows = statements.iter().map(|statement| self.statement(statement));
        let flow = flows.find(|flow| !matches!(flow, Ok(Flow::Next))).unwrap_or(Ok(Flow::Next));
        self.locals.truncate(outer);
        flow
    }

    fn prologue(&mut self, statements: &'a [Statement]) -> Outcome<Flow> {
        self.locals.clear();
        for statement in statements {
            let flow = self.statement(statement)?;
            for (name, variable, _) in self.locals.drain(..) {
                self.globals.insert(name.into(), variable);
                self.dependence = Dependence::State;
            }
            if !matches!(flow, Flow::Next) {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn switch(&mut self, subject: &'a Expr, body: &'a [Statement]) -> Outcome<Flow> {
        let subject = self.value(subject)?;
        let mut start =
            body.iter().position(|statement| matches!(statement, Statement::Case(None)));
        for (at, statement) in body.iter().enumerate() {
            let Statement::Case(Some(case)) = statement else { continue };
            let case = self.value(case)?;
            let is_equal = self.operation("==", &subject, &case);
            if self.as_truth(&is_equal)? {
                start = Some(at);
                break;
            }
        }
        Ok(match self.block(&body[start.unwrap_or(body.len())..])? {
            Flow::Break => Flow::Next,
            flow => flow,
        })
    }

    fn declare(&mut self, declaration: &'a Declaration) -> Outcome<()> {
        let is_static = declaration.storage == Storage::Static;
        let variable = match self.statics.get(&std::ptr::from_ref(declaration)) {
            Some(variable) => variable.clone(),
            None if declaration.storage == Storage::Extern => return Ok(()),
            None => {
                // Its name hides others even if its value is not understood.
                self.locals.push((&declaration.name, lost(), false));
                self.variable(declaration, if is_static { Value::Int(0) } else { Value::Unknown })?
            }
        };
        if is_static {
            self.statics.insert(declaration, variable.clone());
        }
        self.locals.push((&declaration.name, variable, is_static));
        Ok(())
    }

    /// `unset` is what it holds if it is given no value.
    fn variable(&mut self, declaration: &'a Declaration, unset: Value) -> Outcome<Variable> {
        let Declaration { kind, is_array, storage, value, .. } = declaration;
        let (cells, rest) = match value {
            _ if *storage == Storage::Extern => return Ok(lost()),
            Some(Expr::List(parts)) if *is_array => (
                parts.iter().map(|part| self.initial(part, kind)).collect::<Outcome<_>>()?,
                Value::Int(0),
            ),
            Some(Expr::Text(text)) if *is_array => (
                text.iter()
                    .chain(&[0])
                    .map(|&byte| Value::Int(byte.into()).converted(kind))
                    .collect(),
                Value::Int(0),
            ),
            Some(value) => (vec![self.initial(value, kind)?], Value::Unknown),
            None => (Vec::new(), unset),
        };
        let length = match &declaration.length {
            Some(length) => self.value(length)?.number(),
            None => Some(Vec::len(&cells) as i64),
        };
        let standing = if declaration.is_const { Standing::Constant } else { Standing::Known };
        let place = Place::new(kind.clone(), cells, rest.converted(kind), standing);
        Ok(Variable { place, is_array: *is_array, length })
    }

    fn initial(&mut self, value: &'a Expr, kind: &Type) -> Outcome<Value> {
        let (Expr::List(parts), Type::Record(names)) = (value, kind) else {
            return Ok(self.value(value)?.converted(kind));
        };
        let fields =
            names.iter().zip(parts).map(|(name, part)| Ok((name.clone(), self.value(part)?)));
        Ok(Value::Record(fields.collect::<Outcome<_>>()?))
    }

    pub(super) fn call(&mut self, function: &'a Function, arguments: &[Value]) -> Outcome<Value> {
        self.count_step()?;
        let mut parameters = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let Some(parameter) = function.parameters.get(index) else {
                argument.escape();
                continue;
            };
            let place =
                Place::new(parameter.kind.clone(), Vec::new(), Value::Unknown, Standing::Known);
            place.set(argument.clone());
            parameters.push((
                &*parameter.name,
                Variable { place, is_array: false, length: None },
                false,
            ));
        }
        let outer = std::mem::replace(&mut self.locals, parameters);
        self.depth += 1;
        let flow = if self.depth > DEEPEST_CALL {
            unknown("its calls go too deep")
        } else {
            self.statement(&function.body)
        };
        self.depth -= 1;
        let result = match flow {
            Ok(Flow::Return(value)) => Ok(value.converted(&function.result)),
            Ok(_) => Ok(Value::Unknown),
            // Where it returns does not matter to the caller.
            Err(Stop::Unknown(_))
                if let effects = Effects::of(&function.body, self.program)
                    && !effects.steers =>
            {
                self.forget(&effects);
                Ok(Value::Unknown)
            }
            Err(stop) => Err(stop),
        };
        self.locals = outer;
        result
    }

    /// Stands in for code that is passed over.
    fn forget(&mut self, effects: &Effects) {
        self.dependence = Dependence::State;
        for name in &effects.mentioned {
            let own = self.locals.iter().filter(|local| local.0 == *name).map(|local| &local.1);
            for Variable { place, is_array, .. } in own.chain(self.globals.get(*name)) {
                if effects.shared.contains(name) {
                    Value::Pointer(place.clone()).escape();
                } else if effects.written.contains(name) {
                    place.forget();
                } else if effects.exposed.contains(name) {
                    if *is_array { Value::Pointer(place.clone()) } else { place.get() }.escape();
                }
            }
        }
        for &declaration in &effects.statics {
            self.statics.insert(declaration, lost());
        }
        if effects.exposed.contains("yytext") || effects.written.contains("yytext") {
            Value::Pointer(self.scanner.yytext()).escape();
        }
    }
}

pub(super) fn lost() -> Variable {
    Variable {
        place: Place::new(Type::Opaque, Vec::new(), Value::Unknown, Standing::Lost),
        is_array: false,
        length: None,
    }
}

fn returned(value: &Value) -> Returned {
    match (value, value.number()) {
        (_, Some(0 | -1)) => Returned::End,
        (Value::Named(name, _), _) => Returned::Kind(name.clone()),
        (_, Some(code @ 1..=127)) => Returned::Kind(char::from(code as u8).to_string().into()),
        (_, Some(code @ 128..)) => Returned::Kind(code.to_string().into()),
        _ => Returned::Unknown,
    }
}
