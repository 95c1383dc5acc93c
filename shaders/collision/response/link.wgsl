// Adds friction to each contact, links the contact into its points' lists, and joins cloths that touch into islands.

//#import collision/counters
//#import collision/point_atomics
//#import collision/response/friction_state
//#import collision/response/islands
//#import collision/response/suspension
//#import collision/types
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> points: array<Point>;
@group(0) @binding(1) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(2) var<storage, read_write> counters: Counters;
@group(0) @binding(3) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(4) var<storage, read_write> island_parents: array<atomic<u32>>;
@group(0) @binding(5) var<storage> surfaces: array<Surface>;
@group(0) @binding(6) var<storage, read_write> cloths: array<Cloth>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    if id.x == 0u {
        let wanted = atomicLoad(&counters.counts[COUNT_ENTRIES]);
        atomicMax(&counters.counts[COUNT_CONTACTS], select(0u, wanted, wanted > substep.contact_capacity));
        atomicMax(&counters.counts[COUNT_MAX_CONTACTS], wanted - substep.reserved_contacts);
        atomicAdd(&counters.counts[COUNT_OVERFLOWED_STEPS], u32(wanted > substep.contact_capacity));
    }
    let count = usable_contacts();
    for (var index = id.x; index < count; index += 64u * groups.x) {
        let indices = contacts[index].points;
        let cloth = contacts[index].cloth;
        let other = contacts[index].other_surface;
        if !is_contact_active(index) {
            continue;
        }
        if any(contacts[index].normal != vec3f()) {
            add_friction(index);
        }
        for (var slot = 0u; slot < not_unrolled(4u); slot++) {
            if indices[slot] < substep.cloth_points && contacts[index].weights[slot] != 0.0 {
                contacts[index].next[slot] =
                    atomicExchange(&point_atomics[atomic_index(indices[slot], ATOMIC_FIRST_LINK)], 4u * index + slot);
            }
        }
        if other < substep.cloth_count {
            union_islands(cloth, other);
            // Every thread writes the same value.
            cloths[cloth].state.has_unlimited_friction = 1u;
            cloths[other].state.has_unlimited_friction = 1u;
        }
    }
}
