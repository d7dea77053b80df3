//! The longest-match table: a row a rule, with its derivative by what has been read of the token.

use std::rc::Rc;

use crate::lexer::RuleId;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Detail, POINTER, Pane, Viewport};
use crate::present::kit::text::{Line, Mark, Role, divider, styled};
use crate::present::regex::terms::{Style, char_text};
use crate::regex::Regex;
use crate::source::{Result, boundary};
use crate::timeline::lexing::Attempt;

/// What has been read, what has been accepted, and a divider.
const HEADER_LINES: usize = 3;
/// The columns that the header keeps from the text read, for its label.
const LABEL_WIDTH: usize = 12;
/// No pane is wider than the last so many bytes of a long token.
const BYTES_SHOWN: usize = 200;
/// The blanks between a rule's name and its derivative.
const GAP: usize = 2;
/// A blank, and then "nullable" or "zeroable".
const STATUS_WIDTH: usize = 9;
/// The characters that a derivative may take when Enter opens it.
const DETAIL_LENGTH: usize = 20_000;
/// An export has at most so many columns, with so many characters in a cell.
const EXPORTED_READS: usize = 40;
const EXPORTED_LENGTH: usize = 40;

pub(super) fn pane(attempt: Attempt<'_>) -> Pane<'_> {
    let caption = match attempt.entry().name {
        Some(name) => format!("rule {name}"),
        None => String::new(),
    };
    let pane = Pane::new("Longest match", move |view| Table::new(attempt.clone(), view).body());
    pane.captioned(caption)
}

/// The table as it fits one viewport.
struct Table<'a> {
    attempt: Attempt<'a>,
    view: Viewport,
    /// The read whose derivatives are on show.
    standing: Option<usize>,
    /// The rules that have a row.
    rules: Vec<RuleId>,
    name_width: usize,
}

impl<'a> Table<'a> {
    fn new(attempt: Attempt<'a>, view: Viewport) -> Table<'a> {
        let standing = attempt.standing();
        let rules = rules_that_fit(&attempt, standing, view.height);
        let mut widest_name = 0;
        for rule in attempt.entry().rules {
            widest_name = widest_name.max(styled![Plain rule.name].width(view.glyphs));
        }
        Table { attempt, view, standing, rules, name_width: widest_name.min(view.width / 3) }
    }

    fn body(self) -> Body<'a> {
        let header = self.header();
        let footer = self.footer();
        let winner = self.rules.iter().position(|&rule| self.has_won(rule));
        let table = Rc::new(self);
        let opened = table.clone();
        let body = Body::new(table.rules.len(), move |row| table.row(table.rules[row]))
            .pointing(winner)
            .opening(move |row, width| Some(opened.detail(opened.rules[row], width)));
        Body { header, footer, ..body }
    }

    fn name(&self, rule: RuleId) -> &'a str {
        &self.attempt.entry().rule(rule).name
    }

    fn has_won(&self, rule: RuleId) -> bool {
        self.attempt.taken().is_some_and(|taken| taken.rule == rule)
    }

    fn header(&self) -> Vec<Line> {
        let has_backed_up = self.standing.is_some_and(|read| read + 1 < self.attempt.reads().len());
        let caption = if has_backed_up {
            "each rule's derivative, backed up"
        } else {
            "each rule's derivative"
        };
        let lines: [Line; HEADER_LINES] = [
            styled![Faint "read      "].then(self.text_read()),
            styled![Faint "accepted  "].then(self.text_accepted()),
            divider(caption, self.view.width, self.view.glyphs),
        ];
        lines.into()
    }

    /// Marks what the step is about, and strikes out what the lexer has backed up over.
    fn text_read(&self) -> Line {
        let start = self.attempt.found.start;
        let end = self.attempt.reads().last().map_or(start, |read| read.end);
        let current = self.attempt.span();
        let is_eof = current.is_empty() && current.start() == self.attempt.lex.source.text.len();
        let marked = if is_eof { "eof".into() } else { self.text(current.start(), current.end()) };
        let given_back = self.text(current.end().min(end), end);
        styled![Literal self.text(start, current.start())]
            .then(styled![Literal marked].marked(Mark::Changed))
            .then(styled![Faint given_back].marked(Mark::Dropped))
            .clipped_left(self.view.width.saturating_sub(LABEL_WIDTH), self.view.glyphs)
    }

    fn text_accepted(&self) -> Line {
        let Some(accepted) = self.attempt.accepted() else { return styled![Faint "nothing yet"] };
        styled![Literal self.text(self.attempt.found.start, accepted.end)]
            .clipped_left(self.view.width / 3, self.view.glyphs)
            .and(Role::Faint, " as ")
            .and(Role::Plain, self.name(accepted.rule))
    }

    /// A stretch of the input, with its blanks made visible.
    fn text(&self, start: usize, end: usize) -> String {
        let text = &self.attempt.lex.source.text;
        let start = boundary(text, end.saturating_sub(BYTES_SHOWN).max(start));
        text[start..end].replace(' ', "␣")
    }

    fn footer(&self) -> Vec<Line> {
        match self.attempt.entry().rules.len() - self.rules.len() {
            0 => Vec::new(),
            hidden => vec![styled![Faint format!("  and {hidden} more, all zeroable")]],
        }
    }

    fn row(&self, rule: RuleId) -> Line {
        let glyphs = self.view.glyphs;
        let r = self.attempt.derivative_at(self.standing, rule);
        let shade = if r.zeroable() { Role::Faint } else { Role::Plain };
        let name = Line::default()
            .and(shade, self.name(rule))
            .clipped(self.name_width, glyphs)
            .marked_if(self.has_won(rule), Mark::Changed);
        let room = self.view.width.saturating_sub(POINTER + self.name_width + GAP + STATUS_WIDTH);
        let style = Style::folded(self.attempt.lex.lexer.names(), room, glyphs);
        let term = style.regex(r).line().clipped(room, glyphs);
        name.padded(self.name_width + GAP, glyphs)
            .then(term.padded(room + 1, glyphs))
            .then(status(r))
    }

    fn detail(&self, rule: RuleId, width: usize) -> Detail {
        let glyphs = self.view.glyphs;
        let r = self.attempt.derivative_at(self.standing, rule);
        let style = Style::folded(self.attempt.lex.lexer.names(), DETAIL_LENGTH, glyphs);
        let lines = style.definition(r).lines(width, glyphs);
        Detail { title: self.name(rule).into(), parts: vec![(lines, None)] }
    }
}

/// Where not all rules fit, those that were dead already make room, and then those that have just
/// died. If that would leave none, they stay.
fn rules_that_fit(attempt: &Attempt, standing: Option<usize>, height: usize) -> Vec<RuleId> {
    let mut rules: Vec<RuleId> = attempt.entry().rule_ids().collect();
    let Some(standing) = standing else { return rules };
    for read in &attempt.reads()[standing.saturating_sub(1)..=standing] {
        if HEADER_LINES + rules.len() > height && read.state.is_some() {
            rules.retain(|&rule| !attempt.derivative(read, rule).zeroable());
        }
    }
    rules
}

fn status(r: Regex) -> Line {
    if r.nullable() {
        styled![Good "nullable"]
    } else if r.zeroable() {
        styled![Faint "zeroable"]
    } else {
        Line::default()
    }
}

/// The table for the whole of the current match, with a column for each character read.
pub(super) fn figure(attempt: &Attempt, glyphs: Glyphs) -> Result<Figure> {
    let reads = attempt.all_reads();
    let reads = &reads[..reads.len().min(EXPORTED_READS)];
    let characters: Vec<String> = reads.iter().map(|read| char_text(read.by, glyphs)).collect();
    let mut heading = vec!["rule"];
    heading.extend(characters.iter().map(String::as_str));

    let entry = attempt.entry();
    let row = |rule| {
        let mut cells = vec![entry.rule(rule).name.clone()];
        for read in reads {
            let r = attempt.derivative(read, rule);
            let style = Style::folded(attempt.lex.lexer.names(), EXPORTED_LENGTH, glyphs);
            let mut cell: String = style.regex_into(r);
            if r.nullable() {
                cell.push_str(" ✓");
            }
            cells.push(cell);
        }
        cells
    };
    let title = "Longest match (✓ is nullable, 0 is zeroable)";
    Figure::table(title, &heading, entry.rule_ids().map(row))
}
