//! The rules of a yacc file.
//!
//! ```text
//! rule        ::= name : alternative { | alternative } [ ; ]
//! alternative ::= { symbol | action | %prec token | %empty }
//! ```
//!
//! Of menhir's additions, those that leave the grammar as it is are skipped, and the rest refused.

use super::declarations::{Declared, declaration};
use super::tokens::{Token, Tokens};
use crate::grammar::action::Code;
use crate::grammar::reader::draft::{Draft, DraftRule, Word};
use crate::host_language::Host;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

/// Reads up to the second `%%`, or to the end. Bison allows declarations here too.
pub(super) fn section(
    tokens: &mut Tokens,
    draft: &mut Draft,
    declared: &mut Declared,
) -> Result<()> {
    loop {
        let (token, span) = tokens.next()?;
        match token {
            Token::Break => return Ok(()),
            Token::Sign(';') | Token::Directive("public") => {}
            Token::Directive("inline") => return Err(needs_menhir(span, "`%inline`")),
            Token::Directive(name) => declaration(name, tokens, draft, declared)?,
            Token::Word(lhs) if !lhs.quoted => rule(&lhs, tokens, draft)?,
            _ => return Err(Problem::at(span, "expected the name of a rule")),
        }
    }
}

/// Reads what follows `lhs`.
fn rule(lhs: &Word, tokens: &mut Tokens, draft: &mut Draft) -> Result<()> {
    let (token, span) = tokens.next()?;
    match token {
        Token::Sign(':') => {}
        Token::Sign('(') => return Err(parameterised(lhs.span, &lhs.name)),
        _ if lhs.name == "let" => return Err(needs_menhir(span, "the `let` form of a rule")),
        _ => return Err(Problem::at(span, format!("expected `:` after {}", cite(&lhs.name)))),
    }
    // The draft's first rule will not do for this, as it may be that of an action.
    if draft.starts.is_empty() {
        draft.starts.push(lhs.clone());
    }
    // In OCaml a first bar is mere layout. In C it ends an empty alternative.
    if tokens.host == Host::OCaml {
        tokens.eat('|')?;
    }
    loop {
        alternative(lhs, tokens, draft)?;
        while tokens.eat(';')? {}
        if !tokens.eat('|')? {
            return Ok(());
        }
    }
}

fn alternative(lhs: &Word, tokens: &mut Tokens, draft: &mut Draft) -> Result<()> {
    let start = tokens.skip_layout()?;
    let mut rule = DraftRule::empty(lhs.clone(), Span::at(start));
    // An action with no symbol after it so far.
    let mut action: Option<Span> = None;
    // For each symbol, what the action may call it.
    let mut names: Vec<Option<String>> = Vec::new();
    let mut given_name: Option<String> = None;
    while !is_at_end_of_alternative(tokens, action)? {
        let (token, span) = tokens.next()?;
        if matches!(token, Token::Word(_) | Token::Alias(_) | Token::Code)
            && let Some(earlier) = action.take()
        {
            rule.rhs.push(mid_rule_action(earlier, tokens, draft)?);
            names.push(None);
        }
        match token {
            Token::Word(word) | Token::Alias(word) => {
                draft.count(span)?;
                rule.span = rule.span.to(span);
                names.push(match tokens.host {
                    Host::OCaml => given_name.take(),
                    Host::C => Some(tokens.reference().unwrap_or(&word.name).to_owned()),
                });
                rule.rhs.push(word);
            }
            Token::Code => action = Some(span),
            Token::Directive("prec") => rule.prec = Some(token_after_prec(tokens)?),
            // Each of these takes a number.
            Token::Directive("dprec" | "expect" | "expect-rr") => {
                tokens.next()?;
            }
            Token::Directive("empty" | "merge") | Token::Sign(';') => {}
            // In menhir's `name = symbol`, the name is no symbol.
            Token::Sign('=') if tokens.host == Host::OCaml => {
                given_name = rule.rhs.pop().map(|name| name.name);
                names.pop();
            }
            _ => return Err(unexpected(&token, span, rule.rhs.last())),
        }
    }
    draft.count(rule.span)?;
    rule.action = action.map(|span| Code { text: tokens.code(span), names });
    draft.rules.push(rule);
    Ok(())
}

fn is_at_end_of_alternative(tokens: &Tokens, action: Option<Span>) -> Result<bool> {
    let is_ocaml = tokens.host == Host::OCaml;
    let mut ahead = *tokens;
    let (next, _) = ahead.next()?;
    Ok(match next {
        // menhir lets a `;` stand between symbols, so in OCaml only one after the action counts.
        Token::Sign(';') => !is_ocaml || action.is_some(),
        Token::Sign('|') | Token::Break | Token::Directive("inline" | "public") => true,
        // The `;` before the next rule is optional, and OCaml has no actions between symbols.
        Token::Word(_) => ahead.eat(':')? || (is_ocaml && action.is_some()),
        _ => false,
    })
}

/// As in bison, an action between symbols becomes a new nonterminal with one empty rule.
fn mid_rule_action(action: Span, tokens: &Tokens, draft: &mut Draft) -> Result<Word> {
    let fresh = Word::bare(format!("$@{}", draft.rules.len() + 1), action);
    let code = Code { text: tokens.code(action), names: Vec::new() };
    draft.rules.push(DraftRule { action: Some(code), ..DraftRule::empty(fresh.clone(), action) });
    draft.count(action)?;
    Ok(fresh)
}

fn token_after_prec(tokens: &mut Tokens) -> Result<Word> {
    match tokens.next()? {
        (Token::Word(word) | Token::Alias(word), _) => Ok(word),
        (_, span) => Err(Problem::at(span, "expected a token after `%prec`")),
    }
}

/// For a token that has no place in an alternative, where it follows the symbol `before`.
fn unexpected(token: &Token, span: Span, before: Option<&Word>) -> Problem {
    match (before, token) {
        (Some(used), Token::Sign('(')) => parameterised(used.span, &used.name),
        (Some(used), Token::Sign(sign @ ('*' | '+' | '?'))) => {
            parameterised(used.span, &format!("{}{sign}", used.name))
        }
        _ => Problem::at(span, "expected a symbol, an action, `|` or `;`"),
    }
}

fn parameterised(span: Span, written: &str) -> Problem {
    needs_menhir(span, &format!("the parameterised rule {}", cite(written)))
}

fn needs_menhir(span: Span, feature: &str) -> Problem {
    Problem::at(span, format!("{feature} needs menhir, which is not supported"))
        .hint("write it out as plain ocamlyacc rules")
}
