//! The lines that begin with `%`.

use super::Declared;
use super::expression::unclosed;
use super::names::Names;
use super::tokens::{Kind, Token};
use super::words;
use crate::grammar::reader::draft::{Draft, Level, Word, associativity_of};
use crate::source::{Problem, Result};

/// Tells what notation the line declares, if it does.
pub(super) fn read(tokens: &[Token], draft: &mut Draft) -> Result<Option<Declared>> {
    let [sign, name, rest @ ..] = tokens else { unreachable!("a directive has a sign and a name") };
    let mut listed = Vec::new();
    for token in words::joined(rest, &Names::default()) {
        draft.count(token.span)?;
        listed.push(match token.kind {
            Kind::Name | Kind::Bracketed => Word::bare(token.text, token.span),
            Kind::Quoted => Word::in_quotes(token.text, token.span),
            Kind::Unclosed => return Err(unclosed(token.span)),
            _ => {
                return Err(Problem::at(token.span, "this terminal needs quotes here, as in '||'"));
            }
        });
    }
    if let Some(associativity) = associativity_of(&name.text) {
        draft.levels.push(Level { associativity, tokens: listed });
        return Ok(None);
    }
    match name.text.as_str() {
        "ebnf" => return Ok(Some(Declared::Ebnf)),
        "bnf" => return Ok(Some(Declared::Bnf)),
        "start" => draft.starts.extend(listed),
        // Whatever has no rule is a terminal anyway.
        "token" => {}
        _ => {
            let problem = Problem::at(sign.span.to(name.span), "there is no such directive");
            return Err(problem.hint("use %left, %right, %nonassoc, %start, %ebnf or %bnf"));
        }
    }
    Ok(None)
}
