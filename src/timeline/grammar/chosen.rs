//! The one parse tree that is on show, out of all that an input has.

use num_bigint::BigUint;

use super::GrammarTimeline;
use crate::grammar::derivation::Derivations;
use crate::grammar::lr::Method;
use crate::grammar::lr::replay::{Objection, objection};
use crate::grammar::lr::table::LrTable;
use crate::grammar::trace::{Choices, Trace};
use crate::grammar::tree::{Side, Tree, TreeNode};
use crate::source::Result;
use crate::timeline::{Direction, Lazy, settled};

pub(crate) struct ChosenTree {
    /// Counted from 0.
    pub index: BigUint,
    pub standing: Standing,
    pub derivations: Derivations,
    /// The tree to compare it with, if there is another that is within the limits.
    pub rival: Option<Rival>,
}

/// The parser's tree, or else the one after the chosen tree.
pub(crate) struct Rival {
    pub index: BigUint,
    pub standing: Standing,
    pub tree: Tree,
    /// In the chosen tree and in this one, the path up from where they first differ.
    pub parting: [Vec<TreeNode>; 2],
}

/// What the declarations of precedence make of a tree.
#[derive(Clone, Copy)]
pub(crate) enum Standing {
    /// The grammar has none.
    Undeclared,
    /// It is the parser's tree.
    Built,
    Refused(Objection),
}

impl ChosenTree {
    pub fn tree(&self) -> &Tree {
        &self.derivations.tree
    }
}

impl GrammarTimeline {
    pub fn chosen_tree(&self) -> Result<&ChosenTree> {
        self.built.chosen_tree.get(|| {
            let trees = self.parsed_input()?.trees()?;
            // An edit can take the wanted tree away.
            let index = match &self.settings.tree {
                Some(wanted) if trees.has(wanted) => wanted.clone(),
                _ => self.parsers_tree()?.cloned().unwrap_or_default(),
            };
            let tree = trees.tree(self.grammar(), &index)?;
            let standing = self.standing(&tree)?;
            let rival = settled(self.rival(&index, &tree))?.unwrap_or(None);
            let derivations = Derivations::of(tree, &self.settings.picks);
            Ok(ChosenTree { index, standing, derivations, rival })
        })
    }

    fn rival(&self, chosen_index: &BigUint, chosen: &Tree) -> Result<Option<Rival>> {
        let trees = self.parsed_input()?.trees()?;
        let index = match self.parsers_tree()? {
            Some(built) if built != chosen_index => built.clone(),
            _ => trees.neighbour(chosen_index, Direction::Forward),
        };
        if index == *chosen_index {
            return Ok(None);
        }
        let tree = trees.tree(self.grammar(), &index)?;
        let [own, theirs] = chosen.parting_from(&tree).expect("no tree has two numbers");
        let parting = [chosen.path_up_from(own), tree.path_up_from(theirs)];
        Ok(Some(Rival { index, standing: self.standing(&tree)?, tree, parting }))
    }

    /// An error says that there is no such tree, and leaves the choice as it is.
    pub fn choose_tree(&mut self, index: BigUint) -> Result<()> {
        self.parsed_input()?.trees()?.tree(self.grammar(), &index)?;
        self.settings.tree = Some(index);
        self.settings.picks.clear();
        self.built.chosen_tree = Lazy::default();
        Ok(())
    }

    /// Makes a step of a derivation replace the next nonterminal along, going round at the end.
    /// Later picks no longer apply.
    pub fn pick_other_nonterminal(&mut self, side: Side, step: usize) -> Result<()> {
        let options = self.chosen_tree()?.derivations.expansion(side, step).options as usize;
        let picks = &mut self.settings.picks;
        let passed_over = picks.get(&(side, step)).map_or(1, |pick| pick + 1);
        picks.retain(|&(own_side, own_step), _| own_side != side || own_step < step);
        if passed_over < options {
            picks.insert((side, step), passed_over);
        }
        self.built.chosen_tree = Lazy::default();
        Ok(())
    }

    /// The table that gives the declarations their meaning, if there are any. It is yacc's whatever
    /// the method, so that the trees do not change with that.
    fn declared_table(&self) -> Result<Option<&LrTable>> {
        if self.grammar().declarations.is_empty() {
            return Ok(None);
        }
        Ok(settled(self.lr(Method::Lalr))?.ok().map(|lr| &lr.table))
    }

    pub fn standing(&self, tree: &Tree) -> Result<Standing> {
        let Some(table) = self.declared_table()? else { return Ok(Standing::Undeclared) };
        let input = &self.parsed_input()?.sentence.terminals;
        Ok(objection(self.grammar(), table, tree, input).map_or(Standing::Built, Standing::Refused))
    }

    /// The index of the tree that the declarations choose, if they choose one and it can be found.
    pub fn parsers_tree(&self) -> Result<Option<&BigUint>> {
        let found = self.built.parsers_tree.get(|| {
            let parsing = self.parsed_input()?;
            let trees = parsing.trees()?;
            let (Some(root), Some(table)) = (trees.parse.root(), self.declared_table()?) else {
                return Ok(None);
            };
            let grammar = self.grammar();
            let input = &parsing.sentence.terminals;
            let trace = Trace::bottom_up(grammar, table, input, &Choices::new())?;
            match trace.top(trace.last_step()).node {
                Some(top) if trace.is_accepted() => {
                    trees.parse.forest.index_of(grammar, root, &trees.count, &trace.tree, top)
                }
                _ => Ok(None),
            }
        });
        Ok(settled(found)?.ok().and_then(Option::as_ref))
    }
}
