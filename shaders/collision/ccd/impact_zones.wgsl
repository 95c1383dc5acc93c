// Corrects the points that continuous collision detection (CCD) has queued: by repulsion, or as rigid impact zones
// (Provot 1997).

//#import collision/bvh/expand
//#import collision/ccd/test_leaf
//#import collision/filter
//#import collision/point_atomics
//#import collision/types
//#import common/math
//#import common/trigonometry
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: leaves, particles, point_atomics, points, surfaces.

// The translation that keeps a path's end above all planes, which have no leaves. In w, the point of the last plane
// that acted, or -1.
fn plane_correction(point: u32, displacement: vec3f) -> vec4f {
    let cloth = points[point].surface;
    var correction = vec4f(0.0, 0.0, 0.0, -1.0);
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        if (surfaces[other].flags & (SURFACE_PLANE | SURFACE_SOFT)) == SURFACE_PLANE && layers_collide(cloth, other) {
            let plane = surfaces[other].plane;
            let start = points[point].start + (surfaces[cloth].origin - surfaces[other].origin);
            let solved_height = dot(plane, vec4f(start + points[point].displacement, 1.0));
            let depth = min(CCD_PLANE_CLEARANCE_FRACTION * surfaces[cloth].clearance, solved_height)
                - dot(plane, vec4f(start + displacement + correction.xyz, 1.0));
            if depth > 0.0 {
                correction = vec4f(correction.xyz + depth * plane.xyz, f32(surfaces[other].first_point));
            }
        }
    }
    return correction;
}

// The rotation of a collider's leaves. A sphere's or capsule's leaf is its centre or axis, which a spin does not move.
fn leaf_rotation(surface: u32) -> vec3f {
    let rotation = surfaces[surface].rotation;
    let axis = surfaces[surface].plane.xyz;
    if surfaces[surface].radius == 0.0 {
        return rotation;
    }
    let features = leaves[surfaces[surface].first_leaf].features;
    return select(
        select(vec3f(), rotation - axis * dot(axis, rotation), (features & LEAF_EDGES) != 0u),
        rotation,
        (features & LEAF_FACE) != 0u,
    );
}

// The displacement of a point in the impact zone of `root`. A collider's zone rotates with it, or the collider's other
// points would run into the cloth.
fn zone_displacement(root: u32, own_surface: u32, start: vec3f) -> vec3f {
    if root < substep.cloth_points {
        return points[root].own_displacement;
    }
    let surface = points[root].surface;
    let arm = start + (surfaces[own_surface].origin - surfaces[surface].origin) - points[root].start;
    let rotation = leaf_rotation(surface);
    let quaternion = quaternion_of(rotation);
    return points[root].own_displacement + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, arm) + quaternion.w * arm);
}

fn corrected_displacement(point: u32, round: u32) -> vec3f {
    let is_repelled = round <= CCD_REPULSION_ROUNDS;
    var displacement = points[point].displacement;
    if is_repelled {
        displacement += take_vector(point, ATOMIC_SUM) * (WEIGHT_STEPS / LENGTH_STEPS) / take_scalar(point, ATOMIC_WEIGHT);
    }
    var zone = atomicLoad(&point_atomics[atomic_index(point, ATOMIC_ZONE)]);
    // A zone that would end under a plane joins the plane's, and takes a second turn.
    for (var turn = 0u; turn < not_unrolled(2u); turn++) {
        if !is_repelled {
            points[point].zone = zone;
            displacement = zone_displacement(zone & ((1u << ZONE_POINT_BITS) - 1u), points[point].surface, points[point].start);
        }
        let correction = plane_correction(point, displacement);
        if is_repelled {
            displacement += correction.xyz;
            points[point].own_displacement = displacement;
        }
        if is_repelled || correction.w < 0.0 {
            break;
        }
        zone = min(zone, zone_key(u32(correction.w)));
    }
    return displacement;
}

// Applies a round's correction to a point and its particle, and queues its leaves for the next round.
fn correct_point(point: u32, round: u32) {
    let displacement = corrected_displacement(point, round);
    let change = displacement - points[point].displacement;
    points[point].displacement = displacement;
    let particle = &particles[point];
    (*particle).position += change;
    (*particle).displacement += change;
    // Rewrites the history as if the point had always moved so, or BDF2 would carry the correction on as a bounce.
    let direction = unit(change);
    (*particle).velocity += direction * dot(direction, displacement / substep.duration - (*particle).velocity);
    (*particle).position_change += direction * dot(direction, displacement - (*particle).position_change);
    (*particle).velocity_change -= direction * dot(direction, (*particle).velocity_change);
    queue_incident_leaves(point, round + 1u);
}

// Applies a round's correction to all points of a rigid body, and queues its leaves for the next round. The points of its two
// rows take the displacement of its centre and the rotation of its zone, for `bodies/finish`.
fn correct_body(body: u32, round: u32) {
    let row = surfaces[body].body_row;
    let is_repelled = round <= CCD_REPULSION_ROUNDS;
    let zone = atomicLoad(&point_atomics[atomic_index(row, ATOMIC_ZONE)]);
    let root = zone & ((1u << ZONE_POINT_BITS) - 1u);
    let shares = max(take_scalar(row, ATOMIC_WEIGHT) / WEIGHT_STEPS, 1.0);
    let push = take_vector(row, ATOMIC_SUM) / (LENGTH_STEPS * shares);
    for (var next = surfaces[body].first_point; next <= surfaces[body].point_end; next++) {
        let point = select(next, row, next == surfaces[body].point_end);
        if is_repelled {
            points[point].displacement += push;
            points[point].own_displacement = points[point].displacement;
        } else {
            points[point].displacement = zone_displacement(root, body, points[point].start);
        }
    }
    if !is_repelled {
        points[row].zone = zone;
        points[row + 1u].displacement = select(leaf_rotation(points[root].surface), vec3f(), root < substep.cloth_points);
    }
    for (var leaf = surfaces[body].first_leaf; leaf < surfaces[body].leaf_end; leaf++) {
        queue_body_leaf(leaf, leaves[leaf], round + 1u);
    }
}
