//! The step at which the verifier refuses a listing: its text, with the types that were found.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::descriptor;
use super::listing::with_rows_in_view;
use super::values::LONGEST_NAME;
use super::working::sentence;
use crate::jvm::Method;
use crate::jvm::program::Program;
use crate::jvm::types::Type;
use crate::jvm::verify::{Refusal, Requirement};
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Role, hanging, styled};
use crate::present::kit::working::Working;
use crate::present::scene::Scene;
use crate::present::subject::Texts;
use crate::source::escape::excerpt;
use crate::source::{Problem, Source};
use crate::timeline::execution;

const HEADING: &str = "stack before, top last";
/// Of a deeper stack, the rest is left out.
const MOST_TYPES: usize = 4;
const TYPES_WIDTH: usize = HEADING.len() + 2;
/// How much further than its start the rest of a wrapped line is indented.
const CONTINUATION: usize = 6;

pub(crate) struct Refused {
    source: Rc<Source>,
    program: Program,
    refusal: Refusal,
    /// The index of the instruction on each line of the method that has one.
    instructions: FxHashMap<usize, usize>,
}

impl Refused {
    /// `None` unless `problem` is the verifier's.
    pub fn of(texts: &Texts, problem: &Problem) -> Option<Refused> {
        let (program, refusal) = execution::refusal(&texts.main, &*texts.classes, problem)?;
        let source = program.unit_of(refusal.method).text.clone();
        let code = program.method(refusal.method).code.iter();
        let instructions = code.map(|own| source.line_of(own.span.start())).zip(0..).collect();
        Some(Refused { source, program, refusal, instructions })
    }

    fn method(&self) -> &Method {
        self.program.method(self.refusal.method)
    }

    pub fn scene(&self) -> Scene<'_> {
        let pane = Pane::new("Verifier", |view| self.body(view));
        let name = excerpt(&self.method().name, LONGEST_NAME);
        let caption = match self.program.owner(self.refusal.method) {
            0 => format!("{name}; e edits it"),
            _ => format!("{name} in {}", self.source.file_name()),
        };
        Scene::new(pane.captioned(caption).active(true), self.working())
    }

    fn body(&self, view: Viewport) -> Body<'_> {
        let blamed = self.refusal.problem.span.map(|span| self.source.line_of(span.start()));
        let digits = self.source.line_count().to_string().len();
        let row = move |line: usize| {
            let margin = styled![Faint format!("{:>digits$}  ", line + 1)]
                .then(self.types_on(line).padded(TYPES_WIDTH, view.glyphs));
            let source =
                SourcePane { error: self.refusal.problem.span, ..SourcePane::of(&self.source) };
            let room = view.width.saturating_sub(POINTER + margin.width(view.glyphs));
            let text = source.line(line, None).wrapped_under(CONTINUATION, room, view.glyphs);
            Row::from(hanging(margin, text, view.glyphs)).at(self.source.line_span(line))
        };
        let mut body = Body::new(self.source.line_count(), row).pointing(blamed);
        body.header.push(Line::blanks(POINTER + digits + 2).and(Role::Faint, HEADING));
        let body = body.keyed(self.method().code.iter().filter_map(descriptor::sign));
        match self.other_line() {
            Some(line) => with_rows_in_view(body, line..line + 1, view.height, view),
            None => body,
        }
    }

    /// A second line that the refusal is checked against.
    fn other_line(&self) -> Option<usize> {
        let method = self.method();
        let header = self.source.line_of(method.span.start());
        let limit = |kind: &str| {
            let is_limit = |&line: &usize| {
                self.source
                    .slice(self.source.line_span(line))
                    .split_whitespace()
                    .take(2)
                    .eq([".limit", kind])
            };
            let end = self.source.line_of(method.code.last()?.span.start());
            (header..end).rfind(is_limit)
        };
        match self.refusal.broken {
            Requirement::PathsAgree { from } => {
                Some(self.source.line_of(method.code[from].span.start()))
            }
            Requirement::StackFits => limit("stack"),
            Requirement::LocalsFit => limit("locals"),
            Requirement::KindOfReturn => Some(header),
            _ => None,
        }
    }

    /// Blank where the verifier had not come.
    fn types_on(&self, line: usize) -> Line {
        let typing = &self.refusal.typing;
        let frame =
            self.instructions.get(&line).and_then(|&index| typing.frames.get(index)?.as_ref());
        let Some(frame) = frame else { return Line::default() };
        let values = || typing.stack(frame).filter(|own| *own != Type::SecondSlot);
        let depth = values().count();
        if depth == 0 {
            return styled![Faint "empty"];
        }
        let mut names: Vec<String> = values().take(MOST_TYPES).map(|own| own.name()).collect();
        names.reverse();
        let more = if depth > MOST_TYPES {
            format!("{} more, ", depth - MOST_TYPES)
        } else {
            String::new()
        };
        styled![Faint more, Keyword names.join(", "), Plain " "]
    }

    fn working(&self) -> Working {
        let problem = self.refusal.problem.clone().within(&self.source);
        let (rule, reason) = wording(self.refusal.broken);
        let why = problem.hint.as_deref().map_or(reason.into(), sentence);
        Working::new(rule, problem.headline(), why).failed("Refused")
    }
}

/// The rule, and the reason to give if the message has no hint.
fn wording(requirement: Requirement) -> (&'static str, &'static str) {
    const EVERY_PATH: &str = "The verifier follows every path, whether or not a run takes it.";
    match requirement {
        Requirement::EndsInReturn => {
            ("no path may run past the last instruction of its method", EVERY_PATH)
        }
        Requirement::LocalsFit => {
            ("locals count from 0, and must stay below `.limit locals`", EVERY_PATH)
        }
        Requirement::StackFits => {
            ("the stack may never take more slots than `.limit stack`", EVERY_PATH)
        }
        Requirement::EnoughOperands => (
            "an instruction must find as many values on the stack as it pops",
            "The lines before it push too few values, or pop too many.",
        ),
        Requirement::OperandTypes => (
            "each value that an instruction pops must have the type that it takes",
            "The JVM converts nothing, and checks the types before it runs.",
        ),
        Requirement::KindOfCall => (
            "a call's instruction must be the one for that kind of method",
            "All but invokestatic pop an object from under the arguments.",
        ),
        Requirement::KindOfReturn => (
            "a return must give what its method's descriptor has after the `)`",
            "There, V asks for return, I for ireturn, and a reference for areturn.",
        ),
        Requirement::PathsAgree { .. } => {
            ("all paths to an instruction must bring as many values, of like types", EVERY_PATH)
        }
        Requirement::LocalIsSet => {
            ("a local may be read only if every path to there has set it", EVERY_PATH)
        }
        Requirement::LocalType => (
            "a load needs the type that its first letter names: iload an int, and so on",
            "A local has the type of what was last stored in it.",
        ),
        Requirement::WholeValues => {
            ("the two slots of a long or a double must stay together", EVERY_PATH)
        }
        Requirement::InitialisedFirst => {
            ("an object may be used only once its <init> has been called", EVERY_PATH)
        }
        Requirement::SortedCases => ("the keys of a lookupswitch must rise", EVERY_PATH),
        Requirement::SoundHandler => (
            "a .catch must guard some code, for a subclass of Throwable",
            "It guards from its first label to just before its second.",
        ),
    }
}
