//#import common/types

// The preconditioner's node for a vertex's cluster.
fn cluster_node(cloth: u32, vertex: u32) -> u32 {
    return cloths[cloth].setup.first_aggregate + (vertex - cloths[cloth].setup.first_vertex) / CLUSTER_VERTICES;
}
