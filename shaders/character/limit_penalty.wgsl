// Adds a stiff penalty spring to the solve for each motion limit that a vertex is predicted to violate. Being a force,
// a limit can never take cloth through a collider.

//#import character/limits
//#import character/types
//#import common/history
//#import common/math
//#import common/scratch
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import tuning/character

@group(0) @binding(0) var<storage> motion_limits: array<MotionLimits>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> pin_frames: array<PinFrame>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> rows: array<Row>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let limits = motion_limits[id.x];
    if limits.vertex == NONE || particles[limits.vertex].pin_tag != 0u {
        return;
    }
    let stiffness = LIMIT_STIFFNESS * rows[limits.vertex].mass_area * cloths[limits.cloth].setup.density;
    for (var index = 0u; index < LIMIT_COUNT; index++) {
        let limit = load_limit(limits, index, scratch[scratch_index(PREDICTED_POSITION, limits.tether)]);
        let before = limit_violation(limit, particles[limits.vertex].position - limit.start).w;
        let violation = limit_violation(limit, scratch[scratch_index(PREDICTED_POSITION, limits.vertex)] - limit.end);
        let excess = violation.w - max(before - LIMIT_RECOVERY_SPEED * substep.duration, 0.0);
        if excess > 0.0 {
            let along = outer(violation.xyz, violation.xyz);
            let lateral = max(limit.side, 0.0) * excess / (limit.radius + violation.w);
            let block = pack_symmetric((along + (IDENTITY - along) * lateral) * stiffness);
            scratch[scratch_index(EXTERNAL_IMPULSE, limits.vertex)] -= violation.xyz
                * (stiffness * excess / implicit_step_size(limits.cloth));
            scratch[scratch_index(ROW_SUM, limits.vertex)] += block.diagonal;
            scratch[scratch_index(ROW_SUM + 1u, limits.vertex)] += block.below;
        }
    }
}
