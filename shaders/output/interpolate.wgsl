// Where a vertex is at the shown time, relative to its cloth's origin.

fn shown_position(vertex: u32, origin: vec3f) -> vec3f {
    let holder = particles[vertex].holder;
    if holder != 0u {
        return from_frame(frame_of(anchors[anchor_slot(holder)].shown, origin), particles[vertex].grip);
    }
    var position = particles[vertex].position;
    if substep.lead != 0.0 {
        position -= substep.lead * particles[vertex].travel;
    }
    if particles[vertex].blend != 0.0 {
        let guide = from_frame(frame_of(anchors[anchor_slot(particles[vertex].guide_holder)].shown, origin), particles[vertex].grip);
        position = mix(position, guide, particles[vertex].blend);
    }
    return position;
}
