//! Decides whether a last `;` or `.` closes each rule, or is a terminal.

use super::Declared;
use super::names::Names;
use super::outline::{Outline, Written, no_arrow};
use super::tokens::{Kind, Token};
use crate::source::{Problem, Span};

/// Of so many rules, one may lack its closing sign.
const RULES_A_SLIP: usize = 5;

/// Takes the closing signs off, and gives which they were.
pub(super) fn remove(outline: &mut Outline, declared: Declared) -> Option<&'static str> {
    let closer = [";", "."].into_iter().find(|sign| is_closer(outline, sign, declared));
    let Some(sign) = closer else {
        let loose = outline.rules.iter().flat_map(|rule| &rule.loose_lines);
        outline.errors.extend(loose.map(|&line| no_arrow(line)));
        return None;
    };
    for rule in std::mem::take(&mut outline.rules) {
        add_closed(rule, sign, outline);
    }
    closer
}

fn ends_in(rule: &Written, sign: &str) -> bool {
    rule.rhs.last().is_some_and(|last| last.is_sign(sign))
}

fn is_closer(outline: &mut Outline, sign: &str, declared: Declared) -> bool {
    let rules = &outline.rules;
    let Some(first) = rules.iter().find(|rule| ends_in(rule, sign)) else { return false };
    let lacking = rules.iter().filter(|rule| !ends_in(rule, sign)).count();
    if lacking * RULES_A_SLIP > rules.len() {
        return false;
    }
    let tokens = || rules.iter().flat_map(|rule| &rule.rhs);
    let is_quoted = |token: &Token| token.kind == Kind::Quoted;
    let quotes_a_sign =
        tokens().any(|token| is_quoted(token) && !token.text.contains(char::is_alphanumeric));
    let only_closes = tokens().filter(|token| token.is_sign(sign)).count() == rules.len() - lacking;
    let quotes_terminals = quotes_a_sign || (rules.len() > 1 && tokens().any(is_quoted));
    if declared == Declared::Ebnf
        || outline.weak_arrow.is_some()
        || (quotes_terminals && only_closes)
    {
        return true;
    }
    // As a terminal, the sign would come twice over after a last nonterminal.
    let names: Names = rules.iter().map(|rule| rule.lhs[0].text.clone()).collect();
    let doubles = |rule: &Written| matches!(&rule.rhs[..], [.., name, last] if name.names(&names) && last.is_sign(sign));
    let is_closer =
        lacking == 0 && rules.len() > 1 && declared != Declared::Bnf && rules.iter().any(doubles);
    let place = first.rhs[first.rhs.len() - 1].span;
    if is_closer {
        let message = format!("the last `{sign}` of each rule is read as closing it");
        outline
            .warnings
            .push(Problem::warning(place, message).hint("for a terminal, put it in quotes"));
    } else if rules.len() > 1 && declared != Declared::Bnf {
        let message = format!("the last `{sign}` of each rule is read as a terminal");
        let hint = "take it out if it only closes the rule, or add the line `%bnf`";
        outline.warnings.push(Problem::warning(place, message).hint(hint));
    }
    is_closer
}

/// Adds the rule, and any that follow it on its line.
fn add_closed(mut rule: Written, sign: &str, outline: &mut Outline) {
    let begins_rule = |three: &[Token]| {
        let is_usual = outline.weak_arrow.as_ref().is_some_and(|arrow| three[2].is_sign(arrow));
        let is_name = matches!(three[1].kind, Kind::Name | Kind::Bracketed);
        three[0].is_sign(sign) && is_name && (three[2].is_arrow() || is_usual)
    };
    let mut later = Vec::new();
    rule.rhs.pop_if(|last| last.is_sign(sign));
    while let Some(at) = rule.rhs.windows(3).rposition(begins_rule) {
        let rhs = rule.rhs.split_off(at + 3);
        let head = rule.rhs.split_off(at);
        later.push(rule.next_on_line(head[1].clone(), head[2].span, rhs));
    }
    // What follows a closed rule is no part of it.
    let is_after_the_end = |line: &&Span| {
        let before = rule.rhs.partition_point(|token| token.span.start() < line.start());
        before > 0 && before < rule.rhs.len() && rule.rhs[before - 1].is_sign(sign)
    };
    outline
        .errors
        .extend(rule.loose_lines.iter().filter(is_after_the_end).map(|&line| no_arrow(line)));
    outline.rules.push(rule);
    outline.rules.extend(later.into_iter().rev());
}
