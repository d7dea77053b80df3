//! The Tokens pane: `env` of the first value, a token a step.

use super::why_empty;
use crate::lexer::{Lexer, Token};
use crate::present::export::Figure;
use crate::present::kit::glyphs::{Glyphs, ambient};
use crate::present::kit::source::role_of_kind;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::predict::Question;
use crate::present::regex::terms::quoted;
use crate::present::scene::{Body, Explanation, Look, POINTER, Pane, Row, Scene};
use crate::present::stage::Stage;
use crate::source::escape::{cite, excerpt, grouped};
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::LexTimeline;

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

    fn scene(&self, step: usize, _: Look<'a>) -> Result<Scene<'a>> {
        let pane = pane(self.0, Some(step + 1)).active(true);
        Ok(Scene::new(pane, explain(self.0, step)).about(self.span(step)))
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

pub(crate) fn token_text(lex: &LexTimeline, token: Token, longest: usize) -> String {
    format!("{}({})", lex.lexing.kind(token).name, excerpt(lex.source.slice(token.span), longest))
}

/// The first `count` tokens with the last as the current one, or with `None` all of them at the selection.
pub(crate) fn pane(lex: &LexTimeline, count: Option<usize>) -> Pane<'_> {
    Pane::new("Tokens", move |view| {
        let rows = count.unwrap_or(usize::MAX).min(lex.lexing.tokens.len());
        let linked =
            view.span().filter(|_| rows > 0).map(|span| lex.token_at(span.start()).min(rows - 1));
        let current = if count.is_some() { rows.checked_sub(1) } else { linked };
        let row = move |index: usize| {
            let token = lex.lexing.tokens[index];
            let (kind, width) = (lex.lexing.kind(token), view.width.saturating_sub(POINTER));
            let text = excerpt(lex.source.slice(token.span), width);
            let line = if kind.skipped {
                styled![Faint kind.name, Faint "(", Faint text, Faint ")"]
                    .clipped(width.saturating_sub(8), ambient())
                    .marked(Mark::Dropped)
                    .and(Role::Faint, " dropped")
            } else {
                let text = Line::default().and(role_of_kind(&kind.name), text).marked_if(
                    view.span().is_some_and(|span| span.overlaps(token.span)),
                    if count.is_some() { Mark::Changed } else { Mark::Linked },
                );
                styled![Plain kind.name, Faint "("].then(text).and(Role::Faint, ")")
            };
            Row::from(line).at(token.span)
        };
        Body { linked, ..Body::new(rows, row).pointing(current) }
    })
}

pub(crate) fn explain(lex: &LexTimeline, index: usize) -> Explanation {
    let (Some(&token), Lexer::Rules(rules)) = (lex.lexing.tokens.get(index), &lex.lexer) else {
        return Explanation::new("env Stars[] = []", "The text is empty, so there are no tokens.");
    };
    let (record, kind, text) =
        (&rules.records[token.kind.index()], lex.lexing.kind(token), lex.source.slice(token.span));
    let rule = format!(
        "env Rec({record}, v) = ({record}, |v|) = ({record}, {})",
        quoted(text.chars(), 20, ambient())
    );
    if let Some(warning) =
        lex.lexing.warnings.iter().find(|warning| warning.span == Some(token.span))
    {
        return Explanation::new(rule, format!("Take care: {}.", warning.message));
    }
    let fate = if kind.skipped {
        "which is dropped before parsing".into()
    } else {
        format!("which makes token {}", grouped(lex.kept_before(index) + 1))
    };
    Explanation::new(
        rule,
        format!(
            "Round {} of the star in v1 is a record for {}, {fate}.",
            grouped(index + 1),
            kind.name
        ),
    )
}

/// The wrong options are the same text as another kind, and the same kind with a character more or less.
pub(crate) fn ask(lex: &LexTimeline, index: usize) -> Option<Question> {
    let token = *lex.lexing.tokens.get(index).filter(|&&token| !lex.lexing.kind(token).skipped)?;
    let (text, start) = (&lex.source.text, token.span.start());
    let ends = [
        crate::source::boundary(text, token.span.end().saturating_sub(1)),
        lex.source.char_span(token.span.end()).end(),
    ];
    let lengths = ends
        .into_iter()
        .filter(|&end| end > start)
        .map(|end| Token { span: crate::source::Span::new(start, end), ..token });
    let kinds = (0..lex.lexing.kinds.len())
        .map(crate::lexer::KindId::new)
        .map(|kind| Token { kind, ..token })
        .filter(|&other| !lex.lexing.kind(other).skipped);
    let prompt = format!(
        "The text goes on {}. What is the next token?",
        cite(&text[start..crate::source::boundary(text, start + 24)])
    );
    Some(Question::choice(
        &prompt,
        token_text(lex, token, 16),
        lengths.chain(kinds).map(|other| token_text(lex, other, 16)),
    ))
}

pub(crate) fn figure(lex: &LexTimeline) -> Result<Figure> {
    let row = |&token: &Token| {
        let kind = lex.lexing.kind(token);
        vec![
            kind.name.clone(),
            lex.source.slice(token.span).into(),
            if kind.skipped { "dropped" } else { "" }.into(),
        ]
    };
    Figure::table("Tokens", &["kind", "text", ""], lex.lexing.tokens.iter().map(row))
}
