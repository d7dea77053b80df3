//! The first step: how the text was read.

use crate::grammar::{Grammar, Symbol};
use crate::present::grammar::panes::rules_pane;
use crate::present::kit::layout::arranged;
use crate::present::kit::sign::Sign;
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::scene::{Look, Scene};
use crate::source::escape::counted;
use crate::timeline::grammar::GrammarTimeline;

/// The columns to leave for `and 1000 more`.
const COUNT_WIDTH: usize = 14;
/// A list of symbols takes about so many lines at most.
const MOST_LINES: usize = 2;

/// `manner` says in which notation the text was read.
pub(super) fn scene<'a>(timeline: &'a GrammarTimeline, manner: &str, look: Look) -> Scene<'a> {
    let grammar = timeline.grammar();
    let nonterminals: Vec<Symbol> = grammar.own_nonterminals().map(Symbol::N).collect();
    let terminals = grammar.all_terminals().filter(|&terminal| terminal != grammar.end());
    let terminals: Vec<Symbol> = terminals.map(Symbol::T).collect();
    let starts_first = grammar.own_rules().next().map(|first| grammar.rule(first).lhs);
    let reason = if starts_first == Some(grammar.start()) {
        ", the first left side"
    } else {
        ", as it was named"
    };
    let start = grammar.symbol_line(Symbol::N(grammar.start()));
    let working = Working::new(
        "a symbol with a rule is a nonterminal, and any other is a terminal",
        listed(grammar, "nonterminal", &nonterminals, look),
        format!("Each alternative is a numbered rule. In this file: {manner}."),
    )
    .then(listed(grammar, "terminal", &terminals, look))
    .then(styled![Plain "the start symbol is "].then(start).and(Role::Plain, reason));

    let rules = rules_pane(grammar, None).captioned("as read").active(true);
    let source = SourcePane::of(&timeline.source).pane("Source").captioned("as typed");
    let action = Sign::new("{", "an action, which gives the rule a value; $1 is that of symbol 1")
        .shown_as("{ … }");
    let source = source.keyed((!grammar.actions.is_empty()).then_some(action));
    Scene::new(arranged!(Beside: rules, source), working)
}

/// `2 terminals:  a  b`.
fn listed(grammar: &Grammar, noun: &str, symbols: &[Symbol], look: Look) -> Line {
    let room = (MOST_LINES * working_width(look.width)).saturating_sub(2 * COUNT_WIDTH);
    let colon = if symbols.is_empty() { "" } else { ":" };
    let mut line = styled![Plain counted(symbols.len(), noun), Plain colon];
    for (shown, &symbol) in symbols.iter().enumerate() {
        if line.width(look.glyphs) > room {
            return line.and(Role::Faint, format!("  and {} more", symbols.len() - shown));
        }
        line = line.and(Role::Plain, "  ").then(grammar.symbol_line(symbol));
    }
    line
}
