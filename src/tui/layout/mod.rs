//! What goes where on the screen. From the top: the header, a banner, the panes, the editor, the
//! explanation and the footer.

pub(super) mod area;
mod explanation;
mod footer;
mod header;
mod hints;
pub(super) mod panes;

use ratatui::layout::{Position as Point, Rect};

use super::state::App;
use super::state::overlay::Content;
use super::state::prompt::{Prompt, Purpose};
use super::state::shown::Tab;
use crate::gallery::EXAMPLES;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, Role, styled};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::source::Result;
use crate::timeline::settled;
use area::{BORDERS, take_bottom, take_top};
use panes::Placed;

/// With fewer lines than this for the panes, none is spared for a banner.
const LINES_FOR_BANNER: u16 = 9;

/// Lines across the screen, with their place.
pub(crate) struct Strip {
    pub area: Rect,
    pub lines: Vec<Line>,
}

impl Strip {
    fn off_top(rest: &mut Rect, lines: Vec<Line>) -> Strip {
        Strip { area: take_top(rest, lines.len()), lines }
    }

    fn off_bottom(rest: &mut Rect, lines: Vec<Line>) -> Strip {
        Strip { area: take_bottom(rest, lines.len()), lines }
    }
}

pub(crate) struct Arrangement<'a> {
    pub header: Strip,
    pub tabs: Vec<Tab>,
    /// The place of the banner and the panes, or of an overlay.
    pub middle: Rect,
    pub banner: Strip,
    pub panes: Vec<Placed<'a>>,
    pub editor: Rect,
    pub explanation: Strip,
    pub footer: Strip,
    pub prompt_cursor: Option<Point>,
}

/// An error means that the user has stopped the work that the scene needs.
pub(crate) fn arrange(app: &App) -> Result<Arrangement<'_>> {
    let Scene { mut banner, layout, explanation, selection, .. } = scene(app)?;
    let explanation = match explanation_on_show(app, explanation) {
        Some(explanation) => explanation::lines(explanation, app.area, app.glyphs),
        None => Vec::new(),
    };
    let header::Header { lines: header, tabs } = header::header(app);
    let footer::Footer { lines: footer, cursor } = footer::footer(app);

    let mut rest = app.area;
    let header = Strip::off_top(&mut rest, header);
    let footer = Strip::off_bottom(&mut rest, footer);
    let explanation = Strip::off_bottom(&mut rest, explanation);
    let editor = take_bottom(&mut rest, editor_height(app));
    let middle = rest;
    if app.browsing.zoomed || middle.height < LINES_FOR_BANNER {
        banner.clear();
    }
    // The panes keep about two thirds.
    banner.truncate(usize::from(middle.height) / 3 + 1);
    let banner = Strip::off_top(&mut rest, banner);
    let panes = panes::place(layout, rest, &app.browsing, selection, app.glyphs);

    let last_line = footer.area.bottom().saturating_sub(1);
    let prompt_cursor = cursor.map(|column| Point::new(column as u16, last_line));
    Ok(Arrangement {
        header,
        tabs,
        middle,
        banner,
        panes,
        editor,
        explanation,
        footer,
        prompt_cursor,
    })
}

/// The scene of the current step, or one that says why there is none.
fn scene(app: &App) -> Result<Scene<'_>> {
    let look = Look {
        width: app.area.width.into(),
        height: app.area.height.into(),
        glyphs: app.glyphs,
        predicting: app.predicting,
        breakpoints: &app.breakpoints.lines,
    };
    Ok(settled(app.view.scene(app.at, look))?.unwrap_or_else(|problem| {
        let explanation = Explanation::problem(&problem);
        let pane = Pane::new("Error", move |view| Body::problem(&problem, view));
        Scene::new(pane.active(true), explanation)
    }))
}

/// That of the step, unless something else has more to say. The help needs the room.
fn explanation_on_show(app: &App, of_step: Explanation) -> Option<Explanation> {
    if let Some(Prompt { purpose: Purpose::Answer(question), .. }) = &app.prompt {
        return Some(posed(question));
    }
    if let Some(overlay) = &app.overlay {
        return match &overlay.content {
            Content::Help => None,
            Content::Gallery => {
                let example = &EXAMPLES[overlay.row];
                Some(Explanation::new(example.title, example.watch_for))
            }
            Content::Detail { detail, revealed } => {
                let (_, of_latest) = &detail.parts[revealed - 1];
                Some(of_latest.clone().unwrap_or_default())
            }
        };
    }
    if app.editor.is_some()
        && let Some(error) = app.view.error()
    {
        return Some(Explanation::problem(&error));
    }
    Some(of_step)
}

/// A question of predict mode, with its choices numbered.
fn posed(question: &Question) -> Explanation {
    let numbered = question.options().iter().zip(1..);
    let options = numbered.map(|(option, number)| styled![Key format!("{number})"), Plain option]);
    Explanation {
        rule: Line::prose(Role::Rule, &question.prompt),
        why: Line::joined(options, "   "),
    }
}

/// What the text needs, up to two fifths of the screen.
fn editor_height(app: &App) -> usize {
    let Some(editor) = &app.editor else { return 0 };
    let spare_line = usize::from(!app.workspace[editor.current].is_line());
    let needed = editor.field().line_count() + spare_line + usize::from(BORDERS);
    needed.min(usize::from(app.area.height) * 2 / 5)
}
