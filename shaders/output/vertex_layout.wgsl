// The layout of the output vertices: for each mesh, all its positions, then its normals, its tangents and its contact
// pressures.

//#import common/math
//#import common/types
// Expects from the kernel: vertices.

fn position_index(mesh: VertexRange, index: u32) -> u32 {
    return VERTEX_FLOATS * mesh.first_output + 3u * index;
}

fn normal_index(mesh: VertexRange, index: u32) -> u32 {
    return position_index(mesh, mesh.count + index);
}

fn tangent_index(mesh: VertexRange, index: u32) -> u32 {
    return position_index(mesh, 2u * mesh.count) + 4u * index;
}

fn pressure_index(mesh: VertexRange, index: u32) -> u32 {
    return tangent_index(mesh, mesh.count) + index;
}

fn load_vector(first: u32) -> vec3f {
    return vec3f(vertices[first], vertices[first + 1u], vertices[first + 2u]);
}

fn load_positions(mesh: VertexRange, indices: vec3u) -> mat3x3f {
    return mat3x3f(
        load_vector(position_index(mesh, indices.x)),
        load_vector(position_index(mesh, indices.y)),
        load_vector(position_index(mesh, indices.z)),
    );
}

fn store_vector(first: u32, value: vec3f) {
    vertices[first] = value.x;
    vertices[first + 1u] = value.y;
    vertices[first + 2u] = value.z;
}

fn unit_or(v: vec3f, fallback: vec3f) -> vec3f {
    return select(fallback, unit(v), dot(v, v) > 1e-30);
}

// Orthonormalises the normal and the warp, which may have any length, even none.
fn store_vertex(mesh: VertexRange, index: u32, position: vec3f, any_normal: vec3f, warp: vec3f) {
    let normal = unit_or(any_normal, vec3f(0.0, 1.0, 0.0));
    let across = select(vec3f(0.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0), abs(normal.z) > 0.9);
    store_vector(position_index(mesh, index), position);
    store_vector(normal_index(mesh, index), normal);
    store_vector(tangent_index(mesh, index), unit_or(warp - normal * dot(normal, warp), unit(cross(normal, across))));
}
