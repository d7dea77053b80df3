//! What keeps a step from being checked. Signs are found in the text on the screen, and not from
//! what the panes say that they use.

use std::collections::BTreeSet;

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::FRAME;
use crate::present::kit::pane::POINTER;
use crate::present::kit::sign::has_word;
use crate::present::kit::text::{Line, Mark, Role};
use crate::tui::layout::Arrangement;
use crate::tui::layout::panes::Placed;
use crate::tui::state::App;

/// What someone who has heard the lecture can read, besides ASCII and lines.
const LECTURE_SIGNS: &str = "→←↑↓⇒εαβγδλ·∪∩∈∉⊆∅≠≤≥…▶◀▲▼✗";
/// The signs of ASCII that mean something of our own.
const OWN_ASCII_SIGNS: &str = "$^#@";
/// The lecture's names, and the kinds of WHILE's tokens, which say what they are.
const LECTURE_NAMES: &str = "NFA DFA POSIX FIRST FOLLOW LL LR SLR LALR ACTION GOTO WHILE JVM EOF EBNF \
    KEYWORD IDENT NUM STRING OP PAREN BRACE SEMI COMMENT WHITESPACE";
/// Words that no lecture has taught.
const JARGON: [&str; 4] = ["zeroable", "auto", "ere", "seq_empty1"];
/// A body with more rows is not searched for marks that are out of sight.
const MOST_ROWS: usize = 200;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fault {
    Lacks(&'static str),
    InstanceRepeatsRule,
    WorkingCutOff,
    Unexplained(String),
    TitleCutOff(&'static str),
    RowOutOfSight(&'static str),
    MarkOutOfSight(&'static str),
    LineCutOff(&'static str),
}

pub(super) fn faults(app: &App, screen: &Arrangement) -> BTreeSet<Fault> {
    let mut faults = BTreeSet::new();
    let lines = &screen.commentary.lines;
    for label in ["rule", "here", "why"] {
        if text_of(part(lines, label)).is_empty() {
            faults.insert(Fault::Lacks(label));
        }
    }
    if faults.is_empty() && text_of(part(lines, "rule")) == text_of(part(lines, "here")) {
        faults.insert(Fault::InstanceRepeatsRule);
    }
    if lines.len() > usize::from(screen.commentary.area.height) || lines.iter().any(is_cut) {
        faults.insert(Fault::WorkingCutOff);
    }
    faults.extend(screen.panes.iter().flat_map(cut_off));
    faults.extend(unexplained(app, screen).into_iter().map(Fault::Unexplained));
    faults
}

/// The columns of a label and its blanks.
const MARGIN: usize = " rule  ".len();

/// The lines of the working that hang from a label.
fn part<'a>(lines: &'a [Line], label: &str) -> &'a [Line] {
    let margin = |line: &Line| line.plain().chars().take(MARGIN).collect::<String>();
    let Some(first) = lines.iter().position(|line| margin(line).trim() == label) else {
        return &[];
    };
    let more = lines[first + 1..].iter().take_while(|line| margin(line).trim().is_empty());
    &lines[first..=first + more.count()]
}

fn text_of(part: &[Line]) -> String {
    let text = |line: &Line| line.plain().chars().skip(MARGIN).chain([' ']).collect::<String>();
    part.iter().map(text).collect::<String>().trim().into()
}

fn is_cut(line: &Line) -> bool {
    line.0.iter().any(|piece| piece.role == Role::Cut)
}

fn cut_off(placed: &Placed) -> Vec<Fault> {
    let Placed { pane, body, window, .. } = placed;
    let width = usize::from(placed.area.width).saturating_sub(FRAME);
    let mut faults = Vec::new();
    if pane.title().width(Glyphs::Unicode) > width {
        faults.push(Fault::TitleCutOff(pane.name));
    }
    if pane.is_extra {
        return faults;
    }
    let essential = body.essential_rows();
    let in_view = window.rows.iter().filter(|line| essential.contains(&line.row)).count();
    let has_fixed_lines = window.header == body.header && window.footer == body.footer;
    if !has_fixed_lines || body.lines_of(essential.clone()).nth(in_view).is_some() {
        faults.push(Fault::RowOutOfSight(pane.name));
    }
    if body.rows <= MOST_ROWS && (window.more_above || window.more_below) {
        // A row that is far from the others may be pinned to the edge of the pane.
        let is_pinned = |line: &Line| {
            window.header.iter().chain(&window.footer).any(|fixed| fixed.0.ends_with(&line.0))
        };
        let count = |line: &Line| usize::from(line.is_marked() && !is_pinned(line));
        let marked: usize = body.lines_of(0..body.rows).map(|own| count(&own.line)).sum();
        if marked > window.rows.iter().map(|own| count(&own.line)).sum() {
            faults.push(Fault::MarkOutOfSight(pane.name));
        }
    }
    let margin = if body.pointer.is_some() { POINTER } else { 0 };
    let loses_text =
        |line: &Line, margin| is_cut(line) || margin + line.inked_width(Glyphs::Unicode) > width;
    let rows =
        window.rows.iter().filter(|own| essential.contains(&own.row) || own.line.is_marked());
    if rows.into_iter().any(|own| loses_text(&own.line, margin))
        || window.header.iter().chain(&window.footer).any(|line| loses_text(line, 0))
    {
        faults.push(Fault::LineCutOff(pane.name));
    }
    faults
}

/// The signs, names and marks that are neither the user's nor the lecture's, and are not in the key.
fn unexplained(app: &App, screen: &Arrangement) -> Vec<String> {
    let titles: Vec<Line> = screen.panes.iter().map(|placed| placed.pane.title()).collect();
    let in_panes = screen.panes.iter().flat_map(|placed| placed.window.lines());
    let lines: Vec<&Line> = in_panes.chain(&titles).chain(&screen.commentary.lines).collect();
    let text: String = lines.iter().map(|line| line.plain() + "\n").collect();
    let key_lines = part(&screen.commentary.lines, "key");
    let key = text_of(key_lines);
    let workspace = &app.workspace;
    let typed: String =
        workspace.parts().iter().map(|&part| workspace[part].source.text.clone() + "\n").collect();

    let mut found = Vec::new();
    // The verdict's tick stands before its word.
    for sign in text.replace(" why   ✓", "").chars().filter(|&sign| needs_key(sign)) {
        if !typed.contains(sign) && !key.contains(sign) {
            found.push(sign.to_string());
        }
    }
    for word in text.split(|c: char| !c.is_alphanumeric() && c != '_') {
        let is_capitals = word.chars().filter(char::is_ascii_uppercase).count() > 1
            && !word.chars().any(char::is_lowercase);
        if (is_capitals && !has_word(LECTURE_NAMES, word)) || JARGON.contains(&word) {
            let is_defined = text.lines().any(|line| defines(line, word));
            if !is_defined && !typed.contains(word) && !has_word(&key, word) {
                found.push(word.into());
            }
        }
    }
    for mark in [Mark::Linked, Mark::Dropped] {
        let has_mark = |line: &Line| line.0.iter().any(|piece| piece.mark == mark);
        if lines.iter().any(|line| has_mark(line)) && !key_lines.iter().any(has_mark) {
            found.push(format!("the mark {mark:?}"));
        }
    }
    found
}

fn needs_key(sign: char) -> bool {
    let is_line = ('─'..='╿').contains(&sign);
    let is_foreign = !sign.is_ascii() && !is_line && !LECTURE_SIGNS.contains(sign);
    is_foreign || OWN_ASCII_SIGNS.contains(sign)
}

fn defines(line: &str, name: &str) -> bool {
    line.split(name).skip(1).any(|after| after.trim_start().starts_with("= "))
}
