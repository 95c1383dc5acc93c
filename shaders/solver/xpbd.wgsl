// XPBD: projects the constraints of one colour, once, with Macklin's compliance and damping.

//#import common/math
//#import common/types
//#import common/uniforms
//#import forces/dihedral
//#import forces/membrane
//#import forces/spring_laws
//#import forces/types
//#import solver/types

@group(0) @binding(0) var<storage> xpbd_constraints: array<XpbdConstraint>;
@group(0) @binding(1) var<storage, read_write> evaluations: array<ForceEvaluation>;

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
    var displacement = 0.0;
    for (var corner = 0; corner < 4; corner++) {
        mobility += inverse_masses[corner] * dot(gradients[corner], gradients[corner]);
        displacement += dot(gradients[corner], travels[corner]);
    }
    let multiplier = -stiffness * dt * (dt * violation + damping * displacement) / (1.0 + stiffness * dt * (dt + damping) * mobility);
    for (var corner = 0; corner < 4; corner++) {
        travels[corner] += gradients[corner] * (inverse_masses[corner] * multiplier);
    }
    energy += 0.5 * stiffness * violation * violation;
}

fn project_triangle(own: XpbdConstraint) {
    for (var part = 0; part < 3; part++) {
        let f = deformation(place(1u), place(2u), own.shape.xy, own.shape.zw);
        let a = strain_gradients(f, own.shape.xy)[part];
        let b = strain_gradients(f, own.shape.zw)[part];
        project(membrane_strain(f)[part], mat4x3f(-a - b, a, b, vec3f()), own.stiffness[part], own.damping);
    }
}

fn project_hinge(own: XpbdConstraint) {
    let shape = HingeShape(place(1u), place(2u), place(3u));
    let normals = mat2x3f(cross(shape.edge, shape.first_tip), cross(shape.second_tip, shape.edge));
    let levers = length(shape.edge) / max(vec2f(dot(normals[0], normals[0]), dot(normals[1], normals[1])), vec2f(own.shape.z * own.shape.z));
    let tips = mat2x3f(normals[0] * levers.x, normals[1] * levers.y);
    let end = tips * -vec2f(dot(shape.first_tip, shape.edge), dot(shape.second_tip, shape.edge)) / max(dot(shape.edge, shape.edge), 1e-30);
    project(bend_angle(shape, own.shape.xy), mat4x3f(-end - tips[0] - tips[1], end, tips[0], tips[1]), own.stiffness.x, own.damping);
}

fn project_spring(own: XpbdConstraint) {
    let law = spring_law(own.kind, own.shape.x, own.stiffness.x, own.shape.y, length(place(1u)));
    let stretch = length(place(1u)) - own.shape.x;
    // The secant stiffness gives any law's force.
    let stiffness = select(law.y, law.x / stretch, abs(stretch) > 1e-9);
    project(stretch, mat4x3f(-unit(place(1u)), unit(place(1u)), vec3f(), vec3f()), stiffness, own.damping);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let own = xpbd_constraints[pass_index.x * 64u * groups.x + id.x];
    if own.kind == NONE {
        return;
    }
    let count = select(2u, 3u + own.kind - XPBD_TRIANGLE, own.kind >= XPBD_TRIANGLE);
    for (var corner = 0u; corner < count; corner++) {
        starts[corner] = evaluations[own.vertices[corner]].position - evaluations[own.vertices.x].position;
        travels[corner] = evaluations[own.vertices[corner]].shift;
        inverse_masses[corner] = evaluations[own.vertices[corner]].inverse_mass;
    }
    if own.kind == XPBD_TRIANGLE {
        project_triangle(own);
    } else if own.kind == XPBD_HINGE {
        project_hinge(own);
    } else {
        project_spring(own);
    }
    for (var corner = 0u; corner < count; corner++) {
        evaluations[own.vertices[corner]].shift = travels[corner];
    }
    evaluations[own.vertices.x].energy += energy;
}
