//! The layout of an `.mll` file, and its notation for regular expressions.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::header::Header;
use super::{Action, EOF, EntryPoint, Spec, action};
use crate::host_language::Host;
use crate::lexer::doubts;
use crate::lexer::rule::Rule;
use crate::recursion::deeper;
use crate::regex::*;
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::{cite, either, excerpt};
use crate::source::{Problem, Result, Source, Span, limits};

impl Spec {
    pub fn read(source: &Rc<Source>, main: Option<&str>) -> Result<Spec> {
        let mut reader = Reader {
            cursor: Cursor::new(&source.text),
            definitions: FxHashMap::default(),
            bindings: Vec::new(),
            depth: 0,
            atoms: 0,
        };
        let header = if reader.sees("{")? {
            Header::read(&source.text, reader.code()?)?
        } else {
            Header::default()
        };
        if reader.keyword("refill")? {
            reader.code()?;
        }
        let mut names = Names::from_iter([(chr(EOF), "eof".into()), (set(any()), "_".into())]);
        while reader.keyword("let")? {
            let name = reader.name()?;
            reader.expect("=")?;
            let regex = reader.pattern()?;
            reader.definitions.insert(name, regex);
            names.entry(regex).or_insert_with(|| name.into());
        }
        let mut entries = Vec::new();
        while reader.keyword(if entries.is_empty() { "rule" } else { "and" })? {
            entries.push(reader.entry_point()?);
        }
        if !entries.is_empty() && reader.sees("{")? {
            reader.code()?;
        }
        reader.sees("")?;
        if entries.is_empty() || !reader.cursor.at_end() {
            return Err(reader.expected(if entries.is_empty() {
                "`let` or `rule`"
            } else {
                "`|`, `and` or the end of the file"
            }));
        }
        let main = main
            .map_or(Some(0), |name| entries.iter().position(|entry| entry.name == name))
            .ok_or_else(|| {
                let known: Vec<_> = entries.iter().map(|entry| cite(&entry.name)).collect();
                Problem::new(format!("--entry must be {}", either(&known)))
            })?;
        let doubts = entries
            .iter()
            .filter(|entry| !entry.shortest)
            .flat_map(|entry| doubts::about_clauses(&entry.rules));
        let warnings = doubts.map(|warning| warning.within(source)).collect();
        Ok(Spec { source: source.clone(), entries, main, header, names, warnings })
    }
}

fn any() -> CharSet {
    CharSet::single(EOF).complement()
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    definitions: FxHashMap<&'a str, Regex>,
    bindings: Vec<String>,
    depth: usize,
    atoms: usize,
}

impl<'a> Reader<'a> {
    fn sees(&mut self, sign: &str) -> Result<bool> {
        Host::OCaml.skip_layout(&mut self.cursor)?;
        Ok(self.cursor.sees(sign))
    }

    fn eat(&mut self, sign: &str) -> Result<bool> {
        Ok(self.sees(sign)? && self.cursor.eat(sign))
    }

    fn expected(&self, what: &str) -> Problem {
        Problem::at(self.cursor.here(), format!("expected {what} here"))
    }

    fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.expected(&cite(sign))) }
    }

    fn next_word(&mut self) -> Result<&'a str> {
        let mut ahead = if self.sees("'")? { Cursor::new("") } else { self.cursor };
        Ok(ahead.take_while(|c| is_name_char(c) || c == '\''))
    }

    fn keyword(&mut self, word: &str) -> Result<bool> {
        Ok(self.next_word()? == word && self.cursor.eat(word))
    }

    fn name(&mut self) -> Result<&'a str> {
        let word = self.next_word()?;
        if word.is_empty() || !self.cursor.eat(word) {
            Err(self.expected("a name"))
        } else {
            Ok(word)
        }
    }

    fn code(&mut self) -> Result<Span> {
        if self.sees("{")? {
            Host::OCaml.skip_braces(&mut self.cursor)
        } else {
            Err(self.expected("an action in braces"))
        }
    }

    fn entry_point(&mut self) -> Result<EntryPoint> {
        let name = self.name()?.into();
        let mut parameters = Vec::new();
        while !self.eat("=")? {
            parameters.push(self.name()?.into());
        }
        let shortest = self.keyword("shortest")?;
        if !shortest && !self.keyword("parse")? {
            return Err(self.expected("`parse` or `shortest`"));
        }
        let mut entry =
            EntryPoint { name, parameters, shortest, rules: Vec::new(), actions: Vec::new() };
        while self.eat("|")? || entry.rules.is_empty() {
            self.sees("")?;
            let start = self.cursor.at;
            self.bindings.clear();
            let regex = self.pattern()?;
            let written = self.cursor.text[start..self.cursor.at].trim_end();
            let name = excerpt(&written.split_whitespace().collect::<Vec<_>>().join(" "), 24);
            entry.rules.push(Rule { name, regex, span: Span::new(start, start + written.len()) });
            let span = self.code()?;
            let body = action::read(&action::pieces(self.cursor.text, span)?);
            entry.actions.push(Action { span, body, bindings: self.bindings.clone() });
        }
        Ok(entry)
    }

    /// `as` binds most loosely, and what it names may go on as the start of a larger pattern.
    fn pattern(&mut self) -> Result<Regex> {
        let mut r = self.alternatives(None)?;
        while self.keyword("as")? {
            let name = self.name()?;
            self.bindings.push(name.into());
            r = self.alternatives(Some(rec(name, r)))?;
        }
        limits::DERIVATIVE_SIZE
            .check(r.size())
            .map_err(|problem| problem.or_at(self.cursor.here()))?;
        Ok(r)
    }

    fn alternatives(&mut self, first: Option<Regex>) -> Result<Regex> {
        let mut branches = vec![self.sequence(first)?];
        while self.eat("|")? {
            branches.push(self.sequence(None)?);
        }
        Ok(alts(branches.into_iter()))
    }

    fn sequence(&mut self, first: Option<Regex>) -> Result<Regex> {
        let mut parts = vec![self.repetitions(first)?];
        while !matches!(self.next_word()?, "as" | "let" | "rule" | "and")
            && self.cursor.peek().is_some_and(|c| is_name_char(c) || "'\"[(".contains(c))
        {
            parts.push(self.repetitions(None)?);
        }
        Ok(seqs(parts.into_iter()))
    }

    fn repetitions(&mut self, first: Option<Regex>) -> Result<Regex> {
        let mut r = first.map_or_else(|| self.atom(), Ok)?;
        loop {
            self.sees("")?;
            let sign = self.cursor.here();
            let wrap = match self.cursor.peek() {
                Some('*') => star,
                Some('+') => plus,
                Some('?') => opt,
                Some('#') => {
                    self.cursor.bump();
                    let sets = as_set(r).zip(as_set(self.atom()?));
                    let (kept, dropped) = sets.ok_or_else(|| {
                        Problem::at(sign, "`#` needs a set of characters on each side")
                    })?;
                    r = set(kept.minus(&dropped));
                    continue;
                }
                _ => return Ok(r),
            };
            self.cursor.bump();
            self.count_atoms(1)?;
            r = wrap(r);
        }
    }

    /// A huge file is refused while it is read, before it fills the memory.
    fn count_atoms(&mut self, more: usize) -> Result<()> {
        self.atoms += more;
        limits::DERIVATIVE_SIZE
            .check(self.atoms)
            .map_err(|problem| problem.or_at(self.cursor.here()))
    }

    fn atom(&mut self) -> Result<Regex> {
        self.count_atoms(1)?;
        if self.eat("(")? {
            self.depth += 1;
            limits::NESTING
                .check(self.depth)
                .map_err(|problem| problem.or_at(self.cursor.here()))?;
            let r = deeper(|| self.pattern())?;
            self.depth -= 1;
            return self.expect(")").map(|()| r);
        }
        if self.eat("[")? {
            return self.char_set().map(set);
        }
        if self.sees("\"")? {
            let opening = self.cursor.here();
            let text = Host::OCaml
                .quoted(&mut self.cursor, '"')
                .ok_or_else(|| Problem::at(opening, "this string is never closed"))?;
            return self.count_atoms(text.len()).map(|()| literal(&text));
        }
        let start = self.cursor.at;
        match self.next_word()? {
            "" if self.sees("'")? => self.character().map(chr),
            "" => Err(self.expected("a regular expression")),
            _ => match self.name()? {
                "_" => Ok(set(any())),
                "eof" => Ok(chr(EOF)),
                name => self.definitions.get(name).copied().ok_or_else(|| {
                    Problem::at(
                        self.cursor.since(start),
                        format!("{} is not defined above this line", cite(name)),
                    )
                }),
            },
        }
    }

    fn character(&mut self) -> Result<char> {
        self.sees("")?;
        Host::OCaml
            .char_literal(&mut self.cursor)
            .ok_or_else(|| self.expected("a character such as 'a'"))
    }

    fn char_set(&mut self) -> Result<CharSet> {
        let negated = self.eat("^")?;
        let mut ranges = Vec::new();
        while !self.eat("]")? {
            let low = self.character()?;
            let high = if self.eat("-")? { self.character()? } else { low };
            // ocamllex reads bytes, so there '\128'-'\255' takes in every character beyond ASCII.
            let to_last_byte = low <= '\u{c2}' && high == '\u{ff}';
            ranges.push(if to_last_byte {
                (low, '\u{10fffe}')
            } else {
                (low.min(high), low.max(high))
            });
        }
        let members = CharSet::new(ranges);
        Ok(if negated { any().minus(&members) } else { members })
    }
}

fn as_set(r: Regex) -> Option<CharSet> {
    match r.kind() {
        Kind::Set(set) => Some(set.clone()),
        Kind::Alt(r1, r2) => deeper(|| Some(as_set(r1)?.union(&as_set(r2)?))),
        _ => None,
    }
}
