//! The `.tokens` format, which has one of these on each line:
//!
//! ```text
//! NAME = pattern          a rule
//! skip NAME = pattern     a rule whose tokens are dropped
//! let NAME = pattern      a name for later patterns to use
//! NAME := pattern         as on a slide: a rule, unless a later line uses its name
//! syntax math             the notation of all the patterns, or `syntax ere`
//! # a comment
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::rule::Rule;
use super::token::TokenKind;
use crate::regex::syntax::{self, Context, Definition, Syntax};
use crate::regex::{Kind, Names, Regex};
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, char_span, limits, lines_with_offsets};

/// What a `.tokens` file says.
#[derive(Default)]
pub(super) struct RuleFile {
    /// In the order of their lines, each with its kind at the same index.
    pub rules: Vec<Rule>,
    pub kinds: Vec<TokenKind>,
    pub names: Names,
    pub warnings: Vec<Problem>,
}

impl RuleFile {
    pub fn read(text: &str) -> Result<RuleFile> {
        let Outline { syntax, lines } = Outline::of(text);
        limits::GRAMMAR_RULES.check(lines.len())?;
        let mut file = RuleFile::default();
        let mut definitions = FxHashMap::default();
        let mut defined = Vec::new();
        let mut used = FxHashSet::default();
        let mut size = 0;
        for line in lines {
            let mut cursor = Cursor::over(text, line);
            let heading = Heading::read(&mut cursor)?;
            let context = Context {
                syntax,
                definitions: Some(&definitions),
                is_slide: heading.is_slide,
                subject: "",
            };
            let pattern = syntax::read(cursor, context)?;
            size += pattern.regex.size();
            limits::DERIVATIVE_SIZE.check(size).map_err(|problem| problem.or_at(heading.span))?;
            definitions.insert(
                heading.name.to_owned(),
                Definition { regex: pattern.regex, is_bare: heading.names_a_part() },
            );
            file.warnings.extend(pattern.warnings);
            used.extend(pattern.bare_names);
            defined.push((heading, pattern.regex));
        }
        let star =
            defined.pop_if(|(heading, regex)| heading.is_slide && records_of(*regex).is_some());
        for (mut heading, regex) in defined {
            let is_part = heading.is_slide && (star.is_some() || used.contains(heading.name));
            if is_part && heading.purpose == Purpose::Token {
                heading.purpose = Purpose::Let;
            }
            file.add(&heading, regex);
        }
        if let Some((heading, regex)) = star {
            for (name, rule) in records_of(regex).expect("that is why it was taken") {
                file.add(&Heading { name, ..heading }, rule);
            }
        }
        if file.rules.is_empty() {
            return Err(Problem::at(Span::at(0), "there are no token rules")
                .hint("a rule is written `NAME = pattern`"));
        }
        Ok(file)
    }

    fn add(&mut self, heading: &Heading, regex: Regex) {
        let Heading { purpose, name, span, .. } = *heading;
        // A single character is clearer than any name for it.
        let is_one_char = matches!(regex.kind(), Kind::Set(chars) if chars.as_single().is_some());
        if !is_one_char {
            self.names.entry(regex).or_insert_with(|| name.into());
        }
        if purpose != Purpose::Let {
            self.rules.push(Rule { name: name.into(), regex, span });
            self.kinds.push(TokenKind { name: name.into(), skipped: purpose == Purpose::Skip });
        }
    }
}

/// The rules in `(("k" : KEYWORD) + ("i" : ID))*`, with which a slide ends.
fn records_of(regex: Regex) -> Option<Vec<(&'static str, Regex)>> {
    let Kind::Star(choice) = regex.kind() else { return None };
    let mut records = Vec::new();
    let mut pending = vec![choice];
    while let Some(part) = pending.pop() {
        match part.kind() {
            Kind::Alt(first, second) => pending.extend([second, first]),
            Kind::Rec(name, rule) => records.push((name, rule)),
            _ => return None,
        }
    }
    Some(records)
}

/// A first look at the file, since a `syntax` line holds for the lines above it too.
struct Outline {
    syntax: Option<Syntax>,
    /// The lines that define something.
    lines: Vec<Span>,
}

impl Outline {
    fn of(text: &str) -> Outline {
        let mut syntax = None;
        let mut lines = Vec::new();
        for (offset, line) in lines_with_offsets(text) {
            let mut words = line.split_whitespace();
            match [words.next(), words.next(), words.next()] {
                [None, ..] => {}
                [Some(first), ..] if first.starts_with('#') => {}
                [Some("syntax"), Some("math"), None] => syntax = Some(Syntax::Math),
                [Some("syntax"), Some("ere"), None] => syntax = Some(Syntax::Ere),
                _ => lines.push(Span::new(offset, offset + without_final_blanks(line).len())),
            }
        }
        Outline { syntax, lines }
    }
}

/// Blanks at the end of a line are not part of its pattern, unless escaped.
fn without_final_blanks(line: &str) -> &str {
    let trimmed = line.trim_end();
    let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
    if backslashes.is_multiple_of(2) {
        return trimmed;
    }
    &line[..char_span(line, trimmed.len()).end()]
}

/// What the first word of a line makes of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Token,
    Skip,
    Let,
}

/// `[let | skip] NAME =`
struct Heading<'a> {
    purpose: Purpose,
    name: &'a str,
    /// The place of the name.
    span: Span,
    /// Is its sign `:=` or `::=`?
    is_slide: bool,
}

impl<'a> Heading<'a> {
    /// Is it a definition whose name could hardly be meant as text?
    fn names_a_part(&self) -> bool {
        let is_shouted = self.name.len() > 1 && !self.name.contains(char::is_lowercase);
        is_shouted && (self.is_slide || self.purpose == Purpose::Let)
    }

    /// Leaves the cursor at the pattern.
    fn read(cursor: &mut Cursor<'a>) -> Result<Heading<'a>> {
        let first = Heading::read_name(cursor, Purpose::Token);
        // A rule may itself be called `let` or `skip`.
        let mut heading = match first.name {
            "let" if !cursor.sees("=") => Heading::read_name(cursor, Purpose::Let),
            "skip" if !cursor.sees("=") => Heading::read_name(cursor, Purpose::Skip),
            _ => first,
        };
        if heading.name.is_empty() {
            return Err(malformed(cursor, "a name is missing"));
        }
        heading.is_slide = cursor.eat(":=") || cursor.eat("::=");
        if !heading.is_slide && !cursor.eat("=") {
            return Err(malformed(cursor, "`=` is missing"));
        }
        cursor.skip_blanks();
        if cursor.at_end() {
            let message = format!("{} has no pattern", cite(heading.name));
            return Err(Problem::at(cursor.here(), message).hint("a blank is written `[ ]`"));
        }
        Ok(heading)
    }

    fn read_name(cursor: &mut Cursor<'a>, purpose: Purpose) -> Heading<'a> {
        cursor.skip_blanks();
        let start = cursor.at;
        let name = cursor.take_while(is_name_char);
        let span = cursor.since(start);
        cursor.skip_blanks();
        Heading { purpose, name, span, is_slide: false }
    }
}

fn malformed(cursor: &Cursor, message: &str) -> Problem {
    Problem::at(cursor.here(), message).hint(
        "a line is `NAME = pattern`, `skip NAME = pattern`, `let NAME = pattern`, \
         `syntax math` or `syntax ere`",
    )
}
