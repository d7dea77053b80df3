//! A grammar through every construction of a parsing course, with a file for each stage.

pub(crate) mod combinators;
mod conflicts;
pub(crate) mod counts;
mod driver;
mod items;
mod overview;
mod report;
pub(crate) mod search;
mod sets;
mod symbols;
mod tables;
mod trees;

use super::export::Figure;
use super::kit::banner::warning_lines;
use super::kit::source::SourcePane;
use super::kit::text::{Line, Mark, Role, labelled, styled};
use super::legacy::{Command, OldView, Position, Reply, Stage};
use super::lexer::{LexStage, Lexical, lex_timeline};
use super::predict::Question;
use super::scene::{Body, Explanation, Layout, Look, POINTER, Pane, Scene, Size, Viewport, split};
use super::stage::Stage as _;
use super::subject::Texts;
use crate::grammar::lr::Method;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::present::kit::glyphs::ambient;
use crate::present::legacy::towards;
use crate::source::{Problem, Result, Source, Span};
use crate::timeline::grammar::GrammarTimeline;
use crate::timeline::parsing::ParseTimeline;
use crate::timeline::settings::{GrammarSettings, Settings};
use crate::timeline::{Lazy, settled};
use combinators::{ActivePane, Combinators, Parse, call_counts};
use counts::{count_text, trees_text};
use std::rc::Rc;

use num_bigint::BigUint;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Lex,
    Overview,
    Combinators,
    Trees,
    Sets,
    Tables,
    Driver,
    Conflicts,
}

const PHASES: [(Phase, &str); 8] = [
    (Phase::Lex, "Lex"),
    (Phase::Overview, "Grammar"),
    (Phase::Combinators, "Combinators"),
    (Phase::Trees, "Trees"),
    (Phase::Sets, "FIRST"),
    (Phase::Tables, "Tables"),
    (Phase::Driver, "Parse"),
    (Phase::Conflicts, "Conflicts"),
];

pub(crate) struct GrammarView {
    pub timeline: GrammarTimeline,
    manner: &'static str,
    pub warnings: Vec<Problem>,
    chosen_tree: Lazy<trees::Chosen>,
    additions: std::cell::OnceCell<Vec<Vec<usize>>>,
    item_steps: Lazy<crate::timeline::Groups>,
}

impl GrammarView {
    pub fn new(
        texts: &Texts,
        grammar: Grammar,
        manner: &'static str,
        warnings: Vec<Problem>,
        settings: GrammarSettings,
    ) -> Result<GrammarView> {
        let lex = texts
            .rules
            .as_ref()
            .zip(texts.input.as_ref())
            .map(|(rules, input)| lex_timeline(rules, input, &settings.lexer))
            .transpose()?;
        let timeline =
            GrammarTimeline::new(&texts.main, grammar, texts.input.as_ref(), lex, settings)?;
        Ok(GrammarView {
            timeline,
            manner,
            warnings,
            chosen_tree: Lazy::default(),
            additions: Default::default(),
            item_steps: Lazy::default(),
        })
    }

    fn grammar(&self) -> &Grammar {
        self.timeline.grammar()
    }

    fn method(&self) -> Method {
        self.timeline.settings.method
    }

    fn phases(&self) -> &'static [(Phase, &'static str)] {
        &PHASES[usize::from(self.timeline.lex.is_none())..]
    }

    fn phase(&self, at: Position) -> Phase {
        self.phases()[at.stage].0
    }

    fn position(&self, phase: Phase, step: u64) -> Position {
        Position { stage: phase as usize - usize::from(self.timeline.lex.is_none()), step }
    }

    fn lexical(&self) -> Result<Lexical<'_>> {
        self.timeline
            .lex
            .as_ref()
            .map(|lex| Lexical { lex, stage: LexStage::Longest })
            .ok_or_else(|| Problem::new("there is no lexer"))
    }

    fn parsing(&self) -> Result<&ParseTimeline> {
        let lexical_error = || self.timeline.lex.as_ref()?.lexing.error.clone();
        self.timeline.parsing.as_ref().ok_or_else(|| {
            lexical_error()
                .unwrap_or_else(|| Problem::new("there is no input; press e to type one"))
        })
    }

    fn line_of(&self, rule: RuleId) -> usize {
        self.timeline.source.line_of(self.grammar().rule(rule).span.start()) + 1
    }

    /// The numbered rules, with their symbols marked as `mark` says.
    fn rules_pane<'a>(
        &'a self,
        current: Option<RuleId>,
        mark: impl Fn(RuleId, usize, Symbol) -> Mark + Copy + 'a,
    ) -> Pane<'a> {
        Pane::new("Grammar", move |view| rules_body(self.grammar(), current, mark, view))
    }

    fn input_pane<'a>(&'a self, error: Option<Span>, look: Look<'a>) -> Result<(Size, Layout<'a>)> {
        let (source, lexing) =
            (&self.parsing()?.sentence.source, self.timeline.lex.as_ref().map(|lex| &lex.lexing));
        let height = (source.line_count().max(source.text.len() / look.width + 1) + 2)
            .min(look.height / 5 + 1);
        Ok((
            Size::Fixed(height),
            SourcePane { source, lexing, error, breakpoints: Some(look.breakpoints) }
                .pane("Input")
                .into(),
        ))
    }

    /// On a large screen, the rules stand to the left of every stage.
    fn beside_rules<'a>(
        &'a self,
        current: Option<RuleId>,
        layout: Layout<'a>,
        look: Look,
    ) -> Layout<'a> {
        if look.is_roomy() {
            split!(Beside: Size::Share(1) => self.rules_pane(current, |_, _, _| Mark::None), Size::Share(4) => layout)
        } else {
            layout
        }
    }

    fn combinators<'a>(&'a self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let mut scene =
            Parse { parsing: self.parsing()?, active: ActivePane::Parsers }.scene(step, look)?;
        let parsers = scene.companion.take().expect("the parsers are the stage's companion");
        let panes = split!(Beside: Size::Share(1) => parsers, Size::Share(1) => scene.layout);
        let layout =
            Layout::Stacked(vec![self.input_pane(scene.fault, look)?, (Size::Share(1), panes)]);
        Ok(Scene { layout: self.beside_rules(None, layout, look), ..scene })
    }

    fn combinator_figures(&self) -> Result<Vec<Figure>> {
        let stage = Parse { parsing: self.parsing()?, active: ActivePane::Parsers };
        let mut figures = stage.figures(0, ambient())?;
        if self.chosen().is_ok() {
            figures.push(self.tree_figure()?);
        }
        Ok(figures)
    }

    fn steps(&self, phase: Phase) -> Result<Option<usize>> {
        Ok(Some(match phase {
            Phase::Lex => return Ok(self.lexical()?.length().map(|steps| steps as usize)),
            Phase::Combinators => return Ok(self.parsing()?.steps()),
            Phase::Overview => overview::STEPS,
            Phase::Trees => self.tree_steps()?,
            Phase::Sets => self.timeline.sets.additions.len() + 1,
            Phase::Tables => self.item_steps()?.steps() + self.cell_steps()? + 1,
            Phase::Driver => self.parsing().and_then(|_| self.timeline.trace())?.steps.len(),
            Phase::Conflicts => self.conflict_steps()?,
        }))
    }
}

fn rules_body<'a>(
    grammar: &'a Grammar,
    current: Option<RuleId>,
    mark: impl Fn(RuleId, usize, Symbol) -> Mark + Copy + 'a,
    view: Viewport,
) -> Body<'a> {
    let (count, width) = (grammar.own_rules().len(), view.width.saturating_sub(POINTER));
    let row = move |index: usize| {
        let rule = RuleId::new(index);
        let number = styled![Faint format!("{:>1$} ", index + 1, count.to_string().len())];
        labelled(
            number,
            grammar.marked_rule(rule, None, |at, symbol| mark(rule, at, symbol)),
            width,
            view.glyphs,
        )
    };
    Body::new(count, row).pointing(current.map(RuleId::index).filter(|&rule| rule < count))
}

impl OldView for GrammarView {
    fn title(&self) -> Line {
        styled![Heading self.timeline.source.file_name(), Faint "  method: ", Plain self.method().name()]
    }

    fn stages(&self) -> Vec<Stage> {
        self.phases()
            .iter()
            .map(|&(phase, name)| Stage { key: char::from(b'0' + phase as u8), name })
            .collect()
    }

    fn settings(&self) -> Settings {
        Settings::Grammar(self.timeline.settings.clone())
    }

    fn reach(&self, at: Position) -> Result<Option<u64>> {
        match (self.phase(at), &self.timeline.parsing) {
            (Phase::Lex, _) => self.lexical()?.reach(at.step),
            (Phase::Combinators, Some(parsing)) => {
                Ok(Some(parsing.reach(at.step as usize)? as u64))
            }
            (phase, _) => Ok(settled(self.steps(phase))?
                .ok()
                .flatten()
                .map(|steps| at.step.min(steps as u64 - 1))),
        }
    }

    fn length(&self, stage: usize) -> Option<u64> {
        self.steps(self.phases()[stage].0).ok()?.map(|steps| steps as u64)
    }

    fn why_empty(&self, stage: usize) -> String {
        self.steps(self.phases()[stage].0)
            .err()
            .map_or("the input is empty".into(), |problem| problem.message.clone())
    }

    fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        let step = at.step as usize;
        match self.phase(at) {
            Phase::Lex => self.lexical().and_then(|stage| {
                Ok(Scene::new(
                    stage.longest_layout(at.step, look, "Input"),
                    stage.explain(at.step)?,
                )
                .about(stage.span(at.step)))
            }),
            Phase::Overview => self.overview(step, look),
            Phase::Combinators => self.combinators(step, look),
            Phase::Trees => self.trees(step, look),
            Phase::Sets => Ok(self.sets(step)),
            Phase::Tables => match step.checked_sub(self.item_steps()?.steps()) {
                None => self.items(step, look),
                Some(cell) => self.table(cell, look),
            },
            Phase::Driver => self.driver(step, look),
            Phase::Conflicts => self.conflicts(step, look),
        }
    }

    fn figures(&self, at: Position) -> Result<Vec<Figure>> {
        match self.phase(at) {
            Phase::Lex => self.lexical()?.figures(at.step),
            Phase::Overview => self.overview_figures(),
            Phase::Combinators => self.combinator_figures(),
            Phase::Trees => self.tree_figures(),
            Phase::Sets => Ok(vec![self.sets_figure()?]),
            Phase::Tables => self.table_figures(),
            Phase::Driver => {
                Ok([self.trace_figure()?].into_iter().chain(self.driven_tree()?).collect())
            }
            Phase::Conflicts => self.conflict_figures(at.step as usize),
        }
    }

    fn leap(&self, at: Position, forward: bool) -> Result<u64> {
        let step = at.step as usize;
        Ok(match self.phase(at) {
            Phase::Lex => self.lexical()?.leap(at.step, forward) as usize,
            Phase::Combinators => self.parsing()?.leap(step, towards(forward)),
            Phase::Trees => self.tree_parts()?.leap(step, towards(forward)),
            Phase::Tables => self.leap_tables(step, forward)?,
            Phase::Driver => {
                let steps = &self.timeline.trace()?.steps;
                let token = steps[if forward { step } else { step.saturating_sub(1) }].position
                    + u32::from(forward);
                steps.partition_point(|step| step.position < token)
            }
            Phase::Sets => {
                let additions = &self.timeline.sets.additions;
                let first_end = additions.partition_point(|addition| addition.is_to_first());
                crate::timeline::Groups::new([first_end, additions.len() - first_end, 1])
                    .leap(step, towards(forward))
            }
            Phase::Overview | Phase::Conflicts => {
                if forward {
                    step + 1
                } else {
                    step.saturating_sub(1)
                }
            }
        } as u64)
    }

    fn offers(&self, at: Position) -> Vec<(Command, &'static str)> {
        let phase = self.phase(at);
        let is_choice = phase == Phase::Driver
            && self.timeline.trace().is_ok_and(|trace| trace.steps[at.step as usize].options > 1);
        let next = match phase {
            Phase::Trees if self.has_other_trees() => "next tree",
            Phase::Tables | Phase::Driver | Phase::Conflicts
                if self.conflict_count().is_ok_and(|count| count > 0) =>
            {
                "next conflict"
            }
            _ => "",
        };
        let method = if matches!(phase, Phase::Tables | Phase::Driver | Phase::Conflicts) {
            "method"
        } else {
            ""
        };
        is_choice
            .then_some((Command::OtherAction, "other action"))
            .into_iter()
            .chain([(Command::Next, next), (Command::Previous, ""), (Command::Method, method)])
            .collect()
    }

    fn command(&mut self, command: Command, at: Position) -> Result<Reply> {
        let (phase, forward) = (self.phase(at), command == Command::Next);
        match (command, phase) {
            (Command::Method, _) => {
                self.timeline.set_method(self.method().next());
                self.item_steps = Lazy::default();
                Ok(Reply::Go(Position {
                    step: if phase == Phase::Tables {
                        u64::MAX
                    } else if phase == Phase::Conflicts {
                        0
                    } else {
                        at.step
                    },
                    ..at
                }))
            }
            (Command::OtherAction, _) => {
                let options = self.timeline.trace()?.steps[at.step as usize].options;
                self.timeline.take_other_action(at.step as usize, options as usize);
                Ok(Reply::Go(at))
            }
            (_, Phase::Trees) => self.choose_tree(
                self.parsing()?.trees()?.neighbour(&self.timeline.settings.tree, towards(forward)),
                at,
            ),
            _ => self.next_conflict(at, forward),
        }
    }

    fn choose_tree(&mut self, index: BigUint, at: Position) -> Result<Reply> {
        self.parsing()?.trees()?.tree(self.grammar(), &index)?;
        (self.timeline.settings.tree, self.chosen_tree) = (index, Lazy::default());
        Ok(Reply::Go(if self.phase(at) == Phase::Trees {
            at
        } else {
            self.position(Phase::Trees, 0)
        }))
    }

    fn question(&self, next: Position) -> Option<Question> {
        match self.phase(next) {
            Phase::Lex => self.lexical().ok()?.question(next.step),
            Phase::Driver => self.ask_action(next.step as usize),
            _ => None,
        }
    }

    fn source(&self) -> Option<&Rc<Source>> {
        self.timeline.lex.as_ref().map(|lex| &lex.source).or(self
            .timeline
            .parsing
            .as_ref()
            .map(|parsing| &parsing.sentence.source))
    }

    fn span(&self, at: Position) -> Option<Span> {
        match self.phase(at) {
            Phase::Lex => self.lexical().ok()?.span(at.step),
            Phase::Combinators => {
                Combinators { parsing: self.parsing().ok()?, step: at.step as usize }.span()
            }
            Phase::Driver => Some(
                self.parsing()
                    .ok()?
                    .sentence
                    .span(self.timeline.trace().ok()?.steps[at.step as usize].position as usize),
            ),
            _ => None,
        }
    }

    fn error(&self) -> Option<Problem> {
        self.timeline
            .lex
            .as_ref()
            .and_then(|lex| lex.lexing.error.clone())
            .or_else(|| self.timeline.parsing.as_ref()?.rejection().ok()?)
    }
}
