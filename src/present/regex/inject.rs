//! The Inject stage: `mkeps`, a rectification and an injection for each character, and the records.

use super::answers::ValueAnswer;
use super::clauses::{Call, character};
use super::ladder::Moment;
use super::model::{Exhibit, Model};
use super::names::{derivative_name, rectified_name, term_name, value_name};
use super::sheet::{Extent, Page, Sheet};
use super::terms::{Style, flattened};
use super::{calls, history, records, rectifying};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, POINTER, Pane};
use crate::present::kit::text::{Line, Role, styled};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::Regex;
use crate::regex::value::{Length, Value};
use crate::source::{Problem, Result, Span};
use crate::timeline::Direction;
use crate::timeline::matching::{Backward, Injection};

/// The value of a longer string is too much to type.
const LONGEST_ASKED: usize = 10;
/// A question cites so many constructors of a term.
const LARGEST_CITED: usize = 60;
/// So many characters are shown of what a value matched.
const LONGEST_TEXT: usize = 20;
/// Where a value stands beside its regular expression, that gets this share of the width.
const TERM_FIFTHS: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Inject<'a>(pub &'a Model);

/// A value and the regular expression that it is for, each with its name.
struct Pair {
    term: (Line, Regex),
    value: (Line, Value),
}

impl<'a> Inject<'a> {
    fn link(self, step: Backward) -> usize {
        match step {
            Backward::Mkeps => self.0.matching.length(),
            Backward::Rectify(link) | Backward::Inject(link) => link,
            Backward::Environment => 0,
        }
    }

    fn injection(self, link: usize) -> Result<Injection> {
        Ok(self.0.matching.injection(link)?.expect("a character of a match is injected"))
    }

    /// The latest value after a step.
    fn latest(self, step: Backward, glyphs: Glyphs) -> Result<Pair> {
        let link = self.link(step);
        if step == Backward::Rectify(link) {
            let Injection { derivation, rectified, .. } = self.injection(link)?;
            return Ok(Pair {
                term: (derivative_name(derivation.by, link, glyphs), derivation.raw),
                value: (styled![Heading rectified_name(link + 1)], rectified),
            });
        }
        let value = self.0.matching.value(link)?.expect("every link of a match has a value");
        Ok(Pair {
            term: (styled![Heading term_name(link)], self.0.matching.term(link)),
            value: (styled![Heading value_name(link)], value),
        })
    }

    /// The call that a step makes, and that call in the names of the chain.
    fn call(
        self,
        steps: &[Backward],
        index: usize,
        glyphs: Glyphs,
    ) -> Result<Option<(Call, Line)>> {
        let link = self.link(steps[index]);
        let head = |function| styled![Heading value_name(link), Heading " = ", Rule function, Heading term_name(link)];
        Ok(match steps[index] {
            Backward::Mkeps => Some((Call::Mkeps(self.0.matching.term(link)), head("mkeps "))),
            Backward::Inject(_) => {
                let Injection { derivation, rectified, .. } = self.injection(link)?;
                let is_rectified = steps[index - 1] == Backward::Rectify(link);
                let later =
                    if is_rectified { rectified_name(link + 1) } else { value_name(link + 1) };
                let words = [
                    head("inj "),
                    character(derivation.by, Style::full(glyphs)),
                    styled![Heading later],
                ];
                Some((
                    Call::Inj(derivation.from, derivation.by, rectified),
                    Line::joined(words, " "),
                ))
            }
            Backward::Rectify(_) | Backward::Environment => None,
        })
    }

    /// For the last of `steps`, which has given `value`.
    fn sheet(
        self,
        steps: &[Backward],
        call: Option<&(Call, Line)>,
        value: &Value,
        page: Page,
    ) -> Result<Sheet> {
        let step = steps[steps.len() - 1];
        let link = self.link(step);
        let Some((call, head)) = call else {
            if step == Backward::Environment {
                return Ok(records::environment(value, page));
            }
            let simp = self.0.matching.chain().simp;
            return Ok(rectifying::rectification(&self.injection(link)?, link, simp, page));
        };
        let text = flattened(value, LONGEST_TEXT, page.glyphs);
        let latest_rectified = steps.iter().rev().take(page.height).find_map(|step| match step {
            Backward::Rectify(link) => Some(link + 1),
            _ => None,
        });
        let unrectified = match step {
            Backward::Inject(_) if steps[steps.len() - 2] != Backward::Rectify(link) => {
                Some(self.injection(link)?)
            }
            _ => None,
        };
        Ok(page.fitted(calls::size(call), |extent| {
            let mut sheet = calls::sheet(call, head, extent, page);
            if let Some(injection) = &unrectified
                && extent < Extent::Outline
            {
                sheet.working.here.extend(rectifying::needless(injection, link, page));
            }
            if let Some(rectified) = latest_rectified {
                sheet.working = sheet.working.keyed([rectifying::function_sign(rectified)]);
            }
            if link == 0 {
                sheet.working = sheet.working.succeeded(&format!("v1 says how r1 matches {text}"));
            }
            sheet
        }))
    }

    /// A row for each step up to `index` that has given a value, in a pane of so many lines.
    fn history(self, steps: &'a [Backward], index: usize, lines: usize) -> Pane<'a> {
        let latest = if steps[index] == Backward::Environment { index - 1 } else { index };
        let pane = Pane::new("Values", move |view| {
            let row = move |row: usize| match self.latest(steps[row], view.glyphs) {
                Ok(pair) => {
                    pair.lines(history::Row { is_latest: row == latest, room: lines / 2, view })
                }
                Err(_) => vec![Line::default()],
            };
            Body::new(latest + 1, row).pointing(Some(latest))
        });
        pane.captioned("each with the regular expression that it is for")
    }
}

impl Pair {
    /// Side by side if each then has one line, and else one above the other.
    fn lines(self, row: history::Row) -> Vec<Line> {
        let view = row.view;
        let Pair { term: (term_name, r), value: (value_name, v) } = self;
        let mut lines = row.entry(term_name, |style| style.regex(r));
        let indented = Line::blanks(POINTER).then(value_name);
        let value = row.entry(indented, |style| style.value(&v));
        if let ([left], [right]) = (&lines[..], &value[..]) {
            for column in [view.width * TERM_FIFTHS / 5, 0] {
                let both = left
                    .clone()
                    .and(Role::Plain, " ")
                    .padded(column, view.glyphs)
                    .then(right.clone());
                if POINTER + both.width(view.glyphs) <= view.width {
                    return vec![both];
                }
            }
        }
        lines.extend(value);
        lines
    }
}

impl<'a> Stage<'a> for Inject<'a> {
    fn name(&self) -> &'static str {
        "Inject"
    }

    fn length(&self) -> Result<Option<usize>> {
        if let Some(limit) = self.0.matching.error() {
            let why = &limit.message;
            return Err(Problem::new(format!(
                "deriving stopped early, so there are no values: {why}"
            )));
        }
        if self.0.matching.fails() {
            return Err(Problem::new("the string does not match, so there are no values"));
        }
        Ok(Some(self.0.backward()?.len()))
    }

    fn scene(&self, index: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let steps = self.0.backward()?;
        let step = steps[index];
        let link = self.link(step);
        let (reading, built) = match step {
            Backward::Rectify(_) => (Some(link), link + 1),
            Backward::Inject(_) => (Some(link), link),
            Backward::Mkeps | Backward::Environment => (None, link),
        };
        let banner = self.0.banner(reading, Moment::Injecting(built), look);
        let (name, value) = self.latest(step, look.glyphs)?.value;
        let call = self.call(steps, index, look.glyphs)?;
        let page = self.0.page(&banner, look);
        let sheet = self.sheet(&steps[..=index], call.as_ref(), &value, page)?;
        let exhibit = Exhibit {
            history: self.history(steps, index, page.history_lines(&sheet)),
            sheet,
            banner,
            tree: history::value_tree(&name, &value, look.glyphs),
            call: call.map(|(call, _)| call),
            plotted: None,
        };
        Ok(self.0.scene(exhibit, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(glyphs)
    }

    /// A whole character at a time.
    fn leap(&self, index: usize, direction: Direction) -> Result<usize> {
        let next = direction.one_from(index);
        let is_halfway = matches!(self.0.backward()?.get(next), Some(Backward::Rectify(_)));
        Ok(if is_halfway { direction.one_from(next) } else { next })
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("each value")
    }

    fn question(&self, index: usize, glyphs: Glyphs) -> Option<Question> {
        let step = *self.0.backward().ok()?.get(index)?;
        let Pair { term: (term_name, r), value: (value_name, v) } =
            self.latest(step, glyphs).ok()?;
        if step == Backward::Environment || v.length() > LONGEST_ASKED {
            return None;
        }
        // Its regular expression is not in the pane before the step is taken.
        let term: String = Style { budget: LARGEST_CITED, ..Style::full(glyphs) }.regex_into(r);
        let (value_name, term_name) = (value_name.plain(), term_name.plain());
        let prompt = format!("What is {value_name}, the value for {term_name} = {term}?");
        Some(Question::new(prompt, ValueAnswer::new(&v, glyphs)))
    }

    fn span(&self, index: usize) -> Option<Span> {
        let step = *self.0.backward().ok()?.get(index)?;
        Some(self.0.matching.span(self.link(step)))
    }
}
