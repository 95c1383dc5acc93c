// Wakes each cloth whose bounding box holds part of a moving collider or of an awake cloth, and repeats until no more
// wake. A sleeping cloth then touches nothing that moves.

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
@group(0) @binding(5) var<storage> body_pins: array<BodyPin>;

var<workgroup> has_woken: atomic<u32>;
var<workgroup> should_repeat: u32;

fn load_bvh_node(node: u32) -> BvhNode {
    return bvh_nodes[node];
}

fn cloth_bounds(cloth: u32) -> BvhNode {
    var bounds = EMPTY_NODE;
    let end = surfaces[cloth].leaf_end;
    for (var leaf = surfaces[cloth].first_leaf; leaf < end;) {
        let level = min(countTrailingZeros(leaf), firstLeadingBit(end - leaf)) / 2u;
        bounds = merge_nodes(bounds, bvh_nodes[bvh_index(level, leaf >> (2u * level))]);
        leaf += 1u << (2u * level);
    }
    return bounds;
}

fn overlaps_moving_surface(cloth: u32) -> bool {
    let query = cloth_bounds(cloth);
    var traversal = begin_traversal(0u, substep.leaf_count);
    loop {
        let found = next_leaf(&traversal, query);
        if found == NONE {
            break;
        }
        let other = leaves[found].features >> LEAF_SURFACE_SHIFT;
        if surfaces[other].is_still == 0u && layers_collide(cloth, other) {
            return true;
        }
        traversal = begin_traversal(surfaces[other].leaf_end, substep.leaf_count);
    }
    return false;
}

fn publish_sleep(cloth: u32) {
    surfaces[cloth].is_still = cloths[cloth].state.is_asleep;
    if HAS_BODIES && (surfaces[cloth].flags & SURFACE_BODY_ROWS) != 0u {
        surfaces[surfaces[cloth].body].is_still = cloths[cloth].state.is_asleep;
    }
}

// A body and the cloth that is pinned to it wake each other.
fn wake_through_pins(thread: u32) {
    for (var index = thread; HAS_BODIES && index < substep.body_pin_count; index += 64u) {
        let pin = body_pins[index];
        if surfaces[pin.cloth].is_still != surfaces[pin.body_cloth].is_still {
            cloths[pin.cloth].state.is_asleep = 0u;
            cloths[pin.body_cloth].state.is_asleep = 0u;
            atomicStore(&has_woken, 1u);
        }
    }
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) thread: u32) {
    for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
        publish_sleep(cloth);
    }
    loop {
        storageBarrier();
        if thread == 0u {
            atomicStore(&has_woken, 0u);
        }
        workgroupBarrier();
        for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
            if cloths[cloth].state.is_asleep != 0u && overlaps_moving_surface(cloth) {
                cloths[cloth].state.is_asleep = 0u;
                atomicStore(&has_woken, 1u);
            }
        }
        wake_through_pins(thread);
        storageBarrier();
        workgroupBarrier();
        for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
            publish_sleep(cloth);
        }
        if thread == 0u {
            should_repeat = atomicLoad(&has_woken);
        }
        if workgroupUniformLoad(&should_repeat) == 0u {
            break;
        }
    }
    for (var cloth = thread; cloth < substep.cloth_count; cloth += 64u) {
        atomicAdd(&counters.counts[COUNT_SLEEPERS], cloths[cloth].state.is_asleep);
    }
}
