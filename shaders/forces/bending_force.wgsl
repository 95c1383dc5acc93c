// Turns the bending moments on a triangle's edges into a force on one of its vertices.

//#import common/math

// An edge from the vertex to a neighbour: its vector, that vector's rate of change, and its hinge's moment.
struct Spoke {
    offset: vec3f,
    rate: vec3f,
    moment: f32,
}

// The force on the vertex between spokes a and b. The rim is the edge opposite that vertex.
fn bending_force(a: Spoke, b: Spoke, rim_moment: f32, area: f32) -> vec3f {
    let rim = a.offset - b.offset;
    let normal = cross(a.offset, b.offset);
    let torque = a.moment * dot(unit(a.offset), rim) - b.moment * dot(unit(b.offset), rim) - rim_moment * length(rim);
    // A triangle crushed below half its area gets no more leverage.
    return normal * select(0.0, torque / max(dot(normal, normal), area * area), area > 0.0);
}
