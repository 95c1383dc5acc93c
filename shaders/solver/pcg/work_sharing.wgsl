// Runs the remaining preconditioned conjugate gradient (PCG) iterations in one dispatch, as `single_workgroup` does and with
// the same bits, but with a workgroup for each core of a CPU. A dispatch costs such an adapter as much as 500 rows.
//
// An island's solve is a numbered series of tasks, which the workgroups claim in order. A task may start once all those of the
// stage before have finished. Whoever finishes a stage goes on to the next, so a workgroup that has waited long may leave, and
// none depends on another being scheduled.
//
// WGSL's atomics order no other memory between workgroups. Lavapipe's are sequentially consistent, so only it runs this kernel.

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
//#import tuning/solver

// A Cloth, whose `tasks` are atomics.
struct SharedCloth {
    setup: ClothSetup,
    state: ClothState,
    // NONE once the solve has ended.
    claimed: atomic<u32>,
    finished: atomic<u32>,
}

@group(0) @binding(0) var<storage, read_write> cloths: array<SharedCloth>;
@group(0) @binding(1) var<storage> rows: array<Row>;
@group(0) @binding(2) var<storage> blocks: array<Block>;
@group(0) @binding(3) var<storage> far_entries: array<FarEntry>;
@group(0) @binding(4) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> aggregates: array<Aggregate>;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(7) var<storage> springs: array<HalfSpring>;

const TASK_REDUCE = 3u;

// Where the stages of an iteration start, in its tasks. The contacts' stage is the first.
struct Stages {
    spmv: u32,
    reduce: u32,
    update: u32,
    end: u32,
}

struct Task {
    kind: u32,
    // Within its stage.
    chunk: u32,
}

fn task_at(stages: Stages, number: u32) -> Task {
    let index = number % stages.end;
    var task = Task(TASK_CONTACTS, index);
    if index >= stages.update {
        task = Task(TASK_UPDATE, index - stages.update);
    } else if index == stages.reduce {
        task = Task(TASK_REDUCE, 0u);
    } else if index >= stages.spmv {
        task = Task(TASK_SPMV, index - stages.spmv);
    }
    return task;
}

// The number of the next task, or NONE if this workgroup is to leave. Only a read-modify-write is sequentially consistent.
fn claim_task(leader: u32, stages: Stages) -> u32 {
    var claimed = NONE;
    for (var attempt = 0u; attempt < MAX_CLAIM_ATTEMPTS; attempt++) {
        let finished = atomicOr(&cloths[leader].finished, 0u);
        let next = atomicOr(&cloths[leader].claimed, 0u);
        if next == NONE {
            break;
        }
        if finished + task_at(stages, next).chunk >= next && atomicMax(&cloths[leader].claimed, next + 1u) == next {
            claimed = next;
            break;
        }
    }
    return claimed;
}

fn chunk_count(cloth: u32) -> u32 {
    return (cloths[cloth].setup.vertex_count + CHUNK_VERTICES - 1u) / CHUNK_VERTICES;
}

fn run_island_chunk(leader: u32, kind: u32, island_chunk: u32, thread: u32) {
    var cloth = leader;
    var chunk = island_chunk;
    while chunk >= chunk_count(cloth) {
        chunk -= chunk_count(cloth);
        cloth = cloths[cloth].state.next_member;
    }
    let bounds = cloths[cloth].setup.first_vertex + vec2u(chunk * CHUNK_VERTICES, cloths[cloth].setup.vertex_count);
    var is_sprung = false;
    if HAS_FAR_SPRINGS {
        is_sprung = make_uniform(u32(has_springs(bounds.x, bounds.y)), thread) != 0u;
    }
    let state = &cloths[leader].state;
    let step = IterationStep((*state).phase, (*state).component.number, (*state).alpha, (*state).beta);
    run_chunk(cloth, bounds, kind, step, is_sprung, thread);
}

// As the kernels `spmv_sealed_air` and `reduce`. `iterations_left` is what MAX_WORKGROUP_ROWS still allows.
fn reduce_island(leader: u32, iterations_left: u32, thread: u32) {
    let before = cloths[leader].state;
    multiply_island_air(leader, before.phase, before.component.number, thread);
    var state = before;
    state.phase = PHASE_DONE;
    if make_uniform(before.phase, thread) != PHASE_LINE_SEARCH {
        state = reduce(leader, before, before.iterations + iterations_left, thread);
    }
    if thread == 0u {
        broadcast_progress(leader, state, state.iterations - before.iterations);
        if state.phase == PHASE_DONE {
            atomicMax(&cloths[leader].claimed, NONE);
        }
    }
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) grid: vec3u,
    @builtin(local_invocation_index) thread: u32,
) {
    // The driver gives each core one row of the grid. The rows start at different islands, and then help each other.
    let leader = (group.x + group.y * grid.x / grid.y) % grid.x;
    if phase_as_leader(leader, thread) < PHASE_LINE_SEARCH {
        return;
    }
    var chunks = 0u;
    var vertices = 0u;
    var touches_cloth = 0u;
    for (var cloth = leader; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        chunks += chunk_count(cloth);
        vertices += cloths[cloth].setup.vertex_count;
        touches_cloth |= cloths[cloth].state.touches_cloth;
    }
    let contact_chunks = chunks * touches_cloth;
    let stages = Stages(contact_chunks, contact_chunks + chunks, contact_chunks + chunks + 1u, contact_chunks + 2u * chunks + 1u);
    let max_iterations = MAX_WORKGROUP_ROWS / vertices;
    loop {
        var claimed = vec2u(NONE);
        if thread == 0u {
            claimed.x = claim_task(leader, stages);
            claimed.y = task_at(stages, claimed.x).kind;
        }
        let words = make_uniform_pair(claimed, thread);
        if words.x == NONE {
            break;
        }
        storageBarrier();
        if words.y == TASK_REDUCE {
            reduce_island(leader, max_iterations - min(words.x / stages.end, max_iterations), thread);
        } else {
            run_island_chunk(leader, words.y, task_at(stages, words.x).chunk, thread);
        }
        storageBarrier();
        if thread == 0u {
            atomicAdd(&cloths[leader].finished, 1u);
        }
    }
}
