// Maps a vertex to the lowest level of the multilevel preconditioner's aggregates.

//#import common/types
// Expects from the kernel: cloths.

// The index in `aggregates` of the cluster that holds a vertex.
fn cluster_aggregate(cloth: u32, vertex: u32) -> u32 {
    return cloths[cloth].setup.first_aggregate + (vertex - cloths[cloth].setup.first_vertex) / CLUSTER_VERTICES;
}
