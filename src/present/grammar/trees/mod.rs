//! The Trees stage: the chosen parse tree, another beside it, and its two derivations.

mod derivation;
mod forms;
mod standing;
mod whole;

use std::rc::Rc;

use super::counts::count_text;
use super::parsing_of;
use super::tree_view::TreeView;
use crate::grammar::tree::{Side, Tree};
use crate::parser::count::Count;
use crate::present::export::Figure;
use crate::present::kit::diagram::Diagram;
use crate::present::kit::glyphs::Glyphs;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::timeline::grammar::{ChosenTree, GrammarTimeline};
use crate::timeline::{Direction, Groups, Lazy, settled};
use derivation::Derivation;

/// The derivations of a tree with more nodes are left out of an export.
const MOST_NODES_DERIVED: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Trees<'a> {
    pub timeline: &'a GrammarTimeline,
    /// All of the chosen tree, which is too large to be made for each frame.
    pub drawing: &'a Lazy<Rc<Diagram>>,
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
            Part::Comparison => usize::from(chosen.rival.is_some()),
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

    /// The derivation that a step is part of, and its place there.
    pub fn derivation_at(self, step: usize) -> Option<(Side, usize)> {
        let (group, place) = self.groups().ok()?.locate(step);
        match Part::ALL.get(group)? {
            Part::Derivation(side) => Some((*side, place)),
            Part::Tree | Part::Comparison => None,
        }
    }

    /// Could the step replace another nonterminal than it does?
    pub fn has_other_nonterminal(self, step: usize) -> bool {
        match (self.timeline.chosen_tree(), self.derivation_at(step)) {
            (Ok(chosen), Some((side, place))) => {
                chosen.derivations.expansion(side, place).options > 1
            }
            _ => false,
        }
    }

    fn count(self) -> Result<&'a Count> {
        Ok(&parsing_of(self.timeline)?.trees()?.count)
    }

    fn view_of(self, tree: &'a Tree) -> Result<TreeView<'a>> {
        let sentence = &parsing_of(self.timeline)?.sentence;
        Ok(TreeView { grammar: self.timeline.grammar(), sentence, tree })
    }

    fn derivation(self, side: Side) -> Result<Derivation<'a>> {
        let chosen = self.timeline.chosen_tree()?;
        let view = self.view_of(chosen.tree())?;
        Ok(Derivation { view, chosen, picks: &self.timeline.settings.picks, side })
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
            Err(problem) => return self.no_tree_scene(&problem, look),
        };
        let (group, place) = self.groups()?.locate(step);
        match Part::ALL[group] {
            Part::Tree => self.tree_scene(chosen, look),
            Part::Comparison => self.comparison_scene(chosen, look),
            Part::Derivation(side) => Ok(self.derivation(side)?.scene(place, look)),
        }
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let mut figures = Vec::new();
        if self.timeline.chosen_tree()?.tree().len() <= MOST_NODES_DERIVED {
            for side in [Side::Left, Side::Right] {
                figures.push(self.derivation(side)?.figure()?);
            }
        }
        figures.push(self.tree_figure()?);
        Ok(figures)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.groups()?.leap(step, direction))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("a derivation's next rule")
    }

    /// Before the first step of a derivation, the screen shows the whole tree.
    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        let (side, place) = self.derivation_at(step)?;
        if place == 0 { None } else { Some(self.derivation(side).ok()?.question(place)) }
    }
}
