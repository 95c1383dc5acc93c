// The virtual particles of Etzmuß (2002) on one edge: the points at which the edge, pulled taut, bends round a collider that
// its chord cuts. All queries come from outside, so the collider may be an open mesh.

//#import collision/collider_distance
//#import collision/filter
//#import collision/types
//#import common/math
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: surfaces.

struct TautPath {
    // Three virtual particles, from the edge's first end. The middle one is the furthest from the chord.
    particles: mat3x3f,
    length: f32,
    // The collider's, over the substep.
    displacement: vec3f,
    // NONE if the edge is straight.
    surface: u32,
}

// The part of `v` that is perpendicular to `axis`.
fn across(v: vec3f, axis: vec3f) -> vec3f {
    return v - unit(axis) * dot(unit(axis), v);
}

// A tangent plane of a collider that is grown by the cloth's clearance, relative to an edge's first end. A convex collider
// lies wholly behind it.
struct TangentPlane {
    normal: vec3f,
    offset: f32,
    displacement: vec3f,
}

fn height_over(plane: TangentPlane, point: vec3f) -> f32 {
    return dot(plane.normal, point) - plane.offset;
}

// The highest point behind two planes, in the section through the chord and `up`, and no higher than `max_height`. The first
// plane rises along the chord, and the second falls.
fn section_apex(rising: TangentPlane, falling: TangentPlane, chord: vec3f, up: vec3f, max_height: f32) -> vec3f {
    let first = vec2f(dot(rising.normal, chord), dot(rising.normal, up));
    let second = vec2f(dot(falling.normal, chord), dot(falling.normal, up));
    let determinant = first.y * second.x - first.x * second.y;
    let scaled_height = rising.offset * second.x - falling.offset * first.x;
    let height = select(max_height, scaled_height / determinant, scaled_height < max_height * determinant && determinant > 0.0);
    // By least squares, since under a capped apex the planes disagree, and one may be level.
    let slopes = vec2f(first.x, second.x);
    let along = dot(slopes, vec2f(rising.offset, falling.offset) - vec2f(first.y, second.y) * height) / max(dot(slopes, slopes), 1e-30);
    return chord * saturate(along) + up * height;
}

// Slides a point along the line where two planes meet, to the shortest path over that line: the one that unfolds straight.
fn slide_to_geodesic(apex: vec3f, normals: mat2x3f, chord: vec3f) -> vec3f {
    let axis = cross(normals[0], normals[1]);
    let arms = vec2f(length(across(apex, axis)), length(across(chord - apex, axis)));
    let slide = dot(chord * (arms.x / max(arms.x + arms.y, 1e-12)) - apex, unit(axis));
    return apex + unit(axis) * (slide * smoothstep(0.0, GEODESIC_FOLD_SINE, length(axis)));
}

// Moves a point along `up` onto a plane.
fn onto_plane(point: vec3f, up: vec3f, plane: TangentPlane) -> vec3f {
    return point - up * (height_over(plane, point) / max(dot(up, plane.normal), MIN_SECTION_COSINE));
}

// Moves an apex out to where the tangent planes on its two sides meet, if the fold is tight, since the few drawn vertices
// of an edge could not get round it otherwise. Past a right angle, the planes meet too far out.
fn circumscribe(apex: vec3f, first: TangentPlane, second: TangentPlane, size: f32) -> vec3f {
    let cosine = dot(first.normal, second.normal);
    let depths = max(-vec2f(height_over(first, apex), height_over(second, apex)), vec2f());
    let moves = max(depths - cosine * depths.yx, vec2f()) / max(1.0 - cosine * cosine, 1e-6);
    let tightness = 1.0 - smoothstep(0.0, TIGHT_FOLD_BLEND, max(cosine - TIGHT_FOLD_COSINE, -cosine));
    let shift = mat2x3f(first.normal, second.normal) * moves;
    return apex + shift * (tightness * (1.0 - smoothstep(TIGHT_FOLD_SHIFTS.x, TIGHT_FOLD_SHIFTS.y, length(shift) / size)));
}

// The virtual particle between the apex and one `end`. Where the fold is round, that half of the path cuts it again.
fn side_particle(apex: vec3f, end: vec3f, up: vec3f, plane: TangentPlane) -> vec3f {
    let base = mix(apex, end, SIDE_PARTICLE_FRACTION);
    return select(base, onto_plane(base, unit(across(up, end - apex)), plane), height_over(plane, base) < 0.0);
}

// The queries of `path_round_collider`, in order. The apex may take several.
const QUERY_FIRST_END = 0u;
const QUERY_SECOND_END = 1u;
const QUERY_PROXY = 2u;
const QUERY_APEX = 3u;
const QUERY_FIRST_SIDE = QUERY_APEX + MAX_APEX_QUERIES;
const QUERY_SECOND_SIDE = QUERY_FIRST_SIDE + 1u;

// By the cutting-plane method (Kelley 1960): the collider lies behind the tangent planes at the edge's ends, and the plane
// under their apex replaces one of them, until the apex is near the surface. `start` is relative to the collider's origin.
// One loop takes all the queries, since each copy of one is slow to compile.
fn path_round_collider(surface: u32, proxy: u32, start: vec3f, chord: vec3f, clearance: f32) -> TautPath {
    let size = length(chord);
    let straight = TautPath(mat3x3f(), size, vec3f(), NONE);
    let max_distance = REFINEMENT_SEARCH_DISTANCE * size + clearance;
    var path = straight;
    var rising = TangentPlane();
    var falling = TangentPlane();
    var up = vec3f();
    var probe = vec3f();
    var apex = vec3f();
    var ends_cosine = 0.0;
    for (var query = 0u; query <= not_unrolled(QUERY_SECOND_SIDE); query++) {
        let closest = outside_distance(select(surface, proxy, query == QUERY_PROXY), start + probe, max_distance);
        let plane = TangentPlane(closest.normal, dot(closest.normal, probe) - closest.distance + clearance, closest.displacement);
        if query <= QUERY_SECOND_END {
            // The chord must run from this end to behind its plane.
            let other_end = chord - probe;
            if closest.distance >= max_distance || height_over(plane, other_end) >= 0.0
                || dot(plane.normal, other_end - probe) > -MIN_BENT_EDGE_FOLD * size
            {
                return straight;
            }
            rising = falling;
            falling = plane;
            probe = select(chord, 0.5 * chord, query == QUERY_SECOND_END);
            continue;
        }
        if query == QUERY_PROXY {
            // The chord is outside the inset proxy, which so tells which way is out.
            up = unit(across(plane.normal, chord));
            ends_cosine = dot(rising.normal, falling.normal);
        } else if query < QUERY_FIRST_SIDE {
            let height = across(probe, chord);
            if height_over(plane, probe) <= APEX_GAP_FRACTION * length(height) || query + 1u == QUERY_FIRST_SIDE {
                apex = probe - plane.normal * height_over(plane, probe);
                // On the two faces of a thin collider, the ends' planes do not tell which way its rim runs.
                let is_rising_steeper = abs(dot(rising.normal, plane.normal)) < abs(dot(falling.normal, plane.normal));
                let normals = mat2x3f(plane.normal, select(falling.normal, rising.normal, is_rising_steeper));
                apex = mix(apex, slide_to_geodesic(apex, normals, chord), saturate(-ends_cosine / THIN_RIM_COSINE));
                if dot(apex, height) <= 0.0 {
                    return straight;
                }
                path = TautPath(mat3x3f(), size, plane.displacement, surface);
                up = unit(height);
                query = QUERY_FIRST_SIDE - 1u;
            } else if dot(plane.normal, chord) < 0.0 {
                rising = plane;
            } else {
                falling = plane;
            }
        } else {
            rising = falling;
            falling = plane;
        }

        if path.surface == NONE {
            probe = section_apex(rising, falling, chord, up, MAX_APEX_HEIGHT * size);
            if !(dot(probe, up) > 0.0) {
                return straight;
            }
            probe = slide_to_geodesic(probe, mat2x3f(rising.normal, falling.normal), chord);
        } else {
            let half = select(chord, vec3f(), query < QUERY_FIRST_SIDE) - apex;
            probe = apex + SIDE_PARTICLE_FRACTION * half + unit(across(up, half)) * (SIDE_PROBE_HEIGHT * size);
        }
    }
    apex = circumscribe(apex, rising, falling, size);
    let v = mat3x3f(side_particle(apex, vec3f(), up, rising), apex, side_particle(apex, chord, up, falling));
    path.particles = v;
    path.length = length(v[0]) + distance(v[0], v[1]) + distance(v[1], v[2]) + distance(v[2], chord);
    return path;
}

// The longest path round any one collider, for an edge of a refined cloth. `start` is relative to `origin`.
fn taut_path(cloth: u32, origin: vec3f, start: vec3f, chord: vec3f) -> TautPath {
    var longest = TautPath(mat3x3f(), length(chord), vec3f(), NONE);
    // The proxies are the last surfaces, in their owners' order.
    var proxy = substep.cloth_count + substep.collider_count;
    for (var end = proxy; end > substep.cloth_count; end--) {
        let surface = end - 1u;
        if (surfaces[surface].flags & SURFACE_HAS_PROXY) != 0u {
            proxy--;
            if layers_collide(cloth, surface) {
                let local = start + (origin - surfaces[surface].origin);
                let path = path_round_collider(surface, proxy, local, chord, surfaces[cloth].clearance);
                if path.surface != NONE && path.length > longest.length {
                    longest = path;
                }
            }
        }
    }
    return longest;
}
