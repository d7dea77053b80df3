//! flex's notation for regular expressions, over bytes. A pattern ends at the first bare blank.
//!
//! ```text
//! pattern      ::=  [^] alternatives [/ alternatives] [$]
//! alternatives ::=  sequence {'|' sequence}
//! sequence     ::=  repetitions {repetitions}
//! repetitions  ::=  atom {* | + | ? | '{' count '}'}
//! atom         ::=  ( [?flags:] alternatives ) | set {'{-}' set | '{+}' set} | string | . | '{' name '}' | byte
//! ```

use rustc_hash::FxHashMap;

use crate::lexer::rule::EOF;
use crate::recursion::deeper;
use crate::regex::syntax::class;
use crate::regex::{
    CharSet, Count, Names, Regex, alts, chr, opt, plus, repeat, seq, seqs, set, star,
};
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, limits};

/// What the patterns of one file share.
#[derive(Default)]
pub(super) struct Patterns<'a> {
    /// That of the whole file.
    text: &'a str,
    /// A definition may use a later one, so each is read where it is used.
    pub definitions: FxHashMap<&'a str, Span>,
    pub is_caseless: bool,
    pub names: Names,
    /// The definitions that are being read.
    open: Vec<&'a str>,
    /// How many atoms have been read.
    size: usize,
}

pub(super) struct Pattern {
    pub needs_line_start: bool,
    pub head: Regex,
    /// What has to follow, and is read again.
    pub context: Option<Regex>,
}

#[derive(Clone, Copy)]
struct Flags {
    is_caseless: bool,
    dot_is_all: bool,
    skips_blanks: bool,
}

/// No text has the other characters, and with them a set prints as `[^a]`.
pub(super) fn any_byte() -> CharSet {
    CharSet::single(EOF).complement()
}

impl<'a> Patterns<'a> {
    pub fn of(text: &'a str) -> Patterns<'a> {
        Patterns { text, ..Patterns::default() }
    }

    pub fn pattern(&mut self, cursor: &mut Cursor<'a>) -> Result<Pattern> {
        let flags = Flags { is_caseless: self.is_caseless, dot_is_all: false, skips_blanks: false };
        let mut reader = Reader { cursor: *cursor, shared: self, flags, depth: 0 };
        let needs_line_start = reader.cursor.eat("^");
        let head = reader.alternatives()?;
        let mut context = if reader.cursor.eat("/") { Some(reader.alternatives()?) } else { None };
        if reader.cursor.eat("$") {
            context = Some(context.map_or(chr('\n'), |context| seq(context, chr('\n'))));
        }
        if reader.cursor.peek().is_some_and(|c| !c.is_whitespace()) {
            return Err(Problem::at(
                reader.cursor.here(),
                "this sign needs quotes, or a `\\` before it",
            ));
        }
        *cursor = reader.cursor;
        Ok(Pattern { needs_line_start, head, context })
    }
}

struct Reader<'r, 'a> {
    cursor: Cursor<'a>,
    shared: &'r mut Patterns<'a>,
    flags: Flags,
    depth: usize,
}

impl<'a> Reader<'_, 'a> {
    fn alternatives(&mut self) -> Result<Regex> {
        let mut branches = vec![self.sequence()?];
        while self.cursor.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(alts(branches.into_iter()))
    }

    fn sequence(&mut self) -> Result<Regex> {
        let mut parts = Vec::new();
        while self.sees_atom() {
            parts.push(self.repetitions()?);
        }
        if parts.is_empty() {
            return Err(Problem::at(self.cursor.here(), "a pattern is missing here"));
        }
        Ok(seqs(parts.into_iter()))
    }

    fn sees_atom(&mut self) -> bool {
        if self.flags.skips_blanks {
            self.cursor.skip_blanks();
        }
        match self.cursor.peek() {
            None | Some('|' | ')' | '/' | ' ' | '\t' | '\n') => false,
            // Only at the very end is it the end of a line.
            Some('$') => {
                self.depth > 0 || self.cursor.rest()[1..].starts_with(|c: char| !c.is_whitespace())
            }
            Some(_) => true,
        }
    }

    fn repetitions(&mut self) -> Result<Regex> {
        let mut r = self.atom()?;
        for operators in 0.. {
            self.place(limits::NESTING.check(self.depth + operators))?;
            r = if self.cursor.eat("*") {
                star(r)
            } else if self.cursor.eat("+") {
                plus(r)
            } else if self.cursor.eat("?") {
                opt(r)
            } else if self.cursor.sees("{")
                && self.cursor.rest()[1..].starts_with(|c: char| c.is_ascii_digit())
            {
                repeat(r, self.count()?)
            } else {
                break;
            };
        }
        Ok(r)
    }

    fn count(&mut self) -> Result<Count> {
        let start = self.cursor.at;
        self.cursor.bump();
        let bound =
            |cursor: &mut Cursor| cursor.take_while(|c| c.is_ascii_digit()).parse::<u32>().ok();
        let min = bound(&mut self.cursor);
        let max = if self.cursor.eat(",") { bound(&mut self.cursor) } else { min };
        match min {
            Some(min) if self.cursor.eat("}") && max.is_none_or(|max| min <= max) => {
                self.place(limits::REPETITION.check(max.unwrap_or(min) as usize))?;
                Ok(Count { min, max })
            }
            _ => {
                Err(Problem::at(self.cursor.since(start), "a count is written {n}, {n,} or {n,m}"))
            }
        }
    }

    fn atom(&mut self) -> Result<Regex> {
        self.grow()?;
        let opening = self.cursor.here();
        match self.cursor.peek() {
            Some('(') => self.group(),
            Some('{') => self.definition(),
            Some('[') => self.sets().map(set),
            Some('*' | '+' | '?') => {
                Err(Problem::at(opening, "this sign has nothing before it to repeat"))
            }
            Some('.') => {
                self.cursor.bump();
                Ok(set(if self.flags.dot_is_all {
                    any_byte()
                } else {
                    any_byte().minus(&CharSet::single('\n'))
                }))
            }
            Some('"') => {
                self.cursor.bump();
                let mut parts = Vec::new();
                while !self.cursor.eat("\"") {
                    if self.cursor.peek().is_none_or(|c| c == '\n') {
                        return Err(Problem::at(opening, "this quote is never closed"));
                    }
                    self.grow()?;
                    parts.push(self.literal());
                }
                Ok(seqs(parts.into_iter()))
            }
            _ => Ok(self.literal()),
        }
    }

    fn literal(&mut self) -> Regex {
        let bytes = self.bytes();
        seqs(bytes.into_iter().map(|byte| set(self.in_both_cases(CharSet::single(byte)))))
    }

    /// Reads one character or escape.
    fn bytes(&mut self) -> Vec<char> {
        let is_escaped = self.cursor.eat("\\");
        if is_escaped && let Some(byte) = self.escape() {
            return vec![byte];
        }
        let c = self.cursor.bump().unwrap_or('\\');
        c.to_string().bytes().map(char::from).collect()
    }

    /// What follows a backslash, unless that stands for itself.
    fn escape(&mut self) -> Option<char> {
        let mut ahead = self.cursor;
        let (radix, most) = if ahead.eat("x") { (16, "ff".len()) } else { (8, "377".len()) };
        let length = ahead.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
        if let Ok(code) = u32::from_str_radix(&ahead.rest()[..length], radix) {
            self.cursor.at = ahead.at + length;
            return Some(char::from(code as u8));
        }
        let place = "abtnvfr".find(self.cursor.peek()?)?;
        self.cursor.bump();
        Some(char::from(b'\x07' + place as u8))
    }

    fn in_both_cases(&self, members: CharSet) -> CharSet {
        if !self.flags.is_caseless {
            return members;
        }
        let has =
            |small: &char| members.contains(*small) || members.contains(small.to_ascii_uppercase());
        let letters = ('a'..='z').filter(has).flat_map(|small| [small, small.to_ascii_uppercase()]);
        members.union(&CharSet::new(letters.map(|letter| (letter, letter))))
    }

    fn sets(&mut self) -> Result<CharSet> {
        let mut members = self.set()?;
        loop {
            members = if self.cursor.eat("{-}") {
                members.minus(&self.set()?)
            } else if self.cursor.eat("{+}") {
                members.union(&self.set()?)
            } else {
                return Ok(members);
            };
        }
    }

    fn set(&mut self) -> Result<CharSet> {
        let opening = self.cursor.here();
        let unclosed = || Problem::at(opening, "a set is written `[…]`, on one line");
        if !self.cursor.eat("[") {
            return Err(unclosed());
        }
        let is_negated = self.cursor.eat("^");
        let first = self.cursor.at;
        let mut ranges = Vec::new();
        while self.cursor.at == first || !self.cursor.eat("]") {
            if self.cursor.peek().is_none_or(|c| c == '\n') {
                return Err(unclosed());
            }
            if let Some(named) = self.named_class() {
                ranges.extend(named.ranges());
                continue;
            }
            let start = self.cursor.at;
            let mut bytes = self.bytes();
            if self.cursor.sees("-") && !self.cursor.sees("-]") {
                self.cursor.bump();
                let low = bytes.pop().expect("a character has a byte");
                let mut later = self.bytes();
                let high = later.remove(0);
                if high < low {
                    return Err(Problem::at(self.cursor.since(start), "this range runs backwards"));
                }
                ranges.push((low, high));
                bytes.extend(later);
            }
            ranges.extend(bytes.into_iter().map(|byte| (byte, byte)));
        }
        let members = self.in_both_cases(CharSet::new(ranges));
        Ok(if is_negated { any_byte().minus(&members) } else { members })
    }

    /// Reads `[:alpha:]` or `[:^alpha:]`.
    fn named_class(&mut self) -> Option<CharSet> {
        let mut ahead = self.cursor;
        let is_negated = ahead.eat("[:^");
        if !is_negated && !ahead.eat("[:") {
            return None;
        }
        let members = class::named(ahead.take_while(is_name_char)).filter(|_| ahead.eat(":]"))?;
        self.cursor = ahead;
        Some(if is_negated { any_byte().minus(&members) } else { members })
    }

    fn group(&mut self) -> Result<Regex> {
        let opening = self.cursor.here();
        self.cursor.bump();
        let mut flags = self.flags;
        if self.cursor.eat("?") {
            let mut is_on = true;
            for letter in self.cursor.take_while(|c| "isx-".contains(c)).chars() {
                match letter {
                    'i' => flags.is_caseless = is_on,
                    's' => flags.dot_is_all = is_on,
                    'x' => flags.skips_blanks = is_on,
                    _ => is_on = false,
                }
            }
            if !self.cursor.eat(":") {
                return Err(Problem::at(opening, "a group with flags is written `(?i:r)`"));
            }
        }
        let (r, mut after) = self.nested(self.cursor, flags)?;
        if !after.eat(")") {
            return Err(Problem::at(opening, "this `(` is never closed"));
        }
        self.cursor = after;
        Ok(r)
    }

    fn definition(&mut self) -> Result<Regex> {
        let start = self.cursor.at;
        self.cursor.bump();
        let name = self.cursor.take_while(|c| is_name_char(c) || c == '-');
        let is_closed = self.cursor.eat("}");
        let mistake = |message: String| Err(Problem::at(self.cursor.since(start), message));
        let Some((&name, &span)) =
            self.shared.definitions.get_key_value(name).filter(|_| is_closed)
        else {
            return mistake(format!("{} is not defined", cite(name)));
        };
        if self.shared.open.contains(&name) {
            return mistake(format!("{} is defined by itself", cite(name)));
        }
        self.shared.open.push(name);
        let (r, after) = self.nested(Cursor::over(self.shared.text, span), self.flags)?;
        self.shared.open.pop();
        if !after.at_end() {
            return Err(Problem::at(after.here(), "a definition cannot go on here")
                .hint("put a blank or a `/` in quotes"));
        }
        self.shared.names.entry(r).or_insert_with(|| name.into());
        Ok(r)
    }

    /// Reads one level further in, and tells where that has ended.
    fn nested(&mut self, cursor: Cursor<'a>, flags: Flags) -> Result<(Regex, Cursor<'a>)> {
        self.place(limits::NESTING.check(self.depth + 1))?;
        let mut inner = Reader { cursor, shared: self.shared, flags, depth: self.depth + 1 };
        Ok((deeper(|| inner.alternatives())?, inner.cursor))
    }

    /// A huge file is refused while it is read, before it fills the memory.
    fn grow(&mut self) -> Result<()> {
        self.shared.size += 1;
        self.place(limits::DERIVATIVE_SIZE.check(self.shared.size))
    }

    fn place(&self, check: Result<()>) -> Result<()> {
        check.map_err(|problem| problem.or_at(self.cursor.here()))
    }
}
