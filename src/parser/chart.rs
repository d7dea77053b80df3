//! Parsers that map an input to a set of (result, rest) pairs.
//!
//! A nonterminal is the *alternative* of its rules, a rule is the *sequence* of its symbols with a
//! *semantic action* that builds the node, and a terminal is an *atomic* parser. As in Johnson's
//! memoised combinators (1995), a parser hands its results to whoever waits for them, and runs only
//! once at each place. So left recursion is harmless, and the cost is at most cubic.

use rustc_hash::FxHashMap;

use super::forest::{Call, CallId, Forest, NodeId, Way};
use crate::grammar::facts::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Item, Nonterminal, Symbol, Terminal, Terminals};
use crate::source::{Result, limits, progress};

/// One thing that a parser did. Each names the sequence in which it happened.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// A nonterminal's parser starts, and tries its alternatives.
    Alternative(CallId),
    /// It has been started at this place before, so the sequence waits for the same results.
    Remembered { sequence: NodeId, call: CallId },
    /// A terminal's parser looks at the next token.
    Atomic { sequence: NodeId, matched: bool },
    /// A sequence takes a result of its latest part, and goes on with that result's rest.
    Sequence(NodeId),
    /// A finished sequence becomes a result.
    Action { sequence: NodeId, result: NodeId },
}

/// The parsers of a grammar.
pub(crate) struct ChartParser {
    pub grammar: Grammar,
    /// For each rule and dot, the tokens before which it is worth going on.
    lookahead: Vec<Vec<Terminals>>,
}

impl ChartParser {
    pub fn new(grammar: Grammar, sets: &Sets, facts: &Facts) -> ChartParser {
        let of_rule = |rule| {
            let rhs = &grammar.rule(rule).rhs;
            let hopeless = facts.length(rhs).is_none();
            let at_dot = |dot| {
                if hopeless {
                    grammar.no_terminals()
                } else {
                    sets.lookahead(&grammar, Item { rule, dot })
                }
            };
            (0..=rhs.len() as u32).map(at_dot).collect()
        };
        ChartParser { lookahead: grammar.own_rules().map(of_rule).collect(), grammar }
    }

    pub fn worth_trying(&self, item: Item, next: Terminal) -> bool {
        self.lookahead[item.rule.index()][item.dot as usize].contains(next.index())
    }

    /// `parse_all`: runs `start` over all of `tokens`.
    pub fn parse(
        &self,
        start: Nonterminal,
        tokens: &[Terminal],
        pruning: Pruning,
    ) -> Result<Parse> {
        limits::SENTENCE.check(tokens.len())?;
        let mut parse = Parse::new(self, tokens, start, 0..tokens.len(), pruning);
        parse.run(self, tokens, usize::MAX)?;
        Ok(parse)
    }

    /// The terminals that can come after `prefix`, which must itself begin some sentence.
    pub fn expected(&self, prefix: &[Terminal]) -> Result<Vec<Terminal>> {
        let parse = self.parse(self.grammar.start(), prefix, Pruning::ExceptAtEnd)?;
        let mut expected = self.grammar.no_terminals();
        for node in
            parse.forest.nodes.iter().rev().take_while(|node| node.end as usize == prefix.len())
        {
            let next = node
                .item
                .filter(|&item| self.lookahead[item.rule.index()][0].count_ones(..) > 0)
                .and_then(|item| self.grammar.next_symbol(item));
            expected.extend(next.and_then(Symbol::terminal).map(Terminal::index));
        }
        expected.extend(parse.root().map(|_| self.grammar.end().index()));
        Ok(crate::grammar::members(&expected).collect())
    }
}

/// Full sets are quadratic on a plain list, so work that the next token rules out is usually dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pruning {
    None,
    ByLookahead,
    ExceptAtEnd,
}

/// A run of the parsers, which can be stopped and resumed. It finishes each place before the next.
pub(crate) struct Parse {
    pub forest: Forest,
    /// Kept only after `record`.
    pub events: Vec<Event>,
    recording: bool,
    pub pruning: Pruning,
    /// The number of tokens that some parser has got past.
    pub reached: usize,
    at: usize,
    last: usize,
    /// Sequences to go on with here, and those that have just matched the next token.
    pending: Vec<NodeId>,
    matched: Vec<NodeId>,
    /// For each nonterminal its latest call, and for each call its latest result and waiting sequence.
    latest_call: Vec<Option<CallId>>,
    latest_result: Vec<Option<NodeId>>,
    latest_waiter: Vec<u32>,
    waiters: Vec<(NodeId, u32)>,
    sequences_here: FxHashMap<(Item, CallId), NodeId>,
}

/// What every step of a run looks at.
#[derive(Clone, Copy)]
struct Input<'a> {
    parsers: &'a ChartParser,
    tokens: &'a [Terminal],
}

impl Input<'_> {
    fn token(&self, at: usize) -> Terminal {
        self.tokens.get(at).copied().unwrap_or(self.parsers.grammar.end())
    }
}

impl Parse {
    /// Applies the parser for `start` to the tokens of `stretch`.
    pub fn new(
        parsers: &ChartParser,
        tokens: &[Terminal],
        start: Nonterminal,
        stretch: std::ops::Range<usize>,
        pruning: Pruning,
    ) -> Parse {
        let mut parse = Parse {
            forest: Forest::default(),
            events: Vec::new(),
            recording: false,
            pruning,
            reached: stretch.start,
            at: stretch.start,
            last: stretch.end,
            pending: Vec::new(),
            matched: Vec::new(),
            latest_call: vec![None; parsers.grammar.nonterminals.len()],
            latest_result: Vec::new(),
            latest_waiter: Vec::new(),
            waiters: Vec::new(),
            sequences_here: FxHashMap::default(),
        };
        parse.alternative(Input { parsers, tokens }, start, None);
        parse
    }

    /// Keeps the events of a run that has not begun.
    pub fn record(mut self) -> Parse {
        (self.recording, self.events) = (true, vec![Event::Alternative(CallId(0))]);
        self
    }

    pub fn finished(&self) -> bool {
        self.pending.is_empty() && self.matched.is_empty()
    }

    /// The result of the first parser that leaves no rest.
    pub fn root(&self) -> Option<NodeId> {
        self.latest_result[0].filter(|&result| self.forest[result].end as usize == self.last)
    }

    /// Goes on until there are more than `events` events, or to the end.
    pub fn run(&mut self, parsers: &ChartParser, tokens: &[Terminal], events: usize) -> Result<()> {
        let input = Input { parsers, tokens };
        for round in 0.. {
            if self.events.len() > events || self.finished() {
                break;
            }
            progress::tick("parsing", round, None)?;
            let allowance = if self.forest.ambiguous { 0 } else { 100 * self.at };
            limits::FOREST_NODES.check(self.forest.size().saturating_sub(allowance))?;
            match self.pending.pop() {
                Some(sequence) => self.step(input, sequence),
                None => self.next_token(input),
            }
        }
        Ok(())
    }

    fn next_token(&mut self, input: Input) {
        self.at += 1;
        self.reached = self.at;
        // Clearing costs the capacity, which one crowded place must not make every later place pay.
        self.sequences_here.shrink_to(0);
        self.sequences_here.clear();
        while let Some(sequence) = self.matched.pop() {
            self.advance(input, sequence, None);
        }
    }

    fn note(&mut self, event: Event) {
        if self.recording {
            self.events.push(event);
        }
    }

    fn step(&mut self, input: Input, sequence: NodeId) {
        let Some(item) = self.forest[sequence].item else { return };
        let next = input.parsers.grammar.next_symbol(item);
        if next.is_some()
            && self.forest.ways(sequence).next().is_some_and(|way| way.right().is_some())
        {
            self.note(Event::Sequence(sequence));
        }
        match next {
            Some(Symbol::T(terminal)) => self.atomic(input, sequence, terminal),
            Some(Symbol::N(nonterminal)) => self.call(input, sequence, nonterminal),
            None => self.action(input, sequence),
        }
    }

    fn atomic(&mut self, input: Input, sequence: NodeId, terminal: Terminal) {
        let matched = self.at < self.last && input.token(self.at) == terminal;
        self.note(Event::Atomic { sequence, matched });
        self.matched.extend(matched.then_some(sequence));
    }

    /// Makes `sequence` wait for the results of a nonterminal here, and starts its parser if nobody has.
    fn call(&mut self, input: Input, sequence: NodeId, nonterminal: Nonterminal) {
        let running = self.latest_call[nonterminal.index()]
            .filter(|call| self.forest.calls[call.index()].start as usize == self.at);
        let call = running.unwrap_or_else(|| self.alternative(input, nonterminal, Some(sequence)));
        self.note(if running.is_some() {
            Event::Remembered { sequence, call }
        } else {
            Event::Alternative(call)
        });
        let earlier =
            std::mem::replace(&mut self.latest_waiter[call.index()], self.waiters.len() as u32);
        self.waiters.push((sequence, earlier));
        if let Some(empty) = self.latest_result[call.index()] {
            self.advance(input, sequence, Some(empty));
        }
    }

    fn alternative(
        &mut self,
        input: Input,
        nonterminal: Nonterminal,
        caller: Option<NodeId>,
    ) -> CallId {
        let call = CallId::new(self.forest.calls.len());
        self.forest.calls.push(Call { nonterminal, start: self.at as u32, caller });
        self.latest_call[nonterminal.index()] = Some(call);
        self.latest_result.push(None);
        self.latest_waiter.push(u32::MAX);
        for item in
            input.parsers.grammar.rules_of(nonterminal).iter().rev().map(|&rule| Item::start(rule))
        {
            if self.keeps(input, item) {
                self.pending.push(self.forest.add(Some(item), call, self.at, None));
            }
        }
        call
    }

    /// Adds a finished sequence to its call's set. Only a new rest is news to those who wait.
    fn action(&mut self, input: Input, sequence: NodeId) {
        let (call, way) = (self.forest[sequence].call, Way::new(sequence, None));
        if let Some(result) = self.latest_result[call.index()]
            .filter(|&result| self.forest[result].end as usize == self.at)
        {
            self.note(Event::Action { sequence, result });
            return self.forest.add_way(result, way);
        }
        let result = self.forest.add(None, call, self.at, Some(way));
        self.note(Event::Action { sequence, result });
        self.latest_result[call.index()] = Some(result);
        let mut next = self.latest_waiter[call.index()];
        while let Some(&(waiter, earlier)) = self.waiters.get(next as usize) {
            self.advance(input, waiter, Some(result));
            next = earlier;
        }
    }

    /// Moves the dot of `sequence` over a token or a result that ends here.
    fn advance(&mut self, input: Input, sequence: NodeId, result: Option<NodeId>) {
        let Some(item) =
            self.forest[sequence].item.map(Item::advanced).filter(|&item| self.keeps(input, item))
        else {
            return;
        };
        let (call, way) = (self.forest[sequence].call, Way::new(sequence, result));
        if let Some(&known) = result.and_then(|_| self.sequences_here.get(&(item, call))) {
            return self.forest.add_way(known, way);
        }
        let node = self.forest.add(Some(item), call, self.at, Some(way));
        self.sequences_here.extend(result.map(|_| ((item, call), node)));
        self.pending.push(node);
    }

    fn keeps(&self, input: Input, item: Item) -> bool {
        let (grammar, next) = (&input.parsers.grammar, input.token(self.at));
        let prunes = self.pruning == Pruning::ByLookahead
            || (self.pruning == Pruning::ExceptAtEnd && self.at < self.last);
        let barred =
            grammar.rule(item.rule).not_before == Some(next) && grammar.next_symbol(item).is_none();
        !barred && (!prunes || input.parsers.worth_trying(item, next))
    }
}
