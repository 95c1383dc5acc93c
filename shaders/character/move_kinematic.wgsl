// Before `predict`: moves the vertices that their guides hold, and takes the stop at a limit out of
// BDF2's history, which would carry it on as a bounce.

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
    let leash = motion_limits[id.x];
    if leash.vertex == NONE {
        return;
    }
    let particle = &particles[leash.vertex];
    if (*particle).pin_tag != 0u {
        if (*particle).pin_tag == leash.pin_tag {
            (*particle).pin_offset = mix(leash.before, leash.after, substep.progress.y);
            (*particle).guide_pin_tag = leash.pin_tag;
        }
        return;
    }
    let anchor_end = particles[leash.tether].position + particles[leash.tether].displacement;
    for (var which = 0u; which < LIMITS; which++) {
        let limit = limit_of(leash, which, anchor_end);
        let over = overstep(limit, (*particle).position - limit.start);
        if over.w > 0.0 {
            let way = over.xyz;
            let displacement = min(dot(way, (*particle).displacement), dot(way, limit.end - limit.start));
            (*particle).velocity += way * (displacement / substep.duration - dot(way, (*particle).velocity));
            (*particle).position_change += way * (displacement - dot(way, (*particle).position_change));
            (*particle).velocity_change -= way * dot(way, (*particle).velocity_change);
        }
    }
}
