// Incomplete Cholesky, for the vertices of one colour: D = A - Σ L D⁻¹ Lᵀ over their neighbours of earlier colours.

//#import common/block_matrix
//#import common/math
//#import common/scratch
//#import common/tile
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> rows: array<Row>;
@group(0) @binding(2) var<storage> colours: array<u32>;
@group(0) @binding(3) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(4) var<storage, read_write> scratch: array<vec3f>;

fn filtered(constraint: Constraint, m: mat3x3f) -> mat3x3f {
    return mat3x3f(free_part(constraint, m[0]), free_part(constraint, m[1]), free_part(constraint, m[2]));
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        if colours[vertex] != pass_index.x {
            continue;
        }
        let whole = load_packed(BLOCK_FACTOR, vertex);
        var reduced = unfactor(whole);
        for (var corner = rows[vertex].first_corner; corner < rows[vertex].corner_end; corner++) {
            let other = block_column(corner);
            if colours[other] < pass_index.x {
                let coupling = filtered(load_constraint(other), transpose(filtered(load_constraint(vertex), load_block(corner))));
                let earlier = load_packed(BLOCK_FACTOR, other);
                let solved = mat3x3f(solve_factored(earlier, coupling[0]), solve_factored(earlier, coupling[1]), solve_factored(earlier, coupling[2]));
                reduced -= transpose(coupling) * solved;
            }
        }
        // Without fill a pivot can vanish, and then the block is better left as it was.
        let factored = factor(reduced);
        if all(factored.diagonal < 10.0 * whole.diagonal) {
            scratch[at(BLOCK_FACTOR, vertex)] = factored.diagonal;
            scratch[at(BLOCK_FACTOR + 1u, vertex)] = factored.below;
        }
    }
}
