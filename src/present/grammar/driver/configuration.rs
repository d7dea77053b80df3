//! A parser before one of its steps: its stack, what is left of its input, and what it does next.

use crate::grammar::lr::LrState;
use crate::grammar::trace::{Frame, Move, Step, Trace};
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::parser::sentence::Sentence;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::source::Span;
use crate::timeline::grammar::{GrammarTimeline, Table};
use crate::timeline::parsing::ParseTimeline;

/// The stack and the input are shown this many symbols deep.
const DEPTH: usize = 30;

#[derive(Clone, Copy)]
pub(super) struct Configuration<'a> {
    pub timeline: &'a GrammarTimeline,
    pub parsing: &'a ParseTimeline,
    pub table: Table<'a>,
    pub trace: &'a Trace,
    pub step: usize,
}

impl<'a> Configuration<'a> {
    /// The same parser before another step.
    pub fn at(self, step: usize) -> Configuration<'a> {
        Configuration { step, ..self }
    }

    pub fn last(self) -> Configuration<'a> {
        self.at(self.trace.last_step())
    }

    /// The last step changes nothing.
    pub fn after(self) -> Configuration<'a> {
        self.at((self.step + 1).min(self.trace.last_step()))
    }

    pub fn grammar(self) -> &'a Grammar {
        self.timeline.grammar()
    }

    pub fn sentence(self) -> &'a Sentence {
        &self.parsing.sentence
    }

    pub fn record(self) -> Step {
        self.trace.steps[self.step]
    }

    pub fn action(self) -> Move {
        self.record().action
    }

    /// The number of tokens read.
    pub fn position(self) -> usize {
        self.record().position as usize
    }

    /// The next token, or `$` after the last.
    pub fn lookahead(self) -> Terminal {
        self.sentence().terminals.get(self.position()).copied().unwrap_or(self.grammar().end())
    }

    /// Where the next token is written.
    pub fn span(self) -> Span {
        self.sentence().span(self.position())
    }

    /// From the top down.
    pub fn stack(self) -> impl Iterator<Item = Frame> {
        self.trace.stack(self.step)
    }

    pub fn top(self) -> Frame {
        self.trace.top(self.step)
    }

    /// The state of an LR parser.
    pub fn state(self) -> LrState {
        self.top().state
    }

    /// `None` if the stack is empty.
    pub fn top_symbol(self) -> Option<Symbol> {
        self.symbol_of(self.top())
    }

    fn symbol_of(self, frame: Frame) -> Option<Symbol> {
        Some(self.trace.tree[frame.node?].symbol)
    }

    /// From the bottom to the top.
    pub fn stack_line(self) -> Line {
        self.stack_underlining(0)
    }

    /// The stack, with the handle of a reduction underlined.
    pub fn stack_line_with_handle(self) -> Line {
        match self.action() {
            Move::Reduce(rule) => self.stack_underlining(self.grammar().rule(rule).rhs.len()),
            _ => self.stack_line(),
        }
    }

    fn stack_underlining(self, handle: usize) -> Line {
        let mut entries = Vec::new();
        for (depth, frame) in self.stack().enumerate() {
            if depth == DEPTH {
                entries.push(styled![Faint "…"]);
                break;
            }
            let mark = if depth < handle { Mark::Linked } else { Mark::None };
            entries.push(self.entry(frame, mark));
        }
        Line::joined(entries.into_iter().rev(), " ")
    }

    fn entry(self, frame: Frame, mark: Mark) -> Line {
        let symbol = self.symbol_of(frame).map(|symbol| self.grammar().symbol_line(symbol));
        let state = || styled![Faint frame.state.index().to_string()];
        match (self.table, symbol) {
            (Table::Ll(_), Some(symbol)) => symbol,
            (Table::Ll(_), None) => styled![Faint "$"],
            (Table::Lr(_), Some(symbol)) => symbol.marked(mark).and(Role::Plain, " ").then(state()),
            (Table::Lr(_), None) => state(),
        }
    }

    pub fn input_line(self) -> Line {
        let grammar = self.grammar();
        let rest = &self.sentence().terminals[self.position()..];
        let mut tokens = Vec::new();
        for (at, &terminal) in (self.position()..).zip(rest).take(DEPTH) {
            if terminal == grammar.foreign() {
                tokens.push(styled![Bad self.sentence().text(at)]);
            } else {
                tokens.push(grammar.symbol_line(Symbol::T(terminal)));
            }
        }
        tokens.push(styled![Faint if rest.len() < DEPTH { "$" } else { "…" }]);
        Line::joined(tokens, " ")
    }

    pub fn action_line(self) -> Line {
        move_line(self.grammar(), self.action())
    }
}

pub(super) fn move_line(grammar: &Grammar, action: Move) -> Line {
    match action {
        Move::Shift(state) => styled![Plain format!("shift {}", state.index())],
        Move::Reduce(rule) => styled![Keyword "reduce "].then(grammar.rule_line(rule)),
        Move::Predict(rule) => styled![Keyword "predict "].then(grammar.rule_line(rule)),
        Move::Match => styled![Plain "match"],
        Move::Accept => styled![Good "accept"],
        Move::Error => styled![Bad "error"],
        Move::Endless => styled![Bad "stop"],
    }
}
