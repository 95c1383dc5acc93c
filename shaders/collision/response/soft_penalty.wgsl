// Soft colliders, by the penalty of Güdükbay (1994): a pressure that grows exponentially with depth. The kernel runs
// only when there are any.

//#import collision/collider_distance
//#import collision/counters
//#import collision/filter
//#import collision/response/contact_list
//#import collision/response/penalty
//#import collision/types
//#import common/types
//#import common/uniforms
//#import tuning/collision

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(3) var<storage> points: array<Point>;
@group(0) @binding(4) var<storage> colliders: array<Collider>;
@group(0) @binding(5) var<storage, read_write> counters: Counters;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(7) var<storage, read_write> point_atomics: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = points[id.x];
    if point.surface == NONE || point.inverse_mass == 0.0 {
        return;
    }
    let cloth = surfaces[point.surface];
    for (var other = substep.cloth_count; other < substep.cloth_count + substep.collider_count; other++) {
        if (surfaces[other].flags & SURFACE_SOFT) == 0u || !layers_collide(point.surface, other) {
            continue;
        }
        let closest = collider_distance(
            other,
            point.start + (cloth.origin - surfaces[other].origin),
            cloth.margin + length(point.displacement),
        );
        let displacement = point.displacement - closest.displacement;
        let before = cloth.clearance - closest.distance;
        let depth = before - dot(closest.normal, displacement);
        if depth <= 0.0 || all(closest.normal == vec3f()) {
            continue;
        }
        let softness = colliders[other - substep.cloth_count].softness;
        let base = softness.x * point.area;
        let start_depth = clamp(before, 0.0, SOFT_MAX_EXPONENT * softness.y);
        let load = base * (exp(start_depth / softness.y) - 1.0);
        // The tangent is taken no deeper than the point's own momentum could take it.
        let impact = max(depth - start_depth, 0.0) / (point.inverse_mass * cloth.step_size * cloth.step_size);
        let tangent_at =
            min(min(depth, SOFT_MAX_EXPONENT * softness.y), softness.y * log(1.0 + (load + impact) / base));
        let grown = base * exp(tangent_at / softness.y);
        let stiffness = grown / softness.y;
        let force = grown - base + stiffness * (depth - tangent_at + CONTACT_DAMPING * (depth - max(before, 0.0)));
        var contact = one_point_contact(id.x, other, closest.normal, displacement, 1u);
        contact.load_share = LOAD_SHARE_STEPS;
        append_contact(with_penalty(contact, Penalty(force, (1.0 + CONTACT_DAMPING) * stiffness)));
    }
}
