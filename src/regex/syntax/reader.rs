//! The operators of a pattern, read by recursive descent:
//!
//! ```text
//! pattern      = ["^"] alternatives ["$"]
//! alternatives = sequence {"|" sequence}            in math, "+" for "|" if there is no "|"
//! sequence     = {repetitions}                      in math, at least one, and "·" may join them
//! repetitions  = atom {"*" | "?" | "+" | count}     in math, "⁺" or "^+" for "+"
//! count        = "{" n "}" | "{" [n] "," [m] "}"
//! ```

use super::notation::{Context, Syntax, choice_signs};
use crate::recursion::deeper;
use crate::regex::{Count, Regex, alts, opt, plus, repeat, seqs, star};
use crate::source::cursor::Cursor;
use crate::source::limits::{self, Limit};
use crate::source::{Problem, Result};

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    syntax: Syntax,
    /// As in textbooks, `|` is a choice, `+` is one or more, and digits are characters.
    pub has_bars: bool,
    /// Where the pattern begins.
    pub start: usize,
    pub bare_names: Vec<String>,
    pub context: Context<'a>,
    /// How many groups and complements are open.
    pub depth: usize,
    /// How many atoms and alternatives have been read.
    atoms: usize,
    pub warnings: Vec<Problem>,
}

/// The hint for a sign that may have been meant as a character.
pub(super) fn escape_hint(sign: char) -> String {
    format!("for the character, write `\\{sign}`")
}

impl<'a> Reader<'a> {
    pub fn new(cursor: Cursor<'a>, syntax: Syntax, context: Context<'a>) -> Reader<'a> {
        let (has_bar, has_plus) = choice_signs(cursor);
        let has_bars = syntax == Syntax::Ere || (!has_plus && (has_bar || context.is_slide));
        Reader {
            cursor,
            syntax,
            has_bars,
            start: cursor.at,
            bare_names: Vec::new(),
            context,
            depth: 0,
            atoms: 0,
            warnings: Vec::new(),
        }
    }

    pub fn pattern(&mut self) -> Result<Regex> {
        self.skip_layout();
        // A pattern always has to match the whole string, so its anchors say nothing.
        self.cursor.eat("^");
        let regex = self.alternatives()?;
        if !self.cursor.at_end() {
            return Err(self.mistake("this `)` closes nothing").hint(escape_hint(')')));
        }
        Ok(regex)
    }

    pub fn alternatives(&mut self) -> Result<Regex> {
        let mut branches = vec![self.sequence()?];
        while self.cursor.eat(self.choice_sign()) {
            self.count_atom()?;
            branches.push(self.sequence()?);
        }
        Ok(alts(branches.into_iter()))
    }

    fn choice_sign(&self) -> &'static str {
        if self.has_bars { "|" } else { "+" }
    }

    fn sequence(&mut self) -> Result<Regex> {
        let mut parts = Vec::new();
        loop {
            self.skip_layout();
            self.skip_last_anchor();
            let needs_part = self.is_math() && (parts.is_empty() || self.cursor.eat("·"));
            self.skip_layout();
            let ends = self.cursor.at_end()
                || self.cursor.sees(")")
                || self.cursor.sees(self.choice_sign());
            if ends && needs_part {
                let hint = "in math notation `+` is a choice, `r^+` is one or more, \
                            and `1` is the empty string";
                return Err(self.mistake("a regular expression is missing here").hint(hint));
            }
            if ends {
                return Ok(seqs(parts.into_iter()));
            }
            parts.push(self.repetitions()?);
        }
    }

    fn skip_last_anchor(&mut self) {
        let Some(after) = self.cursor.rest().strip_prefix('$') else { return };
        if after.is_empty() || (self.is_math() && after.trim_end().is_empty()) {
            self.cursor.at = self.cursor.text.len();
        }
    }

    fn repetitions(&mut self) -> Result<Regex> {
        let mut r = self.atom()?;
        let mut operators = 0;
        loop {
            self.skip_layout();
            self.check(limits::NESTING, self.depth + operators)?;
            if !self.is_math() && operators > 0 && self.cursor.sees("?") {
                let hint = "POSIX matching always takes the longest; \
                            for an optional repetition write `(r*)?`";
                return Err(self.mistake("lazy operators are not supported").hint(hint));
            }
            r = if self.cursor.eat("*") {
                star(r)
            } else if self.cursor.eat("?") {
                opt(r)
            } else if self.eat_plus() {
                plus(r)
            } else if self.cursor.sees("{") && !self.sees_reference() {
                repeat(r, self.count()?)
            } else {
                return Ok(r);
            };
            operators += 1;
        }
    }

    /// Reads the sign for "one or more", if it is next.
    fn eat_plus(&mut self) -> bool {
        if self.is_math() {
            return self.cursor.eat("⁺")
                || self.cursor.eat("^+")
                || (self.has_bars && self.cursor.eat("+"));
        }
        let start = self.cursor.at;
        let is_plus = self.cursor.eat("+");
        if is_plus {
            self.doubt_plus(start);
        }
        is_plus
    }

    /// Reads from a `{`.
    fn count(&mut self) -> Result<Count> {
        let start = self.cursor.at;
        self.cursor.bump();
        let min = self.bound()?;
        let max = if self.cursor.eat(",") { self.bound()? } else { min };
        if !self.cursor.eat("}") || (min.is_none() && max.is_none()) {
            let message = "a count is written {n}, {n,}, {,m} or {n,m}";
            return Err(self.mistake_since(start, message).hint(escape_hint('{')));
        }
        let min = min.unwrap_or(0);
        if max.is_some_and(|max| max < min) {
            return Err(self.mistake_since(start, "the lower bound is above the upper bound"));
        }
        Ok(Count { min, max })
    }

    fn bound(&mut self) -> Result<Option<u32>> {
        self.cursor.skip_blanks();
        let start = self.cursor.at;
        let digits = self.cursor.take_while(|c| c.is_ascii_digit());
        if digits.is_empty() {
            return Ok(None);
        }
        match digits.parse::<u32>() {
            Ok(bound) if bound as usize <= limits::REPETITION.most => {
                self.cursor.skip_blanks();
                Ok(Some(bound))
            }
            _ => Err(limits::REPETITION.exceeded().or_at(self.cursor.since(start))),
        }
    }

    pub fn is_math(&self) -> bool {
        self.syntax == Syntax::Math
    }

    /// In `ere`, a blank is a character.
    pub fn skip_layout(&mut self) {
        if self.is_math() {
            self.cursor.skip_blanks();
        }
    }

    /// An error at the next character.
    pub fn mistake(&self, message: impl Into<String>) -> Problem {
        Problem::at(self.cursor.here(), message)
    }

    /// An error in what has been read since `start`.
    pub fn mistake_since(&self, start: usize, message: impl Into<String>) -> Problem {
        Problem::at(self.cursor.since(start), message)
    }

    fn check(&self, limit: Limit, amount: usize) -> Result<()> {
        limit.check(amount).map_err(|problem| problem.or_at(self.cursor.here()))
    }

    /// A huge pattern is refused while it is read, before it fills the memory.
    pub fn count_atom(&mut self) -> Result<()> {
        self.atoms += 1;
        self.check(limits::DERIVATIVE_SIZE, self.atoms)
    }

    /// Reads something one level further in.
    pub fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Result<Regex>) -> Result<Regex> {
        self.depth += 1;
        self.check(limits::NESTING, self.depth)?;
        let r = deeper(|| inner(self));
        self.depth -= 1;
        r
    }
}
