//! The two chains at a glance, a link a line, to stand beside another pane.

use std::ops::Range;

use super::notation::Notation;
use super::values::{ValueWriter, value_signs};
use super::{chains_of, term_name, value_name};
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::text::{Line, Role, styled};
use crate::timeline::lexing::{LexTimeline, TokenInjection};

/// So many rounds are shown of a list.
const ROUNDS_SHOWN: usize = 3;

/// The derivatives, pointing at the one after the first character of the selection.
pub(crate) fn derivatives(lex: &LexTimeline) -> Option<Pane<'_>> {
    let matching = lex.matching.as_ref()?;
    Some(Pane::new("Derivatives", move |view| {
        let selected = view.span().map(|span| matching.link_at(span.start()) + 1);
        let Ok(last) = matching.reach(selected.unwrap_or(0) + view.height) else {
            return Body::of(Vec::new());
        };
        let current = selected.map(|link| link.min(last));
        chain(lex, last, current.unwrap_or(0), view).pointing(current)
    }))
}

/// The derivatives up to the link `last`, which has been reached, with a key to those round `focus`.
pub(super) fn chain(lex: &LexTimeline, last: usize, focus: usize, view: Viewport) -> Body<'_> {
    let chains = chains_of(lex).expect("only token rules have a chain");
    let matching = chains.matching;
    let notation = Notation { lex, glyphs: view.glyphs };
    let row = move |link: usize| {
        let mut line = styled![Faint term_name(link), Faint " = "];
        if let Some(by) = link.checked_sub(1).and_then(|earlier| matching.char_after(earlier)) {
            let call = format!("der {} {} = ", notation.character(by).plain(), term_name(link - 1));
            line.push(Role::Faint, &call);
        }
        let row = one_line(line.then(notation.line(matching.term(link))), view);
        if link == 0 { row } else { row.at(matching.span(link - 1)) }
    };
    let near: Range<usize> = focus.saturating_sub(view.height)..last.min(focus + view.height) + 1;
    Body::new(last + 1, row)
        .showing(Some(focus))
        .keyed(notation.signs(near.map(|link| matching.term(link))))
        .opening(move |link, width| Some(chains.open_derivative(link, width, view.glyphs)))
}

/// Each value's part for its token, pointing at the first character of the selection.
pub(crate) fn values(lex: &LexTimeline) -> Option<Pane<'_>> {
    let chains = chains_of(lex)?;
    let matching = chains.matching;
    Some(Pane::new("Values", move |view| {
        if !matches!(matching.value(0), Ok(Some(_))) {
            return Body::note(
                "There are no values, as the chain of derivatives breaks off.",
                view,
            );
        }
        let notation = Notation { lex, glyphs: view.glyphs };
        let row = move |link: usize| {
            let Ok(Some(injection)) = matching.injection(link) else { return Row::default() };
            let parts = TokenInjection::new(&injection);
            let part = parts.record.unwrap_or(parts.new.value);
            let written = ValueWriter::new(notation, ROUNDS_SHOWN).write(&part).line();
            let line = styled![Faint value_name(link), Faint " has "].then(written);
            one_line(line, view).at(matching.span(link))
        };
        let selected = view.span().map(|span| matching.link_at(span.start()));
        let last = matching.length().checked_sub(1);
        Body::new(matching.length(), row)
            .pointing(selected.min(last))
            .keyed(value_signs())
            .opening(move |link, width| chains.open_value(link, width, view.glyphs))
    }))
}

fn one_line(line: Line, view: Viewport) -> Row {
    line.clipped(view.width.saturating_sub(POINTER), view.glyphs).into()
}
