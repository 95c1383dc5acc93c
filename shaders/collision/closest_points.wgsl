// The nearest points of a point and a triangle, or of two edges.

//#import common/math

struct Nearest {
    // The four points times these give the vector from the second side to the first.
    weights: vec4f,
    // Along that vector; zero if the sides touch.
    normal: vec3f,
}

fn along_edge(offset: vec3f, edge: vec3f) -> f32 {
    return saturate(dot(offset, edge) / max(dot(edge, edge), 1e-30));
}

fn is_interior(share: f32) -> f32 {
    return f32(share > 0.0 && share < 1.0);
}

// A short difference of long vectors points poorly, so it is squared with the edges that it must be square to.
fn square_to(difference: vec3f, a: vec3f, b: vec3f) -> vec3f {
    let u = unit(a);
    let across = b - u * dot(u, b);
    let v = unit(across) * f32(dot(across, across) > 1e-9 * dot(b, b));
    return unit(difference - u * dot(u, difference) - v * dot(v, difference));
}

// The barycentric coordinates of a point's projection, from its offset to the first corner.
fn barycentric(offset: vec3f, a: vec3f, b: vec3f) -> vec3f {
    let normal = cross(a, b);
    let squared = dot(normal, normal);
    let shares = vec2f(dot(cross(offset, b), normal), dot(cross(a, offset), normal)) / max(squared, 1e-36);
    return select(vec3f(-1.0), vec3f(1.0 - shares.x - shares.y, shares), squared > 1e-36);
}

fn nearest_to_triangle(x: mat4x3f) -> Nearest {
    let edges = mat3x3f(x[2] - x[1], x[3] - x[2], x[1] - x[3]);
    let offsets = mat3x3f(x[0] - x[1], x[0] - x[2], x[0] - x[3]);
    let t = vec3f(along_edge(offsets[0], edges[0]), along_edge(offsets[1], edges[1]), along_edge(offsets[2], edges[2]));
    let gaps = offsets - mat3x3f(t.x * edges[0], t.y * edges[1], t.z * edges[2]);
    let squares = vec3f(dot(gaps[0], gaps[0]), dot(gaps[1], gaps[1]), dot(gaps[2], gaps[2]));

    let second = squares.y < squares.x;
    let third = squares.z < min(squares.x, squares.y);
    let on_rim = select(select(vec3f(1.0 - t.x, t.x, 0.0), vec3f(0.0, 1.0 - t.y, t.y), second), vec3f(t.z, 0.0, 1.0 - t.z), third);
    let rim = select(select(edges[0] * is_interior(t.x), edges[1] * is_interior(t.y), second), edges[2] * is_interior(t.z), third);
    let projected = barycentric(offsets[0], edges[0], -edges[2]);
    let inside = all(projected >= vec3f());
    let shares = select(on_rim, projected, inside);
    let normal = square_to(offsets * shares, select(rim, edges[0], inside), edges[2] * f32(inside));
    return Nearest(vec4f(1.0, -shares), normal);
}

fn nearest_of_edges(x: mat4x3f) -> Nearest {
    let a = x[1] - x[0];
    let b = x[3] - x[2];
    let offset = x[2] - x[0];
    let normal = cross(a, b);
    var s = saturate(dot(cross(offset, b), normal) / max(dot(normal, normal), 1e-36));
    let t = along_edge(s * a - offset, b);
    s = along_edge(offset + t * b, a);
    return Nearest(vec4f(1.0 - s, s, t - 1.0, -t), square_to(s * a - offset - t * b, a * is_interior(s), b * is_interior(t)));
}

fn nearest(x: mat4x3f, first_side: u32) -> Nearest {
    if first_side == 1u {
        return nearest_to_triangle(x);
    }
    return nearest_of_edges(x);
}
