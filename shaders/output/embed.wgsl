// Carries the vertices of render meshes on their cloths' published triangles. A seat's frame is the
// smooth normal there, and two edges laid square to it, so the coarse facets do not show in the shading.

//#import common/types
//#import output/cloth_range
//#import output/types
//#import output/vertex_layout

@group(0) @binding(0) var<storage> embedded_vertices: array<EmbeddedVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage, read_write> vertices: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let seat = embedded_vertices[id.x];
    if seat.cloth == NONE {
        return;
    }
    let cloth = published_cloth(seat.cloth);
    var smooth_normal = vec3f();
    var pressure = 0.0;
    for (var corner = 0u; corner < 3u; corner++) {
        smooth_normal += seat.barycentric[corner] * load_vector(normal_at(cloth, seat.corners[corner]));
        pressure += seat.barycentric[corner] * vertices[pressure_at(cloth, seat.corners[corner])];
    }
    let x = load_positions(cloth, seat.corners);
    var edges = mat2x3f(x[1] - x[0], x[2] - x[0]);
    let up = unit_or(smooth_normal, vec3f(0.0, 1.0, 0.0));
    // On a rope, a seat has one vertex, and unit axes.
    if seat.corners.x == seat.corners.y {
        edges[0] = load_vector(tangent_at(cloth, seat.corners.x));
        edges[1] = cross(up, edges[0]);
    }
    let frame = mat3x3f(edges[0] - up * dot(up, edges[0]), edges[1] - up * dot(up, edges[1]), up);
    let cofactors = mat3x3f(cross(frame[1], up), cross(up, frame[0]), cross(frame[0], frame[1]));
    let normal = cofactors * seat.normal * sign(dot(cofactors[2], up));

    let position = x[0] + (edges * seat.barycentric.yz + frame * seat.offset);
    store_vertex(seat.mesh, seat.index, position, unit_or(normal, up), frame * seat.tangent.xyz);
    vertices[tangent_at(seat.mesh, seat.index) + 3u] = seat.tangent.w;
    vertices[pressure_at(seat.mesh, seat.index)] = pressure;
}
