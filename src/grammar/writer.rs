//! Writes the rules of a grammar as a `.grammar` file.

use super::reader::{self, Read};
use super::{Grammar, Nonterminal, Symbol};
use crate::source::{Problem, Result, Source};

/// The terminals of one sign that mean nothing to the notation.
const PLAIN_SIGNS: [&str; 12] = ["+", "-", "*", "/", "=", ",", "(", ")", "[", "]", "{", "}"];
/// Words that a reader may take for ε.
const EMPTY_WORDS: [&str; 4] = ["eps", "epsilon", "empty", "lambda"];

/// The text is read back, and refused unless it then has the same rules.
pub(crate) fn written_out(grammar: &Grammar) -> Result<String> {
    let text = text_of(grammar);
    let reading = reader::read(&Source::new("rewritten.grammar", &text), None);
    match reading.map(|reading| reading.grammar) {
        Ok(Read::ContextFree(read)) if by_name(&read) == by_name(grammar) => Ok(text),
        _ => {
            Err(Problem::new("a .grammar file cannot hold this grammar, by its names or its size"))
        }
    }
}

/// The start symbols and then each rule, with each name and whether it is a terminal's.
fn by_name(grammar: &Grammar) -> Vec<Vec<(&str, bool)>> {
    let named = |symbol: Symbol| (grammar.name(symbol), symbol.terminal().is_some());
    let mut rows = vec![grammar.starts.iter().map(|&start| named(Symbol::N(start))).collect()];
    for rule in grammar.own_rules().map(|rule| grammar.rule(rule)) {
        let symbols = std::iter::once(Symbol::N(rule.lhs)).chain(rule.rhs.iter().copied());
        rows.push(symbols.map(named).collect());
    }
    rows
}

fn text_of(grammar: &Grammar) -> String {
    let mut text = String::new();
    let mut above = None;
    for rule in grammar.own_rules().map(|rule| grammar.rule(rule)) {
        if above == Some(rule.lhs) {
            text += " |";
        } else {
            text.extend(["\n", &nonterminal(grammar, rule.lhs), " ->"]);
        }
        above = Some(rule.lhs);
        for &symbol in &rule.rhs {
            text.extend([" ", &spelt(grammar, symbol)]);
        }
        if rule.rhs.is_empty() {
            text += " ε";
        }
    }
    let first = grammar.own_rules().next().map(|rule| grammar.rule(rule).lhs);
    if grammar.starts != Vec::from_iter(first) {
        let names: Vec<_> = grammar.starts.iter().map(|&name| nonterminal(grammar, name)).collect();
        text = format!("%start {}{text}", names.join(" "));
    }
    text.trim_start().to_owned() + "\n"
}

fn nonterminal(grammar: &Grammar, name: Nonterminal) -> String {
    let name = grammar.name(Symbol::N(name));
    if name.contains(' ') { format!("<{name}>") } else { name.into() }
}

fn spelt(grammar: &Grammar, symbol: Symbol) -> String {
    if let Symbol::N(name) = symbol {
        return nonterminal(grammar, name);
    }
    let name = grammar.name(symbol);
    // A capital in a bare word might be taken for a nonterminal.
    let is_word = name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit());
    if (is_word && !EMPTY_WORDS.contains(&name)) || PLAIN_SIGNS.contains(&name) {
        return name.into();
    }
    // A reader leaves the quotes on a name that would mean something else without them.
    let inside = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    match inside {
        Some(inside) if matches!(inside, "$" | "ε") || has_rules(grammar, inside) => {
            quoted(inside)
        }
        _ => quoted(name),
    }
}

fn has_rules(grammar: &Grammar, name: &str) -> bool {
    let mut names = grammar.own_nonterminals();
    names.any(|own| grammar.name(Symbol::N(own)) == name && !grammar.rules_of(own).is_empty())
}

fn quoted(name: &str) -> String {
    let mut text = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            _ if c.is_ascii_control() => text.extend(format!("\\x{:02x}", u32::from(c)).chars()),
            _ => text.push(c),
        }
    }
    text + "\""
}
