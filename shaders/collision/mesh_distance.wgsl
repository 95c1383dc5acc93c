// The inside test and the closest point of a mesh collider, at the substep's start. Positions are relative to the
// collider's origin.

//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/bvh/traverse
//#import collision/closest_points
//#import collision/types
//#import common/types
//#import tuning/collision
// Expects from the kernel: bvh_nodes, leaves, surfaces.

// Further than any coordinate, in metres.
const UNBOUNDED_DISTANCE = 1e9;

fn load_bvh_node(node: u32) -> BvhNode {
    return bvh_nodes[node];
}

// A query that tests only the boxes of the substep's start.
fn start_box_query(surface: u32, low: vec3f, high: vec3f) -> BvhNode {
    let corners = bvh_box(surfaces[surface].origin, low, high, 0.0);
    return BvhNode(corners[0], 0u, corners[1], EMPTY_NODE.end_low, EMPTY_NODE.end_high);
}

// The distance along x to the nearer exit from the mesh's closed pieces, or 0 outside them, by the winding number of a
// ray. A point with a hidden face on both sides is in a cavity, which counts as inside.
fn depth_along_ray(surface: u32, position: vec3f) -> f32 {
    let start = position + INSIDE_RAY_OFFSET;
    let query = start_box_query(
        surface,
        start - vec3f(UNBOUNDED_DISTANCE, 0.0, 0.0),
        start + vec3f(UNBOUNDED_DISTANCE, 0.0, 0.0),
    );
    var traversal = begin_traversal(surfaces[surface].first_leaf, surfaces[surface].leaf_end);
    var winding = 0;
    var exit = UNBOUNDED_DISTANCE;
    var first_hidden = vec2f(UNBOUNDED_DISTANCE);
    var first_exposed = vec2f(UNBOUNDED_DISTANCE);
    for (var found = next_leaf(&traversal, query); found != NONE; found = next_leaf(&traversal, query)) {
        let triangle = load_triangle(leaves[found], -start);
        let x = transpose(triangle.start);
        let areas = cross(x[1], x[2]);
        let facing = i32(all(areas > vec3f())) - i32(all(areas < vec3f()));
        if (triangle.features & LEAF_CLOSED) == 0u || facing == 0 {
            continue;
        }
        let distance = dot(areas, x[0]) / (areas.x + areas.y + areas.z);
        let distances =
            select(vec2f(UNBOUNDED_DISTANCE, -distance), vec2f(distance, UNBOUNDED_DISTANCE), distance > 0.0);
        winding += select(0, facing, distance > 0.0);
        if is_exterior(triangle) {
            first_exposed = min(first_exposed, distances);
            exit = select(exit, min(exit, abs(distance)), f32(facing) * distance > 0.0);
        } else {
            first_hidden = min(first_hidden, distances);
        }
    }
    return select(0.0, exit + MESH_DISTANCE_TOLERANCE, winding > 0 || all(first_hidden < first_exposed));
}

// The closest point of a collider's surface, as seen from a query point.
struct SurfacePoint {
    // The outward normal, and the signed distance along it: negative inside.
    normal: vec3f,
    distance: f32,
    displacement: vec3f,
    leaf: u32,
}

// The closest point within `max_distance`. From inside, only exterior faces count.
fn closest_mesh_point(surface: u32, position: vec3f, max_distance: f32, is_inside: bool) -> SurfacePoint {
    var best = SurfacePoint(vec3f(), max_distance, vec3f(), surfaces[surface].first_leaf);
    var traversal = begin_traversal(surfaces[surface].first_leaf, surfaces[surface].leaf_end);
    loop {
        let found = next_leaf(&traversal, start_box_query(surface, position - best.distance, position + best.distance));
        if found == NONE {
            break;
        }
        let triangle = load_triangle(leaves[found], -position);
        let closest = closest_point_triangle(mat4x3f(vec3f(), triangle.start[0], triangle.start[1], triangle.start[2]));
        let distance = length(triangle.start * closest.weights.yzw);
        let outwards = triangle_normal(triangle.start);
        let is_exit = is_exterior(triangle) && dot(outwards, triangle.start[0]) > -MESH_DISTANCE_TOLERANCE;
        if distance < best.distance && (is_exit || !is_inside) {
            let normal = select(closest.normal, -closest.normal, is_inside);
            best = SurfacePoint(
                select(normal, outwards, distance < MESH_DISTANCE_TOLERANCE),
                distance,
                triangle.displacement * -closest.weights.yzw,
                found,
            );
        }
    }
    best.distance *= select(1.0, -1.0, is_inside);
    return best;
}
