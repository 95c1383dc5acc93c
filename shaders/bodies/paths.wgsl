// Gives each point of a body its straight path over the substep: first as predicted, and after the solve as solved.

//#import bodies/kinematics
//#import bodies/types
//#import collision/types
//#import common/uniforms

@group(0) @binding(0) var<storage> bodies: array<Body>;
@group(0) @binding(1) var<storage> collider_vertices: array<ColliderVertex>;
@group(0) @binding(2) var<storage> surfaces: array<Surface>;
@group(0) @binding(3) var<storage, read_write> points: array<Point>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = substep.cloth_points + id.x;
    if point >= substep.point_count || points[point].surface == NONE {
        return;
    }
    let surface = &surfaces[points[point].surface];
    if ((*surface).flags & SURFACE_BODY) == 0u {
        return;
    }
    let body = &bodies[(*surface).body];
    let row = (*surface).body_row;
    let arm = rotate((*body).motion.rotation, collider_vertices[id.x].before - (*body).setup.centre);
    let displacement = points[row].displacement + swing((*surface).rotation, arm);
    points[point].start = points[row].start + arm;
    points[point].displacement = displacement;
    points[point].own_displacement = displacement;
    points[point].inverse_mass = points[row].inverse_mass;
}
