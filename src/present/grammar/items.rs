//! The LR(0) or LR(1) automaton being built: for each state its closure, and then each of its gotos.

use super::*;
use crate::grammar::lr::LrState;
use crate::grammar::lr::automaton::{Automaton, State, closure, gotos};
use crate::grammar::lr::canonical::item_lookaheads;
use crate::grammar::{Item, Terminals, members};
use crate::present::kit::graph::{self, Graph};
use crate::present::kit::text::{Link, divider};
use crate::present::scene::Row;
use crate::source::escape::{counted, either};
use crate::timeline::Groups;

impl GrammarView {
    /// The automaton whose states are the rows of the table.
    fn automaton(&self) -> Result<&Automaton> {
        Ok(if self.method() == Method::Lr1 {
            &self.timeline.lr()?.table.automaton
        } else {
            self.timeline.lr0()?
        })
    }

    /// An item, and after it any lookaheads.
    fn item_with(&self, item: Item, mark: Mark, lookaheads: Option<&Terminals>) -> Line {
        let grammar = self.grammar();
        let set = lookaheads.map(|set| {
            let shown =
                members(set).take(12).map(|terminal| grammar.symbol_line(Symbol::T(terminal)));
            styled![Plain "  "].then(
                grammar
                    .set_line(shown.chain((set.count_ones(..) > 12).then(|| styled![Faint "…"]))),
            )
        });
        grammar.item_line(item).marked(mark).then(set.unwrap_or_default())
    }

    /// In an LR(1) state, what gives the lookaheads of each item.
    fn own_lookaheads<'a>(
        &'a self,
        state: &'a State,
    ) -> Option<impl Fn(Item) -> Terminals + use<'a>> {
        (!state.given.is_empty()).then(|| {
            item_lookaheads(self.grammar(), &self.timeline.sets, &state.kernel, &state.given)
        })
    }

    /// A group of steps for each state. LL(1) has no automaton.
    pub(super) fn item_steps(&self) -> Result<&Groups> {
        let states =
            || Ok(if self.method() == Method::Ll1 { &[][..] } else { &self.automaton()?.states });
        self.item_steps.get(|| {
            states()
                .map(|states| Groups::new(states.iter().map(|state| 1 + state.transitions.len())))
        })
    }

    /// The items of a state, kernel first. Each has its lookaheads in LR(1), and otherwise only a complete one.
    pub(super) fn items_body<'a>(
        &'a self,
        automaton: &'a Automaton,
        state: LrState,
        lookaheads: Option<&'a [Terminals]>,
        is_marked: impl Fn(usize, Item) -> bool + 'a,
        view: Viewport,
    ) -> Body<'a> {
        let (grammar, own) = (self.grammar(), &automaton[state]);
        let (items, kernel, complete) =
            (closure(grammar, &own.kernel), own.kernel.len(), own.complete.clone());
        let current = items.iter().enumerate().position(|(index, &item)| is_marked(index, item));
        let (count, of_item) = (items.len(), self.own_lookaheads(own));
        let row = move |index: usize| {
            let item = items[index];
            let place = complete
                .binary_search(&item.rule)
                .ok()
                .filter(|_| grammar.next_symbol(item).is_none());
            let set = of_item
                .as_ref()
                .map(|of_item| of_item(item))
                .or_else(|| Some(lookaheads?[place?].clone()));
            let text = self.item_with(
                item,
                if is_marked(index, item) { Mark::Linked } else { Mark::None },
                set.as_ref(),
            );
            labelled(
                styled![Faint if index < kernel { "  " } else { "+ " }],
                text,
                view.width,
                view.glyphs,
            )
        };
        Body::new(count, row).showing(current)
    }

    pub(super) fn items<'a>(&'a self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let (grammar, automaton, steps) = (self.grammar(), self.automaton()?, self.item_steps()?);
        let (number, place) = steps.locate(step);
        let (state, items) =
            (LrState::new(number), closure(grammar, &automaton.states[number].kernel));
        let symbols: Vec<Symbol> = gotos(grammar, &items).into_keys().take(place).collect();
        let target = move |symbol: Symbol| automaton.goto(state, symbol).unwrap_or(state);
        let (latest, kernel) = (symbols.last().copied(), automaton[state].kernel.len());
        // States are numbered as they are found, so those known are the ones up to the last made by a step so far.
        let made_earlier = automaton
            .states
            .partition_point(|other| other.parent.is_none_or(|(parent, _)| parent < state));
        let known = symbols
            .iter()
            .map(|&symbol| target(symbol).index() + 1)
            .max()
            .unwrap_or(0)
            .max(made_earlier);

        let closing = match self.method() {
            Method::Lr1 => {
                "closure adds [B → • δ, b] for [A → α • B β, a] and each b in FIRST(β a)"
            }
            _ => "closure adds B → • β for each item A → α • B …",
        };
        let explanation = match latest {
            None if items.len() == kernel => Explanation::new(
                closing,
                format!(
                    "In state {number} no dot stands before a nonterminal, so closure adds nothing."
                ),
            ),
            None => {
                let awaited: indexmap::IndexSet<String> = items[kernel..]
                    .iter()
                    .map(|item| grammar.written(Symbol::N(grammar.rule(item.rule).lhs)))
                    .collect();
                let why = format!(
                    "In state {number} the parser may be about to read {}, so closure adds {} (+).",
                    either(&Vec::from_iter(awaited)),
                    counted(items.len() - kernel, "item")
                );
                Explanation::new(closing, why)
            }
            Some(symbol) => {
                let (name, to) = (grammar.written(symbol), target(symbol));
                let twin = || {
                    automaton
                        .all_states()
                        .take(to.index())
                        .find(|&other| automaton[other].kernel == automaton[to].kernel)
                };
                let news = match automaton[to].parent == Some((state, symbol)) {
                    true => twin().map_or("a new state".into(), |twin| {
                        format!("a new state, which differs from {} only in its lookaheads", twin.0)
                    }),
                    false => "a state that exists already".into(),
                };
                Explanation::new(
                    format!("goto({number}, {name}) = {}", to.0),
                    format!(
                        "Moving the dot over `{name}` in the underlined items gives the kernel of {news}."
                    ),
                )
            }
        };
        let own = Pane::new("Items", move |view| {
            let is_marked = move |index: usize, item: Item| {
                latest.map_or(index >= kernel, |symbol| grammar.next_symbol(item) == Some(symbol))
            };
            let edges = symbols.iter().rev().take(12).rev().map(|&symbol| {
                grammar
                    .symbol_line(symbol)
                    .and(Role::Faint, "→")
                    .and(Role::Number, target(symbol).0.to_string())
                    .marked_if(Some(symbol) == latest, Mark::Changed)
            });
            let footer = [
                vec![divider("goto", view.width, look.glyphs)],
                Line::joined(edges, "  ").wrapped(view.width, look.glyphs),
            ]
            .concat();
            Body { footer, ..self.items_body(automaton, state, None, is_marked, view) }
        });
        let states = Pane::new("States", move |view| {
            let current = latest.map_or(number, |symbol| target(symbol).index());
            let row = move |index: usize| {
                let (own, digits) = (&automaton.states[index], known.to_string().len());
                let heading = styled![Number format!("{index:>digits$}")]
                    .marked_if(index == current, Mark::Changed)
                    .and(Role::Plain, "  ");
                let lines = own
                    .kernel
                    .iter()
                    .take(6)
                    .enumerate()
                    .map(|(place, &item)| self.item_with(item, Mark::None, own.given.get(place)))
                    .chain((own.kernel.len() > 6).then(|| styled![Faint "…"]));
                Row {
                    lines: crate::present::kit::text::hanging(
                        heading,
                        lines.collect(),
                        look.glyphs,
                    ),
                    link: Some(Link::State(index)),
                }
            };
            let locate = move |text: &str| {
                Some((Some(text.parse().ok().filter(|&state| state < known)?), 0))
            };
            Body {
                locate: Some(Box::new(locate)),
                ..Body::new(known, row)
                    .pointing(Some(view.state().filter(|&state| state < known).unwrap_or(current)))
            }
        });
        let own = own.captioned(format!("of state {number}")).active(true);
        let states = states.captioned(format!("{known} so far, by their kernels"));
        let layout = split!(Beside: Size::Share(1) => own, Size::Share(1) => states);
        Ok(Scene::new(self.beside_rules(None, layout, look), explanation))
    }

    pub(super) fn automaton_graph(&self, automaton: &Automaton) -> Graph {
        let grammar = self.grammar();
        let state = |state: LrState| graph::State {
            name: state.0.to_string(),
            accepting: automaton[state].complete.iter().any(|&rule| grammar.is_added(rule)),
            notes: {
                let of_item = self.own_lookaheads(&automaton[state]);
                let note = |item| {
                    self.item_with(
                        item,
                        Mark::None,
                        of_item.as_ref().map(|of_item| of_item(item)).as_ref(),
                    )
                    .plain()
                };
                closure(grammar, &automaton[state].kernel).into_iter().take(40).map(note).collect()
            },
        };
        let edges = |from: LrState| {
            automaton[from].transitions.iter().map(move |&(symbol, to)| graph::Edge {
                from: from.index(),
                to: to.index(),
                label: grammar.written(symbol),
                active: false,
            })
        };
        Graph {
            states: automaton.all_states().map(state).collect(),
            edges: automaton.all_states().flat_map(edges).collect(),
        }
    }
}
