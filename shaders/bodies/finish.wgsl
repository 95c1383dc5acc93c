// Ends a body's substep: stores its friction state, makes its impacts inelastic, and moves it along the path that continuous
// collision detection (CCD) has left it.

//#import bodies/kinematics
//#import bodies/types
//#import collision/response/adjacency
//#import collision/response/body_terms
//#import collision/response/friction
//#import collision/types
//#import common/history
//#import common/scratch
//#import common/solve_phase
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import tuning/collision

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> scratch: array<vec3f>;
@group(0) @binding(2) var<storage> contacts: array<Contact>;
@group(0) @binding(3) var<storage> points: array<Point>;
@group(0) @binding(4) var<storage> particles: array<Particle>;
@group(0) @binding(5) var<storage, read_write> bodies: array<Body>;
@group(0) @binding(6) var<storage, read_write> colliders: array<Collider>;

// The momentum that a contact's cloth vertices have gained since the solve, by inelastic impacts and CCD. A vertex counts
// in the first of its contacts with any body.
fn cloth_correction(index: u32) -> vec3f {
    var gained = vec3f();
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        let vertex = contacts[index].points[slot];
        if contacts[index].weights[slot] == 0.0 || is_body_slot(4u * index + slot) {
            continue;
        }
        var link = particles[vertex].first_link;
        while link != NONE && !is_body_contact(link / 4u) {
            link = next_link(link);
        }
        if link / 4u == index {
            let momentum = particles[vertex].velocity
                + 1.5 * velocity_history_weight(contacts[index].cloth) * particles[vertex].velocity_change;
            gained += (momentum - scratch[scratch_index(SOLVED_MOMENTUM, vertex)]) / points[vertex].inverse_mass;
        }
    }
    return gained;
}

struct ContactSums {
    // The impulse and the angular impulse that balance `cloth_correction`.
    reaction: mat2x3f,
    is_pressed: bool,
}

// Also stores the body's slips and its loads.
fn sum_contacts(body: u32, is_free: bool) -> ContactSums {
    let setup = bodies[body].setup;
    let motion = &bodies[body].motion;
    let step_size = implicit_step_size(setup.cloth);
    var sums = ContactSums();
    var slides = array<vec4f, 8>();
    var load = 0.0;
    var support = vec3f();
    // The number of contacts with cloth, and the sums of their pushes and of their pulls.
    var of_cloth = vec3f();
    for (var link = first_link(setup.row); link != NONE; link = next_link(link)) {
        let index = link / 4u;
        let normal = contacts[index].normal;
        sums.is_pressed |= any(normal != vec3f());
        let change = relative_vector(index);
        let force = dot(normal, solved_impulse(index, change)) / step_size;
        if (contacts[index].back_mask & SOLID_CONTACT) != 0u {
            let displacement = sign(link_weight(link)) * (contacts[index].displacement + step_size * change);
            let slide = vec4f(displacement - normal * dot(normal, displacement), 1.0);
            slides[slip_octant((*motion).rotation, link_arm(link))] += contacts[index].tangent_stiffness * slide;
            load += force;
            continue;
        }
        support += link_weight(link) * force * normal;
        of_cloth += vec3f(f32(any(normal != vec3f())), max(force, 0.0), max(-force, 0.0));
        if is_free {
            let gained = cloth_correction(index);
            sums.reaction -= mat2x3f(gained, cross(link_arm(link), gained));
        }
    }
    for (var octant = 0u; octant < not_unrolled(8u); octant++) {
        let slip = next_slip((*motion).slips[octant].xyz, slides[octant].xyz / (slides[octant].w * substep.duration));
        (*motion).slips[octant] = vec4f(select(vec3f(), slip, slides[octant].w > 1e-30), 0.0);
    }
    (*motion).solid_load = max(load, 0.0);
    (*motion).cloth_contacts = of_cloth.x;
    (*motion).balanced_fraction = min(of_cloth.z / max(of_cloth.y, 1e-30), 1.0);
    (*motion).support = select(support, vec3f(), is_free);
    (*motion).support_speed = dot(unit((*motion).support), cloths[setup.cloth].state.reference_velocity);
    (*motion).was_touched = u32(first_link(setup.row) != NONE);
    return sums;
}

// Takes changes of velocity and of angular momentum out of BDF2's history, as `collision/response/inelastic_impact` does.
fn remove_from_history(body: u32, change: vec3f, angular_change: vec3f) {
    let motion = &bodies[body].motion;
    let history = velocity_history_weight(bodies[body].setup.cloth);
    (*motion).velocity -= history * change;
    (*motion).velocity_change -= change;
    (*motion).angular_momentum -= history * angular_change;
    (*motion).angular_momentum_change -= angular_change;
}

fn respond_to_contacts(body: u32, correction: vec3f) {
    let setup = bodies[body].setup;
    let motion = &bodies[body].motion;
    let history = velocity_history_weight(setup.cloth);
    let is_free = cloths[setup.cloth].state.constrained_mass == 0.0;
    let sums = sum_contacts(body, is_free);
    // In an island that nothing holds, the body takes the opposite of what its cloth was given, so that momentum is kept.
    if is_free && any(sums.reaction[0] != vec3f()) {
        let removed = sums.reaction * select(0.0, -0.4 / history, history > 0.0);
        remove_from_history(body, removed[0] / setup.mass, removed[1]);
        (*motion).velocity += f32(history == 0.0) * sums.reaction[0] / setup.mass;
        (*motion).angular_momentum += f32(history == 0.0) * sums.reaction[1];
        return;
    }
    (*motion).velocity += correction / substep.duration;
    if sums.is_pressed && (!is_free || (*motion).solid_load > 0.0) {
        // Between free bodies all of the change goes, which is the same fraction for each.
        let acceleration = length((*motion).velocity_change) / substep.duration;
        let fraction = select(1.0 - IMPACT_ACCELERATION / max(acceleration, IMPACT_ACCELERATION), 1.0, is_free);
        let weight = select(vec3f(), substep.gravity * substep.duration, is_free);
        remove_from_history(body, fraction * ((*motion).velocity_change - weight), fraction * (*motion).angular_momentum_change);
    }
}

// A body that has joined an impact zone goes on with that zone's motion.
fn take_zone_motion(body: u32, displacement: vec3f, turn: vec3f) {
    let motion = &bodies[body].motion;
    (*motion).velocity = displacement / substep.duration;
    (*motion).angular_momentum = world_inertia(bodies[body].setup, (*motion).rotation) * turn / substep.duration;
    (*motion).velocity_change = vec3f();
    (*motion).angular_velocity_change = vec3f();
    (*motion).angular_momentum_change = vec3f();
}

// Describes the substep as a kinematic collider's, for free particles and reaction forces.
fn publish_motion(body: u32, displacement: vec3f, turn: vec3f) {
    let setup = bodies[body].setup;
    let motion = &bodies[body].motion;
    let substeps = 1.0 / (substep.progress.y - substep.progress.x);
    let offset = rotate((*motion).rotation, -setup.centre);
    let translation = substeps * (displacement + swing(turn, offset));
    let start = SplitPose(
        (*motion).origin,
        (*motion).position + offset - substep.progress.x * translation,
        turned((*motion).rotation, -substep.progress.x * substeps * turn),
    );
    colliders[setup.collider].motion = RigidMotion(start, translation, substeps * turn);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let setup = bodies[id.x].setup;
    if setup.mass == 0.0 {
        return;
    }
    let motion = &bodies[id.x].motion;
    let displacement = points[setup.row].displacement;
    var turn = (*motion).rotation_change;
    if cloths[setup.cloth].state.is_asleep == 0u && cloths[setup.cloth].state.phase != PHASE_FAILED {
        respond_to_contacts(id.x, displacement - (*motion).position_change);
    }
    if points[setup.row].zone != NONE {
        turn = points[setup.row + 1u].displacement;
        take_zone_motion(id.x, displacement, turn);
    }
    publish_motion(id.x, displacement, turn);
    let position = (*motion).position + displacement;
    // The origin follows the body in whole metres, which f32 adds exactly.
    (*motion).origin += trunc(position);
    (*motion).position = position - trunc(position);
    if any(turn != vec3f()) {
        (*motion).rotation = turned((*motion).rotation, turn);
    }
    (*motion).angular_velocity = ldl_solve(ldl_factor(world_inertia(setup, (*motion).rotation)), (*motion).angular_momentum);
    (*motion).position_change = displacement;
    (*motion).rotation_change = turn;
    (*motion).displacement = displacement;
    (*motion).turn = turn;
}
