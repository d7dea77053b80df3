//! The layout of an `.mll` file.
//!
//! ```text
//! file    ::=  [code]  [refill code]  {let name = pattern}  rule entry {and entry}  [code]
//! entry   ::=  name {name} = (parse | shortest)  ['|'] clause {'|' clause}
//! clause  ::=  pattern code
//! code    ::=  '{' OCaml '}'
//! ```

use std::rc::Rc;

use super::expr::Expr;
use super::header::Header;
use super::pattern::{self, Clause, Patterns};
use super::words::Words;
use super::{Action, EntryPoint, Spec, action};
use crate::host_language::Host;
use crate::lexer::doubts;
use crate::lexer::rule::{EntryId, Preference, Rule};
use crate::regex::Names;
use crate::source::cursor::Cursor;
use crate::source::escape::{cite, either, excerpt};
use crate::source::{Problem, Result, Source, Span};

/// A clause is named by so many characters of its pattern.
const NAME_LENGTH: usize = 24;

/// `main` names the rule that a parser would call, if that is not the first.
pub(in crate::lexer) fn read(source: &Rc<Source>, main: Option<&str>) -> Result<Spec> {
    let words = Words { cursor: Cursor::new(&source.text) };
    let mut reader = Reader { words, patterns: Patterns::default() };
    let header = reader.header()?;
    let names = reader.definitions()?;
    let entries = reader.entry_points()?;
    reader.trailer()?;

    let warnings = doubts_about(&entries, source);
    let mut spec =
        Spec { source: source.clone(), entries, main: EntryId::FIRST, header, names, warnings };
    if let Some(name) = main {
        spec.main = spec.entry_named(name).ok_or_else(|| no_such_entry(&spec))?;
    }
    Ok(spec)
}

fn doubts_about(entries: &[EntryPoint], source: &Rc<Source>) -> Vec<Problem> {
    let mut warnings = Vec::new();
    for entry in entries {
        if entry.preference == Preference::Longest {
            warnings.extend(doubts::about_clauses(&entry.rules));
        }
    }
    warnings.into_iter().map(|warning| warning.within(source)).collect()
}

fn no_such_entry(spec: &Spec) -> Problem {
    let known: Vec<String> = spec.entries.iter().map(|entry| cite(&entry.name)).collect();
    Problem::new(format!("--entry must be {}", either(&known)))
}

struct Reader<'a> {
    words: Words<'a>,
    patterns: Patterns<'a>,
}

impl Reader<'_> {
    fn header(&mut self) -> Result<Header> {
        let mut header = Header::default();
        if self.words.sees("{")? {
            let code = self.words.code()?;
            header = Header::read(self.words.cursor.text, code)?;
        }
        self.refill()?;
        Ok(header)
    }

    /// The whole input is there from the start, so a refill handler has nothing to do.
    fn refill(&mut self) -> Result<()> {
        if self.words.eat_keyword("refill")? {
            self.words.code()?;
        }
        Ok(())
    }

    fn definitions(&mut self) -> Result<Names> {
        let mut names = pattern::built_in_names();
        while self.words.eat_keyword("let")? {
            let name = self.words.name()?;
            self.words.expect("=")?;
            let regex = self.patterns.define(name, &mut self.words)?;
            names.entry(regex).or_insert_with(|| name.into());
        }
        self.refill()?;
        Ok(names)
    }

    fn entry_points(&mut self) -> Result<Vec<EntryPoint>> {
        if !self.words.eat_keyword("rule")? {
            return Err(self.words.expected("`let` or `rule`"));
        }
        let mut entries = vec![self.entry_point()?];
        while self.words.eat_keyword("and")? {
            entries.push(self.entry_point()?);
        }
        Ok(entries)
    }

    fn entry_point(&mut self) -> Result<EntryPoint> {
        let name = self.words.name()?.into();
        let mut parameters = Vec::new();
        while !self.words.eat("=")? {
            parameters.push(self.words.name()?.into());
        }
        let preference = if self.words.eat_keyword("parse")? {
            Preference::Longest
        } else if self.words.eat_keyword("shortest")? {
            Preference::Shortest
        } else {
            return Err(self.words.expected("`parse` or `shortest`"));
        };
        let mut rules = Vec::new();
        let mut actions = Vec::new();
        while self.words.eat("|")? || rules.is_empty() {
            let (rule, action) = self.clause()?;
            rules.push(rule);
            actions.push(action);
        }
        Ok(EntryPoint { name, parameters, preference, rules, actions })
    }

    fn clause(&mut self) -> Result<(Rule, Action)> {
        self.words.skip_layout()?;
        let Cursor { text, at: start } = self.words.cursor;
        let Clause { regex, bindings } = self.patterns.clause(&mut self.words)?;
        let written = text[start..self.words.cursor.at].trim_end();
        let on_one_line = written.split_whitespace().collect::<Vec<_>>().join(" ");
        let name = excerpt(&on_one_line, NAME_LENGTH);
        let rule = Rule { name, regex, span: Span::new(start, start + written.len()) };

        let code = self.words.code()?;
        let body = action::read(&Host::OCaml.byte_pieces(text, code)?);
        // To find what a name is bound to takes time.
        let used = body.as_ref().map(Expr::names).unwrap_or_default();
        let bindings = bindings.into_iter().filter(|name| used.contains(&name.as_str())).collect();
        Ok((rule, Action { span: code, body, bindings }))
    }

    /// No action can use the code at the end of the file, so it is only skipped.
    fn trailer(&mut self) -> Result<()> {
        if self.words.sees("{")? {
            self.words.code()?;
        }
        self.words.skip_layout()?;
        if !self.words.cursor.at_end() {
            return Err(self.words.expected("`|`, `and` or the end of the file"));
        }
        Ok(())
    }
}
