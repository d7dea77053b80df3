//! The view of a file of token rules or of ocamllex, with a text to lex.

use std::rc::Rc;

use super::{Derive, Inject, LongestMatch, Tokens};
use super::{chains_of, input_pane, tokens, with_text_and_tokens};
use crate::lexer::Match;
use crate::present::kit::banner::warning_lines;
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::kit::pane::{Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Link, styled};
use crate::present::regex::chains::Focus;
use crate::present::scene::{Look, Scene};
use crate::present::view::{Command, Offer, Position, Reply, Request, StageKey, Stages, View};
use crate::source::{Problem, Result, Source};
use crate::timeline::lexing::LexTimeline;
use crate::timeline::settings::{LexerSettings, Settings};

const DERIVE: StageKey = StageKey('1');
const INJECT: StageKey = StageKey('2');
const TOKENS: StageKey = StageKey('3');

/// The lines of a pane's border.
const BORDER: usize = 2;

pub(crate) struct LexerView {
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
        let lex = LexTimeline::read(rules, input, &settings)?;
        Ok(LexerView { rules: rules.clone(), lex, settings })
    }

    /// The tokens of ocamllex are no value, so longest match is its only stage.
    fn has_value(&self) -> bool {
        self.lex.matching.is_some()
    }

    fn longest_match_key(&self) -> StageKey {
        if self.has_value() { StageKey('4') } else { StageKey('1') }
    }

    /// The match that makes the token at a step's selection.
    fn match_at(&self, selection: Option<Link>) -> Option<Match> {
        let Some(Link::Text(span)) = selection else { return None };
        if self.lex.lexing.tokens.is_empty() {
            return None;
        }
        Some(self.lex.lexing.nth_match(self.lex.token_at(span.start())))
    }

    /// The file of rules, at the rule that wins a match.
    fn rules_pane(&self, found: Option<Match>) -> Pane<'_> {
        let mut selection = None;
        if let Some(Match { entry, taken: Some(taken), .. }) = found {
            selection = Some(Link::Text(self.lex.lexer.entry(entry).rule(taken.rule).span));
        }
        Pane::new("Rules", move |view| {
            SourcePane::of(&self.rules).body(Viewport { selection, ..view }).unlinked()
        })
    }

    fn surround_longest_match<'a>(
        &'a self,
        scene: Scene<'a>,
        step: usize,
        look: Look<'a>,
    ) -> Scene<'a> {
        let scene = with_text_and_tokens(scene, &self.lex, look);
        if !look.is_roomy() {
            return scene;
        }
        let attempt = self.lex.attempt(step);
        let rules = self.rules_pane(Some(Match { taken: attempt.taken(), ..attempt.found }));
        let layout = split!(Beside: Size::Share(1) => rules, Size::Share(2) => scene.layout);
        Scene { layout, ..scene }
    }

    /// For the three stages that find the tokens in the POSIX value.
    fn surround_value<'a>(
        &'a self,
        scene: Scene<'a>,
        stage: StageKey,
        look: Look<'a>,
    ) -> Scene<'a> {
        let rules = self.rules_pane(self.match_at(scene.selection));
        let mut input = input_pane(&self.lex, scene.fault, look);
        if self.lex.source.text.is_empty() {
            input = input.captioned("e types one");
        }
        let layout = if look.is_roomy() && !look.predicting {
            let texts = split!(Beside: Size::Share(1) => rules, Size::Share(1) => input);
            let stages = self.among_other_stages(scene.layout, stage);
            split!(Stacked: Size::Share(1) => texts, Size::Share(2) => stages)
        } else {
            let lines = self.lex.source.line_count().min(look.height / 3).max(1);
            let texts =
                split!(Stacked: Size::Fixed(lines + BORDER) => input, Size::Share(1) => rules);
            split!(Beside: Size::Share(3) => texts, Size::Share(5) => scene.layout)
        };
        Scene { layout, ..scene }
    }

    /// Derivatives, values and tokens side by side, with most room for the stage on show.
    fn among_other_stages<'a>(&'a self, own: Layout<'a>, stage: StageKey) -> Layout<'a> {
        let chains = chains_of(&self.lex).expect("only token rules have these stages");
        let others = [
            (DERIVE, chains.derivatives(Focus::Selection)),
            (INJECT, chains.values(None)),
            (TOKENS, tokens::pane(&self.lex, None)),
        ];
        let place = others.partition_point(|(key, _)| *key < stage);
        let mut row = Vec::from(others.map(|(_, pane)| (Size::Share(1), pane.into())));
        row[place] = (Size::Share(2), own);
        Layout::Beside(row.into_iter().map(|part| part.1).collect())
    }
}

impl View for LexerView {
    fn title(&self) -> Line {
        styled![Heading self.rules.file_name()]
    }

    fn stages(&self) -> Stages<'_> {
        let mut stages = Stages::default();
        if self.has_value() {
            stages = stages
                .with(DERIVE, Derive(&self.lex))
                .with(INJECT, Inject(&self.lex))
                .with(TOKENS, Tokens(&self.lex));
        }
        stages.with(self.longest_match_key(), LongestMatch(&self.lex))
    }

    fn settings(&self) -> Settings {
        Settings::Lexer(self.settings.clone())
    }

    fn surround<'a>(&'a self, scene: Scene<'a>, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        let scene = if at.stage == self.longest_match_key() {
            self.surround_longest_match(scene, at.step, look)
        } else {
            self.surround_value(scene, at.stage, look)
        };
        let warnings = [self.lex.lexer.warnings(), &self.lex.lexing.warnings].concat();
        Ok(Scene { banner: warning_lines(&warnings, look.width, look.glyphs), ..scene })
    }

    fn offers(&self, at: Position) -> Vec<Offer> {
        if self.has_value() && matches!(at.stage, DERIVE | INJECT) {
            vec![Command::Simplification.hinted("simplification")]
        } else {
            Vec::new()
        }
    }

    fn answer(&mut self, request: Request, at: Position) -> Result<Reply> {
        let Request::Command(Command::Simplification) = request else {
            return Ok(request.declined(at));
        };
        self.settings.simp = self.settings.simp.next();
        Ok(Reply::Reopen)
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.lex.source)
    }

    fn error(&self) -> Option<Problem> {
        self.lex.lexing.error.clone()
    }
}
