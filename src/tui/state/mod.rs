//! All that the screen remembers. It knows neither how it is drawn nor which keys change it.

pub(super) mod breakpoints;
pub(super) mod browsing;
pub(super) mod editor;
pub(super) mod overlay;
pub(super) mod playback;
pub(super) mod prompt;
pub(super) mod shown;

use ratatui::layout::Rect;

use super::field::Field;
use super::theme::Themes;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role};
use crate::present::kit::working::Remark;
use crate::present::stage::Stage;
use crate::present::view::{Position, StageKey, View};
use crate::source::{Problem, Result, Span};
use crate::workspace::Workspace;
use breakpoints::Breakpoints;
use browsing::Browsing;
use editor::Editor;
use overlay::Overlay;
use playback::Playback;
use prompt::{Prompt, Purpose};
use shown::Shown;

/// What is assumed until the terminal has told its size.
pub(crate) const USUAL_SCREEN: Rect = Rect::new(0, 0, 80, 24);

/// What the terminal has to do after an event.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Wish {
    #[default]
    CarryOn,
    Suspend,
    Quit,
}

pub(crate) struct App {
    pub workspace: Workspace,
    pub view: Box<dyn View>,
    pub at: Position,
    /// A step that was asked for, or that an edit took away, to go to once it exists.
    pub wanted: Option<Position>,
    pub themes: Themes,
    pub glyphs: Glyphs,
    pub area: Rect,
    pub browsing: Browsing,
    pub shown: Shown,
    pub breakpoints: Breakpoints,
    pub predicting: bool,
    pub playback: Playback,
    pub overlay: Option<Overlay>,
    pub prompt: Option<Prompt>,
    pub editor: Option<Editor>,
    /// Stands in place of the footer until the next key.
    pub notice: Option<Line>,
    pub wish: Wish,
}

impl App {
    /// Its position has yet to be settled on a step that exists.
    pub(super) fn new(
        workspace: Workspace,
        view: Box<dyn View>,
        themes: Themes,
        glyphs: Glyphs,
    ) -> App {
        App {
            workspace,
            view,
            at: Position { stage: StageKey('0'), step: 0 },
            wanted: None,
            themes,
            glyphs,
            area: USUAL_SCREEN,
            browsing: Browsing::default(),
            shown: Shown::default(),
            breakpoints: Breakpoints::default(),
            predicting: false,
            playback: Playback::default(),
            overlay: None,
            prompt: None,
            editor: None,
            notice: None,
            wish: Wish::CarryOn,
        }
    }

    pub fn resize(&mut self, width: u16, height: u16) {
        self.area = Rect::new(0, 0, width, height);
    }

    /// The stage on show.
    pub fn stage(&self) -> Box<dyn Stage<'_> + '_> {
        self.view.stage(self.at.stage)
    }

    pub fn stage_keys(&self) -> Vec<StageKey> {
        self.view.stages().iter().map(|(key, _)| key).collect()
    }

    /// The number of steps of the stage on show, if that is known.
    pub fn length(&self) -> Option<usize> {
        self.stage().length().ok().flatten()
    }

    /// The last step that there is up to `at`, in its stage.
    pub fn reach(&self, at: Position) -> Result<Option<usize>> {
        self.view.stage(at.stage).reach(at.step)
    }

    /// The step that Enter steps in to, unless the user has picked a row for it to open.
    pub fn inner_step(&self) -> Option<usize> {
        if self.browsing.cursor.is_some() { None } else { self.stage().step_in(self.at.step) }
    }

    /// The part of the source that the user has picked, or else the one that the step is about.
    pub fn span_of_interest(&self) -> Option<Span> {
        self.browsing.picked_span().or_else(|| self.stage().span(self.at.step))
    }

    /// Opens the prompt, with `text` as a suggestion.
    pub fn ask(&mut self, purpose: Purpose, text: &str) {
        self.prompt = Some(Prompt { purpose, field: Field::suggesting(text) });
    }

    pub fn say(&mut self, text: impl AsRef<str>) {
        self.notice = Some(Line::prose(Role::Plain, text.as_ref()));
    }

    pub fn announce(&mut self, Remark { headline, more }: Remark) {
        self.notice = Some(headline.and(Role::Plain, " ").then(more));
    }

    /// Tells the user if something has failed.
    pub fn report(&mut self, outcome: Result<()>) {
        match outcome {
            Ok(()) => {}
            Err(problem) if problem.is_cancelled() => self.say("Stopped."),
            Err(problem) => self.complain(&problem),
        }
    }

    pub fn complain(&mut self, problem: &Problem) {
        self.playback.is_playing = false;
        let mut text =
            if problem.source.is_some() { problem.headline() } else { problem.message.clone() };
        if problem.hint.is_some() {
            text.push(';');
        }
        let hint = problem.hint.as_deref().unwrap_or_default();
        self.announce(Remark::bad(&text, hint));
    }
}
