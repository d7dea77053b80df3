//! The stages of lexing, which programs, rule files and grammars all have, and the view of a rule file.

mod derive;
mod inject;
mod longest_match;
pub(crate) mod tokens;

use std::rc::Rc;

use super::export::Figure;
use super::kit::banner::warning_lines;
use super::kit::source::SourcePane;
use super::kit::text::{Line, styled};
use super::legacy::{Command, OldView, Position, Reply, Stage, stages};
use super::predict::Question;
use super::regex::chains::{Chains, Focus};
use super::scene::{Explanation, Layout, Look, Pane, Scene, Size, split};
use crate::present::kit::glyphs::ambient;
use crate::present::legacy::towards;
use crate::source::escape::{cite, either};
use crate::source::{Problem, Result, Source, Span};
use crate::timeline::lexing::LexTimeline;
use crate::timeline::settings::{LexerSettings, Settings};
use longest_match::table::Longest;

pub(crate) use derive::Derive;
pub(crate) use inject::Inject;
pub(crate) use longest_match::{LongestMatch, with_text_and_tokens};
pub(crate) use tokens::Tokens;

/// Why a stage of lexing has no steps.
fn why_empty(lex: &LexTimeline) -> Problem {
    if lex.source.text.is_empty() {
        Problem::new("there is no text; press e to type one")
    } else {
        Problem::new("the text has a lexical error")
    }
}

/// The text that is lexed, coloured by its tokens.
fn input_pane<'a>(lex: &'a LexTimeline, fault: Option<Span>, look: Look<'a>) -> Pane<'a> {
    let source = SourcePane {
        source: &lex.source,
        lexing: Some(&lex.lexing),
        error: fault,
        breakpoints: Some(look.breakpoints),
    };
    source.pane("Input")
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LexStage {
    Derive,
    Inject,
    Tokens,
    Longest,
}

/// One stage of lexing a text.
#[derive(Clone, Copy)]
pub(super) struct Lexical<'a> {
    pub lex: &'a LexTimeline,
    pub stage: LexStage,
}

pub(super) fn chains_of(lex: &LexTimeline) -> Option<Chains<'_>> {
    lex.matching.as_ref().map(|matching| Chains { matching, names: lex.lexer.names() })
}

impl<'a> Lexical<'a> {
    /// The chains, if this stage steps through one of them.
    fn chains(&self) -> Option<Chains<'a>> {
        chains_of(self.lex).filter(|_| matches!(self.stage, LexStage::Derive | LexStage::Inject))
    }

    pub fn length(&self) -> Option<u64> {
        match self.stage {
            LexStage::Derive | LexStage::Inject => Some(self.chains()?.derive_steps() as u64),
            LexStage::Tokens => Some(self.lex.lexing.tokens.len().max(1) as u64),
            LexStage::Longest => self.lex.longest_steps().map(|steps| steps as u64),
        }
    }

    pub fn reach(&self, step: u64) -> Result<Option<u64>> {
        match (self.stage, self.chains()) {
            (LexStage::Derive, Some(chains)) => {
                chains.reach_derive(step as usize).map(|step| Some(step as u64))
            }
            (_, Some(chains)) => Ok(chains.reach_inject(step as usize)?.map(|step| step as u64)),
            (LexStage::Longest, _) => {
                Ok(self.lex.reach_longest(step as usize)?.map(|step| step as u64))
            }
            _ => Ok(self
                .length()
                .filter(|_| self.lex.lexing.error.is_none())
                .map(|length| step.min(length - 1))),
        }
    }

    pub fn span(&self, step: u64) -> Option<Span> {
        match (self.stage, self.chains()) {
            (LexStage::Derive, Some(chains)) => chains.derive_span(step as usize),
            (_, Some(chains)) => Some(chains.matching.span(chains.link_of_inject(step as usize))),
            (LexStage::Longest, _) => Some(Longest::at(self.lex, step).span()),
            _ => Some(self.lex.lexing.tokens.get(step as usize)?.span),
        }
    }

    pub fn leap(&self, step: u64, forward: bool) -> u64 {
        let (at, tokens) = (step as usize, &self.lex.lexing.tokens);
        let is_kept = |index: &usize| !self.lex.lexing.kind(tokens[*index]).skipped;
        (match (self.stage, self.chains()) {
            (LexStage::Derive, Some(chains)) => chains.leap(at, towards(forward)),
            (_, Some(chains)) => chains
                .matching
                .length()
                .saturating_sub(
                    chains.leap(chains.link_of_inject(step as usize), towards(!forward)),
                )
                .max(if forward { at + 1 } else { 0 }),
            (LexStage::Longest, _) => self.leap_to_token(at, forward),
            _ if forward => (at + 1..tokens.len()).find(is_kept).unwrap_or(at + 1),
            _ => (0..at).rfind(is_kept).unwrap_or(0),
        }) as u64
    }

    /// Goes from decision to decision until one makes a token, which in ocamllex may take many.
    fn leap_to_token(&self, mut step: usize, forward: bool) -> usize {
        loop {
            step = self.lex.leap_longest(step, forward);
            let made = |step: usize| Longest::at(self.lex, step as u64).tokens_made();
            if step == 0
                || self.lex.reach_longest(step).ok().flatten() != Some(step)
                || made(step) > made(step - 1)
            {
                return step;
            }
        }
    }

    /// The error, if this is the step that shows it.
    pub fn error_span(&self, step: u64) -> Option<Span> {
        let is_shown = match self.stage {
            LexStage::Longest => Longest::at(self.lex, step).is_error(),
            _ => {
                self.stage == LexStage::Derive
                    && step as usize > self.chains()?.matching.last_link()
            }
        };
        self.lex.lexing.error.as_ref().filter(|_| is_shown)?.span_in(&self.lex.source)
    }

    pub fn source(&self, step: u64, look: Look<'a>) -> SourcePane<'a> {
        SourcePane {
            source: &self.lex.source,
            lexing: Some(&self.lex.lexing),
            error: self.error_span(step),
            breakpoints: Some(look.breakpoints),
        }
    }

    /// The pane in which the step happens.
    pub fn pane(&self, step: u64) -> Pane<'a> {
        match (self.stage, self.chains()) {
            (LexStage::Derive, Some(chains)) => chains.derivatives(Focus::Deriving(step as usize)),
            (_, Some(chains)) => chains.values(Some(chains.link_of_inject(step as usize))),
            (LexStage::Longest, _) => Longest::at(self.lex, step).pane(),
            _ => tokens::pane(self.lex, Some(step as usize + 1)),
        }
        .active(true)
    }

    /// The tokens that longest match has made by this step.
    pub fn tokens_so_far(&self, step: u64) -> Pane<'a> {
        tokens::pane(self.lex, Some(Longest::at(self.lex, step).tokens_made()))
    }

    /// The text and its tokens on the left, and the table on the right.
    pub fn longest_layout(&self, step: u64, look: Look<'a>, name: &'static str) -> Layout<'a> {
        let left = split!(Stacked: Size::Share(1) => self.source(step, look).pane(name), Size::Share(1) => self.tokens_so_far(step));
        split!(Beside: Size::Share(1) => left, Size::Share(2) => self.pane(step))
    }

    pub fn explain(&self, step: u64) -> Result<Explanation> {
        Ok(match (self.stage, self.chains()) {
            (LexStage::Derive, Some(chains)) => {
                let explanation = chains.explain_derive(step as usize, ambient());
                self.prospects(chains, step as usize)
                    .map_or(explanation.clone(), |why| Explanation::styled(explanation.rule, why))
            }
            (_, Some(chains)) => {
                chains.explain_inject(chains.link_of_inject(step as usize), ambient())?
            }
            (LexStage::Longest, _) => Longest::at(self.lex, step).explain(),
            _ => tokens::explain(self.lex, step as usize),
        })
    }

    /// What the derivative at `link` means in terms of tokens.
    fn prospects(&self, chains: Chains, link: usize) -> Option<String> {
        let read = link.checked_sub(1).filter(|_| link <= chains.matching.last_link())?;
        let (start, end) = (
            chains.matching.span(chains.matching.token_around(read)?.0).start(),
            chains.matching.span(read).end(),
        );
        let number = self.lex.lexing.tokens.partition_point(|token| token.span.end() <= start);
        let reads = (number < self.lex.lexing.match_count()).then(|| self.lex.reads(number))?;
        let read = reads.get(reads.partition_point(|read| read.end < end))?;
        let rules = self.lex.lexer.entry(0).rules.iter().enumerate();
        let alive: Vec<String> = rules
            .filter(|(rule, _)| !self.lex.derivative(0, read, *rule).zeroable())
            .map(|(_, rule)| rule.name.clone())
            .collect();
        let text = cite(self.lex.source.slice(Span::new(start, end)));
        Some(if alive.is_empty() {
            format!("No token begins with {text}.")
        } else {
            format!(
                "As a token, {text} can be or begin {}; the derivative keeps a branch for every way to cut the text so far.",
                either(&alive)
            )
        })
    }

    pub fn question(&self, step: u64) -> Option<Question> {
        match (self.stage, self.chains()) {
            (LexStage::Derive, Some(chains)) => chains.ask_derivative(step as usize, ambient()),
            (_, Some(chains)) => chains.ask_value(chains.link_of_inject(step as usize), ambient()),
            (LexStage::Longest, _) => {
                // A token is asked for before the table has read any more of it than its first character.
                let made = |step: u64| Longest::at(self.lex, step).tokens_made();
                let last = step.checked_sub(1)?;
                (last == 0 || made(last) > made(last - 1))
                    .then(|| tokens::ask(self.lex, made(last)))?
            }
            _ => tokens::ask(self.lex, step as usize),
        }
    }

    pub fn figures(&self, step: u64) -> Result<Vec<Figure>> {
        match (self.stage, self.chains()) {
            (_, Some(chains)) => chains.figures(ambient()),
            (LexStage::Longest, _) => {
                Ok(vec![Longest::at(self.lex, step).figure()?, tokens::figure(self.lex)?])
            }
            _ => Ok(vec![tokens::figure(self.lex)?]),
        }
    }
}

pub(super) fn lex_timeline(
    rules: &Rc<Source>,
    input: &Rc<Source>,
    settings: &LexerSettings,
) -> Result<LexTimeline> {
    LexTimeline::read(rules, input, settings)
}

pub(super) struct LexerView {
    rules: Rc<Source>,
    lex: LexTimeline,
    settings: LexerSettings,
}

impl LexerView {
    pub fn new(
        rules: &Rc<Source>,
        input: &Rc<Source>,
        settings: LexerSettings,
    ) -> Result<LexerView> {
        Ok(LexerView {
            rules: rules.clone(),
            lex: lex_timeline(rules, input, &settings)?,
            settings,
        })
    }

    fn stage(&self, stage: usize) -> Lexical<'_> {
        let all = [LexStage::Derive, LexStage::Inject, LexStage::Tokens, LexStage::Longest];
        Lexical {
            lex: &self.lex,
            stage: if self.lex.matching.is_some() { all[stage] } else { LexStage::Longest },
        }
    }

    /// The file of rules, at the rule that a step is about.
    fn rules_pane(&self, at: Position) -> Pane<'_> {
        let rule = match self.stage(at.stage).stage {
            LexStage::Longest => Some(self.lex.attempt(at.step as usize))
                .filter(|attempt| attempt.decided)
                .map(|attempt| attempt.found),
            _ => self
                .span(at)
                .filter(|_| !self.lex.lexing.tokens.is_empty())
                .map(|span| self.lex.lexing.nth_match(self.lex.token_at(span.start()))),
        };
        let span = rule
            .and_then(|found| Some(self.lex.lexer.entry(found.entry).rules[found.taken?.0].span));
        let source = SourcePane {
            error: self
                .stage(at.stage)
                .error_span(at.step)
                .and(self.error().and_then(|error| error.span_in(&self.rules))),
            ..SourcePane::of(&self.rules)
        };
        Pane::new("Rules", move |view| {
            source
                .body(crate::present::scene::Viewport {
                    selection: span.map(crate::present::kit::text::Link::Text),
                    ..view
                })
                .unlinked()
        })
    }
}

impl OldView for LexerView {
    fn title(&self) -> Line {
        styled![Heading self.rules.file_name()]
    }

    fn stages(&self) -> Vec<Stage> {
        stages(
            b'1',
            if self.lex.matching.is_some() {
                &["Derive", "Inject", "Tokens", "Longest match"]
            } else {
                &["Longest match"]
            },
        )
    }

    fn settings(&self) -> Settings {
        Settings::Lexer(self.settings.clone())
    }

    fn reach(&self, at: Position) -> Result<Option<u64>> {
        self.stage(at.stage).reach(at.step)
    }

    fn length(&self, stage: usize) -> Option<u64> {
        self.stage(stage).length()
    }

    fn why_empty(&self, _: usize) -> String {
        if self.lex.source.text.is_empty() {
            "there is no text; press e to type one"
        } else {
            "the text has a lexical error"
        }
        .into()
    }

    fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        let (stage, step) = (self.stage(at.stage), at.step);
        let input = stage
            .source(step, look)
            .pane("Input")
            .captioned(if self.lex.source.text.is_empty() { "e types one" } else { "" });
        let input_height =
            Size::Fixed((self.lex.source.line_count() + 2).clamp(3, look.height / 3 + 2));
        let layout = match (
            stage.stage,
            chains_of(&self.lex).filter(|_| look.is_roomy() && !look.predicting),
        ) {
            (LexStage::Longest, _) if look.is_roomy() => {
                split!(Beside: Size::Share(1) => self.rules_pane(at), Size::Share(2) => stage.longest_layout(step, look, "Input"))
            }
            (LexStage::Longest, _) => stage.longest_layout(step, look, "Input"),
            (own, Some(chains)) => {
                let others = [
                    (LexStage::Derive, chains.derivatives(Focus::Selection)),
                    (LexStage::Inject, chains.values(None)),
                    (LexStage::Tokens, tokens::pane(&self.lex, None)),
                ];
                let row = others.into_iter().map(|(other, pane)| {
                    if other == own {
                        (Size::Share(2), stage.pane(step).into())
                    } else {
                        (Size::Share(1), pane.into())
                    }
                });
                let top =
                    split!(Beside: Size::Share(1) => self.rules_pane(at), Size::Share(1) => input);
                split!(Stacked: Size::Share(1) => top, Size::Share(2) => Layout::Beside(row.collect()))
            }
            _ => {
                let left =
                    split!(Stacked: input_height => input, Size::Share(1) => self.rules_pane(at));
                split!(Beside: Size::Share(3) => left, Size::Share(5) => stage.pane(step))
            }
        };
        let warnings = [self.lex.lexer.warnings(), &self.lex.lexing.warnings].concat();
        Ok(Scene {
            banner: warning_lines(&warnings, look.width, look.glyphs),
            ..Scene::new(layout, stage.explain(step)?).about(stage.span(step))
        })
    }

    fn figures(&self, at: Position) -> Result<Vec<Figure>> {
        self.stage(at.stage).figures(at.step)
    }

    fn leap(&self, at: Position, forward: bool) -> Result<u64> {
        Ok(self.stage(at.stage).leap(at.step, forward))
    }

    fn offers(&self, at: Position) -> Vec<(Command, &'static str)> {
        Vec::from_iter(
            self.stage(at.stage).chains().map(|_| (Command::Simplification, "simplification")),
        )
    }

    fn command(&mut self, _: Command, _: Position) -> Result<Reply> {
        self.settings.simp = self.settings.simp.next();
        Ok(Reply::Reopen)
    }

    fn question(&self, next: Position) -> Option<Question> {
        self.stage(next.stage).question(next.step)
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.lex.source)
    }

    fn span(&self, at: Position) -> Option<Span> {
        self.stage(at.stage).span(at.step)
    }

    fn error(&self) -> Option<Problem> {
        self.lex.lexing.error.clone()
    }
}
