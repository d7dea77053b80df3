//! The Derivatives pane: a row for each link, with the current one in the most detail.

use super::Chains;
use super::notation::{Column, term_name};
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::pretty::Doc;
use crate::present::kit::text::{Line, Mark, Role, labelled, styled};
use crate::present::regex::clauses::simplification_equations;
use crate::regex::chain::Derivation;
use crate::regex::simplify::Simp;
use crate::source::escape::grouped;

/// The cells of the pane that the current term gets for each of its constructors.
const CELLS_A_CONSTRUCTOR: usize = 5;
/// The lines of a term other than the current one, and of one in which a character is marked.
const OTHER_LINES: usize = 2;
const MARKED_LINES: usize = 4;

/// What the Derivatives pane points at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Focus {
    /// The link that has just been derived. Later ones are not shown.
    Deriving(usize),
    /// The link whose value has just been built.
    Injecting(usize),
    /// The link after the text that is selected in another pane.
    Selection,
}

impl<'a> Chains<'a> {
    pub fn derivatives(self, focus: Focus) -> Pane<'a> {
        Pane::new("Derivatives", move |view| body(self, focus, view))
    }
}

fn body(chains: Chains, focus: Focus, view: Viewport) -> Body {
    let matching = chains.matching;
    let after_selection = view.span().map(|span| matching.link_at(span.start()) + 1);
    let focused = match focus {
        Focus::Deriving(link) | Focus::Injecting(link) => Some(link),
        Focus::Selection => after_selection,
    };
    let is_deriving = matches!(focus, Focus::Deriving(_));
    let wanted = focused.unwrap_or(0).min(matching.last_link());
    let rows_ahead = if is_deriving { 0 } else { view.height };
    let Ok(last) = matching.reach(wanted + rows_ahead) else { return Body::of(Vec::new()) };

    let current = wanted.min(last);
    let selected = after_selection.filter(|&link| is_deriving && link <= last);
    let rows = Rows { chains, current, selected, is_deriving, view };
    let body = Body::new(last + 1, move |link| rows.row(link))
        .opening(move |link, width| {
            Some(chains.derivative_detail(link, Column { width, glyphs: view.glyphs }))
        })
        .pointing(focused.map(|_| current));
    Body { linked: selected, ..body }
}

struct Rows<'a> {
    chains: Chains<'a>,
    current: usize,
    /// A link that belongs to the selection in another pane.
    selected: Option<usize>,
    is_deriving: bool,
    view: Viewport,
}

impl Rows<'_> {
    fn row(&self, link: usize) -> Row {
        let matching = self.chains.matching;
        let mut lines = if link == self.current { self.current_lines() } else { self.other(link) };
        if link == matching.length() {
            let verdict = if matching.term(link).nullable() {
                styled![Good "nullable"]
            } else {
                styled![Bad "not nullable"]
            };
            lines.push(self.indent(link).then(verdict));
        }
        let row = Row::from(lines);
        if link == 0 { row } else { row.at(matching.span(link - 1)) }
    }

    fn other(&self, link: usize) -> Vec<Line> {
        let most = if self.marked_char(link).is_some() { MARKED_LINES } else { OTHER_LINES };
        let column = self.column();
        let label = styled![Faint self.name(link)];
        let mut lines = column.cut_to(most, label, self.term(link, column.width));
        if self.selected == Some(link) {
            lines[0] = std::mem::take(&mut lines[0]).marked(Mark::Linked);
        }
        lines
    }

    /// The current term, and if it has just been simplified, what from.
    fn current_lines(&self) -> Vec<Line> {
        let link = self.current;
        let column = self.column();
        let budget = self.view.height * column.width / CELLS_A_CONSTRUCTOR;
        let label = styled![Heading self.name(link)];
        let term = self.term(link, budget);
        let Some(step) = self.simplification() else { return column.laid_out(label, term) };

        let indent = self.indent(link);
        // A lexer's raw derivative is far too large to be of use.
        if self.chains.is_lexer() {
            let note = format!("simplified from {} constructors", grouped(step.raw.size()));
            let mut lines = column.laid_out(label, term);
            lines.extend(labelled(indent, styled![Faint note], column.width, column.glyphs));
            return lines;
        }
        let raw = self.chains.notation(column.glyphs).term(step.raw, budget / 2);
        let mut lines = column.cut_to(self.view.height / 3 + 1, label, raw);
        let equations = simplification_equations(&step.simplified);
        let rules = equations.iter().map(|equation| styled![Rule equation.replace(" = ", "=")]);
        let by = indent.clone().and(Role::Faint, "by ");
        lines.extend(labelled(by, Line::joined(rules, ", "), column.width, column.glyphs));
        lines.extend(column.laid_out(indent.and(Role::Heading, "= "), term));
        lines
    }

    /// The step that has just led to the current link, if simplifying changed its result.
    fn simplification(&self) -> Option<Derivation> {
        let chain = self.chains.matching.chain();
        if !self.is_deriving || self.current == 0 || chain.simp == Simp::None {
            return None;
        }
        let step = chain.derivation(self.current - 1);
        if step.raw == chain.term(self.current) { None } else { Some(step) }
    }

    /// The character is marked in the derivative that has just taken it, or that gets it back.
    fn marked_char(&self, link: usize) -> Option<char> {
        let is_marked = if self.is_deriving {
            link + 1 == self.current
        } else {
            link == self.current && !self.chains.is_lexer()
        };
        if is_marked { self.chains.matching.char_after(link) } else { None }
    }

    fn term(&self, link: usize, budget: usize) -> Doc {
        let r = self.chains.matching.term(link);
        let notation = self.chains.notation(self.view.glyphs);
        let style = notation.term_style(r, budget).taking(self.marked_char(link));
        // A lexer's first term has a name, which is spelt out until the first step is over.
        if link == 0 && self.chains.is_lexer() && self.current <= 1 {
            style.definition(r)
        } else {
            style.regex(r)
        }
    }

    /// Padded to line up with the current one.
    fn name(&self, link: usize) -> String {
        let width = term_name(self.current).len();
        format!("{:<width$} ", term_name(link))
    }

    fn indent(&self, link: usize) -> Line {
        Line::blanks(self.name(link).len())
    }

    fn column(&self) -> Column {
        Column { width: self.view.width.saturating_sub(POINTER), glyphs: self.view.glyphs }
    }
}
