// Friction in a contact. Pairs come and go, so their points remember, for each side of the cloth,
// how far friction had given and how hard they were pressed in the last substep.

//#import collision/point_atomics
//#import collision/response/friction
//#import common/math
//#import common/uniforms

// A collider that names no friction has the fabric's.
fn friction_between(cloth: u32, other: u32) -> vec2f {
    let own = surfaces[cloth].friction;
    let others = surfaces[other].friction;
    if other < substep.cloth_count {
        return sqrt(own * others);
    }
    return select(others, own, others.x < 0.0);
}

fn add_friction(index: u32) {
    let contact = contacts[index];
    var slip = vec3f();
    var load = 0.0;
    for (var place = 0u; place < 4u; place++) {
        let point = contact.points[place];
        if point < substep.cloth_points {
            let side = points[point].side_state[(contact.backs >> place) & 1u];
            let claims = f32(atomicLoad(&point_atomics[claims_mark(contact.backs, point, place)]));
            slip += contact.weights[place] * side.xyz;
            load += abs(contact.weights[place]) * side.w * contact.claim / max(claims, 1.0);
        }
    }
    // Between cloths, each side has its own estimate.
    let share = select(1.0, 0.5, contact.other_surface < substep.cloth_count);
    let across = IDENTITY - outer(contact.normal, contact.normal);
    let slide = across * (contact.displacement + share * slip);
    let speed = length(across * contact.displacement) / substep.duration;
    let limit = share * load * friction_coefficient(friction_between(contact.cloth, contact.other_surface), speed);
    // A secant, so that friction can stop a slide but never reverse it.
    let drag = limit / max(length(slide), SLIP_LIMIT);
    let step_size = surfaces[contact.cloth].step_size;
    contacts[index].impulse -= step_size * drag * slide;
    contacts[index].sliding_stiffness = step_size * step_size * drag;
}
