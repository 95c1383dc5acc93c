// A given pressure inside closed cloth, acting on a third of each triangle around a vertex.

//#import common/history
//#import common/math
//#import common/scratch
//#import common/types
//#import common/uniforms
//#import forces/types
//#import tuning/forces

@group(0) @binding(0) var<storage> pressure_vertices: array<PressureVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage> corners: array<Corner>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let entry = pressure_vertices[id.x];
    if entry.vertex == NONE {
        return;
    }
    // `forces/sealed_air` finds the pressure of sealed air.
    if cloths[entry.cloth].setup.sealed_table != NONE {
        return;
    }
    let row = rows[entry.vertex];
    let position = scratch[scratch_index(PREDICTED_POSITION, entry.vertex)];
    var area = vec3f();
    for (var corner = row.first_corner; corner < row.corner_end; corner++) {
        let spoke = scratch[scratch_index(PREDICTED_POSITION, corners[corner].neighbour)] - position;
        let next = scratch[scratch_index(PREDICTED_POSITION, corners[next_corner(row, corner)].neighbour)] - position;
        area += cross(spoke, next) * (f32(any(corners[corner].gradient != vec2f())) / 6.0);
    }
    let force = entry.outwards * cloth_inputs[entry.cloth].pressure
        * min(length(area), MAX_PRESSURE_AREA_RATIO * row.area);
    scratch[scratch_index(EXTERNAL_IMPULSE, entry.vertex)] += substep.external_weight
        * implicit_step_size(entry.cloth) * force * unit(area);
}
