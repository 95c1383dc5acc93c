// The filter S of the modified conjugate gradient method (Baraff and Witkin 1998), which removes a vertex's constrained
// directions from a vector.

//#import common/math
//#import common/scratch
//#import common/uniforms
// Expects from the kernel: scratch.

// `count` directions are constrained. With one, `axis` is the plane's normal; with two, it is the free line.
struct ConstraintFilter {
    count: f32,
    axis: vec3f,
}

fn load_filter(vertex: u32) -> ConstraintFilter {
    var constraint = ConstraintFilter(scratch[scratch_index(CONSTRAINED, vertex)].x, vec3f());
    if HAS_COMPONENTS {
        constraint.count = f32(u32(constraint.count) % COMPONENT_STRIDE);
    }
    if constraint.count != 0.0 {
        constraint.axis = scratch[scratch_index(CONSTRAINT_AXIS, vertex)];
    }
    return constraint;
}

// S v: the part of v that the constraint leaves free.
fn apply_filter(constraint: ConstraintFilter, v: vec3f) -> vec3f {
    let along = constraint.axis * dot(constraint.axis, v);
    return select(along, v - along, constraint.count < 2.0);
}

fn filter_matrix(constraint: ConstraintFilter) -> mat3x3f {
    return mat3x3f(
        apply_filter(constraint, IDENTITY[0]),
        apply_filter(constraint, IDENTITY[1]),
        apply_filter(constraint, IDENTITY[2]),
    );
}
