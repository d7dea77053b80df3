//! Turns "the parser is stuck at this token" into the mistake that a student probably made.

use crate::grammar::{Grammar, Symbol, Terminal};
use crate::parser::sentence::Sentence;
use crate::source::escape::{cite, either};
use crate::source::{Problem, Span};

struct Stuck<'a> {
    grammar: &'a Grammar,
    sentence: &'a Sentence,
    at: usize,
    expected: Vec<&'a str>,
}

pub(super) fn explain(
    grammar: &Grammar,
    sentence: &Sentence,
    at: usize,
    expected: &[Terminal],
) -> Problem {
    let expected = expected.iter().map(|&terminal| grammar.name(Symbol::T(terminal))).collect();
    let stuck = Stuck { grammar, sentence, at, expected };
    let diagnoses = [
        Stuck::capital,
        Stuck::equals,
        Stuck::leading_zero,
        Stuck::keyword_as_name,
        Stuck::bracket,
        Stuck::semicolon,
    ];
    diagnoses.iter().find_map(|diagnose| diagnose(&stuck)).unwrap_or_else(|| stuck.unexpected())
}

impl Stuck<'_> {
    /// The name of the terminal of a token: its text, or `IDENT`, `NUM` or `STRING`, or `$` at the end.
    fn kind(&self, token: usize) -> &str {
        self.grammar.name(Symbol::T(
            self.sentence.terminals.get(token).copied().unwrap_or(self.grammar.end()),
        ))
    }

    fn expects(&self, name: &str) -> bool {
        self.expected.contains(&name)
    }

    fn is_keyword(&self, word: &str) -> bool {
        word.starts_with(|c: char| c.is_ascii_lowercase())
            && self.grammar.terminal_named(word).is_some()
    }

    fn problem(&self, token: usize, message: impl Into<String>) -> Problem {
        Problem::at(self.sentence.span(token), message)
    }

    /// `While x < 1` fails at `x`, and `if a < b Then` at `Then`.
    fn capital(&self) -> Option<Problem> {
        let lower = |token: usize| {
            Some(self.sentence.text(token).to_lowercase())
                .filter(|word| self.kind(token) == "IDENT" && self.is_keyword(word))
        };
        let before = self.at.checked_sub(1).and_then(|token| Some((token, lower(token)?)));
        let was_meant = |(_, word): &(usize, String)| {
            self.sentence.text(self.at) != "="
                && (self.expects(":=") || matches!(&**word, "true" | "false"))
        };
        let here = lower(self.at)
            .filter(|word| self.expects(word) || word == "to")
            .map(|word| (self.at, word));
        let (token, word) = before.filter(was_meant).or(here)?;
        let message = format!(
            "{} is not a keyword: keywords are in lower case",
            cite(self.sentence.text(token))
        );
        Some(self.problem(token, message).hint(format!("write `{word}`")))
    }

    fn equals(&self) -> Option<Problem> {
        match self.sentence.text(self.at) {
            "=" | "==" if self.expects(":=") => Some(self.problem(
                self.at,
                format!("an assignment is written `:=`, not `{}`", self.found()),
            )),
            "=" if self.expects("==") && matches!(self.kind(self.at + 1), "<" | ">") => {
                let sign = self.kind(self.at + 1);
                Some(self.problem(
                    self.at,
                    format!("this comparison is written `{sign}=`, not `={sign}`"),
                ))
            }
            "=" | ":=" if self.expects("==") => {
                Some(self.problem(
                    self.at,
                    format!("a comparison is written `==`, not `{}`", self.found()),
                ))
            }
            _ => None,
        }
    }

    fn found(&self) -> &str {
        self.sentence.text(self.at)
    }

    fn leading_zero(&self) -> Option<Problem> {
        let zero = self
            .at
            .checked_sub(1)
            .filter(|&before| self.sentence.text(before) == "0" && self.kind(self.at) == "NUM")?;
        let start = Some(self.sentence.span(zero))
            .filter(|span| span.end() == self.sentence.span(self.at).start())?
            .start();
        let digits =
            self.sentence.source.text[start..].bytes().take_while(u8::is_ascii_digit).count();
        let span = Span::new(start, start + digits);
        let message = format!(
            "a number cannot have a leading zero, so {} is read as several numbers",
            cite(self.sentence.source.slice(span))
        );
        let plain = Some(self.sentence.source.slice(span).trim_start_matches('0'))
            .filter(|rest| !rest.is_empty());
        Some(Problem::at(span, message).hint(format!("write {}", cite(plain.unwrap_or("0")))))
    }

    /// `do := 1` fails at `do`, and `if := 1` at `:=`.
    fn keyword_as_name(&self) -> Option<Problem> {
        let assigns = |token: usize| matches!(self.sentence.text(token), ":=" | "+=" | "-=" | "*=");
        let keyword = |token: usize| self.is_keyword(self.sentence.text(token));
        let ends_operand = matches!(
            self.kind(self.at + 1),
            ";" | "$" | ")" | "}" | "+" | "*" | "/" | "%" | "<" | ">" | "<=" | ">=" | "==" | "!="
        );
        let is_truth = matches!(self.kind(self.at), "true" | "false");
        let token = if keyword(self.at)
            && self.expects("IDENT")
            && (assigns(self.at + 1) || ends_operand || is_truth)
        {
            self.at
        } else {
            self.at.checked_sub(1).filter(|&before| keyword(before) && assigns(self.at))?
        };
        let hint = if is_truth {
            "variables hold only integers; use 1 and 0"
        } else {
            "choose another name"
        };
        Some(
            self.problem(
                token,
                format!(
                    "{} is a keyword, so it cannot be a variable",
                    cite(self.sentence.text(token))
                ),
            )
            .hint(hint),
        )
    }

    fn bracket(&self) -> Option<Problem> {
        let mut open = Vec::new();
        for token in 0..self.at {
            match self.kind(token) {
                "(" | "{" => open.push(token),
                ")" | "}" => drop(open.pop()),
                _ => {}
            }
        }
        let (found, innermost) =
            (self.kind(self.at), open.last().map(|&token| (token, self.kind(token))));
        match innermost {
            Some((token, "("))
                if self.expects(")")
                    && matches!(found, ";" | "$" | "}" | "{" | "then" | "do" | "else" | "upto") =>
            {
                let line = self.sentence.source.place(self.sentence.span(self.at).start()).0;
                Some(
                    self.problem(token, "this `(` is never closed")
                        .hint(format!("a `)` is missing on line {line}")),
                )
            }
            Some((token, "{")) if found == "$" && self.expects("}") => {
                Some(self.problem(token, "this `{` is never closed").hint("a `}` is missing"))
            }
            None | Some((_, "{")) if found == ")" => {
                Some(self.problem(self.at, "this `)` closes nothing"))
            }
            None if found == "}" => Some(self.problem(self.at, "this `}` closes nothing")),
            _ => None,
        }
    }

    fn semicolon(&self) -> Option<Problem> {
        let before = self.at.checked_sub(1)?;
        match self.kind(self.at) {
            "else" if self.kind(before) == ";" => Some(
                self.problem(before, "this `;` ends the `if`, so the `else` after it has none")
                    .hint("take the `;` out"),
            ),
            "IDENT"
                if matches!(self.found(), "end" | "fi" | "od" | "done" | "endif")
                    && !self.kind(self.at + 1).ends_with('=') =>
            {
                Some(
                    self.problem(self.at, format!("WHILE has no {}", cite(self.found()))).hint(
                        "a branch or a loop body is one statement, or several in `{` and `}`",
                    ),
                )
            }
            "IDENT" | "if" | "while" | "for" | "read" | "write" | "skip" | "break" | "{"
                if self.expects(";") =>
            {
                let problem = Problem::at(
                    Span::at(self.sentence.span(before).end()),
                    format!("a `;` is missing before {}", cite(self.found())),
                );
                Some(problem.hint("statements are parted by `;`, after a `}` too"))
            }
            _ => None,
        }
    }

    fn unexpected(&self) -> Problem {
        let groups: [(&str, &str, &[&str]); 5] = [
            (
                "skip",
                "a statement",
                &["skip", "break", "{", "IDENT", "read", "write", "if", "while", "for"],
            ),
            ("true", "a condition", &["true", "false", "(", "-", "IDENT", "NUM"]),
            ("NUM", "an expression", &["(", "-", "IDENT", "NUM"]),
            ("==", "a comparison", &["==", "!=", "<", ">", "<=", ">="]),
            ("+", "an operator", &["+", "-", "*", "/", "%", "&&", "||"]),
        ];
        let (mut left, mut phrases) = (self.expected.clone(), Vec::new());
        for (sign, phrase, covered) in groups {
            if left.contains(&sign) {
                left.retain(|name| !covered.contains(name));
                phrases.push(phrase.to_owned());
            }
        }
        let phrase = |name: &str| match name {
            "IDENT" => "a variable".into(),
            "STRING" => "a string".into(),
            "$" => "the end of the program".into(),
            _ => cite(name),
        };
        let phrases: Vec<String> = left.into_iter().map(phrase).chain(phrases).collect();
        let found = if self.at < self.sentence.len() {
            format!("found {}", cite(self.found()))
        } else {
            "the program ends".into()
        };
        self.problem(self.at, format!("expected {}, but {found}", either(&phrases)))
    }
}
