// Gives each body its solved velocities, and its path for continuous collision detection. `bodies/finish` moves it.

//#import bodies/kinematics
//#import bodies/types
//#import collision/types
//#import common/history
//#import common/scratch
//#import common/solution
//#import common/solve_phase
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> bodies: array<Body>;
@group(0) @binding(2) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> surfaces: array<Surface>;
@group(0) @binding(4) var<storage, read_write> points: array<Point>;

fn take_solution(body: u32, state: ClothState) {
    let setup = bodies[body].setup;
    let motion = &bodies[body].motion;
    let spin_row = setup.row + 1u;
    let change = solved_velocity_change(state, setup.row);
    let spin_change = scratch[scratch_index(SOLUTION, spin_row)]
        + state.alpha * scratch[scratch_index(PRECONDITIONED_RESIDUAL, spin_row)] + state.angular_correction;
    scratch[scratch_index(PRECONDITIONED_RESIDUAL, setup.row)] = change;
    scratch[scratch_index(PRECONDITIONED_RESIDUAL, spin_row)] = spin_change;

    let predicted = scratch[scratch_index(PREDICTED_VELOCITY, setup.row)];
    (*motion).velocity_change = (predicted - (*motion).velocity) + change;
    (*motion).velocity = predicted + change;
    (*motion).angular_velocity_change = spin_change;
    (*motion).angular_velocity += spin_change;
    let predicted_rotation = turned((*motion).rotation, surfaces[substep.cloth_count + setup.collider].rotation);
    let angular_momentum = world_inertia(setup, predicted_rotation) * (*motion).angular_velocity;
    (*motion).angular_momentum_change = angular_momentum - (*motion).angular_momentum;
    (*motion).angular_momentum = angular_momentum;
    let history = history_weight(setup.cloth);
    let step_size = implicit_step_size(setup.cloth);
    (*motion).position_change = history * (*motion).position_change + step_size * (*motion).velocity;
    (*motion).rotation_change = history * (*motion).rotation_change + step_size * (*motion).angular_velocity;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let setup = bodies[id.x].setup;
    if setup.mass == 0.0 {
        return;
    }
    let motion = &bodies[id.x].motion;
    let state = cloths[setup.cloth].state;
    // After an overflow the body stops where it is, so that no NaN spreads.
    if state.is_asleep != 0u || state.phase == PHASE_FAILED {
        var stopped = BodyMotion();
        stopped.origin = (*motion).origin;
        stopped.position = (*motion).position;
        stopped.rotation = (*motion).rotation;
        stopped.was_touched = 1u;
        stopped.solid_load = (*motion).solid_load;
        stopped.cloth_contacts = (*motion).cloth_contacts;
        stopped.slips = (*motion).slips;
        *motion = stopped;
    } else {
        take_solution(id.x, state);
    }
    points[setup.row].displacement = (*motion).position_change;
    surfaces[substep.cloth_count + setup.collider].rotation = (*motion).rotation_change;
}
