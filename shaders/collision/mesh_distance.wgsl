// Where a point is against a mesh collider at the substep's start. Points are in the collider's frame of origin.

//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/bvh/traverse
//#import collision/closest_points
//#import collision/types
//#import common/types

const FAR = 1e9;

fn load_bound(node: u32) -> BvhNode {
    return bvh_nodes[node];
}

fn start_query(surface: u32, low: vec3f, high: vec3f) -> BvhNode {
    let corners = tree_box(surfaces[surface].origin, low, high, 0.0);
    return BvhNode(corners[0], 0u, corners[1], EMPTY_BOUND.end_low, EMPTY_BOUND.end_high);
}

// How far it is along x to the nearer way out of the mesh's closed pieces, or 0 if it is outside them.
// A point with a hidden face on either hand is in a cavity, which counts as inside.
fn depth_along_ray(surface: u32, position: vec3f) -> f32 {
    // A little aside, so that the ray does not run along a symmetric mesh's edges.
    let start = position + vec3f(0.0, 1.37e-5, 0.71e-5);
    let query = start_query(surface, start - vec3f(FAR, 0.0, 0.0), start + vec3f(FAR, 0.0, 0.0));
    var walk = walk_over(surfaces[surface].first_leaf, surfaces[surface].leaf_end);
    var winding = 0;
    var exit = FAR;
    var first_hidden = vec2f(FAR);
    var first_exposed = vec2f(FAR);
    for (var found = next_leaf(&walk, query); found != NONE; found = next_leaf(&walk, query)) {
        let face = load_face(leaves[found], -start);
        let x = transpose(face.start);
        let areas = cross(x[1], x[2]);
        let facing = i32(all(areas > vec3f())) - i32(all(areas < vec3f()));
        if (face.features & LEAF_CLOSED) == 0u || facing == 0 {
            continue;
        }
        let distance = dot(areas, x[0]) / (areas.x + areas.y + areas.z);
        let distances = select(vec2f(FAR, -distance), vec2f(distance, FAR), distance > 0.0);
        winding += select(0, facing, distance > 0.0);
        if is_way_out(face) {
            first_exposed = min(first_exposed, distances);
            exit = select(exit, min(exit, abs(distance)), f32(facing) * distance > 0.0);
        } else {
            first_hidden = min(first_hidden, distances);
        }
    }
    return select(0.0, exit + 1e-4, winding > 0 || all(first_hidden < first_exposed));
}

struct Place {
    // Outwards, and the distance that way: negative inside.
    normal: vec3f,
    distance: f32,
    displacement: vec3f,
    leaf: u32,
}

// The nearest place within `reach`. From inside, only faces that lead out count.
fn nearest_place(surface: u32, position: vec3f, reach: f32, is_inside: bool) -> Place {
    var place = Place(vec3f(), reach, vec3f(), surfaces[surface].first_leaf);
    var walk = walk_over(surfaces[surface].first_leaf, surfaces[surface].leaf_end);
    loop {
        let found = next_leaf(&walk, start_query(surface, position - place.distance, position + place.distance));
        if found == NONE {
            break;
        }
        let face = load_face(leaves[found], -position);
        let near = nearest_to_triangle(mat4x3f(vec3f(), face.start[0], face.start[1], face.start[2]));
        let distance = length(face.start * near.weights.yzw);
        let outwards = face_normal(face.start);
        let leads_out = is_way_out(face) && dot(outwards, face.start[0]) > -1e-4;
        if distance < place.distance && (leads_out || !is_inside) {
            let normal = select(near.normal, -near.normal, is_inside);
            place = Place(select(normal, outwards, distance < 1e-4), distance, face.displacement * -near.weights.yzw, found);
        }
    }
    place.distance *= select(1.0, -1.0, is_inside);
    return place;
}
