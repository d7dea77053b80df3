//! The working of one move of a table-driven parser.

use super::configuration::Configuration;
use super::failure;
use crate::grammar::action::Value;
use crate::grammar::lr::LrState;
use crate::grammar::lr::automaton::closure;
use crate::grammar::trace::Move;
use crate::grammar::{Item, RuleId, Symbol};
use crate::present::grammar::tables::grid;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, Words, styled};
use crate::present::kit::working::Working;
use crate::timeline::grammar::Table;

/// So many items of a kernel are tried as the cause of an item that closure has added.
const KERNEL_SEARCHED: usize = 4;

/// `width` is that of a line of the working.
pub(super) fn of(now: Configuration, width: usize) -> Working {
    let working = match now.action() {
        Move::Shift(state) => with_choice(now, shift(now, state)),
        Move::Reduce(rule) => with_action(now, rule, with_choice(now, reduce(now, rule)), width),
        Move::Predict(rule) => with_choice(now, predict(now, rule)),
        Move::Match => Working::new(
            "match: if the terminal on top is the next token, pop it and read the token",
            format!("{} is on top, and {} comes next", now.top_text(), now.token()),
            "The input has what the parser expected, so it needs no table.",
        ),
        Move::Accept => accept(now),
        Move::Error | Move::Endless => failure::working(now),
    };
    working.keyed(now.grammar().signs())
}

/// `ACTION[3, id] = s4`, as the table has it.
pub(super) fn looked_up(now: Configuration) -> Line {
    let name = styled![Plain now.cell_name(), Plain " = "];
    let Some((row, Some(column))) = now.cell() else { return name };
    let table = grid::finished(now.grammar(), now.table, Glyphs::Unicode);
    name.then((table.cell)(row, column))
}

fn shift(now: Configuration, target: LrState) -> Working {
    let grammar = now.grammar();
    let Table::Lr(lr) = now.table else { unreachable!("only an LR parser shifts") };
    let advanced = lr.automaton()[target].kernel[0];
    let item = Item { dot: advanced.dot - 1, ..advanced };
    let token = now.token();
    let mut why = styled![Plain format!("State {} has  ", now.state().index())];
    let kernel = &lr.automaton()[now.state()].kernel;
    let mut causes = kernel.iter().take(KERNEL_SEARCHED);
    if !kernel.contains(&item)
        && let Some(&cause) = causes.find(|&&own| closure(grammar, &[own]).contains(&item))
    {
        why = why.then(grammar.item_line(cause)).and(Role::Plain, "  and so, by closure,  ");
    }
    let mut deed = format!(", so push {token} with state {}", target.index());
    if now.has_values() {
        deed += "; its value is its text";
    }
    Working::new(
        "shift: read the next token, and push it with the state that ACTION names",
        looked_up(now).and(Role::Plain, deed),
        why.then(grammar.item_line(item)),
    )
}

fn reduce(now: Configuration, rule: RuleId) -> Working {
    let grammar = now.grammar();
    let name = grammar.written_lhs(rule);
    let uncovered = now.uncovered().index();
    let popped = match grammar.rule(rule).rhs.len() {
        0 => format!("pop nothing, so state {uncovered} stays on top"),
        1 => format!("pop 1 entry, which uncovers state {uncovered}"),
        count => format!("pop {count} entries, which uncovers state {uncovered}"),
    };
    let why = if grammar.rule(rule).rhs.is_empty() {
        format!("With {} next, the parser takes {name} to be empty here.", now.token())
    } else {
        format!("The right side is whole on top of the stack, so it becomes one {name}.")
    };
    Working::new(
        grammar.lettered("reduce by A → α: pop α, then push A with GOTO[the state uncovered, A]"),
        looked_up(now).then(numbered(now, rule)),
        why,
    )
    .then(format!("{popped};  GOTO[{uncovered}, {name}] = {}", now.after().state().index()))
}

fn with_action(now: Configuration, rule: RuleId, working: Working, width: usize) -> Working {
    if !now.has_values() {
        return working;
    }
    let grammar = now.grammar();
    let handle = now.stack().take(grammar.rule(rule).rhs.len());
    let mut parts: Vec<Value> = handle.filter_map(|frame| now.value_of(frame)).cloned().collect();
    parts.reverse();
    let lines = grammar.action_working(rule, &parts, width);
    lines.into_iter().fold(working, Working::then).keyed(grammar.action_sign(rule))
}

/// `, and rule 2 is A → x`.
fn numbered(now: Configuration, rule: RuleId) -> Line {
    styled![Plain ", and "].then(now.grammar().numbered_rule(rule))
}

fn predict(now: Configuration, rule: RuleId) -> Working {
    let grammar = now.grammar();
    let right_side = &grammar.rule(rule).rhs;
    let name = now.top_text();
    let token = now.token();
    let mut first = grammar.no_terminals();
    now.timeline.sets.add_first_of(right_side, &mut first);
    let why = if first.contains(now.lookahead().index()) {
        format!("The table has this rule there because its right side can begin with {token}.")
    } else {
        format!("The right side can be empty, and {token} can follow {name}.")
    };
    let pushed = match right_side[..] {
        [] => styled![Plain "nothing"],
        [only] => grammar.symbol_line(only),
        _ => styled![Plain "from its end:  "]
            .then(grammar.symbols_line(right_side.iter().rev().copied())),
    };
    Working::new(
        grammar
            .lettered("predict: if table cell M[A, next token] has A → α, replace A on top by α"),
        looked_up(now).then(numbered(now, rule)),
        why,
    )
    .then(styled![Plain format!("pop {name}, and push ")].then(pushed))
}

fn accept(now: Configuration) -> Working {
    let start = now.grammar().written(Symbol::N(now.grammar().start()));
    let working = match now.table {
        Table::Ll(_) => Working::new(
            "accept: the stack and the input are used up together",
            "$ is on top, and $ comes next",
            format!("All that was predicted from {start} has been matched."),
        ),
        Table::Lr(_) => Working::new(
            "accept: the input is used up, and the start symbol is alone on the stack",
            looked_up(now).and(Role::Plain, format!(", with only {start} on the stack")),
            format!("The whole input has been reduced to {start}."),
        ),
    };
    working.succeeded("Accepted")
}

/// Where the cell had several actions, how one was chosen is more worth telling than the usual.
fn with_choice(now: Configuration, working: Working) -> Working {
    if now.record().is_conflict() {
        let decision = match now.table {
            _ if now.timeline.settings.choices.contains_key(&now.step) => "this is your choice",
            Table::Ll(_) => "the earlier rule is taken",
            Table::Lr(_) if matches!(now.action(), Move::Shift(_)) => "yacc prefers to shift",
            Table::Lr(_) => "yacc takes the earlier rule",
        };
        let options = now.record().options;
        let why = format!("A conflict of {options} actions: {decision}; press v for another.");
        return Working { why: why.into_line(Role::Plain), ..working };
    }
    let Some(weighing) = now.weighing() else { return working };
    let why = format!("Precedence: {}.", weighing.principle());
    Working { why: why.into_line(Role::Plain), ..working }.then(weighing.levels())
}
