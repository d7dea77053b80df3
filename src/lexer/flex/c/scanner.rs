//! What flex gives its actions: `yytext`, `BEGIN`, `input` and the rest.

use super::library;
use super::machine::{Dependence, Machine, Outcome, Stop, unknown};
use super::memory::{Place, Standing, Value};
use super::syntax::Name;
use crate::lexer::matcher::Matcher;
use crate::source::{Span, limits};

const STOPPING: [&str; 5] = ["exit", "_exit", "abort", "YY_FATAL_ERROR", "yy_fatal_error"];
const FOLLOWED: [&str; 9] = [
    "BEGIN",
    "input",
    "yyinput",
    "unput",
    "yyless",
    "yymore",
    "yy_push_state",
    "yy_pop_state",
    "yyterminate",
];
/// These change what is read, in ways that are not followed.
const NOT_FOLLOWED: [&str; 14] = [
    "REJECT",
    "yyin",
    "yylex",
    "yyrestart",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_scan_string",
    "yy_scan_bytes",
    "YY_FLUSH_BUFFER",
    "yy_set_bol",
    "longjmp",
    "throw",
    "goto",
];

/// May a use of this name change which tokens follow?
pub(super) fn steers(name: &str) -> bool {
    STOPPING.contains(&name) || FOLLOWED.contains(&name) || NOT_FOLLOWED.contains(&name)
}

pub(in crate::lexer) struct Scanner<'a> {
    pub matcher: Matcher<'a>,
    conditions: Vec<&'a str>,
    /// A place among those.
    pub condition: usize,
    stack: Vec<usize>,
    pub is_at_line_start: bool,
    /// Where `yytext` begins and ends.
    pub text_start: usize,
    text_end: usize,
    /// Has `yymore` been called?
    keeps_text: bool,
    /// `yytext`, once the action has asked for it.
    pub(super) text: Option<Place>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(conditions: Vec<&'a str>, matcher: Matcher<'a>) -> Scanner<'a> {
        Scanner {
            matcher,
            conditions,
            condition: 0,
            stack: Vec::new(),
            is_at_line_start: true,
            text_start: 0,
            text_end: 0,
            keeps_text: false,
            text: None,
        }
    }

    /// For a match that has begun at `start`.
    #[inline]
    pub fn begin_text(&mut self, start: usize) {
        if !std::mem::take(&mut self.keeps_text) {
            self.text_start = start;
        }
        self.text_end = self.matcher.at;
        if self.text_end > start {
            self.is_at_line_start = self.matcher.input.text.as_bytes()[self.text_end - 1] == b'\n';
        }
    }

    pub fn text_bytes(&self) -> &'a [u8] {
        self.matcher.bytes(Span::new(self.text_start.min(self.text_end), self.text_end))
    }

    pub(super) fn yytext(&mut self) -> Place {
        let bytes = self.text_bytes();
        self.text.get_or_insert_with(|| Place::of_text(bytes, Standing::Known)).clone()
    }

    fn condition_of(&self, value: Option<&Value>) -> Outcome<usize> {
        let number = value.and_then(Value::number).and_then(|number| usize::try_from(number).ok());
        number
            .filter(|&number| number < self.conditions.len())
            .map_or(unknown("its start condition is not known"), Ok)
    }

    /// As flex 2.6 does, it gives 0 at the end.
    fn input(&mut self) -> Value {
        let Some(&byte) = self.matcher.input.text.as_bytes().get(self.matcher.at) else {
            return Value::Int(0);
        };
        self.matcher.at += 1;
        self.is_at_line_start = byte == b'\n';
        Value::Int(byte.into())
    }

    fn unput(&mut self, value: Option<&Value>) -> Outcome<()> {
        let at = self.matcher.at;
        let last = self.matcher.bytes(Span::new(self.text_start.min(at), at)).last();
        if last.is_none()
            || last.copied() != value.and_then(Value::number).map(|number| number as u8)
        {
            return unknown("it puts back a character other than the last that was read");
        }
        self.matcher.give_back(at - 1);
        Ok(())
    }

    fn less(&mut self, length: Option<&Value>) -> Outcome<()> {
        let length = length.and_then(Value::number).and_then(|length| usize::try_from(length).ok());
        let Some(length) =
            length.filter(|&length| length <= self.text_end.saturating_sub(self.text_start))
        else {
            return unknown("it is not known how much `yyless` gives back");
        };
        self.text_end = self.text_start + length;
        self.text = None;
        self.matcher.give_back(self.text_end);
        Ok(())
    }
}

impl Machine<'_> {
    pub(super) fn built_in_name(&mut self, name: &Name) -> Outcome<Option<Value>> {
        let scanner = &mut self.scanner;
        let number = |number: usize| Value::Int(number as i64);
        let value = match &**name {
            "yytext" => Value::Pointer(scanner.yytext()),
            "yyleng" => number(scanner.text_end.saturating_sub(scanner.text_start)),
            "YY_START" | "YYSTATE" => number(scanner.condition),
            "NULL" | "YY_NULL" | "YYEOF" | "nullptr" | "false" => return Ok(Some(Value::Int(0))),
            "true" => return Ok(Some(Value::Int(1))),
            "EOF" if !self.program.constants.contains_key(name) => return Ok(Some(Value::Int(-1))),
            name if NOT_FOLLOWED.contains(&name) => return unknown(format!("it uses `{name}`")),
            // A token may be called like a start condition, whose macro then hides it.
            name => return Ok(scanner.conditions.iter().position(|own| *own == name).map(number)),
        };
        let used = if name.starts_with("yy") { Dependence::Lexeme } else { Dependence::State };
        self.dependence = self.dependence.max(used);
        Ok(Some(value))
    }

    pub(super) fn built_in(&mut self, name: &str, arguments: &[Value]) -> Outcome<Value> {
        if !steers(name) && name != "yy_top_state" {
            if name == "assert" && arguments.first().is_some_and(|holds| holds.number() == Some(0))
            {
                return Err(Stop::Exit);
            }
            return Ok(library::call(name, arguments));
        }
        self.dependence = Dependence::State;
        let scanner = &mut self.scanner;
        let (at, condition) = (scanner.matcher.at, scanner.condition);
        let mut result = Value::Unknown;
        match name {
            "BEGIN" => scanner.condition = scanner.condition_of(arguments.first())?,
            "yy_push_state" => {
                limits::LEXER_CALLS.check(scanner.stack.len()).map_err(Stop::Limit)?;
                scanner.condition = scanner.condition_of(arguments.first())?;
                scanner.stack.push(condition);
            }
            "yy_pop_state" => scanner.condition = scanner.stack.pop().ok_or(Stop::Exit)?,
            "yy_top_state" => {
                result = scanner.stack.last().map_or(Value::Unknown, |&top| Value::Int(top as i64));
            }
            "input" | "yyinput" => result = scanner.input(),
            "unput" => scanner.unput(arguments.first())?,
            "yyless" => scanner.less(arguments.first())?,
            "yymore" => scanner.keeps_text = true,
            _ if STOPPING.contains(&name) => return Err(Stop::Exit),
            _ => return unknown(format!("it calls `{name}`")),
        }
        self.has_changed |= scanner.condition != condition;
        if scanner.matcher.at > at.max(self.furthest_input) {
            self.furthest_input = scanner.matcher.at;
            self.idle_steps = 0;
        }
        Ok(result)
    }
}
