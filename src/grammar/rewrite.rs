//! Removes left recursion (Aho et al., §4.3.3). Where ε-rules hide it or cycles make it up,
//! those are removed first, as that algorithm requires.

use indexmap::IndexSet;

use super::facts::Facts;
use super::sets::Sets;
use super::*;
use crate::source::{Result, limits};

/// A grammar that is being rewritten: the alternatives of each nonterminal.
struct Work {
    names: Vec<String>,
    alternatives: Vec<IndexSet<Vec<Symbol>>>,
    starts: Vec<Nonterminal>,
    /// Everything written so far, so that a rewrite that explodes is stopped.
    written: usize,
}

pub(crate) fn without_left_recursion(
    grammar: &Grammar,
    sets: &Sets,
    facts: &Facts,
) -> Result<Grammar> {
    let mut work = Work::of(grammar, facts);
    let is_hidden = |rule: &Rule| {
        let component = |nonterminal: Nonterminal| facts.leftmost.component[nonterminal.index()];
        let exposed = rule
            .rhs
            .iter()
            .zip(rule.rhs.iter().skip(1))
            .take_while(|(before, _)| sets.nullable(**before));
        exposed
            .filter_map(|(_, symbol)| symbol.nonterminal())
            .any(|next| component(next) == component(rule.lhs))
    };
    if grammar.rules.iter().any(is_hidden)
        || grammar.own_nonterminals().any(|nonterminal| facts.cyclic(nonterminal))
    {
        work.remove_empty_rules(sets)?;
        work.remove_cycles(&work.facts(grammar)?);
    }
    work.substitute_and_turn(&work.facts(grammar)?)?;
    Ok(work.finished(grammar))
}

impl Work {
    /// Leaves out the rules that derive no sentence.
    fn of(grammar: &Grammar, facts: &Facts) -> Work {
        let right_sides = |nonterminal| {
            grammar.rules_of(nonterminal).iter().map(|&rule| grammar.rule(rule).rhs.clone())
        };
        let useful = |nonterminal| {
            right_sides(nonterminal).filter(|rhs| facts.length(rhs).is_some()).collect()
        };
        let names = grammar.nonterminals[..grammar.own_nonterminals().len()].to_vec();
        Work {
            names,
            alternatives: grammar.own_nonterminals().map(useful).collect(),
            starts: grammar.starts.clone(),
            written: 0,
        }
    }

    fn finished(&self, original: &Grammar) -> Grammar {
        let rule = |lhs: usize, rhs: &Vec<Symbol>| Rule {
            lhs: Nonterminal::new(lhs),
            rhs: rhs.clone(),
            precedence: None,
            not_before: None,
            span: Span::default(),
        };
        let mut rules: Vec<Rule> = self
            .alternatives
            .iter()
            .enumerate()
            .flat_map(|(lhs, sides)| sides.iter().map(move |rhs| rule(lhs, rhs)))
            .collect();
        // A reader takes the first left side for the start symbol, which may be a new one.
        rules.sort_by_key(|rule| rule.lhs != self.starts[0]);
        Grammar::new(
            original.terminals[..original.end().index()].to_vec(),
            self.names.clone(),
            rules,
            self.starts.clone(),
        )
    }

    fn facts(&self, original: &Grammar) -> Result<Facts> {
        let grammar = self.finished(original);
        Ok(Facts::of(&grammar, &Sets::of(&grammar)?))
    }

    fn charge(&mut self, rules: usize) -> Result<()> {
        self.written += rules;
        limits::GRAMMAR_RULES.check(self.written / 4)
    }

    fn fresh(&mut self, after: usize) -> Nonterminal {
        self.names.push(primed(&self.names[after], &self.names));
        self.alternatives.push(IndexSet::new());
        Nonterminal::new(self.names.len() - 1)
    }

    /// Writes each rule with and without each nullable symbol. A new start symbol keeps the empty sentence.
    fn remove_empty_rules(&mut self, sets: &Sets) -> Result<()> {
        for lhs in 0..self.names.len() {
            for rhs in std::mem::take(&mut self.alternatives[lhs]) {
                let mut variants = vec![Vec::new()];
                for symbol in rhs {
                    let without = if sets.nullable(symbol) { variants.clone() } else { Vec::new() };
                    self.charge(without.len())?;
                    variants.iter_mut().for_each(|variant| variant.push(symbol));
                    variants.extend(without);
                }
                self.alternatives[lhs]
                    .extend(variants.into_iter().filter(|variant| !variant.is_empty()));
            }
        }
        for index in 0..self.starts.len() {
            let old = self.starts[index];
            if sets.nullable(Symbol::N(old)) {
                self.starts[index] = self.fresh(old.index());
                self.alternatives[self.starts[index].index()]
                    .extend([vec![Symbol::N(old)], vec![]]);
            }
        }
        Ok(())
    }

    /// Nonterminals that derive each other have the same sentences, so one of them takes all their rules.
    fn remove_cycles(&mut self, facts: &Facts) {
        let leader = |index: usize| facts.alone.component[index];
        for lhs in 0..self.names.len() {
            let in_cycle = |rhs: &Vec<Symbol>| matches!(rhs[..], [Symbol::N(only)] if leader(only.index()) == leader(lhs));
            let own: Vec<_> = std::mem::take(&mut self.alternatives[lhs])
                .into_iter()
                .filter(|rhs| !in_cycle(rhs))
                .collect();
            self.alternatives[leader(lhs)].extend(own);
            if leader(lhs) != lhs {
                self.alternatives[lhs].insert(vec![Symbol::N(Nonterminal::new(leader(lhs)))]);
            }
        }
    }

    /// For each `A` in turn: replace a leading earlier symbol of its cycle by that symbol's alternatives,
    /// then turn `A → A α | β` into `A → β A'` and `A' → α A' | ε`.
    fn substitute_and_turn(&mut self, facts: &Facts) -> Result<()> {
        let (component, own) = (&facts.leftmost.component, self.names.len());
        for lhs in (0..own).filter(|&lhs| facts.left_recursive(Nonterminal::new(lhs))) {
            let mut pending: Vec<_> =
                std::mem::take(&mut self.alternatives[lhs]).into_iter().rev().collect();
            let (mut tails, mut others) = (Vec::new(), Vec::new());
            while let Some(rhs) = pending.pop() {
                match rhs.first().and_then(|symbol| symbol.nonterminal()).map(Nonterminal::index) {
                    Some(first) if first == lhs => tails.push(rhs[1..].to_vec()),
                    Some(first) if first < lhs && component[first] == component[lhs] => {
                        self.charge(self.alternatives[first].len() * (1 + rhs.len() / 16))?;
                        pending.extend(
                            self.alternatives[first]
                                .iter()
                                .rev()
                                .map(|start| [start, &rhs[1..]].concat()),
                        );
                    }
                    _ => others.push(rhs),
                }
            }
            if !tails.is_empty() {
                let rest = self.fresh(lhs);
                tails.iter_mut().chain(&mut others).for_each(|rhs| rhs.push(Symbol::N(rest)));
                self.alternatives[rest.index()].extend(tails.into_iter().chain([vec![]]));
            }
            self.alternatives[lhs].extend(others);
        }
        Ok(())
    }
}
