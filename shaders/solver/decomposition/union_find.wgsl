// A lock-free union-find forest over the vertices. A parent never has a higher index than its child, so whatever the
// threads' order, a component's root is its lowest vertex.

//#import common/types
// Expects from the kernel: components.

fn parent_of(vertex: u32) -> u32 {
    return atomicLoad(&components[vertex].parent);
}

fn find_root(vertex: u32) -> u32 {
    var root = vertex;
    for (var parent = parent_of(root); parent != root; parent = parent_of(root)) {
        root = parent;
    }
    return root;
}

// Joins the component of `root` to that of `other`, unless that is fully constrained. Returns a vertex near the new root.
fn join_components(root: u32, other: u32) -> u32 {
    let parent = parent_of(other);
    if parent == NONE || parent == root {
        return root;
    }
    let other_root = find_root(parent);
    var ends = vec2u(min(root, other_root), max(root, other_root));
    let lowest = ends.x;
    while ends.x != ends.y {
        let former = atomicMin(&components[ends.y].parent, ends.x);
        ends = select(vec2u(min(former, ends.x), max(former, ends.x)), vec2u(), former == ends.y);
    }
    return lowest;
}
