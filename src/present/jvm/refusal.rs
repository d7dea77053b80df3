//! The step at which the verifier refuses a listing: its text, with the types that were found.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::descriptor;
use super::listing::with_rows_in_view;
use super::values::method_name;
use super::working::sentence;
use crate::jvm::types::Type;
use crate::jvm::verify::{Refusal, Requirement};
use crate::jvm::{Class, Method};
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Role, hanging, styled};
use crate::present::kit::working::Working;
use crate::present::scene::Scene;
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
    class: Class,
    refusal: Refusal,
    /// The index of the instruction on each line of the method that has one.
    instructions: FxHashMap<usize, usize>,
}

impl Refused {
    /// `None` unless `problem` is the verifier's.
    pub fn of(source: &Rc<Source>, problem: &Problem) -> Option<Refused> {
        let (class, refusal) = execution::refusal(source, problem)?;
        let code = class.methods[refusal.method].code.iter();
        let instructions = code.map(|own| source.line_of(own.span.start())).zip(0..).collect();
        Some(Refused { source: source.clone(), class, refusal, instructions })
    }

    fn method(&self) -> &Method {
        &self.class.methods[self.refusal.method]
    }

    pub fn scene(&self) -> Scene<'_> {
        let pane = Pane::new("Verifier", |view| self.body(view));
        let caption = format!("{}; e edits it", method_name(self.method()));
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
        let depth = frame.depth();
        if depth == 0 {
            return styled![Faint "empty"];
        }
        let mut names: Vec<&str> = typing.stack(frame).take(MOST_TYPES).map(Type::name).collect();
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
            ("the stack may never hold more values than `.limit stack`", EVERY_PATH)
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
            "invokestatic calls a static method, and invokevirtual that of an object",
            "Only invokevirtual pops an object from under the arguments.",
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
            "iload and iinc need an int in their local, and aload a reference",
            "A local has the type of what was last stored in it.",
        ),
    }
}
