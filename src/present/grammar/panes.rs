//! The panes that several stages of a grammar have: its rules, its input, and a pair of trees.

use std::rc::Rc;

use super::parsing_of;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::present::kit::diagram::Diagram;
use crate::present::kit::layout::{Layout, Size, split};
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Mark, labelled, styled};
use crate::present::scene::Look;
use crate::source::{Result, Span};
use crate::timeline::grammar::GrammarTimeline;

/// The lines that the border of a pane takes.
pub(super) const BORDER: usize = 2;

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
    if look.is_roomy() {
        split!(Beside: Size::Share(1) => rules_pane(grammar, current), Size::Share(4) => layout)
    } else {
        layout
    }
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
    };
    Ok(input.pane("Input"))
}

/// Enough for the whole input, up to a fifth of the screen.
pub(super) fn input_height(timeline: &GrammarTimeline, look: Look) -> Result<Size> {
    let source = &parsing_of(timeline)?.sentence.source;
    let lines = source.line_count().max(source.text.len() / look.width + 1);
    Ok(Size::Fixed((lines + BORDER).min(look.height / 5 + 1)))
}

pub(super) fn under_input<'a>(
    timeline: &'a GrammarTimeline,
    error: Option<Span>,
    layout: Layout<'a>,
    look: Look<'a>,
) -> Result<Layout<'a>> {
    let input = input_pane(timeline, error, look)?;
    Ok(split!(Stacked: input_height(timeline, look)? => input, Size::Share(1) => layout))
}

/// Two trees of one input, side by side.
pub(super) fn tree_pair<'a>(captions: [String; 2], diagrams: [Rc<Diagram>; 2]) -> Layout<'a> {
    let pane =
        |name, diagram: Rc<Diagram>| Pane::new(name, move |view| diagram.clone().body(view, false));
    let [left_caption, right_caption] = captions;
    let [left, right] = diagrams;
    let left = pane("Parse trees", left).captioned(left_caption).active(true);
    let right = pane("Another tree", right).captioned(right_caption);
    split!(Beside: Size::Share(1) => left, Size::Share(1) => right)
}
