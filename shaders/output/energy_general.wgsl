// After `output/energy`: replaces the elastic energy with that of the general force path's last evaluation.

//#import common/types
//#import forces/types
//#import output/bending_energy
//#import output/query
//#import output/types

@group(0) @binding(0) var<storage> request: QueryRequest;
@group(0) @binding(1) var<storage> tiles: array<Tile>;
@group(0) @binding(2) var<storage> evaluations: array<ForceEvaluation>;
@group(0) @binding(3) var<storage> hinge_state: array<f32>;
@group(0) @binding(4) var<storage, read_write> results: array<QueryResult>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= request.count {
        return;
    }
    let range = query_vertices(id.x);
    var energy = 0.0;
    for (var vertex = range.x; vertex < range.y; vertex++) {
        energy += evaluations[vertex].energy;
    }
    results[id.x].first.z = energy + bending_energy(id.x);
}
