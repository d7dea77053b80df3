//! The second step of an LR conflict: a sentence that has a tree for each of its actions.

use super::ConflictView;
use crate::grammar::Symbol;
use crate::grammar::conflict::{Cause, Demand};
use crate::grammar::lr::Method;
use crate::grammar::lr::table::Action;
use crate::grammar::tree::Tree;
use crate::present::grammar::comparison::{Compared, side_by_side};
use crate::present::grammar::precedence::deed;
use crate::present::grammar::tree_view::{TreeView, cited};
use crate::present::kit::layout::{FRAME, arranged};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Mark, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::scene::{Look, Scene};
use crate::source::Result;
use crate::timeline::grammar::Ambiguity;
use crate::timeline::settled;

/// The working shows so many FOLLOW sets.
const MOST_FOLLOW_SETS: usize = 3;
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
        let mut here = styled![Plain format!("{read} • {rest} meets a conflict in state {}", needs[0].state.index())];
        if let Some(side) = needs.iter().position(|need| matches!(need.action, Action::Shift(_))) {
            let stack = grammar.symbols_line(stack_before_shift(&trees[side], position));
            let in_full = here.clone().and(Role::Plain, ", with the stack  ").then(stack);
            if in_full.width(look.glyphs) <= working_width(look.width) {
                here = in_full;
            }
        }
        let why = format!("There the left tree {first}, and the right one {second}.");
        let [left, right] = [0, 1].map(|side| compared[side].parts().plain());
        let splits = format!("the first difference:  {left}  against  {right}");
        let meaning = if splits.chars().count() + "marked = ".len() <= working_width(look.width) {
            &splits
        } else {
            "where the trees first differ"
        };
        let working =
            Working::new(RULE, here, why).keyed([Sign::of_mark(Mark::Changed, "marked", meaning)]);
        let layout = arranged!(Stacked: self.causes_pane(look.width - FRAME, look.glyphs), side_by_side(compared, look));
        Ok(Scene::new(layout, working.failed("Ambiguous").keyed(grammar.signs())))
    }

    fn no_sentence(&self) -> Result<Working> {
        if let Some(working) = self.ruled_out_by_follow() {
            return Ok(working);
        }
        for method in [Method::Slr, Method::Lalr, Method::Lr1] {
            if matches!(settled(self.timeline.obstacle(method))?, Ok(None)) {
                let name = method.name();
                return Ok(Working::new(
                    "a grammar is not ambiguous if its table has no conflict by some method",
                    format!("{name} has more exact lookaheads, and its table has no conflict"),
                    format!("So only this method is too weak. Press m to come to {name}."),
                ));
            }
        }
        let here = format!(
            "short sentences were tried, and none has two trees for the {}",
            self.heading()
        );
        let why = "That proves nothing: the grammar may be ambiguous, or only need more lookahead.";
        let working = Working::new(RULE, here, why);
        let Some(prefix) = self.examples().and_then(|own| own.shortest_prefix(self.number)) else {
            return Ok(working);
        };
        let input = self.timeline.grammar().sentence_line(&prefix.input);
        Ok(working.then(styled![Plain "the parser first meets it after  "].then(input)))
    }

    /// For a conflict that is gone once LR(0) looks at the FOLLOW sets.
    fn ruled_out_by_follow(&self) -> Option<Working> {
        let grammar = self.timeline.grammar();
        let follow = |cause: &Cause| self.timeline.sets.follow(grammar.rule(cause.item.rule).lhs);
        let (idle, live): (Vec<&Cause>, Vec<&Cause>) =
            self.conflict.causes.iter().partition(|cause| {
                cause.demand == Demand::Reduce
                    && !follow(cause).contains(self.conflict.terminal.index())
            });
        if live.len() > 1 && live.iter().any(|cause| cause.demand != Demand::Shift) {
            return None;
        }
        let line = |cause: &Cause| {
            let lhs = Symbol::N(grammar.rule(cause.item.rule).lhs);
            let loss = format!(
                " lacks {}, so reducing by rule {} is wrong here",
                self.quoted_token(),
                grammar.number(cause.item.rule)
            );
            grammar
                .applied("FOLLOW", &[lhs])
                .and(Role::Plain, " = ")
                .then(grammar.terminals_line(follow(cause)))
                .and(Role::Plain, loss)
        };
        let working = Working::new(
            grammar.lettered("reducing to A can be right only if the next token is in FOLLOW(A)"),
            line(idle.first()?),
            "So it is no ambiguity: SLR has no conflict here. Press m to see that.",
        );
        Some(
            idle.into_iter()
                .skip(1)
                .take(MOST_FOLLOW_SETS - 1)
                .map(line)
                .fold(working, Working::then),
        )
    }
}

/// What a parser of this tree has on its stack as it shifts a token: whatever hangs to the left of
/// the path down to that token.
fn stack_before_shift(tree: &Tree, token: usize) -> Vec<Symbol> {
    let mut stack = Vec::new();
    let mut path = Some(Tree::ROOT);
    while let Some(node) = path {
        let children = tree.children(node);
        let finished = children.partition_point(|&child| tree[child].tokens.end as usize <= token);
        stack.extend(children[..finished].iter().map(|&child| tree[child].symbol));
        path = children.get(finished).copied();
    }
    stack
}
