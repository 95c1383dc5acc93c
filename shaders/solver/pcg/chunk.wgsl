// A workgroup's work on one chunk of rows, in the kernels that run many iterations of a solve in one dispatch.

//#import common/aggregate
//#import common/reduction
//#import common/tile
//#import common/uniforms
//#import solver/pcg/contact_rows
//#import solver/pcg/spmv_rows
//#import solver/pcg/spring_rows
//#import solver/pcg/step_rows
// Expects from the kernel: aggregates, blocks, cloths, contacts, far_entries, rows, scratch, springs.

override CHUNK_VERTICES: u32 = CLOTH_THREADS * THREAD_VERTICES;

// The most rows of an island that one dispatch multiplies, so that its work is bounded however large the island has become.
// The CPU dispatches enough iterations to stay within this, once it has learnt of the island.
const MAX_WORKGROUP_ROWS = 8388608u;

const TASK_CONTACTS = 0u;
const TASK_SPMV = 1u;
const TASK_UPDATE = 2u;

// What the rows need of the island's ClothState.
struct IterationStep {
    phase: u32,
    component: u32,
    alpha: f32,
    beta: f32,
}

// `bounds` are the chunk's first vertex and the end of its cloth. Every thread must call this, with the same `task` and
// `is_sprung`.
fn run_chunk(cloth: u32, bounds: vec2u, task: u32, step: IterationStep, is_sprung: bool, thread: u32) {
    let range = min(bounds.x + THREAD_VERTICES * vec2u(thread, thread + 1u), bounds.yy);
    var sums = vec4f();
    if task == TASK_SPMV {
        sums = multiply_rows(cloth, range, step.phase, step.component, true);
    } else if task == TASK_UPDATE {
        sums = update_rows(cloth, range, step.phase, step.component, step.alpha, step.beta);
    } else if HAS_CONTACTS {
        multiply_contacts(range, step.phase);
    }
    sums = cluster_sum(sums, thread);
    if HAS_FAR_SPRINGS && is_sprung && task == TASK_SPMV {
        sums += cluster_sum(multiply_springs(range, step.phase, step.component), thread);
    }
    if is_cluster_head(thread) && range.x < range.y {
        if task == TASK_SPMV {
            aggregates[cluster_aggregate(cloth, range.x)].product = sums;
        } else if task == TASK_UPDATE {
            aggregates[cluster_aggregate(cloth, range.x)].residual = sums;
        }
    }
}
