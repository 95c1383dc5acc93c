// Surface binding: attaches each unbound vertex's skinning target to the closest triangle of its collider, in their
// current poses.

//#import character/triangle_frame
//#import character/types
//#import collision/bvh/leaf
//#import collision/closest_points
//#import collision/mesh_distance
//#import collision/types
//#import common/types

@group(0) @binding(0) var<storage> motion_limits: array<MotionLimits>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> particles: array<Particle>;
@group(0) @binding(3) var<storage> surfaces: array<Surface>;
@group(0) @binding(4) var<storage> leaves: array<Leaf>;
@group(0) @binding(5) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(6) var<storage> points: array<Point>;
@group(0) @binding(7) var<storage, read_write> surface_bindings: array<SurfaceBinding>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let surface = motion_limits[id.x].surface;
    let vertex = motion_limits[id.x].vertex;
    if surface == NONE || surface_bindings[vertex].side != 0.0 {
        return;
    }
    let position = particles[vertex].position
        + (cloths[motion_limits[id.x].cloth].state.origin - surfaces[surface].origin);
    let closest = closest_mesh_point(surface, position, UNBOUNDED_DISTANCE, false);
    let triangle = load_triangle(leaves[closest.leaf], -position);
    let bary =
        -closest_point_triangle(mat4x3f(vec3f(), triangle.start[0], triangle.start[1], triangle.start[2])).weights.yzw;
    let offset = -(triangle.start * bary) * triangle_frame(triangle.start);
    let side = select(-1.0, 1.0, offset.z >= 0.0 || (triangle.features & LEAF_CLOSED) != 0u);
    surface_bindings[vertex] = SurfaceBinding(triangle.points - surfaces[surface].first_point, side, bary, offset);
}
