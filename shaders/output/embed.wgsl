// Moves the vertices of render meshes with the cloth triangles that they are embedded in. The local frame is the
// interpolated normal and two edges projected perpendicular to it, so the coarse facets do not show in the shading.

//#import common/types
//#import output/cloth_range
//#import output/types
//#import output/vertex_layout

@group(0) @binding(0) var<storage> embedded_vertices: array<EmbeddedVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage, read_write> vertices: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let embedded = embedded_vertices[id.x];
    if embedded.cloth == NONE {
        return;
    }
    let cloth = cloth_vertex_range(embedded.cloth);
    var smooth_normal = vec3f();
    var pressure = 0.0;
    for (var corner = 0u; corner < 3u; corner++) {
        smooth_normal += embedded.barycentric[corner] * load_vector(normal_index(cloth, embedded.corners[corner]));
        pressure += embedded.barycentric[corner] * vertices[pressure_index(cloth, embedded.corners[corner])];
    }
    let x = load_positions(cloth, embedded.corners);
    var edges = mat2x3f(x[1] - x[0], x[2] - x[0]);
    let up = unit_or(smooth_normal, vec3f(0.0, 1.0, 0.0));
    // On a rope, a vertex is embedded at one rope vertex, with unit axes.
    if embedded.corners.x == embedded.corners.y {
        edges[0] = load_vector(tangent_index(cloth, embedded.corners.x));
        edges[1] = cross(up, edges[0]);
    }
    let frame = mat3x3f(edges[0] - up * dot(up, edges[0]), edges[1] - up * dot(up, edges[1]), up);
    let cofactors = mat3x3f(cross(frame[1], up), cross(up, frame[0]), cross(frame[0], frame[1]));
    let normal = cofactors * embedded.normal * sign(dot(cofactors[2], up));

    let position = x[0] + (edges * embedded.barycentric.yz + frame * embedded.offset);
    store_vertex(embedded.mesh, embedded.index, position, unit_or(normal, up), frame * embedded.tangent.xyz);
    vertices[tangent_index(embedded.mesh, embedded.index) + 3u] = embedded.tangent.w;
    vertices[pressure_index(embedded.mesh, embedded.index)] = pressure;
}
