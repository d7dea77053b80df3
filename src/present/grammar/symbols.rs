//! The symbols, rules and items of a grammar, as styled text.

use std::fmt::Display;

use crate::grammar::writer::{Letters, in_quotes, needs_quotes};
use crate::grammar::{Grammar, Item, RuleId, Symbol, Terminal, Terminals, members};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::source::escape::excerpt;

/// A longer name is cut short.
const LONGEST_NAME: usize = 60;

/// A set of terminals shows so many, and counts the rest.
pub(super) const MOST_MEMBERS: usize = 24;

pub(super) fn role(symbol: Symbol) -> Role {
    match symbol {
        Symbol::T(_) => Role::Literal,
        Symbol::N(_) => Role::Name,
    }
}

/// `{a, b}`.
pub(super) fn set_line(members: impl IntoIterator<Item = Line>) -> Line {
    styled![Faint "{"].then(Line::joined(members, ", ")).and(Role::Faint, "}")
}

impl Grammar {
    /// A name as it stands in a rule. One that could be taken for a sign of the rule gets quotes.
    pub fn written(&self, symbol: Symbol) -> String {
        let name = self.name(symbol);
        let short = excerpt(name, LONGEST_NAME);
        match symbol {
            Symbol::T(terminal) if terminal < self.end() => {
                let has_quotes = self.terminals[terminal.index()].bare_name() != name;
                let is_spelt_out = short.contains('\\') && !name.contains('\\');
                match (needs_quotes(name) && !has_quotes, is_spelt_out) {
                    (true, false) => in_quotes(&short, Letters::Any),
                    (true, true) => format!("'{short}'"),
                    (false, _) => short,
                }
            }
            Symbol::N(_) if name.contains(' ') => format!("<{short}>"),
            _ => short,
        }
    }

    /// A terminal as it stands among our own commas and brackets: `id` and `$`, but `')'`.
    pub fn quoted(&self, terminal: Terminal) -> String {
        let name = self.written(Symbol::T(terminal));
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let has_quotes = name.len() > 2
            && ['\'', '"'].iter().any(|&quote| name.starts_with(quote) && name.ends_with(quote));
        if is_word || has_quotes || terminal == self.end() {
            name
        } else if name.contains('\'') {
            format!("\"{name}\"")
        } else {
            format!("'{name}'")
        }
    }

    /// The same among our own words, for one of which `not` or `a` must not pass.
    pub fn in_a_sentence(&self, terminal: Terminal) -> String {
        let written = self.quoted(terminal);
        if written.starts_with(char::is_alphabetic) { format!("'{written}'") } else { written }
    }

    pub fn quoted_line(&self, terminal: Terminal) -> Line {
        styled![Literal self.quoted(terminal)]
    }

    /// `FIRST('(' E ')')`.
    pub fn applied(&self, function: &str, symbols: &[Symbol]) -> Line {
        let arguments = match symbols {
            [] => styled![Number "ε"],
            _ => Line::joined(symbols.iter().map(|&symbol| self.argument(symbol)), " "),
        };
        styled![Plain function, Plain "("].then(arguments).and(Role::Plain, ")")
    }

    /// `ACTION[3, '+']`.
    pub fn cell_name(&self, table: &str, row: impl Display, column: Symbol) -> Line {
        styled![Plain format!("{table}[{row}, ")].then(self.argument(column)).and(Role::Plain, "]")
    }

    /// A symbol as it stands between our own brackets.
    pub fn argument(&self, symbol: Symbol) -> Line {
        match symbol {
            Symbol::T(terminal) => self.quoted_line(terminal),
            Symbol::N(_) => self.symbol_line(symbol),
        }
    }

    /// `rule 2 is A → x y`.
    pub fn numbered_rule(&self, rule: RuleId) -> Line {
        styled![Plain format!("rule {} is  ", self.number(rule))].then(self.rule_line(rule))
    }

    /// `{')', ',', $}`.
    pub fn terminals_line(&self, set: &Terminals) -> Line {
        set_line(self.member_lines(set))
    }

    /// The same, with `ε` last if it is a member.
    pub fn first_line(&self, set: &Terminals, is_nullable: bool) -> Line {
        let mut shown = self.member_lines(set);
        if is_nullable {
            shown.push(styled![Number "ε"]);
        }
        set_line(shown)
    }

    fn member_lines(&self, set: &Terminals) -> Vec<Line> {
        let mut shown: Vec<Line> =
            members(set).take(MOST_MEMBERS).map(|member| self.quoted_line(member)).collect();
        let hidden = set.count_ones(..) - shown.len();
        if hidden > 0 {
            shown.push(styled![Faint format!("and {hidden} more")]);
        }
        shown
    }

    /// What the key says of `$`, `•` and the added start symbol.
    pub fn signs(&self) -> Vec<Sign> {
        let mut signs = vec![Sign::new("$", "end of input"), Sign::new("•", "read up to here")];
        for rule in self.added_rules() {
            signs.push(Sign::new(&self.written_lhs(rule), "added start symbol"));
        }
        signs
    }

    /// The name on the left of a rule.
    pub fn written_lhs(&self, rule: RuleId) -> String {
        self.written(Symbol::N(self.rule(rule).lhs))
    }

    /// The number of characters in the longest name of a nonterminal.
    pub fn longest_nonterminal(&self) -> usize {
        self.nonterminals.iter().map(|name| name.chars().count()).fold(0, usize::max)
    }

    pub fn symbol_line(&self, symbol: Symbol) -> Line {
        Line::default().and(role(symbol), self.written(symbol))
    }

    /// The symbols with blanks between them, or `ε`.
    pub fn symbols_line(&self, symbols: impl IntoIterator<Item = Symbol>) -> Line {
        let line = Line::joined(symbols.into_iter().map(|symbol| self.symbol_line(symbol)), " ");
        if line.0.is_empty() { styled![Number "ε"] } else { line }
    }

    pub fn sentence_line(&self, terminals: &[Terminal]) -> Line {
        self.symbols_line(terminals.iter().copied().map(Symbol::T))
    }

    /// `A → x y`, with each symbol of the right side marked as `mark` says.
    pub fn marked_rule(
        &self,
        id: RuleId,
        dot: Option<u32>,
        mark: impl Fn(usize, Symbol) -> Mark,
    ) -> Line {
        let rule = self.rule(id);
        let mut parts = Vec::new();
        for (at, &symbol) in rule.rhs.iter().enumerate() {
            parts.push(self.symbol_line(symbol).marked(mark(at, symbol)));
        }
        match dot {
            Some(dot) => parts.insert(dot as usize, styled![Rule "•"]),
            None if parts.is_empty() => parts.push(styled![Number "ε"]),
            None => {}
        }
        self.symbol_line(Symbol::N(rule.lhs)).and(Role::Faint, " → ").then(Line::joined(parts, " "))
    }

    pub fn rule_line(&self, rule: RuleId) -> Line {
        self.marked_rule(rule, None, |_, _| Mark::None)
    }

    pub fn item_line(&self, item: Item) -> Line {
        self.marked_rule(item.rule, Some(item.dot), |_, _| Mark::None)
    }
}
