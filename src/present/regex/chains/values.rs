//! The Values pane: a row for each value that has been built, with the current one in most detail.

use super::Chains;
use super::notation::{Column, value_name};
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::text::{Line, Role, styled};
use crate::present::regex::terms::flattened;
use crate::regex::value::Value;

/// The cells of the pane that the current value gets for each of its constructors.
const CELLS_A_CONSTRUCTOR: usize = 12;
/// The lines of a value other than the current one, of a rectified value, and of a rectification.
const OTHER_LINES: usize = 2;
const RECTIFIED_LINES: usize = 3;
const RECTIFICATION_LINES: usize = 2;
/// The columns that the signs of `|v| = "…"` are given.
const FLAT_SIGNS: usize = 8;

impl<'a> Chains<'a> {
    /// Points at the link that has just been injected, or with `None` at the selected text.
    pub fn values(self, injected: Option<usize>) -> Pane<'a> {
        Pane::new("Values", move |view| body(self, injected, view))
    }
}

fn body(chains: Chains, injected: Option<usize>, view: Viewport) -> Body {
    let matching = chains.matching;
    let selected = view.span().map(|span| matching.link_at(span.start()));
    let current = injected.or(selected).unwrap_or(0);
    if !matches!(matching.value(current), Ok(Some(_))) {
        return Body::note("There are no values, because the text does not match.", view);
    }
    let is_injecting = injected.is_some();
    // A short chain keeps a place for the values still to come.
    let first = if is_injecting && matching.length() < view.height / 2 { 0 } else { current };
    let rows = Rows { chains, current, is_injecting, view };
    let row = move |index: usize| {
        let link = first + index;
        Row::from(rows.lines(link)).at(matching.span(link))
    };
    let open = move |index: usize, width: usize| {
        let link = first + index;
        if link < current {
            return None;
        }
        chains.value_detail(link, Column { width, glyphs: view.glyphs })
    };
    Body::new(matching.length() + 1 - first, row).pointing(Some(current - first)).opening(open)
}

struct Rows<'a> {
    chains: Chains<'a>,
    current: usize,
    is_injecting: bool,
    view: Viewport,
}

impl Rows<'_> {
    fn lines(&self, link: usize) -> Vec<Line> {
        if link >= self.current
            && let Ok(Some(value)) = self.chains.matching.value(link)
        {
            if link == self.current { self.current_lines(&value) } else { self.other(link, &value) }
        } else {
            vec![styled![Faint self.name(link)]]
        }
    }

    fn other(&self, link: usize, value: &Value) -> Vec<Line> {
        let column = self.column();
        let text = self.chains.notation(column.glyphs).value(value, column.width / 2);
        let mut lines = column.cut_to(OTHER_LINES, styled![Faint self.name(link)], text);
        lines.push(self.flat(link, value).with_role(Role::Faint));
        lines
    }

    fn current_lines(&self, value: &Value) -> Vec<Line> {
        let link = self.current;
        let column = self.column();
        let budget = self.view.height * column.width / CELLS_A_CONSTRUCTOR;
        let injected = self.chains.matching.char_after(link);
        let style = self.chains.notation(column.glyphs).value_style(value, budget).taking(injected);
        let mut lines = column.laid_out(styled![Heading self.name(link)], style.value(value));
        lines.push(self.flat(link, value));
        if self.is_injecting {
            lines.extend(self.rectifying(budget / 2));
        }
        lines
    }

    /// The rectification behind the current value and what it gave, unless it changed nothing.
    fn rectifying(&self, budget: usize) -> Vec<Line> {
        let link = self.current;
        let Ok(Some(step)) = self.chains.matching.injection(link) else { return Vec::new() };
        let rectify = step.derivation.simplified.rectify;
        if rectify.is_id() {
            return Vec::new();
        }
        let column = self.column();
        let notation = self.chains.notation(column.glyphs);
        let label = self.note(link, &format!("f {} = ", value_name(link + 1)));
        let rectified = notation.value(&step.rectified, budget);
        let mut lines = column.cut_to(RECTIFIED_LINES, label, rectified);
        let function = notation.rectification(rectify, budget);
        lines.extend(column.cut_to(RECTIFICATION_LINES, self.note(link, "f = "), function));
        lines
    }

    /// `|v2| = "bc"`.
    fn flat(&self, link: usize, value: &Value) -> Line {
        let room = self.column().width.saturating_sub(2 * self.name(link).len() + FLAT_SIGNS);
        let text = flattened(value, room, self.view.glyphs);
        self.note(link, &format!("|{}| = ", value_name(link))).and(Role::Literal, text)
    }

    /// The start of a line under a value.
    fn note(&self, link: usize, text: &str) -> Line {
        Line::blanks(self.name(link).len()).and(Role::Faint, text)
    }

    /// Padded to line up with the current one.
    fn name(&self, link: usize) -> String {
        let width = value_name(self.current).len();
        format!("{:<width$} ", value_name(link))
    }

    fn column(&self) -> Column {
        Column { width: self.view.width.saturating_sub(POINTER), glyphs: self.view.glyphs }
    }
}
