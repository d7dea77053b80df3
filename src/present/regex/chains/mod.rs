//! The Derivatives and Values panes. Link `i` is shown as `r(i+1)` and `v(i+1)`, as in the lecture.

mod detail;
mod ladder;
mod reasons;

use super::terms::{Style, char_text, flattened};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::pretty::Doc;
use crate::present::kit::text::{Line, Mark, Role, hanging, labelled, styled};
use crate::present::scene::{Body, POINTER, Pane, Row, Viewport};
use crate::regex::simplify::Simp;
use crate::regex::value::{Length, Value};
use crate::regex::{Names, Regex};
use crate::source::escape::grouped;
use crate::source::{Result, Span, limits};
use crate::timeline::Direction;
use crate::timeline::matching::Matching;

/// Without names, terms up to this size keep every bracket, as on the board.
const UNFOLDED_SIZE: usize = 24;

#[derive(Clone, Copy)]
pub(crate) struct Chains<'a> {
    pub matching: &'a Matching,
    /// Empty for a pattern on its own, and never for a lexer.
    pub names: &'a Names,
}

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

fn numbered(letter: char, link: usize) -> String {
    format!("{letter}{}", link + 1)
}

fn laid_out(label: Line, doc: Doc, width: usize) -> Vec<Line> {
    let lines = doc.lines(width.saturating_sub(label.width(ambient())), ambient());
    hanging(label, lines, ambient())
}

fn at_most(mut lines: Vec<Line>, most: usize, width: usize) -> Vec<Line> {
    if lines.len() > most {
        lines.truncate(most);
        lines[most - 1] = lines[most - 1]
            .clone()
            .split_at(width.saturating_sub(2), ambient())
            .0
            .and(Role::Faint, " …");
    }
    lines
}

impl<'a> Chains<'a> {
    fn is_lexer(&self) -> bool {
        !self.names.is_empty()
    }

    fn style(&self, size: usize, budget: usize) -> Style<'a> {
        if self.is_lexer() || size > UNFOLDED_SIZE {
            Style::folded(self.names, budget, ambient())
        } else {
            Style { budget, ..Style::full(ambient()) }
        }
    }

    fn term(&self, r: Regex, budget: usize) -> Doc {
        self.style(r.size(), budget).regex(r)
    }

    fn value_style(&self, v: &Value, budget: usize) -> Style<'a> {
        self.style(v.length() * 3, budget)
    }

    fn char_at(&self, link: usize) -> char {
        self.matching.chain().chars()[link]
    }

    /// One for each derivative, and one more to say why there is no match.
    pub fn derive_steps(&self) -> usize {
        self.matching.last_link() + 1 + usize::from(self.matching.fails())
    }

    pub fn reach_derive(&self, step: usize) -> Result<usize> {
        self.matching.reach(step)?;
        Ok(step.min(self.derive_steps() - 1))
    }

    /// The values come last first.
    pub fn link_of_inject(&self, step: usize) -> usize {
        self.matching.length().saturating_sub(step)
    }

    pub fn reach_inject(&self, step: usize) -> Result<Option<usize>> {
        let value = self.matching.value(self.link_of_inject(step))?;
        Ok(value.map(|_| step.min(self.matching.length())))
    }

    /// The character that a step of deriving has just read.
    pub fn derive_span(&self, link: usize) -> Option<Span> {
        if link > self.matching.last_link() {
            self.matching.error()?.span
        } else {
            Some(self.matching.span(link.checked_sub(1)?))
        }
    }

    /// The link at the end of the next or previous token.
    pub fn leap(&self, link: usize, direction: Direction) -> usize {
        let next = direction.one_from(link);
        let Some((start, end)) = self.matching.token_around(link.min(next)) else { return next };
        match direction {
            Direction::Forward => end.max(next),
            Direction::Back => start,
        }
    }

    pub fn derivatives(self, focus: Focus) -> Pane<'a> {
        let (step, whole) = match focus {
            Focus::Deriving(link) => (Some(link), false),
            Focus::Injecting(link) => (Some(link), true),
            Focus::Selection => (None, true),
        };
        Pane::new("Derivatives", move |view| {
            let linked = view.span().map(|span| self.matching.link_at(span.start()) + 1);
            let wanted = step.or(linked).unwrap_or(0).min(self.matching.last_link());
            let deriving = step.is_some() && !whole;
            let Ok(last) =
                self.matching.reach(if deriving { wanted } else { wanted + view.height })
            else {
                return Body::of(Vec::new());
            };
            let (current, selected) =
                (wanted.min(last), linked.filter(|&link| deriving && link <= last));
            let row = move |link: usize| {
                let mut row = Row::from(self.derivative_row(link, current, deriving, view));
                if link != current && selected == Some(link) {
                    row.lines[0] = std::mem::take(&mut row.lines[0]).marked(Mark::Linked);
                }
                if link > 0 { row.at(self.matching.span(link - 1)) } else { row }
            };
            let body = Body::new(last + 1, row)
                .opening(move |link, width| Some(self.derivative_detail(link, width)));
            Body { linked: selected, ..body.pointing(step.or(linked).map(|_| current)) }
        })
    }

    fn derivative_row(
        &self,
        link: usize,
        current: usize,
        deriving: bool,
        view: Viewport,
    ) -> Vec<Line> {
        let (chain, width) = (self.matching.chain(), view.width.saturating_sub(POINTER));
        let (r, name) = (
            chain.term(link),
            format!("{:<1$} ", numbered('r', link), numbered('r', current).len()),
        );
        let label = if link == current { styled![Heading name] } else { styled![Faint name] };
        let (room, blank) = (
            view.height * width / 5,
            Line::default().padded(label.width(view.glyphs), view.glyphs),
        );
        // The character is marked in the derivative that is about to take it, or that gets it back.
        let taking = (link + usize::from(deriving) == current
            && link < chain.chars().len()
            && (deriving || !self.is_lexer()))
        .then(|| chain.chars()[link]);
        let shown = |budget| {
            let style = self.style(r.size(), budget).taking(taking);
            if link == 0 && self.is_lexer() && current <= 1 {
                style.definition(r)
            } else {
                style.regex(r)
            }
        };
        let mut lines = match (
            link == current,
            link.checked_sub(1)
                .filter(|_| deriving && chain.simp != Simp::None)
                .map(|from| chain.derivation(from)),
        ) {
            (false, _) => at_most(
                laid_out(label, shown(width), width),
                if taking.is_some() { 4 } else { 2 },
                width,
            ),
            (true, Some(step)) if step.raw != r && self.is_lexer() => {
                let note = format!("simplified from {} constructors", grouped(step.raw.size()));
                [
                    laid_out(label, shown(room), width),
                    labelled(blank.clone(), styled![Faint note], width, view.glyphs),
                ]
                .concat()
            }
            (true, Some(step)) if step.raw != r => {
                let raw = at_most(
                    laid_out(label, self.term(step.raw, room / 2), width),
                    view.height / 3 + 1,
                    width,
                );
                let rules = Line::joined(
                    step.simplified
                        .rules()
                        .iter()
                        .map(|rule| styled![Rule rule.replace(" = ", "=")]),
                    ", ",
                );
                let result = laid_out(blank.clone().and(Role::Heading, "= "), shown(room), width);
                [
                    raw,
                    labelled(blank.clone().and(Role::Faint, "by "), rules, width, view.glyphs),
                    result,
                ]
                .concat()
            }
            (true, _) => laid_out(label, shown(room), width),
        };
        if link == self.matching.length() {
            lines.push(blank.then(if r.nullable() {
                styled![Good "nullable"]
            } else {
                styled![Bad "not nullable"]
            }));
        }
        lines
    }

    pub fn values(self, link: Option<usize>) -> Pane<'a> {
        Pane::new("Values", move |view| {
            let current =
                link.or(view.span().map(|span| self.matching.link_at(span.start()))).unwrap_or(0);
            if !matches!(self.matching.value(current), Ok(Some(_))) {
                return Body::note("There are no values, because the text does not match.", view);
            }
            // A short chain keeps a place for the values still to come.
            let first = if self.matching.length() < view.height / 2 && link.is_some() {
                0
            } else {
                current
            };
            let row = move |index: usize| {
                Row::from(self.value_row(first + index, current, link.is_some(), view))
                    .at(self.matching.span(first + index))
            };
            let open = move |index: usize, width: usize| {
                self.value_detail(first + index, width).filter(|_| first + index >= current)
            };
            Body::new(self.matching.length() + 1 - first, row)
                .pointing(Some(current - first))
                .opening(open)
        })
    }

    fn value_row(&self, link: usize, current: usize, injecting: bool, view: Viewport) -> Vec<Line> {
        let (name, width) = (
            format!("{:<1$} ", numbered('v', link), numbered('v', current).len()),
            view.width.saturating_sub(POINTER),
        );
        let Some(value) =
            (link >= current).then(|| self.matching.value(link).ok().flatten()).flatten()
        else {
            return vec![styled![Faint name]];
        };
        let blank = Line::default().padded(name.len(), view.glyphs);
        let flat = blank.clone().and(Role::Faint, format!("|{}| = ", name.trim_end())).and(
            Role::Literal,
            flattened(&value, width.saturating_sub(2 * name.len() + 8), view.glyphs),
        );
        if link > current {
            let lines = at_most(
                laid_out(
                    styled![Faint name],
                    self.value_style(&value, width / 2).value(&value),
                    width,
                ),
                2,
                width,
            );
            return [lines, vec![flat.with_role(Role::Faint)]].concat();
        }
        let (room, injected) =
            (view.height * width / 12, (link < self.matching.length()).then(|| self.char_at(link)));
        let mut lines = laid_out(
            styled![Heading name],
            self.value_style(&value, room).taking(injected).value(&value),
            width,
        );
        lines.push(flat);
        if let Some(step) = injected
            .filter(|_| injecting)
            .and_then(|_| self.matching.injection(link).ok()?)
            .filter(|step| !step.derivation.simplified.rectify.is_id())
        {
            let label = |text: String| blank.clone().and(Role::Faint, text);
            let rectified = self.value_style(&step.rectified, room / 2).value(&step.rectified);
            lines.extend(at_most(
                laid_out(label(format!("f {} = ", numbered('v', link + 1))), rectified, width),
                3,
                width,
            ));
            lines.extend(at_most(
                laid_out(
                    label("f = ".into()),
                    self.style(0, room / 2).rectification(step.derivation.simplified.rectify),
                    width,
                ),
                2,
                width,
            ));
        }
        lines
    }

    /// Both chains in full. Patterns on their own are unfolded, so that they read back.
    pub fn figures(&self, _: Glyphs) -> Result<Vec<Figure>> {
        let last = self.matching.reach(usize::MAX)?;
        let style = if self.is_lexer() {
            Style::folded(self.names, limits::PRINTED_SIZE.most / 8, ambient())
        } else {
            Style { budget: limits::PRINTED_SIZE.most / 8, ..Style::full(ambient()) }
        };
        let by = |link: usize| {
            if link < self.matching.length() {
                char_text(self.char_at(link), ambient())
            } else {
                String::new()
            }
        };
        let derivative = |link: usize| {
            let r = self.matching.chain().term(link);
            vec![
                numbered('r', link),
                link.checked_sub(1).map(by).unwrap_or_default(),
                r.size().to_string(),
                style.regex_into(r),
            ]
        };
        let mut figures = vec![Figure::table(
            "Derivatives",
            &["", "der", "size", "derivative"],
            (0..=last).map(derivative),
        )?];
        if self.matching.value(last)?.is_some() {
            let value = |link: usize| {
                let value = if self.is_lexer() {
                    self.matching.value(link)
                } else {
                    self.matching.whole_value(link)
                }?;
                Ok(vec![
                    numbered('v', link),
                    by(link),
                    value
                        .map(|value| {
                            style.taking(self.is_lexer().then_some(' ')).value_into(&value)
                        })
                        .unwrap_or_default(),
                ])
            };
            figures.push(Figure::fallible_table(
                "Values",
                &["", "inj", "value"],
                (0..=last).rev().map(value),
            )?);
        }
        Ok(figures)
    }
}
