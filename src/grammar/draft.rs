//! A grammar as it is written, with names in place of symbols. Both readers make one.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::unrestricted::{Production, Unrestricted};
use super::*;
use crate::host_language::Host;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, limits};
use crate::spelling::closest;

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub name: String,
    /// In quotes, and so a terminal whatever its name.
    pub quoted: bool,
    pub span: Span,
}

pub(super) struct DraftRule {
    pub lhs: Vec<Word>,
    pub rhs: Vec<Word>,
    pub prec: Option<Word>,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Draft {
    pub rules: Vec<DraftRule>,
    /// From loosest to tightest.
    pub levels: Vec<(Associativity, Vec<Word>)>,
    /// After `%no-default-prec`, a rule does not take the precedence of its last terminal.
    pub needs_prec: bool,
    pub starts: Vec<Word>,
    /// From a string such as `"+"` to the token that it stands for.
    pub aliases: IndexMap<String, String>,
    pub warnings: Vec<Problem>,
    /// How the text was taken, in a few words.
    pub manner: &'static str,
    /// The symbols and alternatives that have been read.
    pub length: usize,
}

pub(crate) enum Read {
    ContextFree(Grammar),
    Unrestricted(Unrestricted),
}

pub(crate) struct Reading {
    pub grammar: Read,
    pub warnings: Vec<Problem>,
    pub manner: &'static str,
}

/// Reads a grammar in the notation that the name of its file calls for.
pub(crate) fn read(source: &Rc<Source>, start: Option<&str>) -> Result<Reading> {
    let draft = match source.name.to_lowercase().rsplit('.').next() {
        Some("mly") => yacc::read(&source.text, Host::OCaml),
        Some("y" | "yy") => yacc::read(&source.text, Host::C),
        _ => notation::read(&source.text),
    };
    let mut reading =
        draft.and_then(|draft| draft.finish(start)).map_err(|problem| problem.within(source))?;
    reading.warnings = reading.warnings.into_iter().map(|warning| warning.within(source)).collect();
    Ok(reading)
}

impl Associativity {
    pub(super) fn named(directive: &str) -> Option<Associativity> {
        Some(match directive {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::Nonassoc,
            "precedence" => Associativity::Unsaid,
            _ => return None,
        })
    }
}

impl Draft {
    /// Counts a symbol or an alternative as it is read, so that a huge file is refused before it fills the memory.
    pub fn count(&mut self, span: Span) -> Result<()> {
        self.length += 1;
        limits::GRAMMAR_SYMBOLS.check(self.length).map_err(|problem| problem.or_at(span))
    }

    fn finish(mut self, start: Option<&str>) -> Result<Reading> {
        let Some(first) = self.rules.first() else {
            return Err(Problem::at(Span::at(0), "there are no rules")
                .hint("a rule is written `S -> a S b | ε`"));
        };
        limits::GRAMMAR_RULES.check(self.rules.len())?;
        if self.starts.is_empty() {
            self.starts.push(first.lhs[0].clone());
        }
        let grammar = if self.rules.iter().all(|rule| rule.lhs.len() == 1) {
            Read::ContextFree(self.context_free(start)?)
        } else {
            Read::Unrestricted(self.unrestricted(start))
        };
        Ok(Reading { grammar, warnings: self.warnings, manner: self.manner })
    }

    fn context_free(&self, start: Option<&str>) -> Result<Grammar> {
        let nonterminals: IndexSet<&str> =
            self.rules.iter().map(|rule| rule.lhs[0].name.as_str()).collect();
        // A quoted terminal keeps its quotes where its bare name would mean something else.
        let terminal_name = |word: &Word| match self.aliases.get(&word.name) {
            Some(token) if word.quoted => token.clone(),
            _ if word.quoted
                && (nonterminals.contains(&*word.name) || matches!(&*word.name, "$" | "ε")) =>
            {
                format!("'{}'", word.name)
            }
            _ => word.name.clone(),
        };
        let mut precedences = FxHashMap::default();
        for (level, (associativity, words)) in self.levels.iter().enumerate() {
            precedences.extend(words.iter().map(|word| {
                (terminal_name(word), Precedence { level, associativity: *associativity })
            }));
        }
        let mut terminals: IndexSet<String> = IndexSet::new();
        let mut rules = Vec::new();
        for rule in &self.rules {
            let mut symbol = |word: &Word| match nonterminals.get_index_of(&*word.name) {
                Some(index) if !word.quoted => Symbol::N(Nonterminal::new(index)),
                _ => Symbol::T(Terminal::new(terminals.insert_full(terminal_name(word)).0)),
            };
            let rhs: Vec<Symbol> = rule.rhs.iter().map(&mut symbol).collect();
            let last_terminal = rhs
                .iter()
                .rev()
                .find_map(|symbol| symbol.terminal())
                .map(|last| terminals[last.index()].clone());
            let precedence = rule
                .prec
                .as_ref()
                .map(terminal_name)
                .or(last_terminal.filter(|_| !self.needs_prec))
                .and_then(|name| precedences.get(&name).copied());
            let lhs =
                Nonterminal::new(nonterminals.get_index_of(&*rule.lhs[0].name).unwrap_or_default());
            rules.push(Rule { lhs, rhs, precedence, not_before: None, span: rule.span });
        }
        limits::GRAMMAR_RULES.check(terminals.len())?;
        let info = |name: String| {
            let strings = self
                .aliases
                .iter()
                .filter(|(_, token)| **token == name)
                .map(|(alias, _)| alias.clone());
            let bare = name
                .strip_prefix('\'')
                .and_then(|name| name.strip_suffix('\''))
                .filter(|bare| !bare.is_empty());
            TerminalInfo {
                aliases: strings.chain(bare.map(String::from)).collect(),
                precedence: precedences.get(&name).copied(),
                name,
            }
        };
        let find = |name: &str| {
            nonterminals.get_index_of(name).map(Nonterminal::new).ok_or_else(|| {
                let problem = Problem::new(format!("the start symbol {} has no rule", cite(name)));
                closest(name, nonterminals.iter().copied())
                    .into_iter()
                    .fold(problem, |problem, other| problem.hint(format!("did you mean {other}?")))
            })
        };
        let mut starts: IndexSet<Nonterminal> = self
            .starts
            .iter()
            .map(|word| find(&word.name).map_err(|problem| problem.or_at(word.span)))
            .collect::<Result<_>>()?;
        if let Some(chosen) = start.map(find).transpose()? {
            match starts.get_index_of(&chosen) {
                Some(index) => starts.move_index(index, 0),
                None => starts = IndexSet::from([chosen]),
            }
        }
        let names = nonterminals.iter().map(|name| name.to_string()).collect();
        Ok(Grammar::new(
            terminals.into_iter().map(info).collect(),
            names,
            rules,
            starts.into_iter().collect(),
        ))
    }

    fn unrestricted(&self, start: Option<&str>) -> Unrestricted {
        let mut names = IndexSet::from([start.unwrap_or(&self.starts[0].name).to_owned()]);
        let mut letters = |words: &[Word]| {
            words.iter().map(|word| names.insert_full(word.name.clone()).0 as u32).collect()
        };
        let productions = self.rules.iter().map(|rule| Production {
            lhs: letters(&rule.lhs),
            rhs: letters(&rule.rhs),
            span: rule.span,
        });
        Unrestricted { productions: productions.collect(), names: names.into_iter().collect() }
    }
}
