// Before each sparse matrix-vector product (SpMV): the term of each contact between cloths, which has no block in the
// matrix. Without this dispatch, each of a contact's four points finds the term for itself.

//#import collision/counters
//#import collision/types
//#import common/solve_phase
//#import common/types
//#import solver/pcg/contact_terms

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> scratch: array<vec3f>;
@group(0) @binding(2) var<storage, read_write> counters: Counters;
@group(0) @binding(3) var<storage, read_write> contacts: array<Contact>;

// A tile has few contacts between cloths, so it gets few threads.
const THREADS = 32u;

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let count = usable_contacts();
    for (var index = id.x; index < count; index += THREADS * groups.x) {
        if is_between_cloths(index) {
            let phase = cloths[contacts[index].cloth].state.phase;
            if phase != PHASE_DONE {
                contacts[index].product = contact_term(index, phase);
            }
        }
    }
}
