//! The LR(0) or LR(1) automaton being built: for each state its closure, a nonterminal a step, and
//! then each goto.

use std::rc::Rc;

use super::drawing::{Boxes, LINES_OF_TABLE, room};
use super::items::{CONTINUATION, ItemSets, Listed, Used};
use crate::grammar::lr::closing::Expansion;
use crate::grammar::lr::{LrState, Method};
use crate::grammar::{Symbol, Terminals, members};
use crate::present::grammar::panes::{rules_pane, rules_width};
use crate::present::grammar::sets::first_of_row;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::{FRAME, Layout, arranged};
use crate::present::kit::pane::{Body, POINTER, Pane, Row, Viewport};
use crate::present::kit::text::{Line, Link, Mark, Role, hanging, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};

use crate::timeline::grammar::{Deed, ItemStep};

/// In the list of states, one that the step does not reach shows this many items.
const MOST_KERNEL_ITEMS: usize = 6;
/// The working of a goto spells out so many of the items that move.
const MOST_MOVED: usize = 2;
/// The columns of a state's number in that list.
const NUMBER_WIDTH: usize = 4;

/// The lines under a drawing for the items of a state.
const LINES_OF_ITEMS: usize = 2;

/// One step of the construction.
#[derive(Clone)]
pub(super) struct Construction<'a> {
    sets: ItemSets<'a>,
    step: Rc<ItemStep<'a>>,
}

impl<'a> Construction<'a> {
    pub fn new(sets: ItemSets<'a>, step: Box<ItemStep<'a>>) -> Construction<'a> {
        Construction { sets, step: step.into() }
    }

    pub fn scene(&self, look: Look) -> Scene<'a> {
        let working = match &self.step.deed {
            Deed::Begin => self.beginning(),
            Deed::Expand(expansion) => self.expansion(expansion),
            Deed::Goto(symbol, target) => self.goto(*symbol, *target),
        };
        Scene::new(self.layout(look), working.keyed(self.sets.grammar().signs()))
    }

    fn boxes(&self, look: Look) -> Boxes<'a> {
        let boxes = Boxes::finished(self.sets, look.glyphs).at(self.step.clone());
        match self.step.deed {
            Deed::Goto(_, target) => boxes.along(&[self.step.state, target]),
            Deed::Begin | Deed::Expand(_) => boxes.along(&[self.step.state]),
        }
    }

    /// A small screen has room for either the drawing or the lists, and a large one for both.
    fn layout(&self, look: Look) -> Layout<'a> {
        let small = room(look, 0);
        let boxes = self.boxes(look);
        if self.sets.plans.is_preferred {
            return self.over_items(boxes.pane(small)).into();
        }
        if look.is_roomy() {
            return arranged!(Stacked: boxes.pane(room(look, LINES_OF_TABLE)).extra(), self.lists(look));
        }
        match boxes.whole_in(small) {
            Some(whole) if self.footer(small.width, look.glyphs).len() <= LINES_OF_ITEMS + 1 => {
                self.over_items(boxes.whole_pane(whole)).into()
            }
            _ => self.lists(look),
        }
    }

    /// The items of the state, and any rules that the step reads.
    fn footer(&self, width: usize, glyphs: Glyphs) -> Vec<Line> {
        let grammar = self.sets.grammar();
        let mut lines = self.sets.flowed(self.step.state, &self.listed(), width, glyphs);
        if let Deed::Expand(expansion) = &self.step.deed {
            let sides = grammar.rules_of(expansion.awaited).iter();
            let sides =
                sides.map(|&rule| grammar.symbols_line(grammar.rule(rule).rhs.iter().copied()));
            let name = grammar.symbol_line(Symbol::N(expansion.awaited));
            let rules = styled![Heading "grammar:   "].then(name).and(Role::Faint, " → ");
            lines.extend(rules.then(Line::joined(sides, "  |  ")).wrapped(width, glyphs));
        }
        lines
    }

    fn over_items(&self, drawing: Pane<'a>) -> Pane<'a> {
        let own = self.clone();
        let inner = drawing.body.clone();
        let body = move |view: Viewport| {
            let mut footer = own.footer(view.width, view.glyphs);
            footer.truncate(view.height / 2);
            Body { footer, ..inner(view) }
        };
        Pane { body: Rc::new(body), ..drawing }.active(true)
    }

    /// Closure reads the rules, and a goto the other states. Where there is room, both stay.
    fn lists(&self, look: Look) -> Layout<'a> {
        let grammar = self.sets.grammar();
        let own = self.clone();
        let items =
            Pane::new("Items", move |view| own.sets.body(own.step.state, own.listed(), view));
        let items = items.wide(self.sets.list_width()).active(true);
        let own = self.clone();
        let states_width = POINTER + NUMBER_WIDTH + self.sets.item_width();
        let states = Pane::new("States", move |view| own.states_body(view));
        let states = states.captioned("before closure").wide(states_width);
        let first_read = match &self.step.deed {
            Deed::Expand(expansion) => grammar.rules_of(expansion.awaited).first().copied(),
            Deed::Begin | Deed::Goto(..) => None,
        };
        let rules = rules_pane(grammar, first_read);

        let all_three = rules_width(grammar) + self.sets.list_width() + states_width + 3 * FRAME;
        if all_three <= look.width || look.is_roomy() {
            arranged!(Beside: rules, items, states)
        } else if let Deed::Goto(..) = self.step.deed {
            arranged!(Beside: items, states)
        } else {
            arranged!(Beside: items, rules.wide(states_width))
        }
    }

    fn item_at(&self, place: usize) -> Line {
        self.sets.item_line(self.step.closing.items[place], self.step.closing.lookaheads(place))
    }

    fn beginning(&self) -> Working {
        let grammar = self.sets.grammar();
        let added = self.step.closing.items[0].rule;
        let start = grammar.written(grammar.rule(added).rhs[0]);
        let rule = match self.step.closing.lookaheads(0) {
            Some(_) => {
                "begin with a rule added for the start symbol, the • in front, and lookahead $"
            }
            None => "begin with a rule that is added for the start symbol, with the • in front",
        };
        let state = self.step.state.index();
        let mut why =
            format!("Nothing has been read yet, and the parser expects one whole {start}.");
        if self.sets.method() == Method::Lalr {
            why += " The states are those of LR(0); lookaheads come with the table.";
        }
        Working::new(
            rule,
            styled![Plain format!("state {state} begins with  ")].then(self.item_at(0)),
            why,
        )
    }

    fn expansion(&self, expansion: &Expansion) -> Working {
        let grammar = self.sets.grammar();
        let name = grammar.written(Symbol::N(expansion.awaited));
        let item = self.step.closing.items[expansion.cause];
        let cause = self.sets.item_line(item, expansion.inherited.as_ref());
        let cause = cause.and(Role::Plain, "  has its dot before ").and(Role::Name, &name);

        let (Some(inherited), Some(given)) = (&expansion.inherited, &expansion.given) else {
            let rule = "closure: an item A → α • B β adds B → • γ for each rule B → γ";
            let why = format!("To read {name}, the parser must begin one of its rules.");
            let result = format!("so each rule of {name} joins, with the dot in front");
            return Working::new(grammar.lettered(rule), cause, why).then(result);
        };

        let rule = "closure: A → α • B β with lookahead t adds B → • γ with FIRST(β t)";
        let rest = &grammar.after_dot(item)[1..];
        let why = self.why_these_lookaheads(&name, rest);
        let cause = match rest {
            [] => cause,
            _ => cause
                .and(Role::Plain, ", and then ")
                .then(grammar.symbols_line(rest.iter().copied())),
        };
        let mut working = Working::new(grammar.lettered(rule), cause, why);
        working.here.extend(self.first_after(rest, inherited));
        let given = grammar.terminals_line(given);
        working.then(match &expansion.before {
            None => styled![Plain format!("so each rule of {name} joins, with ")].then(given),
            Some(before) => styled![Plain format!("so the items of {name} get ")]
                .then(given)
                .and(Role::Plain, " besides ")
                .then(grammar.terminals_line(before)),
        })
    }

    /// What comes after the awaited nonterminal.
    fn first_after(&self, rest: &[Symbol], inherited: &Terminals) -> Vec<Line> {
        if rest.is_empty() {
            let own = self.sets.grammar().terminals_line(inherited);
            return vec![
                styled![Plain "nothing comes after it, which leaves the item's own "].then(own),
            ];
        }
        first_of_row(self.sets.timeline, rest)
    }

    fn why_these_lookaheads(&self, name: &str, rest: &[Symbol]) -> String {
        if rest.is_empty() {
            format!("{name} ends the item, so what can follow the item can follow {name}.")
        } else if rest.iter().all(|&symbol| self.sets.timeline.sets.nullable(symbol)) {
            format!("What comes after {name} can vanish, so the item's lookaheads count too.")
        } else {
            format!("The lookaheads are the terminals that can come right after this {name}.")
        }
    }

    fn goto(&self, symbol: Symbol, target: LrState) -> Working {
        let grammar = self.sets.grammar();
        let lr = self.sets.lr;
        let state = self.step.state;
        let number = target.index();
        let is_new = lr.automaton()[target].parent == Some((state, symbol));
        let why = if !is_new {
            format!("State {number} was made from exactly these items, so it is used again.")
        } else if let Some(twin) = lr.twin_of(target) {
            self.differing_twin(twin, target)
        } else {
            format!("No state so far was made from exactly these items, so {number} is new.")
        };
        let rule = "goto(i, X): each item A → α • X β of state i becomes A → α X • β";
        let mut here = Vec::new();
        let items = self.step.closing.items.iter();
        let moved: Vec<_> =
            items.filter(|&&item| grammar.next_symbol(item) == Some(symbol)).collect();
        for &item in moved.iter().take(if moved.len() > MOST_MOVED { 1 } else { MOST_MOVED }) {
            let after = grammar.item_line(item.advanced());
            here.push(grammar.item_line(*item).and(Role::Plain, "  becomes  ").then(after));
        }
        let mut result = styled![Plain "so "];
        if moved.len() > MOST_MOVED {
            result = styled![Plain format!("and likewise {} more, so ", moved.len() - 1)];
        }
        let goto = goto_name(self.sets, state, symbol);
        here.push(result.then(goto).and(Role::Plain, format!(" = state {number}")));
        Working { here, ..Working::new(grammar.lettered(rule), "", why) }
    }

    /// For a new state whose items an older one has with other lookaheads.
    fn differing_twin(&self, twin: LrState, target: LrState) -> String {
        let automaton = self.sets.lr.automaton();
        let (old, new) = (&automaton[twin].given, &automaton[target].given);
        let place = (0..new.len()).find(|&place| old[place] != new[place]).unwrap_or(0);
        let grammar = self.sets.grammar();
        let [old, new] = [old, new].map(|given| grammar.terminals_line(&given[place]).plain());
        format!(
            "State {} has these items, but with {old} for {new}: {} is new.",
            twin.index(),
            target.index()
        )
    }

    /// Closure is asked for: in LR(0) the rules that join, and in LR(1) their lookaheads.
    pub fn question(&self) -> Option<Question> {
        let Deed::Expand(expansion) = &self.step.deed else { return None };
        let grammar = self.sets.grammar();
        let items = &self.step.closing.items;
        let cause = self.sets.item_line(items[expansion.cause], expansion.inherited.as_ref());
        let premise = format!("State {} has  {}", self.step.state.index(), cause.plain());
        Some(match &expansion.given {
            Some(given) => Question::set(
                format!("{premise}  Which lookaheads does it give in the closure?"),
                members(given).map(|terminal| grammar.quoted(terminal)),
            ),
            None => Question::set(
                format!("{premise}  Which rules does it add, by number?"),
                items[expansion.added.clone()].iter().map(|item| grammar.number(item.rule)),
            ),
        })
    }

    /// The items of the state so far.
    fn listed(&self) -> Vec<Listed> {
        let ItemStep { state, deed, closing, gotos, .. } = &*self.step;
        let mut listed = Vec::new();
        for (place, &item) in closing.items.iter().enumerate() {
            let next = self.sets.grammar().next_symbol(item);
            let used = match deed {
                Deed::Begin => Used::Whole,
                Deed::Expand(expansion) if expansion.added.contains(&place) => Used::Whole,
                Deed::Expand(expansion) if expansion.cause == place => Used::NextSymbol,
                Deed::Goto(symbol, _) if next == Some(*symbol) => Used::NextSymbol,
                _ => Used::Not,
            };
            let goto = match next {
                Some(next) if gotos.contains(&next) => self.sets.lr.automaton().goto(*state, next),
                _ => None,
            };
            listed.push(Listed {
                item,
                lookaheads: closing.lookaheads(place).cloned(),
                goto,
                used,
            });
        }
        listed
    }

    /// The kernels of the states that have been found.
    fn states_body(&self, view: Viewport) -> Body<'a> {
        let sets = self.sets;
        let known = self.step.known;
        let reached = if let Deed::Goto(_, target) = self.step.deed { Some(target) } else { None };
        let digits = known.to_string().len();
        let row = move |index: usize| {
            let state = LrState::new(index);
            let label = styled![Number format!("{index:>digits$}"), Plain "  "];
            let width = view.width.saturating_sub(POINTER + label.width(view.glyphs));
            let mut lines = Vec::new();
            for line in kernel_lines(sets, state, reached == Some(state)) {
                lines.extend(line.wrapped_under(CONTINUATION, width, view.glyphs));
            }
            Row { lines: hanging(label, lines, view.glyphs), link: Some(Link::State(index)) }
        };
        let locate = move |text: &str| match text.parse() {
            Ok(state) if state < known => Some((Some(state), 0)),
            _ => None,
        };
        let pointed = match view.state() {
            Some(selected) if selected < known => selected,
            _ => reached.unwrap_or(self.step.state).index(),
        };
        Body { locate: Some(Box::new(locate)), ..Body::new(known, row).pointing(Some(pointed)) }
    }
}

/// `goto(3, '+')`.
pub(super) fn goto_name(sets: ItemSets, state: LrState, symbol: Symbol) -> Line {
    let start = styled![Plain format!("goto({}, ", state.index())];
    start.then(sets.grammar().argument(symbol)).and(Role::Plain, ")")
}

fn kernel_lines(sets: ItemSets, state: LrState, is_reached: bool) -> Vec<Line> {
    let state = &sets.lr.automaton()[state];
    let most = if is_reached { usize::MAX } else { MOST_KERNEL_ITEMS };
    let mut lines = Vec::new();
    for (place, &item) in state.kernel.iter().enumerate().take(most) {
        lines.push(
            sets.item_line(item, state.given.get(place)).marked_if(is_reached, Mark::Changed),
        );
    }
    if state.kernel.len() > most {
        lines.push(styled![Faint format!("and {} more", state.kernel.len() - most)]);
    }
    lines
}
