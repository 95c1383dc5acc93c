// Before `output/write_vertices`: gives each vertex its skinning target at the displayed time, unless one of the host's
// pins holds the vertex.

//#import character/types
//#import common/types

@group(0) @binding(0) var<storage> motion_limits: array<MotionLimits>;
@group(0) @binding(1) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let limits = motion_limits[id.x];
    if limits.vertex == NONE || limits.pin_tag == 0u {
        return;
    }
    let particle = &particles[limits.vertex];
    if (*particle).pin_tag == 0u || (*particle).pin_tag == limits.pin_tag {
        (*particle).pin_offset = limits.interpolated;
        (*particle).blend = limits.blend;
        (*particle).guide_pin_tag = limits.pin_tag;
    }
}
