//! A chart parser: parser combinators with a memo table (Johnson 1995), run in the order of
//! Earley's algorithm (1970).
//!
//! A parser maps an input to a set of (result, rest) pairs. A nonterminal is the *alternative* of
//! its rules, a rule is the *sequence* of its symbols with a *semantic action* that builds the
//! node, and a terminal is an *atomic* parser.
//!
//! Write `[A → α • β, i, j]` for a sequence that has matched `α` to the tokens from `i` to `j`, and
//! `[A, i, j]` for a result of the parser for `A` at `i`, whose rest begins at `j`.
//!
//! ```text
//! alternative   [A → α • B β, i, j]               gives [B → • γ, j, j] for each rule B → γ
//! atomic        [A → α • t β, i, j], t at j       gives [A → α t • β, i, j + 1]
//! action        [B → γ •, j, k]                   gives [B, j, k]
//! sequence      [A → α • B β, i, j], [B, j, k]    gives [A → α B • β, i, k]
//! ```
//!
//! Earley calls the first *predict*, the second *scan*, and the last two together *complete*.
//! A parser runs only once at each place, and hands its results to whoever waits for them. So left
//! recursion is harmless, and the cost is at most cubic.

mod memo;
mod pruning;

use std::collections::hash_map::Entry;

use self::memo::Memo;
use self::pruning::Lookahead;
pub(crate) use self::pruning::Pruning;
use super::forest::{Call, CallId, Forest, NodeId, Way};
use crate::grammar::facts::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Item, Nonterminal, Symbol, Terminal, members};
use crate::source::{Result, limits, progress};

/// While it is unambiguous, a forest may have this many nodes a token on top of its limit.
const FREE_NODES_PER_TOKEN: usize = 100;

/// The parsers of a grammar.
pub(crate) struct ChartParser {
    pub grammar: Grammar,
    lookahead: Lookahead,
}

impl ChartParser {
    pub fn new(grammar: Grammar, sets: &Sets, facts: &Facts) -> ChartParser {
        ChartParser { lookahead: Lookahead::of(&grammar, sets, facts), grammar }
    }

    /// `parse_all`: runs `start` over all of `tokens`.
    pub fn parse(
        &self,
        start: Nonterminal,
        tokens: &[Terminal],
        pruning: Pruning,
    ) -> Result<Parse> {
        limits::SENTENCE.check(tokens.len())?;
        let mut parse = Parse::new(self, tokens.len(), pruning);
        parse.run(Input { parsers: self, tokens }, start)?;
        Ok(parse)
    }

    /// The terminals that can come after `prefix`, which must itself begin some sentence.
    pub fn expected(&self, prefix: &[Terminal]) -> Result<Vec<Terminal>> {
        let parse = self.parse(self.grammar.start(), prefix, Pruning::ExceptAtEnd)?;
        let mut expected = self.grammar.no_terminals();
        let latest_first = parse.forest.nodes.iter().rev();
        for node in latest_first.take_while(|node| node.end as usize == prefix.len()) {
            if let Some(item) = node.item
                && !self.lookahead.is_hopeless(item.rule)
                && let Some(Symbol::T(terminal)) = self.grammar.next_symbol(item)
            {
                expected.insert(terminal.index());
            }
        }
        if parse.root().is_some() {
            expected.insert(self.grammar.end().index());
        }
        Ok(members(&expected).collect())
    }
}

/// A run of the parsers. It finishes each place before the next.
pub(crate) struct Parse {
    pub forest: Forest,
    pruning: Pruning,
    /// The current place: the number of tokens that some parser has got past.
    pub reached: usize,
    /// The place after the last token.
    last: usize,
    /// The sequences to go on with here.
    pending: Vec<NodeId>,
    /// The sequences that have matched the next token, and go on at the next place.
    matched: Vec<NodeId>,
    memo: Memo,
}

/// What every step of a run looks at.
#[derive(Clone, Copy)]
struct Input<'a> {
    parsers: &'a ChartParser,
    tokens: &'a [Terminal],
}

impl Input<'_> {
    /// After the last token comes `$`.
    fn token(&self, at: usize) -> Terminal {
        self.tokens.get(at).copied().unwrap_or(self.parsers.grammar.end())
    }
}

impl Parse {
    fn new(parsers: &ChartParser, last: usize, pruning: Pruning) -> Parse {
        Parse {
            forest: Forest::default(),
            pruning,
            reached: 0,
            last,
            pending: Vec::new(),
            matched: Vec::new(),
            memo: Memo::new(&parsers.grammar),
        }
    }

    /// The result of the first parser that leaves no rest.
    pub fn root(&self) -> Option<NodeId> {
        self.result_ending_at(CallId::FIRST, self.last)
    }

    fn run(&mut self, input: Input, start: Nonterminal) -> Result<()> {
        self.alternative(input, start);
        let mut steps = 0;
        while !self.pending.is_empty() || !self.matched.is_empty() {
            progress::tick("parsing", steps, None)?;
            self.check_size()?;
            match self.pending.pop() {
                Some(sequence) => self.step(input, sequence),
                None => self.next_place(input),
            }
            steps += 1;
        }
        Ok(())
    }

    /// Goes on with a sequence, as the symbol after its dot demands.
    fn step(&mut self, input: Input, sequence: NodeId) {
        match input.parsers.grammar.next_symbol(self.forest.item_of(sequence)) {
            Some(Symbol::N(nonterminal)) => self.call(input, sequence, nonterminal),
            Some(Symbol::T(terminal)) => self.atomic(input, sequence, terminal),
            None => self.action(input, sequence),
        }
    }

    /// Makes `sequence` wait for the results of a nonterminal, whose parser starts if it has not.
    fn call(&mut self, input: Input, sequence: NodeId, nonterminal: Nonterminal) {
        let call = match self.call_here(nonterminal) {
            Some(call) => call,
            None => self.alternative(input, nonterminal),
        };
        self.memo.add_waiter(call, sequence);
        // The call began here, so all that it can have returned already is the empty result.
        if let Some(empty) = self.memo.latest_result(call) {
            self.advance_over_result(input, sequence, empty);
        }
    }

    /// Starts a sequence for each rule of `nonterminal`.
    fn alternative(&mut self, input: Input, nonterminal: Nonterminal) -> CallId {
        let call = self.forest.add_call(Call { nonterminal, start: self.reached as u32 });
        self.memo.add_call(nonterminal, call);
        // Backwards, so that the first rule comes off the stack first.
        for &rule in input.parsers.grammar.rules_of(nonterminal).iter().rev() {
            let item = Item::start(rule);
            if self.keeps(input, item) {
                self.pending.push(self.forest.add(Some(item), call, self.reached, None));
            }
        }
        call
    }

    fn atomic(&mut self, input: Input, sequence: NodeId, terminal: Terminal) {
        if input.token(self.reached) == terminal {
            self.matched.push(sequence);
        }
    }

    /// Adds a finished sequence to its call's set. Only a new rest is news to those who wait.
    fn action(&mut self, input: Input, sequence: NodeId) {
        let call = self.forest[sequence].call;
        let way = Way::new(sequence, None);
        if let Some(result) = self.result_ending_at(call, self.reached) {
            self.forest.add_way(result, way);
            return;
        }
        let result = self.forest.add(None, call, self.reached, Some(way));
        self.memo.add_result(call, result);
        let mut next = self.memo.latest_waiter(call);
        while let Some(waiter) = next {
            self.advance_over_result(input, waiter.sequence, result);
            next = self.memo.waiter_before(waiter);
        }
    }

    /// Moves the dot of `sequence` over a result that ends here. The same sequence may have got
    /// here with its tokens shared out in another way, and then goes on only once.
    fn advance_over_result(&mut self, input: Input, sequence: NodeId, result: NodeId) {
        let item = self.forest.item_of(sequence).advanced();
        if !self.keeps(input, item) {
            return;
        }
        let call = self.forest[sequence].call;
        let way = Way::new(sequence, Some(result));
        match self.memo.sequences_here.entry((item, call)) {
            Entry::Occupied(known) => self.forest.add_way(*known.get(), way),
            Entry::Vacant(unknown) => {
                let advanced = self.forest.add(Some(item), call, self.reached, Some(way));
                unknown.insert(advanced);
                self.pending.push(advanced);
            }
        }
    }

    /// Moves past a token, with the sequences that have matched it.
    fn next_place(&mut self, input: Input) {
        self.reached += 1;
        self.memo.leave_place();
        while let Some(sequence) = self.matched.pop() {
            let item = self.forest.item_of(sequence).advanced();
            if self.keeps(input, item) {
                let call = self.forest[sequence].call;
                let way = Way::new(sequence, None);
                self.pending.push(self.forest.add(Some(item), call, self.reached, Some(way)));
            }
        }
    }

    /// May a sequence stand at the dot of `item` here?
    fn keeps(&self, input: Input, item: Item) -> bool {
        let grammar = &input.parsers.grammar;
        let next = input.token(self.reached);
        if grammar.rule(item.rule).not_before == Some(next) && grammar.next_symbol(item).is_none() {
            return false;
        }
        match self.pruning {
            Pruning::None => true,
            Pruning::ExceptAtEnd if self.reached == self.last => true,
            Pruning::ExceptAtEnd | Pruning::ByLookahead => {
                input.parsers.lookahead.allows(item, next)
            }
        }
    }

    fn call_here(&self, nonterminal: Nonterminal) -> Option<CallId> {
        let latest = self.memo.latest_call(nonterminal);
        latest.filter(|call| self.forest.calls[call.index()].start as usize == self.reached)
    }

    /// `end` must not lie before the current place.
    fn result_ending_at(&self, call: CallId, end: usize) -> Option<NodeId> {
        self.memo.latest_result(call).filter(|&result| self.forest[result].end as usize == end)
    }

    fn check_size(&self) -> Result<()> {
        let free = if self.forest.ambiguous { 0 } else { FREE_NODES_PER_TOKEN * self.reached };
        limits::FOREST_NODES.check(self.forest.size().saturating_sub(free))
    }
}
