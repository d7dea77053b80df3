//! What stands under the panes: the step's working and its key, or a remark in their place.

use super::panes::Placed;
use crate::gallery::EXAMPLES;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::sign::Key;
use crate::present::kit::text::{Line, styled};
use crate::present::kit::working::{Commentary, Remark};
use crate::present::predict::Question;
use crate::tui::state::App;
use crate::tui::state::overlay::Content;
use crate::tui::state::prompt::{Prompt, Purpose};

/// That of the step, unless something else has more to say. The help needs the room.
pub(super) fn on_show(app: &App, of_step: Commentary) -> Option<Commentary> {
    if let Some(Prompt { purpose: Purpose::Answer(question), .. }) = &app.prompt {
        return Some(posed(question).into());
    }
    if let Some(overlay) = &app.overlay {
        return match &overlay.content {
            Content::Help => None,
            Content::Gallery => {
                let example = &EXAMPLES[overlay.row];
                Some(Remark::new(example.title, example.watch_for).into())
            }
            Content::Detail { detail, revealed } => {
                let (_, of_latest) = &detail.parts[revealed - 1];
                Some(of_latest.clone().unwrap_or_else(|| Remark::default().into()))
            }
        };
    }
    if app.editor.is_some()
        && let Some(error) = app.view.error()
    {
        return Some(Remark::problem(&error).into());
    }
    Some(of_step)
}

/// A question of predict mode, with its choices numbered.
fn posed(question: &Question) -> Remark {
    let numbered = question.options().iter().zip(1..);
    let options = numbered.map(|(option, number)| styled![Key format!("{number})"), Plain option]);
    Remark::new(&question.prompt, Line::joined(options, "   "))
}

/// The signs that stand in `words`, which are the commentary's lines, or in the panes.
/// A pane's signs are not looked for in other panes, where the same text may mean something else.
pub(super) fn key(
    commentary: &Commentary,
    words: &[Line],
    panes: &[Placed],
    glyphs: Glyphs,
) -> Key {
    let mut key = Key::default();
    let titles: Vec<Line> = panes.iter().map(|placed| placed.pane.title()).collect();
    let mut everywhere: Vec<&Line> = words.iter().chain(&titles).collect();
    everywhere.extend(panes.iter().flat_map(|placed| placed.window.lines()));
    key.gather(commentary.signs(), &everywhere, glyphs);
    for (placed, title) in panes.iter().zip(&titles) {
        let lines: Vec<&Line> = words.iter().chain([title]).chain(placed.window.lines()).collect();
        key.gather(&placed.body.signs, &lines, glyphs);
    }
    key
}
