//! Context-free grammars and the constructions of a parsing course.
//!
//! A *terminal* is a kind of token, and `$` is the terminal that ends every input. An *item* is a
//! rule with a dot in it. Each start symbol `S` has an *added* rule `S' → S`, which stands after
//! the grammar's *own* rules. A *sentence* is a row of terminals that a start symbol derives.
//!
//! "Aho et al." is Aho, Lam, Sethi and Ullman, *Compilers*, second edition, 2006.

pub(crate) mod action;
pub(crate) mod bounded;
mod budget;
pub(crate) mod conflict;
pub(crate) mod derivation;
pub(crate) mod facts;
pub(crate) mod ll;
pub(crate) mod lr;
pub(crate) mod reader;
pub(crate) mod rewrite;
pub(crate) mod sets;
pub(crate) mod trace;
pub(crate) mod tree;
pub(crate) mod unrestricted;
mod worklist;
pub(crate) mod writer;

#[cfg(test)]
pub(crate) mod oracle;
#[cfg(test)]
mod tests;

use fixedbitset::FixedBitSet;

use self::action::Actions;
use crate::index::index_type;
use crate::source::Span;

index_type!(
    /// An index into [`Grammar::terminals`].
    Terminal
);
index_type!(
    /// An index into [`Grammar::nonterminals`].
    Nonterminal
);
index_type!(
    /// An index into [`Grammar::rules`].
    RuleId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    T(Terminal),
    N(Nonterminal),
}

impl Symbol {
    pub fn nonterminal(self) -> Option<Nonterminal> {
        if let Symbol::N(nonterminal) = self { Some(nonterminal) } else { None }
    }

    pub fn terminal(self) -> Option<Terminal> {
        if let Symbol::T(terminal) = self { Some(terminal) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a level, with nothing said about ties.
    Unsaid,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Precedence {
    /// Higher binds tighter.
    pub level: usize,
    pub associativity: Associativity,
}

/// Whose way is followed in a cell with a shift and several reductions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Settling {
    /// Each reduction is weighed against the shift, and those that are left conflict.
    #[default]
    Bison,
    /// Each is weighed against the best action so far, and conflicts with just that.
    Ocamlyacc,
}

/// A line such as `%left + -`.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub associativity: Associativity,
    /// Some may stand in no rule, and only be named by `%prec`.
    pub tokens: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub lhs: Nonterminal,
    pub rhs: Vec<Symbol>,
    pub precedence: Option<Precedence>,
    /// The rule does not apply just before this terminal. So an `else` gets the nearest `if`.
    pub not_before: Option<Terminal>,
    pub span: Span,
}

impl Rule {
    /// A rule that nobody wrote, and that so has neither a precedence nor a place in a text.
    fn made_up(lhs: Nonterminal, rhs: Vec<Symbol>) -> Rule {
        Rule { lhs, rhs, precedence: None, not_before: None, span: Span::default() }
    }

    /// The nonterminals on the right, each as often as it stands there.
    fn used(&self) -> impl Iterator<Item = Nonterminal> {
        self.rhs.iter().copied().filter_map(Symbol::nonterminal)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TerminalInfo {
    pub name: String,
    /// Other ways to write it in an input.
    pub aliases: Vec<String>,
    pub precedence: Option<Precedence>,
}

impl TerminalInfo {
    /// Without the quotes that a name keeps where it would mean something else.
    pub fn bare_name(&self) -> &str {
        let bare = self.name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        bare.filter(|bare| !bare.is_empty()).unwrap_or(&self.name)
    }

    /// Its name, and then its aliases.
    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.aliases).map(String::as_str)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub rule: RuleId,
    /// The number of symbols before the dot.
    pub dot: u32,
}

impl Item {
    pub fn start(rule: RuleId) -> Item {
        Item { rule, dot: 0 }
    }

    pub fn advanced(self) -> Item {
        Item { dot: self.dot + 1, ..self }
    }

    /// Undoes [`Item::advanced`].
    fn moved_back(self) -> Item {
        Item { dot: self.dot - 1, ..self }
    }
}

/// A set of terminals.
pub(crate) type Terminals = FixedBitSet;

pub(crate) fn members(set: &Terminals) -> impl Iterator<Item = Terminal> {
    set.ones().map(Terminal::new)
}

#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    /// The last is `$`.
    pub terminals: Vec<TerminalInfo>,
    /// The own, and then an added one for each start symbol.
    pub nonterminals: Vec<String>,
    pub rules: Vec<Rule>,
    /// An input is parsed from the first.
    pub starts: Vec<Nonterminal>,
    /// For each [`Precedence::level`].
    pub declarations: Vec<Declaration>,
    pub actions: Actions,
    /// The terminal by which a yacc file names the end of the input in its rules.
    pub end_token: Option<Terminal>,
    pub settling: Settling,
    rules_of: Vec<Vec<RuleId>>,
}

impl Grammar {
    /// Adds `$` and the start rules.
    pub fn new(
        mut terminals: Vec<TerminalInfo>,
        mut nonterminals: Vec<String>,
        mut rules: Vec<Rule>,
        starts: Vec<Nonterminal>,
    ) -> Grammar {
        terminals.push(TerminalInfo { name: "$".into(), aliases: Vec::new(), precedence: None });
        for &start in &starts {
            let lhs = Nonterminal::new(nonterminals.len());
            nonterminals.push(primed(&nonterminals[start.index()], &nonterminals));
            rules.push(Rule::made_up(lhs, vec![Symbol::N(start)]));
        }
        let mut rules_of = vec![Vec::new(); nonterminals.len()];
        for (index, rule) in rules.iter().enumerate() {
            rules_of[rule.lhs.index()].push(RuleId::new(index));
        }
        Grammar {
            terminals,
            nonterminals,
            rules,
            starts,
            declarations: Vec::new(),
            actions: Actions::default(),
            end_token: None,
            settling: Settling::Bison,
            rules_of,
        }
    }

    pub fn start(&self) -> Nonterminal {
        self.starts[0]
    }

    /// `$`
    pub fn end(&self) -> Terminal {
        Terminal::new(self.terminals.len() - 1)
    }

    /// Stands for a piece of input that is no terminal of this grammar.
    pub fn foreign(&self) -> Terminal {
        Terminal::new(self.terminals.len())
    }

    pub fn no_terminals(&self) -> Terminals {
        Terminals::with_capacity(self.terminals.len())
    }

    /// The set `{$}`.
    fn only_end(&self) -> Terminals {
        let mut set = self.no_terminals();
        set.insert(self.end().index());
        set
    }

    /// All but `$`.
    pub fn own_terminals(&self) -> &[TerminalInfo] {
        &self.terminals[..self.end().index()]
    }

    pub fn all_terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        (0..self.terminals.len()).map(Terminal::new)
    }

    pub fn own_nonterminals(&self) -> impl ExactSizeIterator<Item = Nonterminal> + use<> {
        (0..self.nonterminals.len() - self.starts.len()).map(Nonterminal::new)
    }

    pub fn own_rules(&self) -> impl ExactSizeIterator<Item = RuleId> + DoubleEndedIterator + use<> {
        (0..self.rules.len() - self.starts.len()).map(RuleId::new)
    }

    pub fn added_rules(&self) -> impl Iterator<Item = RuleId> + use<> {
        (self.own_rules().len()..self.rules.len()).map(RuleId::new)
    }

    pub fn is_added(&self, rule: RuleId) -> bool {
        rule.index() >= self.own_rules().len()
    }

    /// The user's rules count from 1, and an added one is 0.
    pub fn number(&self, rule: RuleId) -> usize {
        if self.is_added(rule) { 0 } else { rule.index() + 1 }
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    pub fn rules_of(&self, nonterminal: Nonterminal) -> &[RuleId] {
        &self.rules_of[nonterminal.index()]
    }

    /// The item of `rule` with the dot at the end.
    pub fn complete_item(&self, rule: RuleId) -> Item {
        Item { rule, dot: self.rule(rule).rhs.len() as u32 }
    }

    pub fn after_dot(&self, item: Item) -> &[Symbol] {
        &self.rule(item.rule).rhs[item.dot as usize..]
    }

    pub fn next_symbol(&self, item: Item) -> Option<Symbol> {
        self.after_dot(item).first().copied()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::T(terminal) if terminal >= self.foreign() => "?",
            Symbol::T(terminal) => &self.terminals[terminal.index()].name,
            Symbol::N(nonterminal) => &self.nonterminals[nonterminal.index()],
        }
    }

    /// The own terminal that has this name or alias.
    pub fn terminal_named(&self, name: &str) -> Option<Terminal> {
        let is_meant = |info: &TerminalInfo| info.spellings().any(|spelling| spelling == name);
        self.own_terminals().iter().position(is_meant).map(Terminal::new)
    }

    /// For each nonterminal, the rules with it on their right, once for each time it stands there.
    fn uses(&self) -> Vec<Vec<RuleId>> {
        let mut uses = vec![Vec::new(); self.nonterminals.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            for used in rule.used() {
                uses[used.index()].push(RuleId::new(index));
            }
        }
        uses
    }
}

/// `name` with as many primes as it takes to be new.
fn primed(name: &str, taken: &[String]) -> String {
    let mut name = format!("{name}'");
    while taken.contains(&name) {
        name.push('\'');
    }
    name
}
