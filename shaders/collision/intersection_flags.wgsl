// Records which surfaces a cloth point intersects, and suspends contact there.

//#import collision/point_atomics
//#import common/types
//#import common/uniforms
// Expects from the kernel: point_atomics, points.

fn surface_bit(surface: u32) -> u32 {
    return 1u << (surface % 32u);
}

fn flag_intersecting(point: u32, surface: u32) {
    atomicOr(&point_atomics[atomic_index(point, ATOMIC_INTERSECTING)], surface_bit(surface));
    atomicMin(&point_atomics[atomic_index(point, ATOMIC_MIN_SURFACE)], surface);
    atomicMax(&point_atomics[atomic_index(point, ATOMIC_MAX_SURFACE)], surface);
}

fn is_intersecting(point: u32, surface: u32) -> bool {
    return (atomicLoad(&point_atomics[atomic_index(point, ATOMIC_INTERSECTING)]) & surface_bit(surface)) != 0u
        && surface >= atomicLoad(&point_atomics[atomic_index(point, ATOMIC_MIN_SURFACE)])
        && surface <= atomicLoad(&point_atomics[atomic_index(point, ATOMIC_MAX_SURFACE)]);
}

// True for a pair next to an intersection, where contact would hold the cloth on the wrong side.
fn is_contact_suspended(indices: vec4u, first_count: u32, cloth: u32, other_surface: u32) -> bool {
    var intersecting = vec2<bool>();
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        let point = indices[slot];
        if point < substep.cloth_points {
            let opposite_surface = select(cloth, other_surface, points[point].surface == cloth);
            let crosses = is_intersecting(point, opposite_surface);
            intersecting |= vec2(crosses && slot < first_count, crosses && slot >= first_count);
        }
    }
    // Within one cloth both primitives must be flagged, or one intersection would open all the layers of a pile.
    return select(any(intersecting), all(intersecting), cloth == other_surface);
}

// True for a pair with a collider that one of its cloth points lets pass, because that point is pinched.
fn is_pinched_pair(indices: vec4u, other_surface: u32) -> bool {
    var is_pinched = false;
    for (var slot = 0u; slot < 4u && other_surface >= substep.cloth_count && other_surface != NONE; slot++) {
        if indices[slot] < substep.cloth_points {
            is_pinched |= lets_pass(points[indices[slot]].pinch_support, other_surface - substep.cloth_count);
        }
    }
    return is_pinched;
}
