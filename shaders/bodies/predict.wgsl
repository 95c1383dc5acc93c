// Predicts each body's motion, and starts its two rows of the linear system with inertia and weight. It is to a body what
// `solver/predict` and `collision/cloth_paths` are to cloth.

//#import bodies/kinematics
//#import bodies/types
//#import collision/point_atomics
//#import collision/types
//#import common/aggregate
//#import common/history
//#import common/scratch
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import tuning/bodies

@group(0) @binding(0) var<storage> bodies: array<Body>;
@group(0) @binding(1) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(2) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> aggregates: array<Aggregate>;
@group(0) @binding(4) var<storage, read_write> surfaces: array<Surface>;
@group(0) @binding(5) var<storage, read_write> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> point_atomics: array<atomic<u32>>;

fn start_row(row: u32, mass: mat3x3f, velocity: vec3f, impulse: vec3f, warm_start: vec3f, kind: f32) {
    scratch[scratch_index(PREDICTED_VELOCITY, row)] = velocity;
    scratch[scratch_index(ROW_SUM, row)] = pack_symmetric(mass).diagonal;
    scratch[scratch_index(ROW_SUM + 1u, row)] = pack_symmetric(mass).below;
    scratch[scratch_index(EXTERNAL_IMPULSE, row)] = impulse;
    scratch[scratch_index(DIRECTION, row)] = warm_start;
    scratch[scratch_index(CONSTRAINED, row)] = vec3f(0.0, -1.0, kind);
}

// The point of a body's first row is its centre of mass, and stands for all of its points. Its `side_state` holds the
// body's `solid_load` and `cloth_contacts`.
fn start_collision(setup: BodySetup, start: vec3f, displacement: vec3f, solid_load: f32, cloth_contacts: f32) {
    points[setup.row].start = start;
    points[setup.row].displacement = displacement;
    points[setup.row].inverse_mass = 1.0 / setup.mass;
    points[setup.row].zone = NONE;
    points[setup.row].side_state[0].w = solid_load;
    points[setup.row].side_state[1].w = cloth_contacts;
    for (var word = 0u; word < not_unrolled(POINT_ATOMIC_WORDS); word++) {
        let is_none = word == ATOMIC_FIRST_LINK || word == ATOMIC_ZONE || word == ATOMIC_MIN_SURFACE;
        atomicStore(&point_atomics[atomic_index(setup.row, word)], select(0u, NONE, is_none));
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let setup = bodies[id.x].setup;
    if setup.mass == 0.0 {
        return;
    }
    let motion = &bodies[id.x].motion;
    let step_size = implicit_step_size(setup.cloth);
    let history = vec2f(history_weight(setup.cloth), velocity_history_weight(setup.cloth));
    let warm = substep.warm_start * f32(cloths[setup.cloth].state.converged);
    // A body in flight is predicted to fall, or it would drop through the gap of a contact that was never made.
    let fall = select(step_size * substep.gravity, vec3f(), (*motion).was_touched != 0u);
    let velocity = (*motion).velocity + fall;
    let spin = (*motion).angular_velocity;
    let displacement = history.x * (*motion).position_change + step_size * velocity;
    let turn = history.x * (*motion).rotation_change + step_size * spin;
    let inertia = world_inertia(setup, turned((*motion).rotation, turn));

    let impulse = setup.mass * (step_size * substep.gravity - fall + history.y * (*motion).velocity_change);
    // The two losses in cloth that bears the body are secants, so that they can stop it but never reverse it.
    let load = step_size * length((*motion).support);
    let along = unit((*motion).support);
    let speed = dot(along, velocity) - (*motion).support_speed;
    let drag = SUPPORT_LOSS * load / max(abs(speed), SUPPORT_LOSS_SPEED);
    let rolling = ROLLING_RESISTANCE * load * setup.size * setup.size / max(length(spin) * setup.size, MIN_ROLLING_SPEED);
    let mass = IDENTITY * setup.mass + outer(along, along) * drag;
    start_row(setup.row, mass, velocity, impulse - drag * speed * along, warm * ((*motion).velocity_change - fall), 0.0);
    // The gyroscopic term is in the change of the inertia tensor.
    let angular_impulse = (*motion).angular_momentum - inertia * spin + history.y * (*motion).angular_momentum_change;
    let spin_change = warm * (*motion).angular_velocity_change;
    start_row(setup.row + 1u, inertia + IDENTITY * rolling, spin, angular_impulse - rolling * spin, spin_change, SPIN_ROW);
    let position = (*motion).position + displacement;
    scratch[scratch_index(PREDICTED_POSITION, setup.row)] = position;

    let sums = &aggregates[cluster_aggregate(setup.cloth, setup.row)];
    let travel = length((*motion).displacement) + setup.size * length((*motion).turn);
    (*sums).moving_count = f32(travel >= cloths[setup.cloth].setup.sleep_speed * substep.duration);
    (*sums).momentum = setup.mass * vec4f(velocity, 1.0);
    (*sums).first_moment = setup.mass * vec4f(position, dot((*motion).velocity_change, (*motion).velocity_change));
    (*sums).first_moment.w += dot((*motion).angular_velocity_change, inertia * (*motion).angular_velocity_change);
    (*sums).contact_mass = 0.0;
    (*sums).free_rows = 2.0;

    cloths[setup.cloth].state.origin = (*motion).origin;
    surfaces[setup.cloth].step_size = step_size;
    let surface = &surfaces[substep.cloth_count + setup.collider];
    (*surface).origin = (*motion).origin;
    (*surface).step_size = step_size;
    (*surface).rotation = turn;
    (*surface).plane = vec4f(rotate((*motion).rotation, vec3f(0.0, 1.0, 0.0)), 0.0);
    let weight = select(0.0, setup.mass * length(substep.gravity), is_restarting(setup.cloth));
    start_collision(setup, (*motion).position, displacement, max((*motion).solid_load, weight), (*motion).cloth_contacts);
}
