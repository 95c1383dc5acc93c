// A vertex's position at the displayed time, which may lie between substeps, relative to its cloth's origin.

//#import common/transform
//#import common/uniforms
// Expects from the kernel: particles, pin_frames.

fn interpolated_position(vertex: u32, origin: vec3f, is_paused: bool) -> vec3f {
    if is_paused {
        return particles[vertex].position;
    }
    let pin_tag = particles[vertex].pin_tag;
    if pin_tag != 0u {
        return to_world(frame_of(pin_frames[pin_slot(pin_tag)].interpolated, origin), particles[vertex].pin_offset);
    }
    var position = particles[vertex].position;
    if substep.lead != 0.0 {
        position -= substep.lead * particles[vertex].displacement;
    }
    if particles[vertex].blend != 0.0 {
        let skinning_target = to_world(
            frame_of(pin_frames[pin_slot(particles[vertex].guide_pin_tag)].interpolated, origin),
            particles[vertex].pin_offset,
        );
        position = mix(position, skinning_target, particles[vertex].blend);
    }
    return position;
}
