// The per-vertex vectors of the linear solve A Δv = b. They share the binding `scratch`, to stay within eight storage
// buffers, and lie field by field within a tile, so that a GPU's loads coalesce.

//#import common/types
// Expects from the kernel: scratch.

const PREDICTED_POSITION = 0u;
const PREDICTED_VELOCITY = 1u;
// The sum of the blocks in the vertex's row of A, which is what resists translation: mass, air drag and friction.
// Packed in two fields.
const ROW_SUM = 2u;
// The LDLᵀ factors of the diagonal block, in two fields. Before assembly, the contacts' part of that block.
const BLOCK_FACTOR = 4u;
// x: the number of constrained directions, plus COMPONENT_STRIDE times the number of the vertex's large component, if it
// has one. y: the first link of the contact list. z: the constraint's friction stiffness, or STUCK_BY_CONTACTS for a vertex
// that is constrained only because the friction of its penalty contacts holds it.
const CONSTRAINED = 6u;
const COMPONENT_STRIDE = 4u;
const STUCK_BY_CONTACTS = -1.0;
// In z: the row is a rigid body's angular velocity. It shares the contact list of the row before it.
const SPIN_ROW = -2.0;
const CONSTRAINT_AXIS = 7u;
const SURFACE_VELOCITY = 8u;
// b - A Δv, unfiltered, so its constrained part is the constraint's impulse. Before assembly, the contacts' impulse.
const RESIDUAL = 9u;
// z, the vector that the next sparse matrix-vector product (SpMV) multiplies.
const PRECONDITIONED_RESIDUAL = 10u;
// A z, the search direction p, A p, and Δv.
const PRODUCT = 11u;
const DIRECTION = 12u;
const DIRECTION_PRODUCT = 13u;
const SOLUTION = 14u;
// The right-hand side b without the cloth's internal forces.
const EXTERNAL_IMPULSE = 15u;
const SCRATCH_FIELDS = 16u;
// Reused after the solve, for `collision/reaction`: the solved momentum per unit mass, and the constraint's force with
// its friction.
const SOLVED_MOMENTUM = DIRECTION;
const CONSTRAINT_FORCE = DIRECTION_PRODUCT;

fn scratch_index(field: u32, vertex: u32) -> u32 {
    return (vertex & ~(TILE_VERTICES - 1u)) * (SCRATCH_FIELDS - 1u) + vertex + field * TILE_VERTICES;
}

fn is_spin_row(vertex: u32) -> bool {
    return scratch[scratch_index(CONSTRAINED, vertex)].z == SPIN_ROW;
}

fn load_packed(field: u32, vertex: u32) -> Packed3x3 {
    return Packed3x3(scratch[scratch_index(field, vertex)], scratch[scratch_index(field + 1u, vertex)]);
}
