// Moves free particles along their parabolas, bounces them off colliders, and gives them birth again.

//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/bvh/traverse
//#import collision/sdf
//#import collision/types
//#import common/math
//#import common/transform
//#import common/types
//#import common/uniforms
//#import particles/spawn
//#import particles/types

@group(0) @binding(0) var<storage> particle_refs: array<ParticleRef>;
@group(0) @binding(1) var<storage> emitters: array<Emitter>;
@group(0) @binding(2) var<storage> colliders: array<Collider>;
@group(0) @binding(3) var<storage> surfaces: array<Surface>;
@group(0) @binding(4) var<storage> leaves: array<Leaf>;
@group(0) @binding(5) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(6) var<storage> points: array<Point>;
@group(0) @binding(7) var<storage, read_write> free_particles: array<FreeParticle>;

const MOST_BOUNCES = 4;
// A particle rests this far above a surface, so that its next path starts outside, in metres.
const SKIN = 1e-4;

struct Hit {
    // As a share of the path.
    along: f32,
    normal: vec3f,
    // Where the particle is when it touches.
    place: vec3f,
    velocity: vec3f,
}

// A straight path over the part of the substep from `done` on.
struct Path {
    start: vec3f,
    end: vec3f,
    done: f32,
}

// By sphere tracing in the solid's own frame. What starts inside is put on the surface.
fn hit_solid(index: u32, origin: vec3f, path: Path, radius: f32) -> Hit {
    let motion = colliders[index].motion;
    let progress = vec2f(mix(substep.progress.x, substep.progress.y, path.done), substep.progress.y);
    let start = into_frame(frame_along(motion, progress.x, origin), path.start);
    let way = into_frame(frame_along(motion, progress.y, origin), path.end) - start;
    var along = 0.0;
    for (var round = 0; round < 32 && along < 1.0; round++) {
        let near = surface_near(colliders[index].sdf, start + along * way);
        let gap = near.w - radius;
        let closing = -dot(near.xyz, way);
        if gap < 0.0 || (gap < 2.0 * SKIN && closing > 0.0) {
            let frame = frame_along(motion, mix(progress.x, progress.y, along), origin);
            let place = from_frame(frame, start + along * way + (SKIN - gap) * near.xyz);
            let rate = (substep.progress.y - substep.progress.x) / substep.duration;
            return Hit(along, rotate(frame.rotation, near.xyz), place, rate * (motion.translation + cross(motion.rotation, place - frame.position)));
        }
        // A convex shape lies behind its tangent plane, which allows a longer step.
        let is_convex = colliders[index].sdf.kind <= SDF_ELLIPSOID;
        along += max(gap - SKIN, SKIN) / max(select(length(way), closing, is_convex), 1e-12);
    }
    return Hit(2.0, vec3f(), vec3f(), vec3f());
}

// Each triangle is taken to move as its centre does. Both of its sides stop a particle.
fn hit_mesh(surface: u32, origin: vec3f, path: Path, radius: f32) -> Hit {
    var hit = Hit(2.0, vec3f(), vec3f(), vec3f());
    let low = min(path.start, path.end);
    let high = max(path.start, path.end);
    let box = tree_box(origin, low, high, radius + 2.0 * SKIN);
    var walk = walk_over(surfaces[surface].first_leaf, surfaces[surface].leaf_end);
    loop {
        let found = next_leaf(&walk, BvhNode(box[0], 0u, box[1], box[0], box[1]));
        if found == NONE {
            break;
        }
        let face = load_face(leaves[found], (surfaces[surface].origin - origin) - path.start);
        let displacement = face.displacement * vec3f(1.0 / 3.0);
        let x = face.start + face.displacement * path.done;
        let way = (path.end - path.start) - displacement * (1.0 - path.done);
        let front = face_normal(x);
        let normal = select(front, -front, dot(front, x[0]) > 0.0);
        let gap = -dot(normal, x[0]) - radius - SKIN;
        let closing = -dot(normal, way);
        if closing <= 0.0 || gap >= closing {
            continue;
        }
        let along = max(gap, 0.0) / closing;
        // It may touch up to its radius past an edge, so that it cannot slip between two faces.
        var beyond = -1.0;
        for (var corner = 0u; corner < 3u; corner++) {
            beyond = max(beyond, dot(unit(cross(x[(corner + 1u) % 3u] - x[corner], front)), along * way - x[corner]));
        }
        if beyond <= radius + SKIN && along < hit.along {
            hit = Hit(along, normal, mix(path.start, path.end, along), displacement / substep.duration);
        }
    }
    return hit;
}

fn load_bound(node: u32) -> BvhNode {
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
            hit = hit_solid(index, emitter.origin, path, emitter.radius);
        }
        if hit.along < first.along {
            first = hit;
        }
    }
    return first;
}

// The new position and velocity. Gravity is taken without the weight that some integrators give it.
fn flown(emitter: Emitter, launched: mat2x3f, first_share: f32) -> mat2x3f {
    let gravity = substep.gravity / substep.external_weight;
    var state = launched;
    var done = first_share;
    var pull = gravity;
    for (var bounce = 0; bounce < MOST_BOUNCES; bounce++) {
        let time = (1.0 - done) * substep.duration;
        let end = state[0] + time * (state[1] + 0.5 * time * pull);
        let hit = first_hit(emitter, Path(state[0], end, done));
        if hit.along > 1.0 {
            return mat2x3f(end, state[1] + time * pull);
        }
        let relative = state[1] + (hit.along * time) * pull - hit.velocity;
        let approach = max(-dot(relative, hit.normal), 0.0);
        let sliding = relative - hit.normal * dot(relative, hit.normal);
        // One too slow to clear the rest of the substep lies on the surface, which bears its weight.
        let weight = max(-dot(pull, hit.normal), 0.0);
        let left = (1.0 - hit.along) * time;
        let rests = emitter.bounce * approach < weight * left;
        let rebound = select(emitter.bounce * approach, 0.0, rests);
        let braking = min(emitter.friction * (approach + select(rebound, weight * left, rests)), length(sliding));
        pull += hit.normal * select(0.0, weight * 1.001, rests);
        pull *= f32(!rests || braking < length(sliding) || length(pull) > emitter.friction * weight);
        state = mat2x3f(hit.place, hit.velocity + relative + hit.normal * (approach + rebound) - unit(sliding) * braking);
        done = mix(done, 1.0, hit.along);
    }
    return state;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let mote = particle_refs[id.x];
    if mote.emitter == NONE {
        return;
    }
    let emitter = emitters[mote.emitter];
    let grain = &free_particles[emitter.first_particle + mote.index];
    var state = mat2x3f((*grain).position, (*grain).velocity);
    var done = 0.0;
    (*grain).age += substep.duration;
    let overdue = (*grain).age - select(emitter.lifetime, first_birth(emitter, mote.index), (*grain).births == 0u);
    if overdue > 0.0 {
        (*grain).age = overdue % emitter.lifetime;
        (*grain).births = max((*grain).births + 1u, 1u);
        done = max(1.0 - (*grain).age / substep.duration, 0.0);
        let frame = frame_along(emitter.motion, mix(substep.progress.x, substep.progress.y, done), emitter.origin);
        let local = launch(emitter, random_numbers(emitter, mote.index, (*grain).births));
        state = mat2x3f(from_frame(frame, local[0]), rotate(frame.rotation, local[1]));
    }
    if (*grain).births != 0u {
        let end = flown(emitter, state, done);
        (*grain).displacement = end[0] - state[0];
        (*grain).position = end[0];
        (*grain).velocity = end[1];
    }
}
