// The pressure in closed cloth, on a third of each triangle round a vertex.

//#import common/history
//#import common/math
//#import common/scratch
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> pressure_vertices: array<PressureVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage> corners: array<Corner>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;

// Past this multiple of its rest area a vertex is pushed no harder, or a weak balloon would grow without end.
const MOST_SWELLING = 4.0;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let own = pressure_vertices[id.x];
    if own.vertex == NONE {
        return;
    }
    let row = rows[own.vertex];
    let position = scratch[at(PREDICTED_POSITION, own.vertex)];
    var area = vec3f();
    for (var corner = row.first_corner; corner < row.corner_end; corner++) {
        let spoke = scratch[at(PREDICTED_POSITION, corners[corner].neighbour)] - position;
        let next = scratch[at(PREDICTED_POSITION, corners[next_corner(row, corner)].neighbour)] - position;
        area += cross(spoke, next) * (f32(any(corners[corner].gradient != vec2f())) / 6.0);
    }
    let force = own.outwards * cloth_inputs[own.cloth].pressure * min(length(area), MOST_SWELLING * row.area);
    scratch[at(EXTERNAL_IMPULSE, own.vertex)] += substep.external_weight * implicit_step_size(own.cloth) * force * unit(area);
}
