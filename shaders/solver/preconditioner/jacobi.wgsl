// Cuts the block Jacobi preconditioner down to the diagonal, or to nothing.

//#import common/math
//#import common/scratch
//#import common/tile
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> aggregates: array<Aggregate>;
@group(0) @binding(3) var<storage, read_write> scratch: array<vec3f>;

fn diagonal_of(m: mat3x3f) -> vec3f {
    return vec3f(m[0].x, m[1].y, m[2].z);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let setup = cloths[tile.cloth].setup;
    // Any one number for the whole cloth would do; a typical one keeps the tolerance's meaning.
    let typical = dot(diagonal_of(unfactor(aggregates[setup.first_aggregate].parts_factor)), vec3f(1.0 / 3.0)) / f32(min(setup.vertex_count, CLUSTER_VERTICES));
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let diagonal = diagonal_of(unfactor(load_packed(BLOCK_FACTOR, vertex)));
        scratch[at(BLOCK_FACTOR, vertex)] = 1.0 / select(vec3f(typical), diagonal, substep.is_jacobi != 0u);
        scratch[at(BLOCK_FACTOR + 1u, vertex)] = vec3f();
    }
}
