//! The leftmost and the rightmost derivation of a parse tree (Aho, Lam, Sethi and Ullman 2006,
//! §4.2.3). Each step replaces one nonterminal of a *sentential form* by a right side of its own:
//!
//! ```text
//! leftmost:    w A β  ⇒  w α β      where A → α is a rule, and w is all terminals
//! rightmost:   β A w  ⇒  β α w
//! ```
//!
//! All the forms together are quadratic in the tree, so a form is read off the tree when needed.
//! Its `w` is a part of the input, and its `β` is what the ancestors of `A` have yet to expand.

use super::tree::{Side, Tree, TreeNode};
use super::{Symbol, Terminal};

/// A tree with both of its derivations.
pub(crate) struct Derivations {
    pub tree: Tree,
    parents: Vec<Option<TreeNode>>,
    leftmost: Order,
    rightmost: Order,
}

/// The order in which a derivation expands the nonterminals of a tree.
struct Order {
    nodes: Vec<TreeNode>,
    /// For each node of the tree, its place in `nodes`. A token has none.
    steps: Vec<Option<u32>>,
}

impl Order {
    fn of(tree: &Tree, side: Side) -> Order {
        let nodes: Vec<_> = tree.top_down(side).filter(|&node| tree[node].rule.is_some()).collect();
        let mut steps = vec![None; tree.len()];
        for (step, node) in nodes.iter().enumerate() {
            steps[node.index()] = Some(step as u32);
        }
        Order { nodes, steps }
    }
}

/// A sentential form, cut round the right side that has just been put in.
pub(crate) struct Form {
    /// From the handle outwards, and so from right to left.
    pub before: Vec<Symbol>,
    pub handle: Vec<Symbol>,
    pub after: Vec<Symbol>,
}

impl Derivations {
    pub fn of(tree: Tree) -> Derivations {
        let leftmost = Order::of(&tree, Side::Left);
        let rightmost = Order::of(&tree, Side::Right);
        let mut parents = vec![None; tree.len()];
        for &parent in &leftmost.nodes {
            for child in tree.children(parent) {
                parents[child.index()] = Some(parent);
            }
        }
        Derivations { tree, parents, leftmost, rightmost }
    }

    fn order(&self, side: Side) -> &Order {
        match side {
            Side::Left => &self.leftmost,
            Side::Right => &self.rightmost,
        }
    }

    /// The number of steps, which is the same from either side.
    pub fn steps(&self) -> usize {
        self.leftmost.nodes.len()
    }

    /// The node that a step expands.
    pub fn expanded_at(&self, side: Side, step: usize) -> TreeNode {
        self.order(side).nodes[step]
    }

    /// Is `node` a nonterminal that is still to be expanded after `step`?
    pub fn is_waiting(&self, node: TreeNode, side: Side, step: usize) -> bool {
        self.order(side).steps[node.index()].is_some_and(|own| own as usize > step)
    }

    pub fn parent(&self, node: TreeNode) -> Option<TreeNode> {
        self.parents[node.index()]
    }

    /// The form after a step, with at most `most` symbols on each side of its handle.
    pub fn form(&self, side: Side, step: usize, input: &[Terminal], most: usize) -> Form {
        let node = self.expanded_at(side, step);
        let tokens = &self.tree[node].tokens;
        let handle = self.tree.children(node).iter().map(|&child| self.tree[child].symbol);
        let handle = handle.collect();
        let waiting = self.waiting(node, side, most);
        match side {
            Side::Left => {
                let done = input[..tokens.start as usize].iter().rev().take(most);
                Form { before: done.copied().map(Symbol::T).collect(), handle, after: waiting }
            }
            Side::Right => {
                let done = input[tokens.end as usize..].iter().take(most);
                Form { before: waiting, handle, after: done.copied().map(Symbol::T).collect() }
            }
        }
    }

    /// The nearest `most` symbols of `β`: the later siblings of `node`, then those of its parent,
    /// and so on up.
    fn waiting(&self, mut node: TreeNode, side: Side, most: usize) -> Vec<Symbol> {
        let symbol = |&sibling: &TreeNode| self.tree[sibling].symbol;
        let mut waiting = Vec::new();
        while let Some(parent) = self.parent(node)
            && waiting.len() < most
        {
            let siblings = self.tree.children(parent);
            let place = siblings.iter().position(|&sibling| sibling == node);
            let place = place.expect("a node is a child of its parent");
            let room = most - waiting.len();
            match side {
                Side::Left => waiting.extend(siblings[place + 1..].iter().take(room).map(symbol)),
                Side::Right => {
                    waiting.extend(siblings[..place].iter().rev().take(room).map(symbol));
                }
            }
            node = parent;
        }
        waiting
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::ll::LlTable;
    use crate::grammar::oracle::grammar;
    use crate::grammar::sets::Sets;
    use crate::grammar::trace::{Choices, Trace};

    /// The forms of `a b c`, with each handle in brackets.
    fn forms(side: Side, most: usize) -> Vec<String> {
        let grammar = grammar("S ::= A B C ;; A ::= a ;; B ::= b ;; C ::= c");
        let input = ["a", "b", "c"].map(|name| grammar.terminal_named(name).unwrap());
        let table = LlTable::of(&grammar, &Sets::of(&grammar).unwrap());
        let mut tree = Trace::predictive(&grammar, &table, &input, &Choices::new()).unwrap().tree;
        // A top-down parser leaves the tokens of its nonterminals unset.
        for (at, child) in (0..).zip(tree.children(Tree::ROOT).to_vec()) {
            tree.set_tokens(child, at..at + 1);
        }
        tree.set_tokens(Tree::ROOT, 0..3);

        let derivations = Derivations::of(tree);
        let text = |symbols: &[Symbol]| -> String {
            symbols.iter().map(|&symbol| grammar.name(symbol)).collect()
        };
        let mut forms = Vec::new();
        for step in 0..derivations.steps() {
            let mut form = derivations.form(side, step, &input, most);
            form.before.reverse();
            let Form { before, handle, after } = &form;
            forms.push(format!("{}[{}]{}", text(before), text(handle), text(after)));
        }
        forms
    }

    #[test]
    fn each_derivation_works_from_its_own_side() {
        assert_eq!(forms(Side::Left, 9), ["[ABC]", "[a]BC", "a[b]C", "ab[c]"]);
        assert_eq!(forms(Side::Right, 9), ["[ABC]", "AB[c]", "A[b]c", "[a]bc"]);
    }

    #[test]
    fn a_long_form_keeps_what_is_nearest_to_its_handle() {
        assert_eq!(forms(Side::Left, 1), ["[ABC]", "[a]B", "a[b]C", "b[c]"]);
        assert_eq!(forms(Side::Right, 1), ["[ABC]", "B[c]", "A[b]c", "[a]b"]);
    }
}
