//! What goes where on the screen. From the top: the header, a banner, the panes, the editor, the
//! working with its key, and the footer.

pub(super) mod area;
mod commentary;
mod footer;
mod header;
mod hints;
pub(super) mod panes;

use ratatui::layout::{Position as Point, Rect};

use super::state::App;
use super::state::overlay::Content;
use super::state::shown::Tab;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::sign::Key;
use crate::present::kit::text::Line;
use crate::present::kit::working::{Commentary, Remark, key_lines};
use crate::present::scene::{Look, Scene};
use crate::source::Result;
use crate::timeline::settled;
use area::{BORDERS, take_bottom, take_top};
use panes::{Panes, Placed};

/// With fewer lines than this for the panes, none is spared for a banner.
const LINES_FOR_BANNER: u16 = 9;
/// Kept for the working and its key even where they need less, so that the panes stay put.
const USUAL_WORKING: usize = 6;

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
    /// Its lines may be more than its area holds.
    pub commentary: Strip,
    pub footer: Strip,
    pub prompt_cursor: Option<Point>,
}

/// An error means that the user has stopped the work that the scene needs.
pub(crate) fn arrange(app: &App) -> Result<Arrangement<'_>> {
    let Scene { banner, layout, commentary, selection, .. } = scene(app)?;
    let header::Header { lines: header, tabs } = header::header(app);
    let footer::Footer { lines: footer, cursor } = footer::footer(app);
    let mut rest = app.area;
    let header = Strip::off_top(&mut rest, header);
    let footer = Strip::off_bottom(&mut rest, footer);
    let last_line = footer.area.bottom().saturating_sub(1);
    let prompt_cursor = cursor.map(|column| Point::new(column as u16, last_line));

    let commentary = commentary::on_show(app, commentary);
    let width = usize::from(rest.width);
    let words = commentary.as_ref().map_or(Vec::new(), |own| own.lines(width, app.glyphs));
    let mut split = Split::new(app, rest, words.len(), banner.len());
    let room = Viewport {
        width,
        height: split.panes.height.into(),
        selection,
        pan: 0,
        glyphs: app.glyphs,
    };
    let measured = Panes::new(layout, room, &app.browsing);

    // The key depends on what is in view, and that on the lines that the key takes.
    let (panes, lines) = loop {
        let panes = measured.place(split.panes);
        let key = commentary.as_ref().map_or(Key::default(), |own| key(app, own, &words, &panes));
        let lines = [words.clone(), key_lines(&key, width, app.glyphs)].concat();
        let roomier = Split::new(app, rest, lines.len(), banner.len());
        if roomier.commentary.height <= split.commentary.height {
            break (panes, lines);
        }
        split = roomier;
    };
    if app.overlay.is_none() && app.editor.is_none() {
        split.close_up_under(&panes);
    }
    Ok(Arrangement {
        header,
        tabs,
        middle: Rect { height: split.banner.height + split.panes.height, ..split.banner },
        banner: Strip { area: split.banner, lines: banner },
        panes,
        editor: split.editor,
        commentary: Strip { area: split.commentary, lines },
        footer,
        prompt_cursor,
    })
}

/// The room between the header and the footer, from the top.
struct Split {
    banner: Rect,
    panes: Rect,
    editor: Rect,
    commentary: Rect,
}

impl Split {
    /// The commentary gets up to half of `rest`, and the banner a third of what is left.
    fn new(app: &App, mut rest: Rect, commentary_lines: usize, banner_lines: usize) -> Split {
        let height = usize::from(rest.height);
        let (usual, most) = match (&app.overlay, &app.editor) {
            (_, Some(_)) => (0, height / 4),
            (Some(overlay), _) if !overlay.has_parts() => (0, height / 2),
            _ => (USUAL_WORKING.min(height / 3), height / 2),
        };
        let commentary = take_bottom(&mut rest, commentary_lines.max(usual).min(most));
        let editor = take_bottom(&mut rest, editor_height(app));
        let has_banner = !app.browsing.zoomed && rest.height >= LINES_FOR_BANNER;
        let most = if has_banner { usize::from(rest.height) / 3 + 1 } else { 0 };
        let banner = take_top(&mut rest, banner_lines.min(most));
        Split { banner, panes: rest, editor, commentary }
    }

    /// Moves the commentary up to the panes, if they leave room.
    fn close_up_under(&mut self, panes: &[Placed]) {
        if let Some(bottom) = panes.iter().map(|placed| placed.area.bottom()).max() {
            self.commentary.y = bottom;
        }
    }
}

/// The key to what is in view, which under an overlay is not the panes.
fn key(app: &App, commentary: &Commentary, words: &[Line], panes: &[Placed]) -> Key {
    match app.overlay.as_ref().map(|overlay| &overlay.content) {
        None => commentary::key(commentary, words, panes, app.glyphs),
        Some(Content::Detail { detail, revealed }) => {
            let parts = detail.parts[..*revealed].iter().flat_map(|(lines, _)| lines);
            let shown: Vec<Line> = words.iter().chain(parts).cloned().collect();
            commentary::key(commentary, &shown, &[], app.glyphs)
        }
        Some(Content::Help | Content::Gallery) => Key::default(),
    }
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
        let remark = Remark::problem(&problem);
        let pane = Pane::new("Error", move |view| Body::problem(&problem, view));
        Scene::new(pane.active(true), remark)
    }))
}

/// What the text needs, up to two fifths of the screen.
fn editor_height(app: &App) -> usize {
    let Some(editor) = &app.editor else { return 0 };
    let spare_line = usize::from(!app.workspace[editor.current].is_line());
    let needed = editor.field().line_count() + spare_line + usize::from(BORDERS);
    needed.min(usize::from(app.area.height) * 2 / 5)
}
