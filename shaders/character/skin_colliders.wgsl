// Once a frame: moves the points of skinned colliders.

//#import character/linear_blend_skinning
//#import character/types
//#import collision/types
//#import common/types

@group(0) @binding(0) var<storage> skinned_points: array<SkinnedPoint>;
@group(0) @binding(1) var<storage, read_write> collider_vertices: array<ColliderVertex>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let own = skinned_points[id.x];
    if own.point != NONE {
        collider_vertices[own.point].before = skinned(own, BEFORE);
        collider_vertices[own.point].after = skinned(own, AFTER);
        collider_vertices[own.point].interpolated = skinned(own, SHOWN);
    }
}
