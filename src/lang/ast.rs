//! The abstract syntax of WHILE.
//!
//! ```text
//! a ::= n | x | -a | a + a | a - a | a * a | a / a | a % a
//! b ::= true | false | a == a | a != a | a < a | a <= a | a > a | a >= a | b && b | b || b
//! s ::= skip | break | { s; …; s } | x := a | read x | write a | write "text"
//!     | if b then s | if b then s else s | while b do s | for x := a upto a do s
//! ```
//!
//! Nodes stand in arrays and name each other by index, so that a sum of 100,000 terms needs no
//! deep recursion to build, walk or drop.

use std::ops::Index;
use std::rc::Rc;

use super::operators::{Comparison, Logic, Operator};
use crate::index::index_type;
use crate::recursion::deeper;
use crate::source::Span;

index_type! {
    /// A variable. They are numbered in order of appearance.
    Var
}
index_type! {
    /// A string that is written.
    TextId
}
index_type!(AExpId);
index_type!(BExpId);
index_type!(StmtId);

/// An arithmetic expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AExp {
    Num(i32),
    Var(Var),
    Neg(AExpId),
    Binary(Operator, AExpId, AExpId),
}

/// A boolean expression, or condition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BExp {
    Const(bool),
    Compare(Comparison, AExpId, AExpId),
    Logic(Logic, BExpId, BExpId),
}

/// A statement.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stmt {
    Skip,
    Break,
    Block(Box<[StmtId]>),
    /// However it was written, `value` is the whole right side of a plain `:=`.
    Assign {
        variable: Var,
        value: AExpId,
        written: Written,
    },
    Read(Var),
    Write(AExpId),
    WriteText(TextId),
    If {
        condition: BExpId,
        then_branch: StmtId,
        else_branch: Option<StmtId>,
    },
    While {
        condition: BExpId,
        body: StmtId,
    },
    /// Means `start; while condition do { body; next }`.
    For {
        start: StmtId,
        condition: BExpId,
        body: StmtId,
        next: StmtId,
    },
}

/// How an assignment was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Written {
    /// `x := a`
    Plain,
    /// `x += a` and the like.
    Update,
    /// The `i := a` that starts a `for`.
    ForStart,
    /// The `i := i + 1` that ends each round of a `for`.
    ForNext,
}

/// A piece of syntax, and the text that it was made from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
}

/// All the nodes of a program. Indexing it by any kind of id gives what the id names.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Program {
    pub aexps: Vec<Node<AExp>>,
    pub bexps: Vec<Node<BExp>>,
    /// The last is the whole program.
    pub stmts: Vec<Node<Stmt>>,
    pub variables: Vec<String>,
    pub texts: Vec<Rc<str>>,
}

macro_rules! indexed_by {
    ($id:ty => $field:ident: $output:ty) => {
        impl Index<$id> for Program {
            type Output = $output;

            fn index(&self, id: $id) -> &$output {
                &self.$field[id.index()]
            }
        }
    };
}

indexed_by!(AExpId => aexps: Node<AExp>);
indexed_by!(BExpId => bexps: Node<BExp>);
indexed_by!(StmtId => stmts: Node<Stmt>);
indexed_by!(Var => variables: String);
indexed_by!(TextId => texts: Rc<str>);

impl Program {
    pub fn add_aexp(&mut self, kind: AExp, span: Span) -> AExpId {
        self.aexps.push(Node { kind, span });
        AExpId::new(self.aexps.len() - 1)
    }

    pub fn add_bexp(&mut self, kind: BExp, span: Span) -> BExpId {
        self.bexps.push(Node { kind, span });
        BExpId::new(self.bexps.len() - 1)
    }

    pub fn add_stmt(&mut self, kind: Stmt, span: Span) -> StmtId {
        self.stmts.push(Node { kind, span });
        StmtId::new(self.stmts.len() - 1)
    }

    /// The block that is the whole program.
    pub fn root(&self) -> StmtId {
        StmtId::new(self.stmts.len() - 1)
    }

    /// The places of the statements that are written out, other than blocks, the outer first.
    pub fn statement_spans(&self) -> Vec<Span> {
        let is_written_out = |node: &&Node<Stmt>| match node.kind {
            Stmt::Block(_) => false,
            Stmt::Assign { written, .. } => matches!(written, Written::Plain | Written::Update),
            _ => true,
        };
        let mut spans: Vec<Span> =
            self.stmts.iter().filter(is_written_out).map(|node| node.span).collect();
        spans.sort_by_key(|span| span.start());
        spans
    }

    /// The nodes of an expression with operands before operators: the order of evaluation.
    pub fn postfix(&self, root: AExpId) -> Vec<AExpId> {
        let mut order = Vec::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            order.push(node);
            match self[node].kind {
                AExp::Num(_) | AExp::Var(_) => {}
                AExp::Neg(operand) => pending.push(operand),
                AExp::Binary(_, left, right) => pending.extend([left, right]),
            }
        }
        order.reverse();
        order
    }

    /// The operands of `b1 && b2 && …` or of `b1 || b2 || …`, from the left.
    pub fn operands(&self, mut chain: BExpId, logic: Logic) -> Vec<BExpId> {
        let mut operands = Vec::new();
        while let BExp::Logic(own, left, right) = self[chain].kind
            && own == logic
        {
            operands.push(right);
            chain = left;
        }
        operands.push(chain);
        operands.reverse();
        operands
    }

    /// The constants and comparisons of a condition, from the left.
    pub fn tests(&self, root: BExpId) -> impl Iterator<Item = BExp> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            loop {
                match self[pending.pop()?].kind {
                    BExp::Logic(_, left, right) => pending.extend([right, left]),
                    test => return Some(test),
                }
            }
        })
    }

    /// Can the condition come out as `outcome`, taking every comparison to go either way?
    pub fn may_be(&self, condition: BExpId, outcome: bool) -> bool {
        match self[condition].kind {
            BExp::Const(value) => value == outcome,
            BExp::Compare(..) => true,
            BExp::Logic(logic, ..) => {
                let mut operands = self.operands(condition, logic).into_iter();
                let may_be = |operand| deeper(|| self.may_be(operand, outcome));
                if outcome == logic.decided_by() {
                    operands.any(may_be)
                } else {
                    operands.all(may_be)
                }
            }
        }
    }

    /// A condition made of `true` alone compiles to nothing.
    pub fn has_code(&self, condition: BExpId) -> bool {
        self.tests(condition).any(|test| test != BExp::Const(true))
    }
}
