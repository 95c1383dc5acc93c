// Etzmuß's virtual particles: lays the vertices of a refined surface over what its cloth cuts.
//
// A vertex takes the collider's tangent plane at itself, and part way to each neighbour, and is put
// outside them all. Where two planes differ, that is on the collider's edge, so the fold is sharp.

//#import collision/collider_distance
//#import collision/filter
//#import collision/types
//#import common/math
//#import common/types
//#import common/uniforms
//#import output/cloth_range
//#import output/types
//#import output/vertex_layout

@group(0) @binding(0) var<storage> refined_vertices: array<RefinedVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> surfaces: array<Surface>;
@group(0) @binding(3) var<storage> leaves: array<Leaf>;
@group(0) @binding(4) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(5) var<storage> points: array<Point>;
@group(0) @binding(6) var<storage> colliders: array<Collider>;
@group(0) @binding(7) var<storage, read_write> vertices: array<f32>;

const PROBES = 7u;
// As a share of the way to a neighbour. From two thirds on, the probes leave no corner unseen.
const PROBE_REACH = 0.8;

// The shift that takes a point outside the planes. `steps` lead to three of the probes.
fn lift_over(surface: u32, position: vec3f, steps: mat3x3f, clearance: f32) -> vec3f {
    let step = max(length(steps[0]), max(length(steps[1]), length(steps[2])));
    var planes: array<vec4f, PROBES>;
    for (var probe = 0u; probe < PROBES; probe++) {
        let offset = steps[probe % 3u] * select(select(-1.0, 1.0, probe < 4u), 0.0, probe == 0u);
        let place = place_on(surface, position + offset, clearance + 2.0 * step);
        if probe == 0u && place.distance >= clearance + 1.5 * step {
            return vec3f();
        }
        // A plane in a hollow, or seen from afar, may be far from the surface by the time it gets here.
        let depth = clearance - place.distance + dot(place.normal, offset);
        planes[probe] = select(vec4f(), vec4f(place.normal, depth), place.distance < clearance + 0.5 * step);
    }
    var lift = vec3f();
    for (var turn = 0u; turn < 4u * PROBES; turn++) {
        let plane = planes[turn % PROBES];
        if dot(plane.xyz, planes[0].xyz) > -0.5 {
            lift += plane.xyz * max(plane.w - dot(plane.xyz, lift), 0.0);
        }
    }
    return lift;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let own = refined_vertices[id.x];
    if own.cloth == NONE {
        return;
    }
    let x = load_positions(published_cloth(own.cloth), own.corners);
    let steps = mat3x3f(x[1] - x[0], x[2] - x[1], x[0] - x[2]) * (PROBE_REACH * own.spacing);
    let clearance = surfaces[own.cloth].clearance;
    var position = load_vector(position_at(own.mesh, own.index));
    var normal = load_vector(normal_at(own.mesh, own.index));
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        if (surfaces[other].flags & SURFACE_HAS_PROXY) != 0u && layers_meet(own.cloth, other) {
            let lift = lift_over(other, position - surfaces[other].origin, steps, clearance);
            position += lift;
            normal = mix(normal, unit(lift) * sign(dot(lift, normal)), smoothstep(0.0, 0.25, length(lift) / (clearance + length(steps[0]))));
        }
    }
    store_vertex(own.mesh, own.index, position, normal, load_vector(tangent_at(own.mesh, own.index)));
}
