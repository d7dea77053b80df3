//! The semantic action of a rule, which makes its result from the results of its parts: a node of
//! the parse tree, which is built only if it is looked at, and the value that the grammar asks for.

use super::Run;
use super::results::{Pair, PairId, Part};
use crate::grammar::Symbol;
use crate::grammar::action::Value;
use crate::grammar::tree::{Tree, TreeNode};

/// A tree that is built from the top.
struct Builder<'a> {
    run: &'a Run,
    tree: Tree,
    /// The nodes that have yet to get their children.
    pending: Vec<(TreeNode, Pair)>,
}

impl Run {
    /// The result of `pair`, unless it has more than `most` nodes.
    pub fn tree(&self, pair: &Pair, most: usize) -> Option<Tree> {
        if pair.tokens.len() > most {
            return None;
        }
        let mut builder = Builder { run: self, tree: Tree::default(), pending: Vec::new() };
        builder.add_result(pair.clone());
        while let Some((node, pair)) = builder.pending.pop() {
            builder.apply_action(node, pair);
            if builder.tree.len() > most {
                return None;
            }
        }
        Some(builder.tree)
    }

    /// `None` if the grammar has no actions.
    pub fn value(&self, pair: &Pair) -> Option<Value> {
        let actions = &self.grammar().actions;
        if actions.is_empty() {
            return None;
        }
        Some(actions.apply(pair.rule, self.values_of_parts(pair)))
    }

    /// For a grammar that has actions.
    pub fn values_of_parts(&self, pair: &Pair) -> Vec<Value> {
        let value = |part: &Part| match *part {
            Part::Token(at) => self.grammar().actions.token(self.sentence.text(at as usize)),
            Part::Returned(id) => self.values[id.index()].clone(),
        };
        pair.parts.iter().map(value).collect()
    }

    pub fn pair(&self, id: PairId) -> Pair {
        self.returned.get(id)
    }

    /// If the action of `pair` groups to the left: the chain that follows its first operator.
    pub fn chain_after(&self, pair: &Pair) -> Option<Pair> {
        match pair.parts[..] {
            [_, _, Part::Returned(chain)] if self.parsers.grouping_left.contains(&pair.rule) => {
                Some(self.pair(chain))
            }
            _ => None,
        }
    }
}

impl Builder<'_> {
    /// Makes the tree of `a + b + c` from its last operator down, as `(a + b) + c`. Any other rule
    /// is a chain with no operators.
    fn apply_action(&mut self, mut node: TreeNode, pair: Pair) {
        let mut chain = vec![pair];
        while let Some(next) = chain.last().and_then(|link| self.run.chain_after(link)) {
            chain.push(next);
        }
        let start = chain[0].tokens.start;
        for links in chain.windows(2).rev() {
            let operator = self.add_part(links[0].parts[1]);
            let right = self.add_part(links[1].parts[0]);
            let left =
                self.tree.add(self.tree[node].symbol, start..self.tree[operator].tokens.start);
            self.tree.expand(node, links[0].rule, [left, operator, right]);
            node = left;
        }
        let innermost = &chain[chain.len() - 1];
        let parts = &chain[0].parts[..innermost.parts.len()];
        let children: Vec<TreeNode> = parts.iter().map(|&part| self.add_part(part)).collect();
        self.tree.expand(node, innermost.rule, children);
    }

    fn add_part(&mut self, part: Part) -> TreeNode {
        match part {
            Part::Token(at) => self.tree.add(Symbol::T(self.run.token(at)), at..at + 1),
            Part::Returned(id) => self.add_result(self.run.pair(id)),
        }
    }

    fn add_result(&mut self, pair: Pair) -> TreeNode {
        let symbol = Symbol::N(self.run.grammar().rule(pair.rule).lhs);
        let node = self.tree.add(symbol, pair.tokens.clone());
        self.pending.push((node, pair));
        node
    }
}
