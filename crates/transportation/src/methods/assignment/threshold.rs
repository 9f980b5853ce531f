//! Bottleneck assignment by the threshold method of Garfinkel (1971): a binary search for the least
//! key at which all rows can be matched, with Hopcroft and Karp's (1973) phases for each trial.
//!
//! Invariant: the base matching is a largest one for the highest threshold that failed, so each
//! trial only extends it. The cost is O(m √n log m) at worst.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::NONE;

/// A column as a row sees it. Keys sort as costs do, and are not at the ends of their range.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub(crate) key: i64,
    pub(crate) place: u32,
    pub(crate) column: u32,
}

pub(crate) struct Outcome {
    /// The edge of each row, if all can have one.
    pub(crate) matched: Option<Vec<Edge>>,
    /// Rows and all their columns, by edges that are better than the worst matched one, or by any.
    pub(crate) crowded: [Vec<usize>; 2],
}

#[derive(Clone)]
struct Matching {
    /// For each row, a position in its list.
    held: Vec<u32>,
    holders: Vec<u32>,
}

/// `lists` has the edges of each row in order of key. There is at least one row.
pub(crate) fn solve(
    lists: &[Vec<Edge>],
    columns: usize,
    watch: &mut Watch<'_>,
) -> Result<Outcome, Stopped> {
    let mut least = vec![i64::MAX; if columns == lists.len() { columns } else { 0 }];
    for edge in lists.iter().flatten() {
        least.get_mut(edge.column as usize).into_iter().for_each(|x| *x = edge.key.min(*x));
    }
    least.extend(lists.iter().map(|list| list.first().map_or(i64::MAX, |edge| edge.key)));
    // Below this, some member has no partner at all.
    let floor = least.into_iter().max().unwrap_or(i64::MAX);
    let mut base = Matching { held: vec![NONE; lists.len()], holders: vec![NONE; columns] };
    let (mut matched, mut crowded) = (None, base.extend(lists, floor - 1, watch)?);
    let mut keys: Vec<_> = lists.iter().flatten().map(|x| x.key).filter(|&x| x >= floor).collect();
    let mut threshold = floor;
    while !keys.is_empty() {
        let mut trial = base.clone();
        let stuck = trial.extend(lists, threshold, watch)?;
        if stuck.is_empty() {
            let edges = Vec::from_iter(lists.iter().zip(trial.held).map(|(x, at)| x[at as usize]));
            let worst = edges.iter().fold(floor, |worst, edge| worst.max(edge.key));
            keys.retain(|&key| key < worst);
            matched = Some(edges);
        } else {
            keys.retain(|&key| key > threshold);
            (base, crowded) = (trial, stuck);
        }
        if let middle @ 1.. = keys.len().div_ceil(2) {
            threshold = *keys.select_nth_unstable(middle - 1).1;
        }
    }
    crowded.sort_unstable();
    let held = |&row: &usize| lists[row].get(base.held[row] as usize).map(|x| x.column as usize);
    let mut partners: Vec<_> = crowded.iter().filter_map(held).collect();
    partners.sort_unstable();
    Ok(Outcome { matched, crowded: [crowded, partners] })
}

impl Matching {
    /// Grows as far as keys up to `threshold` allow. Returns the rows that unmatched ones reach.
    fn extend(
        &mut self,
        lists: &[Vec<Edge>],
        threshold: i64,
        watch: &mut Watch<'_>,
    ) -> Result<Vec<usize>, Stopped> {
        let (mut levels, mut next) = (vec![NONE; lists.len()], vec![0; lists.len()]);
        let mut free: Vec<_> = (0..lists.len()).filter(|&row| self.held[row] == NONE).collect();
        let mut path = Vec::new();
        loop {
            let (mut reached, mut done, mut is_open) = (free.clone(), 0, false);
            free.iter().for_each(|&row| levels[row] = 0);
            while let Some(&row) = reached.get(done) {
                (done, next[row]) = (done + 1, 0);
                for edge in lists[row].iter().take_while(|edge| edge.key <= threshold) {
                    let holder = self.holders[edge.column as usize];
                    if holder == NONE {
                        is_open = true;
                    } else if levels[holder as usize] == NONE {
                        levels[holder as usize] = levels[row] + 1;
                        reached.push(holder as usize);
                    }
                }
                watch.tick(lists[row].len() + 1)?;
            }
            if !is_open {
                return Ok(reached);
            }
            for &start in &free {
                path.push(start);
                while let Some(&row) = path.last() {
                    let Some(edge) = lists[row].get(next[row]).filter(|x| x.key <= threshold)
                    else {
                        levels[row] = NONE;
                        path.pop();
                        continue;
                    };
                    next[row] += 1;
                    let holder = self.holders[edge.column as usize];
                    if holder == NONE {
                        for row in path.drain(..) {
                            (self.held[row], levels[row]) = (next[row] as u32 - 1, NONE);
                            self.holders[lists[row][next[row] - 1].column as usize] = row as u32;
                        }
                    } else if levels[holder as usize] == levels[row] + 1 {
                        path.push(holder as usize);
                    }
                }
            }
            reached.iter().for_each(|&row| levels[row] = NONE);
            free.retain(|&row| self.held[row] == NONE);
        }
    }
}
