//! The first step of Derive: the token rules, and the one regular expression that is made of them.

use crate::lexer::EntryId;
use crate::present::kit::pane::{Body, Viewport};
use crate::present::kit::text::{Role, flowed, hanging, styled};
use crate::present::kit::working::Working;
use crate::present::lexer::contest::MOST_ROWS;
use crate::present::lexer::notation::Notation;

/// So many rules are named in the working.
const RULES_NAMED: usize = 5;

/// A rule a row. If that is too tall, the short ones share their lines.
pub(super) fn body(notation: Notation<'_>, view: Viewport, allowance: usize) -> Body<'_> {
    let rules = notation.lex.lexer.entry(EntryId::FIRST).rules;
    let first = &rules[..rules.len().min(MOST_ROWS)];
    let name_width = first.iter().map(|rule| rule.name.len()).max().unwrap_or(0);
    let row = move |index: usize| {
        let label = styled![Heading format!("{:<name_width$}", rules[index].name), Faint " = "];
        let room = view.width.saturating_sub(label.width(view.glyphs));
        hanging(label, notation.term(rules[index].regex).lines(room, view.glyphs), view.glyphs)
    };
    let height: usize = (0..first.len()).map(|index| row(index).len()).sum();
    let packed = flowed(
        first.iter().map(|rule| {
            styled![Heading rule.name].and(Role::Faint, " = ").then(notation.line(rule.regex))
        }),
        view.width,
        view.glyphs,
    );
    let is_packed = height > allowance && first.len() == rules.len();
    let body = if is_packed {
        Body::of(packed).keeping(0..allowance)
    } else {
        Body::new(rules.len(), row)
    };
    body.showing(Some(0)).keyed(notation.signs(first.iter().map(|rule| rule.regex)))
}

pub(super) fn working(notation: Notation) -> Working {
    let name = notation.star().map(|star| notation.line(star)).unwrap_or_default();
    Working::new(
        "a lexer is one regular expression, (first rule + … + last rule)*",
        styled![Plain "r1 = "]
            .then(name)
            .and(Role::Plain, format!(" = {}", notation.star_in_names(RULES_NAMED))),
        "A text is any number of tokens. Each step derives by one character.",
    )
}
