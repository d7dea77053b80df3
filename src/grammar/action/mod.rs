//! Semantic actions, which make the value of a rule from the values of its symbols (Knuth 1968).
//!
//! ```text
//! value(token)                = its text, as a number if it is one
//! value(A → X1 … Xn { e })    = e, with value(Xi) for each $i
//! value(A → X)                = value(X)
//! value(A → X1 … Xn)          = (value(X1), …, value(Xn)), but in C value(X1)
//! ```
//!
//! Arithmetic on numbers is worked out. Constructors, tuples, lists and records are built, and any
//! other call stays as it is written. No code of the user's is run.

mod arithmetic;
mod expression;
mod pieces;
mod read;
mod statements;
mod value;
mod write;

use std::rc::Rc;

use self::expression::Expression;
pub(crate) use self::value::{Failure, Value};
use super::RuleId;
use super::tree::{Tree, TreeNode};

/// The language in which the actions of a file are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// That of a `.grammar` file.
    #[default]
    Plain,
    OCaml,
    C(Numbers),
}

/// The type that a C parser has declared for its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numbers {
    Int,
    Long,
    Double,
    /// Some are whole and some are not, so `7 / 2` could be either.
    Mixed,
}

/// An action as it stands in a file.
pub(crate) struct Code {
    /// What is between its braces.
    pub text: String,
    /// For each symbol of the rule, the name by which the action may know it.
    pub names: Vec<Option<String>>,
}

#[derive(Debug)]
pub(crate) struct Action {
    /// What is between its braces, on one line.
    pub text: Rc<str>,
    /// The symbols whose values it reads.
    pub uses: Vec<Use>,
    /// `None` if it is not understood.
    meaning: Option<Expression>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    /// Which symbol of the rule it is, from 0.
    pub part: usize,
    /// As the action has it, such as `$3`.
    pub name: String,
}

impl Action {
    pub fn read(code: &Code, dialect: Dialect) -> Action {
        let text = code.text.split_whitespace().collect::<Vec<_>>().join(" ").into();
        match read::action(code, dialect) {
            Some((meaning, uses)) => Action { text, uses, meaning: Some(meaning) },
            None => Action { text, uses: Vec::new(), meaning: None },
        }
    }
}

/// The actions of a grammar's rules.
#[derive(Clone, Debug, Default)]
pub(crate) struct Actions {
    pub dialect: Dialect,
    /// Empty if no rule has one.
    by_rule: Rc<[Option<Action>]>,
}

impl Actions {
    pub fn new(dialect: Dialect, mut by_rule: Vec<Option<Action>>) -> Actions {
        if by_rule.iter().all(Option::is_none) {
            by_rule.clear();
        }
        Actions { dialect, by_rule: by_rule.into() }
    }

    pub fn is_empty(&self) -> bool {
        self.by_rule.is_empty()
    }

    pub fn of(&self, rule: RuleId) -> Option<&Action> {
        self.by_rule.get(rule.index())?.as_ref()
    }

    /// The value of a rule whose symbols have these values.
    pub fn apply(&self, rule: RuleId, mut parts: Vec<Value>) -> Value {
        match self.of(rule) {
            Some(Action { meaning: Some(meaning), .. }) => meaning.value(&mut parts, self.dialect),
            Some(action) => Value::Failed(Failure::NotUnderstood(action.text.clone())),
            None if self.takes_first(parts.len()) => parts.swap_remove(0),
            None => Value::tuple(parts),
        }
    }

    /// Does a rule with so many symbols and no action have the value of its first?
    pub fn takes_first(&self, symbols: usize) -> bool {
        symbols == 1 || (symbols > 1 && matches!(self.dialect, Dialect::C(_)))
    }

    /// For each node of `tree`, its value. `order` has each child before its parent.
    pub fn values<'a>(
        &self,
        tree: &Tree,
        order: impl Iterator<Item = TreeNode>,
        text_of_token: impl Fn(usize) -> &'a str,
    ) -> Vec<Value> {
        let mut values = vec![Value::tuple(Vec::new()); tree.len()];
        for node in order {
            values[node.index()] = match tree[node].rule {
                Some(rule) => {
                    let children = tree.children(node).iter();
                    self.apply(rule, children.map(|child| values[child.index()].clone()).collect())
                }
                None => self.token(text_of_token(tree[node].tokens.start as usize)),
            };
        }
        values
    }

    pub fn token(&self, text: &str) -> Value {
        match Value::number(text) {
            Some(Value::Integer(whole)) if self.dialect == Dialect::C(Numbers::Double) => {
                Value::Real(whole as f64)
            }
            Some(number) => number,
            None => Value::Token(text.into()),
        }
    }
}
