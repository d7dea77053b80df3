//! Presents a view that dispatches on stage numbers as a list of stages.

use std::collections::BTreeSet;
use std::rc::Rc;

use num_bigint::BigUint;

use super::export::Figure;
use super::kit::glyphs::Glyphs;
use super::kit::text::Line;
use super::predict::Question;
use super::scene::{Look, Scene};
use super::{stage, view};
use crate::source::{Problem, Result, Source, Span, progress};
use crate::timeline::Direction;
use crate::timeline::settings::Settings;

/// Steps count from 0 here, and from 1 on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub stage: usize,
    pub step: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Stage {
    pub key: char,
    pub name: &'static str,
}

pub(super) fn stages(first_key: u8, names: &[&'static str]) -> Vec<Stage> {
    names.iter().zip(first_key..).map(|(&name, key)| Stage { key: key.into(), name }).collect()
}

/// What a view may offer besides moving about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Simplification,
    Ambiguity,
    Method,
    OtherAction,
    /// The next or previous tree or conflict.
    Next,
    Previous,
}

pub(crate) enum Reply {
    Go(Position),
    /// The view has to be made again with these settings.
    Reopen,
    Say(String),
}

pub(crate) trait OldView {
    /// What is on show, and the choices in force.
    fn title(&self) -> Line;
    fn stages(&self) -> Vec<Stage>;
    fn settings(&self) -> Settings;

    /// Does the work needed to show `at`, and gives the last step of its stage up to there.
    /// `None` means that the stage has no steps, as after an error in an earlier one.
    fn reach(&self, at: Position) -> Result<Option<u64>>;

    /// The number of steps in a stage, if that is known yet.
    fn length(&self, stage: usize) -> Option<u64>;

    /// `at` must have been reached.
    fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>>;

    fn figures(&self, at: Position) -> Result<Vec<Figure>>;

    /// Where a large step leads. Past the end of the stage, it leads into the next.
    fn leap(&self, at: Position, forward: bool) -> Result<u64> {
        Ok(if forward { at.step + 1 } else { at.step.saturating_sub(1) })
    }

    /// The step at which to enter `stage` when coming from `at` by its key.
    fn counterpart(&self, _at: Position, _stage: usize) -> Result<u64> {
        Ok(0)
    }

    /// Why a stage has no steps.
    fn why_empty(&self, _stage: usize) -> String {
        "an earlier stage ends in an error".into()
    }

    /// The commands that work here, each with a word for the footer.
    fn offers(&self, _at: Position) -> Vec<(Command, &'static str)> {
        Vec::new()
    }

    /// Only called with a command on offer.
    fn command(&mut self, _command: Command, at: Position) -> Result<Reply> {
        Ok(Reply::Go(at))
    }

    /// Makes the tree with this index the chosen one.
    fn choose_tree(&mut self, _index: BigUint, _at: Position) -> Result<Reply> {
        Ok(Reply::Say("There are no trees to choose from here.".into()))
    }

    /// What predict mode asks before it shows `next`.
    fn question(&self, _next: Position) -> Option<Question> {
        None
    }

    /// The text whose lines can have breakpoints.
    fn source(&self) -> Option<&Rc<Source>> {
        None
    }

    /// The part of that text that a step is about.
    fn span(&self, _at: Position) -> Option<Span> {
        None
    }

    /// The next or previous step of the stage that comes to one of `lines`, or else that end of the stage.
    fn find_breakpoint(&self, at: Position, lines: &BTreeSet<usize>, forward: bool) -> Result<u64> {
        scan_for_breakpoint(self, at, lines, forward)
    }

    fn awaits_input(&self, _at: Position) -> bool {
        false
    }

    /// Gives a running program a line of input, or with `None` the end of it.
    fn supply(&mut self, _line: Option<&str>) {}

    /// The first error in the texts, for the editor to show.
    fn error(&self) -> Option<Problem> {
        None
    }
}

pub(super) fn scan_for_breakpoint(
    view: &(impl OldView + ?Sized),
    at: Position,
    lines: &BTreeSet<usize>,
    forward: bool,
) -> Result<u64> {
    let line =
        |step: u64| Some(view.source()?.line_of(view.span(Position { step, ..at })?.start()));
    let mut step = at.step;
    loop {
        progress::tick("looking for a breakpoint", step as usize, None)?;
        let next = if forward {
            view.reach(Position { step: step + 1, ..at })?.unwrap_or(step)
        } else {
            step.saturating_sub(1)
        };
        if next == step
            || (line(next).is_some_and(|line| lines.contains(&line))
                && (next == 0 || line(next - 1) != line(next)))
        {
            return Ok(next);
        }
        step = next;
    }
}

pub(crate) struct Adapted<V>(pub V);

struct Numbered<'a>(&'a dyn OldView, usize);

impl Numbered<'_> {
    fn at(&self, step: usize) -> Position {
        Position { stage: self.1, step: step as u64 }
    }
    fn sibling(&self, name: &str) -> Option<usize> {
        self.0.stages().iter().position(|stage| stage.name == name)
    }
}

impl<'a> stage::Stage<'a> for Numbered<'a> {
    fn name(&self) -> &'static str {
        self.0.stages()[self.1].name
    }
    fn length(&self) -> Result<Option<usize>> {
        match self.0.reach(self.at(0))? {
            None => Err(Problem::new(self.0.why_empty(self.1))),
            Some(_) => Ok(self.0.length(self.1).map(|length| length as usize)),
        }
    }
    fn reach(&self, step: usize) -> Result<Option<usize>> {
        Ok(self.0.reach(self.at(step))?.map(|step| step as usize))
    }
    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        self.0.scene(self.at(step), look)
    }
    fn figures(&self, step: usize, _: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(self.at(step))
    }
    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.0.leap(self.at(step), direction == Direction::Forward)? as usize)
    }
    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        self.0.question(self.at(step))
    }
    fn span(&self, step: usize) -> Option<Span> {
        self.0.span(self.at(step))
    }
    fn as_run(&self) -> Option<&dyn stage::Run> {
        if matches!(self.name(), "Run" | "JVM") { Some(self) } else { None }
    }
}

impl stage::Run for Numbered<'_> {
    fn awaits_input(&self, step: usize) -> bool {
        self.0.awaits_input(self.at(step))
    }
    fn check_input(&self, line: &str) -> Result<()> {
        match line.split_whitespace().find(|word| word.parse::<i32>().is_err()) {
            Some(word) if self.sibling("Run").is_some() => Err(Problem::new(format!(
                "{} is not a 32-bit integer",
                crate::source::escape::cite(word)
            ))),
            _ => Ok(()),
        }
    }
    fn find_breakpoint(
        &self,
        step: usize,
        lines: &BTreeSet<usize>,
        direction: Direction,
    ) -> Result<usize> {
        Ok(self.0.find_breakpoint(self.at(step), lines, direction == Direction::Forward)? as usize)
    }
    fn statement_at(&self, step: usize) -> Result<u64> {
        let other = self.sibling(if self.sibling("Run") == Some(self.1) { "JVM" } else { "Run" });
        self.0.counterpart(self.at(step), other.unwrap_or(self.1))
    }
    fn step_of_statement(&self, statement: u64) -> Result<usize> {
        Ok(statement as usize)
    }
}

impl<V: OldView> Adapted<V> {
    fn old(&self, at: view::Position) -> Position {
        let stage = self.0.stages().iter().position(|stage| stage.key == at.stage.0).unwrap_or(0);
        Position { stage, step: at.step as u64 }
    }
}

const COMMANDS: [(Command, view::Command); 6] = [
    (Command::Simplification, view::Command::Simplification),
    (Command::Ambiguity, view::Command::Ambiguity),
    (Command::Method, view::Command::Method),
    (Command::OtherAction, view::Command::OtherAction),
    (Command::Next, view::Command::Another(Direction::Forward)),
    (Command::Previous, view::Command::Another(Direction::Back)),
];

impl<V: OldView> view::View for Adapted<V> {
    fn title(&self) -> Line {
        self.0.title()
    }
    fn stages(&self) -> view::Stages<'_> {
        let mut stages = view::Stages::default();
        for (index, stage) in self.0.stages().iter().enumerate() {
            stages = stages.with(view::StageKey(stage.key), Numbered(&self.0, index));
        }
        stages
    }
    fn settings(&self) -> Settings {
        self.0.settings()
    }
    fn offers(&self, at: view::Position) -> Vec<view::Offer> {
        let offer = |(command, word): (Command, &'static str)| view::Offer {
            command: COMMANDS[command as usize].1,
            hint: Some(word).filter(|word| !word.is_empty()),
        };
        self.0.offers(self.old(at)).into_iter().map(offer).collect()
    }
    fn answer(&mut self, request: view::Request, at: view::Position) -> Result<view::Reply> {
        let at = self.old(at);
        let reply = match request {
            view::Request::Command(command) => match COMMANDS.iter().find(|pair| pair.1 == command)
            {
                Some(pair) => self.0.command(pair.0, at)?,
                None => Reply::Go(at),
            },
            view::Request::Tree(index) => self.0.choose_tree(index, at)?,
            view::Request::Input(line) => {
                self.0.supply(line.as_deref());
                Reply::Go(at)
            }
        };
        Ok(match reply {
            Reply::Go(at) => view::Reply::Go(view::Position {
                stage: view::StageKey(self.0.stages()[at.stage].key),
                step: at.step as usize,
            }),
            Reply::Reopen => view::Reply::Reopen,
            Reply::Say(text) => view::Reply::Say(text),
        })
    }
    fn source(&self) -> Option<&Rc<Source>> {
        self.0.source()
    }
    fn error(&self) -> Option<Problem> {
        self.0.error()
    }
}

pub(crate) fn towards(forward: bool) -> Direction {
    if forward { Direction::Forward } else { Direction::Back }
}
