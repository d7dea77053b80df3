//! Definite assignment: finds the places where a variable may be read before it has a value.

use rustc_hash::FxHashSet;

use super::ast::*;
use crate::recursion::deeper;

/// The reads that some path reaches with their variable unset, in the order of the text.
pub(super) fn doubtful_reads(program: &Program) -> Vec<(Var, AExpId)> {
    let mut walk = Walk {
        program,
        assigned: vec![false; program.variables.len()],
        log: Vec::new(),
        loops: Vec::new(),
        doubtful: Vec::new(),
    };
    walk.statement(program.root());
    walk.doubtful
}

/// The variables that a stretch of program is sure to add, or `None` if its end cannot be reached.
type Gain = Option<Vec<Var>>;

fn common(one: Gain, other: Gain) -> Gain {
    match (one, other) {
        (Some(mut one), Some(other)) => {
            let other: FxHashSet<Var> = other.into_iter().collect();
            one.retain(|variable| other.contains(variable));
            Some(one)
        }
        (one, other) => one.or(other),
    }
}

struct Walk<'a> {
    program: &'a Program,
    assigned: Vec<bool>,
    /// The assigned variables in order, so that a branch can be undone.
    log: Vec<Var>,
    /// For each open loop, the length of the log at its start and the gain of all its exits so far.
    loops: Vec<(usize, Gain)>,
    doubtful: Vec<(Var, AExpId)>,
}

impl Walk<'_> {
    fn assign(&mut self, variable: Var) {
        if !std::mem::replace(&mut self.assigned[variable.index()], true) {
            self.log.push(variable);
        }
    }

    fn expression(&mut self, root: AExpId) {
        for node in self.program.postfix(root) {
            if let AExp::Var(variable) = self.program[node].kind
                && !self.assigned[variable.index()]
            {
                self.doubtful.push((variable, node));
            }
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

    /// Walks the statements that are run if `condition` comes out as `outcome`, then undoes their assignments.
    fn branch(&mut self, condition: BExpId, outcome: bool, statements: &[StmtId]) -> Gain {
        let before = self.log.len();
        let ends = self.program.may_be(condition, outcome)
            && statements.iter().all(|&statement| self.statement(statement));
        let gain = self.log.split_off(before);
        gain.iter().for_each(|variable| self.assigned[variable.index()] = false);
        ends.then_some(gain)
    }

    fn keep(&mut self, gain: Gain) -> bool {
        gain.map(|gain| gain.into_iter().for_each(|variable| self.assign(variable))).is_some()
    }

    /// Tells whether the end of the statement can be reached.
    fn statement(&mut self, id: StmtId) -> bool {
        deeper(|| {
            match self.program[id].kind {
                Stmt::Skip | Stmt::WriteText(_) => {}
                Stmt::Read(variable) => self.assign(variable),
                Stmt::Write(value) => self.expression(value),
                Stmt::Assign(variable, value, _) => {
                    self.expression(value);
                    self.assign(variable);
                }
                Stmt::Break => {
                    if let Some((start, exits)) = self
                        .loops
                        .last_mut()
                        .filter(|(_, exits)| exits.as_ref().is_none_or(|gain| !gain.is_empty()))
                    {
                        *exits = common(exits.take(), Some(self.log[*start..].to_vec()));
                    }
                    return false;
                }
                Stmt::Block(ref statements) => {
                    return statements.iter().all(|&statement| self.statement(statement));
                }
                Stmt::If(condition, then, otherwise) => {
                    self.condition(condition);
                    let gain = common(
                        self.branch(condition, true, &[then]),
                        self.branch(condition, false, otherwise.as_slice()),
                    );
                    return self.keep(gain);
                }
                Stmt::While(condition, body) => return self.repeat(condition, &[body]),
                Stmt::For { start, test, body, next } => {
                    return self.statement(start) && self.repeat(test, &[body, next]);
                }
            }
            true
        })
    }

    fn repeat(&mut self, condition: BExpId, body: &[StmtId]) -> bool {
        self.condition(condition);
        self.loops.push((self.log.len(), self.program.may_be(condition, false).then(Vec::new)));
        self.branch(condition, true, body);
        let exits = self.loops.pop().and_then(|(_, exits)| exits);
        self.keep(exits)
    }
}
