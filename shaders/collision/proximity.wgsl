// How near a vertex-face or edge-edge pair comes along its predicted path, and how near it must come to need a contact.

//#import collision/closest_points
//#import collision/narrow_phase
//#import collision/surface_pair
//#import collision/types
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: points, surfaces.

// The distance at the start, and a lower bound on the distance along the path.
fn path_distances(pair: PrimitivePair, normal: vec3f) -> vec2f {
    let start = min_component(separations(pair.start, pair.first_count, normal));
    return vec2f(start, min(start, min_component(separations(pair.start + pair.displacement, pair.first_count, normal))));
}

// How far gravity moves a free point in a substep's solve.
fn gravity_displacement(cloth: u32) -> f32 {
    return min(
        length(substep.gravity) * surfaces[cloth].step_size * surfaces[cloth].step_size,
        MAX_GRAVITY_GAP_FRACTION * surfaces[cloth].clearance,
    );
}

// The gap that a pair rests at. It shrinks for neighbours in a fine mesh, which are nearer than its thickness even when
// it lies flat.
fn resting_gap(pair: PrimitivePair, surface_pair: SurfacePair, cloth: u32) -> f32 {
    if surface_pair.surface != cloth {
        return surface_pair.rest_gap;
    }
    let p = pair.points;
    let rest_points = mat4x3f(points[p.x].rest, points[p.y].rest, points[p.z].rest, points[p.w].rest);
    let distance = length(rest_points * closest_points(rest_points, pair.first_count).weights);
    return clamp(
        NEIGHBOUR_GAP_FRACTION * distance,
        MIN_NEIGHBOUR_GAP_FRACTION * surface_pair.rest_gap,
        surface_pair.rest_gap,
    );
}
