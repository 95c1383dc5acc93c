// The far springs' terms of the sparse matrix-vector product (SpMV). A far spring joins vertices that share no edge.

//#import common/constraint_filter
//#import common/scratch
// Expects from the kernel: scratch, springs.

// Adds to PRODUCT for a range of rows, and returns what that adds to the reduction's sums.
fn multiply_springs(range: vec2u) -> vec4f {
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
        var product = vec3f();
        let end = springs[vertex + 1u].other;
        for (var index = springs[vertex].other; index < end; index++) {
            if springs[index].axial != 0.0 {
                let spring = springs[index];
                let difference = own - scratch[scratch_index(PRECONDITIONED_RESIDUAL, spring.other)];
                product += (spring.axial - spring.lateral) * dot(spring.direction, difference) * spring.direction
                    + spring.lateral * difference;
            }
        }
        let constraint = load_filter(vertex);
        scratch[scratch_index(PRODUCT, vertex)] += product * f32(constraint.count != 3.0);
        sums += vec4f(apply_filter(constraint, product), dot(own, product));
    }
    return sums;
}

// Whether any vertex from `first` up to `end` has a spring.
fn has_springs(first: u32, end: u32) -> bool {
    return springs[first].other != springs[end].other;
}
