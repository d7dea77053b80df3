//! Errors and warnings, and the form `FILE:LINE:COLUMN` with a caret in which they print.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use unicode_width::UnicodeWidthStr;

use super::escape::{excerpt, visible};
use super::{Source, Span};

pub(crate) type Result<T> = std::result::Result<T, Problem>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    /// The user stopped the work. Nothing is wrong with the input, and a second try may succeed.
    Cancelled,
}

/// Boxed, so that a `Result` in a hot loop stays small.
#[derive(Clone, Debug)]
pub(crate) struct Problem(Box<Details>);

#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub severity: Severity,
    pub message: String,
    pub hint: Option<String>,
    pub span: Option<Span>,
    pub source: Option<Rc<Source>>,
    /// The later errors of the same text.
    pub others: Vec<Problem>,
}

impl Deref for Problem {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Problem {
        let message = message.into();
        Problem(Box::new(Details {
            severity: Severity::Error,
            message,
            hint: None,
            span: None,
            source: None,
            others: Vec::new(),
        }))
    }

    pub fn at(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(message).or_at(span)
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Problem {
        Problem::at(span, message).with_severity(Severity::Warning)
    }

    /// If there are any errors: the first in the text, with the next few.
    pub fn of_all(mut errors: Vec<Problem>) -> Result<()> {
        const MOST: usize = 20;
        errors.sort_by_key(|error| error.span.map(Span::start));
        let mut errors = errors.into_iter().take(MOST);
        let Some(mut first) = errors.next() else { return Ok(()) };
        first.0.others.extend(errors);
        Err(first)
    }

    pub fn with_severity(mut self, severity: Severity) -> Problem {
        self.0.severity = severity;
        self
    }

    pub fn is_cancelled(&self) -> bool {
        self.severity == Severity::Cancelled
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Problem {
        self.0.hint = Some(hint.into());
        self
    }

    /// Gives the problem a place, unless it has one.
    pub fn or_at(mut self, span: Span) -> Problem {
        self.0.span.get_or_insert(span);
        self
    }

    /// Says which text the span points into, unless that is known.
    pub fn within(mut self, source: &Rc<Source>) -> Problem {
        self.0.source.get_or_insert_with(|| source.clone());
        self.0.others = self.0.others.drain(..).map(|other| other.within(source)).collect();
        self
    }

    /// The span, if it points into `source`.
    pub fn span_in(&self, source: &Rc<Source>) -> Option<Span> {
        if Rc::ptr_eq(self.source.as_ref()?, source) { self.span } else { None }
    }

    /// `FILE:LINE:COLUMN: error: message`, with as much of the place as is known.
    pub fn headline(&self) -> String {
        let place = match (&self.source, self.span) {
            (Some(source), Some(span)) => {
                let (line, column) = source.place(span.start());
                format!("{}:{line}:{column}", source.name)
            }
            (Some(source), None) => source.name.clone(),
            (None, _) => "whilst".into(),
        };
        let severity = if self.severity == Severity::Warning { "warning" } else { "error" };
        visible(&format!("{place}: {severity}: {}", self.message)).into_owned()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.headline())?;
        if let (Some(source), Some(span)) = (&self.source, self.span) {
            let number = source.line_of(span.start()) + 1;
            let (line, carets) = underlined(source, span);
            let margin = " ".repeat(number.to_string().len());
            write!(out, "\n {number} | {line}\n {margin} | {carets}")?;
        }
        match &self.hint {
            Some(hint) if self.span.is_some() => write!(out, "\n hint: {}", visible(hint))?,
            Some(hint) => write!(out, " ({})", visible(hint))?,
            None => {}
        }
        self.others.iter().try_for_each(|other| write!(out, "\n{other}"))
    }
}

/// The line round `span`, cut to a window so that a huge line is not echoed, and carets under it.
fn underlined(source: &Source, span: Span) -> (String, String) {
    const CONTEXT: usize = 60;
    let line = source.line_span(source.line_of(span.start()));
    let start = span.start().min(line.end());
    let end = span.end().min(line.end());
    let before = &source.text[line.start()..start];
    let show = |text: &str| {
        let kept: String =
            text.chars().take(CONTEXT + 1).map(|c| if c == '\t' { ' ' } else { c }).collect();
        excerpt(&kept, CONTEXT)
    };
    let before = match before.char_indices().nth_back(CONTEXT - 1) {
        Some((cut, _)) if cut > 0 => format!("…{}", show(&before[cut..])),
        _ => show(before),
    };
    let marked = show(&source.text[start..end]);
    let carets = format!("{}{}", " ".repeat(before.width()), "^".repeat(marked.width().max(1)));
    (format!("{before}{marked}{}", show(&source.text[end..line.end()])), carets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_wide_text_and_escapes() {
        let source = Source::new("f", "ok\n日本\x1b @ z");
        let shown = Problem::at(Span::new(11, 12), "no").within(&source).to_string();
        assert_eq!(shown, "f:2:5: error: no\n 2 | 日本\\u{1b} @ z\n   |            ^");
    }

    #[test]
    fn a_huge_line_is_not_echoed() {
        let source = Source::new("f", "x".repeat(100_000));
        assert!(
            Problem::at(Span::new(30_000, 60_000), "no").within(&source).to_string().len() < 400
        );
    }
}
