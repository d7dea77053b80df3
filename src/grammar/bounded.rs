//! All the sentences of a grammar up to some length. Whether two grammars have the same language
//! cannot be decided (Bar-Hillel, Perles and Shamir 1961), but this much of it can.
//!
//! ```text
//! L(t, 1)        = {t}
//! L(X β, n)      = the union of  L(X, i) · L(β, n - i)  for i from 0 to n
//! L(A, n)        = the least set that holds L(α, n) for each rule A → α
//! ```
//!
//! A set of sentences of one length is a trie whose equal parts are one node (Bryant 1986). So
//! billions of sentences take little room, and two sets are equal just if they are the same node.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Grammar, Nonterminal, RuleId, Symbol};
use crate::index::index_type;
use crate::source::{Result, limits, progress};

index_type!(
    /// A set of sentences that all have the same length.
    Trie
);
index_type!(
    /// The name of a terminal, which two grammars share if they spell it alike.
    Word
);

impl Trie {
    pub const EMPTY: Trie = Trie(0);
    /// `{ε}`
    pub const END: Trie = Trie(1);
}

/// For each first word, in order, the rests of the sentences that begin with it.
type Branches = Vec<(Word, Trie)>;

pub(crate) struct Tries {
    pub words: IndexSet<String>,
    nodes: IndexSet<Branches, FxBuildHasher>,
    unions: FxHashMap<(Trie, Trie), Trie>,
    products: FxHashMap<(Trie, Trie), Trie>,
    branches: usize,
}

impl Default for Tries {
    fn default() -> Tries {
        // The node of `{ε}` only has to differ from all others.
        let nodes = IndexSet::from_iter([Vec::new(), vec![(Word(0), Trie::EMPTY)]]);
        let (unions, products) = Default::default();
        Tries { words: IndexSet::new(), nodes, unions, products, branches: 0 }
    }
}

impl Tries {
    pub fn word(&mut self, name: &str) -> Word {
        Word::new(self.words.insert_full(name.into()).0)
    }

    pub fn node(&mut self, mut branches: Branches) -> Result<Trie> {
        branches.retain(|&(_, rests)| rests != Trie::EMPTY);
        let count = branches.len();
        let (index, is_new) = self.nodes.insert_full(branches);
        if is_new {
            self.branches += count;
        }
        limits::COMPARISON.check(self.branches + self.unions.len() + self.products.len())?;
        Ok(Trie::new(index))
    }

    fn rests(&self, trie: Trie, word: Word) -> Trie {
        let branches = &self.nodes[trie.index()];
        branches
            .binary_search_by_key(&word, |&(own, _)| own)
            .map_or(Trie::EMPTY, |at| branches[at].1)
    }

    fn first_words(&self, tries: [Trie; 2]) -> Vec<Word> {
        let branches = tries.iter().flat_map(|trie| &self.nodes[trie.index()]);
        let mut words: Vec<Word> = branches.map(|&(word, _)| word).collect();
        words.sort_unstable();
        words.dedup();
        words
    }

    fn union(&mut self, one: Trie, other: Trie) -> Result<Trie> {
        if one == other || one == Trie::EMPTY || other == Trie::EMPTY {
            return Ok(one.max(other));
        }
        if let Some(&known) = self.unions.get(&(one, other)) {
            return Ok(known);
        }
        let mut branches = Vec::new();
        for word in self.first_words([one, other]) {
            branches.push((word, self.union(self.rests(one, word), self.rests(other, word))?));
        }
        let union = self.node(branches)?;
        self.unions.insert((one, other), union);
        Ok(union)
    }

    /// Each of `fronts` followed by each of `backs`.
    fn product(&mut self, fronts: Trie, backs: Trie) -> Result<Trie> {
        match (fronts, backs) {
            (Trie::EMPTY, _) | (_, Trie::EMPTY) => return Ok(Trie::EMPTY),
            (Trie::END, only) | (only, Trie::END) => return Ok(only),
            _ => {}
        }
        if let Some(&known) = self.products.get(&(fronts, backs)) {
            return Ok(known);
        }
        let mut branches = self.nodes[fronts.index()].clone();
        for (_, rests) in &mut branches {
            *rests = self.product(*rests, backs)?;
        }
        let product = self.node(branches)?;
        self.products.insert((fronts, backs), product);
        Ok(product)
    }

    /// For two different sets of one length: a sentence that only one has, and is that the first?
    pub fn telling_sentence(&self, mut sets: [Trie; 2]) -> (Vec<String>, bool) {
        let mut sentence = Vec::new();
        while !sets.contains(&Trie::END) {
            let differs = |&word: &Word| self.rests(sets[0], word) != self.rests(sets[1], word);
            let word = self.first_words(sets).into_iter().find(differs).expect("the sets differ");
            sentence.push(self.words[word.index()].clone());
            sets = sets.map(|set| self.rests(set, word));
        }
        (sentence, sets[0] == Trie::END)
    }
}

/// The sentences of each nonterminal, for each length so far.
pub(crate) struct ByLength<'a> {
    grammar: &'a Grammar,
    /// For each terminal, the set of just it.
    terminals: Vec<Trie>,
    sets: Vec<Vec<Trie>>,
    uses: Vec<Vec<RuleId>>,
}

impl<'a> ByLength<'a> {
    pub fn new(grammar: &'a Grammar, tries: &mut Tries) -> Result<ByLength<'a>> {
        let mut terminals = Vec::new();
        for terminal in grammar.own_terminals() {
            let word = tries.word(terminal.bare_name());
            terminals.push(tries.node(vec![(word, Trie::END)])?);
        }
        Ok(ByLength { grammar, terminals, sets: Vec::new(), uses: grammar.uses() })
    }

    /// The start symbol's sentences of the next length, beginning with 0.
    pub fn next(&mut self, tries: &mut Tries) -> Result<Trie> {
        let length = self.sets.len();
        self.sets.push(vec![Trie::EMPTY; self.grammar.nonterminals.len()]);
        let mut pending: IndexSet<RuleId> = self.grammar.own_rules().collect();
        let mut done = 0;
        while let Some(rule) = pending.pop() {
            progress::tick("comparing", done, None)?;
            done += 1;
            let rule = self.grammar.rule(rule);
            let found = self.of_symbols(&rule.rhs, length, tries)?;
            let known = self.of_nonterminal(rule.lhs, length);
            let all = tries.union(known, found)?;
            if all != known {
                self.sets[length][rule.lhs.index()] = all;
                pending.extend(&self.uses[rule.lhs.index()]);
            }
        }
        Ok(self.of_nonterminal(self.grammar.start(), length))
    }

    fn of_nonterminal(&self, nonterminal: Nonterminal, length: usize) -> Trie {
        self.sets[length][nonterminal.index()]
    }

    fn of_symbol(&self, symbol: Symbol, length: usize) -> Trie {
        match symbol {
            Symbol::T(terminal) if length == 1 => self.terminals[terminal.index()],
            Symbol::T(_) => Trie::EMPTY,
            Symbol::N(nonterminal) => self.of_nonterminal(nonterminal, length),
        }
    }

    fn of_symbols(&self, symbols: &[Symbol], length: usize, tries: &mut Tries) -> Result<Trie> {
        // For each length, the sentences of the symbols from some place on.
        let mut rests = vec![Trie::EMPTY; length + 1];
        rests[0] = Trie::END;
        for &symbol in symbols.iter().rev() {
            let mut longer = vec![Trie::EMPTY; length + 1];
            for (total, set) in longer.iter_mut().enumerate() {
                for own in 0..=total {
                    let product = tries.product(self.of_symbol(symbol, own), rests[total - own])?;
                    *set = tries.union(*set, product)?;
                }
            }
            rests = longer;
        }
        Ok(rests[length])
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grammar::oracle::{all_inputs, grammars, is_sentence};
    use crate::property::seeded;

    const LONGEST: usize = 4;

    fn by_brute_force(grammar: &Grammar, length: usize) -> Vec<Vec<String>> {
        let inputs = all_inputs(grammar, length).into_iter();
        let inputs = inputs.filter(|input| input.len() == length && is_sentence(grammar, input));
        let name = |terminal| grammar.name(Symbol::T(terminal)).to_string();
        let mut sentences: Vec<Vec<_>> =
            inputs.map(|own| own.into_iter().map(name).collect()).collect();
        sentences.sort();
        sentences
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn two_grammars_differ_just_where_brute_force_says(one in grammars(), other in grammars()) {
            let mut tries = Tries::default();
            let grammars = [&one.grammar, &other.grammar];
            let mut languages = grammars.map(|grammar| ByLength::new(grammar, &mut tries).unwrap());
            for length in 0..=LONGEST {
                let sets = languages.each_mut().map(|own| own.next(&mut tries).unwrap());
                let [first, second] = grammars.map(|grammar| by_brute_force(grammar, length));
                prop_assert_eq!(sets[0] == sets[1], first == second);
                if first != second {
                    let (sentence, is_first) = tries.telling_sentence(sets);
                    prop_assert_eq!(first.contains(&sentence), is_first);
                    prop_assert_eq!(second.contains(&sentence), !is_first);
                }
            }
        }
    }
}
