// Adds the contacts with colliders to the matrix. Such a contact couples only mesh neighbours, so it fits the existing
// blocks and costs the iterations nothing. Each vertex's list is left with the contacts between cloths.

//#import collision/response/bent_edge_terms
//#import collision/response/adjacency
//#import collision/types
//#import common/block_matrix
//#import common/scratch
//#import common/symmetric_matrix
//#import common/tile
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> contacts: array<Contact>;
@group(0) @binding(4) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;

fn add_to_block(vertex: u32, column: u32, m: mat3x3f) {
    var corner = rows[vertex].first_corner;
    while corner + 1u < rows[vertex].corner_end && block_column(corner) != column {
        corner++;
    }
    store_block(corner, m + load_block(corner));
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let range = thread_vertices(tiles[group.x], thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        var link = first_link(vertex);
        for (; link != NONE && !is_between_cloths(link / 4u); link = next_link(link)) {
            let block = contact_block(link / 4u) * link_weight(link);
            var total_weight = 0.0;
            for (var slot = 0u; slot < 4u; slot++) {
                let point = contacts[link / 4u].points[slot];
                let weight = select(0.0, contacts[link / 4u].weights[slot], point < substep.cloth_points);
                total_weight += weight;
                if weight != 0.0 && point != vertex {
                    add_to_block(vertex, point, block * weight);
                }
            }
            var sum = block * total_weight;
            if is_bent_edge(link / 4u) {
                let end = link % 4u;
                let coupling = bent_edge_block(link / 4u, end, 1u - end);
                add_to_block(vertex, contacts[link / 4u].points[1u - end], coupling);
                sum += bent_edge_block(link / 4u, end, end) + (coupling + transpose(coupling)) * 0.5;
            }
            let row_sum = pack_symmetric(sum);
            scratch[scratch_index(ROW_SUM, vertex)] += row_sum.diagonal;
            scratch[scratch_index(ROW_SUM + 1u, vertex)] += row_sum.below;
        }
        scratch[scratch_index(CONSTRAINED, vertex)].y = f32(bitcast<i32>(link));
    }
}
