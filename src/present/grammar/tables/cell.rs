//! The working of one cell of an LR table: the items that ask for it, and what decides among them.

use super::automaton::goto_name;
use super::items::{CONTINUATION, ItemSets};
use crate::grammar::conflict::Clash;
use crate::grammar::lr::origin::Located;
use crate::grammar::lr::table::{Action, Cell, Settlement};
use crate::grammar::lr::{LrState, Method};
use crate::grammar::{Grammar, Item, RuleId, Symbol, Terminal};
use crate::present::grammar::panes::precedence_pane;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::text::{Line, Role, hanging, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;

/// The working of a conflict spells out so many of its actions.
const MOST_ACTIONS: usize = 3;
/// A question quotes so many items of a state.
const MOST_QUOTED: usize = 3;

pub(super) struct CellStep<'a> {
    sets: ItemSets<'a>,
    state: LrState,
    column: Symbol,
    /// It is empty in the column of a nonterminal.
    cell: Cell,
    /// Under LALR(1), where the lookahead of the cell's first reduction comes from.
    origin: Option<Vec<Located>>,
}

impl<'a> CellStep<'a> {
    pub fn new(sets: ItemSets<'a>, state: LrState, column: Symbol) -> CellStep<'a> {
        let grammar = sets.grammar();
        let mut step = CellStep { sets, state, column, cell: Cell::default(), origin: None };
        if let Symbol::T(terminal) = column {
            step.cell = sets.lr.table.cell(grammar, state, terminal);
            if let (Method::Lalr, Some(rule)) = (sets.method(), step.reduced()) {
                let complete = Located { state, item: grammar.complete_item(rule) };
                step.origin = sets.timeline.origins(sets.lr).of(complete, terminal);
            }
        }
        step
    }

    fn grammar(&self) -> &'a Grammar {
        self.sets.grammar()
    }

    /// The first rule by which the cell reduces.
    pub fn reduced(&self) -> Option<RuleId> {
        self.cell.actions.iter().find_map(|action| match *action {
            Action::Reduce(rule) => Some(rule),
            Action::Shift(_) | Action::Accept => None,
        })
    }

    /// The reduction that precedence weighed last, unless a conflict remains.
    fn settled(&self) -> Option<(RuleId, Settlement)> {
        if self.cell.usable().len() > 1 { None } else { self.cell.settled.last().copied() }
    }

    /// The levels of the rule and of the terminal that precedence weighed.
    fn levels(&self) -> Option<[usize; 2]> {
        let (rule, _) = self.settled()?;
        let of_token = self.grammar().terminals[self.column.terminal()?.index()].precedence?;
        Some([self.grammar().rule(rule).precedence?.level, of_token.level])
    }

    /// What the step reads besides the items of its state.
    pub fn evidence(&self) -> Option<Pane<'a>> {
        let grammar = self.grammar();
        if let Some(levels) = self.levels() {
            return Some(precedence_pane(grammar, levels).captioned("loosest first"));
        }
        let chain = self.origin.clone()?;
        let terminal = self.column.terminal()?;
        let pane = Pane::new("Lookahead", move |view| origin_body(grammar, &chain, terminal, view));
        let pane = pane.captioned("its origin");
        // A conflict can be checked from the items alone.
        Some(if self.cell.actions.len() > 1 { pane.extra() } else { pane })
    }

    pub fn working(&self) -> Working {
        let Symbol::T(terminal) = self.column else { return self.goto() };
        if let (Some(settled), Some(levels)) = (self.settled(), self.levels()) {
            return self.settlement(terminal, settled, levels);
        }
        match *self.cell.actions {
            [Action::Shift(target)] => self.shift(terminal, target),
            [Action::Reduce(rule)] => self.reduction(terminal, rule),
            [Action::Accept] => self.acceptance(),
            _ => self.conflict(terminal),
        }
    }

    /// `so ACTION[3, '+'] = s4`.
    fn result(&self, entry: &str) -> Line {
        let table = if self.column.terminal().is_some() { "ACTION" } else { "GOTO" };
        let cell = self.grammar().cell_name(table, self.state.index(), self.column);
        styled![Plain "so "].then(cell).and(Role::Plain, format!(" = {entry}"))
    }

    fn short(&self, action: Action) -> String {
        match action {
            Action::Shift(target) => format!("s{}", target.index()),
            Action::Reduce(rule) => format!("r{}", self.grammar().number(rule)),
            Action::Accept => "acc".into(),
        }
    }

    /// The first item of the state that asks for `action`.
    fn item_for(&self, action: Action) -> Item {
        let grammar = self.grammar();
        let asks = |&item: &Item| match (action, grammar.next_symbol(item)) {
            (Action::Shift(_), next) => next == Some(self.column),
            (Action::Reduce(rule), None) => item.rule == rule,
            (Action::Accept, None) => grammar.is_added(item.rule),
            (_, Some(_)) => false,
        };
        self.sets.closed(self.state).items.into_iter().find(asks).expect("an action has a cause")
    }

    /// `state 3 has A → a • b`.
    fn premise(&self, action: Action) -> Line {
        let item = self.grammar().item_line(self.item_for(action));
        styled![Plain format!("state {} has  ", self.state.index())].then(item)
    }

    fn target(&self) -> LrState {
        self.sets.lr.automaton().goto(self.state, self.column).expect("an item awaits the symbol")
    }

    fn transition(&self) -> Line {
        let target = self.target();
        self.premise(Action::Shift(target))
            .and(Role::Plain, "  and ")
            .then(goto_name(self.sets, self.state, self.column))
            .and(Role::Plain, format!(" = {}", target.index()))
    }

    fn goto(&self) -> Working {
        let rule = "if state i has A → α • B β and goto(i, B) = j, then GOTO[i, B] = j";
        let name = self.grammar().written(self.column);
        let from = self.state.index();
        let to = self.target().index();
        let why = format!("When a reduction to {name} uncovers state {from}, state {to} is next.");
        Working::new(self.grammar().lettered(rule), self.transition(), why)
            .then(self.result(&to.to_string()))
    }

    fn shift(&self, terminal: Terminal, target: LrState) -> Working {
        let rule = "if state i has A → α • t β and goto(i, t) = j, ACTION[i, t] = shift j";
        let token = self.grammar().in_a_sentence(terminal);
        let why = format!("The item waits for {token}, so the parser reads it and moves on.");
        Working::new(self.grammar().lettered(rule), self.transition(), why)
            .then(self.result(&self.short(Action::Shift(target))))
    }

    fn acceptance(&self) -> Working {
        let rule = "if state i has the added rule complete, then ACTION[i, $] = accept";
        let why = "The start symbol has been read in full, and the input is over.";
        Working::new(self.grammar().lettered(rule), self.premise(Action::Accept), why)
            .then(self.result(&self.short(Action::Accept)))
    }

    /// The LR methods differ only in this.
    fn reduction(&self, terminal: Terminal, rule: RuleId) -> Working {
        let grammar = self.grammar();
        let lhs = grammar.written_lhs(rule);
        let token = grammar.in_a_sentence(terminal);
        let clause = match self.sets.method() {
            Method::Lr0 => "if state i has A → α •, then ACTION[i, t] = reduce A → α, for every t",
            Method::Slr => "if state i has A → α • and t ∈ FOLLOW(A), ACTION[i, t] = reduce A → α",
            _ => "if state i has A → α • with lookahead t, ACTION[i, t] = reduce A → α",
        };
        let why = match (self.sets.method(), self.origin.as_deref()) {
            (Method::Lr0, _) => {
                "The item is complete, and LR(0) reduces whatever comes next.".into()
            }
            (Method::Slr, _) => {
                format!("The item is complete, and {token} can follow {lhs} somewhere.")
            }
            (_, Some([first, ..])) => format!(
                "This {lhs} may have begun in state {}, where {token} can follow it.",
                first.state.index()
            ),
            _ => format!("The item is complete, and {token} can follow {lhs} in this state."),
        };
        let action = Action::Reduce(rule);
        let number = format!("  (rule {})", grammar.number(rule));
        let premise =
            self.premise(action).and(Role::Plain, number).then(self.licence(terminal, rule));
        Working::new(grammar.lettered(clause), premise, why).then(self.result(&self.short(action)))
    }

    /// Why a complete item may reduce before `terminal`.
    fn licence(&self, terminal: Terminal, rule: RuleId) -> Line {
        let grammar = self.grammar();
        let token = grammar.quoted_line(terminal);
        match self.sets.method() {
            Method::Lr0 => Line::default(),
            Method::Slr => styled![Plain " and "]
                .then(token)
                .and(Role::Plain, " ∈ ")
                .then(grammar.applied("FOLLOW", &[Symbol::N(grammar.rule(rule).lhs)])),
            _ => styled![Plain " with lookahead "].then(token),
        }
    }

    /// `A → a • b  asks for s4`.
    fn demand(&self, action: Action) -> Line {
        let item = self.grammar().item_line(self.item_for(action));
        item.and(Role::Plain, format!("  asks for {}", self.short(action)))
    }

    fn conflict(&self, terminal: Terminal) -> Working {
        let grammar = self.grammar();
        let mut here = Vec::new();
        for &action in self.cell.actions.iter().take(MOST_ACTIONS) {
            let mut demand = self.demand(action);
            if let Action::Reduce(rule) = action {
                demand.push(Role::Plain, ", being complete");
                demand = demand.then(self.licence(terminal, rule));
            }
            here.push(demand);
        }
        let entries: Vec<String> = self.cell.actions.iter().map(|&own| self.short(own)).collect();
        here.push(self.result(&entries.join("/")));
        let rule = "a cell gets an action from each item that asks; two make a conflict";
        let why = format!("On {} the parser cannot choose.", grammar.in_a_sentence(terminal));
        let verdict = format!("A {} conflict", Clash::of(&self.cell).name());
        Working { here, ..Working::new(rule, "", why) }.failed(&verdict)
    }

    fn settlement(
        &self,
        terminal: Terminal,
        (rule, settlement): (RuleId, Settlement),
        [of_rule, of_token]: [usize; 2],
    ) -> Working {
        let grammar = self.grammar();
        let token = grammar.in_a_sentence(terminal);
        let (clause, why) = match settlement {
            Settlement::TokenBindsTighter => (
                "shift or reduce: shift, if the token is on a higher level than the rule",
                format!("{token} binds tighter, so the rule must wait."),
            ),
            Settlement::RuleBindsTighter => (
                "shift or reduce: reduce, if the rule is on a higher level than the token",
                format!("The rule binds tighter, so {token} must wait."),
            ),
            Settlement::GroupsLeft => (
                "shift or reduce: reduce, if rule and token are on one %left level",
                "What stands on the left is grouped first.".into(),
            ),
            Settlement::GroupsRight => (
                "shift or reduce: shift, if rule and token are on one %right level",
                "What stands on the right is grouped first.".into(),
            ),
            Settlement::DoesNotGroup => (
                "shift or reduce: neither, if rule and token are on one %nonassoc level",
                "Two of these in a row are a syntax error.".into(),
            ),
        };
        let last = grammar.rule(rule).rhs.iter().rev().find_map(|symbol| symbol.terminal());
        let level_of = |own: Terminal| Some(grammar.terminals[own.index()].precedence?.level);
        let source = match last {
            Some(last) if level_of(last) == Some(of_rule) => {
                format!("its {}", grammar.quoted(last))
            }
            _ => "its %prec".into(),
        };
        let reduce = self.demand(Action::Reduce(rule));
        let reduce = reduce.and(Role::Plain, format!(", on level {} by {source}", of_rule + 1));
        let shift = self.demand(Action::Shift(self.target()));
        let shift = shift.and(Role::Plain, format!(", and {token} is on level {}", of_token + 1));
        let entry = self.cell.usable().first().map_or("err".into(), |&action| self.short(action));
        Working::new(clause, reduce, why).then(shift).then(self.result(&format!("{entry}^")))
    }

    /// An action is asked for. The step before may show another state, so the kernel is quoted.
    pub fn question(&self) -> Option<Question> {
        self.column.terminal()?;
        let grammar = self.grammar();
        let own = &self.sets.lr.automaton()[self.state];
        let reduce = |rule| format!("reduce {}", grammar.rule_line(rule).plain());
        let right = match *self.cell.usable() {
            [] => "error".into(),
            [Action::Shift(_)] => "shift".into(),
            [Action::Reduce(rule)] => reduce(rule),
            [Action::Accept] => "accept".into(),
            _ => "conflict".into(),
        };
        let near = own.complete.iter().copied().chain(own.kernel.iter().map(|item| item.rule));
        let mut others =
            vec!["shift".to_string(), "conflict".into(), "accept".into(), "error".into()];
        others.splice(1..1, near.filter(|&rule| !grammar.is_added(rule)).take(1).map(reduce));

        let quoted = own.kernel.iter().take(MOST_QUOTED).map(|&item| grammar.item_line(item));
        let more = if own.kernel.len() > MOST_QUOTED { "   and more" } else { "" };
        let prompt = format!(
            "What is {}? The state is the closure of  {}{more}",
            grammar.cell_name("ACTION", self.state.index(), self.column).plain(),
            Line::joined(quoted, "   and   ").plain()
        );
        Some(Question::choice(&prompt, right, others))
    }
}

/// The items that hand `terminal` on, each with its state, back to the one that it comes from.
fn origin_body<'a>(
    grammar: &Grammar,
    chain: &[Located],
    terminal: Terminal,
    view: Viewport,
) -> Body<'a> {
    let mut rows = Vec::new();
    for (place, &Located { state, item }) in chain.iter().enumerate() {
        let awaited = grammar.written(grammar.after_dot(item)[0]);
        let token = grammar.in_a_sentence(terminal);
        let note = match grammar.after_dot(item).get(1) {
            _ if place + 1 < chain.len() => {
                format!("{awaited} can end {}", grammar.written_lhs(item.rule))
            }
            Some(Symbol::N(_)) => format!("what follows {awaited} can begin with {token}"),
            _ => format!("{token} follows {awaited}"),
        };
        let label = styled![Faint "state ", Number state.index().to_string(), Plain "  "];
        let width = view.width.saturating_sub(label.width(view.glyphs));
        let item = grammar.item_line(item);
        let note = styled![Plain "  ", Faint note];
        let mut lines = vec![item.clone().then(note.clone())];
        if lines[0].width(view.glyphs) > width {
            lines = item.wrapped_under(CONTINUATION, width, view.glyphs);
            lines.extend(note.wrapped_under(2, width, view.glyphs));
        }
        rows.push(hanging(label, lines, view.glyphs));
    }
    let last = rows.len() - 1;
    Body::new(rows.len(), move |index| rows[index].clone()).showing(Some(last))
}
