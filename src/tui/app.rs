//! The state of the screen, and what each event does to it.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind};
use ratatui::layout::Rect;

use super::browse::{Browsing, Shown};
use super::editor::Editor;
use super::keys::{self, Action};
use super::prompt::{Prompt, Purpose};
use super::theme::Themes;
use crate::gallery::{EXAMPLES, Example};
use crate::present::failure::FailureView;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role};
use crate::present::scene::{Detail, Explanation};
use crate::present::stage::LAST_STEP;
use crate::present::view::StageKey;
use crate::present::view::{Command, Position, View};
use crate::source::{Problem, Result, Source};
use crate::timeline::Direction;
use crate::timeline::settings::Settings;
use crate::workspace::{Refresh, Workspace};

/// Steps a second.
const SPEEDS: [f32; 8] = [0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 100.0];

/// What lies over the panes. Each has a row to keep in view.
pub(super) enum Overlay {
    Help,
    Gallery,
    /// A term or a call, of which so many parts are revealed.
    Detail(Detail, usize),
}

/// What the terminal has to do after an event.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Wish {
    #[default]
    Carry,
    Suspend,
    Quit,
}

pub(crate) struct App {
    pub(super) workspace: Workspace,
    pub(super) view: Box<dyn View>,
    pub(super) at: Position,
    /// A step that was asked for, or that an edit took away, to go to once it exists.
    pub(super) wanted: Option<Position>,
    pub(super) themes: Themes,
    pub(super) glyphs: Glyphs,
    pub(super) area: Rect,
    pub(super) browsing: Browsing,
    /// What the last frame put where, for the mouse.
    pub(super) shown: Shown,
    pub(super) breakpoints: BTreeSet<usize>,
    /// The text as it was when their lines were counted.
    pub(super) breakpoints_in: Option<Rc<Source>>,
    pub(super) predicting: bool,
    pub(super) playing: bool,
    speed: usize,
    pub(super) overlay: Option<(Overlay, usize)>,
    pub(super) prompt: Option<Prompt>,
    pub(super) editor: Option<Editor>,
    /// Stands in place of the footer until the next key.
    pub(super) notice: Option<Line>,
    pub(super) wish: Wish,
}

impl App {
    /// A text that cannot be read opens too, with its error on show.
    pub fn new(workspace: Workspace, settings: Settings, themes: Themes, glyphs: Glyphs) -> App {
        let mut app = App {
            view: open_or_fail(&workspace, settings),
            workspace,
            at: Position { stage: StageKey('0'), step: 0 },
            wanted: None,
            themes,
            glyphs,
            area: Rect::new(0, 0, 80, 24),
            browsing: Browsing::default(),
            shown: Shown::default(),
            breakpoints: BTreeSet::new(),
            breakpoints_in: None,
            predicting: false,
            playing: false,
            speed: 2,
            overlay: None,
            prompt: None,
            editor: None,
            notice: None,
            wish: Wish::Carry,
        };
        app.settle(app.at);
        app
    }

    pub fn set_predicting(&mut self, predicting: bool) {
        self.predicting = predicting;
    }

    pub(super) fn say(&mut self, text: impl AsRef<str>) {
        self.notice = Some(Line::prose(Role::Plain, text.as_ref()));
    }

    pub(super) fn announce(&mut self, Explanation { rule, why }: Explanation) {
        self.notice = Some(rule.and(Role::Plain, " ").then(why));
    }

    /// Does something that may fail, and tells the user if it does.
    pub(super) fn attempt(&mut self, work: impl FnOnce(&mut App) -> Result<()>) {
        match work(self) {
            Ok(()) => {}
            Err(problem) if problem.is_cancelled() => self.say("Stopped."),
            Err(problem) => self.complain(&problem),
        }
    }

    fn complain(&mut self, problem: &Problem) {
        self.playing = false;
        let text =
            if problem.source.is_some() { problem.headline() } else { problem.message.clone() };
        let stop = if problem.hint.is_some() { ";" } else { "" };
        self.announce(Explanation::verdict(
            false,
            &(text + stop),
            problem.hint.clone().unwrap_or_default(),
        ));
    }

    /// Makes the view again from the texts, and keeps the place where it still exists.
    pub(super) fn reopen(&mut self, settings: Settings) {
        let was_at_end = self.length() == Some(self.at.step + 1)
            && self.at.step > 0
            && !self.workspace.subject.runs();
        let step = if was_at_end { LAST_STEP } else { self.at.step };
        let wanted = self.wanted.unwrap_or(Position { step, ..self.at });
        self.view = open_or_fail(&self.workspace, settings);
        self.settle(wanted);
        self.wanted = Some(wanted);
    }

    pub fn open_example(&mut self, example: &Example) {
        self.workspace = example.workspace();
        self.view = open_or_fail(&self.workspace, example.settings());
        (self.browsing, self.breakpoints, self.overlay) = Default::default();
        self.settle(Position { stage: StageKey(example.stage), step: 0 });
        self.say(example.watch_for);
    }

    /// How long to wait before the next step, while playing.
    pub(super) fn beat(&self) -> Option<Duration> {
        self.playing.then(|| Duration::from_secs_f32(1.0 / self.speed()))
    }

    pub(super) fn speed(&self) -> f32 {
        SPEEDS[self.speed]
    }

    /// Reloads files that were changed elsewhere, and tells whether the screen has changed.
    pub(super) fn refresh_files(&mut self) -> bool {
        let mut changed = false;
        for index in 0..self.workspace.documents.len() {
            let (refreshed, name) = (
                self.workspace.documents[index].refresh(),
                self.workspace.documents[index].source.name.clone(),
            );
            match refreshed {
                Ok(None) => continue,
                Ok(Some(Refresh::Kept)) => {
                    self.say(format!("{name} has changed on disk. Your unsaved edits are kept."))
                }
                Ok(Some(Refresh::Reloaded)) => {
                    self.editor.iter_mut().for_each(|editor| editor.reload(&self.workspace, index));
                    self.texts_changed();
                    self.say(format!("Reloaded {name}."));
                }
                Err(problem) => self.complain(&problem),
            }
            changed = true;
        }
        changed
    }

    pub(super) fn texts_changed(&mut self) {
        self.move_breakpoints();
        self.overlay.take_if(|overlay| matches!(overlay.0, Overlay::Detail(..)));
        self.prompt.take_if(|prompt| {
            matches!(prompt.purpose, Purpose::Answer(..) | Purpose::Input { .. })
        });
        self.reopen(self.view.settings().after_edit());
    }

    /// Tells whether the event may have changed the screen.
    pub(super) fn handle(&mut self, event: Event) -> bool {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                self.attempt(|app| app.key(key));
            }
            Event::Paste(text) => self.paste(&crate::source::encoding::plain_line_ends(&text)),
            Event::Mouse(mouse) => return self.mouse(mouse),
            Event::Resize(width, height) => self.area = Rect::new(0, 0, width, height),
            _ => return false,
        }
        true
    }

    fn paste(&mut self, text: &str) {
        match (&mut self.prompt, &mut self.editor) {
            (Some(prompt), _) => prompt.field.paste(&text.replace('\n', " ")),
            (_, Some(editor)) => editor.paste(text, &mut self.workspace),
            _ => {}
        }
    }

    fn key(&mut self, key: KeyEvent) -> Result<()> {
        let action = keys::action(key);
        let is_global =
            keys::typed(key).is_none() && matches!(action, Some(Action::Quit | Action::Save));
        match action {
            _ if self.prompt.is_some() => self.prompt_key(key),
            _ if self.editor.is_some() && !is_global => self.editor_key(key),
            Some(action) if self.overlay.is_some() && !is_global => {
                self.overlay_action(action, key)
            }
            Some(action) => self.act(action, key),
            None => Ok(()),
        }
    }

    fn overlay_action(&mut self, action: Action, key: KeyEvent) -> Result<()> {
        let Some((overlay, row)) = &mut self.overlay else { return Ok(()) };
        let last = if matches!(overlay, Overlay::Gallery) {
            EXAMPLES.len() - 1
        } else {
            self.shown.overlay_rows
        };
        let moved = |row: usize, forward: bool, by: usize| {
            if forward {
                row.saturating_add(by).min(last)
            } else {
                row.min(last).saturating_sub(by)
            }
        };
        match (action, overlay) {
            (
                Action::Step { forward } | Action::End { forward },
                Overlay::Detail(detail, revealed),
            ) if detail.parts.len() > 1 => {
                let by = if matches!(action, Action::End { .. }) { usize::MAX } else { 1 };
                *revealed = if forward {
                    revealed.saturating_add(by).min(detail.parts.len())
                } else {
                    revealed.saturating_sub(by).max(1)
                };
                *row = if *revealed == 1 { 0 } else { usize::MAX };
            }
            (Action::Cursor { forward }, _) => *row = moved(*row, forward, 1),
            (Action::Step { forward }, _) => *row = moved(*row, forward, 10),
            (Action::End { forward }, _) => *row = moved(*row, forward, usize::MAX),
            (Action::Open, Overlay::Gallery) => {
                let example = &EXAMPLES[*row];
                self.unless_unsaved(Purpose::Discard(Some(example)));
            }
            (Action::Theme | Action::Suspend, _) => return self.act(action, key),
            (Action::Close | Action::Open | Action::Help | Action::Gallery, _) => {
                self.overlay = None
            }
            (Action::Quit, _) => self.unless_unsaved(Purpose::Discard(None)),
            _ => {}
        }
        Ok(())
    }

    fn act(&mut self, action: Action, key: KeyEvent) -> Result<()> {
        self.playing &= matches!(
            action,
            Action::Play
                | Action::Speed { .. }
                | Action::Zoom
                | Action::Theme
                | Action::Focus { .. }
        );
        match action {
            Action::Step { forward: true } => self.step_or_ask()?,
            Action::Step { forward } => self.step(forward)?,
            Action::Leap { forward } => self.leap(forward)?,
            Action::End { forward } => self.go_to_end(forward)?,
            Action::Stage => self.enter_stage(key.code.as_char().unwrap_or_default())?,
            Action::Continue { forward } => self.run_to_breakpoint(forward)?,
            Action::Breakpoint => self.toggle_breakpoint(),
            Action::Focus { forward } => self.cycle_focus(forward)?,
            Action::Cursor { forward } => self.move_cursor(if forward { 1 } else { -1 })?,
            Action::Pan { forward } => self.browsing.pan += if forward { 1 } else { -1 },
            Action::Open => self.open_row()?,
            Action::Close => self.browsing = Browsing::default(),
            Action::Zoom => self.browsing.zoomed ^= true,
            Action::View(Command::Another(direction)) if self.browsing.search.is_some() => {
                self.search(direction == Direction::Forward)?
            }
            Action::View(command) => self.command(command)?,
            Action::Play => self.playing ^= true,
            Action::Speed { faster } => {
                self.speed = if faster {
                    (self.speed + 1).min(SPEEDS.len() - 1)
                } else {
                    self.speed.saturating_sub(1)
                };
                self.say(format!("Play takes {} steps a second.", self.speed()));
            }
            Action::Predict => {
                self.predicting ^= true;
                self.say(if self.predicting {
                    "Predict mode is on: → asks for the next derivative, value, token or parser action."
                } else {
                    "Predict mode is off."
                });
            }
            Action::GoTo => self.ask(Purpose::GoTo, ""),
            Action::Search => self.ask(Purpose::Search, ""),
            Action::Export => self.ask(
                Purpose::Export,
                &format!("{}.tex", self.stage().name().to_lowercase().replace(' ', "-")),
            ),
            Action::Edit => self.begin_editing(),
            Action::Save => self.save()?,
            Action::Gallery => self.overlay = Some((Overlay::Gallery, 0)),
            Action::Help => self.overlay = Some((Overlay::Help, 0)),
            Action::Theme => {
                let name = self.themes.next();
                self.say(format!("Theme: {name}."));
            }
            Action::Suspend => self.wish = Wish::Suspend,
            Action::Quit => self.unless_unsaved(Purpose::Discard(None)),
        }
        Ok(())
    }

    /// Does this key stop long work?
    pub(super) fn interrupts(key: KeyEvent) -> bool {
        key.kind != KeyEventKind::Release
            && (key.code == KeyCode::Esc || keys::action(key) == Some(Action::Quit))
    }
}

fn open_or_fail(workspace: &Workspace, settings: Settings) -> Box<dyn View> {
    workspace
        .open(settings.clone())
        .unwrap_or_else(|problem| Box::new(FailureView::new(problem, &workspace.texts(), settings)))
}
