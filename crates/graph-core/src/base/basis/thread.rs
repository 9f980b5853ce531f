//! The nodes of a tree as a circular list in preorder, where each subtree is one stretch.

use super::refill;

#[derive(Clone, Debug, Default)]
pub(super) struct Thread {
    pub(super) next: Vec<u32>,
    pub(super) previous: Vec<u32>,
    /// The end of each node's subtree.
    pub(super) last: Vec<u32>,
}

impl Thread {
    /// Makes each node a tree of its own.
    pub(super) fn clear(&mut self, len: usize) {
        refill(&mut self.next, 0, len);
        refill(&mut self.previous, 0, len);
        self.last.clear();
        self.last.extend(0..len as u32);
    }

    /// Puts the finished subtree of `node` at the end of that of `parent`.
    #[inline]
    pub(super) fn append_subtree(&mut self, node: u32, parent: u32) {
        self.link(self.last[parent as usize], node);
        self.last[parent as usize] = self.last[node as usize];
    }

    /// Closes the circle.
    pub(super) fn close(&mut self, root: u32) {
        self.link(self.last[root as usize], root);
    }

    #[inline]
    pub(super) fn link(&mut self, first: u32, second: u32) {
        self.next[first as usize] = second;
        self.previous[second as usize] = first;
    }

    /// The nodes from `first` to `last`.
    pub(super) fn stretch(&self, first: usize, last: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(first), move |&node| {
            (node != last).then(|| self.next[node] as usize)
        })
    }

    /// Visits the nodes from `first` to `last`, and counts them. Working from both ends lets two
    /// chains of dependent loads overlap.
    #[inline]
    pub(super) fn visit(&self, first: u32, last: u32, mut visit: impl FnMut(usize)) -> usize {
        let (next, previous) = (self.next.as_slice(), &self.previous[..self.next.len()]);
        let (mut front, mut back, mut count) = (first as usize, last as usize, 0);
        loop {
            visit(front);
            if front == back {
                return count + 1;
            }
            visit(back);
            count += 2;
            front = next[front] as usize;
            if front == back {
                return count;
            }
            back = previous[back] as usize;
        }
    }

    /// The thread of a tree numbered in preorder, whose subtrees have these sizes.
    pub(super) fn straighten(&mut self, sizes: &[i32]) {
        for (node, (last, &size)) in (0..).zip(self.last.iter_mut().zip(sizes)) {
            *last = node + size as u32 - 1;
        }
        for (node, (next, previous)) in (0_u32..).zip(self.next.iter_mut().zip(&mut self.previous))
        {
            (*next, *previous) = (node + 1, node.wrapping_sub(1));
        }
        self.close(0);
    }
}
