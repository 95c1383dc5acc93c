// Where the two vertices of a pair constraint are, and where the constraint wants them.

//#import collision/filter
//#import common/transform
//#import constraints/types
// Expects from the kernel: constraint_motions, points, surfaces.

// From the other vertex to the entry's own, at the substep's start.
fn pair_offset(entry: ConstraintEntry) -> vec3f {
    return (surfaces[entry.cloth].origin - surfaces[points[entry.other].surface].origin)
        + (points[entry.vertex].start - points[entry.other].start);
}

// The distance that tied points are held at. Cloths that collide cannot come nearer than their thickness.
fn tie_length(entry: ConstraintEntry) -> f32 {
    let other = points[entry.other].surface;
    return (surfaces[entry.cloth].clearance + surfaces[other].clearance) * f32(layers_collide(entry.cloth, other));
}

// The offset that an orientation constraint wants, at `progress` along its motion.
fn oriented_offset(entry: ConstraintEntry, progress: f32) -> vec3f {
    return rotate(interpolate_frame(constraint_motions[entry.motion_slot], progress, vec3f()).rotation, entry.target_position);
}
