//! Where the panes of a program go: the source with the active stage, and on a large screen the
//! other stages above them.

use super::bystanders::Bystanders;
use super::keys::{COMPILE, PARSE, RUN};
use super::model::Model;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::Pane;
use crate::present::kit::source::SourcePane;
use crate::present::scene::{Look, Scene};
use crate::present::view::Position;
use crate::source::Result;

/// From this width on, the source fits beside any stage.
const WIDE_SCREEN: usize = 120;
/// The lines of the source that stand above a stage which needs the whole width.
const STRIP_LINES: usize = 3;

pub(super) fn surround<'a>(
    model: &'a Model,
    mut scene: Scene<'a>,
    at: Position,
    look: Look<'a>,
) -> Result<Scene<'a>> {
    let source = SourcePane {
        source: &model.timeline.source,
        lexing: Some(&model.timeline.lex.lexing),
        error: scene.fault,
        breakpoints: Some(look.breakpoints),
        statements: model.statements(),
    };
    let pane = source.pane("Source");
    if at.stage == PARSE && look.width < WIDE_SCREEN {
        return Ok(above_calls(pane, scene));
    }
    let stage = match scene.companion.take() {
        Some(companion) => arranged!(Beside: companion, scene.layout),
        None => scene.layout,
    };
    let active = if look.width >= WIDE_SCREEN {
        arranged!(Beside: pane.wide(model.source_width().min(look.width / 3)), stage)
    } else if [RUN, COMPILE].contains(&at.stage) {
        // These read whole statements, and have narrow panes.
        arranged!(Beside: pane.wide(model.source_width().min(look.width / 2)), stage)
    } else {
        arranged!(Stacked: pane.strip(STRIP_LINES), stage)
    };
    if !look.is_roomy() {
        return Ok(Scene { layout: active, ..scene });
    }
    // The active stage comes last, so that its working stands right under it.
    let mut rows = Bystanders { model, at, look }.rows()?;
    rows.push(active);
    Ok(Scene { layout: Layout::Stacked(rows), ..scene })
}

/// The calls of the parsers hold their own inputs, and need the source only for an error.
fn above_calls<'a>(source: Pane<'a>, mut scene: Scene<'a>) -> Scene<'a> {
    let above = match (scene.companion.take(), scene.fault) {
        (Some(tree), _) => arranged!(Beside: source.extra(), tree),
        (None, Some(_)) => source.into(),
        (None, None) => source.strip(STRIP_LINES).extra().into(),
    };
    Scene { layout: arranged!(Stacked: above, scene.layout), ..scene }
}
