//! The working of a step of FIRST or FOLLOW: the clause, the rule that it is applied to, the sets
//! that it reads, and the set that grows.

use super::table::SetsTable;
use crate::grammar::sets::{Addition, Cause};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::present::grammar::symbols::MOST_MEMBERS;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::scene::Look;
use crate::timeline::grammar::GrammarTimeline;

/// One clause, applied to one place in a rule.
pub(super) struct Application<'a> {
    table: SetsTable<'a>,
    /// The first of the step's additions, which differ only in their members.
    pub addition: Addition,
}

impl<'a> Application<'a> {
    /// `None` once the sets are complete.
    pub fn of(table: SetsTable<'a>) -> Option<Application<'a>> {
        let addition = *table.timeline.sets.additions.get(table.latest.start)?;
        Some(Application { table, addition })
    }

    fn grammar(&self) -> &'a Grammar {
        self.table.timeline.grammar()
    }

    fn rhs(&self) -> &'a [Symbol] {
        &self.grammar().rule(self.addition.rule).rhs
    }

    /// The symbols that have to vanish for the clause to apply.
    fn skipped(&self) -> &'a [Symbol] {
        match self.addition.cause {
            Cause::Start => &[],
            Cause::Vanishes => self.rhs(),
            Cause::Begins(at) => &self.rhs()[..at],
            Cause::Follows { at, next } => &self.rhs()[at + 1..next],
            Cause::Ends(at) => &self.rhs()[at + 1..],
        }
    }

    /// The symbol whose FIRST set is handed on, if any is.
    fn giver(&self) -> Option<Symbol> {
        match self.addition.cause {
            Cause::Begins(at) | Cause::Follows { next: at, .. } => Some(self.rhs()[at]),
            Cause::Vanishes | Cause::Start | Cause::Ends(_) => None,
        }
    }

    pub fn working(&self, look: Look) -> Working {
        let grammar = self.grammar();
        let premise = match self.addition.cause {
            Cause::Start => styled![Name self.name(), Plain " is the start symbol"],
            _ => grammar.numbered_rule(self.addition.rule).then(self.vanishing()),
        };
        let mut working = Working::new(grammar.lettered(self.clause()), premise, self.reason());
        working.here.extend(self.set_read());
        working.then(self.result(look))
    }

    fn clause(&self) -> &'static str {
        let is_terminal = matches!(self.giver(), Some(Symbol::T(_)));
        match (self.addition.cause, self.skipped().is_empty(), is_terminal) {
            (Cause::Start, ..) => "FOLLOW of the start symbol gets $",
            (Cause::Vanishes, true, _) => "if A → ε, then FIRST(A) gets ε",
            (Cause::Vanishes, false, _) => {
                "if A → α and all of α is nullable, then FIRST(A) gets ε"
            }
            (Cause::Begins(_), true, true) => "if A → t β for a terminal t, then FIRST(A) gets t",
            (Cause::Begins(_), false, true) => {
                "if A → α t β and α is nullable, then FIRST(A) gets t"
            }
            (Cause::Begins(_), true, false) => "if A → B β, then FIRST(A) gets FIRST(B) without ε",
            (Cause::Begins(_), false, false) => {
                "if A → α B β and α is nullable, then FIRST(A) gets FIRST(B) without ε"
            }
            (Cause::Follows { .. }, true, true) => {
                "if A → α B t β for a terminal t, then FOLLOW(B) gets t"
            }
            (Cause::Follows { .. }, false, true) => {
                "if A → α B β t γ and β is nullable, then FOLLOW(B) gets t"
            }
            (Cause::Follows { .. }, true, false) => {
                "if A → α B X β, then FOLLOW(B) gets FIRST(X) without ε"
            }
            (Cause::Follows { .. }, false, false) => {
                "if A → α B β X γ and β is nullable, FOLLOW(B) gets FIRST(X) without ε"
            }
            (Cause::Ends(_), true, _) => "if A → α B, then FOLLOW(B) gets FOLLOW(A)",
            (Cause::Ends(_), false, _) => {
                "if A → α B β and β is nullable, then FOLLOW(B) gets FOLLOW(A)"
            }
        }
    }

    /// `  and Y is nullable, as ε ∈ FIRST(Y)`, or nothing.
    fn vanishing(&self) -> Line {
        let grammar = self.grammar();
        let names = grammar.symbols_line(self.skipped().iter().copied());
        match self.skipped() {
            [] => Line::default(),
            [_] => styled![Plain "  and "]
                .then(names)
                .and(Role::Plain, " is nullable, as ε ∈ ")
                .then(grammar.applied("FIRST", self.skipped())),
            _ => styled![Plain "  and "].then(names).and(Role::Plain, " each have ε in FIRST"),
        }
    }

    /// FIRST and FOLLOW of `name` before the step.
    fn before(&self, name: Nonterminal) -> [Line; 2] {
        let start = self.table.latest.start;
        SetsTable { latest: start..start, ..self.table }.sets_of(name, MOST_MEMBERS)
    }

    fn set_read(&self) -> Option<Line> {
        let grammar = self.grammar();
        let (function, name, set) = if let Cause::Ends(_) = self.addition.cause {
            let lhs = grammar.rule(self.addition.rule).lhs;
            let [_, follow] = self.before(lhs);
            ("FOLLOW", lhs, follow)
        } else {
            let giver = self.giver()?.nonterminal()?;
            let [first, _] = self.before(giver);
            ("FIRST", giver, first)
        };
        Some(grammar.applied(function, &[Symbol::N(name)]).and(Role::Plain, " = ").then(set))
    }

    /// `FIRST(A)` or `FOLLOW(A)`.
    pub fn target(&self) -> Line {
        let function = if self.addition.is_to_first() { "FIRST" } else { "FOLLOW" };
        self.grammar().applied(function, &[Symbol::N(self.addition.to)])
    }

    /// The new members, and where there is room the set before and after.
    fn result(&self, look: Look) -> Line {
        let column = usize::from(!self.addition.is_to_first());
        let before = self.before(self.addition.to)[column].clone();
        let after = self.table.sets_of(self.addition.to, MOST_MEMBERS)[column].clone();
        let new = self.table.set(&self.table.latest.clone().collect::<Vec<_>>(), MOST_MEMBERS);
        let start = styled![Plain "so "].then(self.target());
        let change =
            styled![Plain " grows from "].then(before).and(Role::Plain, " to ").then(after);
        let in_full = start.clone().then(change);
        if in_full.width(look.glyphs) <= working_width(look.width) {
            return in_full;
        }
        start.and(Role::Plain, " gains ").then(new.marked(Mark::None))
    }

    fn name(&self) -> String {
        self.grammar().written(Symbol::N(self.addition.to))
    }

    fn reason(&self) -> String {
        let grammar = self.grammar();
        let name = self.name();
        let lhs = grammar.written_lhs(self.addition.rule);
        let giver = match self.giver() {
            Some(Symbol::T(terminal)) => grammar.in_a_sentence(terminal),
            Some(symbol) => format!("whatever begins {}", grammar.written(symbol)),
            None => String::new(),
        };
        let skipped = grammar.symbols_line(self.skipped().iter().copied()).plain();
        let opening = match self.skipped() {
            [] => "By this rule,".into(),
            _ => format!("When {skipped} derives nothing,"),
        };
        match self.addition.cause {
            Cause::Start => format!("A whole input is one {name}, and after it the input ends."),
            Cause::Vanishes => {
                format!("{opening} {name} derives the empty string: it is nullable.")
            }
            Cause::Begins(_) => format!("{opening} {giver} can begin {name}."),
            Cause::Follows { .. } => format!("{opening} {giver} can come right after {name}."),
            Cause::Ends(_) => {
                format!("{opening} {name} ends {lhs}, so what follows {lhs} can follow {name}.")
            }
        }
    }
}

/// How FIRST of a row of symbols comes from the finished sets of those that can begin it.
pub(in crate::present::grammar) fn first_of_row(
    timeline: &GrammarTimeline,
    symbols: &[Symbol],
) -> Vec<Line> {
    let grammar = timeline.grammar();
    let equation = |symbols: &[Symbol]| {
        let mut set = grammar.no_terminals();
        let is_nullable = timeline.sets.add_first_of(symbols, &mut set);
        let value = grammar.first_line(&set, is_nullable);
        grammar.applied("FIRST", symbols).and(Role::Plain, " = ").then(value)
    };
    match symbols {
        [] | [_] | [Symbol::T(_), ..] => vec![equation(symbols)],
        [first, ..] if !timeline.sets.nullable(*first) => {
            let whole = grammar.applied("FIRST", symbols).and(Role::Plain, " = ");
            vec![whole.then(equation(&[*first]))]
        }
        _ => {
            let mut parts = Vec::new();
            for &symbol in symbols {
                if symbol.nonterminal().is_some() {
                    parts.push(equation(&[symbol]));
                }
                if !timeline.sets.nullable(symbol) {
                    break;
                }
            }
            vec![Line::joined(parts, "   "), equation(symbols)]
        }
    }
}
