// The solve's scratch values for each vertex. They share the binding `scratch`, to stay within
// eight storage buffers, and lie field by field within a tile, so that a GPU's loads coalesce.

//#import common/types

const PREDICTED_POSITION = 0u;
const PREDICTED_VELOCITY = 1u;
// The part of the diagonal block that resists translation: mass, air and friction. Two fields.
const GROUNDED = 2u;
// The factored diagonal block; before `assemble`, the contacts' share of it. Two fields.
const BLOCK_FACTOR = 4u;
// How many directions are constrained, the first link to a contact, and the constraint's friction stiffness.
const CONSTRAINED = 6u;
const CONSTRAINT_AXIS = 7u;
const SURFACE_VELOCITY = 8u;
// Unfiltered: its constrained part is the constraint's impulse. Before `assemble`, the contacts' impulse.
const RESIDUAL = 9u;
// z, the vector that the next product multiplies.
const PRECONDITIONED_RESIDUAL = 10u;
const PRODUCT = 11u;
const DIRECTION = 12u;
const DIRECTION_PRODUCT = 13u;
const SOLUTION = 14u;
// The right-hand side without the cloth's own forces.
const EXTERNAL_IMPULSE = 15u;
const SCRATCH_FIELDS = 16u;
// After the solve, for `weigh`: the momentum that it gave a unit of mass, and the constraint's force with its friction.
const SOLVED_MOMENTUM = DIRECTION;
const SUPPORT_FORCE = DIRECTION_PRODUCT;

fn at(field: u32, vertex: u32) -> u32 {
    return (vertex & ~(TILE_VERTICES - 1u)) * (SCRATCH_FIELDS - 1u) + vertex + field * TILE_VERTICES;
}

fn load_packed(field: u32, vertex: u32) -> Packed3x3 {
    return Packed3x3(scratch[at(field, vertex)], scratch[at(field + 1u, vertex)]);
}

// With one constrained direction the axis is the plane's normal; with two, the free line.
struct Constraint {
    count: f32,
    axis: vec3f,
}

fn load_constraint(vertex: u32) -> Constraint {
    var constraint = Constraint(scratch[at(CONSTRAINED, vertex)].x, vec3f());
    if constraint.count != 0.0 {
        constraint.axis = scratch[at(CONSTRAINT_AXIS, vertex)];
    }
    return constraint;
}

// S v: the part of v that the constraint leaves free.
fn free_part(constraint: Constraint, v: vec3f) -> vec3f {
    let along = constraint.axis * dot(constraint.axis, v);
    return select(along, v - along, constraint.count < 2.0);
}
