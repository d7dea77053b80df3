//! Token rules: the `.tokens` format, and their tokens, which are the POSIX value of their star.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scanner::{DeadEnds, Scanner};
use super::{KindId, Lexing, Sink, Token, TokenKind, no_rule_matches};
use crate::regex::language::{Derivatives, reversed};
use crate::regex::simplify::Simp;
use crate::regex::syntax::{self, Context, Syntax};
use crate::regex::{Names, Regex, alts, rec, star};
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits, lines_with_offsets};

#[derive(Clone)]
pub(crate) struct Rule {
    pub name: String,
    pub regex: Regex,
    /// Its place in the file of rules.
    pub span: Span,
}

pub(crate) struct RuleSet {
    /// In priority order, each with its kind at the same index.
    pub rules: Vec<Rule>,
    pub kinds: Vec<TokenKind>,
    /// The name of each rule's record in the star.
    pub records: Vec<String>,
    pub names: Names,
    pub warnings: Vec<Problem>,
}

impl RuleSet {
    pub fn read(source: &Rc<Source>) -> Result<RuleSet> {
        let mut set = RuleSet::read_quietly(&source.text)?;
        set.warnings.extend(check(&set.rules, true));
        set.warnings = set.warnings.into_iter().map(|warning| warning.within(source)).collect();
        set.names.insert(set.star(), "RULES".into());
        Ok(set)
    }

    /// Without the search for rules that never win.
    pub fn read_quietly(text: &str) -> Result<RuleSet> {
        let mut lines = Vec::new();
        let mut syntax = None;
        for (offset, line) in lines_with_offsets(text) {
            match line.split_whitespace().take(3).collect::<Vec<_>>()[..] {
                [] => {}
                [first, ..] if first.starts_with('#') => {}
                ["syntax", "math"] => syntax = Some(Syntax::Math),
                ["syntax", "ere"] => syntax = Some(Syntax::Ere),
                _ => lines.push(Span::new(offset, offset + without_final_blanks(line).len())),
            }
        }
        let (rules, kinds, records, names, warnings) = Default::default();
        let mut set = RuleSet { rules, kinds, records, names, warnings };
        let mut definitions = FxHashMap::default();
        limits::GRAMMAR_RULES.check(lines.len())?;
        let mut size = 0;
        for line in lines {
            let mut cursor = Cursor::over(text, line);
            let (keyword, name, span) = heading(&mut cursor)?;
            let pattern = syntax::read(
                cursor,
                Context { syntax, definitions: Some(&definitions), subject: "" },
            )?;
            size += pattern.regex.size();
            limits::DERIVATIVE_SIZE.check(size).map_err(|problem| problem.or_at(span))?;
            set.warnings.extend(pattern.warnings);
            definitions.insert(name.to_owned(), pattern.regex);
            if !matches!(pattern.regex.kind(), crate::regex::Kind::Set(chars) if chars.as_single().is_some())
            {
                set.names.entry(pattern.regex).or_insert_with(|| name.into());
            }
            if keyword != "let" {
                set.rules.push(Rule { name: name.into(), regex: pattern.regex, span });
                set.kinds.push(TokenKind { name: name.into(), skipped: keyword == "skip" });
                set.records.push(name.into());
            }
        }
        if set.rules.is_empty() {
            return Err(Problem::at(Span::at(0), "there are no token rules")
                .hint("a rule is written `NAME = pattern`"));
        }
        Ok(set)
    }

    /// The one regular expression whose value holds the tokens.
    pub fn star(&self) -> Regex {
        star(alts(
            self.records.iter().zip(&self.rules).map(|(record, rule)| rec(record, rule.regex)),
        ))
    }

    pub fn scanner(&self) -> Scanner {
        Scanner::new(self.rules.iter().map(|rule| rule.regex))
    }

    /// Longest match, which is the POSIX value wherever it gets through.
    pub(super) fn lex<S: Sink>(&self, text: &str) -> Lexing<S> {
        let mut lexing = Lexing { kinds: self.kinds.clone(), ..Lexing::<S>::default() };
        let mut scanner = self.scanner();
        let stuck = scanner.scan(text, |rule, span| {
            lexing.tokens.take(Token { kind: KindId::new(rule), span }, self.kinds[rule].skipped);
            Ok(())
        });
        lexing.error = stuck
            .and_then(|stuck| {
                stuck.map_or(Ok(()), |_| self.back_off(&mut scanner, text, &mut lexing))
            })
            .err();
        lexing
    }

    /// The POSIX value in full: each token is the longest *that leaves the rest matchable*.
    /// One pass from the right finds the places where that is so.
    fn back_off<S: Sink>(
        &self,
        scanner: &mut Scanner,
        text: &str,
        lexing: &mut Lexing<S>,
    ) -> Result<()> {
        let ends = text.char_indices().map(|(at, c)| (c, at + c.len_utf8()));
        let reach = nullable_places(self.star(), ends, text.len())?
            .iter()
            .rposition(|&fits| fits)
            .unwrap_or(0);
        let starts = text[..reach].char_indices().rev().map(|(at, c)| (c, at));
        let rest_matches = nullable_places(reversed(self.star()), starts, reach)?;
        lexing.tokens = S::default();
        let (mut start, mut dead_ends, mut plain_dead_ends) =
            (0, DeadEnds::default(), DeadEnds::default());
        let may_end = |end: usize| end == reach || rest_matches[end];
        while let Some((rule, end)) =
            scanner.longest(&text[..reach], start, &mut dead_ends, may_end)?
        {
            if lexing.warnings.is_empty()
                && let Some((_, longest)) =
                    scanner.longest(text, start, &mut plain_dead_ends, |_| true)?
                && longest != end
            {
                let (longest, taken) = (cite(&text[start..longest]), cite(&text[start..end]));
                let message = format!(
                    "longest match takes {longest} here and then gets stuck; the POSIX value takes {taken}"
                );
                lexing.warnings.push(
                    Problem::warning(Span::new(start, end), message)
                        .hint("lex and ocamllex would stop with an error"),
                );
            }
            lexing.tokens.take(
                Token { kind: KindId::new(rule), span: Span::new(start, end) },
                self.kinds[rule].skipped,
            );
            start = end;
        }
        if reach < text.len() { Err(no_rule_matches(text, reach)) } else { Ok(()) }
    }
}

/// Derives `r` by each character, and marks the place that comes with it if the result is nullable.
fn nullable_places(
    r: Regex,
    chars: impl Iterator<Item = (char, usize)>,
    last: usize,
) -> Result<Vec<bool>> {
    let (mut derivatives, mut state, mut places) =
        (Derivatives::new(r, Simp::Full), 0, vec![false; last + 1]);
    for (c, place) in chars {
        state = derivatives.next(state, c)?;
        places[place] = derivatives.term(state).nullable();
    }
    Ok(places)
}

/// Blanks at the end of a line are not part of its pattern, unless escaped.
fn without_final_blanks(line: &str) -> &str {
    let trimmed = line.trim_end();
    let escaped = (trimmed.len() - trimmed.trim_end_matches('\\').len()) % 2 == 1;
    &line[..if escaped {
        crate::source::char_span(line, trimmed.len()).end()
    } else {
        trimmed.len()
    }]
}

/// Reads `[let | skip] NAME =`.
fn heading<'a>(cursor: &mut Cursor<'a>) -> Result<(&'a str, &'a str, Span)> {
    let word = |cursor: &mut Cursor<'a>| {
        cursor.skip_blanks();
        let start = cursor.at;
        let found = (cursor.take_while(is_name_char), cursor.since(start));
        cursor.skip_blanks();
        found
    };
    let (mut keyword, (mut name, mut span)) = ("", word(cursor));
    if matches!(name, "let" | "skip") && !cursor.sees("=") {
        (keyword, (name, span)) = (name, word(cursor));
    }
    if name.is_empty() || !cursor.eat("=") {
        let hint = "a line is `NAME = pattern`, `skip NAME = pattern`, `let NAME = pattern`, `syntax math` or `syntax ere`";
        return Err(Problem::at(
            cursor.here(),
            if name.is_empty() { "a name is missing" } else { "`=` is missing" },
        )
        .hint(hint));
    }
    cursor.skip_blanks();
    if cursor.at_end() {
        return Err(Problem::at(cursor.here(), format!("{} has no pattern", cite(name)))
            .hint("a blank is written `[ ]`"));
    }
    Ok((keyword, name, span))
}

/// Warns of rules that can never win and, if asked, of those that match the empty string.
pub(super) fn check(rules: &[Rule], empty_is_doubtful: bool) -> Vec<Problem> {
    const STATES_TO_TRY: usize = 5_000;
    let wins = Scanner::new(rules.iter().map(|rule| rule.regex))
        .rules_that_can_win(rules.len(), STATES_TO_TRY);
    let mut warnings = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let name = cite(&rule.name);
        if rule.regex.nullable() && empty_is_doubtful {
            let warning = Problem::warning(rule.span, format!("{name} matches the empty string"));
            warnings.push(
                warning.hint("an empty match never makes a token; did you mean `+` for `*`?"),
            );
        }
        if wins.as_ref().is_some_and(|wins| !wins[index])
            && (empty_is_doubtful || !rule.regex.nullable())
        {
            let warning = Problem::warning(rule.span, format!("{name} can never win"));
            warnings.push(
                warning.hint("earlier rules match every text that it matches; move it above them"),
            );
        }
    }
    warnings
}
