//! What the declarations of precedence make of each tree, in words.

use num_bigint::BigUint;

use super::Trees;
use crate::grammar::Grammar;
use crate::grammar::lr::replay::{Ground, Need, Objection};
use crate::grammar::lr::table::{Action, Settlement};
use crate::present::grammar::counts::{count_text, number_text};
use crate::present::grammar::parsing_of;
use crate::present::grammar::precedence::{Weighing, deed};
use crate::present::grammar::tree_view::cited;
use crate::source::Result;
use crate::timeline::grammar::Standing;
use crate::timeline::settled;

/// The characters of the input that say where a tree is refused.
const ROOM_FOR_PLACE: usize = 20;

/// A report says what becomes of so many trees.
const MOST_TREES_REPORTED: u8 = 8;

/// `tree 2`.
pub(super) fn tree_name(index: &BigUint) -> String {
    format!("tree {}", number_text(&(index + 1u8)))
}

/// `None` if no declaration is the ground.
pub(super) fn weighing(grammar: &Grammar, objection: Objection) -> Option<Weighing<'_>> {
    let Ground::Declared(rule, settlement) = objection.ground else { return None };
    Some(Weighing { grammar, rule, token: objection.need.next, settlement })
}

impl Trees<'_> {
    /// `2 of 5, ruled out`.
    pub(super) fn caption(self, index: &BigUint, standing: Standing) -> Result<String> {
        let verdict = match standing {
            Standing::Undeclared => "",
            Standing::Built => ", the parser's",
            Standing::Refused(Objection { ground: Ground::Declared(..), .. }) => ", ruled out",
            Standing::Refused(_) => ", passed over",
        };
        Ok(format!("{} of {}{verdict}", number_text(&(index + 1u8)), count_text(self.count()?)))
    }

    /// One sentence on where and why the parser leaves the tree with this index.
    pub(super) fn refusal(self, index: &BigUint, objection: Objection) -> Result<String> {
        let grammar = self.timeline.grammar();
        let Need { next, position, action, .. } = objection.need;
        let instead = match objection.ground {
            Ground::Preferred(other) => deed(grammar, other, next),
            Ground::Declared(_, Settlement::DoesNotGroup) => "reports an error".into(),
            Ground::Declared(rule, _) => match action {
                Action::Reduce(_) => format!("shifts {}", grammar.quoted(next)),
                Action::Shift(_) | Action::Accept => deed(grammar, Action::Reduce(rule), next),
            },
        };
        let name = tree_name(index);
        let verdict = match weighing(grammar, objection) {
            Some(weighing) => format!("{} rules out {name}", weighing.decider()),
            None => format!("No declaration rules out {name}, but it loses a conflict"),
        };
        let read =
            cited(grammar, &parsing_of(self.timeline)?.sentence, 0..position, ROOM_FOR_PLACE);
        let needed = deed(grammar, action, next);
        Ok(format!("{verdict}: after {read} it {needed}, and the parser {instead}."))
    }

    /// For a report, a sentence for each of the first trees. There is none without declarations, or
    /// if the parser builds the only tree.
    pub fn standings(self) -> Result<Vec<String>> {
        let timeline = self.timeline;
        let chosen = timeline.chosen_tree()?;
        match chosen.standing {
            Standing::Undeclared => return Ok(Vec::new()),
            Standing::Built if chosen.rival.is_none() => return Ok(Vec::new()),
            Standing::Built | Standing::Refused(_) => {}
        }
        let mut sentences = Vec::new();
        if let Some(index) = timeline.parsers_tree()? {
            sentences
                .push(format!("With the declarations, an LR parser builds {}.", tree_name(index)));
        }
        let mut indexes: Vec<BigUint> = (0..MOST_TREES_REPORTED).map(BigUint::from).collect();
        if !indexes.contains(&chosen.index) {
            indexes.push(chosen.index.clone());
        }
        let trees = parsing_of(timeline)?.trees()?;
        for index in indexes {
            if let Ok(tree) = settled(trees.tree(timeline.grammar(), &index))?
                && let Standing::Refused(objection) = timeline.standing(&tree)?
            {
                sentences.push(self.refusal(&index, objection)?);
            }
        }
        Ok(sentences)
    }
}
