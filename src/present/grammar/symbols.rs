//! Symbols, rules, items and parse trees of a grammar.

use crate::grammar::tree::{Tree, TreeNode};
use crate::grammar::{Grammar, Item, RuleId, Symbol, Terminal};
use crate::parser::sentence::Sentence;
use crate::present::kit::diagram::{Diagram, Label};
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::source::escape::excerpt;

fn role(symbol: Symbol) -> Role {
    if symbol.terminal().is_some() { Role::Literal } else { Role::Name }
}

impl Grammar {
    /// A name as it stands in a rule. Those that could be taken for the rule's own signs get quotes.
    pub fn written(&self, symbol: Symbol) -> String {
        let name = self.name(symbol);
        let is_doubtful = symbol.terminal().is_some()
            && (name.contains(char::is_whitespace) || matches!(name, "|" | "||" | "•" | "→"));
        if is_doubtful { format!("'{}'", excerpt(name, 60)) } else { excerpt(name, 60) }
    }

    pub fn symbol_line(&self, symbol: Symbol) -> Line {
        Line::default().and(role(symbol), self.written(symbol))
    }

    pub fn symbols_line(&self, symbols: impl IntoIterator<Item = Symbol>) -> Line {
        Some(Line::joined(symbols.into_iter().map(|symbol| self.symbol_line(symbol)), " "))
            .filter(|line| !line.0.is_empty())
            .unwrap_or(styled![Number "ε"])
    }

    pub fn sentence_line(&self, terminals: &[Terminal]) -> Line {
        self.symbols_line(terminals.iter().map(|&terminal| Symbol::T(terminal)))
    }

    /// `A → x y`, with each symbol of the right side marked as `mark` says.
    pub fn marked_rule(
        &self,
        id: RuleId,
        dot: Option<u32>,
        mark: impl Fn(usize, Symbol) -> Mark,
    ) -> Line {
        let rule = self.rule(id);
        let mut parts: Vec<Line> = rule
            .rhs
            .iter()
            .enumerate()
            .map(|(at, &symbol)| self.symbol_line(symbol).marked(mark(at, symbol)))
            .collect();
        match dot {
            Some(dot) => parts.insert(dot as usize, styled![Rule "•"]),
            None if parts.is_empty() => parts.push(styled![Number "ε"]),
            None => {}
        }
        self.symbol_line(Symbol::N(rule.lhs)).and(Role::Faint, " → ").then(Line::joined(parts, " "))
    }

    pub fn rule_line(&self, rule: RuleId) -> Line {
        self.marked_rule(rule, None, |_, _| Mark::None)
    }

    pub fn item_line(&self, item: Item) -> Line {
        self.marked_rule(item.rule, Some(item.dot), |_, _| Mark::None)
    }

    pub fn set_line(&self, members: impl IntoIterator<Item = Line>) -> Line {
        styled![Faint "{"].then(Line::joined(members, ", ")).and(Role::Faint, "}")
    }

    /// A token as a leaf: its terminal, and its text where that says more.
    pub fn leaf(&self, sentence: &Sentence, token: usize) -> Label {
        let (name, text) = (
            self.written(Symbol::T(sentence.terminals.get(token).copied().unwrap_or(self.end()))),
            sentence.text(token),
        );
        let label = if text.is_empty() || name.trim_matches('\'') == text {
            name
        } else {
            format!("{name}({})", excerpt(text, 12))
        };
        Label::new(Role::Literal, label, sentence.span(token))
    }
}

/// How much of a tree there is to see, and what to mark in it.
pub(crate) struct TreeView<'a> {
    pub grammar: &'a Grammar,
    pub sentence: &'a Sentence,
    pub tree: &'a Tree,
}

impl TreeView<'_> {
    /// `look` says of each node whether its children are shown, and how it is marked.
    pub fn diagram(
        &self,
        roots: Vec<TreeNode>,
        most: usize,
        look: impl Fn(TreeNode) -> (bool, Mark),
    ) -> Diagram {
        // `Err` stands for the ε under an empty rule, which is drawn so that trees that differ look different.
        Diagram::build(
            roots.into_iter().map(Ok).collect(),
            most,
            |id: Result<TreeNode, TreeNode>| {
                let node = id.unwrap_or_else(|parent| parent);
                let (branch, (open, mark)) = (&self.tree[node], look(node));
                let span = self.sentence.stretch(branch.tokens.clone());
                let label = match branch.symbol {
                    _ if id.is_err() => return (Label::new(Role::Number, "ε", span), Vec::new()),
                    Symbol::T(_) if open && !branch.tokens.is_empty() => {
                        self.grammar.leaf(self.sentence, branch.tokens.start as usize)
                    }
                    symbol => Label::new(role(symbol), self.grammar.written(symbol), span),
                };
                let children = match self.tree.children(node) {
                    _ if !open || branch.rule.is_none() => Vec::new(),
                    [] => vec![Err(node)],
                    children => children.iter().copied().map(Ok).collect(),
                };
                (Label { mark, ..label }, children)
            },
        )
    }

    pub fn whole(&self, root: TreeNode) -> Diagram {
        self.diagram(vec![root], usize::MAX, |_| (true, Mark::None))
    }

    /// The tree with those nodes marked that `other` does not have.
    pub fn against(&self, other: &Tree) -> Diagram {
        let own = self.tree.nodes_not_in(other);
        self.diagram(vec![Tree::ROOT], usize::MAX, |node| {
            (true, if own.contains(&node) { Mark::Changed } else { Mark::None })
        })
    }
}
