//! The panes that several stages of a grammar have: its rules and its input.

use super::parsing_of;
use crate::grammar::{Associativity, Grammar, RuleId, Symbol};
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Mark, labelled, styled};
use crate::present::scene::Look;
use crate::source::{Result, Span};
use crate::timeline::grammar::GrammarTimeline;

/// Only so many rules are measured, so that a frame stays cheap.
const RULES_MEASURED: usize = 200;

/// The numbered rules, with a pointer at the current one.
pub(super) fn rules_pane(grammar: &Grammar, current: Option<RuleId>) -> Pane<'_> {
    marked_rules_pane(grammar, current, |_, _, _| Mark::None)
}

/// `mark` is given a rule, a place in its right side, and the symbol there.
pub(super) fn marked_rules_pane<'a>(
    grammar: &'a Grammar,
    current: Option<RuleId>,
    mark: impl Fn(RuleId, usize, Symbol) -> Mark + Copy + 'a,
) -> Pane<'a> {
    Pane::new("Grammar", move |view| rules_body(grammar, current, mark, view))
        .wide(rules_width(grammar))
}

/// The characters of the longest rule.
pub(super) fn longest_rule(grammar: &Grammar) -> usize {
    let length = |symbol| grammar.name(symbol).chars().count() + 1;
    let mut longest = 0;
    for rule in grammar.rules.iter().take(RULES_MEASURED) {
        let right: usize = rule.rhs.iter().copied().map(length).sum();
        longest = longest.max(length(Symbol::N(rule.lhs)) + 1 + right.max(2));
    }
    longest
}

/// The columns that the numbered rules take.
pub(super) fn rules_width(grammar: &Grammar) -> usize {
    POINTER + grammar.own_rules().len().to_string().len() + 1 + longest_rule(grammar)
}

/// `%left`.
pub(super) fn directive(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Nonassoc => "%nonassoc",
        Associativity::Unsaid => "%precedence",
    }
}

/// The declarations of precedence, with those of these two levels marked.
pub(super) fn precedence_pane(grammar: &Grammar, [one, other]: [usize; 2]) -> Pane<'_> {
    let body = move |view: Viewport| {
        let row = move |level: usize| {
            let declaration = &grammar.declarations[level];
            let label = styled![Faint format!("level {} ", level + 1)];
            let keyword = styled![Keyword directive(declaration.associativity)];
            let tokens = declaration.tokens.iter().map(|token| styled![Literal token]);
            let text = Line::joined(std::iter::once(keyword).chain(tokens), " ");
            let text = text.marked_if(level == one || level == other, Mark::Changed);
            labelled(label, text, view.width, view.glyphs)
        };
        Body::new(grammar.declarations.len(), row).keeping(one.min(other)..one.max(other) + 1)
    };
    Pane::new("Precedence", body)
}

pub(super) fn rules_body<'a>(
    grammar: &'a Grammar,
    current: Option<RuleId>,
    mark: impl Fn(RuleId, usize, Symbol) -> Mark + Copy + 'a,
    view: Viewport,
) -> Body<'a> {
    let count = grammar.own_rules().len();
    let digits = count.to_string().len();
    let row = move |index: usize| {
        let rule = RuleId::new(index);
        let number = styled![Faint format!("{:>digits$} ", grammar.number(rule))];
        let text = grammar.marked_rule(rule, None, |at, symbol| mark(rule, at, symbol));
        labelled(number, text, view.width.saturating_sub(POINTER), view.glyphs)
    };
    let current = match current {
        Some(rule) if !grammar.is_added(rule) => Some(rule.index()),
        _ => None,
    };
    Body::new(count, row).pointing(current)
}

/// On a large screen, the rules stand to the left of every stage.
pub(super) fn beside_rules<'a>(
    grammar: &'a Grammar,
    current: Option<RuleId>,
    layout: Layout<'a>,
    look: Look,
) -> Layout<'a> {
    if look.is_roomy() { arranged!(Beside: rules_pane(grammar, current), layout) } else { layout }
}

pub(super) fn input_pane<'a>(
    timeline: &'a GrammarTimeline,
    error: Option<Span>,
    look: Look<'a>,
) -> Result<Pane<'a>> {
    let input = SourcePane {
        source: &parsing_of(timeline)?.sentence.source,
        lexing: timeline.lex.as_ref().map(|lex| &lex.lexing),
        error,
        breakpoints: Some(look.breakpoints),
        statements: &[],
    };
    Ok(input.pane("Input"))
}
