//! The calls and returns of a combinator expression. The plain combinators do the work, with one
//! more combinator round each of them that takes notes.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use crate::parser::combinators::{Parser, Set, action, alternative, atomic, sequence};
use crate::parser::expression::{Expression, Form, PartId};
use crate::recursion::deeper;
use crate::source::{Problem, Result, Source, limits};

/// Comparing a rest takes time, so a pair counts once more for each so many characters of its rest.
const CHARACTERS_A_UNIT: usize = 64;

/// A result: what an atomic parser has read, or the results of the two parts of a sequence.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Text(Rc<str>),
    Pair(Rc<(Value, Value)>),
}

impl Value {
    fn size(&self) -> usize {
        match self {
            Value::Text(text) => 1 + text.len() / CHARACTERS_A_UNIT,
            Value::Pair(pair) => pair.0.size() + pair.1.size(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Text(text) => out.write_str(text),
            Value::Pair(pair) => write!(out, "({}, {})", pair.0, pair.1),
        }
    }
}

/// A result, and the character at which its rest begins.
pub(crate) type Pair = (Value, usize);

/// A part of the expression, applied at one place. Calls are numbered in the order of their start.
pub(crate) struct Call {
    pub part: PartId,
    /// The first character of its input.
    pub start: usize,
    pub caller: Option<usize>,
    pub callees: Vec<usize>,
    pub set: Vec<Pair>,
    pub called_at: usize,
    pub returned_at: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Call(usize),
    /// For an atomic parser, this is its only step.
    Return(usize),
    ParseAll,
}

pub(crate) struct ExpressionTimeline {
    pub source: Rc<Source>,
    pub expression: Expression,
    pub input: Vec<char>,
    pub calls: Vec<Call>,
    pub steps: Vec<Step>,
    /// What `parse_all` gives.
    pub complete: Vec<Value>,
}

impl ExpressionTimeline {
    pub fn new(source: &Rc<Source>, string: &str) -> Result<ExpressionTimeline> {
        let expression = Expression::read(&source.text).map_err(|fault| fault.within(source))?;
        let input: Vec<char> = string.chars().collect();
        let notes = RefCell::new(Notes::default());
        let builder = Builder { expression: &expression, length: input.len(), notes: &notes };
        let complete = builder.parser(expression.whole()).parse_all(&input).into_iter().collect();
        let Notes { calls, mut steps, problem, .. } = notes.into_inner();
        if let Some(problem) = problem {
            return Err(problem);
        }
        steps.push(Step::ParseAll);
        Ok(ExpressionTimeline { source: source.clone(), expression, input, calls, steps, complete })
    }

    /// What the whole expression returns.
    pub fn set(&self) -> &[Pair] {
        &self.calls[0].set
    }

    pub fn form(&self, call: usize) -> &Form {
        &self.expression.parts[self.calls[call].part.index()].form
    }

    pub fn rest(&self, from: usize) -> String {
        self.input[from..].iter().collect()
    }
}

#[derive(Default)]
struct Notes {
    calls: Vec<Call>,
    steps: Vec<Step>,
    running: Option<usize>,
    size: usize,
    /// The limit that has been passed. From then on every parser fails.
    problem: Option<Problem>,
}

impl Notes {
    fn call(&mut self, part: PartId, start: usize) -> usize {
        let call = self.calls.len();
        let caller = self.running.replace(call);
        if let Some(caller) = caller {
            self.calls[caller].callees.push(call);
        }
        let now = self.steps.len();
        let set = Vec::new();
        let callees = Vec::new();
        self.calls.push(Call {
            part,
            start,
            caller,
            callees,
            set,
            called_at: now,
            returned_at: now,
        });
        self.steps.push(Step::Call(call));
        call
    }

    fn finish(&mut self, call: usize, set: Vec<Pair>, length: usize) {
        let size = |(value, end): &Pair| value.size() + (length - end) / CHARACTERS_A_UNIT;
        self.size += 1 + set.iter().map(size).sum::<usize>();
        self.problem = limits::COMBINATORS.check(self.size).err();
        let finished = &mut self.calls[call];
        if finished.callees.is_empty() {
            self.steps.pop();
        }
        finished.set = set;
        finished.returned_at = self.steps.len();
        self.running = finished.caller;
        self.steps.push(Step::Return(call));
    }
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    expression: &'a Expression,
    /// Of the whole input.
    length: usize,
    notes: &'a RefCell<Notes>,
}

impl<'a> Builder<'a> {
    fn parser(self, part: PartId) -> Parser<'a, char, Value> {
        let text = |read: &[char]| Value::Text(String::from_iter(read).into());
        let parser = deeper(|| match &self.expression.parts[part.index()].form {
            Form::Text(wanted) => {
                atomic(wanted.len(), move |first| (first == wanted).then(|| text(first)))
            }
            Form::OneOf(set) => atomic(1, move |first| set.contains(first[0]).then(|| text(first))),
            &Form::Alternative(p, q) => alternative(self.parser(p), self.parser(q)),
            &Form::Sequence(p, q) => {
                action(sequence(self.parser(p), self.parser(q)), |pair| Value::Pair(Rc::new(pair)))
            }
        });
        self.noted(part, parser)
    }

    fn noted(self, part: PartId, parser: Parser<'a, char, Value>) -> Parser<'a, char, Value> {
        Parser::new(move |input: &'a [char]| {
            if self.notes.borrow().problem.is_some() {
                return Set::new();
            }
            let place = |rest: &[char]| self.length - rest.len();
            let call = self.notes.borrow_mut().call(part, place(input));
            let set = deeper(|| parser.parse(input));
            let pairs = set.iter().map(|(value, rest)| (value.clone(), place(rest))).collect();
            self.notes.borrow_mut().finish(call, pairs, self.length);
            set
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn timeline(expression: &str, string: &str) -> Result<ExpressionTimeline> {
        ExpressionTimeline::new(&Source::new("expression", expression), string)
    }

    #[test]
    fn the_sets_of_the_handout() {
        for (expression, string, expected) in [
            ("('a' || 'b') ~ 'b'", "abc", "(a, b)|c;"),
            ("'a' ~ 'b' ~ 'c'", "abcd", "((a, b), c)|d;"),
            (r#""if" || "iffy""#, "iffy", "if|fy;iffy|;"),
            ("'a' || [a-z]", "a", "a|;"),
            (r#"("a" || "ab") ~ ("bc" || "c")"#, "abc", "(a, bc)|;(ab, c)|;"),
            ("'a' ~ 'b'", "ba", ""),
        ] {
            let timeline = timeline(expression, string).unwrap();
            let pair = |(value, end): &Pair| format!("{value}|{};", timeline.rest(*end));
            assert_eq!(timeline.set().iter().map(pair).collect::<String>(), expected);
        }
    }

    #[test]
    fn an_exponential_set_stops_at_a_limit() {
        let expression = [r#"('a' || "aa")"#; 40].join(" ~ ");
        let problem = timeline(&expression, &"a".repeat(80)).err().unwrap();
        assert!(problem.message.contains("combinator memory"));
    }
}
