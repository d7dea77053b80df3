//! Reads a right side whose operators have been marked, by recursive descent:
//!
//! ```text
//! choices = choice { "|" choice }
//! choice  = { item } [ action ]
//! item    = ( symbol | range | "(" choices ")" | "[" choices "]" | "{" choices "}" ) { "*" | "+" | "?" }
//! ```

use super::names::{EMPTY, EMPTY_ALONE, Names};
use super::tokens::{Kind, Token};
use crate::grammar::reader::draft::{Draft, Word};
use crate::grammar::reader::expansion::Form;
use crate::recursion::deeper;
use crate::source::{Problem, Result, Span, limits};

/// The most in `x{n}`.
const MOST_COPIES: usize = 64;

#[derive(Clone)]
pub(super) struct Choice {
    pub items: Vec<Item>,
    /// The token after `%prec`.
    pub prec: Option<Word>,
    pub action: Option<String>,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum Item {
    Symbol(Word),
    Nested(Nested),
}

#[derive(Clone)]
pub(super) struct Nested {
    pub form: Form,
    pub choices: Vec<Choice>,
    pub span: Span,
}

impl Item {
    fn span(&self) -> Span {
        match self {
            Item::Symbol(word) => word.span,
            Item::Nested(nested) => nested.span,
        }
    }

    fn alone(self) -> Choice {
        Choice { span: self.span(), items: vec![self], prec: None, action: None }
    }
}

pub(super) struct Reader<'a> {
    pub tokens: &'a [Token],
    pub names: &'a Names,
    /// Are nonterminals written as `<list>`, so that a bare `list` is a terminal?
    pub is_bnf: bool,
    pub draft: &'a mut Draft,
    /// Where the last token that was read ends.
    pub at: usize,
}

impl<'a> Reader<'a> {
    fn next_if(&mut self, is_wanted: impl Fn(&Token) -> bool) -> Option<&'a Token> {
        let (first, rest) = self.tokens.split_first().filter(|(first, _)| is_wanted(first))?;
        self.tokens = rest;
        self.at = first.span.end();
        Some(first)
    }

    fn operator(&mut self, among: &str) -> Option<&'a Token> {
        self.next_if(|token| token.kind == Kind::Operator && among.contains(&token.text))
    }

    pub fn choices(&mut self, depth: usize) -> Result<Vec<Choice>> {
        limits::NESTING.check(depth).map_err(|problem| problem.or_at(Span::at(self.at)))?;
        let mut choices = vec![self.choice(depth)?];
        while let Some(bar) = self.next_if(|token| token.kind == Kind::Bar) {
            if bar.text == "||" {
                let message = "a bare `||` could be a terminal or an empty alternative";
                let hint =
                    "put the terminal in quotes, '||', or write the empty alternative as `| ε |`";
                return Err(Problem::at(bar.span, message).hint(hint));
            }
            choices.push(self.choice(depth)?);
        }
        Ok(choices)
    }

    fn choice(&mut self, depth: usize) -> Result<Choice> {
        let start = self.at;
        let mut items = Vec::new();
        while let Some(item) = self.atom(depth)? {
            items.push(self.with_postfixes(item, depth)?);
        }
        let span = match (items.first(), items.last()) {
            (Some(first), Some(last)) => first.span().to(last.span()),
            _ => Span::at(start),
        };
        self.draft.count(span)?;
        let action =
            self.next_if(|token| token.kind == Kind::Action).map(|token| token.text.clone());
        let mut prec = None;
        if let Some(at) =
            items.iter().position(|item| matches!(item, Item::Symbol(word) if word.is("%prec")))
        {
            if let Some(Item::Symbol(token)) = items.get(at + 1) {
                prec = Some(token.clone());
            }
            items.truncate(at);
        }
        let is_alone = items.len() == 1;
        items
            .retain(|item| !matches!(item, Item::Symbol(word) if self.means_empty(word, is_alone)));
        Ok(Choice { items, prec, action, span })
    }

    fn means_empty(&self, word: &Word, is_alone: bool) -> bool {
        let is_among = |signs: &[&str]| signs.iter().any(|sign| word.is(sign));
        let is_sign = is_among(&EMPTY) || (is_alone && is_among(&EMPTY_ALONE));
        word.name.is_empty() || (is_sign && !self.names.contains(&word.name))
    }

    fn atom(&mut self, depth: usize) -> Result<Option<Item>> {
        if let Some(opener) = self.operator("([{") {
            let choices = deeper(|| self.choices(depth + 1))?;
            let Some(closer) = self.operator(")]}") else {
                return Err(Problem::at(
                    opener.span,
                    "an action cannot stand inside these brackets",
                ));
            };
            let form = match opener.text.as_str() {
                "(" => Form::Group,
                "[" => Form::Optional,
                _ => Form::Repeated,
            };
            return Ok(Some(Item::Nested(Nested {
                form,
                choices,
                span: opener.span.to(closer.span),
            })));
        }
        let is_symbol = |token: &Token| token.is_operand() || token.kind == Kind::Unclosed;
        let Some(token) = self.next_if(is_symbol) else { return Ok(None) };
        let span = token.span;
        let Kind::Range(members) = &token.kind else {
            self.draft.count(span)?;
            return Ok(Some(Item::Symbol(self.word(token)?)));
        };
        let mut choices = Vec::new();
        for member in members {
            self.draft.count(span)?;
            choices.push(Item::Symbol(Word::in_quotes(member.clone(), span)).alone());
        }
        Ok(Some(Item::Nested(Nested { form: Form::Range, choices, span })))
    }

    fn word(&self, token: &Token) -> Result<Word> {
        let name = token.text.clone();
        let has_rule = self.names.contains(&name);
        Ok(match token.kind {
            Kind::Unclosed => return Err(unclosed(token.span)),
            Kind::Quoted => Word::in_quotes(name, token.span),
            Kind::Name if self.is_bnf && has_rule => Word::in_quotes(name, token.span),
            // So the report on Algol 60 writes it.
            Kind::Bracketed if name.eq_ignore_ascii_case("empty") && !has_rule => {
                Word::bare("ε", token.span)
            }
            _ => Word::bare(name, token.span),
        })
    }

    fn with_postfixes(&mut self, mut item: Item, depth: usize) -> Result<Item> {
        if let Some(copies) = self.count(item.span())? {
            let span = Span::new(item.span().start(), self.at);
            let choice = Choice { items: vec![item; copies], prec: None, action: None, span };
            item = Item::Nested(Nested { form: Form::Group, choices: vec![choice], span });
        }
        let mut postfixes = 0;
        while let Some(sign) = self.operator("*+?") {
            limits::NESTING.check(depth + postfixes).map_err(|problem| problem.or_at(sign.span))?;
            let form = match sign.text.as_str() {
                "*" => Form::Repeated,
                "+" => Form::Several,
                _ => Form::Optional,
            };
            let span = item.span().to(sign.span);
            // In `{ x }+` the braces only group.
            let choices = match item {
                Item::Nested(nested) if postfixes == 0 && nested.form != Form::Range => {
                    nested.choices
                }
                other => vec![other.alone()],
            };
            item = Item::Nested(Nested { form, choices, span });
            postfixes += 1;
        }
        Ok(item)
    }

    /// Reads the `{6}` that clings to a range or a symbol.
    fn count(&mut self, operand: Span) -> Result<Option<usize>> {
        let [opener, number, closer, rest @ ..] = self.tokens else { return Ok(None) };
        let is_count = opener.kind == Kind::Operator
            && opener.text == "{"
            && opener.span.start() == operand.end();
        if !is_count
            || number.kind != Kind::Name
            || !number.text.starts_with(|c: char| c.is_ascii_digit())
        {
            return Ok(None);
        }
        match number.text.parse() {
            Ok(copies @ ..=MOST_COPIES) if closer.kind == Kind::Operator => {
                self.tokens = rest;
                self.at = closer.span.end();
                self.draft.count_many(copies * operand.range().len(), number.span)?;
                Ok(Some(copies))
            }
            _ => {
                Err(Problem::at(number.span, format!("a count is one number, up to {MOST_COPIES}")))
            }
        }
    }
}

pub(super) fn unclosed(quote: Span) -> Problem {
    Problem::at(quote, "this quote is never closed")
        .hint("a quote as a terminal is written \"'\" or '\"'")
}
