//! The LR(0) or LR(1) automaton being built: for each state its closure, and then each goto.

use std::rc::Rc;

use indexmap::IndexSet;

use super::items::{ItemSets, Lookaheads};
use crate::grammar::lr::{LrState, Method};
use crate::grammar::{Item, Symbol};
use crate::present::grammar::panes::beside_rules;
use crate::present::kit::explanation::Explanation;
use crate::present::kit::layout::{Size, split};
use crate::present::kit::pane::{Body, Pane, Row, Viewport};
use crate::present::kit::text::{Line, Link, Mark, Role, divider, hanging, styled};
use crate::present::scene::{Look, Scene};
use crate::source::escape::{counted, either};
use crate::timeline::grammar::ItemStep;

/// Only so many of a state's latest gotos are listed under its items.
const MOST_GOTOS: usize = 12;

/// In the list of states, a kernel shows this many items.
const MOST_KERNEL_ITEMS: usize = 6;

/// One step of the construction.
#[derive(Clone)]
pub(super) struct Construction<'a> {
    sets: ItemSets<'a>,
    step: Rc<ItemStep>,
}

impl<'a> Construction<'a> {
    pub fn new(sets: ItemSets<'a>, step: ItemStep) -> Construction<'a> {
        Construction { sets, step: Rc::new(step) }
    }

    pub fn scene(&self, look: Look) -> Scene<'a> {
        let explanation = match self.goto() {
            None => self.explain_closure(),
            Some((symbol, target)) => self.explain_goto(symbol, target),
        };
        let own = self.clone();
        let items = Pane::new("Items", move |view| own.items_body(view))
            .captioned(format!("of state {}", self.step.state.index()))
            .active(true);
        let own = self.clone();
        let states = Pane::new("States", move |view| own.states_body(view))
            .captioned(format!("{} so far, by their kernels", self.step.known));
        let layout = split!(Beside: Size::Share(1) => items, Size::Share(1) => states);
        Scene::new(beside_rules(self.sets.grammar(), None, layout, look), explanation)
    }

    /// The goto that this step makes, unless it makes the closure.
    fn goto(&self) -> Option<(Symbol, LrState)> {
        self.step.gotos.last().copied()
    }

    fn kernel_size(&self) -> usize {
        self.sets.lr.automaton()[self.step.state].kernel.len()
    }

    fn explain_closure(&self) -> Explanation {
        let rule = match self.sets.method() {
            Method::Lr1 => {
                "closure adds [B → • δ, b] for [A → α • B β, a] and each b in FIRST(β a)"
            }
            _ => "closure adds B → • β for each item A → α • B …",
        };
        let state = self.step.state.index();
        let added = &self.step.items[self.kernel_size()..];
        let awaited: IndexSet<String> =
            added.iter().map(|item| self.sets.grammar().written_lhs(item.rule)).collect();
        let why = if added.is_empty() {
            format!("In state {state} no dot stands before a nonterminal, so closure adds nothing.")
        } else {
            format!(
                "In state {state} the parser may be about to read {}, so closure adds {} (+).",
                either(&Vec::from_iter(awaited)),
                counted(added.len(), "item")
            )
        };
        Explanation::new(rule, why)
    }

    fn explain_goto(&self, symbol: Symbol, target: LrState) -> Explanation {
        let lr = self.sets.lr;
        let state = self.step.state;
        let name = self.sets.grammar().written(symbol);
        let is_new = lr.automaton()[target].parent == Some((state, symbol));
        let news = if !is_new {
            "a state that exists already".into()
        } else if let Some(twin) = lr.twin_of(target) {
            format!("a new state, which differs from {} only in its lookaheads", twin.index())
        } else {
            "a new state".into()
        };
        Explanation::new(
            format!("goto({}, {name}) = {}", state.index(), target.index()),
            format!(
                "Moving the dot over `{name}` in the underlined items gives the kernel of {news}."
            ),
        )
    }

    /// The items of the state, and under them its gotos so far.
    fn items_body(&self, view: Viewport) -> Body<'a> {
        let grammar = self.sets.grammar();
        let goto = self.goto();
        let kernel_size = self.kernel_size();
        let is_marked = move |index: usize, item: Item| match goto {
            None => index >= kernel_size,
            Some((symbol, _)) => grammar.next_symbol(item) == Some(symbol),
        };

        let gotos = &self.step.gotos;
        let mut edges = Vec::new();
        for &(symbol, target) in &gotos[gotos.len().saturating_sub(MOST_GOTOS)..] {
            let arrow = styled![Faint "→", Number target.index().to_string()];
            let edge = grammar.symbol_line(symbol).then(arrow);
            edges.push(edge.marked_if(goto == Some((symbol, target)), Mark::Changed));
        }
        let mut footer = vec![divider("goto", view.width, view.glyphs)];
        footer.extend(Line::joined(edges, "  ").wrapped(view.width, view.glyphs));
        Body { footer, ..self.sets.body(self.step.state, Lookaheads::OfAutomaton, is_marked, view) }
    }

    /// The kernels of the states that have been found.
    fn states_body(&self, view: Viewport) -> Body<'a> {
        let sets = self.sets;
        let known = self.step.known;
        let current = self.goto().map_or(self.step.state, |(_, target)| target).index();
        let digits = known.to_string().len();
        let row = move |index: usize| {
            let number = styled![Number format!("{index:>digits$}")];
            let label = number.marked_if(index == current, Mark::Changed).and(Role::Plain, "  ");
            let lines = hanging(label, kernel_lines(sets, LrState::new(index)), view.glyphs);
            Row { lines, link: Some(Link::State(index)) }
        };
        let locate = move |text: &str| match text.parse() {
            Ok(state) if state < known => Some((Some(state), 0)),
            _ => None,
        };
        let pointed = match view.state() {
            Some(selected) if selected < known => selected,
            _ => current,
        };
        Body { locate: Some(Box::new(locate)), ..Body::new(known, row).pointing(Some(pointed)) }
    }
}

fn kernel_lines(sets: ItemSets, state: LrState) -> Vec<Line> {
    let state = &sets.lr.automaton()[state];
    let mut lines = Vec::new();
    for (place, &item) in state.kernel.iter().enumerate().take(MOST_KERNEL_ITEMS) {
        lines.push(sets.item_line(item, Mark::None, state.given.get(place)));
    }
    if state.kernel.len() > MOST_KERNEL_ITEMS {
        lines.push(styled![Faint "…"]);
    }
    lines
}
