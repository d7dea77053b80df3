//! Definite assignment: finds the places where a variable may be read before it has a value.
//! Java asks the same of its locals (Gosling, Joy and Steele 1996, chapter 16).
//!
//! `gain(s)` is the set of variables that are sure to have been assigned when `s` ends. Where that
//! end cannot be reached, it is the set of all variables.
//!
//! ```text
//! gain(x := a) = gain(read x)  = {x}
//! gain(break)                  = all
//! gain(s1; s2)                 = gain(s1) ∪ gain(s2)
//! gain(if b then s1 else s2)   = gain(s1) ∩ gain(s2), leaving out a branch that b cannot take
//! gain(while b do s)           = {}, if b may be false
//!                              = what every way through s to a break gains, if not
//! ```

use rustc_hash::FxHashSet;

use super::ast::{AExp, AExpId, BExp, BExpId, Program, Stmt, StmtId, Var};
use crate::recursion::deeper;

/// A place where some path reads a variable that it has not assigned.
pub(super) struct DoubtfulRead {
    pub variable: Var,
    pub place: AExpId,
}

/// In the order of the text.
pub(super) fn doubtful_reads(program: &Program) -> Vec<DoubtfulRead> {
    let mut walk = Walk {
        program,
        is_assigned: vec![false; program.variables.len()],
        log: Vec::new(),
        loops: Vec::new(),
        doubtful: Vec::new(),
    };
    walk.statement(program.root());
    walk.doubtful
}

/// The variables that a stretch of program is sure to add to those assigned.
enum Gain {
    /// No run comes to its end.
    All,
    Only(Vec<Var>),
}

impl Gain {
    fn intersect(&mut self, other: Gain) {
        match (&mut *self, other) {
            (_, Gain::All) => {}
            (Gain::All, other) => *self = other,
            (Gain::Only(own), Gain::Only(other)) => {
                let other: FxHashSet<Var> = other.into_iter().collect();
                own.retain(|variable| other.contains(variable));
            }
        }
    }

    fn is_empty(&self) -> bool {
        matches!(self, Gain::Only(variables) if variables.is_empty())
    }
}

/// Whether a run can come to the end of a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Reachable,
    Unreachable,
}

/// A loop whose body is being walked.
struct OpenLoop {
    /// The length of the log at its start.
    log_start: usize,
    /// What all its exits so far have in common.
    gain: Gain,
}

struct Walk<'a> {
    program: &'a Program,
    is_assigned: Vec<bool>,
    /// The assigned variables in order, so that a branch can be undone.
    log: Vec<Var>,
    loops: Vec<OpenLoop>,
    doubtful: Vec<DoubtfulRead>,
}

impl Walk<'_> {
    fn statement(&mut self, id: StmtId) -> End {
        deeper(|| match self.program[id].kind {
            Stmt::Skip | Stmt::WriteText(_) => End::Reachable,
            Stmt::Write(value) => {
                self.expression(value);
                End::Reachable
            }
            Stmt::Read(variable) => {
                self.assign(variable);
                End::Reachable
            }
            Stmt::Assign { variable, value, .. } => {
                self.expression(value);
                self.assign(variable);
                End::Reachable
            }
            Stmt::Break => {
                self.leave_loop();
                End::Unreachable
            }
            Stmt::Block(ref statements) => self.sequence(statements),
            Stmt::If { condition, then_branch, else_branch } => {
                self.condition(condition);
                let mut gain = self.branch(condition, true, &[then_branch]);
                gain.intersect(self.branch(condition, false, else_branch.as_slice()));
                self.keep(gain)
            }
            Stmt::While { condition, body } => self.repeat(condition, &[body]),
            Stmt::For { start, condition, body, next } => {
                self.statement(start);
                self.repeat(condition, &[body, next])
            }
        })
    }

    fn sequence(&mut self, statements: &[StmtId]) -> End {
        for &statement in statements {
            if self.statement(statement) == End::Unreachable {
                return End::Unreachable;
            }
        }
        End::Reachable
    }

    /// Walks what is run if `condition` comes out as `outcome`, and then undoes its assignments.
    fn branch(&mut self, condition: BExpId, outcome: bool, statements: &[StmtId]) -> Gain {
        if !self.program.may_be(condition, outcome) {
            return Gain::All;
        }
        let log_start = self.log.len();
        let end = self.sequence(statements);
        let gained = self.log.split_off(log_start);
        for variable in &gained {
            self.is_assigned[variable.index()] = false;
        }
        match end {
            End::Reachable => Gain::Only(gained),
            End::Unreachable => Gain::All,
        }
    }

    fn repeat(&mut self, condition: BExpId, body: &[StmtId]) -> End {
        self.condition(condition);
        let may_be_skipped = self.program.may_be(condition, false);
        let gain = if may_be_skipped { Gain::Only(Vec::new()) } else { Gain::All };
        self.loops.push(OpenLoop { log_start: self.log.len(), gain });
        self.branch(condition, true, body);
        let finished = self.loops.pop().expect("the body closes the loops that it opens");
        self.keep(finished.gain)
    }

    fn leave_loop(&mut self) {
        // Nothing can be taken from an empty gain, so the log need not be copied for it.
        if let Some(innermost) = self.loops.last_mut()
            && !innermost.gain.is_empty()
        {
            innermost.gain.intersect(Gain::Only(self.log[innermost.log_start..].to_vec()));
        }
    }

    fn keep(&mut self, gain: Gain) -> End {
        let Gain::Only(variables) = gain else { return End::Unreachable };
        for variable in variables {
            self.assign(variable);
        }
        End::Reachable
    }

    fn assign(&mut self, variable: Var) {
        if !self.is_assigned[variable.index()] {
            self.is_assigned[variable.index()] = true;
            self.log.push(variable);
        }
    }

    fn condition(&mut self, root: BExpId) {
        for test in self.program.tests(root) {
            if let BExp::Compare(_, left, right) = test {
                self.expression(left);
                self.expression(right);
            }
        }
    }

    fn expression(&mut self, root: AExpId) {
        for place in self.program.postfix(root) {
            if let AExp::Var(variable) = self.program[place].kind
                && !self.is_assigned[variable.index()]
            {
                self.doubtful.push(DoubtfulRead { variable, place });
            }
        }
    }
}
