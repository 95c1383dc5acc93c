// The far springs' terms of the sparse matrix-vector product (SpMV). A far spring joins vertices that share no edge.

//#import common/constraint_filter
//#import common/scratch
//#import common/solve_phase
//#import common/uniforms
//#import solver/pcg/active_rows
// Expects from the kernel: scratch, springs.

// `own` is the vertex's entry of the vector.
fn spring_product(vertex: u32, own: vec3f) -> vec3f {
    var product = vec3f();
    let end = springs[vertex].column;
    for (var index = springs[vertex].other; index < end; index++) {
        let spring = springs[index];
        let difference = own - scratch[scratch_index(PRECONDITIONED_RESIDUAL, spring.column)];
        product += (spring.axial - spring.lateral) * dot(spring.direction, difference) * spring.direction
            + spring.lateral * difference;
    }
    return product;
}

// Adds to PRODUCT for a range of rows, and returns what that adds to the reduction's sums.
fn multiply_springs(range: vec2u, phase: u32, component: u32) -> vec4f {
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        if springs[vertex].column <= springs[vertex].other {
            continue;
        }
        let constraint = load_filter(vertex);
        if is_multiplied(vertex, constraint, phase, component) {
            let own = scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
            let product = spring_product(vertex, own);
            scratch[scratch_index(PRODUCT, vertex)] += product;
            sums += vec4f(apply_filter(constraint, product), dot(own, product));
        }
    }
    return sums;
}

// Whether any vertex from `first` up to `end` has a spring.
fn has_springs(first: u32, end: u32) -> bool {
    return springs[first].other != springs[end].other;
}
