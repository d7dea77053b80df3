//! Nullable, FIRST and FOLLOW (Aho et al., §4.4.2), with a record of why each member was added.

use std::collections::VecDeque;

use super::*;
use crate::source::{Result, limits};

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

/// Rules that have to be looked at again, each at most once in the queue.
struct Agenda {
    queue: VecDeque<RuleId>,
    queued: Vec<bool>,
}

impl Agenda {
    /// Applies `apply` to every rule, and again to those that it names, until nothing changes.
    fn run<'a>(
        grammar: &Grammar,
        mut apply: impl FnMut(RuleId) -> Result<Vec<&'a [RuleId]>>,
    ) -> Result<()> {
        let mut agenda = Agenda {
            queue: grammar.own_rules().chain(grammar.added_rules()).collect(),
            queued: vec![true; grammar.rules.len()],
        };
        while let Some(rule) = agenda.queue.pop_front() {
            agenda.queued[rule.index()] = false;
            for &again in apply(rule)?.into_iter().flatten() {
                if !std::mem::replace(&mut agenda.queued[again.index()], true) {
                    agenda.queue.push_back(again);
                }
            }
        }
        Ok(())
    }
}

impl Sets {
    pub fn of(grammar: &Grammar) -> Result<Sets> {
        let empty = vec![grammar.no_terminals(); grammar.nonterminals.len()];
        let mut sets = Sets {
            nullable: vec![false; empty.len()],
            first: empty.clone(),
            follow: empty,
            additions: Vec::new(),
        };
        let uses = grammar.uses();
        Agenda::run(grammar, |rule| {
            let changed = sets.first_from(grammar, rule)?;
            Ok(changed.then(|| &uses[grammar.rule(rule).lhs.index()][..]).into_iter().collect())
        })?;
        // FOLLOW and every lookahead look from each symbol across all the nullable ones after it.
        let runs =
            grammar.rules.iter().flat_map(|rule| rule.rhs.split(|&symbol| !sets.nullable(symbol)));
        limits::AUTOMATON_CELLS
            .check(runs.map(|run| run.len().saturating_pow(2)).fold(0, usize::saturating_add))?;
        for (rule, &start) in grammar.added_rules().zip(&grammar.starts) {
            sets.follow[grammar.rule(rule).lhs.index()].insert(grammar.end().index());
            sets.add(start, vec![grammar.end()], rule, Cause::Start)?;
        }
        Agenda::run(grammar, |rule| {
            Ok(sets
                .follow_from(grammar, rule)?
                .into_iter()
                .map(|grown| grammar.rules_of(grown))
                .collect())
        })?;
        sets.additions.retain(|addition| addition.to.index() < grammar.own_nonterminals().len());
        Ok(sets)
    }

    fn first_from(&mut self, grammar: &Grammar, id: RuleId) -> Result<bool> {
        let (rule, mut changed) = (grammar.rule(id), false);
        for (at, &symbol) in rule.rhs.iter().enumerate() {
            changed |=
                self.add(rule.lhs, self.beginnings(symbol).collect(), id, Cause::Begins(at))?;
            if !self.nullable(symbol) {
                return Ok(changed);
            }
        }
        if !std::mem::replace(&mut self.nullable[rule.lhs.index()], true) {
            self.additions.push(Addition {
                to: rule.lhs,
                member: None,
                rule: id,
                cause: Cause::Vanishes,
            });
            changed = true;
        }
        Ok(changed)
    }

    /// Gives the nonterminals whose FOLLOW grew.
    fn follow_from(&mut self, grammar: &Grammar, id: RuleId) -> Result<Vec<Nonterminal>> {
        let (rule, mut grown) = (grammar.rule(id), Vec::new());
        for (at, nonterminal) in
            rule.rhs.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
        {
            let (mut next, mut changed) = (at + 1, false);
            while let Some(&symbol) = rule.rhs.get(next) {
                changed |= self.add(
                    nonterminal,
                    self.beginnings(symbol).collect(),
                    id,
                    Cause::Follows { at, next },
                )?;
                if !self.nullable(symbol) {
                    break;
                }
                next += 1;
            }
            if next == rule.rhs.len() {
                changed |= self.add(
                    nonterminal,
                    members(self.follow(rule.lhs)).collect(),
                    id,
                    Cause::Ends(at),
                )?;
            }
            grown.extend(changed.then_some(nonterminal));
        }
        Ok(grown)
    }

    fn add(
        &mut self,
        to: Nonterminal,
        candidates: Vec<Terminal>,
        rule: RuleId,
        cause: Cause,
    ) -> Result<bool> {
        let set =
            &mut if matches!(cause, Cause::Begins(_)) { &mut self.first } else { &mut self.follow }
                [to.index()];
        let before = self.additions.len();
        let new = candidates.into_iter().filter(|terminal| !set.put(terminal.index()));
        self.additions.extend(new.map(|terminal| Addition {
            to,
            member: Some(terminal),
            rule,
            cause,
        }));
        limits::AUTOMATON_CELLS.check(self.additions.len() * 10)?;
        Ok(self.additions.len() > before)
    }

    fn beginnings(&self, symbol: Symbol) -> impl Iterator<Item = Terminal> {
        symbol.terminal().into_iter().chain(
            symbol
                .nonterminal()
                .into_iter()
                .flat_map(|nonterminal| members(self.first(nonterminal))),
        )
    }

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

    /// Adds the terminals that can begin `symbols` to `set`, and tells whether they can all vanish.
    pub fn add_first_of(&self, symbols: &[Symbol], set: &mut Terminals) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::T(terminal) => set.insert(terminal.index()),
                Symbol::N(nonterminal) => set.union_with(self.first(nonterminal)),
            }
            self.nullable(symbol)
        })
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
