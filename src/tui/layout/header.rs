//! The header: the title, a tab for each stage, and the number of the step.

use ratatui::layout::Rect;

use crate::present::kit::text::{Line, Role, styled};
use crate::source::escape::grouped;
use crate::tui::state::App;
use crate::tui::state::shown::Tab;

/// The columns kept for the counter. Its true width would make the screen jump between a header
/// of one line and one of two.
const COUNTER_ROOM: usize = 20;
/// What a tab has besides its name: a digit, and three blanks or a blank and two brackets.
const TAB_TRIMMINGS: usize = 4;

pub(super) struct Header {
    pub lines: Vec<Line>,
    pub tabs: Vec<Tab>,
}

pub(super) fn header(app: &App) -> Header {
    let width = usize::from(app.area.width);
    let title = title(app);
    let stages = app.view.stages();
    let spaced_width: usize =
        stages.iter().map(|(_, stage)| stage.name().len() + TAB_TRIMMINGS).sum();
    // Without the blank after each tab, but with one on each side of the row.
    let tight_width = spaced_width - stages.iter().count() + 2;
    let is_one_line =
        !app.predicting && title.width(app.glyphs) + spaced_width + COUNTER_ROOM <= width;
    let gap = if spaced_width < width { " " } else { "" };

    let mut row = if is_one_line { title.clone().and(Role::Plain, "  ") } else { Line::default() };
    let y = u16::from(!is_one_line);
    let mut tabs = Vec::new();
    for (key, stage) in stages.iter() {
        let digit = key.0;
        let name = stage.name();
        let text = if key == app.at.stage {
            let before = if tabs.is_empty() || gap.is_empty() { " " } else { "" };
            // With one stage there is no other to switch to, and a digit would only puzzle.
            let label =
                if stages.iter().count() == 1 { name.into() } else { format!("{digit} {name}") };
            styled![Plain before, Tab format!("[{label}]")]
        } else if tight_width > width {
            styled![Faint format!(" {digit} ")]
        } else {
            styled![Faint format!(" {digit}"), Plain format!(" {name}{gap}")]
        };
        let area = Rect::new(row.width(app.glyphs) as u16, y, text.width(app.glyphs) as u16, 1);
        tabs.push(Tab { area, stage: key });
        row = row.then(text);
    }
    let lines = if is_one_line {
        vec![with_counter(app, row)]
    } else {
        vec![with_counter(app, title), row]
    };
    Header { lines, tabs }
}

fn title(app: &App) -> Line {
    let unsaved = if app.workspace.first_unsaved().is_some() { "  unsaved" } else { "" };
    styled![Key " whilst  "].then(app.view.title()).and(Role::Warning, unsaved)
}

fn predict_notice(app: &App) -> Line {
    match app.stage().asks_for() {
        _ if !app.predicting => Line::default(),
        Some(subject) => styled![Warning "predict ", Warning subject, Plain "  "],
        None => styled![Faint "nothing to predict here  "],
    }
}

/// Puts the number of the step at the right end of a line.
fn with_counter(app: &App, line: Line) -> Line {
    let playing = if app.playback.is_playing { "▶ " } else { "" };
    let step = grouped(app.at.step + 1);
    let length = app.length().map(|length| format!("/{}", grouped(length))).unwrap_or_default();
    let counter = styled![Good playing, Faint "step ", Plain step, Faint length, Plain " "];
    let counter = predict_notice(app).then(counter);
    let room = usize::from(app.area.width).saturating_sub(counter.width(app.glyphs) + 1);
    line.clipped(room, app.glyphs).padded(room + 1, app.glyphs).then(counter)
}
