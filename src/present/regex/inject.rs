//! The Inject stage: the values of the derivatives, from the last back to the first.

use super::chains::{Focus, Moment};
use super::model::{HEIGHT_FOR_PLOT, Model};
use super::terms::flattened;
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, styled};
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::value::Value;
use crate::source::{Problem, Result, Span};

/// Only a shorter string has its records shown, as finding out whether it has any takes all values.
const LENGTH_FOR_RECORDS: usize = 10_000;
/// Records are looked for among so many constructors, and so many of them are shown.
const SEARCHED_CONSTRUCTORS: usize = 2000;
const MOST_RECORDS: usize = 100;
/// So many characters are shown of the text of a record.
const LONGEST_RECORD: usize = 30;
/// The lines of the Environment pane, with its border.
const RECORDS_HEIGHT: usize = 3;
const ROOMY_RECORDS_HEIGHT: usize = 5;

pub(super) struct Inject<'a>(pub Model<'a>);

impl<'a> Inject<'a> {
    fn has_records(&self) -> bool {
        let matching = self.0.chains.matching;
        if matching.length() >= LENGTH_FOR_RECORDS {
            return false;
        }
        let Ok(Some(value)) = matching.value(0) else { return false };
        value.env(SEARCHED_CONSTRUCTORS).next().is_some()
    }

    fn environment(&self, link: usize) -> Pane<'a> {
        let matching = self.0.chains.matching;
        let pane = Pane::new("Environment", move |view| match matching.value(link) {
            Ok(Some(value)) => Body::of(records(&value, view)),
            Ok(None) | Err(_) => Body::of(Vec::new()),
        });
        pane.captioned(format!("env v{}", link + 1))
    }
}

fn records(value: &Value, view: Viewport) -> Vec<Line> {
    let mut records = Vec::new();
    for (name, inner) in value.env(SEARCHED_CONSTRUCTORS).take(MOST_RECORDS) {
        let text = flattened(inner, LONGEST_RECORD, view.glyphs);
        records.push(styled![Keyword name, Faint ": ", Literal text]);
    }
    if records.is_empty() {
        records.push(styled![Faint "no record is whole yet"]);
    }
    Line::joined(records, "   ").wrapped(view.width, view.glyphs)
}

impl<'a> Stage<'a> for Inject<'a> {
    fn name(&self) -> &'static str {
        "Inject"
    }

    fn length(&self) -> Result<Option<usize>> {
        match self.reach(0)? {
            Some(_) => Ok(Some(self.0.chains.derive_steps())),
            None => Err(Problem::new("the string does not match, so there are no values")),
        }
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        self.0.chains.reach_inject(step)
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let chains = self.0.chains;
        let link = chains.link_of_inject(step);
        let mut explanation = chains.explain_inject(link, look.glyphs)?;
        if link == 0 {
            explanation.rule = styled![Good "✓ match   "].then(explanation.rule);
        }
        let derivatives = chains.derivatives(Focus::Injecting(link));
        let values = chains.values(Some(link)).active(true);
        let both = split!(Beside: Size::Share(1) => derivatives, Size::Share(1) => values);
        let mut parts = vec![(Size::Share(1), both)];
        if self.has_records() {
            let height = if look.is_roomy() { ROOMY_RECORDS_HEIGHT } else { RECORDS_HEIGHT };
            parts.push((Size::Fixed(height), self.environment(link).into()));
        }
        if look.height >= HEIGHT_FOR_PLOT {
            parts.push(self.0.plot(chains.matching.length(), look));
        }
        Ok(Scene {
            banner: self.0.banner(Moment::Injecting(link), self.span(step), look),
            ..Scene::new(
                Layout::Stacked(parts.into_iter().map(|part| part.1).collect()),
                explanation,
            )
        })
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(glyphs)
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        let chains = self.0.chains;
        chains.ask_value(chains.link_of_inject(step), glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        let chains = self.0.chains;
        Some(chains.matching.span(chains.link_of_inject(step)))
    }
}
