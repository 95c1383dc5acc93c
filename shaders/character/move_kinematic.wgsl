// Before `solver/predict`: moves the kinematic vertices, which are held at their skinning targets. For the others,
// removes the stop at a motion limit from BDF2's history, which would carry it on as a bounce.

//#import character/limits
//#import character/types
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> motion_limits: array<MotionLimits>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> pin_frames: array<PinFrame>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let limits = motion_limits[id.x];
    if limits.vertex == NONE {
        return;
    }
    let particle = &particles[limits.vertex];
    if (*particle).pin_tag != 0u {
        if (*particle).pin_tag == limits.pin_tag {
            (*particle).pin_offset = mix(limits.before, limits.after, substep.progress.y);
            (*particle).guide_pin_tag = limits.pin_tag;
        }
        return;
    }
    let anchor_end = particles[limits.tether].position + particles[limits.tether].displacement;
    for (var index = 0u; index < LIMIT_COUNT; index++) {
        let limit = load_limit(limits, index, anchor_end);
        let violation = limit_violation(limit, (*particle).position - limit.start);
        if violation.w > 0.0 {
            let direction = violation.xyz;
            let displacement = min(dot(direction, (*particle).displacement), dot(direction, limit.end - limit.start));
            (*particle).velocity += direction
                * (displacement / substep.duration - dot(direction, (*particle).velocity));
            (*particle).position_change += direction * (displacement - dot(direction, (*particle).position_change));
            (*particle).velocity_change -= direction * dot(direction, (*particle).velocity_change);
        }
    }
}
