//! The derivations of a parse tree (Aho, Lam, Sethi and Ullman 2006,
//! §4.2.3). Each step replaces one nonterminal of a *sentential form* by a right side of its own:
//!
//! ```text
//! leftmost:    w A β  ⇒  w α β      where A → α is a rule, and w is all terminals
//! rightmost:   β A w  ⇒  β α w
//! ```
//!
//! Any other nonterminal may be replaced first, and the tree stays the same.
//!
//! All the forms together are quadratic in the tree, so a form is read off the tree when needed.

use std::collections::BTreeMap;

use super::tree::{Side, Tree, TreeNode};
use super::{Symbol, Terminal};

/// For a step of the derivation from a side, how many nonterminals on that side it passes over.
pub(crate) type Picks = BTreeMap<(Side, usize), usize>;

/// A tree with both of its derivations.
pub(crate) struct Derivations {
    pub tree: Tree,
    parents: Vec<Option<TreeNode>>,
    from_left: Order,
    from_right: Order,
}

/// One step of a derivation.
#[derive(Clone, Copy)]
pub(crate) struct Expansion {
    pub node: TreeNode,
    /// The number of nonterminals in the form before it.
    pub options: u32,
}

/// The order in which a derivation from one side expands the nonterminals of a tree.
struct Order {
    expansions: Vec<Expansion>,
    /// For each node, the steps that expand it and the last nonterminal under it.
    /// A token has none.
    lives: Vec<Option<Life>>,
    /// For each node, the nearest one on that side whose parent is an ancestor of it.
    neighbours: Vec<Option<TreeNode>>,
}

#[derive(Clone, Copy)]
struct Life {
    expanded: u32,
    finished: u32,
}

impl Order {
    fn of(tree: &Tree, side: Side, picks: &Picks) -> Order {
        let expansions = expansions(tree, side, picks);
        let mut lives: Vec<Option<Life>> = vec![None; tree.len()];
        for (step, &Expansion { node, .. }) in expansions.iter().enumerate().rev() {
            let expanded = step as u32;
            let below = tree.children(node).iter().filter_map(|child| lives[child.index()]);
            let finished = below.map(|life| life.finished).fold(expanded, u32::max);
            lives[node.index()] = Some(Life { expanded, finished });
        }
        let mut neighbours = vec![None; tree.len()];
        for &Expansion { node, .. } in &expansions {
            let mut neighbour = neighbours[node.index()];
            for child in children_from(tree, node, side) {
                neighbours[child.index()] = neighbour;
                neighbour = Some(child);
            }
        }
        Order { expansions, lives, neighbours }
    }
}

fn expansions(tree: &Tree, side: Side, picks: &Picks) -> Vec<Expansion> {
    let mut expansions = Vec::new();
    // The nonterminals of the form, with the one that is furthest to `side` last.
    let mut waiting = vec![Tree::ROOT];
    while !waiting.is_empty() {
        let options = waiting.len();
        let passed_over = picks.get(&(side, expansions.len())).map_or(0, |pick| pick % options);
        let place = options - 1 - passed_over;
        let node = waiting[place];
        let children = children_from(tree, node, side.opposite());
        waiting.splice(place..=place, children.filter(|&child| tree[child].rule.is_some()));
        expansions.push(Expansion { node, options: options as u32 });
    }
    expansions
}

fn children_from(tree: &Tree, node: TreeNode, side: Side) -> impl Iterator<Item = TreeNode> {
    let children = tree.children(node);
    (0..children.len()).map(move |place| match side {
        Side::Left => children[place],
        Side::Right => children[children.len() - 1 - place],
    })
}

/// What stands round the nonterminal that a step replaces. Both go from it outwards.
pub(crate) struct Context {
    pub before: Vec<Symbol>,
    pub after: Vec<Symbol>,
}

impl Derivations {
    pub fn of(tree: Tree, picks: &Picks) -> Derivations {
        let from_left = Order::of(&tree, Side::Left, picks);
        let from_right = Order::of(&tree, Side::Right, picks);
        Derivations { parents: tree.parents(), tree, from_left, from_right }
    }

    fn order(&self, side: Side) -> &Order {
        match side {
            Side::Left => &self.from_left,
            Side::Right => &self.from_right,
        }
    }

    /// The number of steps, which is the same in any order.
    pub fn steps(&self) -> usize {
        self.from_left.expansions.len()
    }

    pub fn expansion(&self, side: Side, step: usize) -> Expansion {
        self.order(side).expansions[step]
    }

    /// Is `node` a nonterminal that is still to be expanded after `step`?
    pub fn is_waiting(&self, node: TreeNode, side: Side, step: usize) -> bool {
        self.order(side).lives[node.index()].is_some_and(|life| life.expanded as usize > step)
    }

    pub fn parent(&self, node: TreeNode) -> Option<TreeNode> {
        self.parents[node.index()]
    }

    /// With at most `most` symbols on each side.
    pub fn context(&self, side: Side, step: usize, input: &[Terminal], most: usize) -> Context {
        let symbols = |towards| self.symbols_towards(towards, side, step, input, most);
        Context { before: symbols(Side::Left), after: symbols(Side::Right) }
    }

    fn symbols_towards(
        &self,
        towards: Side,
        side: Side,
        step: usize,
        input: &[Terminal],
        most: usize,
    ) -> Vec<Symbol> {
        let neighbour = |node: TreeNode| self.order(towards).neighbours[node.index()];
        let mut symbols = Vec::new();
        let mut next = neighbour(self.expansion(side, step).node);
        while let Some(node) = next
            && symbols.len() < most
        {
            next = neighbour(node);
            match self.order(side).lives[node.index()] {
                Some(life) if (life.finished as usize) < step => {
                    let tokens = &self.tree[node].tokens;
                    let derived = input[tokens.start as usize..tokens.end as usize].iter();
                    let derived = derived.copied().map(Symbol::T);
                    match towards {
                        Side::Left => symbols.extend(derived.rev().take(most)),
                        Side::Right => symbols.extend(derived.take(most)),
                    }
                }
                Some(life) if (life.expanded as usize) < step => {
                    next = children_from(&self.tree, node, towards.opposite()).next();
                }
                _ => symbols.push(self.tree[node].symbol),
            }
        }
        symbols.truncate(most);
        symbols
    }
}
