//! The Grammar stage: how the text was read, what can be said of it, and how it can be rewritten.

mod classes;
mod derivation;
mod findings;
mod reading;
mod rewriting;
mod summary;

use crate::grammar::Grammar;
use crate::grammar::writer::written_out;
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::glyphs::Glyphs;
use crate::present::scene::{Look, Scene};
use crate::present::stage::{Product, Stage};
use crate::source::{Problem, Result};
use crate::timeline::grammar::{Aim, GrammarTimeline};
use crate::timeline::{Direction, Groups, settled};
use findings::Findings;
use rewriting::Rewrites;

#[derive(Clone, Copy)]
pub(super) struct Overview<'a> {
    pub timeline: &'a GrammarTimeline,
    /// The notation in which the file was read.
    pub manner: &'static str,
    pub warnings: &'a [Problem],
}

/// A run of steps, which is also a large step.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Reading,
    Findings,
    Classes,
    Rewriting(Aim),
}

const PARTS: [Part; 5] = [
    Part::Reading,
    Part::Findings,
    Part::Classes,
    Part::Rewriting(Aim::NoLeftRecursion),
    Part::Rewriting(Aim::LeftFactored),
];

impl Overview<'_> {
    fn groups(self) -> Result<Groups> {
        let mut groups = Groups::new([]);
        for part in PARTS {
            groups.push(match part {
                Part::Reading | Part::Classes => 1,
                Part::Findings => self.timeline.findings().len(),
                Part::Rewriting(aim) => match settled(self.timeline.rewriting(aim))? {
                    Ok(None) => 0,
                    Ok(Some(rewriting)) => rewriting.edits.len() + 1,
                    // One step says that it is over a limit.
                    Err(_) => 1,
                },
            });
        }
        Ok(groups)
    }

    /// The part that a step is in, and its place there.
    fn locate(self, step: usize) -> Result<(Part, usize)> {
        if step == 0 {
            return Ok((Part::Reading, 0));
        }
        let (part, place) = self.groups()?.locate(step);
        Ok((PARTS[part], place))
    }

    fn rewritten_figure(self, aim: Aim) -> Result<Option<Figure>> {
        let title = rewriting::title(aim);
        match settled(self.timeline.rewriting(aim))? {
            Ok(None) => Ok(None),
            Ok(Some(rewriting)) => rules_figure(title, &rewriting.result).map(Some),
            Err(problem) => Figure::list(title, [problem.message.clone()]).map(Some),
        }
    }
}

impl<'a> Stage<'a> for Overview<'a> {
    fn name(&self) -> &'static str {
        "Grammar"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.groups()?.steps()))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let timeline = self.timeline;
        Ok(match self.locate(step)? {
            (Part::Reading, _) => Scene {
                banner: warning_lines(self.warnings, look.width, look.glyphs),
                ..reading::scene(timeline, self.manner, look)
            },
            (Part::Findings, latest) => Findings { timeline, latest }.scene(),
            (Part::Classes, _) => classes::scene(timeline)?,
            (Part::Rewriting(aim), place) => match settled(timeline.rewriting(aim))? {
                Ok(rewriting) => {
                    let rewriting = rewriting.expect("only a rewriting with edits has steps");
                    Rewrites { rewriting, aim }.scene(place, timeline.grammar(), look)
                }
                Err(problem) => rewriting::too_large(timeline.grammar(), aim, &problem),
            },
        })
    }

    /// The left-factored grammar is among them only at the steps that make it.
    fn figures(&self, step: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let title = format!("Rules ({})", self.manner);
        let rules = rules_figure(&title, self.timeline.grammar())?;
        let mut figures = vec![rules, summary::figure(self.timeline)?];
        figures.extend(self.rewritten_figure(Aim::NoLeftRecursion)?);
        if let (Part::Rewriting(aim @ Aim::LeftFactored), _) = self.locate(step)? {
            figures.extend(self.rewritten_figure(aim)?);
        }
        Ok(figures)
    }

    fn product(&self, step: usize) -> Result<Option<Product>> {
        let (Part::Rewriting(aim), place) = self.locate(step)? else { return Ok(None) };
        match settled(self.timeline.rewriting(aim))? {
            Ok(Some(rewriting)) if place == rewriting.edits.len() => {
                let text = written_out(&rewriting.result);
                Ok(Some(Product { file_name: rewriting::file_name(aim), text }))
            }
            _ => Ok(None),
        }
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.groups()?.leap(step, direction))
    }
}

fn rules_figure(title: &str, grammar: &Grammar) -> Result<Figure> {
    let row = |rule| vec![grammar.number(rule).to_string(), grammar.rule_line(rule).plain()];
    Figure::table(title, &[], grammar.own_rules().map(row))
}
