//! The verifier's refusals, worded for someone whose compiler made the code.

use super::frame::Clash;
use crate::jvm::opcode::{Dispatch, Effect, Opcode};
use crate::jvm::types::Type;
use crate::jvm::{Handler, Member, Method};
use crate::source::escape::{cite, counted};
use crate::source::{Problem, Source, Span};

/// A long path is told by so many stretches at its start and at its end.
const FIRST_STRETCHES: usize = 3;
const LAST_STRETCHES: usize = 4;

/// What the verifier asks of a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Requirement {
    EndsInReturn,
    LocalsFit,
    StackFits,
    EnoughOperands,
    OperandTypes,
    KindOfCall,
    KindOfReturn,
    /// The path that disagrees comes from the instruction with this index.
    PathsAgree {
        from: usize,
    },
    LocalIsSet,
    LocalType,
    WholeValues,
    InitialisedFirst,
    SortedCases,
    SoundHandler,
}

/// Why a method has no typing.
pub(super) struct Mistake {
    pub problem: Problem,
    /// `None` if it is not the code that is at fault, as when a limit is reached.
    pub broken: Option<Requirement>,
}

impl From<Problem> for Mistake {
    fn from(problem: Problem) -> Mistake {
        Mistake { problem, broken: None }
    }
}

impl Requirement {
    fn broken(self, problem: Problem) -> Mistake {
        Mistake { problem, broken: Some(self) }
    }
}

pub(super) fn off_the_end(span: Span) -> Mistake {
    let problem = Problem::at(span, "execution runs off the end of the method")
        .hint("every path must end in a return instruction");
    Requirement::EndsInReturn.broken(problem)
}

pub(super) fn unsorted_cases(span: Span) -> Mistake {
    let problem = Problem::at(span, "the cases of this switch are not in rising order")
        .hint("sort them in the compiler, as Jasmin does not");
    Requirement::SortedCases.broken(problem)
}

pub(super) fn bad_handler(handler: &Handler, fault: &str) -> Mistake {
    Requirement::SoundHandler.broken(Problem::at(handler.span, format!("this `.catch` {fault}")))
}

/// In each function, `at` is the index of the instruction that is blamed.
#[derive(Clone, Copy)]
pub(super) struct Mistakes<'a> {
    pub method: &'a Method,
    pub source: &'a Source,
}

impl Mistakes<'_> {
    fn blame(self, at: usize, message: String) -> Problem {
        Problem::at(self.method.code[at].span, message)
    }

    fn name(self, at: usize) -> &'static str {
        self.method.code[at].opcode.name
    }

    fn line(self, at: usize) -> usize {
        self.source.line_of(self.method.code[at].span.start()) + 1
    }

    pub fn too_few_locals(self, needed: usize) -> Mistake {
        let limit = self.method.locals;
        let mut span = self.method.span;
        let mut culprit = String::from("the parameters do");
        for instruction in &self.method.code {
            if let Some(slot) = instruction.slots().find(|&slot| usize::from(slot) >= limit) {
                span = instruction.span;
                culprit = format!("local {slot} does");
                break;
            }
        }
        let room = counted(limit, "local");
        let problem =
            Problem::at(span, format!("`.limit locals` is too small: {culprit} not fit in {room}"))
                .hint(format!("this method needs `.limit locals {needed}`"));
        Requirement::LocalsFit.broken(problem)
    }

    pub fn overflow(self, at: usize, depth: usize, needed: usize) -> Mistake {
        let limit = self.method.stack;
        let message = format!(
            "`.limit stack` is too small: this makes the stack {depth} deep, \
             and the limit is {limit}"
        );
        let problem =
            self.blame(at, message).hint(format!("this method needs `.limit stack {needed}`"));
        Requirement::StackFits.broken(problem)
    }

    pub fn underflow(self, at: usize, depth: usize) -> Mistake {
        let name = self.name(at);
        let instruction = &self.method.code[at];
        let has_wide = name.starts_with(['l', 'd']) && !name.starts_with("dup")
            || instruction.callee().is_some();
        let needed = counted(instruction.arity().pops, if has_wide { "slot" } else { "value" });
        let has = if depth == 0 { "is empty".into() } else { format!("holds only {depth}") };
        let problem = self
            .blame(at, format!("stack underflow: `{name}` needs {needed}, but the stack {has}"));
        Requirement::EnoughOperands.broken(problem)
    }

    pub fn wrong_operand(self, at: usize, below_top: usize, wanted: &str, found: &Type) -> Mistake {
        let name = self.name(at);
        let place = match below_top {
            0 => "on top of the stack".into(),
            _ => format!("{below_top} below the top of the stack"),
        };
        let message =
            format!("wrong type: `{name}` needs {wanted} {place}, but finds {}", found.described());
        let problem = self.blame(at, message);
        let instruction = &self.method.code[at];
        if matches!(found, Type::Raw { .. }) {
            let hint = "after `new`, write `dup`, the arguments and `invokespecial …/<init>`";
            return Requirement::InitialisedFirst.broken(problem.hint(hint));
        }
        Requirement::OperandTypes.broken(
            match (instruction.callee(), twin(instruction.opcode, found)) {
                (Some(callee), _) => problem
                    .hint(format!("the call goes by its descriptor, {}", cite(&callee.descriptor))),
                (None, Some(twin)) => problem.hint(format!(
                    "`{twin}` does that for {}; nothing is converted unasked",
                    found.described()
                )),
                (None, None) => problem,
            },
        )
    }

    pub fn half_a_value(self, at: usize) -> Mistake {
        let problem = self
            .blame(at, format!("`{}` would move half of a long or a double", self.name(at)))
            .hint("each takes two slots: `pop2` drops one, and `dup2` copies one");
        Requirement::WholeValues.broken(problem)
    }

    pub fn no_super_call(self, at: usize) -> Mistake {
        let problem = self
            .blame(at, "this constructor never calls that of its superclass".into())
            .hint("begin it with `aload_0` and `invokespecial java/lang/Object/<init>()V`");
        Requirement::InitialisedFirst.broken(problem)
    }

    pub fn wrong_call(self, at: usize, callee: &Member, needed: Dispatch) -> Mistake {
        let needed = Opcode::with(Effect::Invoke(needed)).name;
        let problem =
            self.blame(at, format!("{} has to be called with `{needed}`", cite(&callee.name)));
        Requirement::KindOfCall.broken(problem)
    }

    pub fn wrong_return(self, at: usize, declared: Option<&Type>) -> Mistake {
        let name = self.name(at);
        let result = declared.map_or("nothing".into(), Type::described);
        let problem = self
            .blame(at, format!("wrong type: `{name}` does not fit a method that returns {result}"));
        Requirement::KindOfReturn.broken(problem)
    }

    /// A path arrives from the instruction `from`, and the first came from `earlier`.
    pub fn clash(self, clash: Clash, at: usize, from: usize, earlier: Option<usize>) -> Mistake {
        let (what, arriving, known) = match clash {
            Clash::Heights { arriving, known } => {
                ("stack heights", counted(arriving, "value"), known.to_string())
            }
            Clash::Types { arriving, known } => {
                ("types on the stack", arriving.described(), known.described())
            }
        };
        let line = self.line(from);
        let other = match earlier {
            Some(earlier) => format!("line {}", self.line(earlier)),
            None => "the start of the method".into(),
        };
        let message = format!(
            "paths with different {what} meet here: \
             {arriving} from line {line}, but {known} from {other}"
        );
        let problem = self
            .blame(at, message)
            .hint("a loop body or a branch leaves a value behind, or takes one too many");
        Requirement::PathsAgree { from }.broken(problem)
    }

    /// `path` leads to the instruction and stores nothing in `slot`.
    pub fn unset_local(self, at: usize, slot: u16, held: &Type, path: &[usize]) -> Mistake {
        let local = self.local(at, slot);
        let aside = if *held == Type::Unusable { "" } else { ", while it holds main's arguments" };
        let problem = self
            .blame(at, format!("{local} is read before it is set{aside}"))
            .hint(format!("nothing stores to it on the path through {}", self.lines_of(path)));
        Requirement::LocalIsSet.broken(problem)
    }

    pub fn wrong_local(self, at: usize, slot: u16, held: &Type) -> Mistake {
        let local = self.local(at, slot);
        let cause = if *held == Type::Unusable {
            format!(
                "{local} holds different types on the paths to here, or has lost its second slot"
            )
        } else {
            format!("`{}` cannot read {local}, which holds {}", self.name(at), held.described())
        };
        let problem = self.blame(at, format!("wrong type: {cause}"));
        Requirement::LocalType.broken(problem)
    }

    fn local(self, at: usize, slot: u16) -> String {
        match self.method.variable(slot, at) {
            Some(name) => format!("local {slot} ({name})"),
            None => format!("local {slot}"),
        }
    }

    /// `lines 6-7, then 11`
    fn lines_of(self, path: &[usize]) -> String {
        let mut stretches = Vec::new();
        for stretch in path.chunk_by(|above, below| above + 1 == *below) {
            let first = self.line(stretch[0]);
            let last = self.line(stretch[stretch.len() - 1]);
            stretches.push(if first == last {
                first.to_string()
            } else {
                format!("{first}-{last}")
            });
        }
        // Leaving out a single stretch would save nothing.
        if stretches.len() > FIRST_STRETCHES + 1 + LAST_STRETCHES {
            stretches.splice(FIRST_STRETCHES..stretches.len() - LAST_STRETCHES, ["…".into()]);
        }
        let noun = if path.len() > 1 { "lines" } else { "line" };
        format!("{noun} {}", stretches.join(", then "))
    }
}

/// The instruction that does the same for the type that was found, as `fadd` does for `iadd`.
fn twin(opcode: &Opcode, found: &Type) -> Option<&'static str> {
    let sort = found.sort()?;
    let effect = match opcode.effect {
        Effect::Binary(own, how) if own != sort => Effect::Binary(sort, how),
        Effect::Negate(_) => Effect::Negate(sort),
        Effect::Store(_, slot) => Effect::Store(sort, slot),
        _ => return None,
    };
    Opcode::all().find(|twin| twin.effect == effect).map(|twin| twin.name)
}
