// Starts the search for the connected components of the matrix: each free vertex is a component of its own.

//#import collision/response/adjacency
//#import collision/types
//#import common/constraint_filter
//#import common/tile
//#import common/types
//#import solver/island_leader
//#import solver/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> island_parents: array<u32>;
@group(0) @binding(3) var<storage> scratch: array<vec3f>;
@group(0) @binding(4) var<storage> contacts: array<Contact>;
@group(0) @binding(5) var<storage, read_write> components: array<ComponentVertex>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let is_awake = cloths[tile.cloth].state.is_asleep == 0u;
    var leader = tile.cloth;
    if cloths[tile.cloth].state.has_leader != 0u {
        leader = find_leader(tile.cloth);
    }
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = &components[vertex];
        atomicStore(&(*own).parent, select(NONE, vertex, is_awake && load_filter(vertex).count != 3.0));
        atomicStore(&(*own).size, 0u);
        atomicStore(&(*own).last, 0u);
        (*own).cloth = select(NONE, tile.cloth, is_awake);
        (*own).first_link = first_link(vertex);
        (*own).island = cloths[leader].setup.first_vertex;
        if vertex == cloths[tile.cloth].setup.first_vertex {
            atomicStore(&(*own).first_large, NONE);
            atomicStore(&(*own).small_rows, 0u);
        }
    }
}
