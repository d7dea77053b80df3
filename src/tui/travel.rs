//! Moving through the steps and the stages.

use super::app::App;
use super::prompt::Purpose;
use crate::present::failure::FailureView;
use crate::present::kit::text::Link;
use crate::present::legacy::towards;
use crate::present::stage::{LAST_STEP, Stage};
use crate::present::view::{Command, Position, Reply, Request, StageKey};
use crate::source::escape::{cite, either};
use crate::source::{Problem, Result};

impl App {
    pub(super) fn stage(&self) -> Box<dyn Stage<'_> + '_> {
        self.view.stage(self.at.stage)
    }

    pub(super) fn stage_keys(&self) -> Vec<StageKey> {
        self.view.stages().iter().map(|(key, _)| key).collect()
    }

    pub(super) fn length(&self) -> Option<usize> {
        self.stage().length().ok().flatten()
    }

    pub(super) fn reach(&self, at: Position) -> Result<Option<usize>> {
        self.view.stage(at.stage).reach(at.step)
    }

    fn why_empty(&self, stage: StageKey) -> String {
        self.view
            .stage(stage)
            .length()
            .err()
            .map_or("it is empty".into(), |problem| problem.message.clone())
    }

    fn awaits_input(&self) -> bool {
        self.stage().as_run().is_some_and(|run| run.awaits_input(self.at.step))
    }

    pub(super) fn arrive(&mut self, at: Position) {
        self.browsing.after_step(at.stage != self.at.stage);
        (self.at, self.wanted) = (at, None);
    }

    /// Goes to `at`, or to the last step before it. Tells whether the stage has any steps.
    pub(super) fn go(&mut self, at: Position) -> Result<bool> {
        let Some(step) = self.reach(at)? else { return Ok(false) };
        self.arrive(Position { step, ..at });
        if self.awaits_input() && self.editor.is_none() {
            self.playing = false;
            self.ask(Purpose::Input { then: at.step }, "");
        }
        Ok(true)
    }

    /// After the view has changed: goes to `at`, or else to the last step that there is before it.
    pub(super) fn settle(&mut self, at: Position) {
        let keys = self.stage_keys();
        let at = if keys.contains(&at.stage) { at } else { Position { stage: keys[0], ..at } };
        let earlier = keys
            .iter()
            .rev()
            .filter(|&&stage| stage < at.stage)
            .map(|&stage| Position { stage, step: LAST_STEP });
        let first_steps = keys.iter().map(|&stage| Position { stage, step: 0 });
        let reached = std::iter::once(at)
            .chain(earlier)
            .chain(first_steps)
            .find_map(|at| Some(Position { step: self.reach(at).ok()??, ..at }));
        if reached.is_none() {
            let problem = Problem::new(self.why_empty(keys[0]));
            self.view =
                Box::new(FailureView::new(problem, &self.workspace.texts(), self.view.settings()));
        }
        self.arrive(reached.unwrap_or(Position { stage: self.stage_keys()[0], step: 0 }));
    }

    /// Opens at a stage, named by its key or by its name, and a step of it counted from 1.
    pub fn start_at(&mut self, stage: Option<&str>, step: Option<u64>) -> Result<()> {
        let stages: Vec<(StageKey, &str)> =
            self.view.stages().iter().map(|(key, stage)| (key, stage.name())).collect();
        let stage = match stage.filter(|_| stages.len() > 1 || self.view.error().is_none()) {
            None => self.at.stage,
            Some(meant) => {
                stages
                    .iter()
                    .find(|(key, name)| {
                        meant == key.0.to_string() || meant.eq_ignore_ascii_case(name)
                    })
                    .ok_or_else(|| {
                        let known: Vec<String> = stages
                            .iter()
                            .map(|(key, name)| format!("{} ({name})", key.0))
                            .collect();
                        Problem::new(format!(
                            "there is no stage {} here; --stage takes {}",
                            cite(meant),
                            either(&known)
                        ))
                    })?
                    .0
            }
        };
        let at = Position {
            stage,
            step: step
                .map_or(0, |step| usize::try_from(step.saturating_sub(1)).unwrap_or(LAST_STEP)),
        };
        self.settle(at);
        if self.at.stage == stage { self.go(at).map(drop) } else { Ok(()) }
    }

    /// The position one step away, which may be in another stage.
    pub(super) fn neighbour(&self, forward: bool) -> Result<Option<Position>> {
        let Position { stage, step } = self.at;
        let next = if forward { step.checked_add(1) } else { step.checked_sub(1) };
        if let Some(next) = next.map(|step| Position { stage, step })
            && self.reach(next)? == Some(next.step)
        {
            return Ok(Some(next));
        }
        let keys = self.stage_keys().into_iter();
        let stages: Vec<StageKey> = if forward {
            keys.filter(|&key| key > stage).collect()
        } else {
            keys.rev().filter(|&key| key < stage).collect()
        };
        for stage in stages {
            if let Some(step) =
                self.reach(Position { stage, step: if forward { 0 } else { LAST_STEP } })?
            {
                return Ok(Some(Position { stage, step }));
            }
        }
        Ok(None)
    }

    pub(super) fn step(&mut self, forward: bool) -> Result<()> {
        match self.neighbour(forward)? {
            _ if forward && self.awaits_input() => self.go(self.at).map(drop)?,
            Some(next) if forward => self.go(next).map(drop)?,
            Some(next) => self.arrive(next),
            None => {
                self.playing = false;
                self.say(if forward {
                    "This is the last step. ← goes back, and o opens the gallery."
                } else {
                    "This is the first step."
                });
            }
        }
        Ok(())
    }

    /// In predict mode, a step that has a question waits for its answer.
    pub(super) fn step_or_ask(&mut self) -> Result<()> {
        let next = if self.predicting { self.neighbour(true)? } else { None };
        match next.and_then(|next| self.view.stage(next.stage).question(next.step, self.glyphs)) {
            Some(question) => self.ask(Purpose::Answer(question), ""),
            None => self.step(true)?,
        }
        Ok(())
    }

    /// One step of playing, which pauses at a breakpoint.
    pub(super) fn play(&mut self) {
        let line = |app: &App| app.view.line_at(app.at);
        let before = line(self);
        self.notice = None;
        self.attempt(App::step_or_ask);
        self.playing &= self.prompt.is_none();
        self.playing &=
            line(self).is_none_or(|line| Some(line) == before || !self.breakpoints.contains(&line));
    }

    pub(super) fn leap(&mut self, forward: bool) -> Result<()> {
        let goal = Position { step: self.stage().leap(self.at.step, towards(forward))?, ..self.at };
        if self.reach(goal)? == Some(self.at.step) {
            self.step(forward)
        } else {
            self.go(goal).map(drop)
        }
    }

    pub(super) fn go_to_end(&mut self, forward: bool) -> Result<()> {
        self.go(Position { step: if forward { LAST_STEP } else { 0 }, ..self.at })?;
        if forward && self.length().is_none() && self.prompt.is_none() {
            self.say("Stopped here. End runs on.");
        }
        Ok(())
    }

    pub(super) fn enter_stage(&mut self, key: char) -> Result<()> {
        let stage = StageKey(key);
        if !self.stage_keys().contains(&stage) {
            self.say(format!("There is no stage {key} here."));
            return Ok(());
        };
        if stage != self.at.stage
            && !self.go(Position { stage, step: self.view.counterpart(self.at, stage)? })?
        {
            self.wanted = Some(Position { stage, step: 0 });
            self.say(format!(
                "{} has no steps: {}.",
                self.view.stage(stage).name(),
                self.why_empty(stage)
            ));
        }
        Ok(())
    }

    pub(super) fn toggle_breakpoint(&mut self) {
        let picked = self
            .browsing
            .link()
            .and_then(|link| if let Link::Text(span) = link { Some(span) } else { None });
        let Some(line) = picked
            .or(self.stage().span(self.at.step))
            .and_then(|span| Some(self.view.source()?.line_of(span.start())))
        else {
            return self.say("A breakpoint needs a line of the source: pick one with Tab and ↑ ↓.");
        };
        self.breakpoints_in = self.view.source().cloned();
        if !self.breakpoints.remove(&line) {
            self.breakpoints.insert(line);
            self.say(format!(
                "Breakpoint on line {}: c continues to it, and C goes back to it.",
                line + 1
            ));
        }
    }

    /// After an edit, each breakpoint below it moves with its line.
    pub(super) fn move_breakpoints(&mut self) {
        let mut sources = self.workspace.documents.iter().map(|document| &document.source);
        let Some((old, new)) = self
            .breakpoints_in
            .as_ref()
            .and_then(|old| Some((old, sources.find(|new| new.name == old.name)?)))
        else {
            return;
        };
        let (before, after): (Vec<&str>, Vec<&str>) =
            (old.text.split('\n').collect(), new.text.split('\n').collect());
        let above = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
        let below = before[above..]
            .iter()
            .rev()
            .zip(after[above..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let moved = |&line: &usize| match line + below >= before.len() {
            true => Some(line + after.len() - before.len()),
            false => Some(line).filter(|line| line + below < after.len()),
        };
        (self.breakpoints, self.breakpoints_in) =
            (self.breakpoints.iter().filter_map(moved).collect(), Some(new.clone()));
    }

    pub(super) fn run_to_breakpoint(&mut self, forward: bool) -> Result<()> {
        if self.breakpoints.is_empty() {
            self.say("There is no breakpoint; b sets one.");
            return Ok(());
        }
        let step = self.view.find_breakpoint(self.at, &self.breakpoints, towards(forward))?;
        self.go(Position { step, ..self.at }).map(drop)
    }

    pub(super) fn command(&mut self, command: Command) -> Result<()> {
        if self.view.offers(self.at).iter().all(|offer| offer.command != command) {
            self.say(match command {
                Command::Another(_) => "There is no other tree, conflict or search hit here.",
                Command::OtherAction => "There is no conflict at this step.",
                _ => "That key does nothing here; ? lists the keys.",
            });
            return Ok(());
        }
        let reply = self.view.answer(Request::Command(command), self.at)?;
        self.follow(reply);
        Ok(())
    }

    pub(super) fn follow(&mut self, reply: Reply) {
        match reply {
            Reply::Go(at) => self.settle(at),
            Reply::Reopen => self.reopen(self.view.settings()),
            Reply::Say(text) => self.say(text),
        }
    }
}
