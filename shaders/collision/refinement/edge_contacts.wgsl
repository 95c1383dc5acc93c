// The force of the virtual particles (Etzmuß 2002, §5.4): a bent edge that is longer than at rest pulls each of its ends
// towards the next virtual particle. It goes to the solve as a contact, which gives it friction and a reaction too. The
// straight edges of a folded triangle pull likewise, since its membrane no longer does.

//#import collision/counters
//#import collision/response/contact_list
//#import collision/response/penalty
//#import collision/types
//#import common/math
//#import common/types
//#import common/uniforms
//#import tuning/collision

@group(0) @binding(0) var<storage> bent_edges: array<BentEdge>;
@group(0) @binding(1) var<storage> surfaces: array<Surface>;
@group(0) @binding(2) var<storage> points: array<Point>;
@group(0) @binding(3) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> counters: Counters;
@group(0) @binding(5) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(6) var<storage> bent_triangles: array<BentTriangle>;

// Keeps the contacts' keys apart from those of other kernels.
const FIRST_BENT_EDGE_RANK = 0x2000000u;

// A damped spring that only pulls, from its stretch at the start and that stretch's predicted change.
//
// A slack edge keeps some stiffness in the matrix, since this solve may pull it taut. That is all damping, for stiffness
// with no force would act as inertia, and draw the edge on as it slackens.
fn edge_law(stiffness: f32, rest_length: f32, stretch: f32, change: f32) -> Penalty {
    let damped = (1.0 + BENT_EDGE_DAMPING) * stiffness;
    if stretch >= 0.0 || stretch + change >= 0.0 {
        return Penalty(select(damped, stiffness, stretch >= 0.0) * stretch + damped * change, damped);
    }
    let nearness = BENT_EDGE_TAUT_STRAIN / (BENT_EDGE_TAUT_STRAIN - stretch / rest_length);
    let kept = damped * nearness * nearness;
    return Penalty(kept * change, kept);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let edge = bent_edges[id.x];
    if edge.vertices.x == NONE {
        return;
    }
    let triangles = array(bent_triangles[edge.triangles.x], bent_triangles[edge.triangles.y]);
    let folded_over = min(triangles[0].surface, triangles[1].surface);
    if folded_over == NONE || surfaces[points[edge.vertices.x].surface].is_still != 0u {
        return;
    }
    let least = f32(edge.surface != NONE) * MIN_BENT_EDGE_STIFFNESS * surfaces[points[edge.vertices.x].surface].modulus;
    let edge_stiffness = dot(max(edge.stiffness, sign(edge.stiffness) * least), 1.0 - vec2f(triangles[0].membrane_share, triangles[1].membrane_share));
    let first = points[edge.vertices.x];
    let second = points[edge.vertices.y];
    let chord = second.start - first.start;
    let moves = mat2x3f(first.displacement - edge.surface_displacement, second.displacement - edge.surface_displacement);
    let stretch = edge.path_length - edge.rest_length;
    let change = -dot(edge.first_tangent, moves[0]) - dot(edge.second_tangent, moves[1]);
    let law = edge_law(edge_stiffness, edge.rest_length, stretch, change);
    let face = cross(chord, points[edge.vertices.z].start - first.start);
    var pull = edge.first_tangent + edge.second_tangent;
    // The contact's terms are scaled by the fold, so a straight edge is given a trace of one.
    if length(pull) < MIN_BENT_EDGE_FOLD {
        pull = MIN_BENT_EDGE_FOLD * select(unit(face), IDENTITY[1], all(unit(face) == vec3f()));
    }

    let sines = vec2f(length(cross(edge.first_tangent, chord)), length(cross(edge.second_tangent, chord)));
    let along = clamp(sines.y / max(sines.x + sines.y, 1e-30), MIN_BENT_EDGE_WEIGHT, 1.0 - MIN_BENT_EDGE_WEIGHT);
    let chord_part = edge.first_tangent - (1.0 - along) * pull;
    let step_size = surfaces[first.surface].step_size;

    var contact = one_point_contact(
        edge.vertices.x,
        select(edge.surface, folded_over, edge.surface == NONE),
        unit(pull),
        mix(moves[0], moves[1], along),
        FIRST_BENT_EDGE_RANK + id.x,
    );
    contact.points = vec4u(edge.vertices.xy, BENT_EDGE, NONE);
    contact.weights = array(
        1.0 - along,
        along,
        step_size * step_size * law.stiffness * dot(pull, pull),
        step_size * law.force * length(chord_part),
    );
    contact.product = chord_part / length(pull);
    contact.first_count = 2u;
    contact.back_mask = select(0u, 3u, dot(pull, face) > 0.0);
    contact.load_share = LOAD_SHARE_STEPS * min(length(pull), 1.0);
    // The geometric stiffness of a string that is pushed aside at its middle.
    let geometric = 4.0 * edge_stiffness * max(stretch, 0.0) / edge.path_length;
    append_contact(with_penalty(contact, Penalty(law.force * length(pull), geometric)));
}
