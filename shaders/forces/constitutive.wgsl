// A triangle's stress under any model and material.

//#import common/math
//#import forces/material_curves
//#import forces/membrane
//#import forces/region_moduli
//#import forces/types

struct Response {
    // What a change of f_u and of f_v is measured along, for the stretches and for the shear.
    threads: mat2x3f,
    base: mat2x3f,
    stress: vec3f,
    // The stress's slopes, as in `Material`.
    moduli: vec4f,
    tension: mat2x2f,
    energy: f32,
}

fn gradients_of(response: Response, gradient: vec2f) -> mat3x3f {
    return mat3x3f(gradient.x * response.threads[0], gradient.y * response.threads[1], response.base * gradient.yx);
}

fn rate_of(response: Response, change: mat2x3f) -> vec3f {
    let base = response.base;
    return vec3f(dot(response.threads[0], change[0]), dot(response.threads[1], change[1]), dot(base[0], change[1]) + dot(base[1], change[0]));
}

// `reference` is the rigid reference's deformation gradient.
fn response_of(cloth: u32, corner: u32, f: mat2x3f, rate: mat2x3f, reference: mat2x3f) -> Response {
    let membrane_model = materials[cloth].membrane_model;
    var response = Response();
    response.base = f;
    if membrane_model == MEMBRANE_COROTATED {
        response.base = reference;
    }
    response.threads = response.base;
    if membrane_model != MEMBRANE_GREEN {
        response.threads = mat2x3f(unit(response.base[0]), unit(response.base[1]));
    }
    let strain = plate_strain(membrane_model, response.base) + rate_of(response, f - response.base);

    var felt = strain;
    var slopes = vec3f(1.0);
    for (var part = 0u; part < 3u; part++) {
        if materials[cloth].hysteresis > 0.0 {
            let lagged = with_memory(strain[part], internal_state[materials[cloth].corner_state_offset + CORNER_STATE_SIZE * corner + part], materials[cloth].hysteresis);
            felt[part] = lagged.x;
            slopes[part] = lagged.y;
        }
        if materials[cloth].has_curves != 0u {
            let curved = on_curve(cloth, part, felt[part]);
            felt[part] = curved.x;
            slopes[part] *= curved.y;
        }
    }
    let moduli = moduli_at(materials[cloth].membrane, materials[cloth].first_region, corner);
    let elastic = membrane_stress(moduli, felt);
    response.moduli = moduli * slopes.xyxz;
    response.stress = elastic + materials[cloth].damping * membrane_stress(response.moduli, rate_of(response, rate));
    response.energy = 0.5 * dot(strain, elastic);
    if membrane_model != MEMBRANE_COROTATED {
        response.tension = tension(moduli, strain * f32(membrane_model == MEMBRANE_STRETCH), response.stress);
    }
    return response;
}
