//! The checkers' own adjacency lists, reachability and connected components.

/// A list of items for each node.
pub(crate) struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Clone + Default> Lists<T> {
    /// From pairs of a node and an item.
    pub(crate) fn new(nodes: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 1];
        pairs.clone().for_each(|(node, _)| starts[node] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut items = vec![T::default(); starts[nodes]];
        pairs.for_each(|(node, item)| {
            starts[node] -= 1;
            items[starts[node]] = item;
        });
        Self { starts, items }
    }

    #[inline]
    pub(crate) fn of(&self, node: usize) -> &[T] {
        &self.items[self.starts[node]..self.starts[node + 1]]
    }
}

/// Finds the nodes that some starts reach, from arcs given in any order. An arc is stored only if
/// neither end is reached when it is given.
pub(crate) struct Reachability {
    reached: Vec<bool>,
    waiting: Vec<[u32; 2]>,
}

impl Reachability {
    pub(crate) fn from(starts: Vec<bool>) -> Self {
        Self { reached: starts, waiting: Vec::new() }
    }

    #[inline]
    pub(crate) fn add_arc(&mut self, from: usize, to: usize) {
        if self.reached[from] {
            self.reached[to] = true;
        } else if !self.reached[to] {
            self.waiting.push([from as u32, to as u32]);
        }
    }

    /// Whether the arcs so far are already known to reach a node.
    #[inline]
    pub(crate) fn has_reached(&self, node: usize) -> bool {
        self.reached[node]
    }

    /// Whether each node is reached.
    pub(crate) fn finish(self) -> Vec<bool> {
        let Self { mut reached, mut waiting } = self;
        // Where arcs come in the order of a grid, a sweep the other way settles most of the rest.
        waiting.reverse();
        waiting.retain(|&[from, to]| {
            reached[to as usize] |= reached[from as usize];
            !reached[to as usize]
        });
        let entering = waiting.iter().filter(|&&[from, _]| reached[from as usize]);
        let mut queue: Vec<u32> = entering.map(|&[_, to]| to).collect();
        if queue.is_empty() {
            return reached;
        }
        let onward = Lists::new(reached.len(), waiting.iter().map(|&[a, b]| (a as usize, b)));
        queue.retain(|&node| !std::mem::replace(&mut reached[node as usize], true));
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            done += 1;
            let next = onward.of(node as usize).iter();
            queue.extend(next.filter(|&&to| !std::mem::replace(&mut reached[to as usize], true)));
        }
        reached
    }
}

/// Disjoint sets of nodes, with path halving. The root of a set is its first node.
pub(crate) struct Components(Vec<u32>);

impl Components {
    pub(crate) fn new(nodes: usize) -> Self {
        Self((0..nodes as u32).collect())
    }

    #[inline]
    pub(crate) fn root(&mut self, mut node: usize) -> usize {
        while self.0[node] as usize != node {
            self.0[node] = self.0[self.0[node] as usize];
            node = self.0[node] as usize;
        }
        node
    }

    /// An earlier node of the same set, or the node itself if it is the first.
    #[inline]
    pub(crate) fn parent(&self, node: usize) -> usize {
        self.0[node] as usize
    }

    /// Joins the sets of two nodes, unless they are one already.
    #[inline]
    pub(crate) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }
}

/// The depth of each node, or else a node whose chain of parents leads to no root.
pub(crate) fn depths(
    count: usize,
    parent: impl Fn(usize) -> Option<usize>,
) -> Result<Vec<u32>, usize> {
    const UNKNOWN: u32 = u32::MAX;
    let (mut depths, mut chain) = (vec![UNKNOWN; count], Vec::new());
    for start in 0..count {
        let mut above = Some(start);
        while let Some(node) = above.filter(|&node| depths[node] == UNKNOWN) {
            if chain.len() == count {
                return Err(start);
            }
            chain.push(node);
            above = parent(node);
        }
        let top = above.map_or(0, |node| depths[node] + 1);
        (top..).zip(chain.drain(..).rev()).for_each(|(depth, node)| depths[node] = depth);
    }
    Ok(depths)
}
