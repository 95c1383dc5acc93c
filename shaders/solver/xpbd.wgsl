// XPBD: projects the constraints of one colour, once, with Macklin's compliance and damping.

@group(0) @binding(0) var<storage> projections: array<Projection>;
@group(0) @binding(1) var<storage, read_write> trials: array<Trial>;

// The four vertices' positions relative to the first's start, their travels, and their inverse masses.
var<private> starts: mat4x3f;
var<private> travels: mat4x3f;
var<private> inverse_masses: vec4f;
var<private> energy: f32;

fn place(corner: u32) -> vec3f {
    return starts[corner] + (travels[corner] - travels[0]);
}

fn project(violation: f32, gradients: mat4x3f, stiffness: f32, damping: f32) {
    let dt = substep.duration;
    var mobility = 0.0;
    var travel = 0.0;
    for (var corner = 0; corner < 4; corner++) {
        mobility += inverse_masses[corner] * dot(gradients[corner], gradients[corner]);
        travel += dot(gradients[corner], travels[corner]);
    }
    let multiplier = -stiffness * dt * (dt * violation + damping * travel) / (1.0 + stiffness * dt * (dt + damping) * mobility);
    for (var corner = 0; corner < 4; corner++) {
        travels[corner] += gradients[corner] * (inverse_masses[corner] * multiplier);
    }
    energy += 0.5 * stiffness * violation * violation;
}

fn project_triangle(own: Projection) {
    for (var part = 0; part < 3; part++) {
        let f = deformation(place(1u), place(2u), own.shape.xy, own.shape.zw);
        let a = strain_gradients(f, own.shape.xy)[part];
        let b = strain_gradients(f, own.shape.zw)[part];
        project(membrane_strain(f)[part], mat4x3f(-a - b, a, b, vec3f()), own.stiffness[part], own.damping);
    }
}

fn project_hinge(own: Projection) {
    let shape = HingeShape(place(1u), place(2u), place(3u));
    let normals = mat2x3f(cross(shape.edge, shape.first_tip), cross(shape.second_tip, shape.edge));
    let levers = length(shape.edge) / max(vec2f(dot(normals[0], normals[0]), dot(normals[1], normals[1])), vec2f(own.shape.z * own.shape.z));
    let tips = mat2x3f(normals[0] * levers.x, normals[1] * levers.y);
    let end = tips * -vec2f(dot(shape.first_tip, shape.edge), dot(shape.second_tip, shape.edge)) / max(dot(shape.edge, shape.edge), 1e-30);
    project(bend_angle(shape, own.shape.xy), mat4x3f(-end - tips[0] - tips[1], end, tips[0], tips[1]), own.stiffness.x, own.damping);
}

fn project_spring(own: Projection) {
    let law = spring_law(own.kind, own.shape.x, own.stiffness.x, own.shape.y, length(place(1u)));
    let stretch = length(place(1u)) - own.shape.x;
    // The secant stiffness gives any law's force.
    let stiffness = select(law.y, law.x / stretch, abs(stretch) > 1e-9);
    project(stretch, mat4x3f(-unit(place(1u)), unit(place(1u)), vec3f(), vec3f()), stiffness, own.damping);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let own = projections[turn.x * 64u * groups.x + id.x];
    if own.kind == NONE {
        return;
    }
    let count = select(2u, 3u + own.kind - PROJECT_TRIANGLE, own.kind >= PROJECT_TRIANGLE);
    for (var corner = 0u; corner < count; corner++) {
        starts[corner] = trials[own.vertices[corner]].position - trials[own.vertices.x].position;
        travels[corner] = trials[own.vertices[corner]].shift;
        inverse_masses[corner] = trials[own.vertices[corner]].inverse_mass;
    }
    if own.kind == PROJECT_TRIANGLE {
        project_triangle(own);
    } else if own.kind == PROJECT_HINGE {
        project_hinge(own);
    } else {
        project_spring(own);
    }
    for (var corner = 0u; corner < count; corner++) {
        trials[own.vertices[corner]].shift = travels[corner];
    }
    trials[own.vertices.x].energy += energy;
}
