// Adds to the product the springs between vertices that share no edge. Returns what that adds to the sums.

//#import common/scratch

fn far_pull(range: vec2u) -> vec4f {
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = scratch[at(PRECONDITIONED_RESIDUAL, vertex)];
        var product = vec3f();
        let end = springs[vertex + 1u].other;
        for (var index = springs[vertex].other; index < end; index++) {
            if springs[index].axial != 0.0 {
                let spring = springs[index];
                let apart = own - scratch[at(PRECONDITIONED_RESIDUAL, spring.other)];
                product += (spring.axial - spring.lateral) * dot(spring.direction, apart) * spring.direction + spring.lateral * apart;
            }
        }
        let constraint = load_constraint(vertex);
        scratch[at(PRODUCT, vertex)] += product * f32(constraint.count != 3.0);
        sums += vec4f(free_part(constraint, product), dot(own, product));
    }
    return sums;
}
