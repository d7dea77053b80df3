//! A view is a list of stages over one model, with what those stages share.

use std::collections::BTreeSet;
use std::rc::Rc;

use num_bigint::BigUint;

use super::kit::text::Line;
use super::scene::{Look, Scene};
use super::stage::Stage;
use crate::source::{Problem, Result, Source, progress};
use crate::timeline::Direction;
use crate::timeline::settings::Settings;

pub(crate) trait View {
    /// What is on show, and the choices in force.
    fn title(&self) -> Line;

    /// Made anew for each use, which costs next to nothing, as a stage only borrows the model.
    fn stages(&self) -> Stages<'_>;

    /// What the view is opened with again after an edit.
    fn settings(&self) -> Settings;

    /// Puts what all stages share, such as the source, round the scene of one.
    fn surround<'a>(
        &'a self,
        scene: Scene<'a>,
        _at: Position,
        _look: Look<'a>,
    ) -> Result<Scene<'a>> {
        Ok(scene)
    }

    /// The commands that work here.
    fn offers(&self, _at: Position) -> Vec<Offer> {
        Vec::new()
    }

    /// Changes the model. A [`Request::Command`] comes only if it is on offer.
    fn answer(&mut self, request: Request, at: Position) -> Result<Reply> {
        Ok(request.declined(at))
    }

    /// The text that the spans of steps lie in, and whose lines can have breakpoints.
    fn source(&self) -> Option<&Rc<Source>> {
        None
    }

    /// Is an edit at this stage likelier to be of the main text than of the input?
    fn is_about_main_text(&self, _stage: StageKey) -> bool {
        false
    }

    /// The first error in the texts, for the editor to show.
    fn error(&self) -> Option<Problem> {
        None
    }
}

/// The digit that picks a stage. Scripts pass it to `--stage`, so it never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StageKey(pub char);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub stage: StageKey,
    pub step: usize,
}

/// The stages of a view, in the order of their keys.
#[derive(Default)]
pub(crate) struct Stages<'a>(Vec<(StageKey, Box<dyn Stage<'a> + 'a>)>);

impl<'a> Stages<'a> {
    pub fn with(mut self, key: StageKey, stage: impl Stage<'a> + 'a) -> Stages<'a> {
        self.0.push((key, Box::new(stage)));
        self
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (StageKey, &dyn Stage<'a>)> {
        self.0.iter().map(|(key, stage)| (*key, &**stage as &dyn Stage<'a>))
    }

    fn take(self, key: StageKey) -> Option<Box<dyn Stage<'a> + 'a>> {
        self.0.into_iter().find(|(own, _)| *own == key).map(|(_, stage)| stage)
    }
}

/// A change to the model that a key asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Simplification,
    Ambiguity,
    Method,
    OtherAction,
    /// The drawing of an automaton in place of the other panes, or the other way round.
    Drawing,
    /// The next or previous tree or conflict.
    Another(Direction),
}

/// A command that works at some step.
pub(crate) struct Offer {
    pub command: Command,
    /// Its word in the footer, if it is worth the room there.
    pub hint: Option<&'static str>,
}

impl Command {
    pub fn hinted(self, hint: &'static str) -> Offer {
        Offer { command: self, hint: Some(hint) }
    }

    pub fn drawing(is_on: bool) -> Offer {
        Command::Drawing.hinted(if is_on { "all panes" } else { "drawing" })
    }

    pub fn unhinted(self) -> Offer {
        Offer { command: self, hint: None }
    }
}

pub(crate) enum Request {
    Command(Command),
    /// Makes the tree with this index the chosen one.
    Tree(BigUint),
    /// Gives a running program a line of input, or with `None` the end of it.
    Input(Option<String>),
}

impl Request {
    /// The reply of a view that has no use for this request.
    pub fn declined(self, at: Position) -> Reply {
        match self {
            Request::Tree(_) => Reply::Say("There are no trees to choose from here.".into()),
            Request::Command(_) | Request::Input(_) => Reply::Go(at),
        }
    }
}

pub(crate) enum Reply {
    Go(Position),
    /// The view has to be made again from its settings.
    Reopen,
    Say(String),
}

impl dyn View {
    /// # Panics
    /// If the key is not one of [`View::stages`].
    pub fn stage(&self, key: StageKey) -> Box<dyn Stage<'_> + '_> {
        self.stages().take(key).expect("a position names a stage of its view")
    }

    pub fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        self.surround(self.stage(at.stage).scene(at.step, look)?, at, look)
    }

    /// The line of the source that a step is about, counted from 0.
    pub fn line_at(&self, at: Position) -> Option<usize> {
        let span = self.stage(at.stage).span(at.step)?;
        Some(self.source()?.line_of(span.start()))
    }

    /// The step at which to enter another stage: its first, or the same place in another run.
    pub fn counterpart(&self, at: Position, other: StageKey) -> Result<usize> {
        let here = self.stage(at.stage);
        let there = self.stage(other);
        match (here.as_run(), there.as_run()) {
            (Some(from), Some(to)) if there.reach(0)?.is_some() => {
                to.step_of_statement(from.statement_at(at.step)?)
            }
            _ => Ok(0),
        }
    }

    /// The next or previous step of the stage that comes to one of `lines`, or else that end of it.
    pub fn find_breakpoint(
        &self,
        at: Position,
        lines: &BTreeSet<usize>,
        direction: Direction,
    ) -> Result<usize> {
        let stage = self.stage(at.stage);
        if let Some(run) = stage.as_run() {
            return run.find_breakpoint(at.step, lines, direction);
        }
        let line = |step| Some(self.source()?.line_of(stage.span(step)?.start()));
        let mut step = at.step;
        loop {
            progress::tick("looking for a breakpoint", step, None)?;
            let next = stage.reach(direction.one_from(step))?.unwrap_or(step);
            let is_marked = line(next).is_some_and(|line| lines.contains(&line));
            let enters_line = is_marked && (next == 0 || line(next - 1) != line(next));
            if next == step || enters_line {
                return Ok(next);
            }
            step = next;
        }
    }
}
