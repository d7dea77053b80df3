//! The Tokens stage: `env` of the first value, a token a step.

use super::why_empty;
use crate::lexer::{KindId, Lexer, Token};
use crate::present::export::Figure;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::source::role_of_kind;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::predict::Question;
use crate::present::regex::terms::quoted;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::escape::{cite, excerpt, grouped};
use crate::source::{Result, Span, boundary};
use crate::timeline::Direction;
use crate::timeline::lexing::LexTimeline;

/// How many characters of a token are quoted in a rule, and in an answer to choose.
const QUOTED_IN_RULE: usize = 20;
const QUOTED_IN_OPTION: usize = 16;
/// How many bytes of the coming text a question shows.
const QUOTED_IN_PROMPT: usize = 24;

/// Stands after a token that is skipped.
const DROPPED: &str = " dropped";

/// Step `i` adds token `i`. An empty text has one step, which says that there are no tokens.
pub(crate) struct Tokens<'a>(pub &'a LexTimeline);

impl<'a> Stage<'a> for Tokens<'a> {
    fn name(&self) -> &'static str {
        "Tokens"
    }

    fn length(&self) -> Result<Option<usize>> {
        if self.0.lexing.error.is_some() {
            return Err(why_empty(self.0));
        }
        Ok(Some(self.0.lexing.tokens.len().max(1)))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let pane = pane(self.0, Some(step + 1)).active(true);
        Ok(Scene::new(pane, explain(self.0, step, look.glyphs)).about(self.span(step)))
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        Ok(vec![figure(self.0)?])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.0.leap_to_kept_token(step, direction))
    }

    fn question(&self, step: usize, _: Glyphs) -> Option<Question> {
        ask(self.0, step)
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(self.0.lexing.tokens.get(step)?.span)
    }
}

/// The first `count` tokens, with the last as the current one.
/// With `None` it has them all, and points at the selection.
pub(crate) fn pane(lex: &LexTimeline, count: Option<usize>) -> Pane<'_> {
    Pane::new("Tokens", move |view| {
        let all = lex.lexing.tokens.len();
        let rows = count.map_or(all, |count| count.min(all));
        let last = rows.checked_sub(1);
        let linked = match (view.span(), last) {
            (Some(span), Some(last)) => Some(lex.token_at(span.start()).min(last)),
            _ => None,
        };
        let current = if count.is_some() { last } else { linked };
        let mark = if count.is_some() { Mark::Changed } else { Mark::Linked };
        let body = Body::new(rows, move |index| row(lex, lex.lexing.tokens[index], mark, view));
        Body { linked, ..body.pointing(current) }
    })
}

/// `mark` is for the text of a token that is selected.
fn row(lex: &LexTimeline, token: Token, mark: Mark, view: Viewport) -> Row {
    let kind = lex.lexing.kind(token);
    let width = view.width.saturating_sub(POINTER);
    let text = excerpt(lex.source.slice(token.span), width);
    let line = if kind.skipped {
        styled![Faint kind.name, Faint "(", Faint text, Faint ")"]
            .clipped(width.saturating_sub(DROPPED.len()), view.glyphs)
            .marked(Mark::Dropped)
            .and(Role::Faint, DROPPED)
    } else {
        let is_selected = view.span().is_some_and(|span| span.overlaps(token.span));
        let text = Line::default().and(role_of_kind(&kind.name), text).marked_if(is_selected, mark);
        styled![Plain kind.name, Faint "("].then(text).and(Role::Faint, ")")
    };
    Row::from(line).at(token.span)
}

fn explain(lex: &LexTimeline, index: usize, glyphs: Glyphs) -> Explanation {
    let Lexer::Rules(rules) = &lex.lexer else {
        unreachable!("only token rules have a Tokens stage")
    };
    let Some(&token) = lex.lexing.tokens.get(index) else {
        return Explanation::new("env Stars[] = []", "The text is empty, so there are no tokens.");
    };
    let record = &rules.records[token.kind.index()];
    let text = quoted(lex.source.slice(token.span).chars(), QUOTED_IN_RULE, glyphs);
    let rule = format!("env Rec({record}, v) = ({record}, |v|) = ({record}, {text})");

    let warnings = &lex.lexing.warnings;
    if let Some(warning) = warnings.iter().find(|warning| warning.span == Some(token.span)) {
        return Explanation::new(rule, format!("Take care: {}.", warning.message));
    }
    let kind = lex.lexing.kind(token);
    let fate = if kind.skipped {
        "which is dropped before parsing".into()
    } else {
        format!("which makes token {}", grouped(lex.kept_before(index) + 1))
    };
    let round = grouped(index + 1);
    let why = format!("Round {round} of the star in v1 is a record for {}, {fate}.", kind.name);
    Explanation::new(rule, why)
}

/// Asks for the token with this index, unless it is skipped.
pub(super) fn ask(lex: &LexTimeline, index: usize) -> Option<Question> {
    let token = *lex.lexing.tokens.get(index)?;
    if lex.lexing.kind(token).skipped {
        return None;
    }
    let text = &lex.source.text;
    let start = token.span.start();
    let coming = cite(&text[start..boundary(text, start + QUOTED_IN_PROMPT)]);
    let prompt = format!("The text goes on {coming}. What is the next token?");
    let option = |token: Token| {
        let text = excerpt(lex.source.slice(token.span), QUOTED_IN_OPTION);
        format!("{}({text})", lex.lexing.kind(token).name)
    };
    Some(Question::choice(&prompt, option(token), near_misses(lex, token).into_iter().map(option)))
}

/// The same kind with a character less or more, and the same text as each kind.
fn near_misses(lex: &LexTimeline, token: Token) -> Vec<Token> {
    let start = token.span.start();
    let shorter = boundary(&lex.source.text, token.span.end().saturating_sub(1));
    let longer = lex.source.char_span(token.span.end()).end();
    let mut misses = Vec::new();
    for end in [shorter, longer] {
        if end > start {
            misses.push(Token { span: Span::new(start, end), ..token });
        }
    }
    for (index, kind) in lex.lexing.kinds.iter().enumerate() {
        if !kind.skipped {
            misses.push(Token { kind: KindId::new(index), ..token });
        }
    }
    misses
}

/// All the tokens, as a table to export.
pub(super) fn figure(lex: &LexTimeline) -> Result<Figure> {
    let row = |&token: &Token| {
        let kind = lex.lexing.kind(token);
        let fate = if kind.skipped { "dropped" } else { "" };
        vec![kind.name.clone(), lex.source.slice(token.span).into(), fate.into()]
    };
    Figure::table("Tokens", &["kind", "text", ""], lex.lexing.tokens.iter().map(row))
}
