//! What a search over a successor function finds, with its proof.

use std::fmt;

#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::{Never, Number, SolveError};

/// What a search over the states `S` gives. An error names a step by its two states.
pub type SearchOutcome<S, W> = Result<StatePath<S, W>, SolveError<Explored<S>, Never, S, (S, S)>>;

/// The states whose successors a search looked at, in order. A checker replays them, and so needs
/// no queue. If they leave nothing open, they prove that no goal can be reached.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Explored<S> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    states: Vec<S>,
    scans: Vec<u32>,
}

impl<S> Explored<S> {
    /// A witness from some states, and the index among them of each one that was scanned.
    pub fn new(states: Vec<S>, scans: Vec<u32>) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            states,
            scans,
        }
    }

    /// The scanned states. One comes again if a shorter path to it was found after its scan.
    pub fn scanned(&self) -> impl Iterator<Item = &S> + Clone {
        self.scans.iter().filter_map(|&at| self.states.get(at as usize))
    }
}

impl<S> fmt::Display for Explored<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no goal is among the {} state(s) that can be reached", self.states.len())
    }
}

/// A shortest path from a start to a goal, as the states that it passes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "S: serde::Serialize")))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "S: serde::Deserialize<'de>")))]
pub struct StatePath<S, W: Number> {
    length: W::Wide,
    states: Vec<S>,
    explored: Explored<S>,
}

impl<S, W: Number> StatePath<S, W> {
    /// An answer from its parts.
    pub fn new(length: W::Wide, states: Vec<S>, explored: Explored<S>) -> Self {
        Self { length, states, explored }
    }

    /// The sum of the weights.
    pub fn length(&self) -> W::Wide {
        self.length
    }

    /// The states from the start to the goal.
    pub fn states(&self) -> &[S] {
        &self.states
    }

    /// The states without the proof, which takes far more memory.
    pub fn into_states(self) -> Vec<S> {
        self.states
    }

    /// The proof that no path is shorter.
    pub fn explored(&self) -> &Explored<S> {
        &self.explored
    }
}
