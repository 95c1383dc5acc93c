// The membrane and bending forces on the general force path, at the evaluation point, with as much of the membrane's
// Jacobian as the integrator takes. That Jacobian extrapolates the forces to the predicted state.

//#import common/block_matrix
//#import common/math
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/bending_force
//#import forces/constitutive
//#import forces/general_path
//#import forces/membrane
//#import forces/region_moduli
//#import forces/types
//#import tuning/forces

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> materials: array<Material>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> hinge_state: array<f32>;
@group(0) @binding(5) var<storage> internal_state: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(7) var<storage, read_write> evaluations: array<ForceEvaluation>;

// A triangle's matrix blocks for its two spokes.
fn triangle_blocks(
    response: MembraneResponse,
    corner: u32,
    damping: f32,
    step_size: f32,
    inverse_mass: f32,
) -> array<mat3x3f, 2> {
    let gradient = corners[corner].gradient;
    let next_gradient = corners[corner].next_gradient;
    let own_gradient = -gradient - next_gradient;
    let area = rest_area(gradient, next_gradient);
    let scale = step_size * (step_size + damping) * area;
    var tangent = response.tangent * scale;
    if substep.jacobian == JACOBIAN_LAPLACIAN {
        let k = response.moduli * scale;
        let laplacian = (k.xy + abs(k.z) + k.w) * own_gradient;
        return array(dot(laplacian, gradient) * IDENTITY, dot(laplacian, next_gradient) * IDENTITY);
    }
    var geometric = response.tension * own_gradient * (step_size * step_size * area);
    if substep.jacobian == JACOBIAN_ADAPTIVE {
        let squares = own_gradient * own_gradient + gradient * gradient + next_gradient * next_gradient;
        let springs = response.moduli.xyw * vec3f(squares, squares.x + squares.y) * area;
        let is_stiff =
            vec3f(springs * (step_size * (step_size + 2.0 * damping) * inverse_mass) > vec3f(EXPLICIT_LIMIT));
        tangent = mat3x3f(
            tangent[0] * is_stiff * is_stiff.x,
            tangent[1] * is_stiff * is_stiff.y,
            tangent[2] * is_stiff * is_stiff.z,
        );
        geometric *= max(is_stiff.x, is_stiff.y);
    }
    let material = response_gradients(response, own_gradient) * tangent;
    return array(
        material * transpose(response_gradients(response, gradient)) + dot(geometric, gradient) * IDENTITY,
        material * transpose(response_gradients(response, next_gradient)) + dot(geometric, next_gradient) * IDENTITY,
    );
}

// The force on the vertex from the triangle after a corner, and in w a third of the triangle's energy. Also adds the
// triangle's blocks to the matrix.
fn triangle_force(cloth: u32, vertex: u32, corner: u32, next: u32) -> vec4f {
    let gradient = corners[corner].gradient;
    let next_gradient = corners[corner].next_gradient;
    let area = rest_area(gradient, next_gradient);
    let own = evaluations[vertex];
    let a = evaluations[corners[corner].neighbour];
    let b = evaluations[corners[next].neighbour];
    let references = mat2x3f(a.reference - own.reference, b.reference - own.reference);
    var spokes = mat2x3f(a.position - own.position, b.position - own.position);
    let response = evaluate_membrane(
        cloth,
        corner,
        deformation_gradient(spokes[0], spokes[1], gradient, next_gradient),
        deformation_gradient(a.velocity - own.velocity, b.velocity - own.velocity, gradient, next_gradient),
        deformation_gradient(references[0], references[1], gradient, next_gradient),
    );
    if materials[cloth].membrane_model == MEMBRANE_COROTATED {
        spokes = references;
    }
    var force = response_gradients(response, gradient + next_gradient) * response.stress * area;
    force += bending_force(
        Spoke(spokes[0], vec3f(), hinge_state[HINGE_WORDS * spoke_hinge_at(corner) + HINGE_MOMENT]),
        Spoke(spokes[1], vec3f(), hinge_state[HINGE_WORDS * spoke_hinge_at(next) + HINGE_MOMENT]),
        hinge_state[HINGE_WORDS * rim_hinge_at(corner) + HINGE_MOMENT],
        area,
    );
    if substep.jacobian != JACOBIAN_NONE {
        let both = triangle_blocks(
            linearised(response, cloth, corner, own, a, b),
            corner,
            materials[cloth].damping,
            own.step_size,
            max(own.inverse_mass, max(a.inverse_mass, b.inverse_mass)),
        );
        store_block(corner, load_block(corner) + both[0]);
        store_block(next, load_block(next) + both[1]);
        force += (both[0] * (a.delta - own.delta) + both[1] * (b.delta - own.delta)) / own.step_size;
    }
    return vec4f(force, response.energy * area / 3.0);
}

// The response that the Jacobian is taken from. The simplified Newton method takes the first iteration's.
fn linearised(
    response: MembraneResponse,
    cloth: u32,
    corner: u32,
    own: ForceEvaluation,
    a: ForceEvaluation,
    b: ForceEvaluation,
) -> MembraneResponse {
    if substep.is_simplified_newton == 0u {
        return response;
    }
    let gradient = corners[corner].gradient;
    let next_gradient = corners[corner].next_gradient;
    let delta = deformation_gradient(a.delta - own.delta, b.delta - own.delta, gradient, next_gradient);
    return evaluate_membrane(
        cloth,
        corner,
        deformation_gradient(a.position - own.position, b.position - own.position, gradient, next_gradient)
            - delta * own.step_size,
        deformation_gradient(a.velocity - own.velocity, b.velocity - own.velocity, gradient, next_gradient) - delta,
        response.base,
    );
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if skips_general_path(tile.cloth, tile.first_vertex) {
        return;
    }
    let has_membrane = materials[tile.cloth].membrane_model != MEMBRANE_NONE;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let row = rows[vertex];
        for (var corner = row.first_corner; corner < row.corner_end; corner++) {
            store_block(corner, mat3x3f());
        }
        var sum = vec4f();
        for (var corner = row.first_corner; corner < row.corner_end && has_membrane; corner++) {
            sum += triangle_force(tile.cloth, vertex, corner, next_corner(row, corner));
        }
        evaluations[vertex].force = sum.xyz;
        evaluations[vertex].energy = sum.w;
        evaluations[vertex].far_stiffness = Packed3x3();
    }
}
