// Lays the vertices of a refined surface that are on the cloth's edges along those edges' taut paths. The drawn edge is then
// as long as the simulated one.

//#import collision/refinement/taut_path
//#import collision/types
//#import common/types
//#import output/cloth_range
//#import output/types
//#import output/vertex_layout
//#import tuning/output

@group(0) @binding(0) var<storage> refined_edges: array<RefinedEdge>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> surfaces: array<Surface>;
@group(0) @binding(3) var<storage> leaves: array<Leaf>;
@group(0) @binding(4) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(5) var<storage> points: array<Point>;
@group(0) @binding(6) var<storage> colliders: array<Collider>;
@group(0) @binding(7) var<storage, read_write> vertices: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let cloth = refined_edges[id.x].cloth;
    if cloth == NONE {
        return;
    }
    let x = load_positions(cloth_vertex_range(cloth), refined_edges[id.x].ends.xyy);
    let path = taut_path(cloth, vec3f(), x[0], x[1] - x[0]);
    if path.surface == NONE {
        return;
    }
    let v = path.particles;
    let segments = mat4x3f(v[0], v[1] - v[0], v[2] - v[1], (x[1] - x[0]) - v[2]);
    let lengths = vec4f(length(segments[0]), length(segments[1]), length(segments[2]), length(segments[3]));
    let starts = vec4f(0.0, lengths.x, lengths.x + lengths.y, path.length - lengths.w);
    let parts = refined_edges[id.x].parts;
    let mesh = refined_edges[id.x].mesh;
    // The vertex nearest to the apex slides onto it, so that no part cuts the fold.
    let at_apex = clamp(u32(round(f32(parts) * starts.z / path.length)), 1u, parts - 1u);
    let sharpness = smoothstep(REFINE_SHARP_FOLDS.x, REFINE_SHARP_FOLDS.y, distance(unit(segments[1]), unit(segments[2])));
    for (var part = 1u; part < parts; part++) {
        let along = mix(path.length * f32(part) / f32(parts), starts.z, f32(part == at_apex) * sharpness);
        let position = x[0] + segments * saturate((along - starts) / max(lengths, vec4f(1e-12)));
        store_vector(position_index(mesh, refined_edges[id.x].indices[part]), position);
    }
}
