// Queues every leaf of an awake body for continuous collision detection, since no safe radius covers a body's solved path.

//#import collision/bvh/expand
//#import collision/counters
//#import collision/surface_pair
//#import collision/types
//#import common/uniforms

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> incident_leaves: array<u32>;
@group(0) @binding(3) var<storage> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> bvh_nodes: array<atomic<i32>>;
@group(0) @binding(5) var<storage, read_write> counters: Counters;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let index = substep.cloth_leaves + id.x;
    if index >= substep.leaf_count || leaves[index].features == 0u {
        return;
    }
    let body = leaves[index].features >> LEAF_SURFACE_SHIFT;
    if is_body(body) && surfaces[body].is_still == 0u {
        queue_body_leaf(index, leaves[index], 1u);
    }
}
