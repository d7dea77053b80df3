//! A grammar as parsers: a nonterminal is the alternative of its rules, a rule is the sequence of
//! its symbols with a semantic action, and a terminal is an atomic parser.

use crate::grammar::facts::Facts;
use crate::grammar::sets::Sets;
use crate::grammar::{Grammar, Nonterminal, RuleId, Terminal, Terminals};

pub(crate) struct Parsers {
    pub grammar: Grammar,
    /// For each nonterminal.
    known: Vec<Known>,
    /// Rules `A → B op A` whose action groups a chain of operators to the left. So a parser does
    /// without left recursion, and `1 - 2 - 3` is `(1 - 2) - 3` all the same.
    pub grouping_left: Vec<RuleId>,
}

struct Known {
    follow: Terminals,
    is_cyclic: bool,
    left_cycle: Option<Nonterminal>,
}

impl Parsers {
    pub fn new(grammar: Grammar, sets: &Sets, facts: &Facts) -> Parsers {
        let known = grammar.own_nonterminals().map(|nonterminal| Known {
            follow: sets.follow(nonterminal).clone(),
            is_cyclic: facts.cyclic(nonterminal),
            left_cycle: facts.left_cycle_leader(nonterminal),
        });
        Parsers { known: known.collect(), grammar, grouping_left: Vec::new() }
    }

    pub fn can_follow(&self, nonterminal: Nonterminal, next: Terminal) -> bool {
        self.known[nonterminal.index()].follow.contains(next.index())
    }

    /// Can it derive just itself?
    pub fn is_cyclic(&self, nonterminal: Nonterminal) -> bool {
        self.known[nonterminal.index()].is_cyclic
    }

    /// The same for all nonterminals that are left-recursive through each other.
    pub(super) fn left_cycle(&self, nonterminal: Nonterminal) -> Option<Nonterminal> {
        self.known[nonterminal.index()].left_cycle
    }
}
