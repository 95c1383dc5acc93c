// The kinetic, gravitational and elastic energy at the end of the last substep.

//#import common/types
//#import common/uniforms
//#import forces/membrane
//#import forces/membrane_stress
//#import forces/region_moduli
//#import forces/wrinkling
//#import output/bending_energy
//#import output/query
//#import output/types

@group(0) @binding(0) var<storage> request: QueryRequest;
@group(0) @binding(1) var<storage> tiles: array<Tile>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> rows: array<Row>;
@group(0) @binding(5) var<storage> corners: array<Corner>;
@group(0) @binding(6) var<storage> hinge_state: array<f32>;
@group(0) @binding(7) var<storage, read_write> results: array<QueryResult>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= request.count {
        return;
    }
    let tile = query_tile(id.x);
    let cloth = cloths[tile.cloth];
    let range = query_vertices(id.x);
    var energy = vec3f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let row = rows[vertex];
        let position = particles[vertex].position;
        let velocity = particles[vertex].velocity;
        let fall = dot(substep.gravity, cloth.state.origin + position);
        energy += row.mass_area * cloth.setup.density * vec3f(0.5 * dot(velocity, velocity), -fall, 0.0);
        for (var index = row.first_corner; index < row.corner_end; index++) {
            let corner = corners[index];
            let spoke = particles[corner.neighbour].position - position;
            let next = particles[corners[next_corner(row, index)].neighbour].position - position;
            let f = deformation_gradient(spoke, next, corner.gradient, corner.next_gradient);
            let material = material_at(cloth.setup.membrane, cloth.setup.first_region, index);
            let area = rest_area(corner.gradient, corner.next_gradient);
            let load = buckling_load(material, corner.gradient, corner.next_gradient, area);
            let strain = membrane_strain(f);
            energy.z += membrane_energy(material, load, strain, elastic_strain(material, load, strain)) * area / 3.0;
        }
    }
    energy.z += bending_energy(id.x);
    results[id.x] = QueryResult(energy, 0u, vec3f(), 0u);
}
