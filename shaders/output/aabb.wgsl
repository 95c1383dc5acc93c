// The axis-aligned bounding box (AABB) of the output vertices: each result has the minimum in `first` and the maximum
// in `second`.

//#import common/types
//#import output/query
//#import output/types

@group(0) @binding(0) var<storage> request: QueryRequest;
@group(0) @binding(1) var<storage> tiles: array<Tile>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> vertices: array<f32>;
@group(0) @binding(4) var<storage, read_write> results: array<QueryResult>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= request.count {
        return;
    }
    let tile = query_tile(id.x);
    let first_output = cloths[tile.cloth].setup.first_output;
    var result = QueryResult(vec3f(3e38), 0u, vec3f(-3e38), 0u);
    for (var index = tile.first_output + id.x % TILE_RESULTS; index < tile.output_end; index += TILE_RESULTS) {
        let first = VERTEX_FLOATS * first_output + 3u * (index - first_output);
        let position = vec3f(vertices[first], vertices[first + 1u], vertices[first + 2u]);
        result.first = min(result.first, position);
        result.second = max(result.second, position);
    }
    results[id.x] = result;
}
