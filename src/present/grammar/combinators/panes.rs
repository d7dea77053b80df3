//! The panes of the combinators: the calls, the parsers' definitions, and the latest tree.

use std::rc::Rc;

use super::calls::Calls;
use super::moment::Moment;
use super::parse_all::complete_pairs;
use super::stage::Combinators;
use super::table::{Columns, INDENT};
use super::wording::{Wording, parser, sequence};
use crate::grammar::tree::Tree;
use crate::grammar::{RuleId, Symbol};
use crate::parser::stepping::{Pair, Step};
use crate::present::grammar::tree_view::{MOST_DRAWN, TreeView};
use crate::present::kit::pane::{Body, POINTER, Pane, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Role, labelled, styled};
use crate::present::scene::Look;

/// So many callers of the step's call are shown, on a small screen and on a large one.
const CALLERS: usize = 2;
const CALLERS_WITH_ROOM: usize = 4;
/// The columns that an input takes at most.
const WIDEST_INPUT: usize = 28;
/// The columns that are kept for a parser's name at least and at most. A longer one takes a line.
const NAME_WIDTHS: (usize, usize) = (7, 14);
/// Room for `14 trees`.
const NARROWEST_RESULT: usize = 9;
/// Room for `✗ division by zero`.
const NARROWEST_VALUE: usize = 18;
/// The columns of a name or a text in the caption of the calls.
const CITED_IN_CAPTION: usize = 9;
/// So many steps are searched for the latest result.
const STEPS_SEARCHED: usize = 200;

fn callers(look: Look) -> usize {
    if look.is_roomy() { CALLERS_WITH_ROOM } else { CALLERS }
}

impl<'a> Combinators<'a> {
    /// The widths that the calls ask for throughout the stage.
    pub fn columns(self, look: Look) -> Columns {
        let run = self.parsing.run();
        let input = Wording { run: &run, glyphs: look.glyphs }.input_width(WIDEST_INPUT);
        let name = run.grammar().longest_nonterminal().clamp(NAME_WIDTHS.0, NAME_WIDTHS.1);
        // A caller takes two levels, one for its sequence, and so does the step's own call.
        let call = 2 * INDENT * (callers(look) + 1) + name;
        let tokens = run.sentence.len().min(WIDEST_INPUT);
        // A result has blanks between its leaves, and two brackets for every other operator.
        let mut result = input.max(2 * tokens) + 2 * (tokens / 2).saturating_sub(1);
        if run.grammar().rules.iter().any(|rule| rule.rhs.is_empty()) {
            result += tokens * " ‹ε›".chars().count();
        }
        if !run.grammar().actions.is_empty() {
            result = result.max(NARROWEST_VALUE);
        }
        Columns { call, input, result: result.max(NARROWEST_RESULT) }.within(look.width)
    }

    pub fn calls_pane(self, step: usize, look: Look) -> Pane<'a> {
        let wanted = self.columns(look);
        let callers = callers(look);
        let body = move |view: Viewport| {
            let run = self.parsing.run();
            let now = Moment::new(&run, step, view.glyphs);
            let mut columns = wanted.within(view.width);
            let table = match (self.parsing.step(step), run.outcome()) {
                (Some(step), _) => Calls::new(now, columns).of_step(step, callers),
                (None, Some(call)) => {
                    columns = for_parse_all(wanted).within(view.width);
                    Calls::new(now, columns).of_parse_all(call, &complete_pairs(&run, call))
                }
                (None, None) => {
                    let limit = self.parsing.stopped().map(|problem| problem.message.clone());
                    return Body::note(&format!("Stopped {}.", limit.unwrap_or_default()), view);
                }
            };
            table.body(columns, view)
        };
        let pane = Pane::new("Calls", body).wide(wanted.total()).active(true);
        if self.parsing.run().looks_ahead() {
            pane.captioned(self.note_on_dropping(step, look))
        } else {
            pane
        }
    }

    /// Accounts for the results that the lecture's combinators would have, and these lack.
    fn note_on_dropping(self, step: usize, look: Look) -> String {
        let run = self.parsing.run();
        let now = Moment::new(&run, step, look.glyphs);
        let Some((call, pair)) = self.parsing.step(step).and_then(|own| now.dropped_earlier(own))
        else {
            return String::new();
        };
        let name = now.say.name(call).shortened(CITED_IN_CAPTION, look.glyphs).plain();
        let result = now.say.text(pair.tokens.clone(), CITED_IN_CAPTION).plain();
        let next = now.say.found(pair.tokens.end).shortened(CITED_IN_CAPTION, look.glyphs).plain();
        format!("to save work, {name} dropped `{result}`: {next} ∉ FOLLOW({name})")
    }

    /// Each nonterminal as the alternative of its rules, with a pointer at the step's.
    pub fn parsers_pane(self, step: usize) -> Pane<'a> {
        let body = move |view: Viewport| {
            let run = self.parsing.run();
            let current = self.parsing.step(step).and_then(|step| match step {
                Step::Call(call) | Step::Return(call) => run.trials(call).next(),
                Step::ComeBack(trial) | Step::Sequence(trial) => Some(trial),
                Step::Failure { first, .. } => Some(first),
            });
            let current = current.map(|trial| run.rule_of(trial).index());
            let parsers = run.parsers.clone();
            let count = run.grammar().own_rules().len();
            let head = current.map(|current| {
                run.grammar().rules_of(run.grammar().rule(RuleId::new(current)).lhs)[0].index()
            });
            let first_in_view = count.saturating_sub(view.height).min(head.unwrap_or(0));
            let row = move |index: usize| {
                let grammar = &parsers.grammar;
                let rule = grammar.rule(RuleId::new(index));
                let name = parser(grammar, Symbol::N(rule.lhs));
                let label = if index > 0
                    && index != first_in_view
                    && grammar.rules[index - 1].lhs == rule.lhs
                {
                    styled![Faint "|| "].right_aligned(name.width(view.glyphs) + 3, view.glyphs)
                } else if grammar.rules_of(rule.lhs)[0].index() == index {
                    name.and(Role::Faint, " = ")
                } else {
                    name.and(Role::Faint, " = … || ")
                };
                let width = view.width.saturating_sub(POINTER);
                let mut text = sequence(grammar, &rule.rhs);
                if let Some(action) = grammar.action_line(RuleId::new(index)) {
                    text = text.and(Role::Faint, " ⇒ ").then(action);
                }
                labelled(label, text, width, view.glyphs)
            };
            let mut body = Body::new(count, row).pointing(current);
            // The pane begins with a definition, as the tail of the one before would pass for part of it.
            if let Some(head) = head {
                body = body.keeping(head..count.min(head + view.height));
            }
            if run.grammar().actions.is_empty() {
                return body;
            }
            body.keyed([
                Sign::new("⇒", "the action"),
                Sign::new("$", "the value of symbol 1").shown_as("$1"),
            ])
        };
        Pane::new("Parsers", body).extra()
    }

    /// The longest result of the latest set that has one.
    pub fn tree_pane(self, step: usize) -> Pane<'a> {
        let run = self.parsing.run();
        let mut earlier = (step.saturating_sub(STEPS_SEARCHED)..=step).rev();
        let latest = earlier.find_map(|step| self.returned_at(step).into_iter().next());
        let diagram = latest.as_ref().and_then(|pair| run.tree(pair, MOST_DRAWN)).map(|tree| {
            let view = TreeView { grammar: run.grammar(), sentence: &run.sentence, tree: &tree };
            Rc::new(view.whole(Tree::ROOT))
        });
        let note = if latest.is_some() {
            "Too large to draw."
        } else {
            "No call of a rule has returned one yet."
        };
        let body = move |view| match &diagram {
            Some(diagram) => diagram.clone().body(view, false),
            None => Body::note(note, view),
        };
        Pane::new("Latest result", body).extra()
    }

    /// The set that a step returns.
    pub(super) fn returned_at(self, step: usize) -> Vec<Pair> {
        let run = self.parsing.run();
        match self.parsing.step(step) {
            Some(Step::Return(call)) => run.set_of(call),
            Some(Step::Sequence(trial)) => {
                run.sequence(trial, step).ok().and_then(|attempt| attempt.set).unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }
}

/// The last step has no callers to indent for, and its results are the longest.
fn for_parse_all(usual: Columns) -> Columns {
    let call = INDENT + NAME_WIDTHS.1;
    Columns { call, result: usual.result + usual.call.saturating_sub(call), ..usual }
}
