// The constitutive law on the general force path: a triangle's stress and tangent moduli, for any model and material.

//#import common/math
//#import common/uniforms
//#import forces/hysteresis
//#import forces/material_curves
//#import forces/membrane
//#import forces/membrane_models
//#import forces/membrane_stress
//#import forces/region_moduli
//#import forces/types
// Expects from the kernel: internal_state, materials.

struct MembraneResponse {
    // The directions along which a change of f_u and of f_v is measured: `threads` for stretch, and `base` for shear.
    threads: mat2x3f,
    base: mat2x3f,
    stress: vec3f,
    // The tangent moduli with no wrinkle, in the order of `MembraneMaterial.moduli`.
    moduli: vec4f,
    tangent: mat3x3f,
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
    let step_size = select(0.0, substep.step_size, substep.jacobian == JACOBIAN_FULL);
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

    let elastic = model_elastic_strain(cloth, corner, strain);
    var effective_strain = elastic;
    var slopes = vec3f(1.0);
    for (var component = 0u; component < 3u; component++) {
        if materials[cloth].hysteresis > 0.0 {
            let lagged = apply_hysteresis(
                elastic[component],
                internal_state[materials[cloth].corner_state_offset + CORNER_STATE_SIZE * corner + component],
                materials[cloth].hysteresis,
            );
            effective_strain = with_component(effective_strain, component, lagged.x);
            slopes = with_component(slopes, component, lagged.y);
        }
        if materials[cloth].has_curves != 0u {
            let curved = apply_curve(cloth, component, effective_strain[component]);
            effective_strain = with_component(effective_strain, component, curved.x);
            slopes = with_component(slopes, component, slopes[component] * curved.y);
        }
    }
    let material = material_at(materials[cloth].membrane, materials[cloth].first_region, corner);
    // The corotated model is linear in compression too.
    let crushed = select(strain, vec3f(), membrane_model == MEMBRANE_COROTATED);
    response.moduli = taut_moduli(material, effective_strain) * slopes.xyxz;
    let strain_rate = strain_rate_of(response, rate);
    var tangent = membrane_tangent(response.moduli, strain, elastic);
    // The friction is too stiff for an integrator that leaves any of it out of its matrix.
    if step_size > 0.0 {
        let friction = corner_wrinkle_friction(material, corner) * stribeck_factor(rate);
        tangent = add_wrinkle_friction(tangent, friction, step_size * strain_rate);
    }
    response.tangent = tangent_moduli(tangent);
    response.stress = membrane_stress(material, crushed, effective_strain)
        + viscous_stress(tangent, strain_rate, materials[cloth].damping, step_size);
    response.energy = membrane_energy(material, corner_buckling_load(material, corner), strain, elastic)
        + 0.5 * dot(elastic, linear_stress(material.moduli, effective_strain - elastic));
    if membrane_model != MEMBRANE_COROTATED {
        response.tension = tension(material.moduli, strain * f32(membrane_model == MEMBRANE_STRETCH), response.stress);
    }
    return response;
}
