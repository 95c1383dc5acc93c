// Conservative advancement: whether a vertex-face or edge-edge pair comes within a distance along its straight paths.

//#import collision/closest_points
//#import collision/narrow_phase
//#import tuning/collision

struct Impact {
    // The closest points at the time of impact, or else at the end of the paths.
    closest: ClosestPoints,
    hits: bool,
}

// Separations along a fixed axis are linear in time, and the distance is never less than the smallest of them, so no
// step can pass an impact. A pair that is not at its end after MAX_ADVANCEMENT_STEPS counts as a hit.
fn conservative_advancement(pair: PrimitivePair, at_start: ClosestPoints, distance: f32, tolerance: f32) -> Impact {
    var closest = at_start;
    var time = 0.0;
    for (var advance = 0u; advance < MAX_ADVANCEMENT_STEPS && time < 1.0; advance++) {
        let now = separations(pair.start + pair.displacement * time, pair.first_count, closest.normal) - distance;
        let closing = -separations(pair.displacement, pair.first_count, closest.normal);
        time = min(1.0, time + min_component(select(vec4f(2.0), max(now, vec4f()) / closing, closing > vec4f(1e-20))));
        if time < 1.0 && min_component(now) < tolerance {
            break;
        }
        closest = closest_points(pair.start + pair.displacement * time, pair.first_count);
    }
    return Impact(closest, time < 1.0);
}
