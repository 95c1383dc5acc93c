// Sealed air couples all vertices of a closed piece, so pass 0 joins their components. Pass 1, after the count, has each
// such component pass for a large one, since the solve of small components leaves the air out.

//#import common/reduction
//#import common/types
//#import common/uniforms
//#import forces/sealed_table
//#import solver/decomposition/union_find
//#import solver/types
//#import tuning/solver

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> scratch: array<vec3f>;
@group(0) @binding(2) var<storage, read_write> components: array<ComponentVertex>;

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    if !is_sealed(group.x) {
        return;
    }
    let table = sealed_table(group.x);
    for (var piece = thread; piece < table.piece_count; piece += CLOTH_THREADS) {
        let entries = piece_entries(table, piece);
        var root = NONE;
        for (var index = entries.x; index < entries.y && (pass_index.x == 0u || root == NONE); index++) {
            let vertex = fan_vertex(table, group.x, u32(scratch[table.order + index].x));
            if root == NONE {
                root = parent_of(vertex);
            } else {
                root = join_components(root, vertex);
            }
        }
        if pass_index.x == 1u && root != NONE {
            atomicMax(&components[root].size, MAX_SMALL_COMPONENT + 1u);
        }
    }
}
