//! A derivation of the chosen tree: its forms, beside the grammar and the tree so far.

use std::cmp::Ordering;
use std::iter::{once, successors};

use super::forms::{Forms, MOST_SYMBOLS};
use crate::grammar::derivation::{Context, Picks};
use crate::grammar::tree::{Side, Tree, TreeNode};
use crate::grammar::{RuleId, Symbol};
use crate::present::export::Figure;
use crate::present::grammar::panes::{rules_pane, rules_width};
use crate::present::grammar::tree_view::{MOST_DRAWN, TreeView};
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::{Body, POINTER, Pane};
use crate::present::kit::text::{Mark, Role, labelled, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::source::Result;
use crate::timeline::grammar::ChosenTree;

/// What stands before each form but the first.
const ARROW: &str = "⇒ ";

/// The columns for the title of the pane of forms.
const NARROWEST_FORMS: usize = 23;

/// The characters of input that a sentence cites.
const ROOM_FOR_INPUT: usize = 36;

/// A question offers so many rules of the right nonterminal, and then those of others.
const MOST_OWN_RULES: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Derivation<'a> {
    pub view: TreeView<'a>,
    pub chosen: &'a ChosenTree,
    pub picks: &'a Picks,
    pub side: Side,
}

impl<'a> Derivation<'a> {
    fn steps(self) -> usize {
        self.chosen.derivations.steps()
    }

    /// The node that a step expands.
    fn node(self, step: usize) -> TreeNode {
        self.chosen.derivations.expansion(self.side, step).node
    }

    fn rule(self, step: usize) -> RuleId {
        self.view.tree[self.node(step)].rule.expect("a node is expanded by a rule")
    }

    fn context(self, step: usize) -> Context {
        let input = &self.view.sentence.terminals;
        self.chosen.derivations.context(self.side, step, input, MOST_SYMBOLS + 1)
    }

    fn forms(self, step: usize) -> Forms {
        Forms::new(self.view.grammar, self.rule(step), &self.context(step))
    }

    fn end(self) -> &'static str {
        match self.side {
            Side::Left => "leftmost",
            Side::Right => "rightmost",
        }
    }

    /// Has the user picked a nonterminal at this step or before?
    fn is_by_hand(self, step: usize) -> bool {
        self.picks.range((self.side, 0)..=(self.side, step)).next().is_some()
    }

    pub fn scene(self, step: usize, look: Look) -> Scene<'a> {
        Scene::new(self.layout(step, look), self.working(step, look))
    }

    /// Three columns if the finished tree has room in its own, and otherwise two.
    fn layout(self, step: usize, look: Look) -> Layout<'a> {
        let grammar = self.view.grammar;
        let rules = rules_pane(grammar, Some(self.rule(step)));
        let caption = if self.is_by_hand(step) { "by hand" } else { self.end() };
        let forms = self.forms_pane(step).captioned(caption).active(true);
        let tree = self.tree_pane(step);

        let half = look.width / 2 - FRAME;
        let mut tree_width = half;
        if self.view.tree.len() < MOST_DRAWN {
            tree_width = self.view.whole(Tree::ROOT).least_width(0, look.glyphs).unwrap_or(half);
        }
        let last_form = self.forms(self.steps() - 1).later(Mark::None).width(look.glyphs);
        let forms_width = (POINTER + ARROW.len() + last_form).max(NARROWEST_FORMS);
        if rules_width(grammar) + forms_width + tree_width + 3 * FRAME <= look.width {
            return arranged!(Beside: rules, forms.wide(forms_width), tree.wide(tree_width));
        }
        let left_width = forms_width.max(rules_width(grammar)).min(half + look.width / 10);
        let forms = forms.wide(left_width).tall(self.steps() + 1);
        arranged!(Beside: arranged!(Stacked: forms, rules.wide(left_width)), tree.wide(tree_width))
    }

    fn working(self, step: usize, look: Look) -> Working {
        let grammar = self.view.grammar;
        let is_picked = self.picks.contains_key(&(self.side, step));
        let which = if is_picked { "any".into() } else { format!("the {}", self.end()) };
        let rule = grammar
            .lettered(&format!("α A β ⇒ α γ β,  if A → γ is a rule and A is {which} nonterminal"));

        let forms =
            self.forms(step).within(working_width(look.width) / 2 - ARROW.len(), look.glyphs);
        let rewriting =
            forms.earlier(Mark::Changed).and(Role::Rule, "  ⇒  ").then(forms.later(Mark::Changed));
        let applied = self.rule(step);
        let name = grammar.written_lhs(applied);
        let by_rule = styled![Plain format!("by rule {}, ", grammar.number(applied))];

        let derived = self.view.cited(self.node(step), ROOM_FOR_INPUT);
        let is_last = step + 1 == self.steps();
        let why = if is_last {
            format!(
                "No nonterminal is left, and the form is the input, {}.",
                self.view.cited(Tree::ROOT, ROOM_FOR_INPUT)
            )
        } else if step == 0 {
            format!(
                "A derivation begins with the start symbol, which has to derive all of {derived}."
            )
        } else if is_picked {
            format!(
                "You picked {name}, which has to derive {derived}; the tree is the same in any order."
            )
        } else {
            let goal = self.view.cited(Tree::ROOT, ROOM_FOR_INPUT);
            format!("The goal is {goal}, of which this {name} has to derive {derived}.")
        };
        let working =
            Working::new(rule, rewriting, why).then(by_rule.then(grammar.rule_line(applied)));
        if is_last { working.succeeded("Derived") } else { working }
    }

    pub fn question(self, step: usize) -> Question {
        let grammar = self.view.grammar;
        let applied = self.rule(step);
        let Context { before, after } = self.context(step);
        let own = grammar.rules_of(grammar.rule(applied).lhs).iter().take(MOST_OWN_RULES);
        let waiting = before.into_iter().chain(after).filter_map(Symbol::nonterminal);
        let others = own.chain(waiting.filter_map(|name| grammar.rules_of(name).first()));
        let offered = others.copied().chain(grammar.own_rules().take(MOST_OWN_RULES));
        let text = |rule| grammar.rule_line(rule).plain();
        let input = self.view.cited(Tree::ROOT, ROOM_FOR_INPUT);
        let prompt = format!("Which rule is next in the {} derivation of {input}?", self.end());
        Question::choice(&prompt, text(applied), offered.map(text))
    }

    pub fn figure(self) -> Result<Figure> {
        let title = match self.side {
            _ if self.is_by_hand(self.steps()) => "Derivation by hand",
            Side::Left => "Leftmost derivation",
            Side::Right => "Rightmost derivation",
        };
        let start = format!("  {}", self.forms(0).earlier(Mark::None).plain());
        let form = |step| format!("{ARROW}{}", self.forms(step).later(Mark::None).plain());
        Figure::list(title, once(start).chain((0..self.steps()).map(form)))
    }

    /// A row for the form before each step so far, and one for the form after this one.
    fn forms_pane(self, step: usize) -> Pane<'a> {
        Pane::new("Derivation", move |view| {
            let width = view.width.saturating_sub(POINTER);
            let row = move |row: usize| {
                let room = width.saturating_sub(ARROW.chars().count());
                let forms = self.forms(row.min(step)).within(room, view.glyphs);
                let form = match row.cmp(&step) {
                    Ordering::Less => forms.earlier(Mark::None),
                    Ordering::Equal => forms.earlier(Mark::Changed),
                    Ordering::Greater => forms.later(Mark::Changed),
                };
                labelled(
                    styled![Faint if row == 0 { "  " } else { ARROW }],
                    form,
                    width,
                    view.glyphs,
                )
            };
            Body::new(step + 2, row).pointing(Some(step + 1)).keeping(step..step + 2)
        })
    }

    fn tree_pane(self, step: usize) -> Pane<'a> {
        let derivations = &self.chosen.derivations;
        let upwards = successors(Some(self.node(step)), |&node| derivations.parent(node));
        let path: Vec<TreeNode> = upwards.take(MOST_DRAWN).collect();
        let is_open = move |node| !derivations.is_waiting(node, self.side, step);
        Pane::new("Tree", move |view| self.view.round(&path, is_open, view)).captioned("so far")
    }
}
