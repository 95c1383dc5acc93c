// The strain that each membrane model measures, and its elastic part, on the general force path.
//#import common/math
//#import common/types
//#import forces/material_curves
//#import forces/membrane
//#import forces/region_moduli
//#import forces/types
//#import forces/wrinkling
//#import tuning/forces
// Expects from the kernel: corners, materials.

// The threads' stretch, or Green's strain.
fn model_strain(membrane_model: u32, f: mat2x3f) -> vec3f {
    let threads = membrane_strain(f);
    return select(
        threads,
        vec3f(threads.xy + 0.5 * threads.xy * threads.xy, threads.z),
        membrane_model == MEMBRANE_GREEN,
    );
}

fn corner_buckling_load(material: MembraneMaterial, corner: u32) -> vec2f {
    let gradient = corners[corner].gradient;
    let next_gradient = corners[corner].next_gradient;
    return buckling_load(material, gradient, next_gradient, rest_area(gradient, next_gradient));
}

fn corner_wrinkle_friction(material: MembraneMaterial, corner: u32) -> f32 {
    let gradient = corners[corner].gradient;
    let next_gradient = corners[corner].next_gradient;
    return wrinkle_friction(material, gradient, next_gradient, rest_area(gradient, next_gradient));
}

// The strain less its wrinkles. A measured curve counts with its secant modulus. The corotated model stays linear.
fn model_elastic_strain(cloth: u32, corner: u32, strain: vec3f) -> vec3f {
    if materials[cloth].membrane_model == MEMBRANE_COROTATED {
        return strain;
    }
    var material = material_at(materials[cloth].membrane, materials[cloth].first_region, corner);
    var secants = vec3f(1.0);
    for (var component = 0u; component < 3u && materials[cloth].has_curves != 0u; component++) {
        let size = max(select(abs(strain.z), strain[component], component < 2u), MIN_SECANT_STRAIN);
        secants = with_component(secants, component, apply_curve(cloth, component, size).x / size);
    }
    material.moduli *= secants.xyxz;
    return elastic_strain(material, corner_buckling_load(material, corner), strain);
}
