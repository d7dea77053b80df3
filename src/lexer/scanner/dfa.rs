//! The DFA of a list of rules, whose states are the derivatives of all the rules at once
//! (Owens, Reppy and Turon 2009).
//!
//! ```text
//! start                  =  (r1, …, rn)
//! next (r1, …, rn) c     =  (der c r1, …, der c rn)
//! winner (r1, …, rn)     =  the least i for which ri is nullable
//! ```
//!
//! A move is worked out when a text first needs it, and looked up in a table from then on.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::index::index_type;
use crate::lexer::rule::RuleId;
use crate::regex::derivative::der;
use crate::regex::simplify::Simp;
use crate::regex::{Alphabet, Regex, TermBudget, alphabet, language, zero};
use crate::source::{Result, limits};

index_type! {
    /// The offset of a state's row in the table of moves, which saves a multiplication a byte.
    State
}

/// The state in which no rule is alive. It is made first.
const DEAD: State = State(0);

/// A rule that can still match, with what it has left to match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LiveRule {
    rule: RuleId,
    derivative: Regex,
}

/// A cell of the table.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub to: State,
    pub effect: Effect,
    /// For [`Effect::Emit`], the rule of the token. It is narrow so that a move fits eight bytes.
    pub rule: u16,
}

/// What a move means for the token that is being read.
/// The numbers of the first two are how many tokens they finish, which the fast path adds up.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Effect {
    /// The character belongs to the token.
    GoOn = 0,
    /// The token is complete, and the character begins the next.
    Emit = 1,
    /// Not worked out yet, or all rules are dead and the lexer has to back up.
    Slow = 2,
}

const NOT_WORKED_OUT: Move = Move { to: State(u32::MAX), effect: Effect::Slow, rule: 0 };

/// Sizes in the four-byte cells that [`limits::AUTOMATON_CELLS`] counts.
const CELLS_PER_LIVE_RULE: usize = 4;
const CELLS_PER_MOVE: usize = 2;

pub(crate) struct Dfa {
    /// The table has a column for each class of characters that the rules treat alike.
    alphabet: Alphabet,
    /// The column of each byte. The bytes of longer characters share an extra column, which is
    /// never worked out.
    columns: [u32; 256],
    /// Rows are a power of two wide, so that a shift turns a [`State`] into its number.
    row_shift: u32,
    /// By number, each in the order of its rules.
    states: IndexSet<Box<[LiveRule]>, FxBuildHasher>,
    winners: Vec<Option<RuleId>>,
    moves: Vec<Move>,
    start: State,
    budget: TermBudget,
    cells_used: usize,
}

impl Dfa {
    pub fn new(rules: impl IntoIterator<Item = Regex>) -> Dfa {
        let rules: Vec<Regex> = rules.into_iter().collect();
        let alphabet = alphabet(&rules);
        let mut columns = [alphabet.len() as u32; 256];
        for c in '\0'..='\x7f' {
            columns[c as usize] = alphabet.class_of(c) as u32;
        }
        let mut dfa = Dfa {
            columns,
            row_shift: (alphabet.len() + 1).next_power_of_two().ilog2(),
            alphabet,
            states: IndexSet::default(),
            winners: Vec::new(),
            moves: Vec::new(),
            start: DEAD,
            budget: TermBudget::default(),
            cells_used: 0,
        };
        dfa.state_of(Vec::new());

        let mut live = Vec::new();
        for (index, derivative) in rules.into_iter().enumerate() {
            live.push(LiveRule { rule: RuleId::new(index), derivative });
        }
        // No rule has this number. It keeps the start apart from a state with equal derivatives,
        // which has read something and so can end a token.
        live.push(LiveRule { rule: RuleId(u32::MAX), derivative: zero() });
        dfa.start = dfa.state_of(live);
        dfa
    }

    pub fn start(&self) -> State {
        self.start
    }

    /// The state after `c`, unless every rule is zeroable there.
    #[inline]
    pub fn next(&mut self, state: State, c: char) -> Result<Option<State>> {
        let step = self.move_on(state, c)?;
        Ok(match step.effect {
            Effect::GoOn => Some(step.to),
            Effect::Emit | Effect::Slow => None,
        })
    }

    /// The first rule whose derivative is nullable.
    #[inline]
    pub fn winner(&self, state: State) -> Option<RuleId> {
        self.winners[self.number(state)]
    }

    /// What `rule` still has to match in `state`.
    pub fn derivative(&self, state: State, rule: RuleId) -> Regex {
        let live = &self.states[self.number(state)];
        match live.binary_search_by_key(&rule, |live| live.rule) {
            Ok(found) => live[found].derivative,
            Err(_) => zero(),
        }
    }

    /// A character for each move that a state has.
    pub fn sample_chars(&self) -> Vec<char> {
        (0..self.alphabet.len()).map(|class| self.alphabet.sample(class)).collect()
    }

    /// How many states have been made so far.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The state that was made next after this one.
    pub fn made_after(&self, state: State) -> Option<State> {
        let number = self.number(state) + 1;
        if number < self.states.len() { Some(self.numbered(number)) } else { None }
    }

    /// The move on `c`, worked out if need be.
    #[inline]
    pub(super) fn move_on(&mut self, state: State, c: char) -> Result<Move> {
        let cell = state.index() + self.alphabet.class_of(c);
        if self.moves[cell].to == NOT_WORKED_OUT.to {
            self.moves[cell] = self.work_out(state, c)?;
        }
        Ok(self.moves[cell])
    }

    /// What the table holds so far for one byte.
    #[inline]
    pub(super) fn look_up(&self, state: State, byte: u8) -> &Move {
        &self.moves[self.columns[usize::from(byte)] as usize + state.index()]
    }

    #[cold]
    fn work_out(&mut self, state: State, c: char) -> Result<Move> {
        limits::AUTOMATON_STATES.check(self.states.len())?;
        limits::AUTOMATON_CELLS.check(self.cells_used)?;
        let mut live = Vec::new();
        for &LiveRule { rule, derivative: r } in &self.states[self.number(state)] {
            let derivative = self.budget.spend(|| Simp::Full.apply(der(c, r)).term)?;
            if !language::is_empty(derivative)? {
                live.push(LiveRule { rule, derivative });
            }
        }
        if !live.is_empty() {
            return Ok(Move { to: self.state_of(live), effect: Effect::GoOn, rule: 0 });
        }
        // If a token ends just before `c`, there is nothing to read again: go on with the next.
        if state != self.start
            && let Some(winner) = self.winner(state)
            && let Ok(rule) = u16::try_from(winner.index())
            && let Some(to) = self.next(self.start, c)?
        {
            return Ok(Move { to, effect: Effect::Emit, rule });
        }
        Ok(Move { to: DEAD, effect: Effect::Slow, rule: 0 })
    }

    /// Finds the state with these derivatives, or makes it.
    fn state_of(&mut self, live: Vec<LiveRule>) -> State {
        let winner = live.iter().find(|live| live.derivative.nullable()).map(|live| live.rule);
        let row_width = 1 << self.row_shift;
        let cells = CELLS_PER_LIVE_RULE * live.len() + CELLS_PER_MOVE * row_width;
        let (number, is_new) = self.states.insert_full(live.into());
        if is_new {
            self.cells_used += cells;
            self.winners.push(winner);
            self.moves.resize(self.moves.len() + row_width, NOT_WORKED_OUT);
        }
        self.numbered(number)
    }

    fn number(&self, state: State) -> usize {
        state.index() >> self.row_shift
    }

    fn numbered(&self, number: usize) -> State {
        State::new(number << self.row_shift)
    }
}
