//! The FIRST stage: FIRST and FOLLOW grow, by one clause of their definition a step.

mod table;
mod working;

use super::panes::marked_rules_pane;
use crate::grammar::sets::{Addition, Cause};
use crate::grammar::{RuleId, Symbol};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::arranged;
use crate::present::kit::text::Mark;
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::Result;
use crate::source::escape::counted;
use crate::timeline::grammar::GrammarTimeline;
use crate::timeline::{Direction, Groups};
pub(super) use table::SetsTable;
use working::Application;
pub(super) use working::first_of_row;

#[derive(Clone, Copy)]
pub(super) struct FirstAndFollow<'a>(pub &'a GrammarTimeline);

impl<'a> FirstAndFollow<'a> {
    fn table_at(self, step: usize) -> SetsTable<'a> {
        SetsTable { timeline: self.0, latest: self.0.additions_at(step) }
    }

    /// The steps of FIRST, those of FOLLOW, and the last.
    fn parts(self) -> Groups {
        let [to_first, to_follow] = self.0.set_step_counts();
        Groups::new([to_first, to_follow, 1])
    }

    fn conclusion(self) -> Working {
        let rules = counted(self.0.grammar().own_rules().len(), "rule");
        Working::new(
            "go through the rules again and again, until no set grows",
            format!("one more round through the {rules} adds nothing to any set"),
            "FIRST says how a symbol can begin, and FOLLOW what can come right after it.",
        )
        .succeeded("Complete")
    }
}

impl<'a> Stage<'a> for FirstAndFollow<'a> {
    fn name(&self) -> &'static str {
        "FIRST"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.parts().steps()))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let grammar = self.0.grammar();
        let table = self.table_at(step);
        let application = Application::of(table.clone());
        let addition = application.as_ref().map(|application| application.addition);
        let working = match application {
            Some(application) => application.working(look),
            None => self.conclusion(),
        };
        let current = addition.map(|addition| addition.rule);
        let rules =
            marked_rules_pane(grammar, current, move |rule, at, _| mark(addition, rule, at));
        let sets = table.pane(addition.map(|addition| addition.to), look.glyphs).active(true);
        Ok(Scene::new(arranged!(Beside: rules, sets), working.keyed(grammar.signs())))
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let grammar = self.0.grammar();
        let table = SetsTable::finished(self.0);
        let row = |name| {
            let [first, follow] = table.sets_of(name, usize::MAX);
            vec![grammar.written(Symbol::N(name)), first.plain(), follow.plain()]
        };
        let rows = grammar.own_nonterminals().map(row);
        Ok(vec![Figure::table("FIRST and FOLLOW", &["", "FIRST", "FOLLOW"], rows)?])
    }

    /// A large step is all of FIRST, or all of FOLLOW.
    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.parts().leap(step, direction))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("new members")
    }

    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        let table = self.table_at(step);
        let application = Application::of(table.clone())?;
        let target = application.target().plain();
        let Addition { rule, cause, .. } = application.addition;
        let rule = self.0.grammar().rule_line(rule).plain();
        let prompt = match cause {
            Cause::Start => format!("What is the first member of {target}?"),
            Cause::Vanishes => format!("What is new in {target} from all of  {rule}  ?"),
            Cause::Begins(at) | Cause::Follows { next: at, .. } => {
                format!("What is new in {target} from symbol {} on the right of  {rule}  ?", at + 1)
            }
            Cause::Ends(_) => format!("What is new in {target} from the end of  {rule}  ?"),
        };
        Some(Question::set(prompt, table.latest.clone().map(|new| table.member(new).plain())))
    }
}

/// In the rule of an addition, marks the symbol that gives the members and the one that gets them.
fn mark(addition: Option<Addition>, rule: RuleId, place: usize) -> Mark {
    let is_used = |addition: Addition| match addition.cause {
        _ if addition.rule != rule => false,
        Cause::Vanishes | Cause::Start => true,
        Cause::Begins(at) | Cause::Ends(at) => place == at,
        Cause::Follows { at, next } => place == at || place == next,
    };
    if addition.is_some_and(is_used) { Mark::Changed } else { Mark::None }
}
