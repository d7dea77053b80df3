//! The leftmost or the rightmost derivation of a tree: its forms, beside the tree so far.

use std::iter::once;
use std::rc::Rc;

use super::TREE_PANE;
use crate::grammar::derivation::{Derivations, Form};
use crate::grammar::tree::{Side, Tree, TreeNode};
use crate::grammar::{RuleId, Symbol};
use crate::present::export::Figure;
use crate::present::grammar::tree_view::{MOST_DRAWN, TreeView};
use crate::present::kit::explanation::Explanation;
use crate::present::kit::layout::{Size, split};
use crate::present::kit::pane::{Body, POINTER, Pane};
use crate::present::kit::text::{Line, Mark, labelled, styled};
use crate::present::scene::Scene;
use crate::source::Result;

/// A sentential form shows this many symbols on each side of its handle.
const CONTEXT: usize = 24;

/// Of a large tree, only a part round the step is drawn, with fewer tokens than this.
const TOKENS_OF_A_PART: usize = 20;

#[derive(Clone, Copy)]
pub(super) struct Derivation<'a> {
    pub view: TreeView<'a>,
    pub derivations: &'a Derivations,
    pub side: Side,
}

impl<'a> Derivation<'a> {
    /// The rule that a step applies.
    pub fn rule(self, step: usize) -> RuleId {
        let node = self.derivations.expanded_at(self.side, step);
        self.view.tree[node].rule.expect("a node is expanded by a rule")
    }

    /// `caption` says which tree this is.
    pub fn scene(self, step: usize, caption: String) -> Scene<'a> {
        let grammar = self.view.grammar;
        let (side, remark) = match self.side {
            Side::Left => ("leftmost", ""),
            Side::Right => ("rightmost", ", which is the handle that a bottom-up parser reduces"),
        };
        let rule = self.rule(step);
        let name = grammar.written_lhs(rule);
        let why = format!("The {side} nonterminal, {name}, becomes the underlined part{remark}.");

        let forms = self.forms_pane(step).captioned(side).active(true);
        let tree = self.tree_pane(step).captioned(caption);
        let layout = split!(Beside: Size::Share(1) => forms, Size::Share(1) => tree);
        Scene::new(layout, Explanation::styled(grammar.rule_line(rule), why))
    }

    pub fn figure(self) -> Result<Figure> {
        let title = match self.side {
            Side::Left => "Leftmost derivation",
            Side::Right => "Rightmost derivation",
        };
        let steps = 0..self.derivations.steps();
        let forms = steps.map(|step| format!("⇒ {}", self.form(step).plain()));
        Figure::list(title, once(self.start().plain()).chain(forms))
    }

    /// The start symbol, in line with the forms after it.
    fn start(self) -> Line {
        styled![Plain "  "].then(self.view.grammar.symbol_line(self.view.tree[Tree::ROOT].symbol))
    }

    /// The form after a step, with its handle underlined.
    fn form(self, step: usize) -> Line {
        let input = &self.view.sentence.terminals;
        // One symbol more than is shown tells whether any are left out.
        let Form { before, handle, after } =
            self.derivations.form(self.side, step, input, CONTEXT + 1);
        let mut parts = self.context(&before);
        parts.reverse();
        parts.push(self.view.grammar.symbols_line(handle).marked(Mark::Linked));
        parts.extend(self.context(&after));
        Line::joined(parts, " ")
    }

    /// One side of a form, from the handle outwards.
    fn context(self, symbols: &[Symbol]) -> Vec<Line> {
        let shown = symbols.iter().take(CONTEXT);
        let mut parts: Vec<_> =
            shown.map(|&symbol| self.view.grammar.symbol_line(symbol)).collect();
        if symbols.len() > CONTEXT {
            parts.push(styled![Faint "…"]);
        }
        parts
    }

    fn forms_pane(self, step: usize) -> Pane<'a> {
        Pane::new("Derivation", move |view| {
            let width = view.width.saturating_sub(POINTER);
            // The start symbol has the first row.
            let row = move |row: usize| match row.checked_sub(1) {
                None => vec![self.start()],
                Some(step) => labelled(styled![Faint "⇒ "], self.form(step), width, view.glyphs),
            };
            let current = step + 1;
            Body::new(current + 1, row).pointing(Some(current))
        })
    }

    fn tree_pane(self, step: usize) -> Pane<'a> {
        Pane::new(TREE_PANE, move |view| {
            let expanded = self.derivations.expanded_at(self.side, step);
            let diagram = self.view.diagram(
                vec![self.part_round(expanded)],
                MOST_DRAWN,
                |node| !self.derivations.is_waiting(node, self.side, step),
                |node| node == expanded,
            );
            Rc::new(diagram).body(view, false)
        })
    }

    /// The highest ancestor of `node` that is small enough to draw.
    fn part_round(self, mut node: TreeNode) -> TreeNode {
        let tree = self.view.tree;
        let is_small = tree.len() < MOST_DRAWN;
        for _ in 1..MOST_DRAWN {
            match self.derivations.parent(node) {
                Some(parent) if is_small || tree[parent].tokens.len() < TOKENS_OF_A_PART => {
                    node = parent;
                }
                _ => break,
            }
        }
        node
    }
}
