// Gives each contact its friction, puts it on its points' lists, and joins cloths that touch into one island.

//#import collision/counters
//#import collision/point_atomics
//#import collision/response/friction_state
//#import collision/types
//#import common/uniforms

@group(0) @binding(0) var<storage> points: array<Point>;
@group(0) @binding(1) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(2) var<storage, read_write> counters: Counters;
@group(0) @binding(3) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(4) var<storage, read_write> island_parents: array<atomic<u32>>;
@group(0) @binding(5) var<storage> surfaces: array<Surface>;

// A parent is never above its child, so each island ends up led by its lowest cloth.
fn join_cloths(a: u32, b: u32) {
    var ends = vec2u(min(a, b), max(a, b));
    while ends.x != ends.y && atomicLoad(&island_parents[ends.y]) != ends.x {
        let former = atomicMin(&island_parents[ends.y], ends.x);
        ends = select(vec2u(min(former, ends.x), max(former, ends.x)), vec2u(), former == ends.y);
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    if id.x == 0u {
        let wanted = atomicLoad(&counters.counts[COUNT_CONTACTS]);
        atomicMax(&counters.counts[COUNT_MAX_CONTACTS], wanted);
        atomicAdd(&counters.counts[COUNT_OVERFLOWED_STEPS], u32(wanted > substep.contact_capacity));
    }
    let count = usable_contacts();
    for (var index = id.x; index < count; index += 64u * groups.x) {
        let four = contacts[index].points;
        let cloth = contacts[index].cloth;
        let other = contacts[index].other_surface;
        if contacts[index].first_side != 0u && is_exempt(four, contacts[index].first_side, cloth, other) {
            continue;
        }
        if any(contacts[index].normal != vec3f()) {
            add_friction(index);
        }
        for (var place = 0u; place < 4u; place++) {
            if four[place] < substep.cloth_points && contacts[index].weights[place] != 0.0 {
                contacts[index].next[place] = atomicExchange(&point_atomics[mark(four[place], MARK_LINK)], 4u * index + place);
            }
        }
        if other < substep.cloth_count {
            join_cloths(cloth, other);
        }
    }
}
