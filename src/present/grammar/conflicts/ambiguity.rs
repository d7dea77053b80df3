//! The second step of an LR conflict: a sentence that has a tree for each of its actions.

use super::ConflictView;
use crate::grammar::lr::Method;
use crate::grammar::lr::table::Action;
use crate::present::grammar::comparison::{Compared, side_by_side};
use crate::present::grammar::precedence::deed;
use crate::present::grammar::tree_view::{TreeView, cited};
use crate::present::kit::layout::arranged;
use crate::present::kit::text::styled;
use crate::present::kit::working::{Working, working_width};
use crate::present::scene::{Look, Scene};
use crate::source::Result;
use crate::timeline::grammar::Ambiguity;
use crate::timeline::settled;

const RULE: &str = "if a sentence has a tree for each action, the grammar is ambiguous";

impl<'a> ConflictView<'a> {
    pub(super) fn ambiguity_scene(&self, look: Look) -> Result<Scene<'a>> {
        let Some(Ambiguity { sentence, trees, parting, needs }) = self.ambiguity()? else {
            return Ok(Scene::new(self.causes_layout(look), self.no_sentence()?));
        };
        let grammar = self.timeline.grammar();
        let compared = [0, 1].map(|side| Compared {
            view: TreeView { grammar, sentence, tree: &trees[side] },
            parting: &parting[side],
            caption: match needs[side].action {
                Action::Shift(_) => "by shifting".into(),
                Action::Reduce(_) => "by reducing".into(),
                Action::Accept => "by accepting".into(),
            },
        });
        let room = working_width(look.width) * 3 / 4;
        let position = needs[0].position;
        let read = cited(grammar, sentence, 0..position, room);
        let rest = cited(grammar, sentence, position..sentence.len(), room);
        let [first, second] = needs.map(|need| deed(grammar, need.action, need.next));
        let working = Working::new(
            RULE,
            format!("{read} • {rest} meets a conflict in state {}", needs[0].state.index()),
            format!("There the left tree {first}, and the right one {second}."),
        );
        let layout = arranged!(Stacked: self.causes_pane(false), side_by_side(compared, look));
        Ok(Scene::new(layout, working.keyed(grammar.signs())))
    }

    fn no_sentence(&self) -> Result<Working> {
        let here = format!("a bounded search found no such sentence for the {}", self.heading());
        let mut why =
            "That proves nothing: the grammar may be ambiguous, or only need more lookahead."
                .into();
        for method in [Method::Slr, Method::Lalr, Method::Lr1] {
            if matches!(settled(self.timeline.obstacle(method))?, Ok(None)) {
                why = format!(
                    "There is none: the {} table has no conflict, so the grammar is not ambiguous. \
                     Press m to come to that method.",
                    method.name()
                );
                break;
            }
        }
        let working = Working::new(RULE, here, why);
        let Some(prefix) = self.examples().and_then(|own| own.shortest_prefix(self.number)) else {
            return Ok(working);
        };
        let input = self.timeline.grammar().sentence_line(&prefix.input);
        Ok(working.then(styled![Plain "the parser first meets it after  "].then(input)))
    }
}
