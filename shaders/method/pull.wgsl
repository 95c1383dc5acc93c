// Adds to the product the springs between vertices that share no edge.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> spring_starts: array<u32>;
@group(0) @binding(3) var<storage> springs: array<HalfSpring>;
@group(0) @binding(4) var<storage, read_write> work: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> nodes: array<Node>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.phase == PHASE_DONE {
        return;
    }
    var sums = vec4f();
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = work[at(PROBE, vertex)];
        var product = vec3f();
        for (var index = spring_starts[vertex]; index < spring_starts[vertex + 1u]; index++) {
            if springs[index].axial != 0.0 {
                let spring = springs[index];
                let apart = own - work[at(PROBE, spring.other)];
                product += (spring.axial - spring.lateral) * dot(spring.direction, apart) * spring.direction + spring.lateral * apart;
            }
        }
        work[at(PRODUCT, vertex)] += product;
        sums += vec4f(free_part(load_constraint(vertex), product), dot(own, product));
    }
    sums = cluster_sum(sums, thread);
    if leads_cluster(thread) && range.x < range.y {
        nodes[cluster_node(tile.cloth, range.x)].product += sums;
    }
}
