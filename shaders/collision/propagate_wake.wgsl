// Keeps awake each cloth whose box holds part of a moving collider or of a cloth that is awake, and so
// on from that one. A sleeping cloth then touches nothing that moves.

//#import collision/bvh/nodes
//#import collision/bvh/traverse
//#import collision/counters
//#import collision/filter
//#import collision/types
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> leaves: array<Leaf>;
@group(0) @binding(1) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(2) var<storage, read_write> surfaces: array<Surface>;
@group(0) @binding(3) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(4) var<storage, read_write> counters: Counters;

var<workgroup> has_woken: atomic<u32>;
var<workgroup> goes_on: u32;

fn load_bound(node: u32) -> BvhNode {
    return bvh_nodes[node];
}

fn whole_bound(cloth: u32) -> BvhNode {
    var whole = EMPTY_BOUND;
    let end = surfaces[cloth].leaf_end;
    for (var leaf = surfaces[cloth].first_leaf; leaf < end;) {
        let level = min(countTrailingZeros(leaf), firstLeadingBit(end - leaf)) / 2u;
        whole = joined(whole, bvh_nodes[tree_node(level, leaf >> (2u * level))]);
        leaf += 1u << (2u * level);
    }
    return whole;
}

fn is_disturbed(cloth: u32) -> bool {
    let query = whole_bound(cloth);
    var walk = walk_over(0u, substep.leaf_count);
    loop {
        let found = next_leaf(&walk, query);
        if found == NONE {
            break;
        }
        let other = leaves[found].features >> LEAF_SURFACE_SHIFT;
        if surfaces[other].is_still == 0u && layers_meet(cloth, other) {
            return true;
        }
        walk = walk_over(surfaces[other].leaf_end, substep.leaf_count);
    }
    return false;
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) thread: u32) {
    for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
        surfaces[cloth].is_still = cloths[cloth].state.is_asleep;
    }
    loop {
        storageBarrier();
        if thread == 0u {
            atomicStore(&has_woken, 0u);
        }
        workgroupBarrier();
        for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
            if cloths[cloth].state.is_asleep != 0u && is_disturbed(cloth) {
                cloths[cloth].state.is_asleep = 0u;
                atomicStore(&has_woken, 1u);
            }
        }
        storageBarrier();
        workgroupBarrier();
        for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
            surfaces[cloth].is_still = cloths[cloth].state.is_asleep;
        }
        if thread == 0u {
            goes_on = atomicLoad(&has_woken);
        }
        if workgroupUniformLoad(&goes_on) == 0u {
            break;
        }
    }
    for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
        atomicAdd(&counters.counts[COUNT_SLEEPERS], cloths[cloth].state.is_asleep);
    }
}
