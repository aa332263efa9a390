//! Hands the leader's keys to the instances whose `Key Source` is `Follow`.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::presence::{self, Presence, Strangers};
use super::{Neighbours, Question, id};
use crate::plugin::hosted::Shared;

const EVERY: Duration = Duration::from_millis(200);

#[derive(Default)]
pub(crate) struct Following {
    neighbours: Neighbours,
    strangers: HashMap<u64, Strangers>,
    asked: Option<Instant>,
}

impl Following {
    /// Of two leaders in a project, the one that has been there longer leads.
    pub fn update(&mut self, followers: &[Arc<Shared>]) {
        if followers.is_empty() || self.asked.is_some_and(|asked| asked.elapsed() < EVERY) {
            return;
        }
        self.asked = Some(Instant::now());
        self.strangers.retain(|&known, _| followers.iter().any(|follower| id(follower) == known));
        let mut leaders: Vec<Presence> = self.neighbours.ask(&Question::Leaders);
        leaders.sort_by(|a, b| b.clock.age_seconds.total_cmp(&a.clock.age_seconds));
        for follower in followers {
            let (strangers, own) =
                (self.strangers.entry(id(follower)).or_default(), presence::reading(follower));
            let keys = leaders
                .iter()
                .find(|leader| strangers.admits(&own, leader))
                .and_then(|leader| leader.keys.as_ref());
            follower.lock().session.follow(keys);
        }
    }
}
