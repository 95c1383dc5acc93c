// The incomplete Cholesky factorisation, for the vertices of one colour: D = A - Σ L D⁻¹ Lᵀ over their neighbours of
// earlier colours.

//#import common/block_matrix
//#import common/constraint_filter
//#import common/scratch
//#import common/symmetric_matrix
//#import common/tile
//#import common/types
//#import common/uniforms
//#import tuning/solver

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> rows: array<Row>;
@group(0) @binding(2) var<storage> colours: array<u32>;
@group(0) @binding(3) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(4) var<storage, read_write> scratch: array<vec3f>;

fn filter_columns(constraint: ConstraintFilter, m: mat3x3f) -> mat3x3f {
    return mat3x3f(apply_filter(constraint, m[0]), apply_filter(constraint, m[1]), apply_filter(constraint, m[2]));
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        if colours[vertex] != pass_index.x {
            continue;
        }
        let original = load_packed(BLOCK_FACTOR, vertex);
        var reduced = ldl_expand(original);
        for (var corner = rows[vertex].first_corner; corner < rows[vertex].corner_end; corner++) {
            let other = block_column(corner);
            if colours[other] < pass_index.x {
                let coupling = filter_columns(
                    load_filter(other),
                    transpose(filter_columns(load_filter(vertex), load_block(corner))),
                );
                let earlier = load_packed(BLOCK_FACTOR, other);
                let solved = mat3x3f(
                    ldl_solve(earlier, coupling[0]),
                    ldl_solve(earlier, coupling[1]),
                    ldl_solve(earlier, coupling[2]),
                );
                reduced -= transpose(coupling) * solved;
            }
        }
        // Without fill-in a pivot can vanish. The vertex then keeps its block Jacobi factor.
        let factored = ldl_factor(reduced);
        if all(factored.diagonal < MAX_PIVOT_SHRINKAGE * original.diagonal) {
            scratch[scratch_index(BLOCK_FACTOR, vertex)] = factored.diagonal;
            scratch[scratch_index(BLOCK_FACTOR + 1u, vertex)] = factored.below;
        }
    }
}
