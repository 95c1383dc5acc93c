// Puts the bodies' contacts into the linear system. In each, a body's points give way to its first row and an arm from its
// centre of mass. The contact joins that row's list, and the body joins the island of what it touches.

//#import bodies/kinematics
//#import bodies/load_share
//#import bodies/types
//#import collision/counters
//#import collision/point_atomics
//#import collision/response/body_terms
//#import collision/response/friction
//#import collision/response/islands
//#import collision/response/suspension
//#import collision/solid_intersection
//#import collision/surface_pair
//#import collision/types
//#import common/uniforms
//#import tuning/bodies

@group(0) @binding(0) var<storage> bodies: array<Body>;
@group(0) @binding(1) var<storage> points: array<Point>;
@group(0) @binding(2) var<storage> surfaces: array<Surface>;
@group(0) @binding(3) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> counters: Counters;
@group(0) @binding(5) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(6) var<storage, read_write> island_parents: array<atomic<u32>>;
@group(0) @binding(7) var<storage, read_write> cloths: array<Cloth>;

// The last substep's friction state at a contact, summed over its bodies.
struct FrictionState {
    slip: vec3f,
    load: f32,
    count: f32,
}

// The sum of the weights of a surface's points, and in xyz the weighted sum of their predicted positions.
fn weighted_end(index: u32, surface: u32) -> vec4f {
    var sum = vec4f();
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        let point = contacts[index].points[slot];
        if point < substep.point_count && points[point].surface == surface {
            sum += contacts[index].weights[slot] * vec4f(points[point].start + points[point].displacement, 1.0);
        }
    }
    return sum;
}

// The arm of a body's side of a contact, and in w that side's weight.
fn body_side(index: u32, body: u32) -> vec4f {
    if index < substep.reserved_contacts {
        return vec4f(contacts[arms_entry(index)].impulse, -1.0);
    }
    let centre = points[surfaces[body].body_row].start + points[surfaces[body].body_row].displacement;
    let own = weighted_end(index, body);
    if own.w != 0.0 {
        return vec4f(own.xyz / own.w - centre - sign(own.w) * surfaces[body].radius * contacts[index].normal, own.w);
    }
    // A contact that leads cloth out of the body names none of the body's points.
    let cloth = weighted_end(index, contacts[index].cloth);
    return vec4f(cloth.xyz / cloth.w + (surfaces[contacts[index].cloth].origin - surfaces[body].origin) - centre, -cloth.w);
}

// Empties the slots of all points but cloth's.
fn clear_solid_slots(index: u32) {
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        if contacts[index].points[slot] >= substep.cloth_points {
            contacts[index].points[slot] = NONE;
            contacts[index].weights[slot] = 0.0;
        }
    }
}

fn link_body(index: u32, body: u32, side: vec4f) {
    var slot = 0u;
    while slot < 3u && contacts[index].points[slot] != NONE {
        slot++;
    }
    let row = surfaces[body].body_row;
    contacts[index].points[slot] = row;
    contacts[index].weights[slot] = side.w;
    contacts[index].back_mask |= 1u << (BODY_SLOT_SHIFT + slot);
    contacts[index].next[slot] = atomicExchange(&point_atomics[atomic_index(row, ATOMIC_FIRST_LINK)], 4u * index + slot);
    if side.w > 0.0 {
        contacts[arms_entry(index)].normal = side.xyz;
    } else {
        contacts[arms_entry(index)].impulse = side.xyz;
    }
    union_islands(contacts[index].cloth, surfaces[body].body_cloth);
    // Every thread writes the same value.
    cloths[surfaces[body].body_cloth].state.has_unlimited_friction = 1u;
    cloths[contacts[index].cloth].state.has_unlimited_friction = 1u;
}

fn add_friction_state(before: FrictionState, index: u32, body: u32, side: vec4f) -> FrictionState {
    let motion = &bodies[surfaces[body].body].motion;
    let row = surfaces[body].body_row;
    let total = f32(atomicLoad(&point_atomics[atomic_index(row, ATOMIC_LOAD_SHARES)]));
    return FrictionState(
        before.slip + sign(side.w) * (*motion).slips[slip_octant((*motion).rotation, side.xyz)].xyz,
        before.load + points[row].side_state[0].w * f32(solid_load_share(contacts[index].load_share, row)) / max(total, 1.0),
        before.count + 1.0,
    );
}

// The geometric mean, or the coefficients of the only one that has any.
fn friction_between_solids(a: vec2f, b: vec2f) -> vec2f {
    let larger = select(max(a, b), vec2f(DEFAULT_BODY_FRICTION), max(a.x, b.x) < 0.0);
    return select(sqrt(abs(a * b)), larger, min(a.x, b.x) < 0.0);
}

// As `collision/response/friction_state` does for cloth.
fn add_solid_friction(index: u32, own: u32, state: FrictionState) {
    let normal = contacts[index].normal;
    let tangent_projection = IDENTITY - outer(normal, normal);
    let slide = tangent_projection * (contacts[index].displacement + state.slip / state.count);
    let speed = length(tangent_projection * contacts[index].displacement) / substep.duration;
    let friction = friction_between_solids(surfaces[own].friction, surfaces[contacts[index].other_surface].friction);
    let stiffness = state.load / state.count * friction_coefficient(friction, speed) / max(length(slide), SLIP_LIMIT);
    let step_size = surfaces[own].step_size;
    contacts[index].impulse -= step_size * stiffness * slide;
    contacts[index].tangent_stiffness = step_size * step_size * stiffness;
}

fn scale_friction(index: u32, factor: f32) {
    let pressing = contacts[index].normal * dot(contacts[index].normal, contacts[index].impulse);
    contacts[index].impulse = mix(pressing, contacts[index].impulse, factor);
    contacts[index].tangent_stiffness *= factor;
}

fn couple(index: u32) {
    let cloth = contacts[index].cloth;
    let other = contacts[index].other_surface;
    if cloth == NONE || other == NONE {
        return;
    }
    // A body's entry of `cloths` has a surface too, whose `body` is the body's own surface.
    let is_solid = (surfaces[cloth].flags & SURFACE_BODY_ROWS) != 0u;
    let ends = vec2u(select(NONE, surfaces[cloth].body, is_solid), select(NONE, other, is_body(other)));
    if all(ends == vec2u(NONE)) || !is_contact_active(index) {
        return;
    }
    if is_solid && contacts[index].first_count != 0u && do_solids_intersect(ends.x, other) {
        return;
    }
    let first = contacts[index].points.x;
    let is_depenetration = !is_solid && index >= substep.reserved_contacts && contacts[index].points.y == NONE;
    if is_depenetration && (points[first].flags & POINT_ATTACHED) != 0u {
        contacts[index].impulse = vec3f();
        contacts[index].normal_stiffness = 0.0;
        contacts[index].tangent_stiffness = 0.0;
    }
    var sides = array<vec4f, 2>();
    for (var side = 0u; side < not_unrolled(2u); side++) {
        if ends[side] != NONE {
            sides[side] = body_side(index, ends[side]);
        }
    }
    clear_solid_slots(index);
    var state = FrictionState();
    for (var side = 0u; side < not_unrolled(2u); side++) {
        if ends[side] != NONE {
            link_body(index, ends[side], sides[side]);
            state = add_friction_state(state, index, ends[side], sides[side]);
        }
    }
    // The key's top bit keeps the contact among those between cloths, which are not folded into the matrix's blocks.
    contacts[index].key |= 1u << 31u;
    if is_solid {
        contacts[index].back_mask |= SOLID_CONTACT;
        add_solid_friction(index, ends.x, state);
    } else if any(contacts[index].normal != vec3f()) {
        scale_friction(index, 1.0 - bodies[surfaces[other].body].motion.balanced_fraction);
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let count = usable_contacts();
    for (var index = id.x; index < count; index += 64u * groups.x) {
        couple(index);
    }
}
