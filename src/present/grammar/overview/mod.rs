//! The Grammar stage: how the file was read and what can be said of it, a topic a step.
//! A last step removes left recursion.

mod topic;

use super::panes::{marked_rules_pane, rules_body, rules_pane};
use crate::grammar::{Grammar, Symbol};
use crate::present::export::Figure;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, Size};
use crate::present::kit::pane::{Body, POINTER, Pane};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Mark, Role, hanging};
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::{Problem, Result};
use crate::timeline::grammar::{GrammarTimeline, Property};
use crate::timeline::settled;
use topic::Topic;

/// The width of the column of headings.
const HEADINGS: usize = 15;

/// A finding is cut short at about this many lines.
const LINES_A_FINDING: usize = 4;

const REWRITTEN: &str = "Without left recursion";

#[derive(Clone, Copy)]
pub(super) struct Overview<'a> {
    pub timeline: &'a GrammarTimeline,
    /// The notation in which the file was read.
    pub manner: &'static str,
    pub warnings: &'a [Problem],
}

impl<'a> Overview<'a> {
    /// The rules, with the nonterminals marked that the topic picks out.
    fn rules_pane(self, topic: Topic) -> Pane<'a> {
        let mark = move |_, _, symbol| match (topic, symbol) {
            (Topic::Those(property), Symbol::N(name)) if self.timeline.has(name, property) => {
                Mark::Linked
            }
            _ => Mark::None,
        };
        marked_rules_pane(self.timeline.grammar(), None, mark)
    }

    /// The findings of the topics up to `step`.
    fn facts_pane(self, step: usize) -> Result<Pane<'a>> {
        let mut findings = Vec::new();
        for topic in &Topic::ALL[..=step] {
            findings.push(topic.findings(self.timeline)?);
        }
        Ok(Pane::new("Facts", move |view| {
            let findings = findings.clone();
            let glyphs = view.glyphs;
            let width = view.width.saturating_sub(POINTER + HEADINGS);
            let row = move |index: usize| {
                let role = if index == step { Role::Heading } else { Role::Faint };
                let heading = Line::default().and(role, Topic::ALL[index].heading());
                let mut lines = Vec::new();
                for finding in &findings[index] {
                    let shown = finding.clone().clipped(LINES_A_FINDING * view.width, glyphs);
                    lines.extend(shown.wrapped(width, glyphs));
                }
                hanging(heading.padded(HEADINGS, glyphs), lines, glyphs)
            };
            Body::new(step + 1, row).pointing(Some(step))
        }))
    }

    fn has_left_recursion(self) -> bool {
        self.timeline.those(Property::LeftRecursive).next().is_some()
    }

    fn rewritten_pane(self) -> Result<Pane<'a>> {
        if !self.has_left_recursion() {
            return Ok(Pane::note(REWRITTEN, "The grammar stays as it is."));
        }
        let rewritten = settled(self.timeline.rewritten())?;
        let old_names = self.timeline.grammar().own_nonterminals().len();
        let mark_new = move |_, _, symbol| match symbol {
            Symbol::N(name) if name.index() >= old_names => Mark::Linked,
            _ => Mark::None,
        };
        Ok(Pane::new(REWRITTEN, move |view| match &rewritten {
            Ok(grammar) => rules_body(grammar, None, mark_new, view),
            Err(problem) => Body::problem(problem, view),
        }))
    }

    fn explain_rewriting(self) -> Explanation {
        let why = if self.has_left_recursion() {
            "The same sentences are derived with no left recursion, though their trees have other \
             shapes."
        } else {
            "This grammar has no left recursion, so there is nothing to remove."
        };
        Explanation::new("A → A α | β   becomes   A → β A'   and   A' → α A' | ε", why)
    }

    fn facts_figure(self) -> Result<Figure> {
        let mut rows = Vec::new();
        for topic in Topic::ALL {
            for (index, finding) in topic.findings(self.timeline)?.iter().enumerate() {
                let heading = if index == 0 { topic.heading() } else { "" };
                rows.push(vec![heading.into(), finding.plain()]);
            }
        }
        Figure::table("Facts", &[], rows)
    }
}

impl<'a> Stage<'a> for Overview<'a> {
    fn name(&self) -> &'static str {
        "Grammar"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(Topic::ALL.len() + 1))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let grammar = self.timeline.grammar();
        let (rules, result, explanation) = match Topic::ALL.get(step) {
            Some(&topic) => (
                self.rules_pane(topic),
                self.facts_pane(step)?,
                topic.explain(grammar, self.manner),
            ),
            None => (rules_pane(grammar, None), self.rewritten_pane()?, self.explain_rewriting()),
        };
        let mut parts = Vec::new();
        if look.is_roomy() {
            let source = SourcePane::of(&self.timeline.source).pane("Source");
            parts.push((Size::Share(2), source.into()));
        }
        parts.push((Size::Share(2), rules.into()));
        parts.push((Size::Share(3), result.active(true).into()));
        let banner = warning_lines(self.warnings, look.width, look.glyphs);
        Ok(Scene {
            banner,
            ..Scene::new(
                Layout::Beside(parts.into_iter().map(|part| part.1).collect()),
                explanation,
            )
        })
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let title = format!("Rules ({})", self.manner);
        let mut figures =
            vec![rules_figure(&title, self.timeline.grammar())?, self.facts_figure()?];
        if self.has_left_recursion() {
            figures.push(match settled(self.timeline.rewritten())? {
                Ok(grammar) => rules_figure(REWRITTEN, grammar)?,
                Err(problem) => Figure::list(REWRITTEN, [problem.message.clone()])?,
            });
        }
        Ok(figures)
    }
}

fn rules_figure(title: &str, grammar: &Grammar) -> Result<Figure> {
    let row = |rule| vec![grammar.number(rule).to_string(), grammar.rule_line(rule).plain()];
    Figure::table(title, &[], grammar.own_rules().map(row))
}
