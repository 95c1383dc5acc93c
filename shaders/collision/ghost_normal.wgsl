// Corrections to the contacts at a mesh's internal edges, which are no edges of the surface that it stands for.

//#import collision/closest_points
//#import collision/narrow_phase
//#import common/math
//#import tuning/collision

// Fades out nearly parallel edges, whose closest points jump about. Their vertices' contacts hold them instead.
fn parallel_edge_weight(pair: PrimitivePair) -> f32 {
    let sine = cross(unit(pair.start[1]), unit(pair.start[3] - pair.start[2]));
    return select(smoothstep(0.0, PARALLEL_FADE_SINE_SQUARED, dot(sine, sine)), 1.0, pair.first_count == 1u);
}

// Removes ghost collisions with internal edges. A point that slides over a flat surface passes close to every edge, and
// the slanted direction to that edge would brake it. So a normal close to the triangle's own is turned to that.
fn surface_normal(closest: ClosestPoints, first_count: u32, normals: mat2x3f) -> vec3f {
    let is_at_end = closest.weights == vec4f();
    let face = select(normals[1], normals[0], first_count == 2u && any(is_at_end.zw));
    let cosine = dot(face, closest.normal);
    let weight = smoothstep(GHOST_NORMAL_COSINES.x, GHOST_NORMAL_COSINES.y, abs(cosine)) * f32(any(is_at_end));
    return unit(mix(closest.normal, sign(cosine) * face, weight));
}
