//! The rules of a `.y` file.
//!
//! ```text
//! rule        ::= name : alternative { | alternative } [ ; ]
//! alternative ::= { symbol | action | %prec token | %empty }
//! ```

use super::declarations::{Declared, declaration};
use super::tokens::{Token, Tokens};
use crate::grammar::action::Code;
use crate::grammar::reader::draft::{Draft, DraftRule, Word};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span};

/// Reads up to the second `%%`, or to the end. Bison allows declarations here too.
pub(super) fn section(
    tokens: &mut Tokens,
    draft: &mut Draft,
    declared: &mut Declared,
) -> Result<()> {
    // The draft's first rule will not do as the start, as it may be that of an action.
    let mut first = None;
    loop {
        let (token, span) = tokens.next()?;
        match token {
            Token::Break if draft.starts.is_empty() => {
                draft.starts.extend(first);
                return Ok(());
            }
            Token::Break => return Ok(()),
            Token::Sign(';') => {}
            Token::Directive(name) => declaration(name, tokens, draft, declared)?,
            Token::Word(lhs) if !lhs.quoted => {
                first.get_or_insert(lhs.clone());
                rule(&lhs, tokens, draft)?;
            }
            _ => return Err(Problem::at(span, "expected the name of a rule")),
        }
    }
}

/// Reads what follows `lhs`.
fn rule(lhs: &Word, tokens: &mut Tokens, draft: &mut Draft) -> Result<()> {
    let (token, span) = tokens.next()?;
    if !matches!(token, Token::Sign(':')) {
        return Err(Problem::at(span, format!("expected `:` after {}", cite(&lhs.name))));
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
    while !is_at_end_of_alternative(tokens)? {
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
                names.push(Some(tokens.reference().unwrap_or(&word.name).to_owned()));
                rule.rhs.push(word);
            }
            Token::Code => action = Some(span),
            Token::Directive("prec") => rule.prec = Some(token_after_prec(tokens)?),
            // Each of these takes a number.
            Token::Directive("dprec" | "expect" | "expect-rr") => {
                tokens.next()?;
            }
            Token::Directive("empty" | "merge") | Token::Sign(',') => {}
            _ => return Err(Problem::at(span, "expected a symbol, an action, `|` or `;`")),
        }
    }
    draft.count(rule.span)?;
    rule.action = action.map(|span| Code { text: tokens.code(span), names });
    draft.rules.push(rule);
    Ok(())
}

fn is_at_end_of_alternative(tokens: &Tokens) -> Result<bool> {
    let mut ahead = *tokens;
    Ok(match ahead.next()?.0 {
        Token::Sign(';' | '|') | Token::Break => true,
        // The `;` before the next rule or declaration is optional.
        Token::Word(_) => ahead.eat(':')?,
        Token::Directive(name) => {
            !["prec", "empty", "dprec", "merge", "expect", "expect-rr"].contains(&name)
        }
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

pub(super) fn token_after_prec(tokens: &mut Tokens) -> Result<Word> {
    match tokens.next()? {
        (Token::Word(word) | Token::Alias(word), _) => Ok(word),
        (_, span) => Err(Problem::at(span, "expected a token after `%prec`")),
    }
}
