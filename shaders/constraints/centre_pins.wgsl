// Moves the frame of a pin that took hold late to where the centroid of its vertices then was, which the CPU does not know.
// It runs after each upload of the frames.

//#import common/transform
//#import common/types
//#import common/uniforms
//#import constraints/types

@group(0) @binding(0) var<storage> centred_vertices: array<CentredVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage, read_write> particles: array<Particle>;
// By pin: from the origin of the CPU's frame to the centroid.
@group(0) @binding(3) var<storage, read_write> pin_pivots: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> pin_frames: array<PinFrame>;

fn displayed_position(vertex: u32) -> vec3f {
    return particles[vertex].position - substep.lead * particles[vertex].displacement;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let first = centred_vertices[id.x];
    if first.vertex == NONE || first.count == 0u {
        return;
    }
    let slot = pin_slot(first.pin_tag);
    if first.is_due != 0u {
        var frame = frame_of(pin_frames[slot].interpolated, cloths[first.cloth].state.origin);
        var pivot = vec3f();
        for (var index = id.x; index < id.x + first.count; index++) {
            pivot += (displayed_position(centred_vertices[index].vertex) - frame.position) / f32(first.count);
        }
        pin_pivots[slot] = pivot;
        frame.position += pivot;
        // After a teleport the pin has its vertices already, so `constraints/capture_pins` passes them over.
        for (var index = id.x; index < id.x + first.count; index++) {
            let vertex = centred_vertices[index].vertex;
            if particles[vertex].pin_tag == first.pin_tag {
                particles[vertex].pin_offset = to_local(frame, displayed_position(vertex));
            }
        }
    }
    pin_frames[slot].motion.start.fraction += pin_pivots[slot];
    pin_frames[slot].interpolated.fraction += pin_pivots[slot];
}
