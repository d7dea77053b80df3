//! A run of a machine that can be entered at any step. It keeps checkpoints and runs forward
//! from the nearest one, so that 10⁹ steps cost a few thousand copies of the state.
//!
//! A run of `n` steps has `n + 1` positions: one before each step, and one that shows its ending.

use std::cell::{Ref, RefCell};

use fixedbitset::FixedBitSet;

use super::Direction;
use super::settings::TypedInput;
use crate::machine::{Clock, Halt, Machine, Tape};
use crate::source::{Problem, Result, progress};

/// Steps between two looks at the clock and the keyboard.
const CHUNK: u64 = 1 << 14;
/// At first, checkpoints are this much [`effort`] apart: under a millisecond.
const FIRST_SPACING: u64 = 1 << 18;
/// When checkpoints take more bytes than this, every other one is dropped.
const CHECKPOINT_BYTES: usize = 48 << 20;
/// A byte of input or output takes the slow path of a machine, and costs about this many steps.
const STEPS_A_BYTE: u64 = 64;
/// A state is kept this many steps before the one asked for, so that stepping back is quick.
const NEAR: u64 = 2048;
/// Steps that are searched for a breakpoint between two reports of progress.
const STRETCH: u64 = 1 << 20;

#[derive(Clone)]
pub(crate) enum Ending {
    Finished,
    NeedsInput,
    Failed(Problem),
}

pub(crate) struct Replay<M: Machine> {
    pub machine: M,
    tape: RefCell<Tape>,
    run: RefCell<Run<M>>,
    /// A state a little before the latest one asked for.
    nearby: RefCell<Option<M::State>>,
}

/// What has been run so far.
struct Run<M: Machine> {
    /// In order, from the start of the run.
    checkpoints: Vec<M::State>,
    spacing: u64,
    /// As far as the machine has ever got, and why it can get no further.
    frontier: M::State,
    ending: Option<Ending>,
}

/// About how long it takes to run as far as `clock`, in steps.
fn effort(clock: Clock) -> u64 {
    clock.steps + STEPS_A_BYTE * (clock.read + clock.written) as u64
}

impl<M: Machine> Run<M> {
    /// Keeps the frontier once it is far enough from the last checkpoint to be worth a copy.
    fn keep_checkpoint(&mut self) {
        let last = self.checkpoints.last().expect("the start is always a checkpoint");
        let distance = effort(M::clock(&self.frontier)) - effort(M::clock(last));
        let weight = M::weight(&self.frontier);
        if distance < self.spacing.max(weight as u64) {
            return;
        }
        self.checkpoints.push(self.frontier.clone());
        if self.checkpoints.len() > 2 && self.checkpoints.len() * weight > CHECKPOINT_BYTES {
            self.checkpoints = self.checkpoints.drain(..).step_by(2).collect();
            self.spacing *= 2;
        }
    }
}

impl<M: Machine> Replay<M> {
    pub fn new(machine: M, input: &TypedInput) -> Replay<M> {
        let run = Run {
            checkpoints: vec![machine.start()],
            spacing: FIRST_SPACING,
            frontier: machine.start(),
            ending: None,
        };
        let tape = Tape { input: input.text.clone(), closed: input.is_closed, ..Tape::default() };
        Replay {
            machine,
            tape: RefCell::new(tape),
            run: RefCell::new(run),
            nearby: RefCell::default(),
        }
    }

    pub fn tape(&self) -> Ref<'_, Tape> {
        self.tape.borrow()
    }

    /// Lends the tape, for running again a step that has been run before.
    pub fn with_tape<T>(&self, work: impl FnOnce(&mut Tape) -> T) -> T {
        work(&mut self.tape.borrow_mut())
    }

    /// Takes more input, which must begin with what it has already.
    pub fn supply(&self, input: &TypedInput) {
        if self.tape().input.len() == input.text.len() && self.tape().closed == input.is_closed {
            return;
        }
        let mut tape = self.tape.borrow_mut();
        tape.input.clone_from(&input.text);
        tape.closed = input.is_closed;
        let mut run = self.run.borrow_mut();
        if matches!(run.ending, Some(Ending::NeedsInput)) {
            run.ending = None;
        }
    }

    /// The number of steps taken so far.
    pub fn frontier(&self) -> u64 {
        self.frontier_clock().steps
    }

    fn frontier_clock(&self) -> Clock {
        M::clock(&self.run.borrow().frontier)
    }

    fn can_go_on(&self) -> bool {
        self.run.borrow().ending.is_none()
    }

    pub fn ending_at(&self, step: u64) -> Option<Ending> {
        if step == self.frontier() { self.run.borrow().ending.clone() } else { None }
    }

    pub fn awaits_input(&self, step: u64) -> bool {
        matches!(self.ending_at(step), Some(Ending::NeedsInput))
    }

    /// Does the program end well in at most so many steps?
    pub fn finishes_within(&self, steps: u64) -> bool {
        matches!(self.ending_at(self.reach(steps)), Some(Ending::Finished))
    }

    /// The number of positions, once no input can add to them.
    pub fn length(&self) -> Option<u64> {
        match self.run.borrow().ending {
            Some(Ending::Finished | Ending::Failed(_)) => Some(self.frontier() + 1),
            Some(Ending::NeedsInput) | None => None,
        }
    }

    /// Runs until `step` has been taken, and gives the last position up to there.
    /// If the user stops it, that is as far as it has come.
    pub fn reach(&self, step: u64) -> u64 {
        // Running a little further lets a short run know its length from the start.
        let goal = step.saturating_add(CHUNK);
        while self.frontier() <= goal && self.can_go_on() {
            self.extend();
            if self.frontier() <= step && self.report_progress().is_err() {
                return self.frontier().saturating_sub(1);
            }
        }
        step.min(self.frontier())
    }

    fn report_progress(&self) -> Result<()> {
        progress::report("steps run", self.frontier(), None)
    }

    /// Moves the frontier on by a chunk.
    fn extend(&self) {
        let mut run = self.run.borrow_mut();
        let mut tape = self.tape.borrow_mut();
        run.ending = match self.machine.advance(&mut run.frontier, CHUNK, None, &mut *tape) {
            Ok(Halt::Finished) => Some(Ending::Finished),
            Ok(Halt::NeedsInput) => Some(Ending::NeedsInput),
            Ok(Halt::OutOfFuel | Halt::Breakpoint) => None,
            Err(problem) => Some(Ending::Failed(problem)),
        };
        run.keep_checkpoint();
    }

    /// Runs steps that have been run before, so that nothing new can go wrong.
    /// `None` means that it has come to the step at which the run fails.
    pub fn rerun(
        &self,
        state: &mut M::State,
        steps: u64,
        breakpoints: Option<&FixedBitSet>,
    ) -> Option<Halt> {
        self.machine.advance(state, steps, breakpoints, &mut *self.tape.borrow_mut()).ok()
    }

    /// A copy of the latest state that is kept and early enough. The start always is.
    fn latest_kept(&self, is_early_enough: impl Fn(Clock) -> bool) -> M::State {
        let checkpoints = &self.run.borrow().checkpoints;
        let early = checkpoints.partition_point(|state| is_early_enough(M::clock(state)));
        let checkpoint = &checkpoints[early.saturating_sub(1)];
        if let Some(nearby) = &*self.nearby.borrow()
            && is_early_enough(M::clock(nearby))
            && M::clock(nearby).steps > M::clock(checkpoint).steps
        {
            return nearby.clone();
        }
        checkpoint.clone()
    }

    /// The state just before `step`, which must have been reached.
    pub fn state(&self, step: u64) -> M::State {
        let mut state = self.latest_kept(|clock| clock.steps <= step);
        let distance = step - M::clock(&state).steps;
        if distance > 2 * NEAR {
            self.rerun(&mut state, distance - NEAR, None);
            self.nearby.replace(Some(state.clone()));
        }
        let distance = step - M::clock(&state).steps;
        self.rerun(&mut state, distance, None);
        state
    }

    /// The step that begins the statement with this number, or the last position if there is none.
    pub fn step_of_statement(&self, statement: u64) -> Result<u64> {
        while self.frontier_clock().statements <= statement && self.can_go_on() {
            let before = self.frontier_clock().statements;
            self.extend();
            self.report_progress()?;
            // A loop of steps that have no bytecode never comes to another statement.
            let is_idling = self.frontier_clock().statements == before && self.can_go_on();
            if is_idling && before == statement {
                return Ok(self.frontier() - 1);
            }
        }
        let mut state = self.latest_kept(|clock| clock.statements <= statement);
        loop {
            let before = M::clock(&state);
            // No step begins two statements, so this many cannot overshoot.
            let safe = (statement - before.statements).max(1);
            self.rerun(&mut state, safe.min(self.frontier() - before.steps), None);
            let after = M::clock(&state);
            if after.statements > statement || after.steps == before.steps {
                return Ok(before.steps);
            }
        }
    }

    /// The next or previous step at one of `places`, or else that end of the run.
    pub fn find(&self, from: u64, places: &FixedBitSet, direction: Direction) -> Result<u64> {
        match direction {
            Direction::Forward => self.find_after(from, places),
            Direction::Back => self.find_before(from, places),
        }
    }

    fn find_after(&self, from: u64, places: &FixedBitSet) -> Result<u64> {
        let mut searched = from;
        loop {
            progress::report("looking for a breakpoint", searched, None)?;
            let start = searched + 1;
            let end = self.reach(start + STRETCH);
            if start >= end {
                return Ok(end);
            }
            if let Some(step) = self.run_to_place(&mut self.state(start), end, places) {
                return Ok(step);
            }
            searched = end - 1;
        }
    }

    /// A machine cannot run backwards, so each stretch is run through for its last stop.
    fn find_before(&self, from: u64, places: &FixedBitSet) -> Result<u64> {
        let mut end = from;
        loop {
            progress::report("looking for a breakpoint", end, None)?;
            if end == 0 {
                return Ok(0);
            }
            let start = end.saturating_sub(STRETCH);
            let mut state = self.state(start);
            let mut latest = None;
            while let Some(step) = self.run_to_place(&mut state, end, places) {
                latest = Some(step);
                if self.rerun(&mut state, 1, None).is_none() {
                    break;
                }
            }
            if let Some(step) = latest {
                return Ok(step);
            }
            end = start;
        }
    }

    /// Runs `state` to the first step before `end` that is at one of `places`, if there is one.
    fn run_to_place(&self, state: &mut M::State, end: u64, places: &FixedBitSet) -> Option<u64> {
        let left = end - M::clock(state).steps;
        if left > 0 && self.rerun(state, left, Some(places)) == Some(Halt::Breakpoint) {
            Some(M::clock(state).steps)
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::ast::Var;
    use crate::lang::oracle::interpreter;

    #[test]
    fn any_step_of_a_long_run_can_be_entered() {
        let program = "i := 0; while i < 2000000 do i += 1; read x; write x";
        let replay = Replay::new(interpreter(program), &TypedInput::default());
        assert_eq!(replay.reach(u64::MAX), 4_000_002);
        assert!(replay.awaits_input(4_000_002));

        replay.supply(&TypedInput { text: "7\n".into(), is_closed: false });
        assert_eq!(replay.reach(u64::MAX), 4_000_004);
        assert_eq!(replay.tape().output, "7\n");
        for step in [3_999_999, 1, 2_500_001, 2_500_000, 777] {
            assert_eq!(replay.state(step).value(Var(0)), Some((step as i32 - 1) / 2));
            assert_eq!(replay.step_of_statement(step).unwrap(), step);
        }

        let at = |place| FixedBitSet::from_iter([place]);
        assert_eq!(replay.find(5, &at(4), Direction::Forward).unwrap(), 4_000_003);
        assert_eq!(replay.find(4_000_004, &at(2), Direction::Back).unwrap(), 4_000_000);
        assert_eq!(replay.find(4_000_004, &at(0), Direction::Back).unwrap(), 0);
    }
}
