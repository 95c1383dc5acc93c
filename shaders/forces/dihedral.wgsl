// A hinge's dihedral angle, measured from rest. It is positive when both tips rise along their triangles' normals.

//#import common/math
//#import common/trigonometry

struct HingeShape {
    edge: vec3f,
    first_tip: vec3f,
    second_tip: vec3f,
}

// Subtracts the rest angle inside the arctangent, so that the jump at ±π is as far from rest as can be. A degenerate triangle
// has no normal, which makes `relative` zero in place of a unit vector, and the angle zero.
fn bend_angle(shape: HingeShape, rest: vec2f) -> f32 {
    let first_normal = unit(cross(shape.edge, shape.first_tip));
    let second_normal = unit(cross(shape.second_tip, shape.edge));
    let cosine = dot(first_normal, second_normal);
    let sine = dot(cross(second_normal, first_normal), unit(shape.edge));
    let relative = vec2f(cosine * rest.x + sine * rest.y, sine * rest.x - cosine * rest.y);
    return select(0.0, angle_of(relative), dot(relative, relative) > 0.25);
}

// The angular velocity of one triangle about the hinge's edge.
fn angular_rate(edge: vec3f, tip: vec3f, edge_rate: vec3f, tip_rate: vec3f, min_cross: f32) -> f32 {
    let normal = cross(edge, tip);
    let projection = dot(tip, edge) / max(dot(edge, edge), 1e-30);
    return length(edge) * dot(normal, tip_rate - projection * edge_rate)
        / max(dot(normal, normal), min_cross * min_cross);
}
