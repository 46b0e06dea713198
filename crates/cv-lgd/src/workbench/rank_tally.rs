//! Running counts by rank, for Kendall's τ in a resample.

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

/// `BELOW[digit]` has all bits set at the digits below `digit`.
const BELOW: [[u32; WIDTH]; WIDTH] = {
    let mut masks = [[0; WIDTH]; WIDTH];
    let mut cell = 0;
    while cell < WIDTH * WIDTH {
        if cell % WIDTH < cell / WIDTH {
            masks[cell / WIDTH][cell % WIDTH] = u32::MAX;
        }
        cell += 1;
    }
    masks
};

/// It fills one line of the cache.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Node([u32; WIDTH]);

/// A 16-way tree in which a node holds, for each child, the count in the children above it.
///
/// Unlike a Fenwick tree's, its updates are a few vector additions with no branch to mispredict.
#[derive(Debug)]
pub(super) struct RankTally {
    /// The leaves first.
    levels: Vec<Vec<Node>>,
}

impl RankTally {
    pub fn new(ranks: usize) -> Self {
        let coarser = |&nodes: &usize| (nodes > 1).then(|| nodes.div_ceil(WIDTH));
        let sizes = std::iter::successors(Some(ranks.div_ceil(WIDTH)), coarser);
        Self { levels: sizes.map(|nodes| vec![Node::default(); nodes]).collect() }
    }

    pub fn clear(&mut self) {
        self.levels.iter_mut().for_each(|level| level.fill(Node::default()));
    }

    /// Adds `count` at `rank`, and returns the count so far at higher ranks.
    #[inline(always)]
    pub fn add(&mut self, mut rank: usize, count: u32) -> u32 {
        let mut above = 0;
        for level in &mut self.levels {
            let (node, digit) = (&mut level[rank >> BITS].0, rank % WIDTH);
            above += node[digit];
            node.iter_mut().zip(BELOW[digit]).for_each(|(own, below)| *own += count & below);
            rank >>= BITS;
        }
        above
    }
}
