//! The Grammar stage: how the text was read, what can be said of it, and how it can be rewritten.

mod classes;
mod derivation;
mod expanding;
mod findings;
mod reading;
mod rewriting;
mod summary;

use crate::grammar::Grammar;
use crate::grammar::reader::Account;
use crate::grammar::writer::{Letters, Spelling, written_out};
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::glyphs::Glyphs;
use crate::present::scene::{Look, Scene};
use crate::present::stage::{Product, Stage};
use crate::source::Result;
use crate::timeline::grammar::{Aim, GrammarTimeline};
use crate::timeline::{Direction, Groups, settled};
use findings::Findings;
use rewriting::Rewrites;

#[derive(Clone, Copy)]
pub(super) struct Overview<'a> {
    pub timeline: &'a GrammarTimeline,
    pub account: &'a Account,
}

/// A run of steps, which is also a large step.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Reading,
    Expanding,
    Findings,
    Classes,
    Rewriting(Aim),
}

const PARTS: [Part; 6] = [
    Part::Reading,
    Part::Expanding,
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
                Part::Expanding => self.account.expansions.len(),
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

    fn rewritten_figure(self, aim: Aim, glyphs: Glyphs) -> Result<Option<Figure>> {
        let title = rewriting::title(aim);
        match settled(self.timeline.rewriting(aim))? {
            Ok(None) => Ok(None),
            Ok(Some(rewriting)) => rules_figure(title, &rewriting.result, glyphs).map(Some),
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
                banner: warning_lines(&self.account.warnings, look.width, look.glyphs),
                ..reading::scene(timeline, &self.account.manner, look)
            },
            (Part::Expanding, place) => {
                expanding::scene(timeline, &self.account.expansions[place], look)
            }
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
    fn figures(&self, step: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let title = format!("Rules ({})", self.account.manner);
        let rules = rules_figure(&title, self.timeline.grammar(), glyphs)?;
        let mut figures = vec![rules, summary::figure(self.timeline)?];
        figures.extend(self.rewritten_figure(Aim::NoLeftRecursion, glyphs)?);
        if let (Part::Rewriting(aim @ Aim::LeftFactored), _) = self.locate(step)? {
            figures.extend(self.rewritten_figure(aim, glyphs)?);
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

/// Its rows read back as the same rules.
fn rules_figure(title: &str, grammar: &Grammar, glyphs: Glyphs) -> Result<Figure> {
    if grammar.own_rules().len() == 0 {
        return Figure::list(title, ["No rule is left: the grammar has no sentences.".to_owned()]);
    }
    let spelling =
        Spelling::of(grammar, if glyphs == Glyphs::Ascii { Letters::Ascii } else { Letters::Any });
    let row = |rule| vec![grammar.number(rule).to_string(), spelling.rule(rule)];
    Figure::table(title, &[], grammar.own_rules().map(row))
}
