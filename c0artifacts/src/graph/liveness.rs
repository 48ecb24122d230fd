//! Liveness: what is needed at the start of a block is needed at the ends of those before it.

/// Goes back from the `pending` blocks, at whose starts more has been found to be live.
/// `gains(before, after)` is told of an edge into such a block, and says if `before` is now one too.
pub fn flow_back<Before: Iterator<Item = u32>>(
    pending: &mut Vec<u32>,
    predecessors: impl Fn(u32) -> Before,
    mut gains: impl FnMut(u32, u32) -> bool,
) {
    while let Some(after) = pending.pop() {
        pending.extend(predecessors(after).filter(|&before| gains(before, after)));
    }
}

/// Finds where one value after another is live, in time that is in proportion to the answer.
pub struct LiveBlocks {
    /// For each block, the last search in which it wrote the value or had it live at its start.
    settled: Vec<u32>,
    search: u32,
    pending: Vec<u32>,
    found: Vec<u32>,
}

impl LiveBlocks {
    pub fn new(blocks: usize) -> Self {
        LiveBlocks { settled: vec![0; blocks], search: 0, pending: Vec::new(), found: Vec::new() }
    }

    /// The blocks at whose start a value is live, unless there are more than `limit`. Each of its
    /// `mentions` is a block and whether it is written there; those of a block come in their order.
    pub fn of<Before: Iterator<Item = u32>>(
        &mut self,
        mentions: impl Iterator<Item = (u32, bool)>,
        predecessors: impl Fn(u32) -> Before,
        limit: usize,
    ) -> Option<&[u32]> {
        self.search += 1;
        let LiveBlocks { settled, search, pending, found } = self;
        let mut is_new =
            |block: u32| std::mem::replace(&mut settled[block as usize], *search) != *search;
        found.clear();
        found.extend(
            mentions.filter(|&(block, is_write)| is_new(block) && !is_write).map(|it| it.0),
        );
        pending.extend_from_slice(found);
        flow_back(pending, predecessors, |before, _| {
            let is_live = found.len() <= limit && is_new(before);
            found.extend(is_live.then_some(before));
            is_live
        });
        (found.len() <= limit).then_some(found)
    }
}
