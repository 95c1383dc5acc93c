// Each cloth leaf looks at the leaves after it. Pairs that are predicted to come within their
// resting gap get a spring, and all near pairs limit how far their points may stray unchecked.

//#import collision/bvh/leaf
//#import collision/bvh/traverse
//#import collision/closest_points
//#import collision/counters
//#import collision/narrow_phase
//#import collision/point_atomics
//#import collision/response/penalty
//#import collision/types
//#import collision/untangle/contour
//#import collision/untangle/pull_free
//#import common/math
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(3) var<storage> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> counters: Counters;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;

fn load_bound(node: u32) -> BvhNode {
    return bvh_nodes[node];
}

// How far gravity moves a free point in a substep's solve.
fn substep_fall(cloth: u32) -> f32 {
    return min(length(substep.gravity) * surfaces[cloth].step_size * surfaces[cloth].step_size, 0.4 * surfaces[cloth].clearance);
}

fn limit_slack(four: vec4u, room: f32) {
    for (var place = 0u; place < 4u; place++) {
        if four[place] < substep.cloth_points {
            atomicMin(&point_atomics[mark(four[place], MARK_SLACK)], bitcast<u32>(max(room, 1e-30)));
        }
    }
}

// Neighbours in a fine mesh are nearer than its thickness even when it lies flat.
fn resting_gap(pair: Pair, partner: Partner, cloth: u32) -> f32 {
    if partner.surface != cloth {
        return partner.rest;
    }
    let p = pair.points;
    let rest = mat4x3f(points[p.x].rest, points[p.y].rest, points[p.z].rest, points[p.w].rest);
    let distance = length(rest * nearest(rest, pair.first_side).weights);
    return clamp(0.5 * distance, 0.02 * partner.rest, partner.rest);
}

// Between nearly parallel edges the nearest points jump about, so those are left to their vertices.
fn steadiness(pair: Pair) -> f32 {
    let sine = cross(unit(pair.start[1]), unit(pair.start[3] - pair.start[2]));
    return select(smoothstep(0.0, 0.01, dot(sine, sine)), 1.0, pair.first_side == 1u);
}

// Which way a face goes from one that it lies exactly in: out of a solid, or else up.
fn way_off(own: Face, other: Face) -> vec3f {
    if (other.features & LEAF_CLOSED) != 0u {
        return face_normal(other.start);
    }
    let normal = face_normal(own.start);
    return select(normal, -normal, dot(normal, substep.gravity) > 0.0);
}

// `normals` are those of the first side's face and of the second's; `gaps` are at the start, and at the least.
fn add_spring(leaf: u32, cloth: u32, partner: Partner, pair: Pair, normals: mat2x3f, kind: u32, at_start: Nearest, gaps: vec2f) {
    let start_gap = gaps.x;
    let rest = resting_gap(pair, partner, cloth);
    if gaps.y >= rest + substep_fall(cloth) {
        return;
    }
    var near = at_start;
    if start_gap >= TOUCHING {
        let least = min(0.25 * rest, 0.7 * start_gap);
        let met = approach(pair, at_start, partner.radius + least, 0.2 * least);
        near = met.nearest;
        // It has gone round, or through a neighbour of, what it started beside.
        if !met.hits && dot(near.normal, at_start.normal) < 0.0 {
            return;
        }
    }
    let displacement = pair.displacement * near.weights;
    let depth_along = rest + partner.radius - dot(near.normal, pair.start * near.weights);
    let depth = depth_along - dot(near.normal, displacement);
    let inverse = mobility(near.weights, inverse_masses(pair.points));
    let share = steadiness(pair);
    // The prediction leaves out gravity. A slow contact that let go on its word alone would chatter.
    let falling = dot(near.weights, sign(inverse_masses(pair.points)));
    let foresight = max(f32(start_gap < rest), -falling * dot(near.normal, unit(substep.gravity)));
    if depth + foresight * max(substep_fall(cloth) - 0.25 * length(displacement), 0.0) <= 0.0 || inverse <= 0.0 || share <= 0.0 {
        return;
    }
    // A point that slides from one face to the next brings its depth along.
    let start_depth = min(depth_along, max(rest - start_gap, min(depth, 0.5 * rest)));
    let step_size = surfaces[cloth].step_size;
    let modulus = max(surfaces[cloth].modulus, surfaces[partner.surface].modulus);
    let full = contact_spring(1.0 / (inverse * step_size * step_size), modulus, rest, start_depth, depth);

    var contact = Contact();
    contact.points = pair.points;
    contact.weights = array(near.weights.x, near.weights.y, near.weights.z, near.weights.w);
    contact.normal = near.normal;
    contact.key = leaf;
    // A round shape's skin slides by as it turns, though its core stays put.
    contact.displacement = displacement - cross(surfaces[partner.surface].turn, partner.radius * near.normal);
    let first_points = (1u << pair.first_side) - 1u;
    let facing = near.normal * normals;
    contact.backs = select(0u, first_points, facing.x > 0.0) | select(0u, 15u & ~first_points, facing.y < 0.0);
    contact.cloth = cloth;
    contact.other_surface = partner.surface;
    contact.claim = FULL_CLAIM * share * clamp(depth / rest, 1e-3, 1.0);
    // A cloth's face is on the first side, unless the collider's point is.
    let outwards = select(-facing.x, facing.y, pair.points.x < substep.cloth_points);
    let is_let_through = any(unsnagging_way(min(pair.points.x, pair.points.w)) != vec3f());
    let leads_out = select(agrees_with_leans(contact), outwards > 0.5 && kind == LEAF_CLOSED && !is_let_through, kind != 0u);
    contact.first_side = select(pair.first_side, 0u, leads_out);
    add_contact(contact, Spring(share * full.force, share * full.stiffness));
}

fn examine(leaf: u32, own: Face, other: Face, partner: Partner, bit: u32) {
    let pair = pair_at(own, other, bit);
    var near = nearest(pair.start, pair.first_side);
    let start_distance = least_of(separations(pair.start, pair.first_side, near.normal));
    let nearest_distance = min(start_distance, least_of(separations(pair.start + pair.displacement, pair.first_side, near.normal)));
    if nearest_distance >= partner.margin {
        return;
    }
    let start_gap = start_distance - partner.radius;
    let nearest_gap = nearest_distance - partner.radius;
    let room = nearest_gap - least_gap(partner.rest, start_gap);
    limit_slack(pair.points, select(room, 0.5 * room, partner.surface < substep.cloth_count));

    let is_constrained = bit < 3u && (partner.flags & SURFACE_ANALYTIC) != 0u;
    if nearest_gap < partner.rest + substep_fall(own.surface) && !is_constrained {
        let own_is_first = bit < 3u || bit >= 6u;
        if start_distance < TOUCHING {
            near.normal = way_off(own, other) * select(-1.0, 1.0, own_is_first);
        }
        let both = mat2x3f(face_normal(own.start), face_normal(other.start));
        let normals = mat2x3f(select(both[1], both[0], own_is_first), select(both[0], both[1], own_is_first));
        add_spring(leaf, own.surface, partner, pair, normals, other.features & (LEAF_CLOSED | LEAF_HIDDEN), near, vec2f(start_gap, nearest_gap));
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= substep.cloth_leaves || leaves[id.x].features == 0u {
        return;
    }
    let own_leaf = leaves[id.x];
    if surfaces[own_leaf.features >> LEAF_SURFACE_SHIFT].is_still != 0u {
        return;
    }
    let own = load_face(own_leaf, vec3f());
    let query = bvh_nodes[id.x];
    var partner = partner_of(own.surface, own.surface);
    var walk = walk_over(select(surfaces[own.surface].leaf_end, id.x + 1u, partner.pairs != 0u), substep.leaf_count);
    loop {
        let found = next_leaf_met(&walk, query, own.surface, &partner);
        if found == NONE {
            break;
        }
        let leaf = leaves[found];
        let other = load_face(leaf, partner.shift);
        if partner.pairs != OWN_CORNERS {
            note_crossings(id.x, own, other);
        }
        let near = pairs_between(own_leaf, leaf) & ~pairs_apart(own, other, partner.margin);
        for (var pairs = near & partner.pairs; pairs != 0u; pairs &= pairs - 1u) {
            examine(id.x, own, other, partner, countTrailingZeros(pairs));
        }
    }
}
