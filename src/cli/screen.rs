//! Opens the full screen, or with a format prints what it would show.

use std::io::{self, IsTerminal};

use super::arguments::Look;
use super::console::print;
use super::outcome::{Failure, Outcome};
use crate::gallery::Example;
use crate::timeline::settings::Settings;
use crate::tui::{self, Themes};
use crate::workspace::Workspace;

pub(super) fn show(workspace: Workspace, settings: Settings, look: &Look) -> Outcome {
    open(workspace, settings, None, look)
}

pub(super) fn show_example(example: &Example, look: &Look) -> Outcome {
    open(example.workspace(), example.settings(), Some(example), look)
}

/// An example with the user's own settings.
pub(super) fn welcome(example: &Example, settings: Settings, look: &Look) -> Outcome {
    open(example.workspace(), settings, Some(example), look)
}

fn open(
    workspace: Workspace,
    settings: Settings,
    example: Option<&Example>,
    look: &Look,
) -> Outcome {
    let themes = Themes::new(look.theme.as_deref(), |name| std::env::var(name).ok())?;
    let start = |themes| {
        let warnings = workspace.warnings();
        let mut app = tui::open(workspace, settings, themes, look.glyphs());
        if let Some(example) = example {
            tui::introduce(&mut app, example);
        }
        if let Some(warning) = warnings.first() {
            app.say(format!(
                "{}; {}.",
                warning.headline(),
                warning.hint.as_deref().unwrap_or_default()
            ));
        }
        app.predicting = look.predict;
        match tui::start_at(&mut app, look.stage.as_deref(), look.step) {
            Ok(()) => Ok(app),
            Err(problem) => Err(Failure::Usage(problem.message.clone())),
        }
    };
    if let Some(format) = look.format {
        let mut app = start(themes)?;
        let (width, height) = look.size;
        app.resize(width, height);
        print(tui::exported(&mut app, format)?)?;
        Ok(())
    } else if std::env::var("TERM").is_ok_and(|name| name == "dumb") && io::stdout().is_terminal() {
        let message = "this terminal (TERM=dumb) cannot show the full screen; \
            to print, use lex, parse, run, compile or --format";
        Err(Failure::Usage(message.into()))
    } else if io::stdout().is_terminal() {
        tui::run(themes, start)
    } else {
        let message = "the full screen needs a terminal; \
            to print, use lex, parse, run, compile or --format";
        Err(Failure::Usage(message.into()))
    }
}
