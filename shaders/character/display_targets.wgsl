// Before `publish`: tells each vertex where its guide is shown, unless a pin of the host's holds it.

//#import character/types
//#import common/types

@group(0) @binding(0) var<storage> motion_limits: array<MotionLimits>;
@group(0) @binding(1) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let leash = motion_limits[id.x];
    if leash.vertex == NONE || leash.pin_tag == 0u {
        return;
    }
    let particle = &particles[leash.vertex];
    if (*particle).pin_tag == 0u || (*particle).pin_tag == leash.pin_tag {
        (*particle).pin_offset = leash.interpolated;
        (*particle).blend = leash.blend;
        (*particle).guide_pin_tag = leash.pin_tag;
    }
}
