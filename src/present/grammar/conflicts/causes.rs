//! The first step of a conflict: its cell, and the items or rules that each put something there.

use std::rc::Rc;

use super::{ConflictView, MOST_CAUSES, verb};
use crate::grammar::conflict::{Cause, Clash, Demand, Row, Unsettled};
use crate::grammar::lr::{LrState, Method};
use crate::grammar::{Nonterminal, RuleId, Symbol};
use crate::present::grammar::lookup::{Lookup, place};
use crate::present::grammar::panes::rules_pane;
use crate::present::grammar::precedence::why_unsettled;
use crate::present::grammar::tables::grid;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::source::SourcePane;
use crate::present::kit::text::{Line, Link, Mark, Role, labelled, styled};
use crate::present::kit::working::Working;
use crate::present::scene::{Look, Scene};
use crate::timeline::grammar::{SteppedLr, Table};

/// The width of the column of labels.
const LABELS: usize = " predict ".len();

/// So many causes have to be in view.
const CAUSES_KEPT: usize = 3;

impl<'a> ConflictView<'a> {
    pub(super) fn causes_scene(&self, look: Look) -> Scene<'a> {
        let working = match (self.conflict.row, self.table) {
            (Row::Lr(state, _), Table::Lr(lr)) => self.lr_working(lr, state, look),
            _ => self.ll_working(look),
        };
        Scene::new(self.causes_layout(look), working)
    }

    fn row(&self) -> usize {
        match self.conflict.row {
            Row::Ll(name) => name.index(),
            Row::Lr(state, _) => state.index(),
        }
    }

    pub(super) fn quoted_token(&self) -> String {
        self.timeline.grammar().in_a_sentence(self.conflict.terminal)
    }

    /// What the cell holds, as the table has it.
    fn content(&self, look: Look) -> Line {
        let grammar = self.timeline.grammar();
        let column = grid::column_of(grammar, Symbol::T(self.conflict.terminal));
        (grid::finished(grammar, self.table, look.glyphs).cell)(self.row(), column)
    }

    /// The last of the user's rules that take part.
    fn culprit(&self) -> Option<RuleId> {
        let mut rules = self.conflict.causes.iter().map(|cause| cause.item.rule);
        rules.rfind(|&rule| !self.timeline.grammar().is_added(rule))
    }

    pub(super) fn causes_layout(&self, look: Look) -> Layout<'a> {
        let grammar = self.timeline.grammar();
        let used = vec![place(grammar, self.row(), Symbol::T(self.conflict.terminal))];
        let lookup =
            Lookup { grammar, table: self.table, used, also_shown: None, is_squeezed: false };
        let mut lower = vec![lookup.pane(look).into(), self.rules_pane().into()];
        if look.is_roomy() {
            lower.push(self.source_pane().extra().into());
        }
        arranged!(Stacked: self.causes_pane(usize::MAX, look.glyphs).active(true), Layout::Beside(lower))
    }

    /// The rules near the culprit. A pointer would single out one of those that clash.
    fn rules_pane(&self) -> Pane<'a> {
        let pane = rules_pane(self.timeline.grammar(), self.culprit());
        let pointed = pane.body.clone();
        Pane { body: Rc::new(move |view| Body { pointer: Some(false), ..pointed(view) }), ..pane }
    }

    /// The grammar's file, at the culprit.
    fn source_pane(&self) -> Pane<'a> {
        let selection =
            self.culprit().map(|rule| Link::Text(self.timeline.grammar().rule(rule).span));
        let source = &self.timeline.source;
        Pane::new("Source", move |view| {
            SourcePane::of(source).body(Viewport { selection, ..view }).unlinked()
        })
    }

    /// A row for each item, with the set that puts its rule in the cell if that fits in `room` columns.
    pub(super) fn causes_pane(&self, room: usize, glyphs: Glyphs) -> Pane<'a> {
        let grammar = self.timeline.grammar();
        let mut rows = Vec::new();
        for &cause in self.conflict.causes.iter().take(MOST_CAUSES) {
            let rule = cause.item.rule;
            let mut text = styled![Faint format!("rule {}  ", grammar.number(rule))];
            text = text.then(match cause.demand {
                Demand::Predict => grammar.rule_line(rule),
                _ => grammar.item_line(cause.item),
            });
            let in_full =
                self.reason(cause).map(|reason| text.clone().then(Line::blanks(3)).then(reason));
            let text = in_full.filter(|line| LABELS + line.width(glyphs) <= room).unwrap_or(text);
            rows.push((styled![Plain " ", Keyword verb(cause.demand)], text));
        }
        let body = move |view: Viewport| {
            let rows = rows.clone();
            let count = rows.len();
            let row = move |index: usize| {
                let (label, text) = rows[index].clone();
                labelled(label.padded(LABELS, view.glyphs), text, view.width, view.glyphs)
            };
            // Reductions come last, and several items may ask for one shift.
            Body::new(count, row)
                .keeping(count.saturating_sub(CAUSES_KEPT)..count)
                .keyed(grammar.signs())
        };
        let what = match self.conflict.row {
            Row::Ll(name) => format!("rules for {}", grammar.written(Symbol::N(name))),
            Row::Lr(state, _) => format!("items of state {}", state.index()),
        };
        let caption = format!("{}: the {what} that act on {}", self.caption(), self.quoted_token());
        Pane::new("Conflict", body).captioned(caption).strip(MOST_CAUSES)
    }

    /// The set of terminals for which a rule is predicted or reduced.
    fn reason(&self, Cause { item, demand }: Cause) -> Option<Line> {
        let grammar = self.timeline.grammar();
        let sets = &self.timeline.sets;
        let follow = |name: Nonterminal| format!("FOLLOW({}) = ", grammar.written(Symbol::N(name)));
        let (words, set) = match (demand, self.conflict.row, self.table) {
            (Demand::Predict, Row::Ll(name), _) => {
                let mut first = grammar.no_terminals();
                sets.add_first_of(&grammar.rule(item.rule).rhs, &mut first);
                if first.contains(self.conflict.terminal.index()) {
                    ("FIRST of the right side = ".into(), first)
                } else {
                    (format!("can be empty, and {}", follow(name)), sets.follow(name).clone())
                }
            }
            (Demand::Reduce, Row::Lr(state, _), Table::Lr(lr)) => {
                let words = match self.timeline.settings.method {
                    Method::Lr0 => return Some(styled![Faint "whatever comes next"]),
                    Method::Slr => format!("on {}", follow(grammar.rule(item.rule).lhs)),
                    _ => "on its lookaheads ".into(),
                };
                let place = lr.automaton()[state].complete.binary_search(&item.rule).ok()?;
                (words, lr.table.lookaheads[state.index()][place].clone())
            }
            _ => return None,
        };
        let token = grammar.quoted(self.conflict.terminal);
        let mut line = styled![Faint words].then(grammar.terminals_line(&set));
        for piece in line.0.iter_mut().filter(|piece| piece.text == token) {
            piece.mark = Mark::Changed;
        }
        Some(line)
    }

    fn ll_working(&self, look: Look) -> Working {
        let grammar = self.timeline.grammar();
        let token = self.quoted_token();
        let name = grammar.written_lhs(self.conflict.causes[0].item.rule);
        let rules = self.conflict.causes.len();
        Working::new(
            grammar.lettered(
                "cell M[A, t] has A → α if t ∈ FIRST(α), or α can be empty and t ∈ FOLLOW(A)",
            ),
            styled![Plain format!("M[{name}, {token}] = ")]
                .then(self.content(look))
                .and(Role::Plain, format!(": {rules} rules in one cell")),
            format!("With {name} on top and {token} next, a parser cannot tell which rule to use."),
        )
        .failed("Not LL(1)")
    }

    fn lr_working(&self, lr: &SteppedLr, state: LrState, look: Look) -> Working {
        let grammar = self.timeline.grammar();
        let terminal = self.conflict.terminal;
        let token = self.quoted_token();
        let cell = lr.table.cell(grammar, state, terminal);
        let clash = Clash::of(&cell).name();
        let why = if grammar.declarations.is_empty() {
            format!(
                "With {token} next, the items ask for different actions, and a parser must guess."
            )
        } else {
            why_unsettled(grammar, Unsettled::of(grammar, &cell, terminal), terminal)
        };
        let name = styled![Plain format!("ACTION[{}, {token}] = ", state.index())];
        Working::new(
            "an item shifts the token after its •, or reduces if its • is at the end",
            name.then(self.content(look)).and(Role::Plain, format!(": a {clash} conflict")),
            why,
        )
    }
}
