// A contact with a collider couples only neighbours, so it is added to the matrix once, and costs
// the iterations nothing. The vertex's list is left with the contacts between cloths.

//#import collision/response/adjacency
//#import collision/types
//#import common/block_matrix
//#import common/math
//#import common/scratch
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
            for (var place = 0u; place < 4u; place++) {
                let point = contacts[link / 4u].points[place];
                let weight = select(0.0, contacts[link / 4u].weights[place], point < substep.cloth_points);
                total_weight += weight;
                if weight != 0.0 && point != vertex {
                    add_to_block(vertex, point, block * weight);
                }
            }
            let grounded = pack(block * total_weight);
            scratch[at(GROUNDED, vertex)] += grounded.diagonal;
            scratch[at(GROUNDED + 1u, vertex)] += grounded.below;
        }
        scratch[at(CONSTRAINED, vertex)].y = f32(bitcast<i32>(link));
    }
}
