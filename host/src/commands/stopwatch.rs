//! The time that each phase of a build took.

use std::time::{Duration, Instant};

#[derive(Clone)]
pub struct Stopwatch {
    started: Instant,
    laps: Vec<(&'static str, Duration)>,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self {
            started: Instant::now(),
            laps: Vec::new(),
        }
    }

    /// Ends a phase, and starts the next.
    pub fn lap(&mut self, phase: &'static str) {
        self.laps.push((
            phase,
            std::mem::replace(&mut self.started, Instant::now()).elapsed(),
        ));
    }

    /// Starts the next phase now. The time since the last one was another locale's.
    pub fn resume(&mut self) {
        self.started = Instant::now();
    }

    pub fn laps(&self) -> &[(&'static str, Duration)] {
        &self.laps
    }

    pub fn total(&self) -> Duration {
        self.laps.iter().map(|(_, time)| *time).sum()
    }

    pub fn of(&self, phase: &str) -> Duration {
        self.laps
            .iter()
            .filter(|(name, _)| *name == phase)
            .map(|(_, time)| *time)
            .sum()
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.laps
            .iter()
            .map(|(phase, time)| format!("  {phase:<20}{:>8.2} s", time.as_secs_f64()))
    }
}
