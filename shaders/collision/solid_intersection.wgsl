// Whether a rigid body intersects a collider or another body, which suspends their contact until they are apart.

//#import collision/intersection_flags
//#import collision/surface_pair
// Expects from the kernel: surfaces.

// Of two bodies the earlier one finds the intersection, and has the flag.
fn do_solids_intersect(body: u32, other: u32) -> bool {
    let is_other_first = other < body && is_body(other);
    return is_intersecting(surfaces[select(body, other, is_other_first)].body_row, select(other, body, is_other_first));
}
