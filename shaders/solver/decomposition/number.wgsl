// Numbers each island's large components in the order of their roots, and starts the solve that takes them in turn.

//#import common/scratch
//#import common/solve_phase
//#import common/types
//#import solver/decomposition/union_find
//#import solver/row_count
//#import solver/types
//#import tuning/solver

@group(0) @binding(0) var<storage, read_write> components: array<ComponentVertex>;
@group(0) @binding(1) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage, read_write> scratch: array<vec3f>;

// How many large components of the vertex's island have roots up to `last`.
fn count_large(vertex: u32, last: u32) -> u32 {
    var count = 0u;
    for (var root = atomicLoad(&components[components[vertex].island].first_large); root != NONE; root = components[root].next) {
        count += u32(root <= last);
    }
    return min(count, MAX_LARGE_COMPONENTS);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let vertex = id.x;
    let cloth = components[vertex].cloth;
    if cloth == NONE {
        return;
    }
    let root = parent_of(vertex);
    if root == NONE {
        scratch[scratch_index(SOLUTION, vertex)] = vec3f();
        scratch[scratch_index(PRODUCT, vertex)] = vec3f();
    } else if atomicLoad(&components[root].size) > MAX_SMALL_COMPONENT {
        let change = particles[vertex].velocity_change;
        scratch[scratch_index(CONSTRAINED, vertex)].x += f32(COMPONENT_STRIDE * count_large(vertex, root));
        scratch[scratch_index(DIRECTION, vertex)] =
            rows[vertex].mass_area * cloths[cloth].setup.density * vec3f(1.0, dot(change, change), 0.0);
    }
    if vertex == cloths[cloth].setup.first_vertex {
        cloths[cloth].state.component = ComponentSolve(0u, count_large(vertex, NONE), 0u, 0u, 0.0, 0.0);
        cloths[cloth].state.converged = 1u;
        cloths[cloth].state.phase = PHASE_NEXT_COMPONENT;
        count_rows(cloth, atomicLoad(&components[vertex].small_rows));
    }
}
