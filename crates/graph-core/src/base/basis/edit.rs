//! Changes to the problem under a tree that stays as it is.
//!
//! Rooms wrap around, since only the sum of all edits is known to fit the word.

use super::{Basis, Price};

impl<C: Price, A: Price> Basis<C, A> {
    /// Raises the cost and the capacity of the arc above `node`.
    pub fn raise_arc(&mut self, node: usize, cost: C, capacity: A) {
        let (is_forward, rooms) = (self.steps[node].is_forward(), &mut self.rooms[node]);
        let room = if is_forward { &mut rooms.up } else { &mut rooms.down };
        *room = room.wrapping_add(capacity);
        if cost != C::ZERO {
            self.shift_subtree(node as u32, if is_forward { cost } else { -cost });
        }
    }

    /// Sends `amount` more from `node` to the root, whether or not it fits.
    pub fn raise_supply(&mut self, mut node: usize, amount: A) {
        while node != self.root() {
            let rooms = &mut self.rooms[node];
            (rooms.up, rooms.down) =
                (rooms.up.wrapping_sub(amount), rooms.down.wrapping_add(amount));
            node = self.parent(node);
            self.work += 1;
        }
    }
}
