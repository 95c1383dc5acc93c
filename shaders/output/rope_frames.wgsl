// Gives each rope normals that do not twist, by parallel transport of the first normal. A thread takes a rope.

//#import common/math
//#import common/types
//#import output/cloth_range
//#import output/types
//#import output/vertex_layout

@group(0) @binding(0) var<storage> ropes: array<Rope>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage, read_write> vertices: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if ropes[id.x].cloth == NONE {
        return;
    }
    let mesh = cloth_vertex_range(ropes[id.x].cloth);
    var normal = vec3f();
    for (var index = 0u; index < mesh.count; index++) {
        let x = load_positions(mesh, vec3u(max(index, 1u) - 1u, index, min(index + 1u, mesh.count - 1u)));
        let tangent = unit_or(x[2] - x[0], IDENTITY[0]);
        // The first normal comes from an arbitrary direction that a rope is unlikely to follow.
        normal = unit_or(
            normal - tangent * dot(tangent, normal),
            unit_or(cross(tangent, vec3f(0.31, 0.17, 0.94)), IDENTITY[1]),
        );
        store_vertex(mesh, index, x[1], normal, tangent);
    }
}
