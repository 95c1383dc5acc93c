// Lays a refined surface over the colliders that its coarse cloth cuts, once `refine_edges` has bent its edges. Pass 0 moves
// the vertices on edges out of round colliders. Pass 1 spans the triangles between them, and moves those vertices out too.
//
// A vertex inside a triangle samples the collider's tangent plane at itself, and part way to each neighbour, and is projected
// outside all those planes. Where two planes differ, it lands on the collider's edge, so the fold is sharp.

//#import collision/collider_distance
//#import collision/filter
//#import collision/types
//#import common/math
//#import common/types
//#import common/uniforms
//#import output/cloth_range
//#import output/types
//#import output/vertex_layout
//#import tuning/output

@group(0) @binding(0) var<storage> refined_vertices: array<RefinedVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> surfaces: array<Surface>;
@group(0) @binding(3) var<storage> leaves: array<Leaf>;
@group(0) @binding(4) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(5) var<storage> points: array<Point>;
@group(0) @binding(6) var<storage> colliders: array<Collider>;
@group(0) @binding(7) var<storage, read_write> vertices: array<f32>;

// The vertex itself, and the directions to its six neighbours.
const SAMPLE_COUNT = 7u;

// The tangent plane near a point: its normal, and in w the point's signed distance. It is sampled from `lift` away.
fn tangent_plane(surface: u32, position: vec3f, lift: vec3f, max_distance: f32) -> vec4f {
    let closest = collider_distance(surface, position + lift, max_distance + length(lift));
    return vec4f(closest.normal, closest.distance - dot(closest.normal, lift));
}

struct Correction {
    // Takes the point outside the sampled planes.
    translation: vec3f,
    // The collider's normal, times how closely the point lies on it.
    normal: vec3f,
}

// `flat` is where the vertex is on the flat triangle, and `steps` lead to three of the samples.
fn collider_correction(surface: u32, proxy: u32, position: vec3f, flat: vec3f, steps: mat3x3f, clearance: f32) -> Correction {
    let step = max(length(steps[0]), max(length(steps[1]), length(steps[2])));
    let is_open = (surfaces[surface].flags & (SURFACE_CLOSED | SURFACE_ANALYTIC)) == 0u;
    let count = select(1u, SAMPLE_COUNT, pass_index.x == 1u);
    var planes: array<vec4f, SAMPLE_COUNT>;
    var normal = vec3f();
    var lift = vec3f();
    for (var sample_index = 0u; sample_index < count; sample_index++) {
        let offset = steps[sample_index % 3u] * select(select(-1.0, 1.0, sample_index < 4u), 0.0, sample_index == 0u);
        let plane = tangent_plane(surface, position + offset, lift, clearance + REFINE_SEARCH_STEPS * step);
        if sample_index == 0u {
            if plane.w >= clearance + REFINE_CLEAR_STEPS * step {
                return Correction();
            }
            normal = plane.xyz * (1.0 - smoothstep(0.0, REFINE_NORMAL_STEPS * step, plane.w - clearance));
            // The nearest way out of an open mesh or a thin solid may be through its back. The proxy tells the front.
            if all(lift == vec3f()) && select(plane.w < 0.0, pass_index.x == 1u, is_open) {
                let face = unit(cross(steps[0], steps[1]));
                let front = face * sign(dot(face, outside_distance(proxy, flat, REFINE_PROXY_STEPS * step).normal));
                if (is_open && any(front != vec3f())) || dot(plane.xyz, front) < 0.0 {
                    lift = front * (REFINE_LIFT_STEPS * step);
                    sample_index--;
                    continue;
                }
            }
        }
        // A plane sampled in a hollow, or from afar, may be far from the surface at this vertex, so only near samples
        // count.
        let depth = clearance - plane.w + dot(plane.xyz, offset);
        planes[sample_index] = select(vec4f(), vec4f(plane.xyz, depth), plane.w < clearance + REFINE_PLANE_STEPS * step);
    }
    // The Coons patch may overshoot a plane that the flat triangle is behind.
    var translation = vec3f();
    for (var index = 0u; index < SAMPLE_COUNT * pass_index.x; index++) {
        let plane = planes[index];
        if plane.w > dot(plane.xyz, flat - position) && dot(plane.xyz, planes[0].xyz) > REFINE_MIN_COSINE {
            translation += plane.xyz * min(plane.w - dot(plane.xyz, translation), 0.0);
        }
    }
    for (var iteration = 0u; iteration < REFINE_SWEEPS * count; iteration++) {
        let plane = planes[iteration % count];
        if dot(plane.xyz, planes[0].xyz) > REFINE_MIN_COSINE {
            translation += plane.xyz * max(plane.w - dot(plane.xyz, translation), 0.0);
        }
    }
    return Correction(translation, normal);
}

// The triangular Coons patch: the displacement that takes a point of the flat triangle to the surface through its bent edges.
fn coons_displacement(refined: RefinedVertex, flat: vec3f) -> vec3f {
    let weights = vec3f(refined.weights);
    let fractions = weights.yzx / (weights.yzx + weights.zxy);
    let origins = mat3x3f(flat, flat, flat);
    return 0.5 * ((load_positions(refined.mesh, refined.next_sides) - origins) * fractions
        + (load_positions(refined.mesh, refined.previous_sides) - origins) * (1.0 - fractions));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let refined = refined_vertices[id.x];
    if refined.cloth == NONE || all(refined.weights != vec3u()) != (pass_index.x == 1u) {
        return;
    }
    let x = load_positions(cloth_vertex_range(refined.cloth), refined.corners);
    let parts = f32(refined.weights.x + refined.weights.y + refined.weights.z);
    let steps = mat3x3f(x[1] - x[0], x[2] - x[1], x[0] - x[2]) * (REFINE_SAMPLE_DISTANCE / parts);
    var position = load_vector(position_index(refined.mesh, refined.index));
    let flat = position;
    if pass_index.x == 1u {
        position += coons_displacement(refined, position);
    }
    var normal = load_vector(normal_index(refined.mesh, refined.index));
    // The proxies are the last surfaces, in their owners' order.
    var proxy = substep.cloth_count + substep.collider_count;
    for (var end = proxy; end > substep.cloth_count; end--) {
        let other = end - 1u;
        if (surfaces[other].flags & SURFACE_HAS_PROXY) != 0u {
            proxy--;
            if layers_collide(refined.cloth, other) {
                let local = position - surfaces[other].origin;
                let correction = collider_correction(other, proxy, local, local + (flat - position), steps, surfaces[refined.cloth].clearance);
                position += correction.translation;
                let facing = dot(unit(correction.normal), normal);
                let weight = length(correction.normal) * smoothstep(0.0, REFINE_NORMAL_COSINE, abs(facing));
                normal = mix(normal, unit(correction.normal) * sign(facing), weight);
            }
        }
    }
    store_vertex(refined.mesh, refined.index, position, normal, load_vector(tangent_index(refined.mesh, refined.index)));
}
