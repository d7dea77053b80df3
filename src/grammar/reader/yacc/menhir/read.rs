//! Reads the two forms of a rule, by recursive descent.
//!
//! ```text
//! rule     ::= [%public] [%inline] name [( names )] : branches
//!            | [%public] let name [( names )] (:= | ==) branches
//! branches ::= [|] branch { | branch }
//! branch   ::= { [pattern =] use [;] } [%prec token] [action] [%prec token]
//! use      ::= name [( branches {, branches} )] { ? | * | + }
//! action   ::= '{' OCaml '}' | < Constructor >
//! ```

use super::{Branch, Definition, Use};
use crate::grammar::reader::draft::{Draft, Word};
use crate::grammar::reader::yacc::rules::token_after_prec;
use crate::grammar::reader::yacc::tokens::{Token, Tokens};
use crate::recursion::deeper;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, limits};

/// The way in which a rule is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// A branch with no action has that of the next.
    Colon,
    /// A branch with no action has the value of its last symbol.
    Let,
}

struct Reader<'r, 'a> {
    tokens: &'r mut Tokens<'a>,
    draft: &'r mut Draft,
    form: Form,
}

pub(super) fn definitions(tokens: &mut Tokens, draft: &mut Draft) -> Result<Vec<Definition>> {
    let mut definitions = Vec::new();
    let mut is_inline = false;
    loop {
        let (token, span) = tokens.next()?;
        match token {
            Token::Break => return Ok(definitions),
            Token::Sign(';') | Token::Directive("public") => {}
            Token::Directive("inline") => is_inline = true,
            Token::Word(first) if !first.quoted => {
                let form = if first.name == "let" && matches!(tokens.peek()?, Token::Word(_)) {
                    Form::Let
                } else {
                    Form::Colon
                };
                let mut reader = Reader { tokens, draft, form };
                let name = if form == Form::Let { reader.word()? } else { first };
                definitions.push(reader.definition(name, std::mem::take(&mut is_inline))?);
            }
            _ => return Err(Problem::at(span, "expected the name of a rule")),
        }
    }
}

impl Reader<'_, '_> {
    fn word(&mut self) -> Result<Word> {
        match self.tokens.next()? {
            (Token::Word(word) | Token::Alias(word), span) => self.draft.count(span).map(|()| word),
            (_, span) => Err(Problem::at(span, "expected a symbol, an action, `|` or `;`")),
        }
    }

    fn expect(&mut self, sign: char, after: &str) -> Result<()> {
        if self.tokens.eat(sign)? {
            return Ok(());
        }
        Err(Problem::at(self.tokens.next()?.1, format!("expected `{sign}` after {}", cite(after))))
    }

    fn definition(&mut self, name: Word, mut is_inline: bool) -> Result<Definition> {
        let mut parameters = Vec::new();
        if self.tokens.eat('(')? {
            while !self.tokens.eat(')')? {
                parameters.push(self.word()?.name);
                self.tokens.eat(',')?;
            }
        }
        if self.form == Form::Let && self.tokens.eat('=')? {
            is_inline = true;
        } else {
            self.expect(':', &name.name)?;
        }
        if self.form == Form::Let {
            self.expect('=', &name.name)?;
        }
        Ok(Definition { name, parameters, is_inline, branches: self.branches(0)? })
    }

    fn branches(&mut self, depth: usize) -> Result<Vec<Branch>> {
        limits::EXPANSION
            .check(depth)
            .map_err(|problem| problem.or_at(Span::at(self.tokens.read_so_far().len())))?;
        self.tokens.eat('|')?;
        let mut branches = vec![self.branch(depth)?];
        while self.tokens.eat('|')? {
            branches.push(self.branch(depth)?);
        }
        for at in (1..branches.len()).rev().filter(|_| self.form == Form::Colon) {
            if branches[at - 1].action.is_none() {
                let shared = branches[at].action.clone();
                branches[at - 1].action = shared;
            }
        }
        Ok(branches)
    }

    fn branch(&mut self, depth: usize) -> Result<Branch> {
        let mut branch = Branch { span: Span::at(self.tokens.skip_layout()?), ..Branch::default() };
        loop {
            if let Some(constructor) = self.tokens.constructor().filter(|_| self.form == Form::Let)
            {
                let named = branch.symbols.iter().zip(1..).filter(|((name, _), _)| name.is_some());
                let parts: Vec<String> = named.map(|(_, place)| format!("${place}")).collect();
                branch.action = Some(format!("{constructor} ({})", parts.join(", ")));
            }
            let mut ahead = *self.tokens;
            match ahead.next()? {
                (Token::Code, span) if branch.action.is_none() => {
                    branch.action = Some(ahead.code(span));
                }
                (Token::Directive("prec"), _) => branch.prec = Some(token_after_prec(&mut ahead)?),
                (Token::Sign(';'), _) => {}
                (Token::Sign(','), _) if depth == 0 => {}
                (Token::Word(word), _)
                    if branch.action.is_some() || word.is("let") || ahead.eat(':')? =>
                {
                    break;
                }
                (
                    Token::Sign('|' | ',' | ')')
                    | Token::Break
                    | Token::Directive("inline" | "public"),
                    _,
                ) => break,
                _ => {
                    let name = self.pattern()?;
                    let symbol = self.symbol(depth)?;
                    branch.span = branch.span.to(Span::at(self.tokens.read_so_far().len()));
                    branch.symbols.push((name, symbol));
                    continue;
                }
            }
            *self.tokens = ahead;
        }
        if self.form == Form::Let && branch.action.is_none() && !branch.symbols.is_empty() {
            branch.action = Some(format!("${}", branch.symbols.len()));
        }
        self.draft.count(branch.span)?;
        Ok(branch)
    }

    /// Reads any `name =`, `~ =` or `(a, b) =`.
    fn pattern(&mut self) -> Result<Option<String>> {
        let mut ahead = *self.tokens;
        let name = match ahead.next()?.0 {
            Token::Word(word) => word.name,
            Token::Sign('~') => "~".into(),
            Token::Sign('(') => {
                while !matches!(ahead.peek()?, Token::Sign('=') | Token::Break) {
                    ahead.next()?;
                }
                "()".into()
            }
            _ => return Ok(None),
        };
        if !ahead.eat('=')? {
            return Ok(None);
        }
        *self.tokens = ahead;
        Ok(match (name.as_str(), ahead.peek()?) {
            ("_", _) => None,
            ("~", Token::Word(symbol)) => Some(symbol.name),
            _ => Some(name),
        })
    }

    fn symbol(&mut self, depth: usize) -> Result<Use> {
        let name = self.word()?;
        let start = name.span.start();
        let mut arguments = Vec::new();
        if self.tokens.eat('(')? {
            while !self.tokens.eat(')')? {
                arguments.push(deeper(|| self.argument(depth + 1))?);
                if !self.tokens.eat(',')? {
                    self.expect(')', &name.name)?;
                    break;
                }
            }
        }
        let span = |tokens: &Tokens| Span::new(start, tokens.read_so_far().len());
        let mut symbol = Use::Named { name, arguments, span: span(self.tokens) };
        for levels in depth.. {
            limits::EXPANSION.check(levels).map_err(|problem| problem.or_at(span(self.tokens)))?;
            let name = match self.tokens.peek()? {
                Token::Sign('?') => "option",
                Token::Sign('*') => "list",
                Token::Sign('+') => "nonempty_list",
                _ => break,
            };
            self.tokens.next()?;
            let span = span(self.tokens);
            symbol = Use::Named { name: Word::bare(name, span), arguments: vec![symbol], span };
        }
        Ok(symbol)
    }

    fn argument(&mut self, depth: usize) -> Result<Use> {
        let mut branches = self.branches(depth)?;
        if let [Branch { symbols, action, .. }] = &mut branches[..]
            && matches!(symbols[..], [(None, _)])
            && action.as_ref().is_none_or(|action| action == "$1")
        {
            return Ok(symbols.remove(0).1);
        }
        Ok(Use::Anonymous(branches))
    }
}
