//! Stepping over calls: over any by a large step, and over a compiler's helper by a small one.
//!
//! Steps are numbered by instruction all the same. The step that calls a helper stands for the
//! whole call, and the steps that follow it are the helper's own. A helper calls no other.

use std::ops::RangeInclusive;

use super::{Execution, Tick};
use crate::jvm::machine::State;
use crate::source::{Result, progress};
use crate::timeline::Direction;
use crate::timeline::replay::Ending;

/// Most calls are short, so the search for the end of one starts with this many steps.
const FIRST_STRETCH: u64 = 256;
/// Each further try looks this many times as far.
const STRETCH_GROWTH: u64 = 4;

impl Execution {
    /// As [`Execution::tick`], but the call of a helper runs on until it returns, waits or fails.
    pub fn whole_tick(&self, step: u64) -> Result<Tick<'_>> {
        let tick = self.tick(step);
        if self.is_in_helper(&tick.before) || !self.is_in_helper(&tick.after) {
            return Ok(tick);
        }
        let end = self.out_to_depth(tick.before.call_depth(), step, Direction::Forward)?;
        let mut after = self.replay.state(end);
        let mut ending = None;
        if self.is_in_helper(&after) {
            ending = self.replay.ending_at(end);
            let clock = after.clock;
            after.clone_from(&tick.before);
            after.clock = clock;
        }
        Ok(Tick { after, ending, passed_over: Some(end - step - 1), ..tick })
    }

    fn is_in_helper(&self, state: &State) -> bool {
        self.jvm().method(self.jvm().next_place(state)).is_helper()
    }

    /// The step that called the helper in which `step` lies, if it lies in one.
    fn call_of_helper(&self, step: u64) -> Result<Option<u64>> {
        let state = self.replay.state(step);
        if !self.is_in_helper(&state) {
            return Ok(None);
        }
        self.out_to_depth(state.call_depth() - 1, step, Direction::Back).map(Some)
    }

    /// The last step up to `step`. A helper has no steps while it waits, so its call does the asking.
    pub fn reach(&self, step: u64) -> u64 {
        let reached = self.replay.reach(step);
        if self.replay.awaits_input(self.replay.frontier())
            && let Ok(Some(call)) = self.call_of_helper(reached)
            && self.awaits_input(call)
        {
            return call;
        }
        reached
    }

    pub fn awaits_input(&self, step: u64) -> bool {
        self.replay.awaits_input(self.replay.frontier())
            && self
                .whole_tick(step)
                .is_ok_and(|tick| matches!(tick.ending, Some(Ending::NeedsInput)))
    }

    /// The first step inside the helper that `step` calls.
    pub fn step_in(&self, step: u64) -> Option<u64> {
        self.whole_tick(step).ok()?.passed_over?;
        if self.awaits_input(step) { None } else { Some(step + 1) }
    }

    /// The next or previous step, passing over a helper unless the user has stepped into it.
    pub fn neighbour(&self, step: u64, direction: Direction) -> Result<u64> {
        match direction {
            Direction::Forward => self.following(step),
            Direction::Back => self.preceding(step),
        }
    }

    fn following(&self, step: u64) -> Result<u64> {
        if let Some(inner_steps) = self.whole_tick(step)?.passed_over {
            self.opened_call.take();
            return Ok(step + 1 + inner_steps);
        }
        if let Some(call) = self.call_of_helper(step)? {
            self.opened_call.set(Some(call));
        }
        Ok(step + 1)
    }

    fn preceding(&self, step: u64) -> Result<u64> {
        let previous = step.saturating_sub(1);
        let Some(call) = self.call_of_helper(previous)? else { return Ok(previous) };
        // A helper that fails is passed over as far as the step at which it does.
        let is_past_call =
            !self.is_in_helper(&self.replay.state(step)) || self.replay.ending_at(step).is_some();
        let is_opened = self.opened_call.get() == Some(call);
        Ok(if is_past_call && !is_opened { call } else { previous })
    }

    /// The next or previous step that is no deeper in calls than `step`.
    pub fn over_calls(&self, step: u64, direction: Direction) -> Result<u64> {
        self.out_to_depth(self.replay.state(step).call_depth(), step, direction)
    }

    /// The next or previous step that is at most `depth` calls deep, or else that end of the run.
    fn out_to_depth(&self, depth: usize, step: u64, direction: Direction) -> Result<u64> {
        let mut stretch = FIRST_STRETCH;
        loop {
            let steps = match direction {
                Direction::Forward => step + 1..=self.replay.reach(step + stretch),
                Direction::Back => step.saturating_sub(stretch)..=step.saturating_sub(1),
            };
            if let Some(found) = self.nearest_within_depth(depth, &steps, direction)? {
                return Ok(found);
            }
            match direction {
                Direction::Forward if *steps.end() < step + stretch => {
                    return Ok((*steps.end()).max(step + 1));
                }
                Direction::Back if *steps.start() == 0 => return Ok(0),
                _ => stretch *= STRETCH_GROWTH,
            }
        }
    }

    /// The first of `steps`, or going back the last, that is at most `depth` calls deep.
    fn nearest_within_depth(
        &self,
        depth: usize,
        steps: &RangeInclusive<u64>,
        direction: Direction,
    ) -> Result<Option<u64>> {
        if steps.is_empty() {
            return Ok(None);
        }
        let mut state = self.replay.state(*steps.start());
        let mut found = None;
        for step in steps.clone() {
            progress::tick("stepping over the call", step as usize, None)?;
            if state.call_depth() <= depth {
                found = Some(step);
                if direction == Direction::Forward {
                    break;
                }
            }
            if step < *steps.end() {
                self.replay.rerun(&mut state, 1, None);
            }
        }
        Ok(found)
    }
}
