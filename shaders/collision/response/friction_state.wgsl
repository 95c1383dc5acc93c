// Friction in a penalty contact. Pairs come and go, so the state is kept by their points: for each side of the cloth,
// the elastic slip and the normal force of the last substep.

//#import collision/point_atomics
//#import collision/response/friction
//#import common/math
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: contacts, point_atomics, points, surfaces.

// The geometric mean between cloths. A collider with no friction of its own takes the fabric's.
fn friction_between(cloth: u32, other: u32) -> vec2f {
    let own = surfaces[cloth].friction;
    let others = surfaces[other].friction;
    if other < substep.cloth_count {
        return sqrt(own * others);
    }
    return select(others, own, others.x < 0.0 || (surfaces[cloth].flags & SURFACE_FRICTIONLESS) != 0u);
}

fn add_friction(index: u32) {
    let contact = contacts[index];
    var slip = vec3f();
    var load = 0.0;
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        let point = contact.points[slot];
        if point < substep.cloth_points {
            let side = points[point].side_state[(contact.back_mask >> slot) & 1u];
            let total_shares = f32(atomicLoad(&point_atomics[load_share_index(contact.back_mask, point, slot)]));
            slip += contact.weights[slot] * side.xyz;
            load += abs(contact.weights[slot]) * side.w * contact.load_share / max(total_shares, 1.0);
        }
    }
    // Between cloths, both primitives give an estimate, so the two are averaged.
    let weight = select(1.0, 0.5, contact.other_surface < substep.cloth_count);
    let tangent_projection = IDENTITY - outer(contact.normal, contact.normal);
    let slide = tangent_projection * (contact.displacement + weight * slip);
    let speed = length(tangent_projection * contact.displacement) / substep.duration;
    let limit = weight * load * friction_coefficient(friction_between(contact.cloth, contact.other_surface), speed);
    // A secant stiffness, so that friction can stop a slide but never reverse it.
    let stiffness = limit / max(length(slide), SLIP_LIMIT);
    let step_size = surfaces[contact.cloth].step_size;
    contacts[index].impulse -= step_size * stiffness * slide;
    contacts[index].tangent_stiffness = step_size * step_size * stiffness;
}
