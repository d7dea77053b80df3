//! ocamllex's notation for regular expressions, over bytes.
//!
//! ```text
//! pattern       ::=  alternatives {as name}
//! alternatives  ::=  sequence {'|' sequence}
//! sequence      ::=  repetitions {repetitions}
//! repetitions   ::=  atom {* | + | ? | # atom}
//! atom          ::=  ( pattern ) | '[' set ']' | string | character | _ | eof | name
//! set           ::=  [^] {character [- character]}
//! ```

use rustc_hash::FxHashMap;

use super::words::Words;
use crate::lexer::rule::EOF;
use crate::recursion::deeper;
use crate::regex::{CharSet, Kind, Names, Regex};
use crate::regex::{alts, chr, literal, opt, plus, rec, seqs, set, star};
use crate::source::escape::cite;
use crate::source::{Problem, Result, limits};

/// What the patterns of one file share.
#[derive(Default)]
pub(super) struct Patterns<'a> {
    definitions: FxHashMap<&'a str, Regex>,
    /// How many atoms and operators have been read.
    size: usize,
}

/// The pattern of a clause.
pub(super) struct Clause {
    pub regex: Regex,
    /// The names that it binds with `as`.
    pub bindings: Vec<String>,
}

impl<'a> Patterns<'a> {
    pub fn clause(&mut self, words: &mut Words<'a>) -> Result<Clause> {
        let mut reader = Reader { words, shared: self, bindings: Vec::new(), depth: 0 };
        let regex = reader.pattern()?;
        Ok(Clause { regex, bindings: reader.bindings })
    }

    /// Reads a pattern, which later ones may call `name`.
    pub fn define(&mut self, name: &'a str, words: &mut Words<'a>) -> Result<Regex> {
        let regex = self.clause(words)?.regex;
        self.definitions.insert(name, regex);
        Ok(regex)
    }
}

pub(super) fn built_in_names() -> Names {
    Names::from_iter([(chr(EOF), "eof".into()), (set(any_char()), "_".into())])
}

fn any_char() -> CharSet {
    CharSet::single(EOF).complement()
}

/// Where a method takes `first`, that has been read already and stands for its first atom.
struct Reader<'r, 'a> {
    words: &'r mut Words<'a>,
    shared: &'r mut Patterns<'a>,
    bindings: Vec<String>,
    /// The number of open brackets.
    depth: usize,
}

impl Reader<'_, '_> {
    /// `as` binds most loosely, and what it names may go on as the start of a larger pattern.
    fn pattern(&mut self) -> Result<Regex> {
        let mut r = self.alternatives(None)?;
        while self.words.eat_keyword("as")? {
            let name = self.words.name()?;
            self.bindings.push(name.into());
            r = self.alternatives(Some(rec(name, r)))?;
        }
        self.place_here(limits::DERIVATIVE_SIZE.check(r.size()))?;
        Ok(r)
    }

    fn alternatives(&mut self, first: Option<Regex>) -> Result<Regex> {
        let mut branches = vec![self.sequence(first)?];
        while self.words.eat("|")? {
            branches.push(self.sequence(None)?);
        }
        Ok(alts(branches.into_iter()))
    }

    fn sequence(&mut self, first: Option<Regex>) -> Result<Regex> {
        let mut parts = vec![self.repetitions(first)?];
        while self.sees_atom()? {
            parts.push(self.repetitions(None)?);
        }
        Ok(seqs(parts.into_iter()))
    }

    fn sees_atom(&mut self) -> Result<bool> {
        Ok(match self.words.peek_word()? {
            Some("as" | "let" | "rule" | "and" | "refill") => false,
            Some(_) => true,
            None => matches!(self.words.cursor.peek(), Some('\'' | '"' | '[' | '(')),
        })
    }

    fn repetitions(&mut self, first: Option<Regex>) -> Result<Regex> {
        let mut r = match first {
            Some(r) => r,
            None => self.atom()?,
        };
        loop {
            self.words.skip_layout()?;
            r = match self.words.cursor.peek() {
                Some('*') => self.postfix(star, r)?,
                Some('+') => self.postfix(plus, r)?,
                Some('?') => self.postfix(opt, r)?,
                Some('#') => self.difference(r)?,
                _ => return Ok(r),
            };
        }
    }

    fn postfix(&mut self, operator: fn(Regex) -> Regex, r: Regex) -> Result<Regex> {
        self.words.cursor.bump();
        self.grow(1)?;
        Ok(operator(r))
    }

    fn difference(&mut self, left: Regex) -> Result<Regex> {
        let sign = self.words.cursor.here();
        self.words.cursor.bump();
        let right = self.atom()?;
        match (as_set(left), as_set(right)) {
            (Some(kept), Some(dropped)) => Ok(set(kept.minus(&dropped))),
            _ => Err(Problem::at(sign, "`#` needs a set of characters on each side")),
        }
    }

    fn atom(&mut self) -> Result<Regex> {
        self.grow(1)?;
        if self.words.eat("(")? {
            self.bracketed()
        } else if self.words.eat("[")? {
            Ok(set(self.char_set()?))
        } else if self.words.sees("\"")? {
            let text = self.words.string()?;
            self.grow(text.len())?;
            Ok(literal(&text))
        } else if self.words.sees("'")? {
            Ok(chr(self.words.character()?))
        } else if self.words.peek_word()?.is_some() {
            self.named()
        } else {
            Err(self.words.expected("a regular expression"))
        }
    }

    fn bracketed(&mut self) -> Result<Regex> {
        self.depth += 1;
        self.place_here(limits::NESTING.check(self.depth))?;
        let r = deeper(|| self.pattern())?;
        self.depth -= 1;
        self.words.expect(")")?;
        Ok(r)
    }

    fn named(&mut self) -> Result<Regex> {
        let start = self.words.cursor.at;
        match self.words.name()? {
            "_" => Ok(set(any_char())),
            "eof" => Ok(chr(EOF)),
            name => self.shared.definitions.get(name).copied().ok_or_else(|| {
                let message = format!("{} is not defined above this line", cite(name));
                Problem::at(self.words.cursor.since(start), message)
            }),
        }
    }

    fn char_set(&mut self) -> Result<CharSet> {
        let negated = self.words.eat("^")?;
        let mut ranges = Vec::new();
        while !self.words.eat("]")? {
            let low = self.words.character()?;
            let high = if self.words.eat("-")? { self.words.character()? } else { low };
            ranges.push((low.min(high), low.max(high)));
        }
        let members = CharSet::new(ranges);
        Ok(if negated { any_char().minus(&members) } else { members })
    }

    /// A huge file is refused while it is read, before it fills the memory.
    fn grow(&mut self, more: usize) -> Result<()> {
        self.shared.size += more;
        self.place_here(limits::DERIVATIVE_SIZE.check(self.shared.size))
    }

    fn place_here(&self, check: Result<()>) -> Result<()> {
        check.map_err(|problem| problem.or_at(self.words.cursor.here()))
    }
}

/// The characters of a pattern that is a set, or a choice of sets.
fn as_set(r: Regex) -> Option<CharSet> {
    match r.kind() {
        Kind::Set(set) => Some(set.clone()),
        Kind::Alt(r1, r2) => deeper(|| Some(as_set(r1)?.union(&as_set(r2)?))),
        _ => None,
    }
}
