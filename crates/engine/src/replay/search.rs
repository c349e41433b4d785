//! Runs a group of mutants in one simulation, all switched on, for as long as the pins are right.
//!
//! When they are wrong, the last steps are run again from a snapshot with fewer mutants, until one is singled out. That
//! one is then run alone from power-up, and only a failure there is a catch. The others go on from the snapshot.

use tvcosim_base::error::Result;

use super::player::{Extras, Failure, Player, Replay};

#[derive(Debug, Default)]
pub struct Searched {
    pub caught: Vec<(usize, Failure)>,
    pub passed: Vec<usize>,
    /// Those that failed only along with others, and have yet to be run without them.
    pub parted: Vec<usize>,
    /// The design's failure with no switch on, which ends the search.
    pub unmutated: Option<Failure>,
}

struct Search<'a> {
    replay: &'a Replay<'a>,
    player: Player<'a>,
    /// Those that are still on.
    group: Vec<usize>,
    /// The step from which the player has run with just that group.
    since: u64,
    found: Searched,
}

const WHOLE: Extras = Extras { tries_reset: true, saves: true };

impl Replay<'_> {
    pub fn search(&self, group: &[usize]) -> Result<Searched> {
        let player = Player::new(self, group, true)?;
        let mut search = Search { replay: self, player, group: group.to_vec(), since: 0, found: Searched::default() };
        while !search.group.is_empty() && search.found.unmutated.is_none() {
            match search.player.play(self.end, WHOLE)? {
                None => search.found.passed = std::mem::take(&mut search.group),
                Some(failure) => search.single_out(failure)?,
            }
        }
        Ok(search.found)
    }

    /// The same for a mutant by itself.
    pub fn search_alone(&self, mutant: usize) -> Result<Searched> {
        let Some(failure) = self.first_failure(&[mutant])? else {
            return Ok(Searched { passed: vec![mutant], ..Searched::default() });
        };
        let unmutated = self.failure_by(&failure, &[])?;
        Ok(Searched { caught: vec![(mutant, failure)], unmutated, ..Searched::default() })
    }

    /// Runs the design from power-up as far as the step of `like`.
    pub fn failure_by(&self, like: &Failure, switches: &[usize]) -> Result<Option<Failure>> {
        Player::new(self, switches, false)?.play(like.step + 1, extras(like))
    }
}

/// What is needed to see such a failure again.
fn extras(failure: &Failure) -> Extras {
    Extras { tries_reset: failure.kind == "reset", saves: false }
}

impl Search<'_> {
    /// Runs from the snapshot at step `origin`, or from power-up if that is 0, as far as the step of `like`.
    fn failure_from(&mut self, origin: u64, like: &Failure, switches: &[usize]) -> Result<Option<Failure>> {
        if origin == 0 || self.player.is_lost {
            return self.replay.failure_by(like, switches);
        }
        self.player.rewind(origin, switches)?;
        self.player.play(like.step + 1, extras(like))
    }

    /// Lets the group go on from `origin`.
    fn resume(&mut self, origin: u64) -> Result<()> {
        if origin == 0 || self.player.is_lost {
            (self.player, self.since) = (Player::new(self.replay, &self.group, true)?, 0);
            return Ok(());
        }
        self.since = origin;
        self.player.rewind(origin, &self.group)
    }

    /// The latest step from which the design gets past `failure` with no switch on.
    fn origin(&mut self, failure: &Failure) -> Result<u64> {
        let mut tried = 0;
        for step in self.player.saved_steps() {
            let length = failure.step + 1 - step;
            if length >= 2 * tried && !self.player.is_lost {
                if self.failure_from(step, failure, &[])?.is_none() {
                    return Ok(step);
                }
                tried = length;
            }
        }
        self.found.unmutated = self.replay.failure_by(failure, &[])?;
        Ok(0)
    }

    fn single_out(&mut self, mut failure: Failure) -> Result<()> {
        let origin = self.origin(&failure)?;
        if self.found.unmutated.is_some() {
            return Ok(());
        }
        // The cause may be what a mutant that has left the group did to the state.
        if origin < self.since {
            self.resume(origin)?;
            match self.player.play(failure.step + 1, WHOLE)? {
                Some(again) => failure = again,
                None => return Ok(()),
            }
        }
        // The first `passing` of the group pass together, and the first `failing` do not.
        let (group, mut passing, mut failing) = (self.group.clone(), 0, self.group.len());
        while failing - passing > 1 {
            let middle = passing.midpoint(failing);
            match self.failure_from(origin, &failure, &group[..middle])? {
                Some(_) => failing = middle,
                None => passing = middle,
            }
        }
        let suspect = self.group.remove(passing);
        match self.replay.failure_by(&failure, &[suspect])? {
            Some(alone) => {
                // The group has passed that step, which it also would if one of its faults mended one of the design's.
                if alone.step < failure.step && origin > 0 {
                    self.found.unmutated = self.replay.failure_by(&alone, &[])?;
                }
                self.found.caught.push((suspect, alone));
            }
            None => self.found.parted.push(suspect),
        }
        self.resume(origin)
    }
}
