// Air on a rope, by the cross-flow principle (Hoerner 1965): each segment is a cylinder, whose pressure drag follows only
// the part of the airflow that crosses it. A vertex takes half of each of its segments.

//#import common/history
//#import common/math
//#import common/scratch
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import forces/aerodynamics
//#import forces/types
//#import tuning/forces

@group(0) @binding(0) var<storage> rope_vertices: array<RopeVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage, read_write> scratch: array<vec3f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let vertex = rope_vertices[id.x].vertex;
    if vertex == NONE {
        return;
    }
    let cloth = rope_vertices[id.x].cloth;
    let position = scratch[scratch_index(PREDICTED_POSITION, vertex)];
    let airflow = wind_at(cloths[cloth].state.origin, position) + cloths[cloth].setup.air_velocity
        - scratch[scratch_index(PREDICTED_VELOCITY, vertex)];
    var resistance = mat3x3f();
    for (var corner = rows[vertex].first_corner; corner < rows[vertex].corner_end; corner++) {
        let segment = scratch[scratch_index(PREDICTED_POSITION, corners[corner].neighbour)] - position;
        let along = outer(unit(segment), unit(segment));
        let across = IDENTITY - along;
        resistance += (across * (CYLINDER_DRAG_COEFFICIENT * length(across * airflow))
            + along * (ROPE_SKIN_FRICTION_COEFFICIENT * length(airflow))) * (0.5 * length(segment));
    }
    let diameter = 2.0 * cloths[cloth].setup.clearance;
    let drag = resistance * (implicit_step_size(cloth) * 0.5 * substep.air_density * diameter);
    // Twice the drag is the derivative of a force that is quadratic in speed.
    let block = pack_symmetric(drag * 2.0);
    scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] += drag * airflow;
    scratch[scratch_index(ROW_SUM, vertex)] += block.diagonal;
    scratch[scratch_index(ROW_SUM + 1u, vertex)] += block.below;
}
