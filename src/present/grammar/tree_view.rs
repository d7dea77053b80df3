//! A parse tree, or a part of one, as a diagram.

use std::ops::Range;
use std::rc::Rc;

use super::symbols::role;
use crate::grammar::tree::{Tree, TreeNode};
use crate::grammar::{Grammar, Symbol};
use crate::parser::sentence::Sentence;
use crate::present::kit::diagram::{Diagram, Label};
use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Mark, Role};
use crate::source::Span;
use crate::source::escape::excerpt;

/// A tree that changes with each step is drawn anew for each, so it stops at this many nodes.
pub(super) const MOST_DRAWN: usize = 300;

/// The text of a token is cut short at this many characters.
const LONGEST_TOKEN: usize = 12;

/// Of a tree that does not fit, ever less is drawn: so many levels above the node of the step,
/// and so many under it.
const EXTRACTS: [(usize, usize); 5] = [(6, 3), (3, 3), (1, 2), (0, 2), (0, 1)];

/// Stands for what a drawing leaves out.
const FOLD: &str = "…";

/// How much of a node is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shown {
    /// With its children, or if it is a token with its text.
    Open,
    /// The step has not come to its children.
    Bare,
    /// There is no room for its children.
    Folded,
}

/// A tree, with what its labels are made from.
#[derive(Clone, Copy)]
pub(super) struct TreeView<'a> {
    pub grammar: &'a Grammar,
    pub sentence: &'a Sentence,
    pub tree: &'a Tree,
}

/// A node of the diagram.
#[derive(Clone, Copy)]
enum Part {
    /// With the number of levels above it in the drawing.
    Node(TreeNode, usize),
    /// The ε under this node, which is drawn so that trees that differ look different.
    Empty(TreeNode),
    /// The rest of the tree, above this node.
    Above(TreeNode),
}

/// The body of a pane that holds the first of `attempts` that fits, or else the last.
pub(super) fn first_that_fits<'a>(
    attempts: impl IntoIterator<Item = Diagram>,
    view: Viewport,
) -> Body<'a> {
    let mut diagram = Diagram::default();
    for attempt in attempts {
        diagram = attempt;
        if diagram.fits(view) {
            break;
        }
    }
    let signs = signs(&diagram);
    Rc::new(diagram).body(view, false).keyed(signs)
}

/// What the key says of the labels of a diagram.
pub(super) fn signs(diagram: &Diagram) -> Vec<Sign> {
    let labels = || diagram.nodes.iter().take(MOST_DRAWN).map(|node| &node.label);
    let mut signs = Vec::new();
    if labels().any(|label| label.text.ends_with(FOLD)) {
        signs.push(Sign::new(FOLD, "part left out"));
    }
    let has_text = |label: &&Label| {
        let opening = label.text.find('(');
        label.role == Role::Literal && label.text.ends_with(')') && opening.is_some_and(|at| at > 0)
    };
    if let Some(token) = labels().find(has_text) {
        signs.push(Sign::new("(", "token and text").shown_as(&token.text));
    }
    signs
}

/// Some tokens as they were typed, in backquotes. Of more than `room` characters, the ends are kept.
pub(super) fn cited(
    grammar: &Grammar,
    sentence: &Sentence,
    tokens: Range<usize>,
    room: usize,
) -> String {
    if tokens.is_empty() {
        return "ε".into();
    }
    let word = |token: usize| match sentence.text(token) {
        "" => grammar.written(Symbol::T(sentence.terminals[token])),
        text => excerpt(text, LONGEST_TOKEN),
    };
    let mut rest = tokens;
    let mut front = Vec::new();
    let mut back = Vec::new();
    let mut used = 0;
    while !rest.is_empty() {
        let is_front = front.len() < back.len();
        let next = word(if is_front { rest.start } else { rest.end - 1 });
        used += next.chars().count() + 1;
        // The last word takes little more room than the sign for it.
        if used > room && rest.len() > 1 && !back.is_empty() {
            front.push(FOLD.into());
            break;
        }
        if is_front {
            front.push(next);
            rest.start += 1;
        } else {
            back.push(next);
            rest.end -= 1;
        }
    }
    front.extend(back.into_iter().rev());
    format!("`{}`", front.join(" "))
}

impl TreeView<'_> {
    pub fn whole(self, root: TreeNode) -> Diagram {
        self.diagram(&[root], usize::MAX, |_, _| Shown::Open, |_| false)
    }

    /// The tokens under a node, in about `room` characters.
    pub fn cited(self, node: TreeNode, room: usize) -> String {
        let tokens = &self.tree[node].tokens;
        cited(self.grammar, self.sentence, tokens.start as usize..tokens.end as usize, room)
    }

    /// As much of the tree as fits round the first node of `path`, which is marked with its
    /// children. The path goes on upwards, as far as there is any hope of drawing.
    pub fn round<'b>(
        self,
        path: &[TreeNode],
        is_open: impl Fn(TreeNode) -> bool,
        view: Viewport,
    ) -> Body<'b> {
        let focus = path[0];
        let is_marked = |node| node == focus || self.tree.children(focus).contains(&node);
        let extract = |(above, below): (usize, usize)| {
            let path = &path[..path.len().min(above + 1)];
            let shown = |node, depth: usize| {
                let is_near = depth < path.len() - 1 + below;
                let is_small = self.tree[node].tokens.len() <= 1 && below > 1;
                let is_under_focus = self.span(focus).contains(self.span(node));
                if !is_open(node) {
                    Shown::Bare
                } else if path.contains(&node) || (is_near && (is_small || is_under_focus)) {
                    Shown::Open
                } else {
                    Shown::Folded
                }
            };
            let top = path[path.len() - 1];
            let root = if top == Tree::ROOT { Part::Node(top, 0) } else { Part::Above(top) };
            self.diagram_of(vec![root], MOST_DRAWN, shown, is_marked)
        };
        let everything = || {
            let shown = |node, _| if is_open(node) { Shown::Open } else { Shown::Bare };
            self.diagram(&[Tree::ROOT], MOST_DRAWN, shown, is_marked)
        };
        let whole = if self.tree.len() < MOST_DRAWN { Some(everything()) } else { None };
        first_that_fits(whole.into_iter().chain(EXTRACTS.into_iter().map(extract)), view)
    }

    /// `shown` is given a node and its depth in the drawing.
    pub fn diagram(
        self,
        roots: &[TreeNode],
        most: usize,
        shown: impl Fn(TreeNode, usize) -> Shown,
        is_marked: impl Fn(TreeNode) -> bool,
    ) -> Diagram {
        let roots = roots.iter().map(|&root| Part::Node(root, 0)).collect();
        self.diagram_of(roots, most, shown, is_marked)
    }

    fn diagram_of(
        self,
        roots: Vec<Part>,
        most: usize,
        shown: impl Fn(TreeNode, usize) -> Shown,
        is_marked: impl Fn(TreeNode) -> bool,
    ) -> Diagram {
        Diagram::build(roots, most, |part| match part {
            Part::Empty(parent) => (Label::new(Role::Number, "ε", self.span(parent)), Vec::new()),
            Part::Above(top) => {
                (Label::new(Role::Faint, FOLD, self.span(top)), vec![Part::Node(top, 0)])
            }
            Part::Node(node, depth) => {
                let (label, children) = match shown(node, depth) {
                    Shown::Bare => (self.symbol_label(node), Vec::new()),
                    Shown::Folded if self.tree[node].rule.is_some() => {
                        let label = self.symbol_label(node);
                        (
                            Label { text: format!("{}{FOLD}", label.text).into(), ..label },
                            Vec::new(),
                        )
                    }
                    Shown::Open | Shown::Folded => {
                        (self.open_label(node), self.children(node, depth + 1))
                    }
                };
                (label.marked_if(is_marked(node), Mark::Changed), children)
            }
        })
    }

    fn span(self, node: TreeNode) -> Span {
        self.sentence.stretch(self.tree[node].tokens.clone())
    }

    fn children(self, node: TreeNode, depth: usize) -> Vec<Part> {
        match self.tree.children(node) {
            [] if self.tree[node].rule.is_some() => vec![Part::Empty(node)],
            children => children.iter().map(|&child| Part::Node(child, depth)).collect(),
        }
    }

    fn symbol_label(self, node: TreeNode) -> Label {
        let symbol = self.tree[node].symbol;
        Label::new(role(symbol), self.grammar.written(symbol), self.span(node))
    }

    /// A token that has been read has its text after its terminal, where that says more.
    fn open_label(self, node: TreeNode) -> Label {
        let branch = &self.tree[node];
        if matches!(branch.symbol, Symbol::N(_)) || branch.tokens.is_empty() {
            return self.symbol_label(node);
        }
        let token = branch.tokens.start as usize;
        let name = self.grammar.written(branch.symbol);
        let text = self.sentence.text(token);
        let label = if text.is_empty() || name.trim_matches('\'') == text {
            name
        } else {
            format!("{name}({})", excerpt(text, LONGEST_TOKEN))
        };
        Label::new(Role::Literal, label, self.sentence.span(token))
    }
}
