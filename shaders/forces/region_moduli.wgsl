// The membrane material of a triangle, in a cloth that has regions of several fabrics.

//#import common/types
// Expects from the kernel: corners.

const REGION_SHIFT = 26u;
const MAX_REGIONS = 4096u;

// Each region's MembraneMaterial, but for `min_span` and `weight`. They are uniforms, since `assemble_fused` has no
// storage binding to spare, and one uniform holds only 64 KiB.
@group(0) @binding(8) var<uniform> region_moduli: array<vec4f, MAX_REGIONS>;
@group(0) @binding(9) var<uniform> region_limits: array<vec4f, MAX_REGIONS>;

fn material_at(base: MembraneMaterial, first_region: u32, corner: u32) -> MembraneMaterial {
    if first_region == NONE {
        return base;
    }
    let region = first_region + (corners[corner].rim_hinge >> REGION_SHIFT);
    let limits = region_limits[region];
    return MembraneMaterial(region_moduli[region], limits.xy, limits.z, limits.w, base.min_span, base.weight);
}

fn rim_hinge_at(corner: u32) -> u32 {
    return corners[corner].rim_hinge & ((1u << REGION_SHIFT) - 1u);
}
