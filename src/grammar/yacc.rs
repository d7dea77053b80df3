//! Reads the grammar out of a yacc, bison or ocamlyacc file, and skips its code.

use rustc_hash::FxHashSet;

use super::Associativity;
use super::draft::{Draft, DraftRule, Word};
use crate::host_language::Host;
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

#[derive(Clone, Debug)]
enum Token<'a> {
    Word(Word),
    /// A string, which may be the alias of a token.
    Alias(Word),
    Directive(&'a str),
    Code,
    Sign(char),
    /// `%%`, or the end of the file.
    Break,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    host: Host,
    draft: Draft,
    declared: FxHashSet<String>,
}

pub(super) fn read(text: &str, host: Host) -> Result<Draft> {
    let manner = if host == Host::OCaml { "read as ocamlyacc" } else { "read as yacc" };
    let declared = FxHashSet::from_iter(["error", "YYEOF", "YYUNDEF", "YYerror"].map(String::from));
    let mut reader = Reader {
        cursor: Cursor::new(text),
        host,
        draft: Draft { manner, ..Draft::default() },
        declared,
    };
    reader.declarations()?;
    reader.rules()?;
    reader.check_names()?;
    Ok(reader.draft)
}

impl<'a> Reader<'a> {
    fn skip_layout(&mut self) -> Result<()> {
        loop {
            let before = self.cursor.at;
            Host::C.skip_layout(&mut self.cursor)?;
            self.host.skip_layout(&mut self.cursor)?;
            if self.cursor.at == before {
                return Ok(());
            }
        }
    }

    fn next(&mut self) -> Result<(Token<'a>, Span)> {
        self.skip_layout()?;
        let (start, host) = (self.cursor.at, self.host);
        let unclosed = |what: &str| {
            Problem::at(Span::new(start, start + 1), format!("this {what} is never closed"))
        };
        let word = |name: String, quoted: bool, cursor: &Cursor| Word {
            name,
            quoted,
            span: cursor.since(start),
        };
        let in_name =
            |c: char| is_name_char(c) || c == '.' || c == if host == Host::C { '-' } else { '\'' };
        let token = match self.cursor.peek() {
            None => Token::Break,
            Some('%') if self.cursor.eat("%%") => Token::Break,
            Some('%') if self.cursor.eat("%{") => {
                self.skip_header().then_some(Token::Code).ok_or_else(|| unclosed("`%{`"))?
            }
            Some('%') if self.cursor.eat("%") => {
                Token::Directive(self.cursor.take_while(|c| is_name_char(c) || c == '-'))
            }
            Some('{') => host.skip_braces(&mut self.cursor).map(|_| Token::Code)?,
            Some('<') => return if self.skip_type() { self.next() } else { Err(unclosed("`<`")) },
            Some('[') => {
                return if self.cursor.skip_past("]") { self.next() } else { Err(unclosed("`[`")) };
            }
            Some('"') => Token::Alias(word(
                host.quoted(&mut self.cursor, '"').ok_or_else(|| unclosed("string"))?,
                true,
                &self.cursor,
            )),
            Some('\'') => {
                let c =
                    Host::C.char_literal(&mut self.cursor).ok_or_else(|| unclosed("character"))?;
                Token::Word(word(
                    if is_name_char(c) { format!("'{c}'") } else { c.into() },
                    true,
                    &self.cursor,
                ))
            }
            Some(c) if is_name_char(c) => {
                Token::Word(word(self.cursor.take_while(in_name).into(), false, &self.cursor))
            }
            Some(_) => Token::Sign(self.cursor.bump().unwrap_or_default()),
        };
        Ok((token, self.cursor.since(start)))
    }

    fn peek(&mut self) -> Result<Token<'a>> {
        let saved = self.cursor;
        let next = self.next();
        self.cursor = saved;
        Ok(next?.0)
    }

    /// A `%}` in a string or a comment ends nothing, unless the code cannot be lexed at all.
    fn skip_header(&mut self) -> bool {
        let mut ahead = self.cursor;
        while self.host.skip_layout(&mut ahead).is_ok() {
            if ahead.sees("%}") {
                self.cursor = ahead;
                break;
            } else if !matches!(self.host.next_piece(&mut ahead), Ok(Some(_))) {
                break;
            }
        }
        self.cursor.skip_past("%}")
    }

    /// A type may hold `->`, `[> …]` and nested `<…>`.
    fn skip_type(&mut self) -> bool {
        let mut depth = 0;
        loop {
            if ["->", "[>", "[<"].iter().any(|sign| self.cursor.eat(sign)) {
                continue;
            }
            match self.cursor.bump() {
                None => return false,
                Some('<') => depth += 1,
                Some('>') if depth == 1 => return true,
                Some('>') => depth -= 1,
                Some(_) => {}
            }
        }
    }

    fn declarations(&mut self) -> Result<()> {
        loop {
            match self.next()? {
                (Token::Break, span) if span.is_empty() => {
                    return Err(Problem::at(span, "there is no `%%` before the rules"));
                }
                (Token::Break, _) => return Ok(()),
                (Token::Directive(name), _) => self.declaration(name)?,
                (Token::Code | Token::Sign(';'), _) => {}
                (_, span) => {
                    return Err(Problem::at(
                        span,
                        "expected a declaration such as `%token`, or `%%`",
                    ));
                }
            }
        }
    }

    fn declaration(&mut self, directive: &str) -> Result<()> {
        let mut words: Vec<Word> = Vec::new();
        while !matches!(self.peek()?, Token::Break | Token::Directive(_) | Token::Sign(';')) {
            match (self.next()?.0, words.last()) {
                (Token::Alias(alias), Some(token)) if directive == "token" => {
                    drop(self.draft.aliases.insert(alias.name, token.name.clone()))
                }
                (Token::Word(word) | Token::Alias(word), _)
                    if word.quoted || !word.name.starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    self.draft.count(word.span)?;
                    // `_("text")` is an alias marked for translation.
                    words.extend(Some(word).filter(|word| word.name != "_"));
                }
                _ => {}
            }
        }
        // `%binary` and `%term` are old names for `%nonassoc` and `%token`.
        let associativity =
            Associativity::named(if directive == "binary" { "nonassoc" } else { directive });
        if matches!(directive, "token" | "term") || associativity.is_some() {
            self.declared.extend(words.iter().map(|word| word.name.clone()));
        }
        match associativity {
            Some(associativity) => self.draft.levels.push((associativity, words)),
            None if directive == "start" => self.draft.starts.extend(words),
            None if directive.ends_with("default-prec") => {
                self.draft.needs_prec = directive.starts_with("no")
            }
            None => {}
        }
        Ok(())
    }

    fn rules(&mut self) -> Result<()> {
        loop {
            match self.next()? {
                (Token::Break, _) => return Ok(()),
                (Token::Sign(';'), _) => {}
                (Token::Directive("inline"), span) => return Err(menhir(span, "`%inline`")),
                (Token::Directive("public"), _) => {}
                (Token::Directive(name), _) => self.declaration(name)?,
                (Token::Word(lhs), _) if !lhs.quoted => match self.next()? {
                    (Token::Sign(':'), _) => self.alternatives(lhs)?,
                    (Token::Sign('('), _) => {
                        return Err(menhir(
                            lhs.span,
                            &format!("the parameterised rule {}", cite(&lhs.name)),
                        ));
                    }
                    (_, span) if lhs.name == "let" => {
                        return Err(menhir(span, "the `let` form of a rule"));
                    }
                    (_, span) => {
                        return Err(Problem::at(
                            span,
                            format!("expected `:` after {}", cite(&lhs.name)),
                        ));
                    }
                },
                (_, span) => return Err(Problem::at(span, "expected the name of a rule")),
            }
        }
    }

    /// Does the next rule begin here? The `;` before it is optional.
    fn sees_next_rule(&mut self) -> Result<bool> {
        let saved = self.cursor;
        let begins =
            matches!(self.next()?.0, Token::Word(_)) && matches!(self.next()?.0, Token::Sign(':'));
        self.cursor = saved;
        Ok(begins)
    }

    fn alternatives(&mut self, lhs: Word) -> Result<()> {
        if self.draft.starts.is_empty() {
            self.draft.starts.push(lhs.clone());
        }
        if self.host == Host::OCaml && matches!(self.peek()?, Token::Sign('|')) {
            self.next()?;
        }
        loop {
            self.alternative(&lhs)?;
            while matches!(self.peek()?, Token::Sign(';')) {
                self.next()?;
            }
            if !matches!(self.peek()?, Token::Sign('|')) {
                return Ok(());
            }
            self.next()?;
        }
    }

    fn alternative(&mut self, lhs: &Word) -> Result<()> {
        self.skip_layout()?;
        let mut rule = DraftRule {
            lhs: vec![lhs.clone()],
            rhs: Vec::new(),
            prec: None,
            span: Span::at(self.cursor.at),
        };
        let mut action: Option<Span> = None;
        loop {
            match self.peek()? {
                // menhir lets a `;` stand between symbols, so in OCaml only one after the action ends the rule.
                Token::Sign(';') if self.host == Host::OCaml && action.is_none() => {}
                Token::Sign('|' | ';') | Token::Break | Token::Directive("inline" | "public") => {
                    break;
                }
                Token::Word(_) if self.sees_next_rule()? => break,
                Token::Word(_) if self.host == Host::OCaml && action.is_some() => break,
                _ => {}
            }
            let (token, span) = self.next()?;
            if let (Token::Word(_) | Token::Alias(_) | Token::Code, Some(inside)) = (&token, action)
            {
                let fresh = Word {
                    name: format!("$@{}", self.draft.rules.len() + 1),
                    quoted: false,
                    span: inside,
                };
                self.draft.rules.push(DraftRule {
                    lhs: vec![fresh.clone()],
                    rhs: Vec::new(),
                    prec: None,
                    span: inside,
                });
                self.draft.count(inside)?;
                rule.rhs.push(fresh);
                action = None;
            }
            match token {
                Token::Word(word) | Token::Alias(word) => {
                    self.draft.count(span)?;
                    rule.span = rule.span.to(span);
                    rule.rhs.push(word);
                }
                Token::Code => action = Some(span),
                Token::Directive("prec") => match self.next()? {
                    (Token::Word(word) | Token::Alias(word), _) => rule.prec = Some(word),
                    (_, span) => return Err(Problem::at(span, "expected a token after `%prec`")),
                },
                Token::Directive("dprec" | "expect" | "expect-rr") => drop(self.next()?),
                Token::Directive("empty" | "merge") | Token::Sign(';') => {}
                // menhir's `name = symbol`
                Token::Sign('=') if self.host == Host::OCaml => drop(rule.rhs.pop()),
                Token::Sign(sign @ ('(' | '*' | '+' | '?')) if !rule.rhs.is_empty() => {
                    let used = &rule.rhs[rule.rhs.len() - 1];
                    let written = if sign == '(' {
                        used.name.clone()
                    } else {
                        format!("{}{sign}", used.name)
                    };
                    return Err(menhir(
                        used.span,
                        &format!("the parameterised rule {}", cite(&written)),
                    ));
                }
                _ => return Err(Problem::at(span, "expected a symbol, an action, `|` or `;`")),
            }
        }
        self.draft.count(rule.span)?;
        self.draft.rules.push(rule);
        Ok(())
    }

    fn check_names(&self) -> Result<()> {
        let defined: FxHashSet<&str> =
            self.draft.rules.iter().map(|rule| rule.lhs[0].name.as_str()).collect();
        for rule in &self.draft.rules {
            if self.declared.contains(&rule.lhs[0].name) {
                return Err(Problem::at(
                    rule.lhs[0].span,
                    format!("{} is a token, so it cannot have rules", cite(&rule.lhs[0].name)),
                ));
            }
            if let Some(word) = rule.rhs.iter().find(|word| {
                !word.quoted
                    && !defined.contains(&*word.name)
                    && !self.declared.contains(&word.name)
            }) {
                return Err(Problem::at(
                    word.span,
                    format!("{} is not declared as a token and has no rules", cite(&word.name)),
                ));
            }
        }
        Ok(())
    }
}

fn menhir(span: Span, feature: &str) -> Problem {
    Problem::at(span, format!("{feature} needs menhir, which is not supported"))
        .hint("write it out as plain ocamlyacc rules")
}
