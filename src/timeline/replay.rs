//! A run of a machine that can be entered at any step. It keeps checkpoints and runs forward
//! from the nearest one, so that 10⁹ steps cost a few thousand copies of the state.

use std::cell::{Ref, RefCell};

use fixedbitset::FixedBitSet;

use super::settings::TypedInput;
use crate::machine::{Clock, Halt, Machine, Tape};
use crate::source::{Problem, Result, progress};

/// Steps between two looks at the clock and the keyboard.
const CHUNK: u64 = 1 << 14;
/// At first, checkpoints are this much [`effort`] apart: under a millisecond.
const FIRST_SPACING: u64 = 1 << 18;
/// When checkpoints take more bytes than this, every other one is dropped.
const CHECKPOINT_BYTES: usize = 48 << 20;

#[derive(Clone)]
pub(crate) enum Ending {
    Finished,
    NeedsInput,
    Failed(Problem),
}

pub(crate) struct Replay<M: Machine> {
    pub machine: M,
    tape: RefCell<Tape>,
    run: RefCell<Run<M::State>>,
    /// A state a little before the latest one asked for.
    nearby: RefCell<Option<M::State>>,
}

struct Run<State> {
    checkpoints: Vec<State>,
    spacing: u64,
    /// As far as the machine has ever got, and why it can get no further.
    frontier: State,
    ending: Option<Ending>,
}

/// Input and output take the slow path of either machine.
fn effort(clock: Clock) -> u64 {
    clock.steps + 64 * (clock.read + clock.written) as u64
}

impl<M: Machine> Replay<M> {
    pub fn new(machine: M, input: &TypedInput) -> Replay<M> {
        let run = Run {
            checkpoints: vec![machine.start()],
            spacing: FIRST_SPACING,
            frontier: machine.start(),
            ending: None,
        };
        let tape = RefCell::new(Tape {
            input: input.text.clone(),
            closed: input.is_closed,
            output: String::new(),
        });
        Replay { machine, tape, run: RefCell::new(run), nearby: RefCell::default() }
    }

    pub fn tape(&self) -> Ref<'_, Tape> {
        self.tape.borrow()
    }

    /// Takes more input, which must begin with what it has already.
    pub fn supply(&self, input: &TypedInput) {
        let (length, closed) = {
            let tape = self.tape();
            (tape.input.len(), tape.closed)
        };
        if length == input.text.len() && closed == input.is_closed {
            return;
        }
        let mut tape = self.tape.borrow_mut();
        tape.input.clone_from(&input.text);
        tape.closed = input.is_closed;
        self.run.borrow_mut().ending.take_if(|ending| matches!(ending, Ending::NeedsInput));
    }

    /// The number of steps taken so far. The position after the last step shows the ending.
    pub fn frontier(&self) -> u64 {
        M::clock(&self.run.borrow().frontier).steps
    }

    pub fn ending_at(&self, step: u64) -> Option<Ending> {
        self.run.borrow().ending.clone().filter(|_| step == self.frontier())
    }

    /// The number of positions, once no input can add to them.
    pub fn length(&self) -> Option<u64> {
        self.ending_at(self.frontier())
            .filter(|ending| !matches!(ending, Ending::NeedsInput))
            .map(|_| self.frontier() + 1)
    }

    /// Runs until `step` has been taken, and gives the last position up to there.
    /// If the user stops it, that is as far as it has come.
    pub fn reach(&self, step: u64) -> u64 {
        // Running a little further lets a short run know its length from the start.
        let goal = step.saturating_add(CHUNK);
        while self.frontier() <= goal && self.run.borrow().ending.is_none() {
            self.extend();
            if self.frontier() <= step
                && progress::report("steps run", self.frontier(), None).is_err()
            {
                return self.frontier().saturating_sub(1);
            }
        }
        step.min(self.frontier())
    }

    fn extend(&self) {
        let run = &mut *self.run.borrow_mut();
        run.ending = match self.machine.advance(
            &mut run.frontier,
            CHUNK,
            None,
            &mut *self.tape.borrow_mut(),
        ) {
            Ok(Halt::Finished) => Some(Ending::Finished),
            Ok(Halt::NeedsInput) => Some(Ending::NeedsInput),
            Ok(_) => None,
            Err(problem) => Some(Ending::Failed(problem)),
        };
        let (last, weight) =
            (M::clock(&run.checkpoints[run.checkpoints.len() - 1]), M::weight(&run.frontier));
        if effort(M::clock(&run.frontier)) - effort(last) >= run.spacing.max(weight as u64) {
            run.checkpoints.push(run.frontier.clone());
            if run.checkpoints.len() > 2 && run.checkpoints.len() * weight > CHECKPOINT_BYTES {
                run.checkpoints = run.checkpoints.drain(..).step_by(2).collect();
                run.spacing *= 2;
            }
        }
    }

    /// Runs steps that have been run before, so that nothing new can go wrong.
    pub fn rerun(
        &self,
        state: &mut M::State,
        steps: u64,
        breakpoints: Option<&FixedBitSet>,
    ) -> Option<Halt> {
        self.machine.advance(state, steps, breakpoints, &mut *self.tape.borrow_mut()).ok()
    }

    pub fn with_tape<T>(&self, work: impl FnOnce(&mut Tape) -> T) -> T {
        work(&mut self.tape.borrow_mut())
    }

    fn checkpoint(&self, is_early_enough: impl Fn(Clock) -> bool) -> M::State {
        let run = self.run.borrow();
        let checkpoint = &run.checkpoints
            [run.checkpoints.partition_point(|state| is_early_enough(M::clock(state))).max(1) - 1];
        let is_better = |state: &&M::State| {
            is_early_enough(M::clock(state)) && M::clock(state).steps > M::clock(checkpoint).steps
        };
        self.nearby.borrow().as_ref().filter(is_better).unwrap_or(checkpoint).clone()
    }

    /// The state just before `step`, which must have been reached.
    pub fn state(&self, step: u64) -> M::State {
        const NEAR: u64 = 2048;
        let mut state = self.checkpoint(|clock| clock.steps <= step);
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
        while M::clock(&self.run.borrow().frontier).statements <= statement
            && self.run.borrow().ending.is_none()
        {
            let before = M::clock(&self.run.borrow().frontier).statements;
            self.extend();
            progress::report("steps run", self.frontier(), None)?;
            // A loop of steps that have no bytecode never comes to another statement.
            if M::clock(&self.run.borrow().frontier).statements == before
                && self.run.borrow().ending.is_none()
                && before == statement
            {
                return Ok(self.frontier() - 1);
            }
        }
        let mut state = self.checkpoint(|clock| clock.statements <= statement);
        loop {
            // No step begins two statements, so this many cannot overshoot.
            let before = M::clock(&state);
            self.rerun(
                &mut state,
                (statement - before.statements).max(1).min(self.frontier() - before.steps),
                None,
            );
            if M::clock(&state).statements > statement || M::clock(&state).steps == before.steps {
                return Ok(before.steps);
            }
        }
    }

    /// The next or previous step at one of `places`, or else that end of the run.
    pub fn find(&self, from: u64, places: &FixedBitSet, forward: bool) -> Result<u64> {
        const STRETCH: u64 = 1 << 20;
        let mut edge = from;
        loop {
            progress::report("looking for a breakpoint", edge, None)?;
            let (start, end) = if forward {
                (edge + 1, self.reach(edge + 1 + STRETCH))
            } else {
                (edge.saturating_sub(STRETCH), edge)
            };
            if start >= end {
                return Ok(end);
            }
            let (mut state, mut latest) = (self.state(start), None);
            while let left @ 1.. = end - M::clock(&state).steps
                && self.rerun(&mut state, left, Some(places)) == Some(Halt::Breakpoint)
            {
                latest = Some(M::clock(&state).steps);
                if forward || self.rerun(&mut state, 1, None).is_none() {
                    break;
                }
            }
            match latest {
                Some(step) => return Ok(step),
                None => edge = if forward { end - 1 } else { start },
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::Newline;
    use crate::lang::ast::Var;
    use crate::lang::interpret::Interpreter;
    use crate::lang::oracle::parsed;

    #[test]
    fn any_step_of_a_long_run_can_be_entered() {
        let replay = Replay::new(
            Interpreter::new(
                parsed("i := 0; while i < 2000000 do i += 1; read x; write x").unwrap().1,
                Newline::Auto,
            ),
            &TypedInput::default(),
        );
        assert_eq!(replay.reach(u64::MAX), 4_000_002);
        assert!(matches!(replay.ending_at(4_000_002), Some(Ending::NeedsInput)));
        replay.supply(&TypedInput { text: "7\n".into(), is_closed: false });
        assert_eq!((replay.reach(u64::MAX), replay.tape().output.as_str()), (4_000_004, "7\n"));
        for step in [3_999_999, 1, 2_500_001, 2_500_000, 777] {
            assert_eq!(replay.state(step).value(Var(0)), Some((step as i32 - 1) / 2));
            assert_eq!(replay.step_of_statement(step).unwrap(), step);
        }
        let at = |step| FixedBitSet::from_iter([step]);
        assert_eq!(replay.find(5, &at(4), true).unwrap(), 4_000_003);
        assert_eq!(replay.find(4_000_004, &at(2), false).unwrap(), 4_000_000);
        assert_eq!(replay.find(4_000_004, &at(0), false).unwrap(), 0);
    }
}
