// Once a frame: skins the vertices of skinned colliders.

//#import character/linear_blend_skinning
//#import character/types
//#import collision/types
//#import common/types

@group(0) @binding(0) var<storage> skinned_points: array<SkinnedPoint>;
@group(0) @binding(1) var<storage, read_write> collider_vertices: array<ColliderVertex>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let entry = skinned_points[id.x];
    if entry.point != NONE {
        collider_vertices[entry.point].before = skin_position(entry, BEFORE);
        collider_vertices[entry.point].after = skin_position(entry, AFTER);
        collider_vertices[entry.point].interpolated = skin_position(entry, INTERPOLATED);
    }
}
