// Spreads a mesh's vertices to the corners that its seams and hard edges need, and turns the artist's normals with
// the triangles that share them, as `NormalField` does for the cache writers. A module of its own.

struct Corner {
    // At rest, or zero to take the vertex's own.
    normal: vec3f,
    vertex: u32,
    // The range of `triangles` that have this normal at this place.
    first: u32,
    end: u32,
}

@group(0) @binding(0) var<storage, read> corners: array<Corner>;
// A triangle's vertices, and in w the one that has the normal.
@group(0) @binding(1) var<storage, read> triangles: array<vec4u>;
// Three numbers for each vertex's position, then for its normal, then for its position at rest.
@group(0) @binding(2) var<storage, read> vertices: array<f32>;
// Three numbers for each corner's position, then for its normal.
@group(0) @binding(3) var<storage, read_write> spread: array<f32>;

const POSITIONS = 0u;
const NORMALS = 1u;
const REST = 2u;

fn load(field: u32, vertex: u32) -> vec3f {
    let at = field * (arrayLength(&vertices) / 3u) + 3u * vertex;
    return vec3f(vertices[at], vertices[at + 1u], vertices[at + 2u]);
}

fn store(field: u32, corner: u32, value: vec3f) {
    let at = field * (arrayLength(&spread) / 2u) + 3u * corner;
    spread[at] = value.x;
    spread[at + 1u] = value.y;
    spread[at + 2u] = value.z;
}

fn unit(vector: vec3f) -> vec3f {
    return vector / max(length(vector), 1e-18);
}

// A triangle's first edge, and its normal times twice its area.
fn edge_and_area(field: u32, triangle: vec4u) -> mat2x3f {
    let origin = load(field, triangle.x);
    let edge = load(field, triangle.y) - origin;
    return mat2x3f(edge, cross(edge, load(field, triangle.z) - origin));
}

fn frame(edge_area: mat2x3f) -> mat3x3f {
    let x = unit(edge_area[0]);
    let z = unit(edge_area[1]);
    return mat3x3f(x, cross(z, x), z);
}

@compute @workgroup_size(256)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&corners) {
        return;
    }
    let corner = corners[id.x];
    let position = load(POSITIONS, corner.vertex);
    var sum = vec3f(0.0);
    for (var index = corner.first; index < corner.end; index++) {
        let triangle = triangles[index];
        // Vertices that were at one place but are not welded may have parted.
        if all(load(POSITIONS, triangle.w) == position) {
            let at_rest = edge_and_area(REST, triangle);
            sum += length(at_rest[1]) * (frame(edge_and_area(POSITIONS, triangle)) * (corner.normal * frame(at_rest)));
        }
    }
    store(POSITIONS, id.x, position);
    store(NORMALS, id.x, select(unit(sum), load(NORMALS, corner.vertex), all(sum == vec3f(0.0))));
}
