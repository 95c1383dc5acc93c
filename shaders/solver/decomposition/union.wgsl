// Joins the components of each two free vertices that the matrix couples. Explicit and slack elements couple nothing, and
// a fully constrained vertex is no bridge. The matrix is symmetric, so a vertex looks only at lower ones.

//#import collision/types
//#import common/math
//#import common/types
//#import common/uniforms
//#import forces/types
//#import solver/decomposition/union_find
//#import solver/types

@group(0) @binding(0) var<storage, read_write> components: array<ComponentVertex>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> blocks: array<Block>;
@group(0) @binding(4) var<storage> far_entries: array<FarEntry>;
@group(0) @binding(5) var<storage> springs: array<HalfSpring>;
@group(0) @binding(6) var<storage> contacts: array<Contact>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let vertex = id.x;
    if parent_of(vertex) == NONE {
        return;
    }
    var root = vertex;
    let row = rows[vertex];
    for (var corner = row.first_corner; corner < row.corner_end; corner++) {
        if blocks[corner].last.y < vertex && !is_zero_block(blocks[corner]) {
            root = join_components(root, blocks[corner].last.y);
        }
    }
    let has_far_entries = cloths[components[vertex].cloth].setup.bending_in_matrix == BENDING_FAR;
    for (var far = row.first_far; has_far_entries && far < row.far_end; far++) {
        if far_entries[far].pair.x < vertex && bitcast<f32>(far_entries[far].pair.y) != 0.0 {
            root = join_components(root, far_entries[far].pair.x);
        }
    }
    if HAS_FAR_SPRINGS {
        for (var index = springs[vertex].other; index < springs[vertex].column; index++) {
            if springs[index].column < vertex {
                root = join_components(root, springs[index].column);
            }
        }
    }
    for (var link = components[vertex].first_link; HAS_CONTACTS && link != NONE; link = contacts[link / 4u].next[link % 4u]) {
        for (var slot = 0u; slot < not_unrolled(4u); slot++) {
            if contacts[link / 4u].points[slot] < vertex && contacts[link / 4u].weights[slot] != 0.0 {
                root = join_components(root, contacts[link / 4u].points[slot]);
            }
        }
    }
}
