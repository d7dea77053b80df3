//! The JVM's verifier (JVM specification, §4.10.2), with explanations. It follows every path through
//! a method with types in place of values, until what is known at each instruction stops changing.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use indexmap::IndexSet;

use super::layout::{Pool, PoolOrder};
use super::opcode::{Effect, Sort};
use super::types::{Builtin, Signature, SystemField, Type};
use super::*;
use crate::source::escape::{cite, counted};
use crate::source::{Problem, Result, Source, limits, progress};
use crate::spelling::closest;

/// The types just before an instruction.
#[derive(Clone)]
pub(crate) struct Frame {
    stack: Stack,
    pub depth: usize,
    /// In the order of [`Typing::slots`].
    pub locals: Rc<Vec<Type>>,
}

/// The number of the top entry among the stacks of a [`Typing`], or `None` for the empty stack.
type Stack = Option<usize>;

/// What the verifier found out about a method.
#[derive(Default)]
pub(crate) struct Typing {
    /// The locals that the method uses, in order.
    pub slots: Vec<u16>,
    /// `None` for an instruction that no path reaches.
    pub frames: Vec<Option<Frame>>,
    /// A top type and the stack below it. Frames share these.
    stacks: IndexSet<(Type, Stack)>,
    pub deepest: usize,
}

impl Typing {
    /// From the top down.
    pub fn stack(&self, frame: &Frame) -> impl Iterator<Item = Type> {
        std::iter::successors(frame.stack, |&entry| self.stacks[entry].1)
            .map(|entry| self.stacks[entry].0)
    }

    pub fn place_of(&self, slot: u16) -> usize {
        self.slots.partition_point(|&other| other < slot)
    }
}

pub(crate) struct Verified {
    /// One for each method; that of a method which cannot run here is empty.
    pub typings: Vec<Typing>,
    pub main: usize,
    pub warnings: Vec<Problem>,
}

pub(crate) fn verify(class: &Class, source: &Source) -> Result<Verified> {
    let main = class.methods.iter().position(Method::is_main).ok_or_else(|| {
        let near = class
            .methods
            .iter()
            .find(|method| method.name == "main")
            .map_or(Span::at(0), |method| method.span);
        Problem::at(near, "there is no main method")
            .hint(format!("it is written `.method public static main{MAIN_DESCRIPTOR}`"))
    })?;
    let mut called = IndexSet::from([main]);
    let mut next = 0;
    while let Some(method) = called.get_index(next).map(|&index| &class.methods[index]) {
        method.unsupported.clone().map_or(Ok(()), Err)?;
        called.extend(method.code.iter().filter_map(|call| {
            if let Operand::Method(callee) = &call.operand {
                class.method_for(callee)
            } else {
                None
            }
        }));
        next += 1;
    }
    Pool::of(class).check(class, PoolOrder::Ours)?;
    let typing = |method: &Method| {
        if method.unsupported.is_some() {
            Ok(Typing::default())
        } else {
            check(class, method, source)
        }
    };
    let unchecked = class
        .methods
        .iter()
        .filter(|method| method.name != "<init>")
        .filter_map(|method| method.unsupported.as_ref());
    let warning = |problem: &Problem| {
        Problem::warning(problem.span.unwrap_or_default(), problem.message.clone())
            .hint("its method is never called, and is not verified")
    };
    Ok(Verified {
        typings: class.methods.iter().map(typing).collect::<Result<_>>()?,
        main,
        warnings: unchecked.map(warning).collect(),
    })
}

/// Verifies one method, and gives its types.
pub(crate) fn check(class: &Class, method: &Method, source: &Source) -> Result<Typing> {
    let signature = Signature::of(&method.descriptor)
        .ok_or_else(|| Problem::at(method.span, "this descriptor is malformed"))?;
    let slots: BTreeSet<u16> = method
        .code
        .iter()
        .filter_map(Instruction::slot)
        .chain(0..signature.parameters.len() as u16)
        .collect();
    let needed = slots.last().map_or(0, |&last| last as usize + 1);
    if needed > method.locals {
        let culprit = method.code.iter().find_map(|instruction| {
            Some((
                instruction.span,
                instruction.slot().filter(|&slot| slot as usize >= method.locals)?,
            ))
        });
        let (span, what) = culprit
            .map_or((method.span, "the parameters do".into()), |(span, slot)| {
                (span, format!("local {slot} does"))
            });
        let problem = Problem::at(
            span,
            format!(
                "`.limit locals` is too small: {what} not fit in {}",
                counted(method.locals, "local")
            ),
        );
        return Err(problem.hint(format!("this method needs `.limit locals {needed}`")));
    }
    let typing = Typing {
        slots: slots.into_iter().collect(),
        frames: vec![None; method.code.len()],
        ..Typing::default()
    };
    let mut checker = Checker {
        class,
        method,
        source,
        targets: method.targets(),
        result: signature.result,
        typing,
        at: 0,
        arrivals: vec![None; method.code.len()],
    };
    checker.run(signature.parameters)?;
    Ok(checker.typing)
}

struct Checker<'a> {
    class: &'a Class,
    method: &'a Method,
    source: &'a Source,
    targets: Vec<Option<usize>>,
    result: Option<Type>,
    typing: Typing,
    /// The instruction in hand.
    at: usize,
    /// For each instruction, the one from which it was first reached.
    arrivals: Vec<Option<usize>>,
}

impl Checker<'_> {
    fn run(&mut self, mut locals: Vec<Type>) -> Result<()> {
        let code = &self.method.code;
        let off_the_end = |span| {
            Problem::at(span, "execution runs off the end of the method")
                .hint("every path must end in a return instruction")
        };
        if code.is_empty() || self.targets.contains(&Some(code.len())) {
            let jump = self.targets.iter().position(|&target| target == Some(code.len()));
            return Err(off_the_end(jump.map_or(self.method.span, |jump| code[jump].span)));
        }
        locals.resize(self.typing.slots.len(), Type::Unusable);
        self.typing.frames[0] = Some(Frame { stack: None, depth: 0, locals: Rc::new(locals) });
        let (mut pending, mut first_overflow) = (BTreeSet::from([0]), None);
        for round in 0.. {
            let Some((at, mut frame)) =
                pending.pop_first().and_then(|at| Some((at, self.typing.frames[at].clone()?)))
            else {
                break;
            };
            progress::tick("verifying", round, None)?;
            self.at = at;
            self.execute(&mut frame)?;
            self.typing.deepest = self.typing.deepest.max(frame.depth);
            first_overflow =
                first_overflow.or((frame.depth > self.method.stack).then_some((at, frame.depth)));
            for next in self.successors(at) {
                if next == code.len() {
                    return Err(off_the_end(code[at].span));
                }
                pending.extend(self.flow(&frame, next)?.then_some(next));
            }
        }
        let Some((at, depth)) = first_overflow else { return Ok(()) };
        let message = format!(
            "`.limit stack` is too small: this makes the stack {depth} deep, and the limit is {}",
            self.method.stack
        );
        Err(Problem::at(code[at].span, message)
            .hint(format!("this method needs `.limit stack {}`", self.typing.deepest)))
    }

    fn successors(&self, at: usize) -> impl Iterator<Item = usize> + use<> {
        self.method.code[at]
            .opcode
            .falls_through()
            .then_some(at + 1)
            .into_iter()
            .chain(self.targets[at])
    }

    fn line(&self, at: usize) -> usize {
        self.source.line_of(self.method.code[at].span.start()) + 1
    }

    fn mistake(&self, message: String) -> Problem {
        Problem::at(self.method.code[self.at].span, message)
    }

    /// Merges `frame` into what is known at `next`, and tells whether that changed.
    fn flow(&mut self, frame: &Frame, next: usize) -> Result<bool> {
        let Some(known) = self.typing.frames[next].clone() else {
            (self.typing.frames[next], self.arrivals[next]) = (Some(frame.clone()), Some(self.at));
            return Ok(true);
        };
        let clash = |what: &str, here: String, there: String| {
            let other = self.arrivals[next].map_or("the start of the method".into(), |from| {
                format!("line {}", self.line(from))
            });
            let message = format!(
                "paths with different {what} meet here: {here} from line {}, but {there} from {other}",
                self.line(self.at)
            );
            Problem::at(self.method.code[next].span, message)
                .hint("a loop body or a branch leaves a value behind, or takes one too many")
        };
        if known.depth != frame.depth {
            return Err(clash(
                "stack heights",
                counted(frame.depth, "value"),
                known.depth.to_string(),
            ));
        }
        let mut merged = known.clone();
        if known.stack != frame.stack {
            let pairs: Vec<(Type, Type)> =
                self.typing.stack(frame).zip(self.typing.stack(&known)).collect();
            if let Some((here, there)) =
                pairs.iter().find(|(here, there)| here.merged(*there) == Type::Unusable)
            {
                return Err(clash(
                    "types on the stack",
                    here.described().into(),
                    there.described().into(),
                ));
            }
            (merged.stack, merged.depth) = (None, 0);
            pairs
                .iter()
                .rev()
                .for_each(|(here, there)| self.push(&mut merged, here.merged(*there)));
        }
        if !Rc::ptr_eq(&known.locals, &frame.locals) {
            let locals: Vec<Type> =
                known.locals.iter().zip(frame.locals.iter()).map(|(a, b)| a.merged(*b)).collect();
            merged.locals = [&known.locals, &frame.locals]
                .into_iter()
                .find(|same| ***same == locals)
                .cloned()
                .unwrap_or_else(|| Rc::new(locals));
        }
        let changed = merged.stack != known.stack || !Rc::ptr_eq(&merged.locals, &known.locals);
        self.typing.frames[next] = Some(merged);
        Ok(changed)
    }

    fn push(&mut self, frame: &mut Frame, pushed: Type) {
        (frame.stack, frame.depth) =
            (Some(self.typing.stacks.insert_full((pushed, frame.stack)).0), frame.depth + 1);
    }

    /// Pops values for `wanted`, whose last is the top. `Unusable` there asks for any value.
    fn pop(&mut self, frame: &mut Frame, wanted: &[Type]) -> Result<Vec<Type>> {
        let name = self.method.code[self.at].opcode.name;
        if frame.depth < wanted.len() {
            let has = if frame.depth == 0 {
                "is empty".into()
            } else {
                format!("holds only {}", frame.depth)
            };
            return Err(self.mistake(format!(
                "stack underflow: `{name}` needs {}, but the stack {has}",
                counted(wanted.len(), "value")
            )));
        }
        let mut popped = Vec::new();
        for (below_top, &wanted) in wanted.iter().rev().enumerate() {
            let (found, rest) = self.typing.stacks[frame.stack.unwrap_or_default()];
            if wanted != Type::Unusable && !found.fits(wanted) {
                let place = if below_top == 0 {
                    "on top of the stack".into()
                } else {
                    format!("{below_top} below the top of the stack")
                };
                return Err(self.mistake(format!(
                    "wrong type: `{name}` needs {} {place}, but finds {}",
                    wanted.described(),
                    found.described()
                )));
            }
            (frame.stack, frame.depth) = (rest, frame.depth - 1);
            popped.insert(0, found);
        }
        Ok(popped)
    }

    fn execute(&mut self, frame: &mut Frame) -> Result<()> {
        use Type::{Int, Ints};
        let instruction = &self.method.code[self.at];
        let of_sort = |sort| if sort == Sort::Int { Int } else { Type::Object };
        let slot = instruction.slot().unwrap_or_default();
        let (wanted, pushed) = match (instruction.opcode.effect, &instruction.operand) {
            (Effect::Push(_), Operand::Text(_)) => (vec![], Some(Type::Text)),
            (Effect::Push(_), _) => (vec![], Some(Int)),
            (Effect::PushNull, _) => (vec![], Some(Type::Null)),
            (Effect::Load(sort, _), _) => (vec![], Some(self.local(frame, slot, sort)?)),
            (Effect::Increment, _) => self.local(frame, slot, Sort::Int).map(|_| (vec![], None))?,
            (Effect::Store(sort, _), _) => {
                let (stored, place) =
                    (self.pop(frame, &[of_sort(sort)])?[0], self.typing.place_of(slot));
                if frame.locals[place] != stored {
                    limits::AUTOMATON_CELLS.check(self.at * frame.locals.len() / 8)?;
                    Rc::make_mut(&mut frame.locals)[place] = stored;
                }
                (vec![], None)
            }
            (Effect::Shuffle(taken, order), _) => {
                let popped = self.pop(frame, &vec![Type::Unusable; taken.into()])?;
                order.iter().for_each(|&place| self.push(frame, popped[usize::from(place)]));
                (vec![], None)
            }
            (Effect::Binary(_), _) => (vec![Int, Int], Some(Int)),
            (Effect::Unary(_), _) => (vec![Int], Some(Int)),
            (Effect::IfZero(sort, _), _) => (vec![of_sort(sort)], None),
            (Effect::IfCompare(sort, _), _) => (vec![of_sort(sort); 2], None),
            (Effect::NewArray, _) => (vec![Int], Some(Ints)),
            (Effect::ArrayLoad, _) => (vec![Ints, Int], Some(Int)),
            (Effect::ArrayStore, _) => (vec![Ints, Int, Int], None),
            (Effect::ArrayLength, _) => (
                vec![
                    self.typing
                        .stack(frame)
                        .next()
                        .filter(|&top| top == Type::Texts)
                        .unwrap_or(Ints),
                ],
                Some(Int),
            ),
            (Effect::GetStatic, Operand::Field(field))
                if SystemField::of(field) == Some(SystemField::In) =>
            {
                (vec![], Some(Type::InputStream))
            }
            (Effect::GetStatic, _) => (vec![], Some(Type::PrintStream)),
            (Effect::Invoke, Operand::Method(callee)) => self.invocation(callee)?,
            (Effect::Return(sort), _) => {
                if !self
                    .result
                    .map_or(sort.is_none(), |result| sort.is_some_and(|sort| result.is(sort)))
                {
                    let (name, result) =
                        (instruction.opcode.name, self.result.map_or("nothing", Type::described));
                    return Err(self.mistake(format!(
                        "wrong type: `{name}` does not fit a method that returns {result}"
                    )));
                }
                (Vec::from_iter(self.result), None)
            }
            (Effect::Goto | Effect::Invoke, _) => (vec![], None),
        };
        self.pop(frame, &wanted)?;
        if let Some(pushed) = pushed {
            self.push(frame, pushed);
        }
        Ok(())
    }

    /// What a call pops and pushes. That the method exists is found out only when the call is made, as on the JVM.
    fn invocation(&self, callee: &Member) -> Result<(Vec<Type>, Option<Type>)> {
        let receiver = Builtin::of(callee).and_then(Builtin::receiver);
        if receiver.is_some() != (self.method.code[self.at].opcode.name == "invokevirtual") {
            let needed = if receiver.is_some() { "invokevirtual" } else { "invokestatic" };
            return Err(
                self.mistake(format!("{} has to be called with `{needed}`", cite(&callee.name)))
            );
        }
        let signature = Signature::of(&callee.descriptor).ok_or_else(|| {
            missing_method(self.class, callee).or_at(self.method.code[self.at].span)
        })?;
        Ok((receiver.into_iter().chain(signature.parameters).collect(), signature.result))
    }

    fn local(&self, frame: &Frame, slot: u16, sort: Sort) -> Result<Type> {
        let held = frame.locals[self.typing.place_of(slot)];
        if held.is(sort) {
            return Ok(held);
        }
        let local = self
            .method
            .variables
            .get(&slot)
            .map_or(format!("local {slot}"), |name| format!("local {slot} ({name})"));
        let name = self.method.code[self.at].opcode.name;
        let is_parameter = self.typing.frames[0]
            .as_ref()
            .is_some_and(|first| first.locals[self.typing.place_of(slot)].is(sort));
        Err(
            match self
                .path_without_store(slot)
                .filter(|_| !is_parameter && matches!(held, Type::Unusable | Type::Texts))
            {
                Some(path) => self
                    .mistake(format!(
                        "{local} is read before it is set{}",
                        if held == Type::Texts { ", while it holds main's arguments" } else { "" }
                    ))
                    .hint(format!("nothing stores to it on the path through {path}")),
                None if held == Type::Unusable => self.mistake(format!(
                    "wrong type: {local} holds an int on one path to here, and a reference on another"
                )),
                None => {
                    self.mistake(format!("wrong type: `{name}` cannot read {local}, which holds {}", held.described()))
                }
            },
        )
    }

    /// A shortest path from the start to the instruction in hand that stores nothing in `slot`, as ranges of lines.
    fn path_without_store(&self, slot: u16) -> Option<String> {
        let code = &self.method.code;
        let (mut came_from, mut queue) = (vec![None; code.len() + 1], VecDeque::from([0]));
        while let Some(at) = queue.pop_front() {
            if at < code.len()
                && !(matches!(code[at].opcode.effect, Effect::Store(..))
                    && code[at].slot() == Some(slot))
            {
                queue.extend(self.successors(at).filter(|&next| {
                    next != 0 && came_from[next].is_none() && came_from[next].replace(at).is_none()
                }));
            }
        }
        let mut path: Vec<usize> =
            std::iter::successors(Some(self.at), |&at| came_from[at]).collect();
        path.reverse();
        let range = |run: &[usize]| match (self.line(run[0]), self.line(run[run.len() - 1])) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        };
        let mut ranges: Vec<String> = path.chunk_by(|a, b| a + 1 == *b).map(range).collect();
        if ranges.len() > 8 {
            ranges.splice(3..ranges.len() - 4, ["…".into()]);
        }
        (path[0] == 0).then(|| {
            format!("line{} {}", if path.len() > 1 { "s" } else { "" }, ranges.join(", then "))
        })
    }
}

pub(crate) fn missing_method(class: &Class, callee: &Member) -> Problem {
    if callee.class != class.name {
        return Problem::new(format!("there is no class {}", cite(&callee.class)))
            .hint(format!("this class is called {}", cite(&class.name)));
    }
    let (wanted, known) = (
        format!("{}{}", callee.name, callee.descriptor),
        class
            .methods
            .iter()
            .map(|method| format!("{}{}", method.name, method.descriptor))
            .collect::<Vec<_>>(),
    );
    let problem = Problem::new(format!("this class has no method {}", cite(&wanted)));
    closest(&wanted, known.iter().map(String::as_str))
        .into_iter()
        .fold(problem, |problem, other| problem.hint(format!("did you mean `{other}`?")))
}
