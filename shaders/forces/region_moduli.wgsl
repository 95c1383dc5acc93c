// The fabric of a triangle, in a cloth that has several.

//#import common/types

const REGION_SHIFT = 26u;
const MAX_REGIONS = 4096u;

// A uniform, since `assemble` has no storage binding to spare.
@group(0) @binding(8) var<uniform> region_moduli: array<vec4f, MAX_REGIONS>;

fn moduli_at(own: vec4f, first_region: u32, corner: u32) -> vec4f {
    if first_region == NONE {
        return own;
    }
    return region_moduli[first_region + (corners[corner].rim_hinge >> REGION_SHIFT)];
}

fn rim_hinge_at(corner: u32) -> u32 {
    return corners[corner].rim_hinge & ((1u << REGION_SHIFT) - 1u);
}
