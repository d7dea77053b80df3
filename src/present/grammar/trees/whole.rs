//! The steps that show finished trees: the chosen one, that beside another, or that there is none.

use std::rc::Rc;

use num_bigint::BigUint;

use super::Trees;
use super::standing::{tree_name, weighing};
use crate::grammar::Symbol;
use crate::grammar::lr::replay::Objection;
use crate::grammar::tree::Tree;
use crate::parser::count::Count;
use crate::present::grammar::comparison::{Compared, FIRST_PANE, side_by_side};
use crate::present::grammar::counts::trees_text;
use crate::present::grammar::panes::{input_pane, rules_pane, rules_width};
use crate::present::grammar::parsing_of;
use crate::present::grammar::tree_view::{cited, signs};
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::Pane;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::scene::{Look, Scene};
use crate::source::{Problem, Result};
use crate::timeline::grammar::{ChosenTree, Rival, Standing};

const TREE_RULE: &str = "each node with its children is a rule, and the leaves spell the input";
const LEAVES: &str = "the input, and the leaves from the left: ";

/// The grammar narrows to make room for a drawing, but no further than this.
const NARROWEST_GRAMMAR: usize = 20;

impl<'a> Trees<'a> {
    /// Where there is room, the input stands above.
    fn under_input(self, layout: Layout<'a>, look: Look<'a>) -> Result<Layout<'a>> {
        if !look.is_roomy() {
            return Ok(layout);
        }
        Ok(arranged!(Stacked: input_pane(self.timeline, None, look)?.extra(), layout))
    }

    pub(super) fn no_tree_scene(self, problem: &Problem, look: Look<'a>) -> Result<Scene<'a>> {
        let grammar = self.timeline.grammar();
        let parsing = parsing_of(self.timeline)?;
        let rule = "an input has a tree only if the start symbol derives it";
        let (working, fault) = if let Ok(Some(rejection)) = parsing.rejection() {
            let sentence = &parsing.sentence;
            let stuck = parsing.trees()?.parse.reached;
            let cite = |tokens| cited(grammar, sentence, tokens, working_width(look.width) / 3);
            let start = grammar.written(Symbol::N(grammar.start()));
            let here = if stuck == sentence.len() {
                format!("{start} does not derive {}", cite(0..stuck))
            } else {
                format!("nothing that {start} derives begins with {}", cite(0..stuck + 1))
            };
            (Working::new(rule, here, rejection.headline()).failed("No tree"), rejection.span)
        } else {
            let why = "The input may have one, but the work was stopped at that limit.";
            (Working::new(rule, problem.headline(), why).failed("No tree"), problem.span)
        };
        let input = input_pane(self.timeline, fault, look)?.active(true);
        Ok(Scene::new(arranged!(Beside: rules_pane(grammar, None), input), working))
    }

    pub(super) fn tree_scene(self, chosen: &'a ChosenTree, look: Look<'a>) -> Result<Scene<'a>> {
        let grammar = self.timeline.grammar();
        let view = self.view_of(chosen.tree())?;
        let drawing = self.drawing.get(|| Ok(Rc::new(view.whole(Tree::ROOT))))?;
        let top_rule = chosen.tree()[Tree::ROOT].rule.expect("the root is a nonterminal");

        let mut rules = rules_pane(grammar, Some(top_rule));
        if let Some(width) = drawing.least_width(0, look.glyphs) {
            let left_over = look.width.saturating_sub(width + 2 * FRAME);
            if left_over >= NARROWEST_GRAMMAR {
                rules = rules.wide(rules_width(grammar).min(left_over));
            }
        }
        let body = move |view| drawing.clone().body(view, true).keyed(signs(drawing));
        let tree =
            Pane::new(FIRST_PANE, body).captioned(self.caption(&chosen.index, chosen.standing)?);
        let layout = self.under_input(arranged!(Beside: rules, tree.active(true)), look)?;

        let root = styled![Plain format!("the root with its children is rule {}, ", grammar.number(top_rule))];
        let room = working_width(look.width).saturating_sub(LEAVES.len() + "``".len());
        let leaves = format!("{LEAVES}{}", view.cited(Tree::ROOT, room));
        let working =
            Working::new(TREE_RULE, root.then(grammar.rule_line(top_rule)), self.remark(chosen)?);
        Ok(Scene::new(layout, working.then(leaves)))
    }

    /// Whether there are other trees, and why this one is on show.
    fn remark(self, chosen: &ChosenTree) -> Result<String> {
        let count = self.count()?;
        let has = format!("The input has {}", trees_text(count));
        Ok(match chosen.standing {
            Standing::Refused(objection) => self.refusal(&chosen.index, objection)?,
            _ if *count == Count::Finite(1u8.into()) => format!("{has}, so it is not ambiguous."),
            Standing::Built => format!(
                "{has}, and with the declarations of precedence an LR parser builds this one. \
                 Press n for the next."
            ),
            Standing::Undeclared if *count == Count::Infinite => format!(
                "{has}, as a cycle can be gone round again and again. The smallest come first; \
                 press n for the next."
            ),
            Standing::Undeclared => {
                format!("{has}, so the grammar is ambiguous. Press n for the next.")
            }
        })
    }

    pub(super) fn comparison_scene(
        self,
        chosen: &'a ChosenTree,
        look: Look<'a>,
    ) -> Result<Scene<'a>> {
        let rival = chosen.rival.as_ref().expect("only a tree with a rival is compared");
        let own = Compared {
            view: self.view_of(chosen.tree())?,
            parting: &rival.parting[0],
            caption: self.caption(&chosen.index, chosen.standing)?,
        };
        let other = Compared {
            view: self.view_of(&rival.tree)?,
            parting: &rival.parting[1],
            caption: self.caption(&rival.index, rival.standing)?,
        };
        let working = if let Some((index, objection)) = refused_one(chosen, rival) {
            self.refusal_working(index, objection)?
        } else {
            let split = |index, one: &Compared| {
                Line::default().and(Role::Plain, tree_name(index) + ":  ").then(one.split())
            };
            Working::new(
                "a grammar is ambiguous if some input has two different trees",
                split(&chosen.index, &own),
                "Both have the input as their leaves, and they first differ where marked.",
            )
            .then(split(&rival.index, &other))
        };
        Ok(Scene::new(self.under_input(side_by_side([own, other], look), look)?, working))
    }

    fn refusal_working(self, index: &BigUint, objection: Objection) -> Result<Working> {
        let grammar = self.timeline.grammar();
        let why = self.refusal(index, objection)?;
        let Some(weighing) = weighing(grammar, objection) else {
            let rule = "in a conflict that is left, yacc shifts, or else takes the earlier rule";
            let next = grammar.quoted(objection.need.next);
            let here =
                format!("with {next} next, the two trees need different actions of one cell");
            return Ok(Working::new(rule, here, why));
        };
        let here = grammar.numbered_rule(weighing.rule);
        Ok(Working::new(weighing.principle(), here, why).then(weighing.levels()))
    }
}

/// The one of the two that the parser does not build, which is the chosen one if it builds neither.
fn refused_one<'a>(chosen: &'a ChosenTree, rival: &'a Rival) -> Option<(&'a BigUint, Objection)> {
    match (chosen.standing, rival.standing) {
        (Standing::Refused(objection), _) => Some((&chosen.index, objection)),
        (_, Standing::Refused(objection)) => Some((&rival.index, objection)),
        _ => None,
    }
}
