//! The queue behind "repeat until nothing changes": only what may have changed is looked at again.

use std::collections::VecDeque;

/// Indexes that wait for their turn, first in first out, and none of them twice at once.
pub(super) struct Worklist {
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Worklist {
    /// Starts with all the indexes below `count`, in order.
    pub fn of_all(count: usize) -> Worklist {
        Worklist { queue: (0..count).collect(), is_queued: vec![true; count] }
    }

    pub fn push(&mut self, index: usize) {
        if !self.is_queued[index] {
            self.is_queued[index] = true;
            self.queue.push_back(index);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let index = self.queue.pop_front()?;
        self.is_queued[index] = false;
        Some(index)
    }
}
