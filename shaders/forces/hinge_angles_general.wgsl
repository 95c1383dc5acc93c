// Bending, first pass, on the general force path: each hinge's angle at the evaluation point, for any model and
// material, split between its two triangles.

//#import common/tile
//#import common/types
//#import forces/dihedral
//#import forces/general_path
//#import forces/hysteresis
//#import forces/material_curves
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> materials: array<Material>;
@group(0) @binding(2) var<storage> hinges: array<Hinge>;
@group(0) @binding(3) var<storage> evaluations: array<ForceEvaluation>;
@group(0) @binding(4) var<storage> internal_state: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> hinge_state: array<f32>;

fn hinge_shape(a: vec3f, b: vec3f, c: vec3f, d: vec3f) -> HingeShape {
    return HingeShape(b - a, c - a, d - a);
}

fn bending_rate(shape: HingeShape, rate: HingeShape, min_cross: f32) -> f32 {
    return angular_rate(shape.edge, shape.first_tip, rate.edge, rate.first_tip, min_cross)
        - angular_rate(shape.edge, shape.second_tip, rate.edge, rate.second_tip, min_cross);
}

// The angle at which a linear, elastic hinge would have the same moment.
fn effective_angle(cloth: u32, index: u32) -> f32 {
    let hinge = hinges[index];
    let v = hinge.vertices;
    var shape = hinge_shape(
        evaluations[v.x].position,
        evaluations[v.y].position,
        evaluations[v.z].position,
        evaluations[v.w].position,
    );
    var angle = bend_angle(shape, hinge.rest_angle);
    if materials[cloth].membrane_model == MEMBRANE_COROTATED {
        let reference = hinge_shape(
            evaluations[v.x].reference,
            evaluations[v.y].reference,
            evaluations[v.z].reference,
            evaluations[v.w].reference,
        );
        let moved = HingeShape(
            shape.edge - reference.edge,
            shape.first_tip - reference.first_tip,
            shape.second_tip - reference.second_tip,
        );
        angle = bending_rate(reference, moved, hinge.min_cross);
        shape = reference;
    }
    if materials[cloth].hysteresis > 0.0 || materials[cloth].yield_curvature > 0.0 {
        let entry = materials[cloth].hinge_state_offset + HINGE_STATE_SIZE * index;
        let elastic_angle = angle - internal_state[entry + 1u].x;
        angle = apply_hysteresis(elastic_angle, internal_state[entry], materials[cloth].hysteresis).x;
    }
    var slope = 1.0;
    if materials[cloth].has_curves != 0u {
        let width = hinge_width(hinge, shape.edge);
        let curved = apply_curve(cloth, 3u, angle / width);
        angle = curved.x * width;
        slope = curved.y;
    }
    let rate = hinge_shape(
        evaluations[v.x].velocity,
        evaluations[v.y].velocity,
        evaluations[v.z].velocity,
        evaluations[v.w].velocity,
    );
    return angle + slope * materials[cloth].damping * bending_rate(shape, rate, hinge.min_cross);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if skips_general_path(tile.cloth, tile.first_vertex) {
        return;
    }
    for (var hinge = tile.first_hinge + thread; hinge < tile.hinge_end; hinge += TILE_THREADS) {
        let angle = effective_angle(tile.cloth, hinge);
        let first = hinges[hinge].share * angle + hinge_state[HINGE_WORDS * hinge + HINGE_TILT];
        hinge_state[HINGE_WORDS * hinge] = first;
        hinge_state[HINGE_WORDS * hinge + 1u] = angle - first;
    }
}
