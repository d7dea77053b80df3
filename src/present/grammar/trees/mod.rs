//! The Trees stage: the chosen parse tree, the next one beside it, and its two derivations.

mod derivation;

use std::rc::Rc;

use num_bigint::BigUint;

use super::counts::{count_text, number_text, trees_text};
use super::panes::{beside_rules, tree_pair, under_input};
use super::parsing_of;
use super::tree_view::TreeView;
use crate::grammar::tree::{Side, Tree};
use crate::parser::count::Count;
use crate::present::export::Figure;
use crate::present::kit::diagram::Diagram;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Size, split};
use crate::present::kit::pane::Pane;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Problem, Result};
use crate::timeline::grammar::{ChosenTree, GrammarTimeline};
use crate::timeline::{Direction, Groups, Lazy, settled};
use derivation::Derivation;

/// On a screen with fewer lines, only the first step has room for the input.
const HEIGHT_FOR_INPUT: usize = 30;

/// The derivations of a tree with more nodes are left out of an export.
const MOST_NODES_DERIVED: usize = 200;

/// The name of the pane in which a tree is drawn.
const TREE_PANE: &str = "Parse trees";

#[derive(Clone, Copy)]
pub(super) struct Trees<'a> {
    pub timeline: &'a GrammarTimeline,
    pub drawings: &'a Lazy<Drawings>,
}

/// The diagrams of whole trees, which are too large to be made for each frame.
pub(super) struct Drawings {
    alone: Rc<Diagram>,
    /// The chosen tree and the next, each with its difference from the other marked.
    compared: Option<[Rc<Diagram>; 2]>,
}

/// What a group of steps is about.
#[derive(Clone, Copy)]
enum Part {
    Tree,
    Comparison,
    Derivation(Side),
}

impl Part {
    const ALL: [Part; 4] =
        [Part::Tree, Part::Comparison, Part::Derivation(Side::Left), Part::Derivation(Side::Right)];

    fn steps(self, chosen: &ChosenTree) -> usize {
        match self {
            Part::Tree => 1,
            Part::Comparison => usize::from(chosen.next.is_some()),
            Part::Derivation(_) => chosen.derivations.steps(),
        }
    }
}

impl<'a> Trees<'a> {
    /// A group for each [`Part`]. With no tree, there is one step that says why.
    fn groups(self) -> Result<Groups> {
        Ok(match settled(self.timeline.chosen_tree())? {
            Ok(chosen) => Groups::new(Part::ALL.map(|part| part.steps(chosen))),
            Err(_) => Groups::new([1]),
        })
    }

    fn count(self) -> Result<&'a Count> {
        Ok(&parsing_of(self.timeline)?.trees()?.count)
    }

    /// `2 of 5`.
    fn caption(self, index: &BigUint) -> Result<String> {
        Ok(format!("{} of {}", number_text(&(index + 1u8)), count_text(self.count()?)))
    }

    fn view_of(self, tree: &'a Tree) -> Result<TreeView<'a>> {
        let sentence = &parsing_of(self.timeline)?.sentence;
        Ok(TreeView { grammar: self.timeline.grammar(), sentence, tree })
    }

    fn derivation(self, chosen: &'a ChosenTree, side: Side) -> Result<Derivation<'a>> {
        Ok(Derivation {
            view: self.view_of(chosen.tree())?,
            derivations: &chosen.derivations,
            side,
        })
    }

    fn drawings(self, chosen: &'a ChosenTree) -> Result<&'a Drawings> {
        self.drawings.get(|| {
            let own = self.view_of(chosen.tree())?;
            let mut compared = None;
            if let Some(next) = &chosen.next {
                let other = self.view_of(&next.tree)?;
                compared = Some([own.against(other.tree), other.against(own.tree)].map(Rc::new));
            }
            Ok(Drawings { alone: Rc::new(own.whole(Tree::ROOT)), compared })
        })
    }

    fn no_tree(self, problem: Problem, look: Look<'a>) -> Result<Scene<'a>> {
        // A rejection says more than that a tree is missing.
        let problem = match self.timeline.input_error() {
            Ok(Some(rejection)) => rejection,
            _ => problem,
        };
        let note = Pane::note(TREE_PANE, "There is no tree to show.").active(true);
        let layout = under_input(self.timeline, problem.span, note.into(), look)?;
        Ok(Scene::new(layout, Explanation::problem(&problem)))
    }

    fn tree_scene(self, chosen: &'a ChosenTree) -> Result<Scene<'a>> {
        let count = self.count()?;
        let why = if chosen.next.is_none() {
            "This input is not ambiguous."
        } else if *count == Count::Infinite {
            "A cycle can be gone round any number of times; the smallest trees come first, and n \
             shows the next."
        } else {
            "The grammar is ambiguous: n shows the next tree, and : with t and a number goes to \
             any."
        };
        let drawing = &self.drawings(chosen)?.alone;
        let pane = Pane::new(TREE_PANE, move |view| drawing.clone().body(view, true));
        let pane = pane.captioned(self.caption(&chosen.index)?).active(true);
        Ok(Scene::new(pane, Explanation::new(format!("The input has {}", trees_text(count)), why)))
    }

    fn comparison_scene(self, chosen: &'a ChosenTree) -> Result<Scene<'a>> {
        let (Some(next), Some(diagrams)) = (&chosen.next, &self.drawings(chosen)?.compared) else {
            unreachable!("the comparison has a step only if there is a next tree");
        };
        let captions = [self.caption(&chosen.index)?, self.caption(&next.index)?];
        let explanation = Explanation::new(
            "two trees for one input",
            "The marked nodes are those that the other tree does not have: there it splits the \
             input differently, or uses other rules.",
        );
        Ok(Scene::new(tree_pair(captions, diagrams.clone()), explanation))
    }

    pub fn tree_figure(self) -> Result<Figure> {
        let chosen = self.timeline.chosen_tree()?;
        let title = format!("Tree {} of {}", &chosen.index + 1u8, count_text(self.count()?));
        Ok(Figure::tree(title, self.view_of(chosen.tree())?.whole(Tree::ROOT)))
    }
}

impl<'a> Stage<'a> for Trees<'a> {
    fn name(&self) -> &'static str {
        "Trees"
    }

    fn length(&self) -> Result<Option<usize>> {
        parsing_of(self.timeline)?;
        Ok(Some(self.groups()?.steps()))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let chosen = match settled(self.timeline.chosen_tree())? {
            Ok(chosen) => chosen,
            Err(problem) => return self.no_tree(problem, look),
        };
        let (group, place) = self.groups()?.locate(step);
        let (scene, rule) = match Part::ALL[group] {
            Part::Tree => (self.tree_scene(chosen)?, None),
            Part::Comparison => (self.comparison_scene(chosen)?, None),
            Part::Derivation(side) => {
                let derivation = self.derivation(chosen, side)?;
                (
                    derivation.scene(place, self.caption(&chosen.index)?),
                    Some(derivation.rule(place)),
                )
            }
        };
        let layout = if step == 0 || look.height >= HEIGHT_FOR_INPUT {
            under_input(self.timeline, None, scene.layout, look)?
        } else {
            split!(Stacked: Size::Share(1) => scene.layout)
        };
        Ok(Scene { layout: beside_rules(self.timeline.grammar(), rule, layout, look), ..scene })
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let chosen = self.timeline.chosen_tree()?;
        let mut figures = Vec::new();
        if chosen.tree().len() <= MOST_NODES_DERIVED {
            for side in [Side::Left, Side::Right] {
                figures.push(self.derivation(chosen, side)?.figure()?);
            }
        }
        figures.push(self.tree_figure()?);
        Ok(figures)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.groups()?.leap(step, direction))
    }
}
