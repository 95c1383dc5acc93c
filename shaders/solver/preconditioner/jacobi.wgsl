// Reduces the block Jacobi preconditioner to the diagonal (Jacobi), or to a multiple of the identity (none).

//#import common/scratch
//#import common/symmetric_matrix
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
    // With no preconditioner any one number would do for the whole cloth. A typical diagonal entry keeps the
    // tolerance's meaning.
    let typical = dot(diagonal_of(ldl_expand(aggregates[setup.first_aggregate].fine_factor)), vec3f(1.0 / 3.0))
        / f32(min(setup.vertex_count, CLUSTER_VERTICES));
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let diagonal = diagonal_of(ldl_expand(load_packed(BLOCK_FACTOR, vertex)));
        scratch[scratch_index(BLOCK_FACTOR, vertex)] = 1.0 / select(vec3f(typical), diagonal, substep.is_jacobi != 0u);
        scratch[scratch_index(BLOCK_FACTOR + 1u, vertex)] = vec3f();
    }
}
