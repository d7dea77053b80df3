//! The footer: a notice, a prompt, or else the keys that work.

use super::hints;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, labelled, styled};
use crate::source::escape::cite;
use crate::tui::field::FieldLine;
use crate::tui::state::App;
use crate::tui::state::prompt::{Prompt, Purpose};

const NOTICE_LINES: usize = 3;
/// The columns that a long question leaves for its answer.
const ANSWER_ROOM: usize = 8;

pub(super) struct Footer {
    pub lines: Vec<Line>,
    /// The column of the text cursor on the last line.
    pub cursor: Option<usize>,
}

pub(super) fn footer(app: &App) -> Footer {
    let width = usize::from(app.area.width);
    let mut lines = Vec::new();
    if let Some(notice) = &app.notice {
        lines = labelled(styled![Key " › "], notice.clone(), width.saturating_sub(1), app.glyphs);
        lines.truncate(NOTICE_LINES);
    }
    if let Some(prompt) = &app.prompt {
        let FieldLine { line, cursor } = prompt_line(prompt, width, app.glyphs);
        lines.push(line);
        return Footer { lines, cursor };
    }
    if lines.is_empty() {
        lines.push(hints::line(app));
    }
    Footer { lines, cursor: None }
}

fn prompt_line(prompt: &Prompt, width: usize, glyphs: Glyphs) -> FieldLine {
    let (question, hint) = wording(&prompt.purpose);
    let label = styled![Key " ", Key question, Plain " "];
    let label = label.clipped(width.saturating_sub(ANSWER_ROOM), glyphs);
    let indent = label.width(glyphs);
    let answer = prompt.field.line(0, &(0..0), width.saturating_sub(indent), glyphs);
    let cursor = answer.cursor.map(|column| (indent + column).min(width.saturating_sub(1)));
    let mut line = label.then(answer.line);
    let room = width.saturating_sub(line.width(glyphs) + 1);
    if hint.len() < room {
        line = line.then(styled![Faint hint].right_aligned(room, glyphs));
    }
    FieldLine { line, cursor }
}

/// What stands before the field, and what the keys do.
fn wording(purpose: &Purpose) -> (String, &'static str) {
    let (question, hint) = match purpose {
        Purpose::GoTo => ("Go to step:", "t and a number picks a tree"),
        Purpose::Search => ("Search:", "then n and N"),
        Purpose::Input { .. } => ("Input:", "Enter gives it, Ctrl-D ends the input, Esc waits"),
        Purpose::Answer(_) => ("Your answer:", "Enter alone shows it"),
        Purpose::Export => ("Export to:", "Tab: .tex .dot .svg .json .txt"),
        Purpose::SaveAs(_) => ("Save as:", ""),
        Purpose::InUtf8(..) => {
            ("The file's encoding lacks some character. Save in UTF-8?", "y or n")
        }
        Purpose::Recover(_) => {
            ("Unsaved edits were left last time. Restore them?", "y; n deletes them")
        }
        Purpose::Discard(_) => ("There are unsaved changes. Lose them?", "y or n; s saves"),
        Purpose::Overwrite(path, _) => {
            let file = cite(&path.to_string_lossy());
            return (format!("{file} has other content on disk. Write over it?"), "y or n");
        }
    };
    (question.into(), hint)
}
