// Updates the materials' internal variables at the start of a substep: the relaxing strains of hysteresis, and the
// plastic angle of each hinge that is bent past its yield curvature.

//#import common/tile
//#import common/types
//#import forces/dihedral
//#import forces/hysteresis
//#import forces/material_curves
//#import forces/membrane
//#import forces/membrane_models
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> materials: array<Material>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> hinges: array<Hinge>;
@group(0) @binding(5) var<storage> particles: array<Particle>;
@group(0) @binding(6) var<storage, read_write> internal_state: array<vec4f>;
@group(0) @binding(7) var<storage> cloths: array<Cloth>;

fn update_corners(cloth: u32, vertex: u32) {
    let row = rows[vertex];
    for (var corner = row.first_corner; corner < row.corner_end; corner++) {
        let spoke = particles[corners[corner].neighbour].position - particles[vertex].position;
        let next = particles[corners[next_corner(row, corner)].neighbour].position - particles[vertex].position;
        let total = model_strain(
            materials[cloth].membrane_model,
            deformation_gradient(spoke, next, corners[corner].gradient, corners[corner].next_gradient),
        );
        let strain = model_elastic_strain(cloth, corner, total);
        for (var component = 0u; component < 3u; component++) {
            let entry = materials[cloth].corner_state_offset + CORNER_STATE_SIZE * corner + component;
            internal_state[entry] += relaxation_fractions() * (strain[component] - internal_state[entry]);
        }
    }
}

fn update_hinge(cloth: u32, index: u32) {
    let hinge = hinges[index];
    let base = particles[hinge.vertices.x].position;
    let edge = particles[hinge.vertices.y].position - base;
    let angle = bend_angle(
        HingeShape(edge, particles[hinge.vertices.z].position - base, particles[hinge.vertices.w].position - base),
        hinge.rest_angle,
    );
    let entry = materials[cloth].hinge_state_offset + HINGE_STATE_SIZE * index;
    if materials[cloth].yield_curvature > 0.0 {
        let elastic = materials[cloth].yield_curvature * hinge_width(hinge, edge);
        internal_state[entry + 1u].x = clamp(internal_state[entry + 1u].x, angle - elastic, angle + elastic);
    }
    internal_state[entry] += relaxation_fractions() * (angle - internal_state[entry + 1u].x - internal_state[entry]);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let is_elastic = materials[tile.cloth].hysteresis == 0.0 && materials[tile.cloth].yield_curvature == 0.0;
    if is_elastic || cloths[tile.cloth].state.is_asleep != 0u {
        return;
    }
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        update_corners(tile.cloth, vertex);
    }
    for (var hinge = tile.first_hinge + thread; hinge < tile.hinge_end; hinge += TILE_THREADS) {
        update_hinge(tile.cloth, hinge);
    }
}
