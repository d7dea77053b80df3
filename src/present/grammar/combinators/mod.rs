//! The combinators at work: which parser is tried where, the set that it returns, and the tree
//! growing.

mod explain;
mod growing;
mod stage;

use std::ops::Range;

pub(crate) use stage::{ActivePane, Parse, call_counts};

use super::counts::count_text;
use crate::grammar::{Grammar, Item, Symbol};
use crate::parser::chart::{Event, Pruning};
use crate::parser::count::Count;
use crate::parser::forest::{CallId, NodeId};
use crate::present::export::Figure;
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, divider, styled};
use crate::source::escape::excerpt;
use crate::source::{Result, Span, boundary};
use crate::timeline::parsing::{FullSet, Member, ParseTimeline, SET_WINDOW};

/// The rule of the last step.
pub(crate) const PARSE_ALL: &str = "parse_all(ts) = {a | (a, rest) ∈ p(ts), and rest is empty}";

/// One step of [`Parse`].
#[derive(Clone, Copy)]
pub(crate) struct Combinators<'a> {
    pub parsing: &'a ParseTimeline,
    pub step: usize,
}

impl<'a> Combinators<'a> {
    fn grammar(&self) -> &'a Grammar {
        &self.parsing.parsers.grammar
    }

    /// The call whose set is on show, and the sequence in which the step happens.
    /// The last step is the first call's.
    fn subject(&self) -> (CallId, Option<NodeId>) {
        let forest = &self.parsing.recorded().forest;
        match self.parsing.event(self.step) {
            None => (CallId(0), None),
            Some(Event::Alternative(call)) => (call, forest.calls[call.index()].caller),
            Some(Event::Remembered { sequence, call }) => (call, Some(sequence)),
            Some(
                Event::Atomic { sequence, .. }
                | Event::Sequence(sequence)
                | Event::Action { sequence, .. },
            ) => (forest[sequence].call, Some(sequence)),
        }
    }

    /// That sequence and up to `most` of those that wait for it, outermost first.
    fn chain(&self, most: usize) -> Vec<NodeId> {
        let Some(sequence) = self.subject().1 else { return Vec::new() };
        let call = self.parsing.recorded().forest[sequence].call;
        self.parsing.callers(call, most).into_iter().rev().chain([sequence]).collect()
    }

    fn item(&self, sequence: NodeId) -> Item {
        self.parsing.recorded().forest[sequence].item.expect("a sequence has an item")
    }

    fn call_name(&self, call: CallId) -> String {
        self.grammar()
            .written(Symbol::N(self.parsing.recorded().forest.calls[call.index()].nonterminal))
    }

    /// Some tokens as they are written, on one line.
    fn text(&self, tokens: Range<u32>, most: usize) -> String {
        let text =
            self.parsing.sentence.source.slice(self.parsing.sentence.stretch(tokens.clone()));
        let words: Vec<&str> = text[..boundary(text, 8 * most)].split_whitespace().collect();
        if tokens.is_empty() { "ε".into() } else { excerpt(&words.join(" "), most) }
    }

    fn rest(&self, from: u32, most: usize) -> String {
        self.text(from..self.parsing.sentence.len() as u32, most)
    }

    pub fn span(&self) -> Option<Span> {
        Some(match self.parsing.event(self.step)? {
            Event::Action { result, .. } => {
                self.parsing.sentence.stretch(self.parsing.recorded().forest.tokens(result))
            }
            event => self.parsing.sentence.span(self.parsing.place(event) as usize),
        })
    }

    /// The alternatives of a call that the next token does not rule out.
    fn tried(&self, call: CallId) -> Vec<Item> {
        let recorded = self.parsing.recorded();
        let call = &recorded.forest.calls[call.index()];
        let grammar = self.grammar();
        let next = self
            .parsing
            .sentence
            .terminals
            .get(call.start as usize)
            .copied()
            .unwrap_or(grammar.end());
        let items = grammar.rules_of(call.nonterminal).iter().map(|&rule| Item::start(rule));
        items
            .filter(|&item| {
                recorded.pruning == Pruning::None || self.parsing.parsers.worth_trying(item, next)
            })
            .collect()
    }

    pub fn parsers(self) -> Pane<'a> {
        Pane::new("Parsers", move |view| {
            let chain = self.chain(8);
            let event = self.parsing.event(self.step);
            let mut lines = Vec::new();
            for (depth, &sequence) in chain.iter().enumerate() {
                let item = self.item(sequence);
                let is_last = depth + 1 == chain.len();
                let mark = |at: usize, _| {
                    if is_last && at == item.dot as usize { Mark::Changed } else { Mark::None }
                };
                let line = self.grammar().marked_rule(item.rule, Some(item.dot), mark);
                lines.push(
                    if is_last { line } else { line.with_role(Role::Faint) }
                        .clipped(view.width.saturating_sub(POINTER), view.glyphs),
                );
            }
            let current = lines.len().checked_sub(1);
            if let Some(Event::Alternative(call)) = event {
                lines.extend(
                    self.tried(call).into_iter().map(|item| {
                        styled![Faint "  try "].then(self.grammar().rule_line(item.rule))
                    }),
                );
            }
            let set = self.set(view, if event.is_some() { view.height / 2 } else { view.height });
            if event.is_some() {
                Body { footer: set, ..Body::of(lines).pointing(current) }
            } else {
                Body::of(set)
            }
        })
    }

    /// The whole set of the current parser. A tick marks what it has returned so far.
    fn set(&self, view: Viewport, room: usize) -> Vec<Line> {
        let call = self.subject().0;
        let start = self.parsing.recorded().forest.calls[call.index()].start;
        let side = view.width.saturating_sub(10) / 2;
        let mut lines = vec![divider(
            &format!("{} on `{}` returns", self.call_name(call), self.rest(start, side.min(16))),
            view.width,
            view.glyphs,
        )];
        let Ok(FullSet { members, goes_on }) = self.parsing.full_set(call) else { return lines };
        let fresh = match self.parsing.event(self.step) {
            Some(Event::Action { result, .. }) => Some(self.parsing.recorded().forest[result].end),
            Some(_) => None,
            None => Some(self.parsing.sentence.len() as u32),
        };
        let member = |Member { end, results }: &Member| {
            let tick = if self.parsing.has_returned(call, *end, self.step) {
                styled![Good "✓ "]
            } else {
                styled![Plain "  "]
            };
            let result = self.text(start..*end, side);
            let rest = self.rest(*end, side.min(20));
            let pair = styled![Faint "(", Name result, Faint ", ", Literal rest, Faint ")"];
            let times = if *results == Count::Finite(1u8.into()) {
                String::new()
            } else {
                format!(" × {}", count_text(results))
            };
            tick.then(pair.marked_if(fresh == Some(*end), Mark::Changed)).and(Role::Number, times)
        };
        let room = room.saturating_sub(2).max(1);
        let first = members
            .iter()
            .position(|member| Some(member.end) == fresh)
            .map_or(0, |at| (at + 1).saturating_sub(room));
        lines.extend(members.iter().skip(first).take(room).map(member));
        let more = members.len().saturating_sub(room);
        match (members.is_empty(), more, goes_on) {
            (true, _, false) => lines.push(styled![Faint "  {}, the empty set"]),
            (_, 0, false) => {}
            (_, 0, true) => {
                lines.push(styled![Faint format!("  … any that take over {SET_WINDOW} tokens")]);
            }
            _ => lines.push(
                styled![Faint format!("  … {}{more} more", if goes_on { "at least " } else { "" })],
            ),
        }
        lines
    }

    /// The set of the current parser, as a table.
    pub fn set_figure(&self) -> Result<Figure> {
        let call = self.subject().0;
        let start = self.parsing.recorded().forest.calls[call.index()].start;
        let FullSet { members, goes_on } = self.parsing.full_set(call)?;
        let row = |Member { end, results }: &Member| {
            vec![self.text(start..*end, 60), self.rest(*end, 60), count_text(results)]
        };
        let window = if goes_on { format!(", within {SET_WINDOW} tokens") } else { String::new() };
        Figure::table(
            format!("What {} returns{window}", self.call_name(call)),
            &["result", "rest", "trees"],
            members.iter().map(row),
        )
    }
}
