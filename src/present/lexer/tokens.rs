//! The Tokens stage: `env` of the first value, a token a step.

use super::notation::Notation;
use super::table::first_that_fits;
use super::values::{ValueWriter, value_signs};
use super::{main_pane, why_empty};
use crate::lexer::{KindId, Lexer, Token};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::source::role_of_kind;
use crate::present::kit::text::{Line, Mark, Role, hanging, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::regex::terms::quoted;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::source::escape::grouped;
use crate::source::{Result, Span, boundary};
use crate::timeline::Direction;
use crate::timeline::lexing::{LexTimeline, Made};

/// How many characters of a token are quoted in a row, and in an answer to choose.
const QUOTED_IN_ROW: usize = 12;
const QUOTED_IN_OPTION: usize = 16;
/// How many characters of the coming text a question shows.
const QUOTED_IN_PROMPT: usize = 24;
/// So many rounds are shown of a list in a record: the first of these for which there is room.
const ROUNDS_SHOWN: [usize; 4] = [32, 16, 8, 3];
/// The line of an earlier token is cut before so many rounds have been written.
const ROUNDS_OF_EARLIER: usize = 16;
/// The columns of a kind, at most, and of a token's text with the word "dropped".
const WIDEST_KIND: usize = 16;
const TEXT_WIDTH: usize = 16;

/// Step `i` adds token `i`. An empty text has one step, which says that there are no tokens.
pub(crate) struct Tokens<'a>(pub &'a LexTimeline);

impl<'a> Stage<'a> for Tokens<'a> {
    fn name(&self) -> &'static str {
        "Tokens"
    }

    fn length(&self) -> Result<Option<usize>> {
        if self.0.lexing.error.is_some() {
            return Err(why_empty(self.0.lexing.error.as_ref()));
        }
        Ok(Some(self.0.lexing.tokens.len().max(1)))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let notation = Notation { lex: self.0, glyphs: look.glyphs };
        let pane = Pane::new("Tokens", move |view| records(notation, step, view));
        Ok(Scene::new(main_pane(pane, look), working(notation, step)).about(self.span(step)))
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        Ok(vec![figure(self.0)?])
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        Ok(self.0.leap_to_kept_token(step, direction))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("each token that is kept")
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        ask(self.0, *self.0.lexing.tokens.get(step)?, glyphs)
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(self.0.lexing.tokens.get(step)?.span)
    }
}

/// The tokens up to the one with index `current`, each beside its record.
fn records(notation: Notation<'_>, current: usize, view: Viewport) -> Body<'_> {
    let lex = notation.lex;
    let count = lex.lexing.tokens.len().min(current + 1);
    let kind_width = kind_width(lex);
    let label_width = kind_width + 1 + TEXT_WIDTH;
    let room = view.width.saturating_sub(POINTER + label_width);
    let selected = view.span().filter(|_| count > 0).map(|span| lex.token_at(span.start()));
    let linked = selected.filter(|&index| index < count && index != current);
    let row = move |index: usize| {
        let token = lex.lexing.tokens[index];
        let is_marked = linked.unwrap_or(current) == index;
        let mark = if is_marked { Mark::Changed } else { Mark::None };
        let label = token_line(lex, token, mark, kind_width, view.glyphs);
        let Ok(record) = lex.record(index) else { return Row::from(label).at(token.span) };
        let written = |rounds| ValueWriter::new(notation, rounds).write(&record);
        let lines = if index == current {
            let versions = ROUNDS_SHOWN.map(|rounds| written(rounds).lines(room, view.glyphs));
            first_that_fits(view.height.saturating_sub(1), versions)
        } else {
            let line = written(ROUNDS_OF_EARLIER).line();
            vec![line.with_role(Role::Faint).clipped(room, view.glyphs)]
        };
        let label = label.and(Role::Plain, " ").padded(label_width, view.glyphs);
        Row::from(hanging(label, lines, view.glyphs)).at(token.span)
    };
    let heads = styled![Faint "  token"].padded(POINTER + label_width, view.glyphs);
    let header = vec![heads.and(Role::Faint, "its record in the text's value, v1")];
    let body = Body::new(count, row).pointing(count.checked_sub(1)).keyed(value_signs());
    Body { header, linked, ..body }
}

/// All the tokens, pointing at the selection.
pub(crate) fn pane(lex: &LexTimeline) -> Pane<'_> {
    let all = Made::of(&lex.lexing.tokens, lex.lexing.tokens.len());
    Pane::new("Tokens", move |view| {
        let selected = view.span().filter(|_| all.count > 0).map(|span| lex.token_at(span.start()));
        list(lex, all, None, view.glyphs).pointing(selected)
    })
}

/// The tokens so far, of which the last may be new.
pub(super) fn made_pane<'a>(lex: &'a LexTimeline, made: Made<'a>, has_new: bool) -> Pane<'a> {
    let last = made.count.checked_sub(1);
    let new = if has_new { last } else { None };
    let pane = Pane::new("Tokens", move |view| list(lex, made, new, view.glyphs).showing(last));
    pane.wide(kind_width(lex) + 1 + TEXT_WIDTH)
}

fn list<'a>(lex: &'a LexTimeline, made: Made<'a>, new: Option<usize>, glyphs: Glyphs) -> Body<'a> {
    let kind_width = kind_width(lex);
    Body::new(made.count, move |index| {
        let Some(token) = made.token(index) else { return Row::default() };
        let mark = if new == Some(index) { Mark::Changed } else { Mark::None };
        Row::from(token_line(lex, token, mark, kind_width, glyphs)).at(token.span)
    })
}

fn kind_width(lex: &LexTimeline) -> usize {
    lex.lexing.kinds.iter().map(|kind| kind.name.len()).max().unwrap_or(0).min(WIDEST_KIND)
}

/// The kind and the text in two columns. What ocamllex skips has no kind.
fn token_line(lex: &LexTimeline, token: Token, mark: Mark, width: usize, glyphs: Glyphs) -> Line {
    const DROPPED: &str = " dropped";
    let kind = lex.lexing.kind(token);
    let chars = lex.source.slice(token.span).chars();
    if !kind.skipped {
        let text =
            Line::default().and(role_of_kind(&kind.name), quoted(chars, QUOTED_IN_ROW, glyphs));
        let name = styled![Plain kind.name].padded(width, glyphs);
        return name.and(Role::Plain, " ").then(text.marked(mark));
    }
    let name = if lex.matching.is_some() { kind.name.as_str() } else { "" };
    let mut most = QUOTED_IN_ROW - DROPPED.len();
    while most > 1
        && quoted(chars.clone(), most, glyphs).chars().count() + DROPPED.len() >= TEXT_WIDTH
    {
        most -= 1;
    }
    let text = styled![Faint quoted(chars, most, glyphs)].marked(mark);
    styled![Faint name].padded(width + 1, glyphs).then(text).and(Role::Faint, DROPPED)
}

fn working(notation: Notation, index: usize) -> Working {
    let lex = notation.lex;
    let Lexer::Rules(rules) = &lex.lexer else {
        unreachable!("only token rules have a Tokens stage")
    };
    let Some(&token) = lex.lexing.tokens.get(index) else {
        let why = "The text is empty, so there are no tokens.";
        return Working::new("env Stars[] = []", "v1 = Stars[], so env v1 = []", why);
    };
    let record = &rules.records[token.kind.index()];
    let kind = lex.lexing.kind(token);
    let text = notation.text(token.span.start(), token.span.end());
    let number = grouped(index + 1);
    let here = styled![Plain format!("record {number} has |v| = "), Literal text]
        .then(styled![Plain ", and gives (", Keyword record, Plain ", ", Literal text, Plain ")"]);

    let name = &kind.name;
    let origin = if record == name {
        format!("The record is that of rule {name}")
    } else {
        format!("The label {record} stands for rule {name}")
    };
    let warning = lex.lexing.warnings.iter().find(|warning| warning.span == Some(token.span));
    let why = match warning {
        Some(warning) => format!("Take care: {}.", warning.message),
        None if kind.skipped => format!("{origin}, whose tokens are dropped."),
        None => format!("{origin}, whose tokens are kept."),
    };
    let working = Working::new("env gives the pair (x, |v|) for each record Rec(x, v)", here, why);
    working.keyed([Sign::new("|v|", "the characters in v, from left to right")])
}

/// Asks for this token, unless it is skipped.
pub(super) fn ask(lex: &LexTimeline, token: Token, glyphs: Glyphs) -> Option<Question> {
    if lex.lexing.kind(token).skipped {
        return None;
    }
    let coming = quoted(lex.source.text[token.span.start()..].chars(), QUOTED_IN_PROMPT, glyphs);
    let prompt = format!("The text goes on {coming}. What is the next token?");
    let option = |token: Token| {
        let text = quoted(lex.source.slice(token.span).chars(), QUOTED_IN_OPTION, glyphs);
        format!("{} {text}", lex.lexing.kind(token).name)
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
