//! A text with line numbers, breakpoints, and the selection marked.

use std::collections::BTreeSet;

use super::text::{Line, Link, Mark, Role, hanging, styled};
use crate::lexer::Lexing;
use crate::present::scene::{Body, Pane, Row, Viewport};
use crate::source::{Source, Span, boundary};

/// Of a longer line, only a window round the selection is shown.
const LONGEST_LINE: usize = 600;

#[derive(Clone, Copy)]
pub(crate) struct SourcePane<'a> {
    pub source: &'a Source,
    /// Colours the text, and lets the mouse pick a token.
    pub lexing: Option<&'a Lexing>,
    pub error: Option<Span>,
    pub breakpoints: Option<&'a BTreeSet<usize>>,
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
        SourcePane { source, lexing: None, error: None, breakpoints: None }
    }

    pub fn pane(self, name: &'static str) -> Pane<'a> {
        Pane::new(name, move |view| self.body(view))
    }

    pub fn body(self, view: Viewport) -> Body<'a> {
        let selection = view.span().filter(|span| span.end() <= self.source.text.len());
        let digits = if self.source.line_count() > 1 {
            self.source.line_count().to_string().len()
        } else {
            0
        };
        let row = move |number: usize| {
            let stop = if self.breakpoints.is_some_and(|lines| lines.contains(&number)) {
                "●"
            } else {
                " "
            };
            let margin = styled![Faint if digits > 0 { format!("{:>digits$}", number + 1) } else { String::new() }, Bad stop];
            let (line, width) =
                (self.line(number, selection), view.width.saturating_sub(digits + 1));
            let indent = line.plain().bytes().take_while(|&byte| byte == b' ').count() + 2;
            let lines = line.wrapped_under(
                if digits > 0 { indent.min(width / 3) } else { 0 },
                width,
                view.glyphs,
            );
            Row::from(hanging(margin, lines, view.glyphs)).at(self.source.line_span(number))
        };
        Body::new(self.source.line_count(), row)
            .showing(self.error.or(selection).map(|span| self.source.line_of(span.start())))
    }

    pub fn line(&self, number: usize, selection: Option<Span>) -> Line {
        let (text, whole) = (&self.source.text, self.source.line_span(number));
        let focus =
            self.error.or(selection).map_or(0, Span::start).clamp(whole.start(), whole.end());
        let start = if whole.range().len() > LONGEST_LINE {
            boundary(text, focus.saturating_sub(LONGEST_LINE / 3).max(whole.start()))
        } else {
            whole.start()
        };
        let end = boundary(text, whole.end().min(start + LONGEST_LINE));
        // A gap is shown by marking what follows it, and a selection of several lines more quietly.
        let widen = |span: Span| {
            if span.is_empty() {
                Span::new(
                    span.start(),
                    self.source.char_span(span.start()).end().max(span.start() + 1),
                )
            } else {
                span
            }
        };
        let strength = |span: Span| {
            if self.source.line_of(span.start()) < self.source.line_of(span.end().saturating_sub(1))
            {
                Mark::Linked
            } else {
                Mark::Changed
            }
        };
        let marks = [
            self.error.map(|span| (widen(span), Mark::Wrong)),
            selection.map(|span| (widen(span), strength(span))),
        ];
        let mark_at = |offset: usize| {
            marks
                .iter()
                .flatten()
                .find(|(span, _)| span.range().contains(&offset))
                .map_or(Mark::None, |found| found.1)
        };

        let tokens = self.lexing.map_or(&[][..], |lexing| {
            &lexing.tokens[lexing.tokens.partition_point(|token| token.span.end() <= start)..]
        });
        let tokens = &tokens[..tokens.partition_point(|token| token.span.start() < end)];
        let indent_end = start + text[start..end].len() - text[start..end].trim_start().len();
        let edges = tokens
            .iter()
            .map(|token| token.span)
            .chain(marks.iter().flatten().map(|mark| mark.0))
            .flat_map(|span| [span.start(), span.end()]);
        let mut cuts: Vec<usize> = edges
            .chain([start, indent_end, end])
            .filter(|&cut| (start..=end).contains(&cut) && text.is_char_boundary(cut))
            .collect();
        cuts.sort_unstable();
        cuts.dedup();

        let mut line = styled![Faint if start > whole.start() { "…" } else { "" }];
        for piece in cuts.windows(2).map(|pair| Span::new(pair[0], pair[1])) {
            let token = tokens.iter().find(|token| token.span.contains(piece));
            let role = self
                .lexing
                .zip(token)
                .map_or(Role::Plain, |(lexing, &token)| role_of_kind(&lexing.kind(token).name));
            let mark = Some(mark_at(piece.start()))
                .filter(|&mark| mark != Mark::Linked || piece.start() >= indent_end)
                .unwrap_or_default();
            let shown = Line::default().and(role, self.source.slice(piece).replace('\t', "    "));
            line = line.then(
                shown.marked(mark).linked(Link::Text(token.map_or(whole, |token| token.span))),
            );
        }
        match mark_at(end) {
            _ if end < whole.end() => line.and(Role::Faint, "…"),
            Mark::None | Mark::Linked => line,
            mark => line.then(styled![Plain " "].marked(mark)),
        }
    }
}
