//! The tokens of WHILE: its rules, and what to say where they get stuck.

use std::rc::Rc;

use crate::lexer::rules::RuleSet;
use crate::lexer::scanner::Scanner;
use crate::lexer::{KindId, Lexing, Sink, Token};
use crate::regex::literal;
use crate::source::escape::{cite, is_unprintable};
use crate::source::{Problem, Source, Span};

// Places in `while.tokens`.
const IDENT: KindId = KindId(1);
const NUM: KindId = KindId(3);
const STRING: KindId = KindId(4);

/// The course's name for the record of each rule, in order.
const RECORDS: [&str; 10] = ["k", "i", "o", "n", "str", "s", "p", "b", "w", "c"];

/// A no-break space, as from a PDF, is a blank. The rules name it only for a text that has one.
pub(crate) fn rules(text: &str) -> RuleSet {
    let mut written = include_str!("while.tokens").to_owned();
    if text.contains('\u{a0}') {
        written = written.replace("let BLANK = [", "let BLANK = [\\u{a0}");
    }
    let mut rules = RuleSet::read_quietly(&written).expect("the built-in rules are well formed");
    rules.records = RECORDS.map(String::from).into();
    rules.names.insert(rules.star(), "WHILE_REGS".into());
    rules
}

/// Is it a name, a number or a string? The grammar knows these by kind, and the rest by text.
pub(super) fn is_operand(token: Token) -> bool {
    matches!(token.kind, IDENT | NUM | STRING)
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
    let error = match stuck {
        Ok(None) => None,
        Ok(Some(offset)) => Some(no_token(source, offset)),
        Err(problem) => Some(problem),
    };
    lexing.error = error.map(|problem| problem.within(source));
    lexing
}

/// Why no token begins at `offset`.
fn no_token(source: &Source, offset: usize) -> Problem {
    let span = source.char_span(offset);
    let found = cite(source.slice(span));
    let pasted = |name: &str, plain: &str| {
        Problem::at(span, format!("{found} is {name}, which WHILE does not have"))
            .hint(format!("it usually comes from pasting out of a PDF; type {plain} instead"))
    };
    match source.text[offset..].chars().next().expect("a lexer is stuck only at a character") {
        '"' => broken_string(source, offset),
        '“' | '”' | '„' | '‘' | '’' => pasted("a curly quote", "a straight `\"`"),
        '\u{202f}' => pasted("a narrow space", "an ordinary space"),
        '−' | '–' | '—' | '‐' => pasted("a Unicode minus or dash", "`-`"),
        '∗' | '×' => pasted("a Unicode multiplication sign", "`*`"),
        c if c.is_whitespace() || is_unprintable(c) => {
            let code = u32::from(c);
            Problem::at(span, format!("the invisible character U+{code:04X} cannot begin a token"))
                .hint("delete it")
        }
        c => {
            let problem = Problem::at(span, format!("{found} cannot begin a token"));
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

/// Why the string that is opened at `offset` is not a token.
fn broken_string(source: &Source, offset: usize) -> Problem {
    let mut chars = source.text[offset..].char_indices().take_while(|&(_, c)| c != '\n');
    while let Some((at, c)) = chars.next() {
        if c == '\\'
            && let Some((escaped_at, escaped)) = chars.next()
            && !matches!(escaped, 'n' | 't' | '"' | '\\')
        {
            let span = Span::new(offset + at, offset + escaped_at + escaped.len_utf8());
            return Problem::at(span, format!("there is no escape {}", cite(source.slice(span))))
                .hint("a string may hold \\n, \\t, \\\" and \\\\");
        }
    }
    let line_end = source.line_span(source.line_of(offset)).end();
    let line = &source.text[offset..line_end];
    let hint = if line.contains(['“', '”']) {
        "a curly quote cannot close it; type a straight `\"`"
    } else {
        "it needs a `\"` on the same line"
    };
    Problem::at(source.char_span(offset), "this string is never closed").hint(hint)
}
