//! A step for each shorthand of EBNF or menhir: the plain rules that it has become.

use crate::grammar::RuleId;
use crate::grammar::reader::expansion::{Expansion, Form};
use crate::present::grammar::panes::{rules_body, rules_width};
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::{Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Link, Mark, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::scene::{Look, Scene};
use crate::source::escape::{counted, excerpt};
use crate::timeline::grammar::GrammarTimeline;

/// So many of the new rules are marked. A range may have dozens.
const MOST_MARKED: usize = 4;

pub(super) fn scene<'a>(
    timeline: &'a GrammarTimeline,
    expansion: &'a Expansion,
    look: Look,
) -> Scene<'a> {
    let grammar = timeline.grammar();
    let first = expansion.rules.start;
    let marked = first..expansion.rules.end.min(first + MOST_MARKED);
    let rules = move |view| {
        let (start, end) = (marked.start, marked.end);
        let mark = move |rule: RuleId, _, _| {
            if (start..end).contains(&rule.index()) { Mark::Changed } else { Mark::None }
        };
        rules_body(grammar, Some(RuleId::new(first)), mark, view).keeping(start..end)
    };
    let source = move |view: Viewport| {
        let own = Link::Text(expansion.span);
        SourcePane::of(&timeline.source)
            .body(Viewport { selection: view.selection.or(Some(own)), ..view })
    };
    let layout = arranged!(Beside:
        Pane::new("Source", source).captioned("as typed"),
        Pane::new("Grammar", rules).captioned("all written out").wide(rules_width(grammar).min(look.width / 2)).active(true),
    );
    Scene::new(layout, working(timeline, expansion, look))
}

fn working(timeline: &GrammarTimeline, expansion: &Expansion, look: Look) -> Working {
    let grammar = timeline.grammar();
    let width = working_width(look.width);
    let typed =
        timeline.source.slice(expansion.span).split_whitespace().collect::<Vec<_>>().join(" ");
    let rules = || expansion.rules.clone().map(RuleId::new);
    let gives = match &expansion.helper {
        Some(name) => styled![Plain "  gives the nonterminal ", Name excerpt(name, width / 2)],
        None => styled![Plain "  gives ", Plain counted(rules().len(), "rule")],
    };
    let sides = rules()
        .take(width)
        .map(|rule| grammar.symbols_line(grammar.rule(rule).rhs.iter().copied()));
    let lhs = grammar.written_lhs(RuleId::new(expansion.rules.start));
    let written = styled![Name lhs, Faint " → "].then(Line::joined(sides, "  |  "));
    let (rule, why) = wording(expansion);
    let here = Line::default().and(Role::Literal, excerpt(&typed, width / 2)).then(gives);
    let mut working = Working::new(rule, here, why);
    if let Some(definition) = &expansion.definition {
        working = working.then(styled![Faint "by  ", Plain excerpt(definition, width)]);
    }
    working.then(written.shortened(2 * width - width / 4, look.glyphs))
}

/// The rule and the reason.
fn wording(expansion: &Expansion) -> (&'static str, &'static str) {
    match (expansion.form, &expansion.helper) {
        (Form::Group, None) => (
            "A → ( α | β ) is short for A → α | β",
            "The brackets hold a whole alternative, so they can go.",
        ),
        (Form::Group, Some(_)) => (
            "( α | β ) becomes a new N, with N → α | β",
            "A plain rule can choose only between whole right sides.",
        ),
        (Form::Instance, _) => (
            "a rule with parameters is copied, with the arguments in their place",
            "Each list of arguments gets one copy, which is named after it.",
        ),
        (Form::Inlined, _) => (
            "an %inline symbol is replaced by each of its right sides in turn",
            "It leaves no nonterminal, so the parser has nothing to reduce there.",
        ),
        (Form::Range, _) => (
            "a range is a choice between all its members",
            "A plain rule has no ranges, so each member gets a rule.",
        ),
        (Form::Optional, _) => (
            "[ α ] or α? becomes a new N, with N → α | ε",
            "The part is either there, or left out.",
        ),
        (Form::Repeated, _) => (
            "{ α } or α* becomes a new N, with N → α N | ε",
            "Each use of the first rule is one more round, and ε ends them.",
        ),
        (Form::Several, _) => (
            "α+ becomes α N for a new N, with N → α N | ε",
            "The first round must be there, and any number more may follow.",
        ),
    }
}
