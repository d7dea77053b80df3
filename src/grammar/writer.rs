//! Writes the rules of a grammar so that they read back as the same rules.

use super::reader::{self, Read};
use super::{Grammar, Nonterminal, RuleId, Symbol};
use crate::source::cursor::is_name_char;
use crate::source::{Problem, Result, Source};

/// The characters that may be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Letters {
    Any,
    Ascii,
}

/// Which terminals have quotes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Quoting {
    WhereNeeded,
    All,
}

#[derive(Clone, Copy)]
pub(crate) struct Spelling<'a> {
    grammar: &'a Grammar,
    letters: Letters,
    quoting: Quoting,
}

/// The text of a `.grammar` file. It is refused unless it reads back.
pub(crate) fn written_out(grammar: &Grammar) -> Result<String> {
    let spelling = Spelling::of(grammar, Letters::Any);
    let text = spelling.file();
    if !spelling.is_meant_by(&text) {
        return Err(Problem::new(
            "a .grammar file cannot hold this grammar, by its names or its size",
        ));
    }
    Ok(text)
}

/// Must a terminal have quotes in any grammar, or be taken for a sign of the notation?
pub(crate) fn needs_quotes(name: &str) -> bool {
    let is_ours = ["λ", "Λ", "eps", "epsilon", "ϵ", "•", "→", "#", "//"].contains(&name);
    let is_bracketed = name.len() > 2 && name.starts_with('<') && name.ends_with('>');
    let is_quote = |c: char| c == '"' || (c == '\'' && !name.starts_with(is_name_char));
    let has_sign =
        name.contains(|c: char| c.is_whitespace() || c == '|' || c == '·' || is_quote(c));
    is_ours || is_bracketed || has_sign
}

/// In quotes that the reader undoes.
pub(crate) fn in_quotes(name: &str, letters: Letters) -> String {
    let quote = if name.contains(['\'', '\\']) { '"' } else { '\'' };
    format!("{quote}{}{quote}", escaped(name, quote, letters))
}

fn escaped(name: &str, quote: char, letters: Letters) -> String {
    let mut text = String::new();
    for c in name.chars() {
        match c {
            '\n' | '\t' | '\r' => text.extend(c.escape_default()),
            _ if c == quote || c == '\\' => text.extend(['\\', c]),
            _ if c.is_control() || (letters == Letters::Ascii && !c.is_ascii()) => {
                text.extend(c.escape_unicode());
            }
            _ => text.push(c),
        }
    }
    text
}

impl<'a> Spelling<'a> {
    /// With few quotes if that reads back, as it does unless the rules look like another notation.
    pub fn of(grammar: &'a Grammar, letters: Letters) -> Spelling<'a> {
        let plain = Spelling { grammar, letters, quoting: Quoting::WhereNeeded };
        let lines: Vec<String> = grammar.own_rules().map(|rule| plain.rule(rule)).collect();
        let reads_back = plain.is_meant_by(&plain.file())
            && plain.is_meant_by(&(plain.starts() + &lines.join("\n")));
        if reads_back { plain } else { Spelling { quoting: Quoting::All, ..plain } }
    }

    /// `A → x y`.
    pub fn rule(self, rule: RuleId) -> String {
        format!("{} →{}", self.nonterminal(self.grammar.rule(rule).lhs), self.right_side(rule))
    }

    /// With a blank before each symbol.
    fn right_side(self, rule: RuleId) -> String {
        match &self.grammar.rule(rule).rhs[..] {
            [] => " ε".into(),
            symbols => {
                symbols.iter().flat_map(|&symbol| [" ".into(), self.symbol(symbol)]).collect()
            }
        }
    }

    /// The line that names the start symbols, if one is needed.
    fn starts(self) -> String {
        let grammar = self.grammar;
        if grammar.starts
            == Vec::from_iter(grammar.own_rules().next().map(|rule| grammar.rule(rule).lhs))
        {
            return String::new();
        }
        let names: Vec<String> =
            grammar.starts.iter().map(|&name| self.nonterminal(name)).collect();
        format!("%start {}\n", names.join(" "))
    }

    fn file(self) -> String {
        let lhs = |rule: &RuleId| self.grammar.rule(*rule).lhs;
        let rules: Vec<RuleId> = self.grammar.own_rules().collect();
        let mut text = self.starts();
        for run in rules.chunk_by(|one, next| lhs(one) == lhs(next)) {
            let sides: Vec<String> = run.iter().map(|&rule| self.right_side(rule)).collect();
            text.extend([&self.nonterminal(lhs(&run[0])), " ->", &sides.join(" |"), "\n"]);
        }
        text
    }

    fn is_meant_by(self, text: &str) -> bool {
        let reading = reader::read(&Source::new("written.grammar", text), None);
        matches!(reading.map(|own| own.grammar), Ok(Read::ContextFree(read)) if by_name(&read) == by_name(self.grammar))
    }

    fn is_writable(self, name: &str) -> bool {
        (self.letters == Letters::Any || name.is_ascii()) && !name.contains(char::is_control)
    }

    fn nonterminal(self, name: Nonterminal) -> String {
        let name = self.grammar.name(Symbol::N(name));
        if self.is_writable(name) && !needs_quotes(name) {
            return name.into();
        }
        format!("<{}>", escaped(name, '"', self.letters))
    }

    fn symbol(self, symbol: Symbol) -> String {
        let terminal = match symbol {
            Symbol::N(name) => return self.nonterminal(name),
            Symbol::T(terminal) => &self.grammar.terminals[terminal.index()],
        };
        let name = terminal.bare_name();
        let is_bare = name == terminal.name && self.is_writable(name) && !needs_quotes(name);
        if is_bare && self.quoting == Quoting::WhereNeeded {
            name.into()
        } else {
            in_quotes(name, self.letters)
        }
    }
}

/// The start symbols and then each rule, with each name and whether it is a terminal's.
pub(super) fn by_name(grammar: &Grammar) -> Vec<Vec<(&str, bool)>> {
    let named = |symbol: Symbol| match symbol {
        Symbol::T(terminal) => (grammar.terminals[terminal.index()].bare_name(), true),
        Symbol::N(_) => (grammar.name(symbol), false),
    };
    let mut rows = vec![grammar.starts.iter().map(|&start| named(Symbol::N(start))).collect()];
    for rule in grammar.own_rules().map(|rule| grammar.rule(rule)) {
        let symbols = std::iter::once(Symbol::N(rule.lhs)).chain(rule.rhs.iter().copied());
        rows.push(symbols.map(named).collect());
    }
    rows
}
