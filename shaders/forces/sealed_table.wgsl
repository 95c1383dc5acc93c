// A sealed cloth's table, which src/forces/sealed_air.rs writes. It lies in tiles of `scratch` that no cloth has, since the
// solve has no binding to spare. Whole numbers are kept as floats, and count from the cloth's own start.
//
// A fan is a run of triangles round one vertex that belong to one closed piece. Fan i is the first of vertex i, and any
// further fans follow those. A chunk is some of one piece's fans, which one thread sums.

//#import common/scratch
//#import common/types
// Expects from the kernel: cloths, scratch.

// Where each list starts in `scratch`, and what an entry holds.
struct SealedTable {
    piece_count: u32,
    chunk_count: u32,
    // The volume in which the air was sealed, or 0 until it is; the pressure above the atmosphere's; and h² times the
    // stiffness -dp/dV.
    states: u32,
    // The first chunk, the end of the chunks, and the volume that is left when the piece is flat.
    pieces: u32,
    // The factor on the piece's volume gradient in the product.
    factors: u32,
    // The start and end in `order`, and the piece.
    chunks: u32,
    partial_sums: u32,
    // The piece or -1, the vertex's next fan or 0, and the vertex.
    fans: u32,
    // The fans by piece: the fan, its first corner in the row, and how many corners it has, negated if they face inwards.
    order: u32,
    // By fan: the gradient of the piece's volume.
    gradients: u32,
}

fn sealed_table(cloth: u32) -> SealedTable {
    let header = scratch_index(0u, cloths[cloth].setup.sealed_table);
    let counts = vec3u(scratch[header]);
    let states = header + 1u;
    let chunks = states + 3u * counts.x;
    let fans = chunks + 2u * counts.y;
    return SealedTable(
        counts.x, counts.y, states, states + counts.x, states + 2u * counts.x,
        chunks, chunks + counts.y, fans, fans + counts.z, fans + 2u * counts.z,
    );
}

fn is_sealed(cloth: u32) -> bool {
    return cloths[cloth].setup.vertex_count != 0u && cloths[cloth].setup.sealed_table != NONE;
}

// The half-open range of a piece's entries in `order`.
fn piece_entries(table: SealedTable, piece: u32) -> vec2u {
    let chunks = table.chunks + vec2u(scratch[table.pieces + piece].xy);
    return vec2u(u32(scratch[chunks.x].x), u32(scratch[chunks.y - 1u].y));
}

fn fan_vertex(table: SealedTable, cloth: u32, fan: u32) -> u32 {
    return cloths[cloth].setup.first_vertex + u32(scratch[table.fans + fan].z);
}

fn sum_chunks(table: SealedTable, piece: u32) -> vec3f {
    let chunks = vec2u(scratch[table.pieces + piece].xy);
    var sum = vec3f();
    for (var chunk = chunks.x; chunk < chunks.y; chunk++) {
        sum += scratch[table.partial_sums + chunk];
    }
    return sum;
}

// The sum of each piece's factor times its volume gradient, at the cloth's vertex `own`.
fn weighted_gradient(table: SealedTable, own: u32) -> vec3f {
    var sum = vec3f();
    var fan = own;
    loop {
        let links = scratch[table.fans + fan];
        if links.x >= 0.0 {
            sum += scratch[table.factors + u32(links.x)].x * scratch[table.gradients + fan];
        }
        fan = u32(links.y);
        if fan == 0u {
            break;
        }
    }
    return sum;
}
