//! A text with line numbers, breakpoints, and the selection marked.

use std::collections::BTreeSet;

use super::pane::{Body, Pane, Row, Viewport};
use super::sign::Sign;
use super::text::{Line, Link, Mark, Role, hanging};
use crate::lexer::{Lexing, Token};
use crate::source::{Source, Span, boundary};

/// Of a longer line, only a window round the selection is shown.
const LONGEST_LINE: usize = 600;
/// How much further than its start the rest of a wrapped line is indented.
const CONTINUATION: usize = 2;
const TAB: &str = "    ";

#[derive(Clone, Copy)]
pub(crate) struct SourcePane<'a> {
    pub source: &'a Source,
    /// Colours the text, and lets the mouse pick a token.
    pub lexing: Option<&'a Lexing>,
    pub error: Option<Span>,
    pub breakpoints: Option<&'a BTreeSet<usize>>,
    /// In the order of their starts. Choosing a line chooses the first that begins on it.
    pub statements: &'a [Span],
}

/// Guessed from the kind's name, so that anyone's tokens get sensible colours.
pub(crate) fn role_of_kind(kind: &str) -> Role {
    let is = |parts: &[&str]| parts.iter().any(|part| kind.starts_with(part));
    match kind {
        _ if is(&["KEY"]) => Role::Keyword,
        _ if is(&["ID", "NAME", "VAR"]) => Role::Name,
        _ if is(&["NUM", "INT", "LIT", "FLOAT"]) => Role::Number,
        _ if is(&["STR", "CHAR"]) => Role::Literal,
        _ if is(&["COMMENT", "SKIPPED"]) => Role::Comment,
        _ if is(&["OP"]) => Role::Operator,
        _ => Role::Plain,
    }
}

impl<'a> SourcePane<'a> {
    pub fn of(source: &'a Source) -> SourcePane<'a> {
        SourcePane { source, lexing: None, error: None, breakpoints: None, statements: &[] }
    }

    pub fn pane(self, name: &'static str) -> Pane<'a> {
        Pane::new(name, move |view| self.body(view))
    }

    pub fn body(self, view: Viewport) -> Body<'a> {
        let selection = view.span().filter(|span| span.end() <= self.source.text.len());
        let focus = self.error.or(selection).map(|span| self.source.line_of(span.start()));
        let row = move |number| self.row(number, selection, view);
        let several_lines =
            Sign::of_mark(Mark::Linked, "underlined", "the text that this step is about");
        Body::new(self.source.line_count(), row).showing(focus).keyed([several_lines])
    }

    fn row(&self, number: usize, selection: Option<Span>, view: Viewport) -> Row {
        let line = self.line(number, selection);
        let margin = self.margin(number);
        let width = view.width.saturating_sub(margin.width(view.glyphs));
        let mut indent = 0;
        if self.is_numbered() {
            let own = line.plain().bytes().take_while(|&byte| byte == b' ').count();
            indent = (own + CONTINUATION).min(width / 3);
        }
        let lines = line.wrapped_under(indent, width, view.glyphs);
        Row::from(hanging(margin, lines, view.glyphs)).at(self.chosen_by(number))
    }

    /// What the user chooses by choosing a line.
    fn chosen_by(&self, number: usize) -> Span {
        let line = self.source.line_span(number);
        let first = self.statements.partition_point(|span| span.start() < line.start());
        match self.statements.get(first) {
            Some(span) if span.start() < line.end() => {
                Span::new(span.start(), span.end().min(line.end()))
            }
            _ => {
                let text = self.source.slice(line);
                let start = line.end() - text.trim_start().len();
                Span::new(start, start + text.trim().len())
            }
        }
    }

    /// About the columns that the longest line takes, with its number and a mark at its end.
    pub fn width(&self) -> usize {
        let columns =
            |line: &str| line.chars().count() + (TAB.len() - 1) * line.matches('\t').count();
        let longest = self.source.text.lines().map(columns).max().unwrap_or(0);
        self.margin(0).plain().len() + longest + 1
    }

    fn is_numbered(&self) -> bool {
        self.source.line_count() > 1
    }

    /// The line's number, and a dot if it has a breakpoint.
    fn margin(&self, number: usize) -> Line {
        let mut margin = Line::default();
        if self.is_numbered() {
            let digits = self.source.line_count().to_string().len();
            margin.push(Role::Faint, &format!("{:>digits$}", number + 1));
        }
        let has_breakpoint = self.breakpoints.is_some_and(|lines| lines.contains(&number));
        margin.and(Role::Bad, if has_breakpoint { "●" } else { " " })
    }

    /// One line of the text, coloured and marked.
    pub fn line(&self, number: usize, selection: Option<Span>) -> Line {
        let whole = self.source.line_span(number);
        let shown = self.window(whole, selection);
        let marks = self.marks(selection);
        let mark_at = |offset: usize| {
            let found = marks.iter().find(|(span, _)| span.range().contains(&offset));
            found.map_or(Mark::None, |&(_, mark)| mark)
        };
        let tokens = self.tokens_in(shown);
        let indent_end = shown.end() - self.source.slice(shown).trim_start().len();
        let token_spans = tokens.iter().map(|token| token.span);
        let edges =
            token_spans.chain(marks.iter().map(|&(span, _)| span)).chain([Span::at(indent_end)]);

        let mut line = Line::default();
        if shown.start() > whole.start() {
            line.push(Role::Faint, "…");
        }
        for piece in self.cut(shown, edges) {
            let token = tokens.iter().find(|token| token.span.contains(piece));
            let role = match (self.lexing, token) {
                (Some(lexing), Some(&token)) => role_of_kind(&lexing.kind(token).name),
                _ => Role::Plain,
            };
            let mark = match mark_at(piece.start()) {
                Mark::Linked if piece.start() < indent_end => Mark::None,
                mark => mark,
            };
            let text = self.source.slice(piece).replace('\t', TAB);
            let picked = Link::Text(token.map_or(whole, |token| token.span));
            line = line.then(Line::default().and(role, text).marked(mark).linked(picked));
        }
        if shown.end() < whole.end() {
            return line.and(Role::Faint, "…");
        }
        match mark_at(whole.end()) {
            Mark::None | Mark::Linked => line,
            // A blank stands for the line end, so that it can be marked.
            mark => line.then(Line::blanks(1).marked(mark)),
        }
    }

    /// The part of a line that is shown.
    fn window(&self, line: Span, selection: Option<Span>) -> Span {
        if line.range().len() <= LONGEST_LINE {
            return line;
        }
        let text = &self.source.text;
        let focus = self.error.or(selection).map_or(0, Span::start).clamp(line.start(), line.end());
        let start = boundary(text, focus.saturating_sub(LONGEST_LINE / 3).max(line.start()));
        Span::new(start, boundary(text, line.end().min(start + LONGEST_LINE)))
    }

    /// What is marked, the error first. A selection of several lines is marked more quietly.
    fn marks(&self, selection: Option<Span>) -> Vec<(Span, Mark)> {
        let mut marks = Vec::new();
        if let Some(error) = self.error {
            marks.push((self.widened(error), Mark::Wrong));
        }
        if let Some(selection) = selection {
            let first_line = self.source.line_of(selection.start());
            let last_line = self.source.line_of(selection.end().saturating_sub(1));
            let mark = if first_line < last_line { Mark::Linked } else { Mark::Changed };
            marks.push((self.widened(selection), mark));
        }
        marks
    }

    /// A gap is shown by marking what follows it.
    fn widened(&self, span: Span) -> Span {
        if !span.is_empty() {
            return span;
        }
        let start = span.start();
        Span::new(start, self.source.char_span(start).end().max(start + 1))
    }

    fn tokens_in(&self, span: Span) -> &'a [Token] {
        let Some(Lexing { tokens, .. }) = self.lexing else { return &[] };
        let from_first =
            &tokens[tokens.partition_point(|token| token.span.end() <= span.start())..];
        &from_first[..from_first.partition_point(|token| token.span.start() < span.end())]
    }

    /// `whole` in pieces, cut wherever one of `spans` begins or ends.
    fn cut(&self, whole: Span, spans: impl Iterator<Item = Span>) -> Vec<Span> {
        let mut cuts: Vec<usize> =
            spans.chain([whole]).flat_map(|span| [span.start(), span.end()]).collect();
        cuts.retain(|&cut| whole.contains(Span::at(cut)) && self.source.text.is_char_boundary(cut));
        cuts.sort_unstable();
        cuts.dedup();
        cuts.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
    }
}
