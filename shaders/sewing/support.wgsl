// While a garment is sewn: keeps its held edges and seams in their half-spaces, and gives its hanging panels their weight.

//#import common/history
//#import common/math
//#import common/scratch
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import forces/types
//#import sewing/types
//#import tuning/sewing

@group(0) @binding(0) var<storage> sewing_supports: array<SewingSupport>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> particles: array<Particle>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let support = sewing_supports[id.x];
    let vertex = support.vertex;
    if vertex == NONE {
        return;
    }
    let step_size = implicit_step_size(support.cloth);
    let mass = rows[vertex].mass_area * cloths[support.cloth].setup.density;
    let frame = cloth_inputs[support.cloth].sewing_progress;
    let progress = mix(frame.x, frame.y, substep.progress.y);
    let ending = smoothstep(SEWING_END, 1.0, progress);
    var impulse = step_size * mass * support.weight * HANGING_WEIGHT * (step(0.0, progress) - ending) * substep.gravity;

    let lifted = min(support.offset, support.offset * smoothstep(0.0, SEAM_LIFT_TIME, progress));
    let offset = mix(lifted, support.final_offset, ending);
    let start = support.start + (support.origin - cloths[support.cloth].state.origin);
    let depth = offset + dot(support.normal, start - scratch[scratch_index(PREDICTED_POSITION, vertex)]);
    if max(depth, offset + dot(support.normal, start - particles[vertex].position)) > 0.0 {
        // A secant stiffness, which limits the force.
        let stiffness = HOLD_FORCE * sqrt(rows[vertex].area) / max(depth, HOLD_DEPTH);
        let spring = substep.external_weight * step_size * stiffness;
        let block = pack_symmetric(outer(support.normal, support.normal) * (spring * step_size));
        impulse += spring * depth * support.normal;
        scratch[scratch_index(ROW_SUM, vertex)] += block.diagonal;
        scratch[scratch_index(ROW_SUM + 1u, vertex)] += block.below;
    }
    scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] += impulse;
}
