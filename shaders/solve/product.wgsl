// PRODUCT = A · PROBE, with each cluster's sums for the reduction.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> blocks: array<Block>;
@group(0) @binding(4) var<storage> far_entries: array<FarEntry>;
@group(0) @binding(5) var<storage, read_write> work: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> nodes: array<Node>;
@group(0) @binding(7) var<storage> contacts: array<Contact>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let cloth = tiles[group.x].cloth;
    if cloths[cloth].state.phase == PHASE_DONE {
        return;
    }
    let span = implicit_span(cloth);
    let viscous_span = span * (span + cloths[cloth].setup.damping);
    let bending_in_matrix = cloths[cloth].setup.bending_in_matrix != 0u;
    var sums = vec4f();

    let range = thread_vertices(tiles[group.x], thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = work[at(PROBE, vertex)];
        // Stiffness multiplies differences, so that its round-off cannot swamp the mass.
        var product = vec3f();
        let end = rows[vertex].corner_end;
        for (var corner = rows[vertex].first_corner; corner < end; corner++) {
            let block = blocks[corner];
            let e = block.entries;
            product += mat3x3f(e[0], e[1], e[2], e[3], e[4], e[5], e[6], e[7], e[8]) * (work[at(PROBE, block.column)] - own);
        }
        if bending_in_matrix {
            let far_end = rows[vertex].far_end;
            for (var far = rows[vertex].first_far; far < far_end; far++) {
                let entry = far_entries[far];
                product += viscous_span * entry.bending * (work[at(PROBE, entry.column)] - own);
            }
        }
        if substep.contact_capacity != 0u {
            for (var link = first_link(vertex); link != NONE; link = next_link(link)) {
                product += link_weight(link) * contacts[link / 4u].push;
            }
        }
        product += symmetric(load_packed(GROUNDED, vertex)) * own;
        work[at(PRODUCT, vertex)] = product;
        sums += vec4f(free_part(load_constraint(vertex), product), dot(own, product));
    }

    sums = cluster_sum(sums, thread);
    if leads_cluster(thread) && range.x < range.y {
        nodes[cluster_node(cloth, range.x)].product = sums;
    }
}
