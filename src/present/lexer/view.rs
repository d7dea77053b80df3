//! The view of a file of token rules or of ocamllex, with a text to lex.

use std::rc::Rc;

use super::{Derive, Inject, LongestMatch, Tokens};
use super::{STRIP_LINES, input_pane, with_text_and_tokens};
use crate::present::kit::banner::warning_lines;
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::{Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, styled};
use crate::present::scene::{Look, Scene};
use crate::present::view::{Command, Offer, Position, Reply, Request, StageKey, Stages, View};
use crate::source::{Problem, Result, Source};
use crate::timeline::lexing::LexTimeline;
use crate::timeline::settings::{LexerSettings, Settings};

const DERIVE: StageKey = StageKey('1');
const INJECT: StageKey = StageKey('2');
const TOKENS: StageKey = StageKey('3');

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

    /// The file of rules as it was typed. The stages show the rules that a step needs.
    fn rules_pane(&self) -> Pane<'_> {
        let body = |view| {
            SourcePane::of(&self.rules).body(Viewport { selection: None, ..view }).unlinked()
        };
        Pane::new("Rules", body).extra()
    }

    /// For the three stages that find the tokens in the POSIX value.
    fn with_text<'a>(&'a self, scene: Scene<'a>, look: Look<'a>) -> Scene<'a> {
        let mut input = input_pane(&self.lex, scene.fault, look);
        if self.lex.source.text.is_empty() {
            input = input.captioned("e types one");
        }
        let layout = if look.is_roomy() {
            arranged!(Beside: arranged!(Stacked: input, self.rules_pane()), scene.layout)
        } else {
            arranged!(Stacked: input.strip(STRIP_LINES), scene.layout)
        };
        Scene { layout, ..scene }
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

    fn surround<'a>(
        &'a self,
        mut scene: Scene<'a>,
        at: Position,
        look: Look<'a>,
    ) -> Result<Scene<'a>> {
        if at.stage == self.longest_match_key() {
            scene = with_text_and_tokens(scene, &self.lex, look);
            if look.is_roomy() {
                scene.layout = arranged!(Stacked: scene.layout, self.rules_pane());
            }
        } else {
            scene = self.with_text(scene, look);
        }
        let mut warnings = self.lex.lexer.warnings().to_vec();
        // That token rules back off is told by the step at which they do.
        if !self.has_value() {
            warnings.extend_from_slice(&self.lex.lexing.warnings);
        }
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
