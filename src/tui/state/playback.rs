//! Stepping by the clock.

use std::time::Duration;

/// Steps a second.
const SPEEDS: [f32; 8] = [0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 100.0];
const FIRST_GEAR: usize = 2;

pub(crate) struct Playback {
    pub is_playing: bool,
    /// An index into [`SPEEDS`].
    gear: usize,
}

impl Default for Playback {
    fn default() -> Playback {
        Playback { is_playing: false, gear: FIRST_GEAR }
    }
}

impl Playback {
    pub fn steps_a_second(&self) -> f32 {
        SPEEDS[self.gear]
    }

    /// The time between steps, while playing.
    pub fn beat(&self) -> Option<Duration> {
        self.is_playing.then(|| Duration::from_secs_f32(1.0 / self.steps_a_second()))
    }

    pub fn speed_up(&mut self) {
        self.gear = (self.gear + 1).min(SPEEDS.len() - 1);
    }

    pub fn slow_down(&mut self) {
        self.gear = self.gear.saturating_sub(1);
    }
}
