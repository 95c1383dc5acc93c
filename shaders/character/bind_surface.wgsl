// Binds each vertex that is not yet bound to the nearest face of its collider, as both are now.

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
    let position = particles[vertex].position + (cloths[motion_limits[id.x].cloth].state.origin - surfaces[surface].origin);
    let place = nearest_place(surface, position, FAR, false);
    let face = load_face(leaves[place.leaf], -position);
    let shares = -nearest_to_triangle(mat4x3f(vec3f(), face.start[0], face.start[1], face.start[2])).weights.yzw;
    let offset = -(face.start * shares) * facet_axes(face.start);
    let side = select(-1.0, 1.0, offset.z >= 0.0 || (face.features & LEAF_CLOSED) != 0u);
    surface_bindings[vertex] = SurfaceBinding(face.points - surfaces[surface].first_point, side, shares, offset);
}
