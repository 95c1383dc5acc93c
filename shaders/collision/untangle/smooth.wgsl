// Laplacian smoothing of the points at which a cloth intersects itself. A pleat that has passed through itself has no
// shorter intersection contour nearby, so contour minimisation cannot undo it, but it comes out when it is flattened.

//#import collision/counters
//#import collision/intersection_flags
//#import collision/response/contact_list
//#import collision/types
//#import collision/untangle/recovery_contact
//#import collision/untangle/smoothing_phase
//#import common/math
//#import common/types
//#import common/uniforms
//#import tuning/collision

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> incident_leaves: array<u32>;
@group(0) @binding(3) var<storage> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> counters: Counters;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = id.x;
    let cloth = points[point].surface;
    if cloth == NONE || !is_smoothed(point) || !is_intersecting(point, cloth) || points[point].inverse_mass == 0.0 {
        return;
    }
    var sum = vec3f();
    for (var entry = points[point].first_incident; entry < points[point].incident_end; entry++) {
        let corners = leaves[incident_leaves[entry]].points;
        sum += points[corners.x].start + points[corners.y].start + points[corners.z].start - 3.0 * points[point].start;
    }
    let laplacian = sum / f32(2u * max(points[point].incident_end - points[point].first_incident, 1u));
    let speed = min(SMOOTHING_RATE * length(laplacian), MAX_RECOVERY_SPEED);
    let contact = one_point_contact(point, cloth, unit(laplacian), points[point].displacement, 1u);
    append_contact(recovery_contact(contact, SMOOTHING_SOFTNESS * points[point].inverse_mass, speed, false));
}
