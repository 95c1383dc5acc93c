// Finds the first collider that a free particle's path hits.

//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/bvh/traverse
//#import collision/sdf
//#import collision/types
//#import common/math
//#import common/transform
//#import common/types
//#import common/uniforms
//#import particles/types
//#import tuning/particles
// Expects from the kernel: bvh_nodes, colliders, leaves, surfaces.

struct Hit {
    // The fraction of the path before the hit; over 1 for a miss.
    along: f32,
    normal: vec3f,
    // The particle's position at the hit, and the surface's velocity there.
    position: vec3f,
    velocity: vec3f,
}

// A straight path over the part of the substep from `done` on.
struct Path {
    start: vec3f,
    end: vec3f,
    done: f32,
}

// Sphere tracing in the collider's own frame. A particle that starts inside is put on the surface.
fn hit_sdf(index: u32, origin: vec3f, path: Path, radius: f32) -> Hit {
    let motion = colliders[index].motion;
    let progress = vec2f(mix(substep.progress.x, substep.progress.y, path.done), substep.progress.y);
    let start = to_local(interpolate_frame(motion, progress.x, origin), path.start);
    let travel = to_local(interpolate_frame(motion, progress.y, origin), path.end) - start;
    var along = 0.0;
    for (var iteration = 0; iteration < MAX_SPHERE_TRACING_STEPS && along < 1.0; iteration++) {
        let closest = evaluate_sdf(colliders[index].sdf, start + along * travel);
        let gap = closest.w - radius;
        let closing = -dot(closest.xyz, travel);
        if gap < 0.0 || (gap < 2.0 * PARTICLE_CONTACT_OFFSET && closing > 0.0) {
            let frame = interpolate_frame(motion, mix(progress.x, progress.y, along), origin);
            let position = to_world(frame, start + along * travel + (PARTICLE_CONTACT_OFFSET - gap) * closest.xyz);
            let rate = (substep.progress.y - substep.progress.x) / substep.duration;
            return Hit(
                along,
                rotate(frame.rotation, closest.xyz),
                position,
                rate * (motion.translation + cross(motion.rotation, position - frame.position)),
            );
        }
        // A convex shape lies behind its tangent plane, which allows a longer step.
        let is_convex = colliders[index].sdf.kind <= SDF_ELLIPSOID;
        along += max(gap - PARTICLE_CONTACT_OFFSET, PARTICLE_CONTACT_OFFSET)
            / max(select(length(travel), closing, is_convex), 1e-12);
    }
    return Hit(2.0, vec3f(), vec3f(), vec3f());
}

// Each triangle is taken to move as its centroid does. Both of its sides stop a particle.
fn hit_mesh(surface: u32, origin: vec3f, path: Path, radius: f32) -> Hit {
    var hit = Hit(2.0, vec3f(), vec3f(), vec3f());
    let low = min(path.start, path.end);
    let high = max(path.start, path.end);
    let box = bvh_box(origin, low, high, radius + 2.0 * PARTICLE_CONTACT_OFFSET);
    var traversal = begin_traversal(surfaces[surface].first_leaf, surfaces[surface].leaf_end);
    loop {
        let found = next_leaf(&traversal, BvhNode(box[0], 0u, box[1], box[0], box[1]));
        if found == NONE {
            break;
        }
        let triangle = load_triangle(leaves[found], (surfaces[surface].origin - origin) - path.start);
        let displacement = triangle.displacement * vec3f(1.0 / 3.0);
        let x = triangle.start + triangle.displacement * path.done;
        let travel = (path.end - path.start) - displacement * (1.0 - path.done);
        let front = triangle_normal(x);
        let normal = select(front, -front, dot(front, x[0]) > 0.0);
        let gap = -dot(normal, x[0]) - radius - PARTICLE_CONTACT_OFFSET;
        let closing = -dot(normal, travel);
        if closing <= 0.0 || gap >= closing {
            continue;
        }
        let along = max(gap, 0.0) / closing;
        // A hit may be up to the particle's radius past an edge, so that it cannot slip between two triangles.
        var beyond = -1.0;
        for (var corner = 0u; corner < 3u; corner++) {
            beyond =
                max(beyond, dot(unit(cross(x[(corner + 1u) % 3u] - x[corner], front)), along * travel - x[corner]));
        }
        if beyond <= radius + PARTICLE_CONTACT_OFFSET && along < hit.along {
            hit = Hit(along, normal, mix(path.start, path.end, along), displacement / substep.duration);
        }
    }
    return hit;
}

fn load_bvh_node(node: u32) -> BvhNode {
    return bvh_nodes[node];
}

fn first_hit(emitter: Emitter, path: Path) -> Hit {
    var first = Hit(2.0, vec3f(), vec3f(), vec3f());
    for (var index = 0u; index < substep.collider_count; index++) {
        if (colliders[index].layers & emitter.mask) == 0u {
            continue;
        }
        var hit: Hit;
        if colliders[index].sdf.kind == SDF_MESH {
            hit = hit_mesh(substep.cloth_count + index, emitter.origin, path, emitter.radius);
        } else {
            hit = hit_sdf(index, emitter.origin, path, emitter.radius);
        }
        if hit.along < first.along {
            first = hit;
        }
    }
    return first;
}
