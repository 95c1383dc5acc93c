// The membrane material of a triangle, which differs in a cloth that has regions of several fabrics, or is refined.

//#import common/types
//#import common/uniforms
// Expects from the kernel: corners.

const REGION_SHIFT = 26u;
const MAX_REGIONS = 4096u;

// Each region's MembraneMaterial, but for `min_span` and `weight`. They are uniforms, since `assemble_fused` has no
// storage binding to spare, and one uniform holds only 64 KiB.
@group(0) @binding(8) var<uniform> region_moduli: array<vec4f, MAX_REGIONS>;
@group(0) @binding(9) var<uniform> region_limits: array<vec4f, MAX_REGIONS>;

fn region_material(base: MembraneMaterial, first_region: u32, corner: u32) -> MembraneMaterial {
    if first_region == NONE {
        return base;
    }
    let region = first_region + (corners[corner].rim_hinge >> REGION_SHIFT);
    let limits = region_limits[region];
    return MembraneMaterial(region_moduli[region], limits.xy, limits.z, limits.w, base.min_span, base.weight);
}

fn material_at(base: MembraneMaterial, first_region: u32, corner: u32) -> MembraneMaterial {
    let own = region_material(base, first_region, corner);
    if !HAS_BENT_EDGES {
        return own;
    }
    let share = exp2(-f32(corners[corner].spoke_hinge >> SOFTENING_SHIFT) / SOFTENING_LEVELS_PER_HALVING);
    return MembraneMaterial(
        share * own.moduli,
        share * own.bend,
        own.locking_strain,
        share * own.locked_shear,
        own.min_span,
        share * own.weight,
    );
}

fn spoke_hinge_at(corner: u32) -> u32 {
    return corners[corner].spoke_hinge & select(NONE, (1u << SOFTENING_SHIFT) - 1u, HAS_BENT_EDGES);
}

fn rim_hinge_at(corner: u32) -> u32 {
    return corners[corner].rim_hinge & ((1u << REGION_SHIFT) - 1u);
}
