// Gives each collider point its straight path over the substep.

//#import collision/types
//#import common/transform
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> colliders: array<Collider>;
@group(0) @binding(1) var<storage> collider_vertices: array<ColliderVertex>;
@group(0) @binding(2) var<storage, read_write> surfaces: array<Surface>;
@group(0) @binding(3) var<storage, read_write> points: array<Point>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = substep.cloth_points + id.x;
    if point >= substep.point_count || points[point].surface == NONE {
        return;
    }
    let surface = points[point].surface;
    if (surfaces[surface].flags & SURFACE_BODY) != 0u {
        return;
    }
    // The first point also fills in the surface's record, which is uploaded afresh in each frame.
    if (surfaces[surface].flags & SURFACE_FITTED) != 0u && point != surfaces[surface].first_point {
        return;
    }
    let motion = colliders[surface - substep.cloth_count].motion;
    let before = interpolate_frame(motion, substep.progress.x, motion.start.integer);
    let after = interpolate_frame(motion, substep.progress.y, motion.start.integer);
    let local = collider_vertices[id.x].before;
    let change = collider_vertices[id.x].after - local;
    let start = to_world(before, local + substep.progress.x * change);
    let displacement = to_world(after, local + substep.progress.y * change) - start;
    points[point].start = start;
    points[point].displacement = displacement;
    points[point].own_displacement = displacement;
    if point == surfaces[surface].first_point {
        let up = rotate(after.rotation, vec3f(0.0, 1.0, 0.0));
        surfaces[surface].plane = vec4f(up, -dot(up, after.position));
        surfaces[surface].rotation = motion.rotation * (substep.progress.y - substep.progress.x);
    }
}
