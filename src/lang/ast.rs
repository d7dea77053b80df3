//! Abstract syntax. Nodes stand in arrays and name each other by index, so that a sum of
//! 100,000 terms needs no deep recursion to build, walk or drop.

use std::ops::Index;
use std::rc::Rc;

use crate::index::index_type;
pub(crate) use crate::jvm::opcode::{Arithmetic, Comparison};
use crate::source::Span;

index_type!(Var);
index_type!(AExpId);
index_type!(BExpId);
index_type!(StmtId);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AExp {
    Num(i32),
    Var(Var),
    Neg(AExpId),
    Binary(Arithmetic, AExpId, AExpId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BExp {
    Const(bool),
    Compare(Comparison, AExpId, AExpId),
    Logic(Logic, BExpId, BExpId),
}

/// How an assignment was written. Its value is always the whole right side of a plain `:=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Written {
    Plain,
    /// `x += e` and the like.
    Update,
    /// The `i := a` and the `i := i + 1` of a `for`.
    ForStart,
    ForNext,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stmt {
    Skip,
    Break,
    Block(Box<[StmtId]>),
    Assign(Var, AExpId, Written),
    Read(Var),
    Write(AExpId),
    /// An index into [`Program::texts`].
    WriteText(u32),
    If(BExpId, StmtId, Option<StmtId>),
    While(BExpId, StmtId),
    /// Means `start; while test do { body; next }`.
    For {
        start: StmtId,
        test: BExpId,
        body: StmtId,
        next: StmtId,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Program {
    pub aexps: Vec<Node<AExp>>,
    pub bexps: Vec<Node<BExp>>,
    /// The last is the whole program.
    pub stmts: Vec<Node<Stmt>>,
    /// In order of appearance.
    pub variables: Vec<String>,
    pub texts: Vec<Rc<str>>,
}

macro_rules! indexed_by {
    ($($id:ty => $field:ident: $output:ty),*) => {$(
        impl Index<$id> for Program {
            type Output = $output;

            fn index(&self, id: $id) -> &$output {
                &self.$field[id.index()]
            }
        }
    )*};
}

indexed_by!(AExpId => aexps: Node<AExp>, BExpId => bexps: Node<BExp>, StmtId => stmts: Node<Stmt>, Var => variables: String);

impl Logic {
    pub fn sign(self) -> &'static str {
        if self == Logic::And { "&&" } else { "||" }
    }
}

impl Program {
    pub fn root(&self) -> StmtId {
        StmtId::new(self.stmts.len() - 1)
    }

    /// The nodes of an expression with operands before operators: the order of evaluation.
    pub fn postfix(&self, root: AExpId) -> Vec<AExpId> {
        let (mut order, mut pending) = (Vec::new(), vec![root]);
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

    /// The operands of `a && b && …` or `a || b || …`, from the left.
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
                let may = |operand| crate::recursion::deeper(|| self.may_be(operand, outcome));
                if (logic == Logic::And) == outcome { operands.all(may) } else { operands.any(may) }
            }
        }
    }

    /// A condition made of `true` alone compiles to nothing.
    pub fn has_code(&self, condition: BExpId) -> bool {
        self.tests(condition).any(|test| test != BExp::Const(true))
    }
}
