//! Questions on the bottom line, and what is done with their answers.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use num_bigint::BigUint;

use super::app::{App, Wish};
use super::editor::Field;
use super::keys::{self, Action};
use crate::files;
use crate::gallery::Example;
use crate::present::export::{self, Format};
use crate::present::predict::Question;
use crate::present::view::Position;
use crate::present::view::Request;
use crate::source::escape::cite;
use crate::source::{Problem, Result};
use crate::workspace::INPUT;

const FORMATS: [(&str, Format); 5] = [
    ("tex", Format::Latex),
    ("dot", Format::Dot),
    ("svg", Format::Svg),
    ("json", Format::Json),
    ("txt", Format::Text),
];

pub(super) enum Purpose {
    GoTo,
    Search,
    /// A running program reads. Afterwards it runs on to this step.
    Input {
        then: usize,
    },
    Answer(Question),
    Export,
    SaveAs(usize),
    /// Whether to write over a file, with this document or else with an export.
    Overwrite(PathBuf, Option<usize>),
    /// Whether to lose unsaved changes by opening this example, or else by quitting.
    Discard(Option<&'static Example>),
}

pub(super) struct Prompt {
    pub purpose: Purpose,
    pub field: Field,
}

impl Purpose {
    /// What stands before the field, and what the keys do.
    pub fn wording(&self) -> (String, &'static str) {
        match self {
            Purpose::GoTo => ("Go to step:".into(), "t and a number picks a tree"),
            Purpose::Search => ("Search:".into(), "then n and N"),
            Purpose::Input { .. } => {
                ("Input:".into(), "Enter gives it, Ctrl-D ends the input, Esc waits")
            }
            Purpose::Answer(_) => ("Your answer:".into(), "Enter alone shows it"),
            Purpose::Export => ("Export to:".into(), "Tab: .tex .dot .svg .json .txt"),
            Purpose::SaveAs(_) => ("Save as:".into(), ""),
            Purpose::Overwrite(path, _) => (
                format!(
                    "{} has other content on disk. Write over it?",
                    cite(&path.to_string_lossy())
                ),
                "y or n",
            ),
            Purpose::Discard(_) => {
                ("There are unsaved changes. Lose them?".into(), "y or n; s saves")
            }
        }
    }
}

impl App {
    pub(super) fn ask(&mut self, purpose: Purpose, text: &str) {
        self.prompt = Some(Prompt { purpose, field: Field::new(text, None) });
    }

    /// Carries out a `Discard` at once if nothing would be lost.
    pub(super) fn unless_unsaved(&mut self, purpose: Purpose) {
        if self.workspace.documents.iter().any(|document| document.is_unsaved()) {
            self.ask(purpose, "")
        } else {
            self.attempt(|app| app.confirm(purpose))
        }
    }

    pub(super) fn prompt_key(&mut self, key: KeyEvent) -> Result<()> {
        let Some(Prompt { purpose, mut field }) = self.prompt.take() else { return Ok(()) };
        let (text, action) =
            (field.text(), keys::action(key).filter(|_| keys::typed(key).is_none()));
        let is_confirmation = matches!(purpose, Purpose::Overwrite(..) | Purpose::Discard(_));
        match (&purpose, key.code) {
            (Purpose::Discard(None), _) if action == Some(Action::Quit) => self.confirm(purpose)?,
            _ if action == Some(Action::Quit) => self.unless_unsaved(Purpose::Discard(None)),
            (_, KeyCode::Esc) => {}
            (_, KeyCode::Char('y' | 'Y')) if is_confirmation => self.confirm(purpose)?,
            (Purpose::Discard(_), KeyCode::Char('s')) => self.save()?,
            (_, KeyCode::Char('n' | 'N') | KeyCode::Enter) if is_confirmation => {}
            _ if is_confirmation => self.prompt = Some(Prompt { purpose, field }),
            (Purpose::Input { .. }, KeyCode::Char('q'))
                if text.is_empty() && self.check_input("q").is_err() =>
            {
                self.unless_unsaved(Purpose::Discard(None))
            }
            (&Purpose::Input { then }, KeyCode::Char('d'))
                if key.modifiers == KeyModifiers::CONTROL =>
            {
                self.supply(None, then)?
            }
            // A presenter's clicker has only these keys.
            (Purpose::Input { .. } | Purpose::Answer(_), _)
                if text.is_empty() && action == Some(Action::Step { forward: false }) =>
            {
                self.step(false)?
            }
            (Purpose::Answer(_), _)
                if text.is_empty() && action == Some(Action::Step { forward: true }) =>
            {
                self.step(true)?
            }
            (Purpose::Export, KeyCode::Tab) => {
                let next = FORMATS
                    .iter()
                    .position(|format| format.0 == files::extension(Path::new(&text)))
                    .map_or(0, |own| (own + 1) % FORMATS.len());
                self.ask(
                    purpose,
                    &Path::new(&text).with_extension(FORMATS[next].0).to_string_lossy(),
                );
            }
            (_, KeyCode::Enter) => {
                // An answer that cannot be used stays, to be corrected.
                return self.submit(&purpose, &text).inspect_err(|problem| {
                    self.prompt = (!problem.is_cancelled()).then_some(Prompt { purpose, field })
                });
            }
            _ => {
                if key.code != KeyCode::Tab
                    && !(matches!(key.code, KeyCode::Char('m' | 'j'))
                        && key.modifiers == KeyModifiers::CONTROL)
                {
                    field.key(key);
                }
                self.prompt = Some(Prompt { purpose, field });
            }
        }
        Ok(())
    }

    fn confirm(&mut self, purpose: Purpose) -> Result<()> {
        match purpose {
            Purpose::Discard(Some(example)) => self.open_example(example),
            Purpose::Overwrite(path, Some(document)) => self.save_to(document, &path)?,
            Purpose::Overwrite(path, None) => self.export(&path)?,
            _ => self.wish = Wish::Quit,
        }
        Ok(())
    }

    fn submit(&mut self, purpose: &Purpose, text: &str) -> Result<()> {
        let path = PathBuf::from(text.trim());
        match purpose {
            &Purpose::Input { then } => {
                self.check_input(text)?;
                self.supply(Some(text), then)?
            }
            Purpose::Answer(question) => {
                let verdict = (!text.trim().is_empty()).then(|| question.mark(text)).transpose()?;
                self.step(true)?;
                if let Some(verdict) = verdict {
                    self.announce(verdict);
                }
            }
            _ if text.trim().is_empty() => {}
            Purpose::GoTo => self.go_to(text.trim())?,
            Purpose::Search => {
                self.browsing.search = Some(text.into());
                self.search(true)?;
            }
            Purpose::Export
                if self
                    .workspace
                    .documents
                    .iter()
                    .filter_map(|document| document.path())
                    .any(|open| files::is_same(open, &path)) =>
            {
                return Err(Problem::new("that file is open here; export to another"));
            }
            Purpose::Export if path.exists() => self.ask(Purpose::Overwrite(path, None), ""),
            Purpose::Export => self.export(&path)?,
            &Purpose::SaveAs(document) if path.exists() => {
                self.ask(Purpose::Overwrite(path, Some(document)), "")
            }
            &Purpose::SaveAs(document) => self.save_to(document, &path)?,
            Purpose::Overwrite(..) | Purpose::Discard(_) => {}
        }
        Ok(())
    }

    fn check_input(&self, line: &str) -> Result<()> {
        self.stage().as_run().map_or(Ok(()), |run| run.check_input(line))
    }

    fn supply(&mut self, line: Option<&str>, then: usize) -> Result<()> {
        self.view.answer(Request::Input(line.map(String::from)), self.at)?;
        if let Some(input) = self.view.settings().input_mut() {
            self.workspace.documents[INPUT]
                .set_text(input.text.strip_suffix('\n').unwrap_or_default().into());
        }
        self.go(Position { step: then, ..self.at }).map(drop)
    }

    fn go_to(&mut self, text: &str) -> Result<()> {
        let digits =
            text.trim_start_matches(|c: char| c.is_alphabetic() || c == ' ').replace(',', "");
        let number = digits
            .parse::<BigUint>()
            .ok()
            .filter(|number| *number > BigUint::ZERO)
            .ok_or_else(|| Problem::new("type a number from 1 up"))?;
        if text.starts_with('t') {
            let reply = self.view.answer(Request::Tree(number - 1u8), self.at)?;
            self.follow(reply);
            return Ok(());
        }
        self.go(Position { step: usize::try_from(number - 1u8).unwrap_or(usize::MAX), ..self.at })
            .map(drop)
    }

    /// The figures of this stage, or for SVG the screen.
    pub fn exported(&mut self, format: Format) -> Result<String> {
        if format == Format::Svg {
            Ok(self.svg())
        } else {
            export::write(&self.stage().figures(self.at.step, self.glyphs)?, format, self.glyphs)
        }
    }

    fn export(&mut self, path: &Path) -> Result<()> {
        let format = FORMATS
            .iter()
            .find(|format| format.0 == files::extension(path))
            .ok_or_else(|| Problem::new("the name must end in .tex, .dot, .svg, .json or .txt"))?;
        files::write(path, self.exported(format.1)?.as_bytes())?;
        self.say(format!("Wrote {}.", path.display()));
        Ok(())
    }
}
