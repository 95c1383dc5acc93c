// Takes the blocks of explicit and slack elements, which are zero, out of the sparse matrix-vector product, as adaptive
// IMEX does in Boxerman (2003). Pass 0 closes up each row before the solve, and pass 1 gives it its pattern back.

//#import common/math
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> corners: array<Corner>;
@group(0) @binding(3) var<storage, read_write> rows: array<Row>;
@group(0) @binding(4) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(5) var<storage, read_write> evaluations: array<ForceEvaluation>;

fn compact_row(vertex: u32) {
    let end = rows[vertex].corner_end;
    var kept_end = rows[vertex].first_corner;
    for (var corner = kept_end; corner < end; corner++) {
        let block = blocks[corner];
        if !is_zero_block(block) {
            if kept_end != corner {
                blocks[kept_end] = block;
            }
            kept_end++;
        }
    }
    evaluations[vertex].corner_end = end;
    rows[vertex].corner_end = kept_end;
}

fn restore_row(vertex: u32) {
    let kept_end = rows[vertex].corner_end;
    if kept_end != evaluations[vertex].corner_end {
        for (var corner = rows[vertex].first_corner; corner < kept_end; corner++) {
            blocks[corner].last.y = corners[corner].neighbour;
        }
        rows[vertex].corner_end = evaluations[vertex].corner_end;
    }
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y && cloths[tile.cloth].state.is_asleep == 0u; vertex++) {
        if pass_index.x == 0u {
            compact_row(vertex);
        } else {
            restore_row(vertex);
        }
    }
}
