//! Full sets of results are quadratic on a plain list, so work that the next token rules out is
//! usually dropped. That loses no tree of the whole input.

use crate::grammar::facts::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Item, RuleId, Terminal, Terminals};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pruning {
    None,
    ByLookahead,
    /// Keeps all that waits after the last token, to tell what could have come next.
    ExceptAtEnd,
}

/// For each rule and dot, the tokens before which it is worth going on.
pub(super) struct Lookahead(Vec<Vec<Terminals>>);

impl Lookahead {
    pub fn of(grammar: &Grammar, sets: &Sets, facts: &Facts) -> Lookahead {
        let of_rule = |rule: RuleId| {
            let rhs = &grammar.rule(rule).rhs;
            let is_productive = facts.length(rhs).is_some();
            if !is_productive {
                return vec![grammar.no_terminals(); rhs.len() + 1];
            }
            (0..=rhs.len() as u32).map(|dot| sets.lookahead(grammar, Item { rule, dot })).collect()
        };
        Lookahead(grammar.own_rules().map(of_rule).collect())
    }

    pub fn allows(&self, item: Item, next: Terminal) -> bool {
        self.at(item).contains(next.index())
    }

    /// Is there no token at all before which the rule is worth starting?
    pub fn is_hopeless(&self, rule: RuleId) -> bool {
        self.at(Item::start(rule)).is_clear()
    }

    fn at(&self, item: Item) -> &Terminals {
        &self.0[item.rule.index()][item.dot as usize]
    }
}
