//! The tokens of WHILE: its rules, and what to say where they get stuck.

use std::rc::Rc;

use crate::lexer::rules::RuleSet;
use crate::lexer::scanner::Scanner;
use crate::lexer::{KindId, Lexing, Sink, Token};
use crate::regex::literal;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Source, Span, limits};

/// Places in `while.tokens`.
pub(crate) const IDENT: KindId = KindId(1);
pub(crate) const NUM: KindId = KindId(3);
pub(crate) const STRING: KindId = KindId(4);

pub(crate) fn rules() -> RuleSet {
    let mut rules = RuleSet::read_quietly(include_str!("while.tokens"))
        .expect("the built-in rules are well formed");
    rules.records = ["k", "i", "o", "n", "str", "s", "p", "b", "w", "c"].map(String::from).into();
    rules.names.insert(rules.star(), "WHILE_REGS".into());
    rules
}

/// Parsing a huge program takes gigabytes, so a limit that its tokens alone show to be passed is refused first.
pub(crate) fn refuse_early(
    source: &Rc<Source>,
    lexing: &Lexing,
    ambiguous: bool,
    for_jvm: bool,
) -> Result<()> {
    /// Below this, the later and exact checks are quick enough.
    const MANY_TOKENS: usize = 1_000_000;
    if lexing.tokens.len() < MANY_TOKENS || lexing.error.is_some() {
        return Ok(());
    }
    let (mut brackets, mut signs, mut operands) = (0usize, 0usize, 0);
    for (count, token) in lexing.kept().enumerate() {
        let first = source.text.as_bytes()[token.span.start()];
        brackets = (brackets + usize::from(matches!(first, b'(' | b'{')))
            .saturating_sub(matches!(first, b')' | b'}').into());
        signs = if first == b'-' { signs + 1 } else { 0 };
        // Each operand becomes at least one byte of code.
        operands += usize::from(for_jvm && [IDENT, NUM, STRING].contains(&token.kind));
        limits::NESTING
            .check(brackets.max(signs) / 2)
            .and(limits::METHOD_SIZE.check(operands))
            .and(limits::SENTENCE.check(if ambiguous { count } else { 0 }))
            .map_err(|problem| problem.or_at(token.span).within(source))?;
    }
    Ok(())
}

/// Plain longest match: unlike a user's rules, WHILE never backs off.
pub(crate) fn lex<S: Sink>(rules: &RuleSet, source: &Rc<Source>) -> Lexing<S> {
    let mut lexing = Lexing { kinds: rules.kinds.clone(), ..Lexing::<S>::default() };
    // A last rule for a bare `/*` wins just where the comment is never closed.
    let mut scanner =
        Scanner::new(rules.rules.iter().map(|rule| rule.regex).chain([literal("/*")]));
    let stuck = scanner.scan(&source.text, |rule, span| {
        let Some(kind) = rules.kinds.get(rule) else {
            return Err(Problem::at(span, "this comment is never closed")
                .hint("end it with `*/`; comments do not nest"));
        };
        lexing.tokens.take(Token { kind: KindId::new(rule), span }, kind.skipped);
        Ok(())
    });
    lexing.error = stuck
        .map_or_else(Some, |stuck| Some(no_token(source, stuck?)))
        .map(|problem| problem.within(source));
    lexing
}

fn no_token(source: &Source, offset: usize) -> Problem {
    let (span, rest) = (source.char_span(offset), &source.text[offset..]);
    let pasted = |name: &str, plain: &str| {
        Problem::at(
            span,
            format!("{} is {name}, which WHILE does not have", cite(source.slice(span))),
        )
        .hint(format!("it usually comes from pasting out of a PDF; type {plain} instead"))
    };
    match rest.chars().next().unwrap_or_default() {
        '"' => broken_string(source, offset),
        '“' | '”' | '„' | '‘' | '’' => pasted("a curly quote", "a straight `\"`"),
        '\u{a0}' | '\u{202f}' => pasted("a no-break space", "an ordinary space"),
        '−' | '–' | '—' | '‐' => pasted("a Unicode minus or dash", "`-`"),
        '∗' | '×' => pasted("a Unicode multiplication sign", "`*`"),
        c if c.is_whitespace() || crate::source::escape::is_unprintable(c) => Problem::at(
            span,
            format!("the invisible character U+{:04X} cannot begin a token", c as u32),
        )
        .hint("delete it"),
        c => {
            let problem =
                Problem::at(span, format!("{} cannot begin a token", cite(source.slice(span))));
            match c {
                ':' => problem.hint("an assignment is written `:=`, with no blank inside"),
                '&' | '|' => problem.hint(format!("the operator is written `{c}{c}`")),
                '!' => problem.hint("WHILE has `!=`, but no `!`: turn the comparison round"),
                '\'' => problem.hint("a string stands in double quotes"),
                '#' => problem.hint("a comment begins with `//`"),
                _ if c == '_' || c.is_alphabetic() => {
                    problem.hint("a name is an ASCII letter, then letters, digits and `_`")
                }
                _ => problem,
            }
        }
    }
}

fn broken_string(source: &Source, offset: usize) -> Problem {
    let mut chars = source.text[offset..].char_indices().skip(1).take_while(|&(_, c)| c != '\n');
    while let Some((at, c)) = chars.next() {
        if c == '\\'
            && let Some((_, escaped)) = chars.next().filter(|(_, next)| !"nt\"\\".contains(*next))
        {
            let span = Span::new(offset + at, offset + at + 1 + escaped.len_utf8());
            return Problem::at(span, format!("there is no escape {}", cite(source.slice(span))))
                .hint("a string may hold \\n, \\t, \\\" and \\\\");
        }
    }
    let line = source.slice(Span::new(offset, source.line_span(source.line_of(offset)).end()));
    let hint = if line.contains(['“', '”']) {
        "a curly quote cannot close it; type a straight `\"`"
    } else {
        "it needs a `\"` on the same line"
    };
    Problem::at(source.char_span(offset), "this string is never closed").hint(hint)
}
