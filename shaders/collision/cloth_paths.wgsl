// Starts a substep's collision detection: gives each cloth point its predicted path, and resets its atomics.

//#import collision/point_atomics
//#import collision/sdf
//#import collision/sdf_sweep
//#import collision/types
//#import collision/intersection_flags
//#import common/history
//#import common/scratch
//#import common/transform
//#import common/types
//#import common/uniforms
//#import tuning/collision

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> particles: array<Particle>;
@group(0) @binding(2) var<storage> scratch: array<vec3f>;
@group(0) @binding(3) var<storage> colliders: array<Collider>;
@group(0) @binding(4) var<storage, read_write> surfaces: array<Surface>;
@group(0) @binding(5) var<storage, read_write> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> point_atomics: array<atomic<u32>>;

// Flags a point as intersecting each analytic collider that it starts inside.
fn flag_containing_sdfs(point: u32, position: vec3f, cloth: u32) {
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_INTERSECTING)], 0u);
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_MIN_SURFACE)], NONE);
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_MAX_SURFACE)], 0u);
    for (var index = 0u; index < substep.collider_count; index++) {
        if is_sdf_constraint(index, cloth) {
            let frame = interpolate_frame(colliders[index].motion, substep.progress.x, cloths[cloth].state.origin);
            if evaluate_sdf(colliders[index].sdf, to_local(frame, position)).w < 0.0 {
                flag_intersecting(point, substep.cloth_count + index);
            }
        }
    }
}

// Friction is limited by the last substep's normal force. A cloth that has just started takes its weight for that, or it
// would slip on whatever it was laid on.
fn starting_sides(sides: mat2x4f, cloth: u32, mass: f32) -> mat2x4f {
    let weight = select(0.0, mass * length(substep.gravity), is_restarting(cloth));
    return mat2x4f(vec4f(sides[0].xyz, max(sides[0].w, weight)), vec4f(sides[1].xyz, max(sides[1].w, weight)));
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
    points[point].displacement = history_weight(cloth) * particles[point].position_change
        + step_size * scratch[scratch_index(PREDICTED_VELOCITY, point)];
    if cloths[cloth].setup.is_paused != 0u {
        points[point].displacement = vec3f();
    }
    let mass = points[point].mass_area * cloths[cloth].setup.density;
    points[point].side_state = starting_sides(particles[point].side_state, cloth, mass);
    points[point].pinch_support =
        select(NOT_PINCHED, particles[point].pinch_support, (surfaces[cloth].flags & SURFACE_MAY_BE_PINCHED) != 0u);
    points[point].crossing_time = particles[point].crossing_time;
    points[point].flags = POINT_ATTACHED
        * u32(particles[point].pin_tag != 0u && particles[point].pin_tag == particles[point].guide_pin_tag);
    if HAS_BODIES && scratch[scratch_index(CONSTRAINED, point)].x != 0.0 {
        points[point].flags |= POINT_CONSTRAINED;
    }
    points[point].untangle_direction = particles[point].untangle_direction;
    points[point].inverse_mass = f32(particles[point].pin_tag == 0u) / mass;
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_LOAD_SHARES)], 0u);
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_LOAD_SHARES + 1u)], 0u);
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_CRUSH)], 0u);
    atomicStore(&point_atomics[atomic_index(point, ATOMIC_FIRST_LINK)], NONE);
    atomicStore(
        &point_atomics[atomic_index(point, ATOMIC_SAFE_RADIUS)],
        bitcast<u32>(SAFE_RADIUS_FRACTION * surfaces[cloth].margin),
    );
    flag_containing_sdfs(point, start, cloth);
}
