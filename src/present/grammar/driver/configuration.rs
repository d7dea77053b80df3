//! A parser before one of its steps: its stack, what is left of its input, and what it does next.

use crate::grammar::action::Value;
use crate::grammar::lr::LrState;
use crate::grammar::trace::{Frame, Move, Step, Trace};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::parser::sentence::Sentence;
use crate::present::grammar::lookup::{Place, place};
use crate::present::grammar::precedence::Weighing;
use crate::present::kit::text::{Line, Role, styled};
use crate::source::Span;
use crate::source::escape::cite;
use crate::timeline::grammar::{GrammarTimeline, Table};
use crate::timeline::parsing::ParseTimeline;

/// The stack and the input are shown this many symbols deep.
pub(super) const DEPTH: usize = 30;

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

    pub fn symbol_of(self, frame: Frame) -> Option<Symbol> {
        Some(self.trace.tree[frame.node?].symbol)
    }

    /// Does each entry of the stack hold a value?
    pub fn has_values(self) -> bool {
        matches!(self.table, Table::Lr(_)) && !self.grammar().actions.is_empty()
    }

    /// The text of the next token, if that will be its value and its name does not say it.
    pub fn text_of_token(self) -> Option<&'a str> {
        let text = self.sentence().text(self.position());
        let is_telling =
            !text.is_empty() && text != self.grammar().name(Symbol::T(self.lookahead()));
        if self.has_values() && is_telling { Some(text) } else { None }
    }

    /// `None` for the bottom of the stack.
    pub fn value_of(self, frame: Frame) -> Option<&'a Value> {
        self.timeline.value_of(frame.node?).ok()
    }

    /// The value of the whole input, at the step that accepts it.
    pub fn final_value(self) -> Option<&'a Value> {
        if self.action() != Move::Accept || self.grammar().actions.is_empty() {
            return None;
        }
        self.timeline.value().ok()?
    }

    /// How many entries the move pops, and how many it then pushes.
    pub fn exchange(self) -> (usize, usize) {
        let length = |rule| self.grammar().rule(rule).rhs.len();
        match self.action() {
            Move::Shift(_) => (0, 1),
            Move::Reduce(rule) => (length(rule), 1),
            Move::Predict(rule) => (1, length(rule)),
            Move::Match => (1, 0),
            Move::Accept | Move::Error | Move::Endless => (0, 0),
        }
    }

    /// The state that is on top once the move has popped what it pops.
    pub fn uncovered(self) -> LrState {
        let (popped, _) = self.exchange();
        self.stack().nth(popped).expect("the bottom of the stack is never popped").state
    }

    /// The cell that says what to do. A predictive parser needs none with a terminal on top.
    pub fn cell(self) -> Option<Place> {
        let row = match self.table {
            Table::Ll(_) => self.top_symbol()?.nonterminal()?.index(),
            Table::Lr(_) => self.state().index(),
        };
        Some(place(self.grammar(), row, Symbol::T(self.lookahead())))
    }

    /// That cell, and for a reduction its goto.
    pub fn cells_used(self) -> Vec<Place> {
        let mut cells = Vec::from_iter(self.cell());
        if let Move::Reduce(rule) = self.action() {
            let name = Symbol::N(self.grammar().rule(rule).lhs);
            cells.push(place(self.grammar(), self.uncovered().index(), name));
        }
        cells
    }

    /// How precedence had its say in the cell, if it had any.
    pub fn weighing(self) -> Option<Weighing<'a>> {
        let Table::Lr(lr) = self.table else { return None };
        let grammar = self.grammar();
        let token = self.lookahead();
        let &(rule, settlement) = lr.table.cell(grammar, self.state(), token).settled.last()?;
        Some(Weighing { grammar, rule, token, settlement })
    }

    /// The rule that the move applies, or that it passes over because of precedence.
    pub fn rule_in_use(self) -> Option<RuleId> {
        self.action().rule().or(self.weighing().map(|weighing| weighing.rule))
    }

    /// The next token as it stands among our own commas and brackets.
    pub fn token(self) -> String {
        if self.lookahead() == self.grammar().foreign() {
            cite(self.sentence().text(self.position()))
        } else {
            self.grammar().in_a_sentence(self.lookahead())
        }
    }

    /// The same for the symbol on top of the stack.
    pub fn top_text(self) -> String {
        match self.top_symbol() {
            Some(Symbol::T(terminal)) => self.grammar().quoted(terminal),
            Some(symbol) => self.grammar().written(symbol),
            None => "$".into(),
        }
    }

    /// `M[A, t]` or `ACTION[3, t]`.
    pub fn cell_name(self) -> String {
        match self.table {
            Table::Ll(_) => format!("M[{}, {}]", self.top_text(), self.token()),
            Table::Lr(_) => format!("ACTION[{}, {}]", self.state().index(), self.token()),
        }
    }

    /// From the bottom to the top.
    pub fn stack_line(self) -> Line {
        let mut entries = Vec::new();
        for (depth, frame) in self.stack().enumerate() {
            if depth == DEPTH {
                entries.push(styled![Faint "…"]);
                break;
            }
            entries.push(self.entry(frame));
        }
        Line::joined(entries.into_iter().rev(), " ")
    }

    fn entry(self, frame: Frame) -> Line {
        let symbol = self.symbol_of(frame).map(|symbol| self.grammar().symbol_line(symbol));
        let state = || styled![Faint frame.state.index().to_string()];
        match (self.table, symbol) {
            (Table::Ll(_), Some(symbol)) => symbol,
            (Table::Ll(_), None) => styled![Faint "$"],
            (Table::Lr(_), Some(symbol)) => symbol.and(Role::Plain, " ").then(state()),
            (Table::Lr(_), None) => state(),
        }
    }

    pub fn input_line(self) -> Line {
        Line::joined(self.input(), " ")
    }

    /// The next tokens, and then `$` or `…`.
    pub fn input(self) -> Vec<Line> {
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
        tokens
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
