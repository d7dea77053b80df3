//! Nullable, FIRST and FOLLOW (Aho et al., §4.4.2): the least sets that obey these clauses.
//!
//! ```text
//! FIRST(t) = {t}             for a terminal t
//! FIRST(A) ⊇ FIRST(X)        if A → α X β     and α is nullable       Begins
//! A is nullable              if A → α         and α is nullable       Vanishes
//!
//! FOLLOW(S) ∋ $              if S is a start symbol                   Start
//! FOLLOW(B) ⊇ FIRST(X)       if A → α B β X γ and β is nullable       Follows
//! FOLLOW(B) ⊇ FOLLOW(A)      if A → α B β     and β is nullable       Ends
//! ```
//!
//! A row of symbols is nullable if each of them is. The sets start empty, and the clauses are
//! applied to the rules until nothing changes. Each new member is recorded with its [`Cause`].

use super::worklist::Worklist;
use super::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal, Terminals, budget, members};
use crate::source::Result;

/// Why something joined a set. The positions index the right side of the rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    /// FIRST: the whole right side can vanish, so ε joins.
    Vanishes,
    /// FIRST: the symbol here can begin the right side.
    Begins(usize),
    /// FOLLOW: the added start rule puts `$` after the start symbol.
    Start,
    /// FOLLOW: the symbol at `next` can come straight after the one at `at`.
    Follows { at: usize, next: usize },
    /// FOLLOW: the symbol here can end the right side, so it inherits from the left side.
    Ends(usize),
}

/// One member's joining one set.
#[derive(Clone, Copy)]
pub(crate) struct Addition {
    pub to: Nonterminal,
    /// `None` is ε.
    pub member: Option<Terminal>,
    pub rule: RuleId,
    pub cause: Cause,
}

impl Addition {
    pub fn is_to_first(&self) -> bool {
        matches!(self.cause, Cause::Vanishes | Cause::Begins(_))
    }
}

pub(crate) struct Sets {
    nullable: Vec<bool>,
    first: Vec<Terminals>,
    follow: Vec<Terminals>,
    /// In order, and without those to the added start symbols.
    pub additions: Vec<Addition>,
}

impl Sets {
    pub fn of(grammar: &Grammar) -> Result<Sets> {
        let nonterminals = grammar.nonterminals.len();
        let mut sets = Sets {
            nullable: vec![false; nonterminals],
            first: vec![grammar.no_terminals(); nonterminals],
            follow: vec![grammar.no_terminals(); nonterminals],
            additions: Vec::new(),
        };
        sets.find_first(grammar)?;
        budget::afford(sets.cost_of_looking_ahead(grammar))?;
        sets.find_follow(grammar)?;

        let own = grammar.own_nonterminals().len();
        sets.additions.retain(|addition| addition.to.index() < own);
        Ok(sets)
    }

    fn find_first(&mut self, grammar: &Grammar) -> Result<()> {
        let uses = grammar.uses();
        let mut rules = Worklist::of_all(grammar.rules.len());
        while let Some(rule) = rules.pop().map(RuleId::new) {
            let before = self.additions.len();
            self.apply_first_clauses(grammar, rule)?;
            if self.additions.len() > before {
                // What begins the left side may begin the rules that use it.
                for user in &uses[grammar.rule(rule).lhs.index()] {
                    rules.push(user.index());
                }
            }
        }
        Ok(())
    }

    fn apply_first_clauses(&mut self, grammar: &Grammar, rule: RuleId) -> Result<()> {
        let lhs = grammar.rule(rule).lhs;
        for (at, &symbol) in grammar.rule(rule).rhs.iter().enumerate() {
            self.add(lhs, self.first_of_symbol(symbol), rule, Cause::Begins(at))?;
            if !self.nullable(symbol) {
                return Ok(());
            }
        }
        if !self.nullable[lhs.index()] {
            self.nullable[lhs.index()] = true;
            self.additions.push(Addition { to: lhs, member: None, rule, cause: Cause::Vanishes });
        }
        Ok(())
    }

    fn find_follow(&mut self, grammar: &Grammar) -> Result<()> {
        for (rule, &start) in grammar.added_rules().zip(&grammar.starts) {
            self.follow[grammar.rule(rule).lhs.index()] = grammar.only_end();
            self.add(start, vec![grammar.end()], rule, Cause::Start)?;
        }
        let mut rules = Worklist::of_all(grammar.rules.len());
        while let Some(rule) = rules.pop().map(RuleId::new) {
            for (at, &symbol) in grammar.rule(rule).rhs.iter().enumerate() {
                let Symbol::N(nonterminal) = symbol else { continue };
                let before = self.additions.len();
                self.apply_follow_clauses(grammar, rule, at, nonterminal)?;
                if self.additions.len() > before {
                    // What follows a nonterminal may follow the last symbols of its rules.
                    for own in grammar.rules_of(nonterminal) {
                        rules.push(own.index());
                    }
                }
            }
        }
        Ok(())
    }

    /// For the `nonterminal` that stands at position `at` of `rule`.
    fn apply_follow_clauses(
        &mut self,
        grammar: &Grammar,
        rule: RuleId,
        at: usize,
        nonterminal: Nonterminal,
    ) -> Result<()> {
        for (next, &symbol) in grammar.rule(rule).rhs.iter().enumerate().skip(at + 1) {
            let cause = Cause::Follows { at, next };
            self.add(nonterminal, self.first_of_symbol(symbol), rule, cause)?;
            if !self.nullable(symbol) {
                return Ok(());
            }
        }
        let inherited = members(self.follow(grammar.rule(rule).lhs)).collect();
        self.add(nonterminal, inherited, rule, Cause::Ends(at))
    }

    /// Puts `terminals` into the set of `to` that `cause` speaks of, and records the new ones.
    fn add(
        &mut self,
        to: Nonterminal,
        terminals: Vec<Terminal>,
        rule: RuleId,
        cause: Cause,
    ) -> Result<()> {
        let set = match cause {
            Cause::Vanishes | Cause::Begins(_) => &mut self.first[to.index()],
            Cause::Start | Cause::Follows { .. } | Cause::Ends(_) => &mut self.follow[to.index()],
        };
        for terminal in terminals {
            if !set.contains(terminal.index()) {
                set.insert(terminal.index());
                self.additions.push(Addition { to, member: Some(terminal), rule, cause });
            }
        }
        budget::afford(self.additions.len() * budget::CELLS_PER_ADDITION)
    }

    /// FOLLOW and every lookahead look from each symbol across all the nullable ones after it,
    /// which is quadratic in a run of them.
    fn cost_of_looking_ahead(&self, grammar: &Grammar) -> usize {
        let mut cost: usize = 0;
        for rule in &grammar.rules {
            for run in rule.rhs.split(|&symbol| !self.nullable(symbol)) {
                cost = cost.saturating_add(run.len().saturating_pow(2));
            }
        }
        cost
    }

    fn first_of_symbol(&self, symbol: Symbol) -> Vec<Terminal> {
        match symbol {
            Symbol::T(terminal) => vec![terminal],
            Symbol::N(nonterminal) => members(self.first(nonterminal)).collect(),
        }
    }

    /// Every FIRST set is finished before any FOLLOW set is begun.
    pub fn additions_to_first(&self) -> usize {
        self.additions.partition_point(Addition::is_to_first)
    }

    /// The first position in `symbols` after which all are nullable.
    pub(super) fn first_that_can_end(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().rposition(|&symbol| !self.nullable(symbol)).unwrap_or(0)
    }

    /// Can `symbol` derive the empty string?
    pub fn nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable[nonterminal.index()])
    }

    /// Without ε; see `nullable` for that.
    pub fn first(&self, nonterminal: Nonterminal) -> &Terminals {
        &self.first[nonterminal.index()]
    }

    pub fn follow(&self, nonterminal: Nonterminal) -> &Terminals {
        &self.follow[nonterminal.index()]
    }

    /// Adds the terminals that can begin `symbols` to `set`, and tells whether all are nullable.
    pub fn add_first_of(&self, symbols: &[Symbol], set: &mut Terminals) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::T(terminal) => set.insert(terminal.index()),
                Symbol::N(nonterminal) => set.union_with(self.first(nonterminal)),
            }
            if !self.nullable(symbol) {
                return false;
            }
        }
        true
    }

    /// The terminals that can come next when a parser stands at the dot of `item`.
    pub fn lookahead(&self, grammar: &Grammar, item: Item) -> Terminals {
        let mut set = grammar.no_terminals();
        if self.add_first_of(grammar.after_dot(item), &mut set) {
            set.union_with(self.follow(grammar.rule(item.rule).lhs));
        }
        set
    }
}
