// Refinement at contacts, by the virtual particles of Etzmuß (2002): moves the vertices of a refined surface out of the
// colliders that its coarse cloth cuts.
//
// A vertex samples the collider's tangent plane at itself, and part way to each neighbour, and is projected outside all
// those planes. Where two planes differ, it lands on the collider's edge, so the fold is sharp.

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

// The translation that takes a point outside the sampled planes. `steps` lead to three of the samples.
fn collider_correction(surface: u32, position: vec3f, steps: mat3x3f, clearance: f32) -> vec3f {
    let step = max(length(steps[0]), max(length(steps[1]), length(steps[2])));
    var planes: array<vec4f, SAMPLE_COUNT>;
    for (var sample_index = 0u; sample_index < SAMPLE_COUNT; sample_index++) {
        let offset = steps[sample_index % 3u] * select(select(-1.0, 1.0, sample_index < 4u), 0.0, sample_index == 0u);
        let closest = collider_distance(surface, position + offset, clearance + REFINE_SEARCH_STEPS * step);
        if sample_index == 0u && closest.distance >= clearance + REFINE_CLEAR_STEPS * step {
            return vec3f();
        }
        // A plane sampled in a hollow, or from afar, may be far from the surface at this vertex, so only near samples
        // count.
        let depth = clearance - closest.distance + dot(closest.normal, offset);
        planes[sample_index] =
            select(vec4f(), vec4f(closest.normal, depth), closest.distance < clearance + REFINE_PLANE_STEPS * step);
    }
    var correction = vec3f();
    for (var iteration = 0u; iteration < REFINE_SWEEPS * SAMPLE_COUNT; iteration++) {
        let plane = planes[iteration % SAMPLE_COUNT];
        if dot(plane.xyz, planes[0].xyz) > REFINE_MIN_COSINE {
            correction += plane.xyz * max(plane.w - dot(plane.xyz, correction), 0.0);
        }
    }
    return correction;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let refined = refined_vertices[id.x];
    if refined.cloth == NONE {
        return;
    }
    let x = load_positions(cloth_vertex_range(refined.cloth), refined.corners);
    let steps = mat3x3f(x[1] - x[0], x[2] - x[1], x[0] - x[2]) * (REFINE_SAMPLE_DISTANCE * refined.spacing);
    let clearance = surfaces[refined.cloth].clearance;
    var position = load_vector(position_index(refined.mesh, refined.index));
    var normal = load_vector(normal_index(refined.mesh, refined.index));
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        if (surfaces[other].flags & SURFACE_HAS_PROXY) != 0u && layers_collide(refined.cloth, other) {
            let correction = collider_correction(other, position - surfaces[other].origin, steps, clearance);
            position += correction;
            normal = mix(
                normal,
                unit(correction) * sign(dot(correction, normal)),
                smoothstep(0.0, REFINE_NORMAL_BLEND, length(correction) / (clearance + length(steps[0]))),
            );
        }
    }
    store_vertex(
        refined.mesh,
        refined.index,
        position,
        normal,
        load_vector(tangent_index(refined.mesh, refined.index)),
    );
}
