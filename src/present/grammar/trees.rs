//! The set of parse trees: the chosen one, the next beside it, and its two derivations.

use super::counts::number_text;
use super::symbols::TreeView;
use super::*;
use crate::grammar::tree::{Side, Tree, TreeNode};
use crate::parser::count::Count;
use crate::present::kit::diagram::Diagram;
use crate::present::kit::glyphs::ambient;
use crate::timeline::Direction;
use crate::timeline::Groups;

/// A sentential form shows this many symbols on each side of its handle.
const CONTEXT: usize = 24;

pub(super) struct Chosen {
    index: BigUint,
    tree: Tree,
    drawing: Rc<Diagram>,
    /// Where the set has more than one tree: the next one's index, and both with their difference marked.
    compared: Option<(BigUint, [Rc<Diagram>; 2])>,
    /// The nonterminals in the order of the leftmost and of the rightmost derivation, and each node's place in it.
    orders: [(Vec<TreeNode>, Vec<usize>); 2],
    parents: Vec<Option<TreeNode>>,
}

/// Two trees side by side.
pub(super) fn pair_layout<'a>(captions: [String; 2], diagrams: [Rc<Diagram>; 2]) -> Layout<'a> {
    let pane = |((name, caption), diagram): ((&'static str, String), Rc<Diagram>)| {
        (
            Size::Share(1),
            Pane::new(name, move |view| diagram.clone().body(view, false))
                .captioned(caption)
                .active(name == "Parse trees")
                .into(),
        )
    };
    Layout::Beside(
        ["Parse trees", "Another tree"].into_iter().zip(captions).zip(diagrams).map(pane).collect(),
    )
}

impl GrammarView {
    fn tree_view<'a>(&'a self, tree: &'a Tree) -> Result<TreeView<'a>> {
        Ok(TreeView { grammar: self.grammar(), sentence: &self.parsing()?.sentence, tree })
    }

    pub(super) fn chosen(&self) -> Result<&Chosen> {
        self.chosen_tree.get(|| {
            let trees = self.parsing()?.trees()?;
            let index = Some(self.timeline.settings.tree.clone())
                .filter(|index| trees.has(index))
                .unwrap_or_default();
            let (tree, next) =
                (trees.tree(self.grammar(), &index)?, trees.neighbour(&index, Direction::Forward));
            let mut compared = None;
            if let Some(other) = (next != index)
                .then(|| settled(trees.tree(self.grammar(), &next)))
                .transpose()?
                .and_then(Result::ok)
            {
                compared = Some((
                    next,
                    [
                        self.tree_view(&tree)?.against(&other),
                        self.tree_view(&other)?.against(&tree),
                    ]
                    .map(Rc::new),
                ));
            }
            let orders = [Side::Left, Side::Right].map(|side| {
                let (order, mut places): (Vec<_>, _) = (
                    tree.top_down(side).filter(|&node| tree[node].rule.is_some()).collect(),
                    vec![usize::MAX; tree.len()],
                );
                order.iter().enumerate().for_each(|(place, node)| places[node.index()] = place);
                (order, places)
            });
            let mut parents = vec![None; tree.len()];
            orders[0].0.iter().for_each(|&node| {
                tree.children(node).iter().for_each(|child| parents[child.index()] = Some(node))
            });
            Ok(Chosen {
                index,
                drawing: Rc::new(self.tree_view(&tree)?.whole(Tree::ROOT)),
                tree,
                compared,
                orders,
                parents,
            })
        })
    }

    /// The steps of the set, of the comparison, and of the two derivations.
    pub(super) fn tree_parts(&self) -> Result<Groups> {
        let Ok(chosen) = settled(self.chosen())? else { return Ok(Groups::new([1])) };
        Ok(Groups::new([
            1,
            usize::from(chosen.compared.is_some()),
            chosen.orders[0].0.len(),
            chosen.orders[1].0.len(),
        ]))
    }

    pub(super) fn has_other_trees(&self) -> bool {
        self.chosen().is_ok_and(|chosen| chosen.compared.is_some())
    }

    pub(super) fn tree_steps(&self) -> Result<usize> {
        self.parsing()?;
        Ok(self.tree_parts()?.steps())
    }

    /// The form after `node` has been expanded, with the handle underlined. On the side that is
    /// done stand tokens; on the other, what the node's ancestors have left to expand.
    fn form(&self, chosen: &Chosen, node: TreeNode, from_right: bool) -> Line {
        let (grammar, tree) = (self.grammar(), &chosen.tree);
        let terminals =
            self.timeline.parsing.as_ref().map_or(&[][..], |parsing| &parsing.sentence.terminals);
        let waiting = std::iter::successors(Some(node), |node| chosen.parents[node.index()])
            .flat_map(|inner| {
                let siblings =
                    chosen.parents[inner.index()].map_or(&[][..], |parent| tree.children(parent));
                let place = siblings.iter().position(|&sibling| sibling == inner).unwrap_or(0);
                let (before, after) = (
                    siblings[..place].iter().rev().filter(move |_| from_right),
                    siblings.iter().skip(place + 1).filter(move |_| !from_right),
                );
                before.chain(after).map(|&sibling| tree[sibling].symbol)
            });
        let (start, end, waiting): (_, _, Vec<Symbol>) = (
            tree[node].tokens.start as usize,
            tree[node].tokens.end as usize,
            waiting.take(CONTEXT + 1).collect(),
        );
        let done = |terminals: &mut dyn Iterator<Item = &crate::grammar::Terminal>| {
            terminals.take(CONTEXT + 1).copied().map(Symbol::T).collect::<Vec<_>>()
        };
        let (left, right) = if from_right {
            (waiting, done(&mut terminals[end..].iter()))
        } else {
            (done(&mut terminals[..start].iter().rev()), waiting)
        };
        let side =
            |symbols: Vec<Symbol>| {
                symbols
                    .into_iter()
                    .enumerate()
                    .map(|(at, symbol)| {
                        if at == CONTEXT {
                            styled![Faint "…"]
                        } else {
                            grammar.symbol_line(symbol)
                        }
                    })
                    .collect::<Vec<_>>()
            };
        let handle = grammar
            .symbols_line(tree.children(node).iter().map(|&child| tree[child].symbol))
            .marked(Mark::Linked);
        Line::joined(side(left).into_iter().rev().chain([handle]).chain(side(right)), " ")
    }

    pub(super) fn trees<'a>(&'a self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let parsing = self.parsing()?;
        let chosen = match settled(self.chosen())? {
            Ok(chosen) => chosen,
            Err(problem) => {
                let problem = parsing.rejection().ok().flatten().unwrap_or(problem);
                let layout = Layout::Stacked(vec![
                    self.input_pane(problem.span, look)?,
                    (
                        Size::Share(1),
                        Pane::note("Parse trees", "There is no tree to show.").active(true).into(),
                    ),
                ]);
                return Ok(Scene::new(layout, Explanation::problem(&problem)));
            }
        };
        let count = &parsing.trees()?.count;
        let caption =
            |index: &BigUint| format!("{} of {}", number_text(&(index + 1u8)), count_text(count));
        let (layout, explanation, rule) = match (self.tree_parts()?.locate(step), &chosen.compared)
        {
            ((0, _), compared) => {
                let why = match compared {
                    None => "This input is not ambiguous.",
                    Some(_) if *count == Count::Infinite => {
                        "A cycle can be gone round any number of times; the smallest trees come first, and n shows the next."
                    }
                    Some(_) => {
                        "The grammar is ambiguous: n shows the next tree, and : with t and a number goes to any."
                    }
                };
                let pane =
                    Pane::new("Parse trees", move |view| chosen.drawing.clone().body(view, true))
                        .captioned(caption(&chosen.index));
                (
                    pane.active(true).into(),
                    Explanation::new(format!("The input has {}", trees_text(count)), why),
                    None,
                )
            }
            ((1, _), Some((next, diagrams))) => {
                let explanation = Explanation::new(
                    "two trees for one input",
                    "The marked nodes are those that the other tree does not have: there it splits the input differently, or uses other rules.",
                );
                (
                    pair_layout([caption(&chosen.index), caption(next)], diagrams.clone()),
                    explanation,
                    None,
                )
            }
            ((part, place), _) => self.derivation(chosen, part == 3, place, caption(&chosen.index)),
        };
        let parts = (look.height >= 30 || step == 0)
            .then(|| self.input_pane(None, look))
            .transpose()?
            .into_iter()
            .chain([(Size::Share(1), layout)]);
        Ok(Scene::new(self.beside_rules(rule, Layout::Stacked(parts.collect()), look), explanation))
    }

    fn derivation<'a>(
        &'a self,
        chosen: &'a Chosen,
        from_right: bool,
        place: usize,
        caption: String,
    ) -> (Layout<'a>, Explanation, Option<RuleId>) {
        let (grammar, (order, places)) = (self.grammar(), &chosen.orders[usize::from(from_right)]);
        let (node, side) = (order[place], if from_right { "rightmost" } else { "leftmost" });
        let forms = Pane::new("Derivation", move |view| {
            let row = move |row: usize| match row.checked_sub(1) {
                None => vec![
                    styled![Plain "  "].then(grammar.symbol_line(chosen.tree[Tree::ROOT].symbol)),
                ],
                Some(at) => labelled(
                    styled![Faint "⇒ "],
                    self.form(chosen, order[at], from_right),
                    view.width.saturating_sub(POINTER),
                    ambient(),
                ),
            };
            Body::new(place + 2, row).pointing(Some(place + 1))
        });
        let tree = Pane::new("Parse trees", move |view| {
            // Of a large tree, only the part round the step is drawn.
            let is_small =
                |above: &TreeNode| chosen.tree.len() < 300 || chosen.tree[*above].tokens.len() < 20;
            let root = std::iter::successors(Some(node), |node| {
                chosen.parents[node.index()].filter(is_small)
            })
            .take(300)
            .last()
            .unwrap_or(node);
            let look = |other: TreeNode| {
                (
                    places[other.index()] <= place || chosen.tree[other].rule.is_none(),
                    if other == node { Mark::Changed } else { Mark::None },
                )
            };
            self.tree_view(&chosen.tree).map_or_else(
                |problem| Body::problem(&problem, view),
                |tree| Rc::new(tree.diagram(vec![root], 300, look)).body(view, false),
            )
        })
        .captioned(caption);
        let (rule, name) = (chosen.tree[node].rule, grammar.written(chosen.tree[node].symbol));
        let handle =
            if from_right { ", which is the handle that a bottom-up parser reduces" } else { "" };
        let explanation = Explanation::styled(
            rule.map(|rule| grammar.rule_line(rule)).unwrap_or_default(),
            format!("The {side} nonterminal, {name}, becomes the underlined part{handle}."),
        );
        (
            split!(Beside: Size::Share(1) => forms.captioned(side).active(true), Size::Share(1) => tree),
            explanation,
            rule,
        )
    }

    pub(super) fn tree_figures(&self) -> Result<Vec<Figure>> {
        let chosen = self.chosen()?;
        let derivation = |from_right: bool| {
            let forms = chosen.orders[usize::from(from_right)]
                .0
                .iter()
                .map(|&node| format!("⇒ {}", self.form(chosen, node, from_right).plain()));
            let start = format!("  {}", self.grammar().written(chosen.tree[Tree::ROOT].symbol));
            Figure::list(
                if from_right { "Rightmost derivation" } else { "Leftmost derivation" },
                std::iter::once(start).chain(forms),
            )
        };
        let mut figures = if chosen.tree.len() <= 200 {
            vec![derivation(false)?, derivation(true)?]
        } else {
            Vec::new()
        };
        figures.push(self.tree_figure()?);
        Ok(figures)
    }

    pub(super) fn tree_figure(&self) -> Result<Figure> {
        let (chosen, count) = (self.chosen()?, &self.parsing()?.trees()?.count);
        Ok(Figure::tree(
            format!("Tree {} of {}", &chosen.index + 1u8, count_text(count)),
            self.tree_view(&chosen.tree)?.whole(Tree::ROOT),
        ))
    }
}
