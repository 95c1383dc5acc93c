// The membrane moduli of a triangle, in a cloth that has regions of several fabrics.

//#import common/types
// Expects from the kernel: corners.

const REGION_SHIFT = 26u;
const MAX_REGIONS = 4096u;

// A uniform, since `assemble_fused` has no storage binding to spare.
@group(0) @binding(8) var<uniform> region_moduli: array<vec4f, MAX_REGIONS>;

fn moduli_at(base_moduli: vec4f, first_region: u32, corner: u32) -> vec4f {
    if first_region == NONE {
        return base_moduli;
    }
    return region_moduli[first_region + (corners[corner].rim_hinge >> REGION_SHIFT)];
}

fn rim_hinge_at(corner: u32) -> u32 {
    return corners[corner].rim_hinge & ((1u << REGION_SHIFT) - 1u);
}
