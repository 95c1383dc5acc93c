// The broad phase of contact detection, in batches. It first collects a few quads, then tests their leaves' boxes, and
// only then runs the narrow phase. Threads that run in lockstep would otherwise wait for each other at every leaf.

//#import collision/bvh/traverse
//#import collision/leaf_group
//#import collision/level_of_detail
//#import collision/surface_pair
//#import collision/types
//#import common/types
//#import common/uniforms
// Expects from the kernel: leaves, surfaces.

// Eight words, with NONE below the last. It shifts, since indexing by a variable would move it from registers to memory.
struct Stack {
    top: vec4u,
    bottom: vec4u,
}

const EMPTY_STACK = Stack(vec4u(NONE), vec4u(NONE));

// A GPU has fewer registers to spare, and uses only `top`.
fn push(stack: Stack, word: u32) -> Stack {
    return Stack(vec4u(word, stack.top.xyz), select(vec4u(stack.top.w, stack.bottom.xyz), vec4u(NONE), THREAD_LEAVES == 1u));
}

fn is_full(stack: Stack) -> bool {
    return select(stack.bottom.w, stack.top.w, THREAD_LEAVES == 1u) != NONE;
}

fn pop(stack: Stack) -> Stack {
    return Stack(vec4u(stack.top.yzw, select(stack.bottom.x, NONE, THREAD_LEAVES == 1u)), vec4u(stack.bottom.yzw, NONE));
}

// Quads, each with the bits of its `near_leaf_pairs`.
struct CandidateBatch {
    quads: Stack,
    pairs: Stack,
}

// Each surface starts at a whole quad.
fn traverse_after(surface: u32) -> Traversal {
    return begin_traversal((surfaces[surface].leaf_end + 3u) & ~3u, substep.leaf_count);
}

fn begin_broad_phase(first_leaf: u32, cloth: u32) -> Traversal {
    if pass_index.x != 0u || (surfaces[cloth].flags & SURFACE_SELF_COLLIDES) == 0u {
        return traverse_after(cloth);
    }
    return begin_traversal(first_leaf & ~3u, substep.leaf_count);
}

fn next_quads(traversal: ptr<function, Traversal>, query: BvhNode, cloth: u32) -> Stack {
    var quads = EMPTY_STACK;
    var accepted_surface = cloth;
    while !is_full(quads) && !is_finished(*traversal) {
        let quad = visit_node(traversal, query, 1u);
        if quad != NONE {
            let surface = leaves[4u * quad].features >> LEAF_SURFACE_SHIFT;
            // Pass 1 takes just the leaves that pass 0 leaves out.
            let is_of_pass = (surface != cloth && is_detail_leaf(surface, 4u * quad)) == (pass_index.x != 0u);
            if is_of_pass && (surface == accepted_surface || pair_surfaces(cloth, surface).pairs != 0u) {
                accepted_surface = surface;
                quads = push(quads, quad);
            } else if !is_of_pass && is_simplified_leaf(surface, 4u * quad) {
                *traversal = begin_traversal(surfaces[surface].first_leaf, substep.leaf_count);
            } else {
                *traversal = traverse_after(surface);
            }
        }
    }
    return quads;
}

fn next_batch(traversal: ptr<function, Traversal>, first_leaf: u32, cloth: u32) -> CandidateBatch {
    var quads = next_quads(traversal, group_bounds(first_leaf), cloth);
    var batch = CandidateBatch(EMPTY_STACK, EMPTY_STACK);
    if quads.top.x != NONE {
        let group = load_group(first_leaf);
        let own_end = surfaces[cloth].leaf_end;
        for (; quads.top.x != NONE; quads = pop(quads)) {
            let pairs = near_leaf_pairs(group, quads.top.x, 4u * quads.top.x < own_end);
            if pairs != 0u {
                batch = CandidateBatch(push(batch.quads, quads.top.x), push(batch.pairs, pairs));
            }
        }
    }
    return batch;
}

// Removes one pair from a batch that is not empty. Gives the place of the own leaf in its group, and the other leaf.
fn take_leaf_pair(batch: ptr<function, CandidateBatch>) -> vec2u {
    let pairs = (*batch).pairs.top.x;
    let bit = countTrailingZeros(pairs);
    let pair = vec2u(bit % 4u, 4u * (*batch).quads.top.x + bit / 4u);
    (*batch).pairs.top.x = pairs & (pairs - 1u);
    if (*batch).pairs.top.x == 0u {
        *batch = CandidateBatch(pop((*batch).quads), pop((*batch).pairs));
    }
    return pair;
}
