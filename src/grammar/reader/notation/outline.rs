//! Gathers the lines of a file into rules. A line is a directive, a rule, or more of the rule above.

use rustc_hash::FxHashMap;

use super::labels;
use super::names::{EMPTY, Names};
use super::tokens::{Kind, Line, Token};
use crate::source::{Problem, Span};

pub(super) struct Written {
    /// Never empty.
    pub lhs: Vec<Token>,
    pub arrow: Span,
    pub rhs: Vec<Token>,
    /// That of its first line.
    indent: usize,
    /// Its further lines that nothing but a closing `;` would tie to it.
    pub loose_lines: Vec<Span>,
}

#[derive(Default)]
pub(super) struct Outline {
    pub rules: Vec<Written>,
    /// Each from its `%` on.
    pub directives: Vec<Vec<Token>>,
    /// If that is what most rules are written with.
    pub weak_arrow: Option<String>,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

pub(super) fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

/// How many of the tokens make the first word.
pub(super) fn first_word(tokens: &[Token]) -> usize {
    let is_part = |token: &Token| token.is_bare() && !token.is_arrow() && !token.is_weak_arrow();
    match tokens.first() {
        Some(first) if first.kind == Kind::Bracketed => 1,
        Some(first) if is_part(first) => {
            1 + tokens
                .windows(2)
                .take_while(|two| two[0].touches(&two[1]) && is_part(&two[1]))
                .count()
        }
        _ => 0,
    }
}

/// The token after the first word.
pub(super) fn after_first_word(tokens: &[Token]) -> Option<&Token> {
    tokens.get(Some(first_word(tokens)).filter(|&length| length > 0)?)
}

impl Outline {
    pub fn of(lines: Vec<Line>) -> Outline {
        let (directives, mut lines): (Vec<Line>, Vec<Line>) =
            lines.into_iter().partition(is_directive);
        labels::remove(&mut lines);
        let mut outline = Outline {
            directives: directives.into_iter().map(|line| line.tokens).collect(),
            weak_arrow: usual_weak_arrow(&lines),
            ..Outline::default()
        };
        let has_arrow = |line: &&Line| after_first_word(&line.tokens).is_some_and(Token::is_arrow);
        let defined =
            lines.iter().filter(has_arrow).map(|line| line.tokens[0].text.clone()).collect();
        // In the standards of C and Java, each line under `name:` is an alternative.
        let has_bars = lines
            .iter()
            .flat_map(|line| &line.tokens)
            .any(|token| token.text == "|" && token.kind == Kind::Bar);
        let lists_alternatives = !has_bars && outline.weak_arrow.as_deref() == Some(":");

        let mut lines = lines.into_iter().peekable();
        while let Some(mut line) = lines.next() {
            let is_lone_name = first_word(&line.tokens) == line.tokens.len();
            let begins_with_arrow =
                |next: &Line| next.tokens[0].is_arrow() || outline.is_usual(&next.tokens[0]);
            if is_lone_name
                && !outline.is_indented(&line)
                && let Some(next) = lines.next_if(begins_with_arrow)
            {
                line.tokens.extend(next.tokens);
            }
            match outline.arrow_in(&line, &defined) {
                Some(0) => outline.add_alternative(line.tokens),
                Some(at) => outline.begin_rule(line, at),
                None => outline.go_on(line, lists_alternatives),
            }
        }
        outline
    }

    fn is_usual(&self, token: &Token) -> bool {
        self.weak_arrow.as_ref().is_some_and(|arrow| token.is_sign(arrow))
    }

    fn is_indented(&self, line: &Line) -> bool {
        self.rules.last().is_some_and(|rule| line.indent > rule.indent)
    }

    /// Does the rule above end in a sign that asks for more?
    fn is_open(&self) -> bool {
        let asks = |last: &Token| {
            last.kind == Kind::Bar || [",", "(", "[", "{"].iter().any(|sign| last.is_sign(sign))
        };
        self.rules.last().is_some_and(|rule| rule.rhs.last().is_none_or(asks))
    }

    fn is_awaited(&self, line: &Line) -> bool {
        self.is_indented(line) && self.is_open()
    }

    /// The place of the arrow, if the line has one. `defined` have rules with a sure arrow.
    fn arrow_in(&self, line: &Line, defined: &Names) -> Option<usize> {
        let tokens = &line.tokens;
        let word = first_word(tokens);
        let names = tokens.iter().take_while(|token| token.kind == Kind::Name).count();
        // ISO EBNF allows blanks in a name.
        let usual_at = if self.is_indented(line) { word } else { word.max(names) };
        if tokens.get(usual_at).is_some_and(|token| self.is_usual(token)) && !self.is_awaited(line)
        {
            return Some(usual_at);
        }
        let goes_on =
            tokens[0].kind == Kind::Bar || (self.weak_arrow.is_some() && self.is_indented(line));
        if let Some(at) = tokens.iter().position(Token::is_arrow).filter(|_| !goes_on) {
            return Some(at);
        }
        let has_no_other_rule =
            tokens[0].kind == Kind::Bracketed && !defined.contains(&tokens[0].text);
        let is_free = !self.is_indented(line) && (!self.is_open() || has_no_other_rule);
        let has_weak_arrow = after_first_word(tokens).is_some_and(Token::is_weak_arrow);
        if has_weak_arrow && tokens.len() > word + 1 && is_free { Some(word) } else { None }
    }

    fn begin_rule(&mut self, Line { indent, tokens: mut lhs }: Line, arrow_at: usize) {
        let rhs = lhs.split_off(arrow_at + 1);
        let arrow = lhs.pop().expect("the arrow is there").span;
        let is_sign = |only: &Token| {
            only.is_sign("$") || only.text == "λ" || EMPTY.contains(&only.text.as_str())
        };
        if let Some(bar) = lhs.iter().find(|token| token.kind == Kind::Bar) {
            self.errors.push(Problem::at(bar.span, "a left side cannot hold a `|`"));
        } else if let [only] = &lhs[..]
            && only.kind != Kind::Bracketed
            && (!only.is_bare() || is_sign(only))
        {
            self.errors.push(Problem::at(only.span, "a left side must be a nonterminal"));
        }
        self.rules.push(Written { lhs, arrow, rhs, indent, loose_lines: Vec::new() });
    }

    /// For a line that begins with the arrow.
    fn add_alternative(&mut self, mut tokens: Vec<Token>) {
        let Some(rule) = self.rules.last_mut() else {
            return self.errors.push(Problem::at(tokens[0].span, "this rule has no left side"));
        };
        tokens[0] = bar(tokens[0].span);
        rule.rhs.extend(tokens);
    }

    fn go_on(&mut self, line: Line, lists_alternatives: bool) {
        let span = span_of(&line.tokens);
        let begins_with_bar = line.tokens[0].kind == Kind::Bar;
        let ends_in_bar =
            |rule: &Written| rule.rhs.last().is_some_and(|last| last.kind == Kind::Bar);
        let is_tied = begins_with_bar
            || self.is_indented(&line)
            || self.rules.last().is_some_and(ends_in_bar);
        let Some(rule) = self.rules.last_mut() else {
            let lone_bar = Problem::at(span, "this `|` has no rule above it to continue");
            return self.errors.push(if begins_with_bar { lone_bar } else { no_arrow(span) });
        };
        if rule.rhs.is_empty() && begins_with_bar {
            let warning = "this `|` is read as following an empty alternative";
            let hint = "write `ε` before it if that is meant, and else take it out";
            self.warnings.push(Problem::warning(line.tokens[0].span, warning).hint(hint));
        }
        if !is_tied {
            rule.loose_lines.push(span);
        } else if lists_alternatives && !rule.rhs.is_empty() && !line.tokens[0].is_sign(";") {
            rule.rhs.push(bar(Span::at(span.start())));
        }
        rule.rhs.extend(line.tokens);
    }
}

impl Written {
    /// The rule that follows this one on its line.
    pub fn next_on_line(&self, lhs: Token, arrow: Span, rhs: Vec<Token>) -> Written {
        Written { lhs: vec![lhs], arrow, rhs, indent: self.indent, loose_lines: Vec::new() }
    }
}

fn bar(span: Span) -> Token {
    Token { kind: Kind::Bar, text: "|".into(), span }
}

pub(super) fn no_arrow(line: Span) -> Problem {
    Problem::at(line, "this line has no arrow")
        .hint("a rule is `S -> a S b | ε`; indent a line that goes on with one, or put `#` before a remark")
}

fn is_directive(line: &Line) -> bool {
    let is_in_rule = |word: &Token| word.text == "empty" || word.text == "prec";
    matches!(&line.tokens[..], [sign, word, ..] if sign.is_sign("%") && sign.touches(word) && !is_in_rule(word))
}

/// The weak arrow that begins more lines than the sure ones do.
fn usual_weak_arrow(lines: &[Line]) -> Option<String> {
    let mut sure = 0;
    let mut weak: FxHashMap<&str, usize> = FxHashMap::default();
    let mut above: Option<&Line> = None;
    for line in lines {
        let follows_name = above.is_some_and(|line| first_word(&line.tokens) == line.tokens.len());
        let follows_bar =
            above.and_then(|line| line.tokens.last()).is_some_and(|last| last.kind == Kind::Bar);
        let names = line.tokens.iter().take_while(|token| token.kind == Kind::Name).count();
        let at = first_word(&line.tokens).max(names);
        match line.tokens.get(at) {
            Some(token) if token.is_arrow() => sure += 1,
            // An indented line after a sure rule may well be `id = value`.
            Some(token)
                if token.is_weak_arrow()
                    && !follows_bar
                    && (at > 0 || follows_name)
                    && (sure == 0 || line.indent == 0) =>
            {
                *weak.entry(&token.text).or_default() += 1;
            }
            _ => {}
        }
        above = Some(line);
    }
    let (arrow, count) = weak.into_iter().max_by_key(|&(arrow, count)| (count, arrow))?;
    if count > sure { Some(arrow.into()) } else { None }
}
