//! The tree that the running parsers are building.

use std::rc::Rc;

use super::Combinators;
use crate::grammar::Symbol;
use crate::parser::chart::Event;
use crate::parser::forest::{Child, NodeId};
use crate::present::kit::diagram::{Diagram, Label};
use crate::present::kit::pane::Pane;
use crate::present::kit::text::{Mark, Role};
use crate::source::escape::excerpt;

/// How many callers and how many levels of their results to draw, in the order in which they are
/// tried until the tree fits its pane.
const SIZES: [(usize, usize); 8] = [(8, 8), (4, 4), (3, 2), (2, 2), (2, 1), (1, 1), (1, 0), (0, 0)];

const MOST_NODES: usize = 120;

/// A node of the growing tree.
#[derive(Clone, Copy)]
enum Part {
    /// The sequence at this place in the chain of callers.
    Open(usize),
    /// A result, and how many more levels of it to show.
    Done(NodeId, usize),
    Token(u32),
    Awaited(Symbol),
    Empty,
}

impl<'a> Combinators<'a> {
    /// The innermost parsers that are running, with what they have so far and what they wait for.
    pub fn growing_tree(self) -> Pane<'a> {
        Pane::new("Parse trees", move |view| {
            let fits = |diagram: &Diagram| {
                diagram
                    .top_down(None, view.width, view.glyphs)
                    .is_some_and(|(lines, _)| lines.len() <= view.height)
            };
            let mut attempts =
                SIZES.into_iter().map(|(callers, levels)| self.diagram(callers, levels));
            Rc::new(attempts.find(fits).unwrap_or_else(|| self.diagram(2, 1))).body(view, false)
        })
        .captioned("growing")
    }

    fn diagram(&self, callers: usize, levels: usize) -> Diagram {
        let chain = self.chain(callers);
        let recorded = self.parsing.recorded();
        let sentence = &self.parsing.sentence;
        let grammar = self.grammar();
        let forest = &recorded.forest;
        let here = self.span().unwrap_or_default();
        let is_action = matches!(self.parsing.event(self.step), Some(Event::Action { .. }));
        let parts = |sequence: NodeId, levels: usize| -> Vec<Part> {
            let part = |Child { end, result }| {
                result
                    .map_or(Part::Token(end.saturating_sub(1)), |result| Part::Done(result, levels))
            };
            let is_empty = grammar.rule(self.item(sequence).rule).rhs.is_empty();
            forest
                .first_children(sequence)
                .into_iter()
                .map(part)
                .chain(is_empty.then_some(Part::Empty))
                .collect()
        };
        let name = |node: NodeId| self.call_name(forest[node].call);
        let root = if chain.is_empty() {
            Part::Awaited(Symbol::N(grammar.start()))
        } else {
            Part::Open(0)
        };
        let mut awaited = 0;
        Diagram::build(vec![root], MOST_NODES, |part| match part {
            Part::Open(depth) => {
                let sequence = chain[depth];
                let is_innermost = depth + 1 == chain.len();
                let mut children = parts(sequence, if is_innermost { levels } else { levels / 2 });
                children.extend((!is_innermost).then_some(Part::Open(depth + 1)));
                children.extend(
                    grammar
                        .after_dot(self.item(sequence))
                        .iter()
                        .skip(usize::from(!is_innermost))
                        .map(|&symbol| Part::Awaited(symbol)),
                );
                (
                    Label::new(
                        Role::Name,
                        name(sequence),
                        sentence.stretch(forest.tokens(sequence)),
                    )
                    .marked_if(is_innermost && is_action, Mark::Changed),
                    children,
                )
            }
            Part::Done(result, levels) => {
                let finished = forest.ways(result).next().filter(|_| levels > 0);
                let text = if finished.is_some() {
                    name(result)
                } else {
                    format!("{}‹{}›", name(result), self.text(forest.tokens(result), 7))
                };
                (
                    Label::new(Role::Name, text, sentence.stretch(forest.tokens(result))),
                    finished.map(|way| parts(way.left, levels - 1)).unwrap_or_default(),
                )
            }
            Part::Token(token) => (
                Label::new(
                    Role::Literal,
                    excerpt(sentence.text(token as usize), 10),
                    sentence.span(token as usize),
                ),
                Vec::new(),
            ),
            Part::Awaited(symbol) => {
                awaited += 1;
                (
                    Label::new(Role::Faint, grammar.written(symbol), here)
                        .marked_if(awaited == 1 && !is_action, Mark::Changed),
                    Vec::new(),
                )
            }
            Part::Empty => (Label::new(Role::Number, "ε", here), Vec::new()),
        })
    }
}
