//! A grammar through every construction of a parsing course, with a file or a folder a stage.

mod combinator_stage;
pub(crate) mod combinators;
mod comparison;
mod conflicts;
pub(crate) mod counts;
mod driver;
mod letters;
mod lex;
mod lookup;
mod overview;
mod panes;
mod precedence;
mod report;
pub(crate) mod search;
mod sets;
mod symbols;
mod tables;
mod tree_view;
mod trees;
mod values;
mod witness;

use std::rc::Rc;

use num_bigint::BigUint;

use super::kit::diagram::Diagram;
use super::kit::graph::Plans;
use super::kit::text::{Line, styled};
use super::stage::LAST_STEP;
use super::subject::Texts;
use super::view::{Command, Offer, Position, Reply, Request, StageKey, Stages, View};
use crate::grammar::Grammar;
use crate::grammar::lr::Method;
use crate::grammar::reader::Account;
use crate::source::{Problem, Result, Source};
use crate::timeline::grammar::{GrammarTimeline, Table};
use crate::timeline::parsing::ParseTimeline;
use crate::timeline::settings::{GrammarSettings, Settings};
use crate::timeline::{Direction, Lazy};
use combinator_stage::CombinatorStage;
use conflicts::Conflicts;
use driver::Driver;
use lex::Lex;
use overview::Overview;
pub(crate) use report::report;
use sets::FirstAndFollow;
use tables::Tables;
use trees::Trees;
pub(crate) use witness::witness_pane;

const LEX: StageKey = StageKey('0');
const OVERVIEW: StageKey = StageKey('1');
const COMBINATORS: StageKey = StageKey('2');
const TREES: StageKey = StageKey('3');
const SETS: StageKey = StageKey('4');
const TABLES: StageKey = StageKey('5');
const DRIVER: StageKey = StageKey('6');
const CONFLICTS: StageKey = StageKey('7');

pub(crate) struct GrammarView {
    pub timeline: GrammarTimeline,
    account: Account,
    /// Of the chosen tree.
    drawing: Lazy<Rc<Diagram>>,
    /// Of the LR automata.
    plans: Plans,
}

/// The parse of the input, or why the stages that need one have no steps.
fn parsing_of(timeline: &GrammarTimeline) -> Result<&ParseTimeline> {
    match (&timeline.parsing, timeline.lexical_error()) {
        (Some(parsing), _) => Ok(parsing),
        (None, Some(error)) => Err(error.clone()),
        (None, None) => Err(Problem::new("there is no input; press e to type one")),
    }
}

impl GrammarView {
    pub fn new(
        texts: &Texts,
        grammar: Grammar,
        mut account: Account,
        settings: GrammarSettings,
    ) -> Result<GrammarView> {
        let Texts { main, input, rules, .. } = texts;
        let timeline =
            GrammarTimeline::new(main, grammar, input.as_ref(), rules.as_ref(), settings)?;
        if let Some(parsing) = &timeline.parsing {
            account.warnings.extend_from_slice(&parsing.sentence.notes);
        }
        Ok(GrammarView { timeline, account, drawing: Lazy::default(), plans: Plans::default() })
    }

    fn overview(&self) -> Overview<'_> {
        Overview { timeline: &self.timeline, account: &self.account }
    }

    fn trees(&self) -> Trees<'_> {
        Trees { timeline: &self.timeline, drawing: &self.drawing }
    }

    fn switch_method(&mut self, at: Position) -> Reply {
        self.timeline.set_method(self.timeline.settings.method.next());
        let step = match at.stage {
            TABLES => LAST_STEP,
            CONFLICTS => 0,
            _ => at.step,
        };
        Reply::Go(Position { step, ..at })
    }

    fn choose_tree(&mut self, index: BigUint, at: Position) -> Result<Reply> {
        parsing_of(&self.timeline)?;
        self.timeline.choose_tree(index)?;
        self.drawing = Lazy::default();
        let step = if at.stage == TREES { at.step } else { 0 };
        Ok(Reply::Go(Position { stage: TREES, step }))
    }

    fn another_tree(&mut self, at: Position, direction: Direction) -> Result<Reply> {
        let trees = parsing_of(&self.timeline)?.trees()?;
        let index = trees.neighbour(&self.timeline.chosen_tree()?.index, direction);
        self.choose_tree(index, at)
    }

    /// Goes to the next step with a conflict, or from a stage without such steps to the first
    /// conflict's explanation.
    fn another_conflict(&self, at: Position, direction: Direction) -> Result<Reply> {
        let timeline = &self.timeline;
        let table = timeline.table()?;
        if table.conflict_count() == 0 {
            let method = timeline.settings.method.name();
            return Ok(Reply::Say(format!("The {method} table has no conflicts.")));
        }
        let steps = match (at.stage, table) {
            (TABLES, Table::Lr(lr)) => timeline.steps_of(lr)?.with_conflicts(),
            (DRIVER, _) => timeline.trace()?.conflict_steps(),
            (CONFLICTS, _) => conflicts::first_steps(table),
            _ => return Ok(Reply::Go(Position { stage: CONFLICTS, step: 0 })),
        };
        let next = match direction {
            Direction::Forward => steps.iter().find(|&&step| step > at.step).or(steps.first()),
            Direction::Back => steps.iter().rfind(|&&step| step < at.step).or(steps.last()),
        };
        Ok(match next {
            Some(&step) => Reply::Go(Position { step, ..at }),
            None => Reply::Say("This parse meets no conflict.".into()),
        })
    }
}

impl View for GrammarView {
    fn title(&self) -> Line {
        let method = self.timeline.settings.method.name();
        styled![Heading self.timeline.source.file_name(), Faint "  tables: ", Plain method]
    }

    fn stages(&self) -> Stages<'_> {
        let timeline = &self.timeline;
        let mut stages = Stages::default();
        if let Some(lex) = &timeline.lex {
            stages = stages.with(LEX, Lex(lex));
        }
        stages
            .with(OVERVIEW, self.overview())
            .with(COMBINATORS, CombinatorStage { timeline, trees: self.trees() })
            .with(TREES, self.trees())
            .with(SETS, FirstAndFollow(timeline))
            .with(TABLES, Tables(timeline, &self.plans))
            .with(DRIVER, Driver(timeline, &self.plans))
            .with(CONFLICTS, Conflicts(timeline))
    }

    fn settings(&self) -> Settings {
        Settings::Grammar(self.timeline.settings.clone())
    }

    fn offers(&self, at: Position) -> Vec<Offer> {
        let timeline = &self.timeline;
        let shows_table = matches!(at.stage, TABLES | DRIVER | CONFLICTS);
        let mut offers = Vec::new();
        if at.stage == DRIVER
            && timeline.trace().is_ok_and(|trace| trace.steps[at.step].is_conflict())
        {
            offers.push(Command::OtherAction.hinted("other action"));
        }

        if at.stage == TREES && self.trees().has_other_nonterminal(at.step) {
            offers.push(Command::OtherAction.hinted("other nonterminal"));
        }

        let next = Command::Another(Direction::Forward);
        if at.stage == TREES && timeline.chosen_tree().is_ok_and(|chosen| chosen.rival.is_some()) {
            offers.push(next.hinted("next tree"));
        } else if shows_table && timeline.table().is_ok_and(|table| table.conflict_count() > 0) {
            offers.push(next.hinted("next conflict"));
        } else {
            offers.push(next.unhinted());
        }
        offers.push(Command::Another(Direction::Back).unhinted());

        if matches!(at.stage, TABLES | DRIVER) && timeline.settings.method != Method::Ll1 {
            offers.push(Command::drawing(self.plans.is_preferred));
        }
        let method = Command::Method;
        offers.push(if shows_table { method.hinted("method") } else { method.unhinted() });
        offers
    }

    fn answer(&mut self, request: Request, at: Position) -> Result<Reply> {
        match request {
            Request::Command(Command::Method) => Ok(self.switch_method(at)),
            Request::Command(Command::OtherAction) => {
                if at.stage == DRIVER {
                    self.timeline.take_other_action(at.step)?;
                } else if let Some((side, step)) = self.trees().derivation_at(at.step) {
                    self.timeline.pick_other_nonterminal(side, step)?;
                }
                Ok(Reply::Go(at))
            }
            Request::Command(Command::Another(direction)) if at.stage == TREES => {
                self.another_tree(at, direction)
            }
            Request::Command(Command::Another(direction)) => self.another_conflict(at, direction),
            Request::Command(Command::Drawing) => {
                self.plans.is_preferred ^= true;
                Ok(Reply::Go(at))
            }
            Request::Tree(index) => self.choose_tree(index, at),
            other => Ok(other.declined(at)),
        }
    }

    fn source(&self) -> Option<&Rc<Source>> {
        match &self.timeline.lex {
            Some(lex) => Some(&lex.source),
            None => Some(&self.timeline.parsing.as_ref()?.sentence.source),
        }
    }

    fn is_about_main_text(&self, stage: StageKey) -> bool {
        stage == OVERVIEW
    }

    fn error(&self) -> Option<Problem> {
        self.timeline.input_error().ok()?
    }
}
