// Sorts each vertex's contacts, so that sums have a fixed order, and sums their impulses and diagonal blocks for
// assembly.

//#import collision/point_atomics
//#import collision/response/adjacency
//#import collision/response/bent_edge_terms
//#import collision/response/sort
//#import collision/types
//#import common/aggregate
//#import common/scratch
//#import common/symmetric_matrix
//#import common/tile
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> points: array<Point>;
@group(0) @binding(3) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> aggregates: array<Aggregate>;
@group(0) @binding(7) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    var imposed_momentum = vec4f();
    var contact_mass = 0.0;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let head = sort_list(atomicLoad(&point_atomics[atomic_index(vertex, ATOMIC_FIRST_LINK)]));
        var impulse = vec3f();
        var block = mat3x3f();
        var collider_velocity = vec4f();
        for (var link = head; link != NONE; link = next_link(link)) {
            let index = link / 4u;
            let weight = link_weight(link);
            impulse += weight * contacts[index].impulse;
            block += contact_block(index) * (weight * weight);
            if is_bent_edge(index) {
                impulse += chord_impulse(index, link % 4u);
                block += bent_edge_block(index, link % 4u, link % 4u);
            }
            if !is_between_cloths(index) {
                collider_velocity = vec4f(
                    (points[vertex].displacement - sign(weight) * contacts[index].displacement) / substep.duration,
                    1.0,
                );
            }
        }
        scratch[scratch_index(CONSTRAINED, vertex)].y = f32(bitcast<i32>(head));
        particles[vertex].first_link = head;
        if head != NONE {
            scratch[scratch_index(RESIDUAL, vertex)] = impulse;
            scratch[scratch_index(BLOCK_FACTOR, vertex)] = pack_symmetric(block).diagonal;
            scratch[scratch_index(BLOCK_FACTOR + 1u, vertex)] = pack_symmetric(block).below;
            let mass = points[vertex].mass_area * cloths[tile.cloth].setup.density;
            imposed_momentum += collider_velocity * mass;
            contact_mass += mass;
        }
    }
    imposed_momentum = cluster_sum(imposed_momentum, thread);
    contact_mass = cluster_sum(vec4f(contact_mass), thread).x;
    if is_cluster_head(thread) && range.x < range.y {
        aggregates[cluster_aggregate(tile.cloth, range.x)].imposed_momentum += imposed_momentum;
        aggregates[cluster_aggregate(tile.cloth, range.x)].contact_mass += contact_mass;
    }
}
