// Filters pairs of surfaces: whether a cloth collides with a surface, by which primitives, and at what gap.

//#import collision/filter
//#import collision/types
//#import common/types
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: surfaces.

// The bits of `candidate_pairs` for the cloth's own vertices against the other triangle.
const OWN_VERTEX_PAIRS = 7u;

// What a cloth's leaves need to know of another surface.
struct SurfacePair {
    surface: u32,
    // The bits of `candidate_pairs` that count; none if the two surfaces do not collide.
    pairs: u32,
    origin_offset: vec3f,
    flags: u32,
    radius: f32,
    // The gap that the two surfaces rest at.
    rest_gap: f32,
    // The distance within which their boxes overlap.
    margin: f32,
}

fn is_body(surface: u32) -> bool {
    return HAS_BODIES && (surfaces[surface].flags & SURFACE_BODY) != 0u;
}

// `cloth` may also be a rigid body's surface, to which a soft collider is hard.
fn pair_surfaces(cloth: u32, surface: u32) -> SurfacePair {
    let flags = surfaces[surface].flags;
    var radius = surfaces[surface].radius;
    var collides = layers_collide(cloth, surface) && (flags & SURFACE_SOFT) == 0u;
    if is_body(cloth) {
        collides = layers_collide(cloth, surface);
        radius += surfaces[cloth].radius;
    }
    if surface == cloth {
        collides = (flags & SURFACE_SELF_COLLIDES) != 0u;
    }
    var pairs = select(NONE, 0u, (flags & SURFACE_PROXY) != 0u);
    if (surfaces[cloth].flags & SURFACE_REFINED) != 0u {
        pairs = select(NONE, OWN_VERTEX_PAIRS, (flags & SURFACE_HAS_PROXY) != 0u);
    }
    // Vertices rest on an analytic shape first. Edges get a smaller gap, so they touch only where they cut a corner or
    // a curve.
    let gap_fraction = select(
        1.0,
        select(SDF_EDGE_GAP_FRACTION, ROUND_SDF_EDGE_GAP_FRACTION, radius > 0.0),
        (flags & SURFACE_ANALYTIC) != 0u && !is_body(cloth),
    );
    return SurfacePair(
        surface,
        select(0u, pairs, collides),
        surfaces[surface].origin - surfaces[cloth].origin,
        flags,
        radius,
        gap_fraction * (surfaces[cloth].clearance + surfaces[surface].clearance),
        surfaces[cloth].margin + surfaces[surface].margin,
    );
}
