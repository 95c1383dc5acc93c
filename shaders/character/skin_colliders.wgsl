// Once a frame: moves the points of skinned colliders.

@group(0) @binding(0) var<storage> skinned_points: array<SkinnedPoint>;
@group(0) @binding(1) var<storage, read_write> shape_points: array<ShapePoint>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let own = skinned_points[id.x];
    if own.point != NONE {
        shape_points[own.point].before = skinned(own, BEFORE);
        shape_points[own.point].after = skinned(own, AFTER);
        shape_points[own.point].shown = skinned(own, SHOWN);
    }
}
