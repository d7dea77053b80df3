//! Gives each use of a rule with parameters, such as `list(expr)`, a nonterminal of that name.
//! Its rules are those of the definition, with the arguments in place of the parameters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Branch, Definition, Use};
use crate::grammar::reader::draft::{Draft, Word};
use crate::source::escape::{cite, counted};
use crate::source::{Problem, Result, Span, limits};

/// A nonterminal with no parameters left.
pub(super) struct Plain {
    pub name: Word,
    pub is_inline: bool,
    pub sides: Vec<Side>,
    /// That of which it is an instance, written out.
    pub definition: Option<String>,
}

#[derive(Clone)]
pub(super) struct Side {
    pub symbols: Vec<Word>,
    /// For each symbol, what the action calls it.
    pub names: Vec<Option<String>>,
    pub prec: Option<Word>,
    pub action: Option<String>,
    pub span: Span,
}

/// A nonterminal whose rules are still to be made.
struct Order<'a> {
    name: Word,
    is_inline: bool,
    branches: &'a [Branch],
    /// What each parameter stands for.
    arguments: Vec<(&'a str, Word)>,
    definition: Option<&'a Definition>,
    /// The library's rules have no place in the user's file, and go by that of their use.
    is_borrowed: bool,
    depth: usize,
}

struct Maker<'a> {
    /// Each with whether it is the library's.
    definitions: FxHashMap<&'a str, (&'a Definition, bool)>,
    orders: Vec<Order<'a>>,
    ordered: FxHashSet<String>,
    draft: &'a mut Draft,
}

/// The user's plain rules in their order, and then the instances.
pub(super) fn of(
    own: &[Definition],
    library: &[Definition],
    draft: &mut Draft,
) -> Result<Vec<Plain>> {
    let all = library.iter().map(|rule| (rule, true)).chain(own.iter().map(|rule| (rule, false)));
    let plain = own.iter().filter(|rule| rule.parameters.is_empty());
    let mut maker = Maker {
        definitions: all
            .map(|(rule, is_borrowed)| (rule.name.name.as_str(), (rule, is_borrowed)))
            .collect(),
        orders: plain.map(Order::of_plain_rule).collect(),
        ordered: FxHashSet::default(),
        draft,
    };
    let mut rules = Vec::new();
    while !maker.orders.is_empty() {
        for order in std::mem::take(&mut maker.orders) {
            rules.push(Plain {
                sides: order
                    .branches
                    .iter()
                    .map(|branch| maker.side(branch, &order))
                    .collect::<Result<_>>()?,
                definition: order.definition.map(written),
                is_inline: order.is_inline,
                name: order.name,
            });
        }
    }
    Ok(rules)
}

impl<'a> Order<'a> {
    fn of_plain_rule(rule: &'a Definition) -> Order<'a> {
        let Definition { name, is_inline, branches, .. } = rule;
        Order {
            name: name.clone(),
            is_inline: *is_inline,
            branches,
            arguments: Vec::new(),
            definition: None,
            is_borrowed: false,
            depth: 0,
        }
    }

    fn place(&self, span: Span) -> Span {
        if self.is_borrowed { self.name.span } else { span }
    }

    fn meaning(&self, word: &Word) -> Word {
        let argument = self.arguments.iter().find(|(parameter, _)| word.is(parameter));
        argument.map_or_else(
            || Word { span: self.place(word.span), ..word.clone() },
            |(_, argument)| argument.clone(),
        )
    }
}

impl<'a> Maker<'a> {
    fn side(&mut self, branch: &'a Branch, order: &Order<'a>) -> Result<Side> {
        let symbols = branch.symbols.iter().map(|(_, symbol)| self.symbol(symbol, order));
        Ok(Side {
            symbols: symbols.collect::<Result<_>>()?,
            names: branch.symbols.iter().map(|(name, _)| name.clone()).collect(),
            prec: branch.prec.as_ref().map(|token| order.meaning(token)),
            action: branch.action.clone(),
            span: order.place(branch.span),
        })
    }

    fn symbol(&mut self, symbol: &'a Use, within: &Order<'a>) -> Result<Word> {
        let (name, arguments, span) = match symbol {
            Use::Named { name, arguments, .. } if arguments.is_empty() => {
                return Ok(within.meaning(name));
            }
            Use::Named { name, arguments, span } => {
                (within.meaning(name), arguments, within.place(*span))
            }
            Use::Anonymous(branches) => {
                let span = branches[0].span.to(branches[branches.len() - 1].span);
                let name = Word::bare(format!("anonymous{}", self.ordered.len() + 1), span);
                let arguments = within.arguments.clone();
                return self.order(Order {
                    name,
                    is_inline: true,
                    branches,
                    arguments,
                    definition: None,
                    ..*within
                });
            }
        };
        let Some(&(definition, is_borrowed)) = self.definitions.get(name.name.as_str()) else {
            return Err(Problem::at(
                span,
                format!("there is no rule {} with parameters", cite(&name.name)),
            ));
        };
        if definition.parameters.len() != arguments.len() {
            let takes = counted(definition.parameters.len(), "argument");
            return Err(Problem::at(span, format!("{} takes {takes}", cite(&name.name))));
        }
        let words = arguments
            .iter()
            .map(|argument| self.symbol(argument, within))
            .collect::<Result<Vec<Word>>>()?;
        let spelt = |word: &Word| {
            self.draft.aliases.get(&word.name).filter(|_| word.quoted).unwrap_or(&word.name).clone()
        };
        self.order(Order {
            name: Word::bare(
                format!("{}({})", name.name, words.iter().map(spelt).collect::<Vec<_>>().join(",")),
                span,
            ),
            is_inline: definition.is_inline,
            branches: &definition.branches,
            arguments: definition.parameters.iter().map(String::as_str).zip(words).collect(),
            definition: Some(definition),
            is_borrowed,
            depth: within.depth + 1,
        })
    }

    fn order(&mut self, order: Order<'a>) -> Result<Word> {
        let name = order.name.clone();
        if self.ordered.insert(name.name.clone()) {
            // A name that doubles at each level grows as fast as one that nests for ever.
            let levels = order.depth.max(name.name.matches('(').count());
            limits::EXPANSION.check(levels).map_err(|problem| problem.or_at(name.span))?;
            let size = order.branches.iter().map(|branch| 1 + branch.symbols.len()).sum();
            self.draft.count_many(size, name.span)?;
            self.orders.push(order);
        }
        Ok(name)
    }
}

/// `list(X) → ε | X list(X)`
fn written(definition: &Definition) -> String {
    format!(
        "{}({}) → {}",
        definition.name.name,
        definition.parameters.join(","),
        written_branches(&definition.branches)
    )
}

fn written_branches(branches: &[Branch]) -> String {
    let side = |branch: &Branch| match &branch.symbols[..] {
        [] => "ε".into(),
        symbols => {
            symbols.iter().map(|(_, symbol)| written_use(symbol)).collect::<Vec<_>>().join(" ")
        }
    };
    branches.iter().map(side).collect::<Vec<_>>().join("  |  ")
}

fn written_use(symbol: &Use) -> String {
    match symbol {
        Use::Named { name, arguments, .. } if arguments.is_empty() => name.name.clone(),
        Use::Named { name, arguments, .. } => format!(
            "{}({})",
            name.name,
            arguments.iter().map(written_use).collect::<Vec<_>>().join(",")
        ),
        Use::Anonymous(branches) => written_branches(branches),
    }
}
