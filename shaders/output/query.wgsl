// How the kernels that answer host queries divide their work. Each thread writes one result, for an eighth of a tile,
// and the CPU combines the results.

//#import common/types
// Expects from the kernel: request, tiles.

const TILE_RESULTS = 8u;

fn query_tile(result: u32) -> Tile {
    return tiles[request.first_tile + result / TILE_RESULTS];
}

fn query_vertices(result: u32) -> vec2u {
    let tile = query_tile(result);
    let first = tile.first_vertex + result % TILE_RESULTS * CLUSTER_VERTICES;
    return vec2u(first, min(first + CLUSTER_VERTICES, tile.vertex_end));
}
