//! A lexer that is a list of token rules. Its tokens are the POSIX value of their star.

use std::rc::Rc;

use super::lexing::Lexing;
use super::rule::{Entry, Notation, Preference, Rule};
use super::rule_file::RuleFile;
use super::scanner::Scanner;
use super::token::{KindId, Sink, Token, TokenKind};
use super::{doubts, posix};
use crate::regex::{Names, Regex, alts, rec, star};
use crate::source::{Problem, Result, Source};

pub(crate) struct RuleSet {
    /// In priority order, each with its kind and its record at the same index.
    pub rules: Vec<Rule>,
    pub kinds: Vec<TokenKind>,
    /// The name of each rule's record in the star.
    pub records: Vec<String>,
    pub names: Names,
    pub warnings: Vec<Problem>,
}

impl RuleSet {
    /// Reads a user's rules, and warns of those that look like slips.
    pub fn read(source: &Rc<Source>) -> Result<RuleSet> {
        let mut set = RuleSet::read_quietly(&source.text)?;
        set.warnings.extend(doubts::about_token_rules(&set.rules));
        set.warnings = set.warnings.into_iter().map(|warning| warning.within(source)).collect();
        set.names.insert(set.star(), "RULES".into());
        Ok(set)
    }

    /// Without the search for rules that never win.
    pub fn read_quietly(text: &str) -> Result<RuleSet> {
        let RuleFile { rules, kinds, names, warnings } = RuleFile::read(text)?;
        let records = rules.iter().map(|rule| rule.name.clone()).collect();
        Ok(RuleSet { rules, kinds, records, names, warnings })
    }

    /// `((x1 : r1) + … + (xn : rn))*`, the one regular expression whose value holds the tokens.
    pub fn star(&self) -> Regex {
        let named_rules = self.records.iter().zip(&self.rules);
        star(alts(named_rules.map(|(record, rule)| rec(record, rule.regex))))
    }

    pub(super) fn entry(&self) -> Entry<'_> {
        Entry {
            name: None,
            notation: Notation::Rules,
            rules: &self.rules,
            preference: Preference::Longest,
        }
    }

    pub(super) fn lex<S: Sink>(&self, text: &str) -> Lexing<S> {
        let mut lexing = Lexing { kinds: self.kinds.clone(), ..Lexing::default() };
        lexing.error = self.lex_into(text, &mut lexing).err();
        lexing
    }

    /// Longest match is tried first: it is faster, and gives the POSIX value if it gets through.
    fn lex_into<S: Sink>(&self, text: &str, lexing: &mut Lexing<S>) -> Result<()> {
        let mut scanner = Scanner::new(self.entry().regexes());
        let stuck_at = scanner.scan(text, |rule, span| {
            lexing.tokens.take(Token { kind: KindId::new(rule), span }, self.kinds[rule].skipped);
            Ok(())
        })?;
        match stuck_at {
            Some(_) => posix::lex(self.star(), &mut scanner, text, lexing),
            None => Ok(()),
        }
    }
}
