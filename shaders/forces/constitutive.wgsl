// The constitutive law on the general force path: a triangle's stress and tangent moduli, for any model and material.

//#import common/math
//#import forces/hysteresis
//#import forces/material_curves
//#import forces/membrane
//#import forces/region_moduli
//#import forces/types
// Expects from the kernel: internal_state, materials.

struct MembraneResponse {
    // The directions along which a change of f_u and of f_v is measured: `threads` for stretch, and `base` for shear.
    threads: mat2x3f,
    base: mat2x3f,
    stress: vec3f,
    // The tangent moduli, in the order of `Material.membrane`.
    moduli: vec4f,
    tension: mat2x2f,
    energy: f32,
}

fn response_gradients(response: MembraneResponse, gradient: vec2f) -> mat3x3f {
    return mat3x3f(gradient.x * response.threads[0], gradient.y * response.threads[1], response.base * gradient.yx);
}

fn strain_rate_of(response: MembraneResponse, change: mat2x3f) -> vec3f {
    let base = response.base;
    return vec3f(
        dot(response.threads[0], change[0]),
        dot(response.threads[1], change[1]),
        dot(base[0], change[1]) + dot(base[1], change[0]),
    );
}

// `f` is the deformation gradient, `rate` its time derivative, and `reference` that of the corotated rest shape.
fn evaluate_membrane(cloth: u32, corner: u32, f: mat2x3f, rate: mat2x3f, reference: mat2x3f) -> MembraneResponse {
    let membrane_model = materials[cloth].membrane_model;
    var response = MembraneResponse();
    response.base = f;
    if membrane_model == MEMBRANE_COROTATED {
        response.base = reference;
    }
    response.threads = response.base;
    if membrane_model != MEMBRANE_GREEN {
        response.threads = mat2x3f(unit(response.base[0]), unit(response.base[1]));
    }
    let strain = model_strain(membrane_model, response.base) + strain_rate_of(response, f - response.base);

    var effective_strain = strain;
    var slopes = vec3f(1.0);
    for (var component = 0u; component < 3u; component++) {
        if materials[cloth].hysteresis > 0.0 {
            let lagged = apply_hysteresis(
                strain[component],
                internal_state[materials[cloth].corner_state_offset + CORNER_STATE_SIZE * corner + component],
                materials[cloth].hysteresis,
            );
            effective_strain[component] = lagged.x;
            slopes[component] = lagged.y;
        }
        if materials[cloth].has_curves != 0u {
            let curved = apply_curve(cloth, component, effective_strain[component]);
            effective_strain[component] = curved.x;
            slopes[component] *= curved.y;
        }
    }
    let moduli = moduli_at(materials[cloth].membrane, materials[cloth].first_region, corner);
    let elastic = membrane_stress(moduli, effective_strain);
    response.moduli = moduli * slopes.xyxz;
    response.stress = elastic
        + materials[cloth].damping * membrane_stress(response.moduli, strain_rate_of(response, rate));
    response.energy = 0.5 * dot(strain, elastic);
    if membrane_model != MEMBRANE_COROTATED {
        response.tension = tension(moduli, strain * f32(membrane_model == MEMBRANE_STRETCH), response.stress);
    }
    return response;
}
