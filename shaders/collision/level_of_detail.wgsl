// Collision with a dense, rigid mesh through a simplified copy of it. The copy's leaves come just before the surface's
// `first_leaf`. Grown by the surface's `margin`, they make a shell that holds the true mesh, so cloth that stays outside the
// shell crosses nothing. Only cloth that starts a substep inside the shell meets the true mesh's leaves too.

//#import collision/point_atomics
//#import collision/surface_pair
//#import collision/types
// Expects from the kernel: point_atomics, surfaces.

fn is_simplified_leaf(surface: u32, leaf: u32) -> bool {
    return (surfaces[surface].flags & SURFACE_SIMPLIFIED) != 0u && leaf < surfaces[surface].first_leaf;
}

// Whether a leaf is of the true mesh of a surface that has a simplified copy.
fn is_detail_leaf(surface: u32, leaf: u32) -> bool {
    return (surfaces[surface].flags & SURFACE_SIMPLIFIED) != 0u && leaf >= surfaces[surface].first_leaf;
}

// The radius and the rest gap for one of the other surface's leaves. On the copy, cloth rests half the shell's radius further
// out than on a true mesh, which is about where a convex one lies.
fn pair_at_leaf(surface_pair: SurfacePair, leaf: u32) -> SurfacePair {
    var pair = surface_pair;
    if (pair.flags & SURFACE_SIMPLIFIED) != 0u && leaf < surfaces[pair.surface].first_leaf {
        pair.radius = surfaces[pair.surface].margin;
        pair.rest_gap -= 0.5 * pair.radius;
    }
    return pair;
}

// Of the pairs that `pair_at_leaf` gives, only those on a copy are both round and simplified.
fn is_on_shell(pair: SurfacePair) -> bool {
    return (pair.flags & SURFACE_SIMPLIFIED) != 0u && pair.radius > 0.0;
}

// A safe radius of zero marks a point of a primitive that starts inside a shell, and so also queues it for CCD.
fn is_in_shell(corners: vec3u) -> bool {
    var is_inside = false;
    for (var corner = 0u; corner < not_unrolled(3u); corner++) {
        is_inside |= atomicLoad(&point_atomics[atomic_index(corners[corner], ATOMIC_SAFE_RADIUS)]) == 0u;
    }
    return is_inside;
}
