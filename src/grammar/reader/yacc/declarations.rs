//! The declarations of a yacc file. Those that say nothing about the grammar are skipped.
//!
//! ```text
//! %token NUM 300 "number" PLUS     tokens, each perhaps with a code and an alias
//! %left PLUS '-'                   a level of precedence, tighter than those before it
//! %start program                   start symbols
//! ```

use rustc_hash::FxHashSet;

use super::tokens::{Token, Tokens};
use crate::grammar::reader::draft::{Draft, Level, Word, associativity_of};
use crate::source::{Problem, Result};

/// The names that have been declared as tokens.
pub(super) type Declared = FxHashSet<String>;

/// Reads up to and past the first `%%`.
pub(super) fn section(
    tokens: &mut Tokens,
    draft: &mut Draft,
    declared: &mut Declared,
) -> Result<()> {
    loop {
        let (token, span) = tokens.next()?;
        match token {
            Token::Break if span.is_empty() => {
                return Err(Problem::at(span, "there is no `%%` before the rules"));
            }
            Token::Break => return Ok(()),
            Token::Directive(name) => declaration(name, tokens, draft, declared)?,
            Token::Code | Token::Sign(';') => {}
            _ => return Err(Problem::at(span, "expected a declaration such as `%token`, or `%%`")),
        }
    }
}

/// Reads what follows `directive`.
pub(super) fn declaration(
    directive: &str,
    tokens: &mut Tokens,
    draft: &mut Draft,
    declared: &mut Declared,
) -> Result<()> {
    let words = listed_words(directive, tokens, draft)?;
    let directive = modern_name(directive);
    let names = words.iter().map(|word| word.name.clone());
    if let Some(associativity) = associativity_of(directive) {
        declared.extend(names);
        draft.levels.push(Level { associativity, tokens: words });
        return Ok(());
    }
    match directive {
        "token" => declared.extend(names),
        "start" => draft.starts.extend(words),
        "default-prec" => draft.needs_prec = false,
        "no-default-prec" => draft.needs_prec = true,
        _ => {}
    }
    Ok(())
}

fn modern_name(directive: &str) -> &str {
    match directive {
        "binary" => "nonassoc",
        "term" => "token",
        "no_default-prec" => "no-default-prec",
        _ => directive,
    }
}

/// The symbols up to the end of a declaration. The aliases of a `%token` go into `draft`.
fn listed_words(directive: &str, tokens: &mut Tokens, draft: &mut Draft) -> Result<Vec<Word>> {
    let mut words: Vec<Word> = Vec::new();
    while !matches!(tokens.peek()?, Token::Break | Token::Directive(_) | Token::Sign(';')) {
        let (token, _) = tokens.next()?;
        match (token, words.last()) {
            (Token::Alias(alias), Some(meaning)) if directive == "token" => {
                draft.aliases.insert(alias.name, meaning.name.clone());
            }
            (Token::Word(code), Some(token)) if code.is("0") && directive == "token" => {
                draft.end_tokens.push(token.name.clone());
            }
            (Token::Word(word) | Token::Alias(word), _) if !is_number(&word) => {
                draft.count(word.span)?;
                // `_("text")` is an alias marked for translation.
                if word.name != "_" {
                    words.push(word);
                }
            }
            _ => {}
        }
    }
    Ok(words)
}

fn is_number(word: &Word) -> bool {
    !word.quoted && word.name.starts_with(|c: char| c.is_ascii_digit())
}
