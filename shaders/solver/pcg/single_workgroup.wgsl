// Runs the remaining preconditioned conjugate gradient (PCG) iterations of each island inside one workgroup. The
// arithmetic is that of `spmv_contacts`, `spmv`, `spmv_springs`, `spmv_sealed_air`, `reduce` and `update`, in that order.
// A small cloth's whole solve is this one dispatch.

//#import collision/types
//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import common/uniforms
//#import forces/types
//#import solver/pcg/chunk
//#import solver/pcg/scalars
//#import solver/pcg/sealed_rows
//#import solver/pcg/spring_rows

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> rows: array<Row>;
@group(0) @binding(2) var<storage> blocks: array<Block>;
@group(0) @binding(3) var<storage> far_entries: array<FarEntry>;
@group(0) @binding(4) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> aggregates: array<Aggregate>;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(7) var<storage> springs: array<HalfSpring>;

fn run_task(cloth: u32, task: u32, state: ClothState, thread: u32) {
    let start = cloths[cloth].setup.first_vertex;
    let vertex_count = cloths[cloth].setup.vertex_count;
    let is_sprung = HAS_FAR_SPRINGS && has_springs(start, start + vertex_count);
    let words = make_uniform_pair(vec2u(vertex_count, u32(is_sprung)), thread);
    let step = IterationStep(state.phase, state.component.number, state.alpha, state.beta);
    for (var first = 0u; first < words.x; first += CHUNK_VERTICES) {
        run_chunk(cloth, start + vec2u(first, words.x), task, step, words.y != 0u, thread);
    }
}

// One loop takes all the tasks, since each copy of a barrier is slow to compile.
@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    if phase_as_leader(group.x, thread) < PHASE_LINE_SEARCH {
        return;
    }
    var state = cloths[group.x].state;
    let earlier_iterations = state.iterations;
    var island_vertices = 0u;
    for (var cloth = group.x; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        island_vertices += cloths[cloth].setup.vertex_count;
    }
    let last_iteration = earlier_iterations + MAX_WORKGROUP_ROWS / island_vertices;
    let first_task = select(TASK_SPMV, TASK_CONTACTS, HAS_CONTACTS);
    for (var task = first_task;; task = select(task + 1u, first_task, task == TASK_UPDATE)) {
        if task == TASK_UPDATE {
            multiply_island_air(group.x, state.phase, state.component.number, thread);
            if make_uniform(state.phase, thread) == PHASE_LINE_SEARCH {
                break;
            }
            state = reduce(group.x, state, last_iteration, thread);
            storageBarrier();
        }
        for (var cloth = group.x; cloth != NONE; cloth = make_uniform(cloths[cloth].state.next_member, thread)) {
            run_task(cloth, task, state, thread);
        }
        storageBarrier();
    }
    state.phase = PHASE_DONE;
    if thread == 0u {
        broadcast_progress(group.x, state, state.iterations - earlier_iterations);
    }
}
