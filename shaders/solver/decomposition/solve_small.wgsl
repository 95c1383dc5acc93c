// The thread of each small component's root solves it, by conjugate gradients with the block Jacobi preconditioner. The root
// of a large component only lists it, for the island's workgroups.

//#import collision/types
//#import common/constraint_filter
//#import common/scratch
//#import common/solve_phase
//#import common/types
//#import common/uniforms
//#import forces/types
//#import solver/decomposition/union_find
//#import solver/pcg/spmv_rows
//#import solver/pcg/spring_rows
//#import solver/preconditioner/block_jacobi
//#import solver/types
//#import tuning/solver

@group(0) @binding(0) var<storage, read_write> components: array<ComponentVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> blocks: array<Block>;
@group(0) @binding(4) var<storage> far_entries: array<FarEntry>;
@group(0) @binding(5) var<storage> springs: array<HalfSpring>;
@group(0) @binding(6) var<storage> contacts: array<Contact>;
@group(0) @binding(7) var<storage, read_write> scratch: array<vec3f>;

// Links the component's vertices in order, and starts them from zero. Returns the floor of its convergence test.
fn link_members(root: u32) -> f32 {
    var next = NONE;
    var min_change_norm = 0.0;
    for (var end = atomicLoad(&components[root].last) + 1u; end > root; end--) {
        let vertex = end - 1u;
        if parent_of(vertex) == root {
            components[vertex].next = next;
            next = vertex;
            scratch[scratch_index(SOLUTION, vertex)] = vec3f();
            scratch[scratch_index(PRODUCT, vertex)] = vec3f();
            let setup = cloths[components[vertex].cloth].setup;
            let change = FREE_FLOOR_FRACTION * setup.min_acceleration * substep.duration;
            min_change_norm += rows[vertex].mass_area * setup.density * change * change;
        }
    }
    return min_change_norm;
}

// Steps along the search direction p, which is in PRECONDITIONED_RESIDUAL. Leaves z in DIRECTION, and returns r·z.
fn step_members(root: u32, alpha: f32) -> f32 {
    var residual_norm = 0.0;
    for (var vertex = root; vertex != NONE; vertex = components[vertex].next) {
        scratch[scratch_index(SOLUTION, vertex)] += alpha * scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
        scratch[scratch_index(RESIDUAL, vertex)] -= alpha * scratch[scratch_index(PRODUCT, vertex)];
        let constraint = load_filter(vertex);
        let residual = apply_filter(constraint, scratch[scratch_index(RESIDUAL, vertex)]);
        let z = apply_filter(constraint, apply_block_jacobi(vertex, residual));
        scratch[scratch_index(DIRECTION, vertex)] = z;
        residual_norm += dot(residual, z);
    }
    return residual_norm;
}

// Makes the next search direction p and multiplies it. Returns p·A p.
fn multiply_members(root: u32, beta: f32) -> f32 {
    for (var vertex = root; vertex != NONE; vertex = components[vertex].next) {
        let direction = &scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
        *direction = scratch[scratch_index(DIRECTION, vertex)] + beta * *direction;
    }
    var curvature = 0.0;
    for (var vertex = root; vertex != NONE; vertex = components[vertex].next) {
        let direction = scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
        var product = row_product(vertex, direction, far_entry_scale(components[vertex].cloth), PHASE_ITERATION, false);
        if HAS_FAR_SPRINGS {
            product += spring_product(vertex, direction);
        }
        scratch[scratch_index(PRODUCT, vertex)] = product;
        curvature += dot(direction, product);
    }
    return curvature;
}

// Returns the iterations.
fn solve_component(root: u32) -> u32 {
    var reference_norm = link_members(root);
    var alpha = 0.0;
    var last_norm = 0.0;
    var iterations = 0u;
    loop {
        let residual_norm = step_members(root, alpha);
        // The test has nothing to measure against before the first step.
        let limit = select(substep.tolerance * substep.tolerance * reference_norm, 0.0, iterations == 0u);
        if !(residual_norm > max(limit, 1e-32)) || iterations == substep.max_iterations {
            break;
        }
        let curvature = multiply_members(root, select(residual_norm / last_norm, 0.0, iterations == 0u));
        alpha = select(0.0, residual_norm / curvature, curvature > 0.0);
        reference_norm += alpha * residual_norm;
        last_norm = residual_norm;
        iterations++;
    }
    return iterations;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let root = id.x;
    if parent_of(root) != root {
        return;
    }
    if atomicLoad(&components[root].size) > MAX_SMALL_COMPONENT {
        components[root].next = atomicExchange(&components[components[root].island].first_large, root);
        return;
    }
    let iterations = solve_component(root);
    for (var vertex = root; vertex != NONE; vertex = components[vertex].next) {
        atomicAdd(&components[cloths[components[vertex].cloth].setup.first_vertex].small_rows, iterations);
    }
}
