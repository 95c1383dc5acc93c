// Shared by the kernels that answer the host. Each thread gives one answer, for an eighth of a
// tile, and the CPU combines them.

//#import common/types

const TILE_RESULTS = 8u;

fn asked_tile(answer: u32) -> Tile {
    return tiles[request.first_tile + answer / TILE_RESULTS];
}

fn asked_vertices(answer: u32) -> vec2u {
    let tile = asked_tile(answer);
    let first = tile.first_vertex + answer % TILE_RESULTS * CLUSTER_VERTICES;
    return vec2u(first, min(first + CLUSTER_VERTICES, tile.vertex_end));
}
