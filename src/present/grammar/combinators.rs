//! The combinators at work: which parser is tried where, the set that it returns, and the tree growing.

use std::ops::Range;
use std::rc::Rc;

use num_bigint::BigUint;

use crate::grammar::{Grammar, Item, Symbol};
use crate::parser::chart::{Event, Pruning};
use crate::parser::count::Count;
use crate::parser::forest::{CallId, NodeId};
use crate::present::export::Figure;
use crate::present::kit::diagram::{Diagram, Label};
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, Mark, Role, divider, styled};
use crate::present::scene::{Body, Explanation, POINTER, Pane, Viewport};
use crate::source::escape::{cite, counted, excerpt, grouped};
use crate::source::{Result, Span};
use crate::timeline::parsing::{Member, ParseTimeline, SET_WINDOW};

#[derive(Clone, Copy)]
pub(crate) struct Combinators<'a> {
    pub parsing: &'a ParseTimeline,
    pub step: usize,
}

/// `5`, `16,796`, `about 6.80e20` or `infinitely many`.
pub(crate) fn count_text(count: &Count) -> String {
    let Count::Finite(count) = count else { return "infinitely many".into() };
    number_text(count)
}

pub(crate) fn number_text(number: &BigUint) -> String {
    let digits = number.to_string();
    if digits.len() <= 24 {
        grouped(digits)
    } else {
        format!("about {}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1)
    }
}

/// `1 tree`, `5 trees`.
pub(crate) fn trees_text(count: &Count) -> String {
    format!(
        "{} tree{}",
        count_text(count),
        if *count == Count::Finite(1u8.into()) { "" } else { "s" }
    )
}

/// A node of the growing tree.
#[derive(Clone, Copy)]
enum Part {
    /// The sequence at this place in the chain of callers.
    Open(usize),
    /// A result, and how many more levels of it to show.
    Done(NodeId, usize),
    Token(u32),
    Awaited(Symbol),
    Empty,
}

impl<'a> Combinators<'a> {
    fn grammar(&self) -> &'a Grammar {
        &self.parsing.parsers.grammar
    }

    /// The call whose set is on show, and the sequence in which the step happens. The last step is the first call's.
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
        self.parsing.recorded().forest[sequence]
            .item
            .unwrap_or(Item::start(crate::grammar::RuleId(0)))
    }

    fn call_name(&self, call: CallId) -> String {
        self.grammar()
            .written(Symbol::N(self.parsing.recorded().forest.calls[call.index()].nonterminal))
    }

    /// Some tokens as they are written, on one line.
    fn text(&self, tokens: Range<u32>, most: usize) -> String {
        let text =
            self.parsing.sentence.source.slice(self.parsing.sentence.stretch(tokens.clone()));
        let words: Vec<&str> =
            text[..crate::source::boundary(text, 8 * most)].split_whitespace().collect();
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
        let (call, grammar) = (&recorded.forest.calls[call.index()], self.grammar());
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
            let (chain, event) = (self.chain(8), self.parsing.event(self.step));
            let mut lines = Vec::new();
            for (depth, &sequence) in chain.iter().enumerate() {
                let (item, is_last) = (self.item(sequence), depth + 1 == chain.len());
                let mark = |at: usize, _| {
                    if is_last && at == item.dot as usize { Mark::Changed } else { Mark::None }
                };
                let line = self.grammar().marked_rule(item.rule, Some(item.dot), mark);
                lines.push(
                    if is_last { line } else { line.with_role(Role::Faint) }
                        .clipped(view.width.saturating_sub(POINTER), ambient()),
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
        let (start, side) = (
            self.parsing.recorded().forest.calls[call.index()].start,
            view.width.saturating_sub(10) / 2,
        );
        let mut lines = vec![divider(
            &format!("{} on `{}` returns", self.call_name(call), self.rest(start, side.min(16))),
            view.width,
            view.glyphs,
        )];
        let Ok((members, goes_on)) = self.parsing.full_set(call) else { return lines };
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
            let (result, rest) = (self.text(start..*end, side), self.rest(*end, side.min(20)));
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
                lines.push(styled![Faint format!("  … any that take over {SET_WINDOW} tokens")])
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
        let (start, (members, goes_on)) = (
            self.parsing.recorded().forest.calls[call.index()].start,
            self.parsing.full_set(call)?,
        );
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

    /// The innermost parsers that are running, with what they have so far and what they still wait for.
    pub fn growing_tree(self) -> Pane<'a> {
        Pane::new("Parse trees", move |view| {
            let fits = |diagram: &Diagram| {
                diagram
                    .top_down(None, view.width, ambient())
                    .is_some_and(|(lines, _)| lines.len() <= view.height)
            };
            let mut attempts = [(8, 8), (4, 4), (3, 2), (2, 2), (2, 1), (1, 1), (1, 0), (0, 0)]
                .into_iter()
                .map(|(callers, levels)| self.diagram(callers, levels));
            Rc::new(attempts.find(fits).unwrap_or_else(|| self.diagram(2, 1))).body(view, false)
        })
        .captioned("growing")
    }

    fn diagram(&self, callers: usize, levels: usize) -> Diagram {
        let (chain, recorded, sentence, grammar) =
            (self.chain(callers), self.parsing.recorded(), &self.parsing.sentence, self.grammar());
        let (forest, here) = (&recorded.forest, self.span().unwrap_or_default());
        let is_action = matches!(self.parsing.event(self.step), Some(Event::Action { .. }));
        let parts = |sequence: NodeId, levels: usize| -> Vec<Part> {
            let part = |(end, result): (u32, Option<NodeId>)| {
                result
                    .map_or(Part::Token(end.saturating_sub(1)), |result| Part::Done(result, levels))
            };
            let is_empty = grammar.rule(self.item(sequence).rule).rhs.is_empty();
            forest
                .first_children(sequence)
                .into_iter()
                .map(part)
                .chain(is_empty.then_some(Part::Empty))
                .collect()
        };
        let name = |node: NodeId| self.call_name(forest[node].call);
        let root = if chain.is_empty() {
            Part::Awaited(Symbol::N(grammar.start()))
        } else {
            Part::Open(0)
        };
        let mut awaited = 0;
        Diagram::build(vec![root], 120, |part| match part {
            Part::Open(depth) => {
                let (sequence, is_innermost) = (chain[depth], depth + 1 == chain.len());
                let mut children = parts(sequence, if is_innermost { levels } else { levels / 2 });
                children.extend((!is_innermost).then_some(Part::Open(depth + 1)));
                children.extend(
                    grammar
                        .after_dot(self.item(sequence))
                        .iter()
                        .skip(usize::from(!is_innermost))
                        .map(|&symbol| Part::Awaited(symbol)),
                );
                (
                    Label::new(
                        Role::Name,
                        name(sequence),
                        sentence.stretch(forest.tokens(sequence)),
                    )
                    .marked_if(is_innermost && is_action, Mark::Changed),
                    children,
                )
            }
            Part::Done(result, levels) => {
                let finished = forest.ways(result).next().filter(|_| levels > 0);
                let text = if finished.is_some() {
                    name(result)
                } else {
                    format!("{}‹{}›", name(result), self.text(forest.tokens(result), 7))
                };
                (
                    Label::new(Role::Name, text, sentence.stretch(forest.tokens(result))),
                    finished.map(|way| parts(way.left, levels - 1)).unwrap_or_default(),
                )
            }
            Part::Token(token) => (
                Label::new(
                    Role::Literal,
                    excerpt(sentence.text(token as usize), 10),
                    sentence.span(token as usize),
                ),
                Vec::new(),
            ),
            Part::Awaited(symbol) => {
                awaited += 1;
                (
                    Label::new(Role::Faint, grammar.written(symbol), here)
                        .marked_if(awaited == 1 && !is_action, Mark::Changed),
                    Vec::new(),
                )
            }
            Part::Empty => (Label::new(Role::Number, "ε", here), Vec::new()),
        })
    }

    /// For every step but the last, which the caller explains.
    pub fn explain(&self) -> Option<Explanation> {
        let (event, recorded, grammar) =
            (self.parsing.event(self.step)?, self.parsing.recorded(), self.grammar());
        let (forest, place) = (&recorded.forest, self.parsing.place(event));
        let next = if (place as usize) < self.parsing.sentence.len() {
            cite(self.parsing.sentence.text(place as usize))
        } else {
            "the end of the input".into()
        };
        let awaited = |sequence| {
            grammar
                .next_symbol(self.item(sequence))
                .map(|symbol| grammar.written(symbol))
                .unwrap_or_default()
        };
        Some(match event {
            Event::Alternative(call) => {
                let (name, tried, all) = (
                    self.call_name(call),
                    self.tried(call).len(),
                    grammar.rules_of(forest.calls[call.index()].nonterminal).len(),
                );
                let which = if tried == all {
                    format!("its {}", counted(all, "alternative"))
                } else {
                    format!(
                        "{tried} of its {all} alternatives, as what comes next rules out the rest"
                    )
                };
                Explanation::new(
                    "alternative: (p || q)(ts) = p(ts) ∪ q(ts)",
                    format!("{name} starts at {next}, and tries {which}."),
                )
            }
            Event::Remembered { sequence, call } => {
                let is_recursive = forest[sequence].call == call;
                let why = if is_recursive {
                    "calls itself without having read anything, so it waits for its own results instead of looping"
                } else {
                    "has been started here before, so this rule shares its results"
                };
                Explanation::new(
                    "memo: p(ts) is worked out once for each p and ts",
                    format!("{} {why}.", self.call_name(call)),
                )
            }
            Event::Atomic { sequence, matched: true } => Explanation::new(
                "atomic: t(t :: ts) = {(t, ts)}",
                format!(
                    "The parser for `{}` finds {next}, and returns it with the rest of the input.",
                    awaited(sequence)
                ),
            ),
            Event::Atomic { sequence, .. } => Explanation::new(
                "atomic: t(ts) = {}, if ts does not begin with t",
                format!(
                    "The parser for `{}` finds {next}, so this alternative fails.",
                    awaited(sequence)
                ),
            ),
            Event::Sequence(sequence) => {
                let first =
                    forest.ways(sequence).next().and_then(|way| way.right()).map(|result| {
                        (self.call_name(forest[result].call), self.text(forest.tokens(result), 20))
                    });
                let (name, text) = first.unwrap_or_default();
                let rule =
                    "sequence: (p ~ q)(ts) = {((a, b), ts2) | (a, ts1) ∈ p(ts), (b, ts2) ∈ q(ts1)}";
                Explanation::new(
                    rule,
                    format!(
                        "{name} has returned `{text}`, so `{}` is tried on what it left.",
                        awaited(sequence)
                    ),
                )
            }
            Event::Action { sequence, result } => {
                let again = forest.ways(result).next().is_some_and(|first| first.left != sequence);
                let news = if again {
                    "in a second way: the input is ambiguous here"
                } else {
                    "and adds it to its set"
                };
                let why = format!(
                    "The rule is complete, so {} builds a node for `{}` {news}.",
                    self.call_name(forest[result].call),
                    self.text(forest.tokens(result), 20)
                );
                Explanation::new(
                    "semantic action: (p ==> f)(ts) = {(f(a), rest) | (a, rest) ∈ p(ts)}",
                    why,
                )
            }
        })
    }
}

pub(crate) const PARSE_ALL: &str = "parse_all(ts) = {a | (a, rest) ∈ p(ts), and rest is empty}";
