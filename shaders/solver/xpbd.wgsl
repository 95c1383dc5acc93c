// Extended position-based dynamics (XPBD; Macklin, Müller and Chentanez 2016): projects the constraints of one colour
// once, with compliance and damping.

//#import common/math
//#import common/types
//#import common/uniforms
//#import forces/dihedral
//#import forces/membrane
//#import forces/membrane_stress
//#import forces/spring_laws
//#import forces/types
//#import forces/wrinkling
//#import solver/types

@group(0) @binding(0) var<storage> xpbd_constraints: array<XpbdConstraint>;
@group(0) @binding(1) var<storage, read_write> evaluations: array<ForceEvaluation>;

// The four vertices' start positions relative to the first's, their displacements, and their inverse masses.
var<private> starts: array<vec3f, 4>;
var<private> displacements: array<vec3f, 4>;
var<private> inverse_masses: array<f32, 4>;
var<private> energy: f32;

fn current_position(corner: u32) -> vec3f {
    return starts[corner] + (displacements[corner] - displacements[0]);
}

fn project(violation: f32, gradients: mat4x3f, stiffness: f32, damping: f32) {
    let dt = substep.duration;
    var inverse_mass = 0.0;
    var displacement = 0.0;
    for (var corner = 0; corner < 4; corner++) {
        inverse_mass += inverse_masses[corner] * dot(gradients[corner], gradients[corner]);
        displacement += dot(gradients[corner], displacements[corner]);
    }
    let multiplier = -stiffness * dt * (dt * violation + damping * displacement)
        / (1.0 + stiffness * dt * (dt + damping) * inverse_mass);
    for (var corner = 0; corner < 4; corner++) {
        displacements[corner] += gradients[corner] * (inverse_masses[corner] * multiplier);
    }
    energy += 0.5 * stiffness * violation * violation;
}

// Each strain is a constraint, whose violation gives the membrane's stress at the tangent stiffness.
fn project_triangle(constraint: XpbdConstraint) {
    let material = constraint.membrane;
    let area = rest_area(constraint.shape.xy, constraint.shape.zw);
    let load = buckling_load(material, constraint.shape.xy, constraint.shape.zw, area);
    for (var component = 0; component < 3; component++) {
        let f =
            deformation_gradient(current_position(1u), current_position(2u), constraint.shape.xy, constraint.shape.zw);
        let a = strain_gradients(f, constraint.shape.xy)[component];
        let b = strain_gradients(f, constraint.shape.zw)[component];
        let strain = membrane_strain(f);
        let elastic = elastic_strain(material, load, strain);
        let modulus = tangent_moduli(membrane_tangent(taut_moduli(material, elastic), strain, elastic))[component][component];
        let violation = membrane_stress(material, strain, elastic)[component] / max(modulus, 1e-12);
        project(violation, mat4x3f(-a - b, a, b, vec3f()), modulus * area, constraint.damping);
    }
}

fn project_hinge(constraint: XpbdConstraint) {
    let shape = HingeShape(current_position(1u), current_position(2u), current_position(3u));
    let normals = mat2x3f(cross(shape.edge, shape.first_tip), cross(shape.second_tip, shape.edge));
    let inverse_heights = length(shape.edge) / max(
        vec2f(dot(normals[0], normals[0]), dot(normals[1], normals[1])),
        vec2f(constraint.shape.z * constraint.shape.z),
    );
    let tips = mat2x3f(normals[0] * inverse_heights.x, normals[1] * inverse_heights.y);
    let end = tips * -vec2f(dot(shape.first_tip, shape.edge), dot(shape.second_tip, shape.edge))
        / max(dot(shape.edge, shape.edge), 1e-30);
    project(
        bend_angle(shape, constraint.shape.xy),
        mat4x3f(-end - tips[0] - tips[1], end, tips[0], tips[1]),
        constraint.stiffness,
        constraint.damping,
    );
}

fn project_spring(constraint: XpbdConstraint) {
    let law = spring_law(
        constraint.kind,
        constraint.shape.x,
        constraint.stiffness,
        constraint.shape.y,
        length(current_position(1u)),
    );
    let stretch = length(current_position(1u)) - constraint.shape.x;
    // The secant stiffness reproduces the force of any spring law.
    let stiffness = select(law.y, law.x / stretch, abs(stretch) > 1e-9);
    project(
        stretch,
        mat4x3f(-unit(current_position(1u)), unit(current_position(1u)), vec3f(), vec3f()),
        stiffness,
        constraint.damping,
    );
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let constraint = xpbd_constraints[pass_index.x * 64u * groups.x + id.x];
    if constraint.kind == NONE {
        return;
    }
    let count = select(2u, 3u + constraint.kind - XPBD_TRIANGLE, constraint.kind >= XPBD_TRIANGLE);
    for (var corner = 0u; corner < count; corner++) {
        starts[corner] = evaluations[constraint.vertices[corner]].position
            - evaluations[constraint.vertices.x].position;
        displacements[corner] = evaluations[constraint.vertices[corner]].delta;
        inverse_masses[corner] = evaluations[constraint.vertices[corner]].inverse_mass;
    }
    if constraint.kind == XPBD_TRIANGLE {
        project_triangle(constraint);
    } else if constraint.kind == XPBD_HINGE {
        project_hinge(constraint);
    } else {
        project_spring(constraint);
    }
    for (var corner = 0u; corner < count; corner++) {
        evaluations[constraint.vertices[corner]].delta = displacements[corner];
    }
    evaluations[constraint.vertices.x].energy += energy;
}
