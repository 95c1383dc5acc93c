// A limit that a vertex is predicted to overstep is a stiff spring in the solve. Being a force, it
// can never take cloth through a collider.

//#import character/limits
//#import character/types
//#import common/history
//#import common/math
//#import common/scratch
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> motion_limits: array<MotionLimits>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> pin_frames: array<PinFrame>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> rows: array<Row>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;

// In units of m/h².
const LIMIT_STIFFNESS = 100.0;
// How fast a vertex that is far past a limit is brought back, in m/s.
const RETURN_SPEED = 2.0;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let leash = motion_limits[id.x];
    if leash.vertex == NONE || particles[leash.vertex].pin_tag != 0u {
        return;
    }
    let stiffness = LIMIT_STIFFNESS * rows[leash.vertex].mass_area * cloths[leash.cloth].setup.density;
    for (var which = 0u; which < LIMITS; which++) {
        let limit = limit_of(leash, which, scratch[at(PREDICTED_POSITION, leash.tether)]);
        let before = overstep(limit, particles[leash.vertex].position - limit.start).w;
        let over = overstep(limit, scratch[at(PREDICTED_POSITION, leash.vertex)] - limit.end);
        let excess = over.w - max(before - RETURN_SPEED * substep.duration, 0.0);
        if excess > 0.0 {
            let along = outer(over.xyz, over.xyz);
            let turning = max(limit.side, 0.0) * excess / (limit.radius + over.w);
            let block = pack((along + (IDENTITY - along) * turning) * stiffness);
            scratch[at(EXTERNAL_IMPULSE, leash.vertex)] -= over.xyz * (stiffness * excess / implicit_step_size(leash.cloth));
            scratch[at(GROUNDED, leash.vertex)] += block.diagonal;
            scratch[at(GROUNDED + 1u, leash.vertex)] += block.below;
        }
    }
}
