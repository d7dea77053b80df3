//! A WHILE program from its first derivative to its last bytecode instruction.

pub(crate) mod emission;
pub(crate) mod interpreter;
pub(crate) mod syntax_tree;

use std::cell::OnceCell;

use super::export::Figure;
use super::grammar::combinators::{Combinators, PARSE_ALL};
use super::grammar::counts::{count_text, number_text, trees_text};
use super::jvm::machine::{self, Sheets, Tick};
use super::kit::banner::warning_lines;
use super::kit::diagram::Diagram;
use super::kit::glyphs::ambient;
use super::kit::source::SourcePane;
use super::kit::text::{Line, styled};
use super::legacy::{Command, OldView, Position, Reply, Stage, scan_for_breakpoint, stages};
use super::lexer::{LexStage, Lexical, chains_of, tokens};
use super::predict::Question;
use super::scene::{Body, Explanation, Layout, Look, Pane, Scene, Size, split};
use crate::jvm::jasmin;
use crate::parser::count::Count;
use crate::present::legacy::towards;
use crate::present::regex::chains::Focus;
use crate::source::escape::excerpt;
use crate::source::{Problem, Result, Source, Span};
use crate::timeline::Direction;
use crate::timeline::program::{Chosen, ProgramTimeline};
use crate::timeline::replay::Ending;
use crate::timeline::settings::{ProgramSettings, Settings};
use crate::timeline::settled;
use emission::Emission;
use interpreter::{EXPORTED_STEPS, Moment};
use std::collections::BTreeSet;
use std::rc::Rc;

use num_bigint::BigUint;

const TOKENS: usize = 2;
const PARSE: usize = 3;
const RUN: usize = 4;
const COMPILE: usize = 5;
const JVM: usize = 6;

/// A pane that is not the active one shows a run this far at most.
const PREVIEW_STEPS: u64 = 50_000;

pub(super) struct ProgramView {
    timeline: ProgramTimeline,
    drawn: Drawn,
}

/// Layouts of the chosen tree and its code, made when first shown.
#[derive(Default)]
struct Drawn {
    tree: OnceCell<Rc<Diagram>>,
    emission: OnceCell<Emission>,
    sheets: Sheets,
}

/// What happens in the active stage.
struct Happening<'a> {
    pane: Pane<'a>,
    /// A second pane that the stage cannot do without.
    companion: Option<Pane<'a>>,
    explanation: Explanation,
    error: Option<Span>,
}

impl<'a> Happening<'a> {
    fn new(pane: Pane<'a>, explanation: Explanation) -> Happening<'a> {
        Happening { pane: pane.active(true), companion: None, explanation, error: None }
    }
}

impl ProgramView {
    pub fn new(source: &Rc<Source>, settings: ProgramSettings) -> Result<ProgramView> {
        Ok(ProgramView {
            timeline: ProgramTimeline::new(source, settings)?,
            drawn: Drawn::default(),
        })
    }

    fn lexical(&self, stage: usize) -> Option<Lexical<'_>> {
        let third =
            if self.timeline.settings.longest_match { LexStage::Longest } else { LexStage::Tokens };
        [LexStage::Derive, LexStage::Inject, third]
            .get(stage)
            .map(|&stage| Lexical { lex: &self.timeline.lex, stage })
    }

    fn chosen(&self) -> Result<&Chosen> {
        self.timeline.chosen.as_ref().map_err(Clone::clone)
    }

    fn combinators(&self, step: u64) -> Option<Combinators<'_>> {
        Some(Combinators {
            parsing: &self.timeline.parsed.as_ref().ok()?.parsing,
            step: step as usize,
        })
    }

    fn count(&self) -> Option<Count> {
        self.timeline.parsed.as_ref().ok()?.count().ok()
    }

    fn emission(&self, chosen: &Chosen) -> &Emission {
        self.drawn.emission.get_or_init(|| Emission::of(&chosen.compiled))
    }

    fn moment<'a>(&'a self, chosen: &'a Chosen, step: u64, history: u64) -> Moment<'a> {
        Moment::at(&chosen.run, &self.timeline.source, step, history, ambient())
    }

    fn tick(&self, step: u64) -> Result<Tick<'_>> {
        Ok(Tick::at(self.timeline.execution()?, &self.drawn.sheets, step))
    }

    /// `2 of 5`, or nothing where there is no tree.
    fn tree_number(&self) -> String {
        self.count()
            .map(|count| {
                format!(
                    "{} of {}",
                    number_text(&(&self.timeline.settings.tree + 1u8)),
                    count_text(&count)
                )
            })
            .unwrap_or_default()
    }

    fn tree_pane(&self) -> Pane<'_> {
        let body = move |view| match &self.timeline.chosen {
            Ok(chosen) => self
                .drawn
                .tree
                .get_or_init(|| Rc::new(syntax_tree::diagram(&chosen.program, 16, ambient())))
                .clone()
                .body(view, true),
            Err(_) => Body::note("The set is empty: the program has an error.", view),
        };
        Pane::new("Parse trees", body).captioned(self.tree_number())
    }

    /// The pane of a stage other than the active one, linked to the selection.
    fn bystander(&self, stage: usize, at: Position, look: Look) -> Result<Pane<'_>> {
        let name =
            ["Derivatives", "Values", "Tokens", "Parse trees", "Interpreter", "Jasmin"][stage];
        let (lex, history) = (&self.timeline.lex, look.height as u64 / 2);
        Ok(match (stage, chains_of(lex), &self.timeline.chosen) {
            _ if look.predicting && stage > at.stage => {
                Pane::note(name, "Hidden while you predict.")
            }
            (0, Some(chains), _) => chains.derivatives(Focus::Selection),
            (1, Some(chains), _) => chains.values(None),
            (TOKENS, ..) => tokens::pane(lex, None),
            (PARSE, ..) => self.tree_pane(),
            (RUN, _, Ok(chosen)) => {
                let step = if at.stage == JVM {
                    chosen.run.step_of_statement(self.tick(at.step)?.statement())?
                } else {
                    chosen.run.reach(PREVIEW_STEPS)
                };
                self.moment(chosen, step, history)
                    .pane(self.timeline.settings.newline)
                    .captioned(if at.stage == JVM { "in step" } else { "ahead" })
            }
            (_, _, Ok(chosen)) => self.emission(chosen).pane(&chosen.compiled, None),
            _ => Pane::note(name, "Not reached: the program has an error."),
        })
    }

    fn parse_all(&self, step: u64) -> Happening<'_> {
        let chosen = match &self.timeline.chosen {
            Ok(chosen) => chosen,
            Err(problem) => {
                let last_try = step.checked_sub(1).and_then(|step| self.combinators(step));
                let pane = last_try.map_or_else(
                    || self.tree_pane(),
                    |last| last.growing_tree().captioned("none; the last try"),
                );
                return Happening {
                    error: problem.span,
                    ..Happening::new(pane, Explanation::problem(problem))
                };
            }
        };
        let why = match self.count().filter(|count| *count != Count::Finite(1u8.into())) {
            None if self.timeline.settings.ambiguous => {
                "Just one result uses up all the tokens, even with the ambiguous grammar.".into()
            }
            None => {
                "Just one result uses up all the tokens: this grammar gives each program one tree."
                    .into()
            }
            Some(count) => {
                let is_over = matches!(
                    chosen.run.ending_at(chosen.run.reach(PREVIEW_STEPS)),
                    Some(Ending::Finished)
                );
                let output = excerpt(&chosen.run.tape().output.trim_end().replace('\n', " "), 24);
                let prints = if is_over && !output.is_empty() {
                    format!(", and prints `{output}`")
                } else {
                    String::new()
                };
                format!(
                    "Of the {} with no rest, this one is run and compiled{prints}.",
                    trees_text(&count)
                )
            }
        };
        Happening::new(self.tree_pane(), Explanation::new(PARSE_ALL, why))
    }

    fn happening(&self, at: Position, look: Look) -> Result<Happening<'_>> {
        let located = |ending: &Option<Ending>| match ending {
            Some(Ending::Failed(problem)) => Some(problem.clone().within(&self.timeline.source)),
            _ => None,
        };
        let running = |pane, explanation, failure: Option<Problem>| Happening {
            error: failure.as_ref().and_then(|problem| problem.span),
            ..Happening::new(pane, failure.as_ref().map_or(explanation, Explanation::problem))
        };
        Ok(match (self.lexical(at.stage), at.stage) {
            (Some(stage), _) => Happening {
                companion: (stage.stage == LexStage::Longest).then(|| stage.tokens_so_far(at.step)),
                error: stage.error_span(at.step),
                ..Happening::new(stage.pane(at.step), stage.explain(at.step)?)
            },
            (_, PARSE) => {
                match self.combinators(at.step).and_then(|step| Some((step, step.explain()?))) {
                    Some((step, explanation)) => Happening {
                        companion: Some(step.parsers()),
                        ..Happening::new(step.growing_tree(), explanation)
                    },
                    None => self.parse_all(at.step),
                }
            }
            (_, RUN) => {
                let moment = self.moment(self.chosen()?, at.step, look.height as u64);
                let (explanation, failure) = (moment.explain(), located(&moment.ending));
                running(moment.pane(self.timeline.settings.newline), explanation, failure)
            }
            (_, COMPILE) => {
                let (compiled, emission) =
                    (&self.chosen()?.compiled, self.emission(self.chosen()?));
                let refusal = compiled.refusal.clone().filter(|_| at.step + 1 == emission.steps());
                running(
                    emission.pane(compiled, Some(at.step as usize)),
                    emission.explain(compiled, &self.timeline.source, at.step as usize),
                    refusal,
                )
            }
            _ => {
                let tick = self.tick(at.step)?;
                let (explanation, failure) = (tick.explain(), located(&tick.ending));
                running(tick.pane(), explanation, failure)
            }
        })
    }

    /// All six panes in two rows, with the most room for the active one.
    fn grid<'a>(&'a self, at: Position, look: Look, active: Layout<'a>) -> Result<Layout<'a>> {
        let (own, mut active) = (at.stage.min(COMPILE), Some(active));
        let mut row = |stages: std::ops::Range<usize>| {
            let size = if stages.contains(&own) { Size::Share(3) } else { Size::Share(2) };
            let cell = |stage| match active.take_if(|_| stage == own) {
                Some(active) => {
                    Ok((Size::Share(if matches!(active, Layout::Pane(_)) { 2 } else { 3 }), active))
                }
                None => self.bystander(stage, at, look).map(|pane| (Size::Share(1), pane.into())),
            };
            stages.map(cell).collect::<Result<_>>().map(|cells| (size, Layout::Beside(cells)))
        };
        Ok(Layout::Stacked(vec![row(0..PARSE)?, row(PARSE..JVM)?]))
    }
}

impl OldView for ProgramView {
    fn title(&self) -> Line {
        let settings = &self.timeline.settings;
        let simp = (settings.simp != Default::default())
            .then(|| format!("  simp: {}", settings.simp.name()));
        let tree = settings.ambiguous.then(|| format!("  ambiguous, tree {}", self.tree_number()));
        styled![Heading self.timeline.source.file_name(), Plain simp.unwrap_or_default(), Plain tree.unwrap_or_default()]
    }

    fn stages(&self) -> Vec<Stage> {
        stages(b'1', &["Derive", "Inject", "Tokens", "Parse", "Run", "Compile", "JVM"])
    }

    fn settings(&self) -> Settings {
        Settings::Program(self.timeline.settings.clone())
    }

    fn reach(&self, at: Position) -> Result<Option<u64>> {
        match (self.lexical(at.stage), at.stage, &self.timeline.chosen) {
            (Some(stage), ..) => stage.reach(at.step),
            (_, PARSE, _) => self
                .combinators(0)
                .map(|step| step.parsing.reach(at.step as usize).map(|step| step as u64))
                .transpose(),
            (_, _, Err(_)) => Ok(None),
            (_, RUN, Ok(chosen)) => Ok(Some(chosen.run.reach(at.step))),
            (_, COMPILE, Ok(chosen)) => Ok(Some(at.step.min(self.emission(chosen).steps() - 1))),
            _ => Ok(settled(self.timeline.execution())?
                .ok()
                .map(|execution| execution.replay.reach(at.step))),
        }
    }

    fn length(&self, stage: usize) -> Option<u64> {
        match (self.lexical(stage), stage) {
            (Some(stage), _) => stage.length(),
            (_, PARSE) => self.combinators(0)?.parsing.steps().map(|steps| steps as u64),
            (_, RUN) => self.chosen().ok()?.run.length(),
            (_, COMPILE) => Some(self.emission(self.chosen().ok()?).steps()),
            _ => self.timeline.execution().ok()?.replay.length(),
        }
    }

    fn why_empty(&self, stage: usize) -> String {
        let limit = self
            .timeline
            .lex
            .matching
            .as_ref()
            .and_then(|matching| matching.error())
            .filter(|_| stage < TOKENS);
        limit
            .or_else(|| self.timeline.execution().err())
            .map_or("the program is empty".into(), |problem| problem.headline())
    }

    fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        let Happening { pane, companion, explanation, error } = self.happening(at, look)?;
        let (text, lexing) = (&self.timeline.source, Some(&self.timeline.lex.lexing));
        let source =
            SourcePane { source: text, lexing, error, breakpoints: Some(look.breakpoints) }
                .pane("Source");
        let layout = match companion {
            _ if look.is_roomy() => {
                let active = match companion {
                    Some(companion) => {
                        split!(Beside: Size::Share(1) => companion, Size::Share(if at.stage == PARSE { 1 } else { 2 }) => pane)
                    }
                    None => pane.into(),
                };
                split!(Beside: Size::Fixed((look.width / 4).min(56)) => source, Size::Share(1) => self.grid(at, look, active)?)
            }
            Some(companion) => {
                let left = split!(Stacked: Size::Share(2) => source, Size::Share(3) => companion);
                split!(Beside: Size::Share(1) => left, Size::Share(if at.stage == PARSE { 1 } else { 2 }) => pane)
            }
            None => {
                split!(Beside: Size::Share(if at.stage == JVM { 6 } else { 7 }) => source, Size::Share(11) => pane)
            }
        };
        let warnings = self
            .chosen()
            .ok()
            .filter(|_| at.stage >= COMPILE)
            .map_or(&[][..], |chosen| &chosen.compiled.warnings);
        Ok(Scene {
            banner: warning_lines(warnings, look.width, look.glyphs),
            ..Scene::new(layout, explanation).about(self.span(at))
        })
    }

    fn figures(&self, at: Position) -> Result<Vec<Figure>> {
        match (self.lexical(at.stage), at.stage) {
            (Some(stage), _) => stage.figures(at.step),
            (_, PARSE) => Ok(vec![Figure::tree(
                format!("Parse tree {}", self.tree_number()),
                syntax_tree::diagram(&self.chosen()?.program, usize::MAX, ambient()),
            )]),
            (_, RUN) => Ok(vec![self.moment(self.chosen()?, at.step, EXPORTED_STEPS).figure()?]),
            (_, COMPILE) => Ok(vec![Figure::list(
                "Jasmin",
                jasmin::write(&self.chosen()?.compiled.class).lines().map(String::from),
            )?]),
            _ => machine::figures(self.timeline.execution()?),
        }
    }

    fn leap(&self, at: Position, forward: bool) -> Result<u64> {
        Ok(match (self.lexical(at.stage), at.stage) {
            (Some(stage), _) => stage.leap(at.step, forward),
            (_, PARSE) => self
                .combinators(0)
                .map_or(0, |step| step.parsing.leap(at.step as usize, towards(forward)) as u64),
            (_, RUN) => {
                // A large step goes over the whole statement, or over one round of a loop.
                let Chosen { run, program, .. } = self.chosen()?;
                let (steps, here) = (&run.machine.steps, run.state(at.step).next.index());
                let whole = steps.get(here).map(|step| program[step.stmt].span).unwrap_or_default();
                let outside = (0..steps.len())
                    .filter(|&other| other == here || !whole.contains(steps[other].span(program)));
                run.find(at.step, &outside.collect(), forward)?.max(if forward {
                    at.step + 1
                } else {
                    0
                })
            }
            (_, COMPILE) => self.emission(self.chosen()?).leap(
                &self.chosen()?.compiled,
                at.step as usize,
                if forward { Direction::Forward } else { Direction::Back },
            ) as u64,
            _ => self.timeline.execution()?.over_calls(at.step, forward)?,
        })
    }

    fn counterpart(&self, at: Position, stage: usize) -> Result<u64> {
        match (at.stage, stage, settled(self.timeline.execution())?) {
            (RUN, JVM, Ok(execution)) => execution
                .replay
                .step_of_statement(self.chosen()?.run.state(at.step).clock.statements),
            (JVM, RUN, Ok(_)) => {
                self.chosen()?.run.step_of_statement(self.tick(at.step)?.statement())
            }
            _ => Ok(0),
        }
    }

    fn offers(&self, at: Position) -> Vec<(Command, &'static str)> {
        let several = self.count().is_some_and(|count| count != Count::Finite(1u8.into()));
        let method =
            if self.timeline.settings.longest_match { "tokens by env" } else { "longest match" };
        let all = [
            (several, Command::Next, "next tree"),
            (several, Command::Previous, ""),
            (true, Command::Ambiguity, if at.stage == PARSE { "ambiguous" } else { "" }),
            (at.stage <= TOKENS, Command::Method, if at.stage == TOKENS { method } else { "" }),
            (at.stage < TOKENS, Command::Simplification, ""),
        ];
        all.into_iter().filter(|offer| offer.0).map(|(_, command, word)| (command, word)).collect()
    }

    fn command(&mut self, command: Command, at: Position) -> Result<Reply> {
        let settings = &mut self.timeline.settings;
        match command {
            Command::Simplification => {
                settings.simp = settings.simp.next();
                Ok(Reply::Reopen)
            }
            Command::Ambiguity => {
                settings.ambiguous = !settings.ambiguous;
                settings.tree = BigUint::ZERO;
                Ok(Reply::Reopen)
            }
            Command::Method => {
                settings.longest_match = !settings.longest_match || at.stage != TOKENS;
                Ok(Reply::Go(Position { stage: TOKENS, step: 0 }))
            }
            _ => {
                let trees = self.timeline.parsed.as_ref().map_err(Clone::clone)?.trees()?;
                self.choose_tree(
                    trees
                        .map(|trees| {
                            trees.neighbour(
                                &self.timeline.settings.tree,
                                towards(command == Command::Next),
                            )
                        })
                        .unwrap_or_default(),
                    at,
                )
            }
        }
    }

    fn choose_tree(&mut self, index: BigUint, at: Position) -> Result<Reply> {
        self.timeline.parsed.as_ref().map_err(Clone::clone)?.program(&index)?;
        let was_at_end = self.length(at.stage) == Some(at.step + 1);
        self.timeline.choose(index)?;
        self.drawn = Drawn::default();
        Ok(Reply::Go(if at.stage <= PARSE {
            Position { stage: PARSE, step: u64::MAX }
        } else {
            Position { step: if was_at_end { u64::MAX } else { at.step }, ..at }
        }))
    }

    fn question(&self, next: Position) -> Option<Question> {
        self.lexical(next.stage)?.question(next.step)
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.timeline.source)
    }

    fn span(&self, at: Position) -> Option<Span> {
        match (self.lexical(at.stage), at.stage) {
            (Some(stage), _) => stage.span(at.step),
            (_, PARSE) => self.combinators(at.step)?.span(),
            (_, RUN) => self.moment(self.chosen().ok()?, at.step, 0).span(),
            (_, COMPILE) => self
                .emission(self.chosen().ok()?)
                .span(&self.chosen().ok()?.compiled, at.step as usize),
            _ => self.tick(at.step).ok()?.span(),
        }
    }

    fn find_breakpoint(&self, at: Position, lines: &BTreeSet<usize>, forward: bool) -> Result<u64> {
        let is_marked = |span: Span| lines.contains(&self.timeline.source.line_of(span.start()));
        match at.stage {
            RUN => {
                let Chosen { run, program, .. } = self.chosen()?;
                let steps = run
                    .machine
                    .steps
                    .iter()
                    .enumerate()
                    .filter(|(_, step)| is_marked(step.span(program)));
                run.find(at.step, &steps.map(|(number, _)| number).collect(), forward)
            }
            JVM => self.timeline.execution().and_then(|execution| {
                execution.replay.find(at.step, &execution.places_on(is_marked), forward)
            }),
            _ => scan_for_breakpoint(self, at, lines, forward),
        }
    }

    fn awaits_input(&self, at: Position) -> bool {
        let ending = match at.stage {
            RUN => self.chosen().map(|chosen| chosen.run.ending_at(at.step)),
            JVM => self.timeline.execution().map(|execution| execution.replay.ending_at(at.step)),
            _ => Ok(None),
        };
        matches!(ending, Ok(Some(Ending::NeedsInput)))
    }

    fn supply(&mut self, line: Option<&str>) {
        let ProgramTimeline { settings, chosen, .. } = &mut self.timeline;
        settings.input.add(line);
        chosen.iter().for_each(|chosen| chosen.run.supply(&settings.input));
    }

    fn error(&self) -> Option<Problem> {
        self.chosen().err()
    }
}
