// The contact law between cloth and a rigid body, which may weigh as much as a million of the cloth's vertices.

//#import collision/response/penalty
//#import collision/types
//#import common/uniforms
//#import tuning/bodies
// Expects from the kernel: points, surfaces.

// `cloth_law` is that of the same contact with a kinematic collider.
fn body_penalty_law(cloth_law: PenaltyLaw, indices: vec4u, weights: vec4f, back_mask: u32, body: u32) -> PenaltyLaw {
    var last_load = 0.0;
    var is_backed = true;
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        let point = indices[slot];
        if point < substep.cloth_points && weights[slot] != 0.0 {
            let side = (back_mask >> slot) & 1u;
            last_load += abs(weights[slot]) * points[point].side_state[side].w;
            is_backed &= (points[point].flags & POINT_CONSTRAINED) != 0u || points[point].side_state[1u - side].w > 0.0;
        }
    }
    let step_size = surfaces[body].step_size;
    let body_inertia = 1.0 / (points[surfaces[body].body_row].inverse_mass * step_size * step_size);
    let contact_count = points[surfaces[body].body_row].side_state[1].w;
    return PenaltyLaw(
        cloth_law.soft,
        max(cloth_law.hard, BODY_MAX_STIFFNESS * body_inertia),
        // Cloth that cannot give way must stop the whole body, which its contacts share.
        max(cloth_law.inertia, select(0.0, body_inertia / max(contact_count, 1.0), is_backed)),
        MAX_LOAD_GROWTH * last_load,
        true,
    );
}
