// PRODUCT = A · PRECONDITIONED_RESIDUAL for a range of vertices. Returns their sums for the reduction.

//#import collision/response/adjacency
//#import common/history
//#import common/math
//#import common/scratch
//#import common/types
//#import common/uniforms

// A held vertex's row matters only in the first round, which leaves it as it will stay.
fn multiply(cloth: u32, range: vec2u, is_first_round: bool) -> vec4f {
    let step_size = implicit_step_size(cloth);
    let viscous_span = step_size * (step_size + cloths[cloth].setup.damping);
    let has_far_entries = cloths[cloth].setup.bending_in_matrix == BENDING_FAR;
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_constraint(vertex);
        if constraint.count == 3.0 && !is_first_round {
            continue;
        }
        let own = scratch[at(PRECONDITIONED_RESIDUAL, vertex)];
        var product = symmetric(load_packed(GROUNDED, vertex)) * own;
        // Stiffness multiplies differences, so that its round-off cannot swamp the mass.
        let end = rows[vertex].corner_end;
        for (var corner = rows[vertex].first_corner; corner < end; corner++) {
            let block = blocks[corner];
            product += block_entries(block) * (scratch[at(PRECONDITIONED_RESIDUAL, block.last.y)] - own);
        }
        if has_far_entries {
            let far_end = rows[vertex].far_end;
            for (var far = rows[vertex].first_far; far < far_end; far++) {
                let pair = far_entries[far].pair;
                product += viscous_span * bitcast<f32>(pair.y) * (scratch[at(PRECONDITIONED_RESIDUAL, pair.x)] - own);
            }
        }
        if HAS_CONTACTS {
            for (var link = first_link(vertex); link != NONE; link = next_link(link)) {
                product += link_weight(link) * contacts[link / 4u].push;
            }
        }
        scratch[at(PRODUCT, vertex)] = product;
        sums += vec4f(free_part(constraint, product), dot(own, product));
    }
    return sums;
}
