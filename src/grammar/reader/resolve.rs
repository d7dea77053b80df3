//! Turns the names of a draft into symbols. A bare name that has a rule is a nonterminal, and
//! every other name is a terminal. Both are numbered in order of appearance.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::draft::{Draft, DraftRule, Level, Word};
use crate::grammar::action::{Action, Actions};
use crate::grammar::unrestricted::{Letter, Production, Unrestricted};
use crate::grammar::{
    Declaration, Grammar, Nonterminal, Precedence, Rule, Symbol, Terminal, TerminalInfo,
};
use crate::source::escape::cite;
use crate::source::{Problem, Result, limits};
use crate::spelling::closest;

const MOST_WARNINGS: usize = 10;

pub(super) fn context_free(draft: &Draft, start: Option<&str>) -> Result<Grammar> {
    let mut names = Names::of(draft);
    let rules = draft.rules.iter().map(|rule| names.rule(rule)).collect();
    limits::GRAMMAR_RULES.check(names.terminals.len())?;
    let starts = names.starts(start)?;
    let terminals = names.terminals.iter().map(|name| names.terminal_info(name)).collect();
    let declarations = draft.levels.iter().map(|level| names.declaration(level)).collect();
    let nonterminals = names.nonterminals.into_iter().map(String::from).collect();
    let action = |rule: &DraftRule| Some(Action::read(rule.action.as_ref()?, draft.dialect));
    let actions = Actions::new(draft.dialect, draft.rules.iter().map(action).collect());
    let end_token = draft
        .end_tokens
        .iter()
        .find_map(|name| names.terminals.get_index_of(name))
        .map(Terminal::new);
    Ok(Grammar {
        declarations,
        actions,
        end_token,
        settling: draft.settling,
        ..Grammar::new(terminals, nonterminals, rules, starts)
    })
}

/// A `%prec` does nothing if its token has no precedence.
pub(super) fn idle_precs(draft: &Draft) -> Vec<Problem> {
    let names = Names::of(draft);
    let mut seen = IndexSet::new();
    let tokens = draft.rules.iter().filter_map(|rule| rule.prec.as_ref());
    let idle = tokens.filter(|token| {
        !names.precedences.contains_key(&names.terminal_name(token)) && seen.insert(&token.name)
    });
    let warning = |token: &Word| {
        let warning = Problem::warning(
            token.span,
            format!("{} has no precedence, so its rule has none", cite(&token.name)),
        );
        match closest(&token.name, names.precedences.keys().map(String::as_str)) {
            Some(meant) => warning.hint(format!("did you mean {meant}?")),
            None => warning.hint("declare it with %left, %right or %nonassoc"),
        }
    };
    idle.take(MOST_WARNINGS).map(warning).collect()
}

pub(super) fn unrestricted(draft: &Draft, start: Option<&str>) -> Unrestricted {
    let start = start.unwrap_or(&draft.starts[0].name);
    let mut names = IndexSet::from([start.to_owned()]);
    let mut letter = |word: &Word| {
        let (index, _) = names.insert_full(word.name.clone());
        index as Letter
    };
    let mut productions = Vec::new();
    for rule in &draft.rules {
        let lhs = rule.lhs.iter().map(&mut letter).collect();
        let rhs = rule.rhs.iter().map(&mut letter).collect();
        productions.push(Production { lhs, rhs, span: rule.span });
    }
    Unrestricted { productions, names: names.into_iter().collect() }
}

struct Names<'a> {
    draft: &'a Draft,
    nonterminals: IndexSet<&'a str>,
    /// Those of the rules that have been resolved.
    terminals: IndexSet<String>,
    /// By name, as `%prec` may name a token that stands in no rule.
    precedences: FxHashMap<String, Precedence>,
}

impl<'a> Names<'a> {
    fn of(draft: &'a Draft) -> Names<'a> {
        let mut names = Names {
            draft,
            nonterminals: draft.rules.iter().map(|rule| rule.head().name.as_str()).collect(),
            terminals: IndexSet::new(),
            precedences: FxHashMap::default(),
        };
        for (level, declared) in draft.levels.iter().enumerate() {
            let precedence = Precedence { level, associativity: declared.associativity };
            for token in &declared.tokens {
                names.precedences.insert(names.terminal_name(token), precedence);
            }
        }
        names
    }

    fn nonterminal(&self, name: &str) -> Option<Nonterminal> {
        self.nonterminals.get_index_of(name).map(Nonterminal::new)
    }

    fn terminal_name(&self, word: &Word) -> String {
        let name = word.name.as_str();
        if word.quoted {
            if let Some(token) = self.draft.aliases.get(name) {
                return token.clone();
            }
            // It keeps its quotes where its bare name would mean something else.
            if self.nonterminals.contains(name) || matches!(name, "$" | "ε") {
                return format!("'{name}'");
            }
        }
        name.to_owned()
    }

    fn symbol(&mut self, word: &Word) -> Symbol {
        if !word.quoted
            && let Some(nonterminal) = self.nonterminal(&word.name)
        {
            return Symbol::N(nonterminal);
        }
        let (index, _) = self.terminals.insert_full(self.terminal_name(word));
        Symbol::T(Terminal::new(index))
    }

    fn rule(&mut self, written: &DraftRule) -> Rule {
        let lhs = self.nonterminal(&written.head().name).expect("each left side has been listed");
        let rhs: Vec<Symbol> = written.rhs.iter().map(|word| self.symbol(word)).collect();
        let precedence = self.precedence_of_rule(written, &rhs);
        Rule { lhs, rhs, precedence, not_before: None, span: written.span }
    }

    /// That of the token after `%prec`, or else that of the last terminal.
    fn precedence_of_rule(&self, written: &DraftRule, rhs: &[Symbol]) -> Option<Precedence> {
        if let Some(token) = &written.prec {
            return self.precedences.get(&self.terminal_name(token)).copied();
        }
        if self.draft.needs_prec {
            return None;
        }
        let last = rhs.iter().rev().find_map(|symbol| symbol.terminal())?;
        self.precedences.get(&self.terminals[last.index()]).copied()
    }

    fn declaration(&self, level: &Level) -> Declaration {
        let tokens = level.tokens.iter().map(|token| self.terminal_name(token)).collect();
        Declaration { associativity: level.associativity, tokens }
    }

    fn terminal_info(&self, name: &str) -> TerminalInfo {
        let mut aliases = Vec::new();
        for (alias, token) in &self.draft.aliases {
            if token == name {
                aliases.push(alias.clone());
            }
        }
        // An input need not repeat the quotes that a name has kept.
        if let Some(bare) = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''))
            && !bare.is_empty()
        {
            aliases.push(bare.to_owned());
        }
        let precedence = self.precedences.get(name).copied();
        TerminalInfo { name: name.to_owned(), aliases, precedence }
    }

    /// A `chosen` start symbol goes to the front of the declared ones, or else replaces them.
    fn starts(&self, chosen: Option<&str>) -> Result<Vec<Nonterminal>> {
        let mut starts = IndexSet::new();
        for word in &self.draft.starts {
            starts.insert(self.start(&word.name).map_err(|problem| problem.or_at(word.span))?);
        }
        if let Some(name) = chosen {
            let chosen = self.start(name)?;
            let Some(index) = starts.get_index_of(&chosen) else { return Ok(vec![chosen]) };
            starts.move_index(index, 0);
        }
        Ok(starts.into_iter().collect())
    }

    fn start(&self, name: &str) -> Result<Nonterminal> {
        if let Some(nonterminal) = self.nonterminal(name) {
            return Ok(nonterminal);
        }
        let problem = Problem::new(format!("the start symbol {} has no rule", cite(name)));
        match closest(name, self.nonterminals.iter().copied()) {
            Some(other) => Err(problem.hint(format!("did you mean {other}?"))),
            None => Err(problem),
        }
    }
}
