//! Longest match, by a DFA whose states are the derivatives of all the rules at once.
//! States are made as the text first needs them.

mod fast;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::index::index_type;
use crate::regex::derivative::der;
use crate::regex::simplify::Simp;
use crate::regex::{Alphabet, Regex, TermBudget, alphabet, language, zero};
use crate::source::{Result, Span, limits, progress};

index_type! {
    /// The offset of a state's row in the table of moves.
    State
}

/// The rules that are still alive, each with its derivative.
type Live = Box<[(u32, Regex)]>;

#[derive(Clone, Copy)]
struct Move {
    to: State,
    /// One of the three constants below.
    effect: u8,
    /// For `EMIT`, the rule of the token.
    rule: u16,
}

/// The character belongs to the current token.
const GO_ON: u8 = 0;
/// The current token is complete, and the character begins the next.
const EMIT: u8 = 1;
/// Not worked out yet, or all rules are dead and the lexer has to back up.
const SLOW: u8 = 2;

const UNKNOWN: Move = Move { to: State(u32::MAX), effect: SLOW, rule: 0 };
const DEAD: State = State(0);

/// Failures are remembered once in this many bytes, which bounds the rereading just as well.
const MEMO_STRIDE: usize = 32;

pub(crate) struct Scanner {
    alphabet: Alphabet,
    /// The column of each byte. Those of multi-byte characters share a last column that stays `UNKNOWN`.
    columns: [u32; 256],
    /// Rows are a power of two wide, so that a shift turns a `State` into its number.
    row_shift: u32,
    states: IndexSet<Live, FxBuildHasher>,
    winners: Vec<Option<u32>>,
    moves: Vec<Move>,
    start: State,
    budget: TermBudget,
    stored: usize,
}

/// States from which no token ends, at the places where that was found out.
/// Without this, backing up makes lexing quadratic (Reps 1998).
#[derive(Default)]
pub(crate) struct DeadEnds {
    known: FxHashSet<(State, u32)>,
    furthest: usize,
}

impl Scanner {
    pub fn new(rules: impl IntoIterator<Item = Regex>) -> Scanner {
        let rules: Vec<Regex> = rules.into_iter().collect();
        let alphabet = alphabet(&rules);
        let column = |byte: usize| {
            if byte < 128 { alphabet.class_of(byte as u8 as char) } else { alphabet.len() }
        };
        let mut scanner = Scanner {
            columns: std::array::from_fn(|byte| column(byte) as u32),
            row_shift: (alphabet.len() + 1).next_power_of_two().ilog2(),
            alphabet,
            states: IndexSet::default(),
            winners: Vec::new(),
            moves: Vec::new(),
            start: DEAD,
            budget: TermBudget::default(),
            stored: 0,
        };
        scanner.state_of(Live::default());
        // No rule has this number. It keeps the start apart from equal derivatives, which have read something.
        scanner.start = scanner.state_of((0..).zip(rules).chain([(u32::MAX, zero())]).collect());
        scanner
    }

    fn state_of(&mut self, live: Live) -> State {
        let winner = live.iter().find(|(_, r)| r.nullable()).map(|&(rule, _)| rule);
        let size = live.len();
        let (number, new) = self.states.insert_full(live);
        if new {
            self.stored += 4 * size + (2 << self.row_shift);
            self.winners.push(winner);
            self.moves.resize((number + 1) << self.row_shift, UNKNOWN);
        }
        State::new(number << self.row_shift)
    }

    pub fn start(&self) -> State {
        self.start
    }

    fn number(&self, state: State) -> usize {
        state.index() >> self.row_shift
    }

    /// What `rule` still has to match in `state`.
    pub fn derivative(&self, state: State, rule: usize) -> Regex {
        let live = &self.states[self.number(state)];
        live.binary_search_by_key(&(rule as u32), |&(rule, _)| rule)
            .map_or_else(|_| zero(), |found| live[found].1)
    }

    /// The first rule whose derivative is nullable.
    #[inline]
    pub fn winner(&self, state: State) -> Option<usize> {
        self.winners[self.number(state)].map(|rule| rule as usize)
    }

    /// The state after `c`, unless every rule is zeroable there.
    #[inline]
    pub fn next(&mut self, state: State, c: char) -> Result<Option<State>> {
        let step = self.move_on(state, c)?;
        Ok((step.effect == GO_ON).then_some(step.to))
    }

    #[inline]
    fn move_on(&mut self, state: State, c: char) -> Result<Move> {
        let cell = state.index() + self.alphabet.class_of(c);
        if self.moves[cell].to == UNKNOWN.to {
            self.moves[cell] = self.derive(state, c)?;
        }
        Ok(self.moves[cell])
    }

    #[cold]
    fn derive(&mut self, state: State, c: char) -> Result<Move> {
        limits::AUTOMATON_STATES.check(self.states.len())?;
        limits::AUTOMATON_CELLS.check(self.stored)?;
        let mut live = Vec::new();
        for &(rule, r) in &self.states[self.number(state)] {
            let derivative = self.budget.spend(|| Simp::Full.apply(der(c, r)).term)?;
            if !language::is_empty(derivative)? {
                live.push((rule, derivative));
            }
        }
        if !live.is_empty() {
            return Ok(Move { to: self.state_of(live.into()), effect: GO_ON, rule: 0 });
        }
        if state != self.start
            && let Some(rule) = self.winner(state).and_then(|rule| u16::try_from(rule).ok())
            && let Some(to) = self.next(self.start, c)?
        {
            return Ok(Move { to, effect: EMIT, rule });
        }
        Ok(Move { to: DEAD, ..UNKNOWN })
    }

    /// Reads on from `start` until all rules are dead, then backs up to the last place where one
    /// was nullable and `may_end` agreed. Gives that rule and place.
    pub fn longest(
        &mut self,
        text: &str,
        start: usize,
        dead_ends: &mut DeadEnds,
        may_end: impl Fn(usize) -> bool,
    ) -> Result<Option<(usize, usize)>> {
        let (mut state, mut last, mut fruitless) = (self.start, None, Vec::new());
        for (offset, c) in text[start..].char_indices() {
            let (before, end) = (start + offset, start + offset + c.len_utf8());
            let Some(next) = self.next(state, c)? else { break };
            state = next;
            dead_ends.furthest = dead_ends.furthest.max(end);
            if let Some(rule) = self.winner(state).filter(|_| may_end(end)) {
                last = Some((rule, end));
                fruitless.clear();
            } else if before / MEMO_STRIDE != end / MEMO_STRIDE {
                if dead_ends.known.contains(&(state, end as u32)) {
                    break;
                }
                fruitless.push((state, end as u32));
            }
        }
        dead_ends.known.extend(fruitless);
        limits::AUTOMATON_CELLS.check(dead_ends.known.len() * 4)?;
        Ok(last)
    }

    /// Cuts `text` by longest match, and gives the place where that gets stuck, if it does.
    pub fn scan(
        &mut self,
        text: &str,
        mut emit: impl FnMut(usize, Span) -> Result<()>,
    ) -> Result<Option<usize>> {
        let (mut start, mut dead_ends, mut slow_tokens) = (0, DeadEnds::default(), 0);
        while start < text.len() {
            if start >= dead_ends.furthest {
                start = self.scan_without_backing_up(text, start, &mut emit)?;
            }
            slow_tokens += 1;
            progress::tick("lexing", slow_tokens, None)?;
            let Some((rule, end)) = self.longest(text, start, &mut dead_ends, |_| true)? else {
                return Ok(Some(start));
            };
            emit(rule, Span::new(start, end))?;
            start = end;
        }
        Ok(None)
    }

    /// For each of `count` rules, whether some text makes it the winner.
    /// Gives no answer if that takes more than `most` states to find out.
    pub fn rules_that_can_win(&mut self, count: usize, most: usize) -> Option<Vec<bool>> {
        let mut wins = vec![false; count];
        let mut number = self.number(self.start);
        while number < self.states.len() && wins.contains(&false) {
            for class in 0..self.alphabet.len() {
                let next = self
                    .next(State::new(number << self.row_shift), self.alphabet.sample(class))
                    .ok()?;
                if let Some(rule) = next.and_then(|state| self.winner(state)) {
                    wins[rule] = true;
                }
            }
            number = Some(number + 1).filter(|_| self.states.len() <= most)?;
        }
        Some(wins)
    }
}
