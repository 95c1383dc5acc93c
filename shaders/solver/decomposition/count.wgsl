// Points each free vertex straight at its root, and measures the components, until they are known to be large.

//#import common/types
//#import solver/decomposition/union_find
//#import solver/types
//#import tuning/solver

@group(0) @binding(0) var<storage, read_write> components: array<ComponentVertex>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if parent_of(id.x) == NONE {
        return;
    }
    let root = find_root(id.x);
    atomicStore(&components[id.x].parent, root);
    if atomicLoad(&components[root].size) <= MAX_SMALL_COMPONENT {
        atomicAdd(&components[root].size, 1u);
        atomicMax(&components[root].last, id.x);
    }
}
