//! Turns "the parser is stuck at this token" into the mistake that a student probably made.

use crate::grammar::{Grammar, Symbol, Terminal};
use crate::parser::sentence::Sentence;
use crate::source::escape::{cite, either};
use crate::source::{Problem, Span};

/// The parser could not take token number `at`, where it would have taken any of `expected`.
pub(super) fn explain(
    grammar: &Grammar,
    sentence: &Sentence,
    at: usize,
    expected: &[Terminal],
) -> Problem {
    let expected = expected.iter().map(|&terminal| grammar.name(Symbol::T(terminal))).collect();
    let stuck = Stuck { grammar, sentence, at, expected };
    let diagnoses = [
        Stuck::capital_before,
        Stuck::capital_here,
        Stuck::equals,
        Stuck::leading_zero,
        Stuck::keyword_as_name,
        Stuck::bracket,
        Stuck::semicolon,
    ];
    diagnoses.iter().find_map(|diagnose| diagnose(&stuck)).unwrap_or_else(|| stuck.unexpected())
}

struct Stuck<'a> {
    grammar: &'a Grammar,
    sentence: &'a Sentence,
    at: usize,
    expected: Vec<&'a str>,
}

/// Terminals that are named together in a list of what was expected.
struct Group {
    phrase: &'static str,
    /// If this one is expected, the group is meant.
    witness: &'static str,
    members: &'static [&'static str],
}

const GROUPS: [Group; 5] = [
    Group { phrase: "a statement", witness: "skip", members: STATEMENT_STARTS },
    Group {
        phrase: "a condition",
        witness: "true",
        members: &["true", "false", "(", "-", "IDENT", "NUM"],
    },
    Group { phrase: "an expression", witness: "NUM", members: &["(", "-", "IDENT", "NUM"] },
    Group { phrase: "a comparison", witness: "==", members: &["==", "!=", "<", ">", "<=", ">="] },
    Group { phrase: "an operator", witness: "+", members: &["+", "-", "*", "/", "%", "&&", "||"] },
];

const STATEMENT_STARTS: &[&str] =
    &["skip", "break", "{", "IDENT", "read", "write", "if", "while", "for"];

impl Stuck<'_> {
    /// The terminal of a token: its text, or `IDENT`, `NUM` or `STRING`, or `$` at the end.
    fn kind(&self, token: usize) -> &str {
        let terminal = self.sentence.terminals.get(token).copied().unwrap_or(self.grammar.end());
        self.grammar.name(Symbol::T(terminal))
    }

    fn found(&self) -> &str {
        self.sentence.text(self.at)
    }

    fn before(&self) -> Option<usize> {
        self.at.checked_sub(1)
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

    /// `While x < 1` fails at `x`.
    fn capital_before(&self) -> Option<Problem> {
        let token = self.before()?;
        let keyword = self.keyword_in_lower_case(token)?;
        let was_meant = self.expects(":=") || keyword == "true" || keyword == "false";
        // `For = 1` is a mistaken assignment instead.
        if !was_meant || self.found() == "=" {
            return None;
        }
        Some(self.capital(token, &keyword))
    }

    /// `if a < b Then` fails at `Then`.
    fn capital_here(&self) -> Option<Problem> {
        let keyword = self.keyword_in_lower_case(self.at)?;
        // `to` is another name for `upto`, and so is never among the expected.
        if !self.expects(&keyword) && keyword != "to" {
            return None;
        }
        Some(self.capital(self.at, &keyword))
    }

    /// The keyword that a name would be but for its capitals.
    fn keyword_in_lower_case(&self, token: usize) -> Option<String> {
        let word = self.sentence.text(token).to_lowercase();
        if self.kind(token) == "IDENT" && self.is_keyword(&word) { Some(word) } else { None }
    }

    fn capital(&self, token: usize, keyword: &str) -> Problem {
        let name = cite(self.sentence.text(token));
        self.problem(token, format!("{name} is not a keyword: keywords are in lower case"))
            .hint(format!("write `{keyword}`"))
    }

    fn equals(&self) -> Option<Problem> {
        let found = self.found();
        let next = self.kind(self.at + 1);
        let message = match found {
            "=" | "==" if self.expects(":=") => {
                format!("an assignment is written `:=`, not `{found}`")
            }
            "=" if self.expects("==") && matches!(next, "<" | ">") => {
                format!("this comparison is written `{next}=`, not `={next}`")
            }
            "=" | ":=" if self.expects("==") => {
                format!("a comparison is written `==`, not `{found}`")
            }
            _ => return None,
        };
        Some(self.problem(self.at, message))
    }

    /// `007` is three tokens, and fails at the second.
    fn leading_zero(&self) -> Option<Problem> {
        let before = self.before()?;
        let zero = self.sentence.span(before);
        let is_adjacent = zero.end() == self.sentence.span(self.at).start();
        if self.sentence.text(before) != "0" || self.kind(self.at) != "NUM" || !is_adjacent {
            return None;
        }
        let source = &self.sentence.source;
        let length = source.text[zero.start()..].bytes().take_while(u8::is_ascii_digit).count();
        let span = Span::new(zero.start(), zero.start() + length);
        let digits = source.slice(span);
        let plain = match digits.trim_start_matches('0') {
            "" => "0",
            rest => rest,
        };
        let message = format!(
            "a number cannot have a leading zero, so {} is read as several numbers",
            cite(digits)
        );
        Some(Problem::at(span, message).hint(format!("write {}", cite(plain))))
    }

    /// `do := 1` fails at `do`, and `if := 1` at `:=`.
    fn keyword_as_name(&self) -> Option<Problem> {
        let assigns = |token: usize| matches!(self.sentence.text(token), ":=" | "+=" | "-=" | "*=");
        let is_keyword = |token: usize| self.is_keyword(self.sentence.text(token));
        let ends_operand = matches!(
            self.kind(self.at + 1),
            ";" | "$" | ")" | "}" | "+" | "*" | "/" | "%" | "<" | ">" | "<=" | ">=" | "==" | "!="
        );
        let is_truth = matches!(self.kind(self.at), "true" | "false");
        let stands_as_name = assigns(self.at + 1) || ends_operand || is_truth;

        let token = if is_keyword(self.at) && self.expects("IDENT") && stands_as_name {
            self.at
        } else if is_keyword(self.before()?) && assigns(self.at) {
            self.before()?
        } else {
            return None;
        };
        let keyword = cite(self.sentence.text(token));
        let message = format!("{keyword} is a keyword, so it cannot be a variable");
        let hint = if is_truth {
            "variables hold only integers; use 1 and 0"
        } else {
            "choose another name"
        };
        Some(self.problem(token, message).hint(hint))
    }

    fn bracket(&self) -> Option<Problem> {
        let found = self.kind(self.at);
        let ends_expression =
            matches!(found, ";" | "$" | "}" | "{" | "then" | "do" | "else" | "upto");
        match self.innermost_open_bracket().map(|token| (token, self.kind(token))) {
            Some((token, "(")) if self.expects(")") && ends_expression => {
                let line = self.sentence.source.line_of(self.sentence.span(self.at).start()) + 1;
                let hint = format!("a `)` is missing on line {line}");
                Some(self.problem(token, "this `(` is never closed").hint(hint))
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

    fn innermost_open_bracket(&self) -> Option<usize> {
        let mut open = Vec::new();
        for token in 0..self.at {
            match self.kind(token) {
                "(" | "{" => open.push(token),
                ")" | "}" => {
                    open.pop();
                }
                _ => {}
            }
        }
        open.pop()
    }

    fn semicolon(&self) -> Option<Problem> {
        let before = self.before()?;
        let kind = self.kind(self.at);
        if kind == "else" && self.kind(before) == ";" {
            let message = "this `;` ends the `if`, so the `else` after it has none";
            return Some(self.problem(before, message).hint("take the `;` out"));
        }

        let found = cite(self.found());
        let is_closing_word = matches!(self.found(), "end" | "fi" | "od" | "done" | "endif");
        let is_used_as_name = self.kind(self.at + 1).ends_with('=');
        if is_closing_word && !is_used_as_name {
            let hint = "a branch or a loop body is one statement, or several in `{` and `}`";
            return Some(self.problem(self.at, format!("WHILE has no {found}")).hint(hint));
        }

        if STATEMENT_STARTS.contains(&kind) && self.expects(";") {
            let gap = Span::at(self.sentence.span(before).end());
            let problem = Problem::at(gap, format!("a `;` is missing before {found}"));
            return Some(problem.hint("statements are parted by `;`, after a `}` too"));
        }
        None
    }

    /// Where no likely mistake fits, it lists what could have come.
    fn unexpected(&self) -> Problem {
        let mut singles = self.expected.clone();
        let mut groups = Vec::new();
        for group in GROUPS {
            if singles.contains(&group.witness) {
                singles.retain(|name| !group.members.contains(name));
                groups.push(group.phrase.to_owned());
            }
        }
        let mut phrases: Vec<String> = singles.into_iter().map(phrase_for).collect();
        phrases.extend(groups);

        let found = if self.at < self.sentence.len() {
            format!("found {}", cite(self.found()))
        } else {
            "the program ends".into()
        };
        self.problem(self.at, format!("expected {}, but {found}", either(&phrases)))
    }
}

fn phrase_for(terminal: &str) -> String {
    match terminal {
        "IDENT" => "a variable".into(),
        "STRING" => "a string".into(),
        "$" => "the end of the program".into(),
        _ => cite(terminal),
    }
}
