//! What the declarations of precedence say of a rule and the token after it, in words.

use super::panes::directive;
use crate::grammar::conflict::Unsettled;
use crate::grammar::lr::table::{Action, Settlement};
use crate::grammar::{Grammar, Precedence, RuleId, Symbol, Terminal};

/// A longer declaration is quoted with one token alone.
const LONGEST_DECLARATION: usize = 24;

/// `%left + -`, in backquotes. `token` is the one to keep if it has too many.
fn declaration(grammar: &Grammar, precedence: Precedence, token: &str) -> String {
    let mut tokens = grammar.declarations[precedence.level].tokens.join(" ");
    if tokens.chars().count() > LONGEST_DECLARATION {
        tokens = format!("{token} …");
    }
    format!("`{} {tokens}`", directive(precedence.associativity))
}

fn last_terminal(grammar: &Grammar, rule: RuleId) -> Option<Terminal> {
    grammar.rule(rule).rhs.iter().rev().find_map(|symbol| symbol.terminal())
}

/// A rule that has been weighed against the next token, so that both have a level.
#[derive(Clone, Copy)]
pub(super) struct Weighing<'a> {
    pub grammar: &'a Grammar,
    pub rule: RuleId,
    pub token: Terminal,
    pub settlement: Settlement,
}

impl Weighing<'_> {
    fn of_rule(self) -> Precedence {
        self.grammar.rule(self.rule).precedence.expect("a rule that is weighed has a level")
    }

    fn of_token(self) -> Precedence {
        let info = &self.grammar.terminals[self.token.index()];
        info.precedence.expect("a token that is weighed has a level")
    }

    /// The terminal that gives the rule its level, unless a `%prec` does.
    fn giver(self) -> Option<Terminal> {
        let last = last_terminal(self.grammar, self.rule)?;
        let own = self.grammar.terminals[last.index()].precedence?;
        if own.level == self.of_rule().level { Some(last) } else { None }
    }

    fn rules_declaration(self) -> String {
        let name = match self.giver() {
            Some(last) => self.grammar.name(Symbol::T(last)),
            None => &self.grammar.declarations[self.of_rule().level].tokens[0],
        };
        declaration(self.grammar, self.of_rule(), name)
    }

    fn tokens_declaration(self) -> String {
        declaration(self.grammar, self.of_token(), self.grammar.name(Symbol::T(self.token)))
    }

    /// The level of each, with its declaration.
    pub fn levels(self) -> String {
        let number = self.grammar.number(self.rule);
        let rule = match self.giver() {
            Some(last) => format!("rule {number}, by its {},", self.grammar.quoted(last)),
            None => format!("rule {number}, by its %prec,"),
        };
        let token = self.grammar.quoted(self.token);
        let declared = self.tokens_declaration();
        if self.of_rule().level == self.of_token().level {
            return format!("{rule} and the next token, {token}, are both in {declared}");
        }
        let order = if self.of_token().level > self.of_rule().level { "later" } else { "earlier" };
        format!("{rule} is in {}; {token} in the {order} {declared}", self.rules_declaration())
    }

    /// What the parser does in such a case.
    pub fn principle(self) -> &'static str {
        match self.settlement {
            Settlement::TokenBindsTighter => {
                "a token that is declared later than a rule binds tighter: shift"
            }
            Settlement::RuleBindsTighter => {
                "a rule that is declared later than the next token binds tighter: reduce"
            }
            Settlement::GroupsLeft => {
                "if a rule and the next token share a %left, reduce: left-associative"
            }
            Settlement::GroupsRight => {
                "if a rule and the next token share a %right, shift: right-associative"
            }
            Settlement::DoesNotGroup => {
                "if a rule and the next token share a %nonassoc, that is an error"
            }
        }
    }

    /// What the cell is left with.
    pub fn outcome(self) -> &'static str {
        match self.settlement {
            Settlement::TokenBindsTighter | Settlement::GroupsRight => "shift",
            Settlement::RuleBindsTighter | Settlement::GroupsLeft => "reduce",
            Settlement::DoesNotGroup => "neither",
        }
    }

    /// The declaration that decides: `%right -`, or `%left +` before `%left *`.
    pub fn decider(self) -> String {
        let of_rule = self.rules_declaration();
        let of_token = self.tokens_declaration();
        match self.settlement {
            Settlement::TokenBindsTighter => format!("{of_token} after {of_rule}"),
            Settlement::RuleBindsTighter => format!("{of_rule} after {of_token}"),
            _ => of_token,
        }
    }
}

/// `shifts '+'` or `reduces by rule 2`, with `next` the next token.
pub(super) fn deed(grammar: &Grammar, action: Action, next: Terminal) -> String {
    match action {
        Action::Shift(_) => format!("shifts {}", grammar.quoted(next)),
        Action::Reduce(rule) => format!("reduces by rule {}", grammar.number(rule)),
        Action::Accept => "accepts".into(),
    }
}

/// One sentence on why the declarations leave a conflict in the column of `token`.
pub(super) fn why_unsettled(grammar: &Grammar, unsettled: Unsettled, token: Terminal) -> String {
    let token = grammar.quoted(token);
    let reason = match unsettled {
        Unsettled::NoShift => "it only weighs a reduction against a shift".into(),
        Unsettled::TokenHasNoLevel => format!("no declaration names {token}"),
        Unsettled::RuleHasNoLevel(rule) => {
            let number = grammar.number(rule);
            match last_terminal(grammar, rule) {
                None => format!("rule {number} has no terminal or %prec to take its level from"),
                Some(last) if grammar.terminals[last.index()].precedence.is_none() => {
                    let last = grammar.quoted(last);
                    format!("no declaration names {last}, the last terminal of rule {number}")
                }
                Some(_) => format!("rule {number} has no %prec that names a declared token"),
            }
        }
        Unsettled::Tie(rule) => format!(
            "rule {} and {token} are in one %precedence, which does not say how they group",
            grammar.number(rule)
        ),
    };
    format!("Precedence cannot settle it: {reason}.")
}
