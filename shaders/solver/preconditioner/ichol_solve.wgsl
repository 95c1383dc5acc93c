// Applies the incomplete Cholesky preconditioner, one colour a dispatch: forward substitution up through the colours,
// then back substitution down. The last dispatch sums r·z again.

//#import common/aggregate
//#import common/block_matrix
//#import common/constraint_filter
//#import common/scratch
//#import common/solve_phase
//#import common/symmetric_matrix
//#import common/tile
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> colours: array<u32>;
@group(0) @binding(4) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> aggregates: array<Aggregate>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.phase < PHASE_FIRST_ITERATION {
        return;
    }
    let is_forward = pass_index.x < substep.colour_count;
    let colour = select(2u * substep.colour_count - 2u - pass_index.x, pass_index.x, is_forward);
    var sum = 0.0;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_filter(vertex);
        if colours[vertex] == colour {
            var remainder = select(vec3f(), scratch[scratch_index(RESIDUAL, vertex)], is_forward);
            for (var corner = rows[vertex].first_corner; corner < rows[vertex].corner_end; corner++) {
                if (colours[block_column(corner)] < colour) == is_forward {
                    remainder -= load_block(corner)
                        * scratch[scratch_index(PRECONDITIONED_RESIDUAL, block_column(corner))];
                }
            }
            let solved = apply_filter(
                constraint,
                ldl_solve(load_packed(BLOCK_FACTOR, vertex), apply_filter(constraint, remainder)),
            );
            scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)] = solved
                + select(scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)], vec3f(), is_forward);
        } else if colour == NONE {
            sum += dot(
                apply_filter(constraint, scratch[scratch_index(RESIDUAL, vertex)]),
                scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)],
            );
        }
    }
    let sums = cluster_sum(vec4f(sum), thread);
    if colour == NONE && is_cluster_head(thread) && range.x < range.y {
        aggregates[cluster_aggregate(tile.cloth, range.x)].residual.w = sums.w;
    }
}
