//! Groups the vertices that hard constraints tie together, and lists each group as a spanning tree.

use std::collections::BTreeMap;

use crate::compute::layout::{ConstraintEntry, NONE, TieMember};
use crate::mesh::UnionFind;

/// Each group in breadth-first order, so that a member comes after its parent. A tie that would close a loop of older ones
/// is in no tree.
pub(super) fn tie_members(pairs: &[ConstraintEntry]) -> Vec<TieMember> {
    let vertex_end = pairs.iter().map(|pair| pair.vertex.max(pair.other) + 1).max().unwrap_or(0);
    let mut groups = UnionFind::new(vertex_end as usize);
    let mut ties: BTreeMap<u32, Vec<(u32, u32)>> = BTreeMap::new();
    for (entry, pair) in (0..).zip(pairs).filter(|(_, pair)| pair.stiffness == 0.0) {
        if groups.find(pair.vertex) != groups.find(pair.other) {
            groups.union(pair.vertex, pair.other);
            ties.entry(pair.vertex).or_default().push((pair.other, entry));
            ties.entry(pair.other).or_default().push((pair.vertex, entry));
        }
    }
    let mut members = Vec::new();
    while let Some(&vertex) = ties.keys().next() {
        let root = members.len();
        members.push(TieMember { vertex, parent: NONE, entry: NONE, ..TieMember::default() });
        let mut parent = root;
        while let Some(&TieMember { vertex, entry: to_parent, .. }) = members.get(parent) {
            let children = ties.remove(&vertex).into_iter().flatten().filter(|&(_, entry)| entry != to_parent);
            let member = |(vertex, entry)| TieMember { vertex, parent: parent as u32, entry, ..TieMember::default() };
            members.extend(children.map(member));
            parent += 1;
        }
        members[root].group_end = members.len() as u32;
    }
    members
}
