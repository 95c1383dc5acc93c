// Starts a substep's contact: gives each cloth point its predicted path, and clears its marks.

//#import collision/point_atomics
//#import collision/sdf
//#import collision/sdf_sweep
//#import collision/types
//#import common/history
//#import common/scratch
//#import common/transform
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> particles: array<Particle>;
@group(0) @binding(2) var<storage> scratch: array<vec3f>;
@group(0) @binding(3) var<storage> colliders: array<Collider>;
@group(0) @binding(4) var<storage, read_write> surfaces: array<Surface>;
@group(0) @binding(5) var<storage, read_write> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> point_atomics: array<atomic<u32>>;

// The share of its boxes' reach that a point may stray by; the rest covers the least gap.
const FREE_SLACK = 0.8;

fn mark_shapes_around(point: u32, position: vec3f, cloth: u32) {
    atomicStore(&point_atomics[mark(point, MARK_TANGLED)], 0u);
    atomicStore(&point_atomics[mark(point, MARK_LOWEST)], NONE);
    atomicStore(&point_atomics[mark(point, MARK_HIGHEST)], 0u);
    for (var index = 0u; index < substep.collider_count; index++) {
        if constrains(index, cloth) {
            let frame = frame_along(colliders[index].motion, substep.progress.x, cloths[cloth].state.origin);
            if surface_near(colliders[index].sdf, into_frame(frame, position)).w < 0.0 {
                mark_tangled(point, substep.cloth_count + index);
            }
        }
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let point = id.x;
    let cloth = points[point].surface;
    if cloth == NONE {
        return;
    }
    let step_size = implicit_step_size(cloth);
    if point == cloths[cloth].setup.first_vertex {
        surfaces[cloth].origin = cloths[cloth].state.origin;
        surfaces[cloth].step_size = step_size;
    }
    let start = particles[point].position;
    points[point].start = start;
    points[point].displacement = history_weight(cloth) * particles[point].position_change + step_size * scratch[at(PREDICTED_VELOCITY, point)];
    points[point].side_state = particles[point].side_state;
    points[point].crossing_time = particles[point].crossing_time;
    points[point].is_attached = u32(particles[point].pin_tag != 0u && particles[point].pin_tag == particles[point].guide_pin_tag);
    points[point].untangle_direction = particles[point].untangle_direction;
    points[point].inverse_mass = f32(particles[point].pin_tag == 0u) / (points[point].mass_area * cloths[cloth].setup.density);
    atomicStore(&point_atomics[mark(point, MARK_CLAIMS)], 0u);
    atomicStore(&point_atomics[mark(point, MARK_CLAIMS + 1u)], 0u);
    atomicStore(&point_atomics[mark(point, MARK_LINK)], NONE);
    atomicStore(&point_atomics[mark(point, MARK_SLACK)], bitcast<u32>(FREE_SLACK * surfaces[cloth].margin));
    mark_shapes_around(point, start, cloth);
}
