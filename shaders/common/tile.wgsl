// The launch shape of the kernels that give each tile a workgroup, and sums over a cluster. On a GPU a thread takes one
// vertex. On a CPU it takes a whole cluster, and needs no barrier.

//#import common/types

override THREAD_VERTICES: u32 = 1u;
override TILE_THREADS: u32 = TILE_VERTICES / THREAD_VERTICES;

// Sized for the widest workgroup.
var<workgroup> cluster_terms: array<vec4f, 256>;

// The half-open range of this thread's vertices.
fn thread_vertices(tile: Tile, thread: u32) -> vec2u {
    let first = tile.first_vertex + thread * THREAD_VERTICES;
    return vec2u(first, min(first + THREAD_VERTICES, tile.vertex_end));
}

// True for the first thread of each cluster.
fn is_cluster_head(thread: u32) -> bool {
    return (thread * THREAD_VERTICES) % CLUSTER_VERTICES == 0u;
}

// Every thread must call this; only the first thread of each cluster gets the sum.
fn cluster_sum(term: vec4f, thread: u32) -> vec4f {
    var sum = term;
    if THREAD_VERTICES == 1u {
        cluster_terms[thread] = term;
        workgroupBarrier();
        if is_cluster_head(thread) {
            for (var other = 1u; other < CLUSTER_VERTICES; other++) {
                sum += cluster_terms[thread + other];
            }
        }
        workgroupBarrier();
    }
    return sum;
}
