// PRODUCT = A · PROBE for a range of vertices. Returns their sums for the reduction.

// A held vertex's row matters only in the first round, which leaves it as it will stay.
fn multiply(cloth: u32, range: vec2u, is_first_round: bool) -> vec4f {
    let span = implicit_span(cloth);
    let viscous_span = span * (span + cloths[cloth].setup.damping);
    let has_far_entries = cloths[cloth].setup.bending_in_matrix == BENDING_FAR;
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_constraint(vertex);
        if constraint.count == 3.0 && !is_first_round {
            continue;
        }
        let own = work[at(PROBE, vertex)];
        var product = symmetric(load_packed(GROUNDED, vertex)) * own;
        // Stiffness multiplies differences, so that its round-off cannot swamp the mass.
        let end = rows[vertex].corner_end;
        for (var corner = rows[vertex].first_corner; corner < end; corner++) {
            let block = blocks[corner];
            product += block_entries(block) * (work[at(PROBE, block.last.y)] - own);
        }
        if has_far_entries {
            let far_end = rows[vertex].far_end;
            for (var far = rows[vertex].first_far; far < far_end; far++) {
                let pair = far_entries[far].pair;
                product += viscous_span * bitcast<f32>(pair.y) * (work[at(PROBE, pair.x)] - own);
            }
        }
        if HAS_CONTACTS {
            for (var link = first_link(vertex); link != NONE; link = next_link(link)) {
                product += link_weight(link) * contacts[link / 4u].push;
            }
        }
        work[at(PRODUCT, vertex)] = product;
        sums += vec4f(free_part(constraint, product), dot(own, product));
    }
    return sums;
}
