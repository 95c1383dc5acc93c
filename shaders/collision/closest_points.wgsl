// The closest points of a point and a triangle, or of two edges.

//#import common/math
//#import tuning/collision

struct ClosestPoints {
    // The four points times these weights give the vector from the second primitive to the first.
    weights: vec4f,
    // The unit vector from the second primitive to the first; zero if they touch.
    normal: vec3f,
}

fn segment_parameter(offset: vec3f, edge: vec3f) -> f32 {
    return saturate(dot(offset, edge) / max(dot(edge, edge), 1e-30));
}

fn is_interior(parameter: f32) -> f32 {
    return f32(parameter > 0.0 && parameter < 1.0);
}

// Normalises the part of `difference` that is perpendicular to a and b. A short difference of long vectors has an
// imprecise direction, which this restores.
fn orthogonalise(difference: vec3f, a: vec3f, b: vec3f) -> vec3f {
    let u = unit(a);
    let across = b - u * dot(u, b);
    let v = unit(across) * f32(dot(across, across) > PARALLEL_SINE_SQUARED * dot(b, b));
    return unit(difference - u * dot(u, difference) - v * dot(v, difference));
}

// The barycentric coordinates of a point's projection, from its offset to the first corner.
fn barycentric(offset: vec3f, a: vec3f, b: vec3f) -> vec3f {
    let normal = cross(a, b);
    let squared = dot(normal, normal);
    let bary = vec2f(dot(cross(offset, b), normal), dot(cross(a, offset), normal)) / max(squared, 1e-36);
    return select(vec3f(-1.0), vec3f(1.0 - bary.x - bary.y, bary), squared > 1e-36);
}

fn closest_point_triangle(x: mat4x3f) -> ClosestPoints {
    let edges = mat3x3f(x[2] - x[1], x[3] - x[2], x[1] - x[3]);
    let offsets = mat3x3f(x[0] - x[1], x[0] - x[2], x[0] - x[3]);
    let t = vec3f(
        segment_parameter(offsets[0], edges[0]),
        segment_parameter(offsets[1], edges[1]),
        segment_parameter(offsets[2], edges[2]),
    );
    let gaps = offsets - mat3x3f(t.x * edges[0], t.y * edges[1], t.z * edges[2]);
    let squares = vec3f(dot(gaps[0], gaps[0]), dot(gaps[1], gaps[1]), dot(gaps[2], gaps[2]));

    let second = squares.y < squares.x;
    let third = squares.z < min(squares.x, squares.y);
    let on_boundary = select(
        select(vec3f(1.0 - t.x, t.x, 0.0), vec3f(0.0, 1.0 - t.y, t.y), second),
        vec3f(t.z, 0.0, 1.0 - t.z),
        third,
    );
    let boundary_edge = select(
        select(edges[0] * is_interior(t.x), edges[1] * is_interior(t.y), second),
        edges[2] * is_interior(t.z),
        third,
    );
    let projected = barycentric(offsets[0], edges[0], -edges[2]);
    let inside = all(projected >= vec3f());
    let bary = select(on_boundary, projected, inside);
    let normal = orthogonalise(offsets * bary, select(boundary_edge, edges[0], inside), edges[2] * f32(inside));
    return ClosestPoints(vec4f(1.0, -bary), normal);
}

fn closest_edge_edge(x: mat4x3f) -> ClosestPoints {
    let a = x[1] - x[0];
    let b = x[3] - x[2];
    let offset = x[2] - x[0];
    let normal = cross(a, b);
    var s = saturate(dot(cross(offset, b), normal) / max(dot(normal, normal), 1e-36));
    let t = segment_parameter(s * a - offset, b);
    s = segment_parameter(offset + t * b, a);
    return ClosestPoints(
        vec4f(1.0 - s, s, t - 1.0, -t),
        orthogonalise(s * a - offset - t * b, a * is_interior(s), b * is_interior(t)),
    );
}

// `first_count` is how many of the four points make the first primitive: 1 for vertex-face, 2 for edge-edge.
fn closest_points(x: mat4x3f, first_count: u32) -> ClosestPoints {
    if first_count == 1u {
        return closest_point_triangle(x);
    }
    return closest_edge_edge(x);
}
