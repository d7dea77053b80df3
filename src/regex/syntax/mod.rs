//! Reads patterns in the two notations: `ere` as in grep, and `math` as on the board.

mod class;
mod shown;

pub(crate) use shown::read_as_shown;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::*;
use crate::recursion::deeper;
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits};
use crate::spelling::closest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// As in grep -E: a|b, a+, (?<x>a)
    Ere,
    /// As on the board: a + b, a · b, 0, 1, (x: a)
    Math,
}

impl Syntax {
    pub fn name(self) -> &'static str {
        ["ere", "math"][self as usize]
    }

    /// `math` if one of its own signs stands outside sets and escapes.
    fn of(mut cursor: Cursor) -> Syntax {
        while !cursor.at_end() {
            if ["·", "ε", "∅", "⁺", " + "].iter().any(|sign| cursor.sees(sign)) {
                return Syntax::Math;
            }
            let mut past_set = cursor;
            if cursor.sees("[") && class::bracketed(&mut past_set).is_ok() {
                cursor = past_set;
            } else if cursor.bump() == Some('\\') {
                cursor.bump();
            }
        }
        Syntax::Ere
    }
}

/// What is known about a pattern besides its text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    pub syntax: Option<Syntax>,
    /// In a rule file, what `{NAME}` stands for.
    pub definitions: Option<&'a FxHashMap<String, Regex>>,
    /// The string to be matched, which may show that `0` was meant as a digit.
    pub subject: &'a str,
}

pub(crate) struct Pattern {
    pub regex: Regex,
    pub syntax: Syntax,
    /// Places where the other reading is likely.
    pub warnings: Vec<Problem>,
}

/// Reads the whole of a source as a pattern for `subject`.
pub(crate) fn read_pattern(
    source: &Rc<Source>,
    subject: &str,
    syntax: Option<Syntax>,
) -> Result<Pattern> {
    let context = Context { syntax, definitions: None, subject };
    let mut pattern =
        read(Cursor::new(&source.text), context).map_err(|problem| problem.within(source))?;
    pattern.warnings = pattern.warnings.into_iter().map(|warning| warning.within(source)).collect();
    Ok(pattern)
}

pub(crate) fn read(cursor: Cursor, context: Context) -> Result<Pattern> {
    let syntax = context.syntax.unwrap_or_else(|| Syntax::of(cursor));
    let mut reader = Reader { cursor, syntax, context, depth: 0, atoms: 0, warnings: Vec::new() };
    reader.skip_layout();
    reader.cursor.eat("^");
    let regex = reader.alternatives()?;
    if !reader.cursor.at_end() {
        return Err(reader
            .mistake("this `)` closes nothing")
            .hint("for the character, write `\\)`"));
    }
    limits::DERIVATIVE_SIZE.check(regex.size()).map_err(|problem| problem.or_at(cursor.here()))?;
    Ok(Pattern { regex, syntax, warnings: reader.warnings })
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    syntax: Syntax,
    context: Context<'a>,
    depth: usize,
    atoms: usize,
    warnings: Vec<Problem>,
}

impl Reader<'_> {
    fn math(&self) -> bool {
        self.syntax == Syntax::Math
    }

    fn skip_layout(&mut self) {
        if self.math() {
            self.cursor.skip_blanks();
        }
    }

    fn mistake(&self, message: impl Into<String>) -> Problem {
        Problem::at(self.cursor.here(), message)
    }

    /// Gives each warning once, and none about the notation when the user has chosen it.
    fn warn(&mut self, span: Span, message: &str, hint: &str) {
        let chosen = self.context.syntax == Some(Syntax::Ere);
        if !chosen && self.warnings.iter().all(|earlier| earlier.message != message) {
            self.warnings.push(Problem::warning(span, message).hint(hint));
        }
    }

    fn alternatives(&mut self) -> Result<Regex> {
        let mut branches = vec![self.sequence()?];
        while self.cursor.eat(if self.math() { "+" } else { "|" }) {
            self.count_atom()?;
            branches.push(self.sequence()?);
        }
        Ok(alts(branches.into_iter()))
    }

    fn sequence(&mut self) -> Result<Regex> {
        let mut parts = Vec::new();
        loop {
            self.skip_layout();
            if self.cursor.sees("$")
                && self.cursor.rest().trim_end() == "$"
                && (self.math() || self.cursor.rest() == "$")
            {
                self.cursor.at = self.cursor.text.len();
            }
            let dotted = self.math() && !parts.is_empty() && self.cursor.eat("·");
            self.skip_layout();
            let ends = self
                .cursor
                .peek()
                .is_none_or(|c| c == ')' || c == if self.math() { '+' } else { '|' });
            if ends && self.math() && (dotted || parts.is_empty()) {
                let hint = "in math notation `+` is a choice, `r^+` is one or more, and `1` is the empty string";
                return Err(self.mistake("a regular expression is missing here").hint(hint));
            }
            if ends {
                return Ok(seqs(parts.into_iter()));
            }
            parts.push(self.repetitions()?);
        }
    }

    fn repetitions(&mut self) -> Result<Regex> {
        let mut r = self.atom()?;
        for stacked in 0.. {
            self.skip_layout();
            let start = self.cursor.at;
            limits::NESTING
                .check(self.depth + stacked)
                .map_err(|problem| problem.or_at(self.cursor.here()))?;
            if !self.math() && stacked > 0 && self.cursor.sees("?") {
                let hint = "POSIX matching always takes the longest; for an optional repetition write `(r*)?`";
                return Err(self.mistake("lazy operators are not supported").hint(hint));
            }
            r = if self.cursor.eat("*") {
                star(r)
            } else if self.cursor.eat("?") {
                opt(r)
            } else if self.math() && (self.cursor.eat("⁺") || self.cursor.eat("^+")) {
                plus(r)
            } else if !self.math() && self.cursor.eat("+") {
                self.doubt_plus(start);
                plus(r)
            } else if self.cursor.sees("{") && !self.sees_reference() {
                repeat(r, self.count()?)
            } else {
                break;
            };
        }
        Ok(r)
    }

    /// `(a+b)*` is the lecture's way to write `(a|b)*`.
    fn doubt_plus(&mut self, at: usize) {
        let simple = |c: char| c.is_alphanumeric() || "()*".contains(c);
        let between = self.cursor.peek().is_some_and(|c| c.is_alphanumeric() || c == '(');
        if between
            && self.depth > 0
            && self.cursor.text[..at].ends_with(simple)
            && !self.cursor.text.contains('|')
        {
            let hint = "for a choice write `a|b`, or put blanks round the plus: `a + b`";
            self.warn(Span::new(at, at + 1), "`+` was read as one or more, not as a choice", hint);
        }
    }

    fn sees_reference(&self) -> bool {
        self.context.definitions.is_some()
            && self.cursor.rest()[1..].starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    fn count(&mut self) -> Result<Count> {
        let start = self.cursor.at;
        self.cursor.bump();
        let min = self.bound()?;
        let max = if self.cursor.eat(",") { self.bound()? } else { min };
        if !self.cursor.eat("}") || min.or(max).is_none() {
            let problem = Problem::at(
                self.cursor.since(start),
                "a count is written {n}, {n,}, {,m} or {n,m}",
            );
            return Err(problem.hint("for the character, write `\\{`"));
        }
        let min = min.unwrap_or(0);
        if max.is_some_and(|max| max < min) {
            return Err(Problem::at(
                self.cursor.since(start),
                "the lower bound is above the upper bound",
            ));
        }
        Ok(Count { min, max })
    }

    fn bound(&mut self) -> Result<Option<u32>> {
        self.cursor.skip_blanks();
        let start = self.cursor.at;
        let digits = self.cursor.take_while(|c| c.is_ascii_digit());
        let bound = (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
        limits::REPETITION
            .check(bound.unwrap_or(0) as usize)
            .map_err(|problem| problem.or_at(self.cursor.since(start)))?;
        self.cursor.skip_blanks();
        Ok(bound)
    }

    /// A huge pattern is refused while it is read, before it fills the memory.
    fn count_atom(&mut self) -> Result<()> {
        self.atoms += 1;
        limits::DERIVATIVE_SIZE
            .check(self.atoms)
            .map_err(|problem| problem.or_at(self.cursor.here()))
    }

    fn atom(&mut self) -> Result<Regex> {
        self.count_atom()?;
        let Some(c) = self.cursor.peek() else {
            return Err(self.mistake("a regular expression is missing here"));
        };
        let escaped = format!("for the character, write `\\{c}`");
        match c {
            '(' => self.nested(Reader::group),
            '~' if self.math() || self.cursor.sees("~(") => self.nested(|reader| {
                reader.cursor.bump();
                reader.skip_layout();
                reader.atom().map(not)
            }),
            '[' => class::bracketed(&mut self.cursor).map(set),
            '\\' => class::escape(&mut self.cursor).map(set),
            '{' if self.sees_reference() => self.reference(),
            '{' if self.cursor.rest()[1..].starts_with(char::is_alphabetic) => Err(self
                .mistake("a {NAME} stands for a definition only in a rule file")
                .hint(escaped)),
            '*' | '+' | '?' | '{' => {
                Err(self.mistake(format!("`{c}` has nothing before it to repeat")).hint(escaped))
            }
            '^' | '$' => Err(self
                .mistake(format!("the anchor `{c}` can only stand at an end of the pattern"))
                .hint(escaped)),
            _ => {
                self.doubt_character(c);
                if self.math() { self.math_atom(c) } else { Ok(self.ere_atom(c)) }
            }
        }
    }

    /// Does `word` stand here, and not as a part of a longer one?
    fn sees_word(&self, word: &str) -> bool {
        let after = self.cursor.rest().strip_prefix(word);
        after.is_some_and(|after| !after.starts_with(is_name_char))
            && !self.cursor.text[..self.cursor.at].ends_with(is_name_char)
    }

    /// Warns of a sign from a PDF that only looks like ours, and of a definition without its braces.
    fn doubt_character(&mut self, c: char) {
        let here = self.cursor.here();
        let is_inside = self.cursor.text[..self.cursor.at].ends_with(is_name_char);
        let name = if is_inside { "" } else { self.cursor.clone().take_while(is_name_char) };
        if let Some((_, ours)) =
            [('ϵ', 'ε'), ('⋅', '·'), ('∙', '·'), ('∗', '*')].iter().find(|pair| pair.0 == c)
        {
            self.warn(
                here,
                &format!("`{c}` was read as a character"),
                &format!("the sign that it looks like is `{ours}`"),
            );
        } else if self.context.definitions.is_some_and(|known| known.contains_key(name)) {
            self.warn(
                here,
                &format!("{} was read as characters", cite(name)),
                &format!("for the definition, write {{{name}}}"),
            );
        }
    }

    fn ere_atom(&mut self, c: char) -> Regex {
        let hint = "for math notation, use --syntax math, or `syntax math` in a rule file";
        let rest = self.cursor.rest();
        let quoted_word = |inner: &str| {
            let after = inner.trim_start_matches(is_name_char);
            after.len() < inner.len() && after.starts_with('"')
        };
        if self.sees_word("ALL") {
            self.warn(self.cursor.here(), "`ALL` was read as three letters", hint);
        } else if rest.strip_prefix('"').is_some_and(quoted_word) {
            self.warn(self.cursor.here(), "the quotes were read as characters to match", hint);
        } else if self.context.definitions.is_some()
            && [" |", " #"].iter().any(|sign| rest.starts_with(sign))
        {
            let hint = "a blank is a character here; write `[ ]` for one, and give a comment a line of its own";
            self.warn(
                self.cursor.here(),
                "this blank and what follows it were read as part of the pattern",
                hint,
            );
        }
        self.cursor.bump();
        if c == '.' { set(CharSet::single('\n').complement()) } else { chr(c) }
    }

    fn math_atom(&mut self, c: char) -> Result<Regex> {
        let here = self.cursor.here();
        if self.cursor.eat("ALL") {
            return Ok(set(CharSet::all()));
        }
        if matches!(c, '0' | '1')
            && (self.context.definitions.is_some() || self.context.subject.contains(c))
        {
            let meaning = if c == '0' {
                "`0` was read as the empty language"
            } else {
                "`1` was read as the empty string"
            };
            self.warn(here, meaning, &format!("for the digit, write '{c}'"));
        }
        self.cursor.bump();
        match c {
            '0' | '∅' => Ok(zero()),
            '1' | 'ε' => Ok(one()),
            '\'' | '"' => self.quoted(c, here),
            '|' => Err(Problem::at(here, "math notation has no `|`")
                .hint("write `+` for a choice, or '|' for the character")),
            '.' => Err(Problem::at(here, "math notation has no `.`")
                .hint("write `·` for a sequence, ALL for any character, or '.' for the dot")),
            '·' | '⁺' | ')' => {
                Err(Problem::at(here, format!("a regular expression is missing before `{c}`")))
            }
            _ => Ok(chr(c)),
        }
    }

    fn quoted(&mut self, quote: char, opening: Span) -> Result<Regex> {
        let mut parts = Vec::new();
        loop {
            self.count_atom()?;
            match self.cursor.peek() {
                None => return Err(Problem::at(opening, "this quote is never closed")),
                Some('\\') => parts.push(set(class::escape(&mut self.cursor)?)),
                Some(c) => {
                    self.cursor.bump();
                    if c == quote {
                        return Ok(seqs(parts.into_iter()));
                    }
                    parts.push(chr(c));
                }
            }
        }
    }

    fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Result<Regex>) -> Result<Regex> {
        self.depth += 1;
        limits::NESTING.check(self.depth).map_err(|problem| problem.or_at(self.cursor.here()))?;
        let r = deeper(|| inner(self));
        self.depth -= 1;
        r
    }

    fn group(&mut self) -> Result<Regex> {
        let opening = self.cursor.here();
        self.cursor.bump();
        let name = self.record_name()?;
        self.skip_layout();
        let body = if self.cursor.sees(")") { one() } else { self.alternatives()? };
        if !self.cursor.eat(")") {
            return Err(Problem::at(opening, "this `(` is never closed")
                .hint("for the character, write `\\(`"));
        }
        Ok(name.map_or(body, |name| rec(&name, body)))
    }

    /// Reads `x:` or `?<x>` after an opening bracket.
    fn record_name(&mut self) -> Result<Option<String>> {
        let mut ahead = self.cursor;
        ahead.skip_blanks();
        let name = ahead.take_while(is_name_char);
        ahead.skip_blanks();
        if !name.is_empty() && ahead.eat(":") {
            if self.math() {
                self.cursor = ahead;
                return Ok(Some(name.into()));
            } else if ahead.sees(" ") {
                let hint = "write `(?<x>r)` for a record, or use --syntax math";
                self.warn(
                    ahead.since(self.cursor.at),
                    "`(x: r)` was read as characters, not as a record",
                    hint,
                );
            }
        }
        let start = self.cursor.at;
        if ["?=", "?!", "?<=", "?<!"].iter().any(|sign| self.cursor.eat(sign)) {
            return Err(Problem::at(self.cursor.since(start), "look-around is not supported"));
        }
        if self.cursor.eat("?P=") {
            return Err(Problem::at(self.cursor.since(start), "back-references are not supported"));
        }
        if self.cursor.eat("?<") || self.cursor.eat("?P<") {
            let name = self.cursor.take_while(is_name_char);
            if name.is_empty() || !self.cursor.eat(">") {
                return Err(self.mistake(
                    "a record is written `(?<name>r)`, with letters, digits and `_` in its name",
                ));
            }
            return Ok(Some(name.into()));
        }
        if !self.cursor.eat("?:") && self.cursor.sees("?") {
            return Err(self
                .mistake("flags and special groups are not supported")
                .hint("a record is written `(?<name>r)`"));
        }
        Ok(None)
    }

    fn reference(&mut self) -> Result<Regex> {
        let start = self.cursor.at;
        self.cursor.bump();
        let name = self.cursor.take_while(is_name_char);
        if !self.cursor.eat("}") {
            return Err(self.mistake("a `}` is missing after the name"));
        }
        let known = self.context.definitions.into_iter().flatten();
        self.context.definitions.and_then(|definitions| definitions.get(name)).copied().ok_or_else(
            || {
                let problem = Problem::at(
                    self.cursor.since(start),
                    format!("{} is not defined above this line", cite(name)),
                );
                match closest(name, known.map(|(name, _)| name.as_str())) {
                    Some(other) => problem.hint(format!("did you mean {{{other}}}?")),
                    None => problem.hint("define it with `let NAME = pattern`"),
                }
            },
        )
    }
}
