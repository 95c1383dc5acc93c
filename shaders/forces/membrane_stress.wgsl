// The membrane's law, which every force path shares: orthotropic and linear, but for shear that locks, and wrinkles that
// take up compression until they are full.
//#import common/math
//#import common/types
//#import forces/wrinkling
//#import tuning/forces

fn linear_stress(moduli: vec4f, strain: vec3f) -> vec3f {
    return vec3f(moduli.xy * strain.xy + moduli.z * strain.yx, moduli.w * strain.z);
}

// How far a shear is past the locking angle, with its sign.
fn locked_strain(material: MembraneMaterial, shear: f32) -> f32 {
    return shear - clamp(shear, -material.locking_strain, material.locking_strain);
}

fn elastic_stress(material: MembraneMaterial, elastic: vec3f) -> vec3f {
    let locked = (material.locked_shear - material.moduli.w) * locked_strain(material, elastic.z);
    return linear_stress(material.moduli, elastic) + vec3f(0.0, 0.0, locked);
}

// The compression of warp and weft, without what Poisson's effect takes off their lengths.
fn thread_compression(moduli: vec4f, strain: vec3f) -> vec2f {
    return max(-strain.xy - moduli.z * strain.yx / max(moduli.xy, vec2f(1e-12)), vec2f());
}

// Past MAX_WRINKLE_STRAIN a triangle stiffens again, so that cloth does not shrink. Gives the energy for each unit of
// the softer thread's modulus, with its first and second derivative by the size of the compression.
fn crush_law(compression: f32) -> vec3f {
    let ramp = clamp(compression - MAX_WRINKLE_STRAIN, 0.0, CRUSH_RAMP);
    let past = max(compression - MAX_WRINKLE_STRAIN - CRUSH_RAMP, 0.0);
    let slope = ramp / CRUSH_RAMP;
    return vec3f(slope * ramp * ramp / 6.0 + 0.5 * past * (CRUSH_RAMP + past), 0.5 * slope * ramp + past, slope);
}

fn crush_stress(moduli: vec4f, strain: vec3f) -> vec3f {
    let compression = thread_compression(moduli, strain);
    let size = length(compression);
    let along = compression * (min(moduli.x, moduli.y) * crush_law(size).y / max(size, MAX_WRINKLE_STRAIN));
    return vec3f(-along - moduli.z * (along / max(moduli.xy, vec2f(1e-12))).yx, 0.0);
}

// In the next three functions, `elastic` is the `elastic_strain` of `strain`.
fn membrane_stress(material: MembraneMaterial, strain: vec3f, elastic: vec3f) -> vec3f {
    return elastic_stress(material, elastic) + crush_stress(material.moduli, strain);
}

// For each unit of rest area. Wrinkles store the work of the buckling load.
fn membrane_energy(material: MembraneMaterial, load: vec2f, strain: vec3f, elastic: vec3f) -> f32 {
    let moduli = material.moduli;
    let locked = locked_strain(material, elastic.z);
    return 0.5 * (dot(elastic, linear_stress(moduli, elastic)) + (material.locked_shear - moduli.w) * locked * locked)
        + dot(load, elastic.xy - strain.xy)
        + min(moduli.x, moduli.y) * crush_law(length(thread_compression(moduli, strain))).x;
}

// The moduli with no wrinkle. Shear stiffens ahead of the lock, since the coming solve may reach it.
fn taut_moduli(material: MembraneMaterial, elastic: vec3f) -> vec4f {
    let nearness = smoothstep(LOCKING_ANTICIPATION, 1.0, abs(elastic.z) / material.locking_strain);
    return vec4f(material.moduli.xyz, mix(material.moduli.w, material.locked_shear, nearness));
}

struct MembraneTangent {
    // The stress's derivative, as the matrix and the damping take it.
    moduli: mat3x3f,
    // The part of `moduli` that a wrinkle keeps, though it has no such stiffness.
    excess: mat3x3f,
    // The taut moduli, faded in as a wrinkle forms.
    wrinkled: mat3x3f,
}

// With no stiffness in the matrix, one solve would pull a wrinkle far past taut. So a wrinkle keeps a fraction of the taut
// stiffness, which falls as it deepens.
fn membrane_tangent(moduli: vec4f, strain: vec3f, elastic: vec3f) -> MembraneTangent {
    let wrinkle = elastic - strain;
    let depth = max(wrinkle.x + wrinkle.y, 0.0);
    let kept = max(WRINKLE_SOFTENING_STRAIN / (WRINKLE_SOFTENING_STRAIN + depth), MIN_WRINKLE_STIFFNESS);
    let crushed = crush_law(length(thread_compression(moduli, strain))).z;
    let taut = mat3x3f(moduli.x, moduli.z, 0.0, moduli.z, moduli.y, 0.0, 0.0, 0.0, moduli.w);
    let stress = taut * wrinkle;
    let along_wrinkle = outer(stress, stress / max(dot(wrinkle, stress), 1e-30));
    return MembraneTangent(
        taut - along_wrinkle * max(1.0 - kept - crushed, 0.0),
        along_wrinkle * (kept * (1.0 - kept)),
        taut * (1.0 - kept),
    );
}

// Dry friction in wrinkles, as a secant viscosity. A wrinkle's stress does not grow with its depth, so without friction a
// pile would creep on for many seconds. It is static friction, which fades with `rate`, the deformation gradient's time
// derivative (the Stribeck effect). `change` is the strain rate times the step size.
fn add_wrinkle_friction(tangent: MembraneTangent, friction: f32, rate: mat2x3f, change: vec3f) -> MembraneTangent {
    let fade = saturate(1.0 - (dot(rate[0], rate[0]) + dot(rate[1], rate[1])) / (STRIBECK_RATE * STRIBECK_RATE));
    let secant = fade * friction / max(length(tangent.wrinkled * change), 1e-20);
    let added = tangent.wrinkled * min(secant, MAX_WRINKLE_FRICTION_STIFFNESS);
    return MembraneTangent(tangent.moduli + added, tangent.excess + added, tangent.wrinkled);
}

// The fabric's own damping, and that of the excess stiffness. In the matrix that stiffness acts as inertia, which would
// carry a wrinkle on deepening after its load had gone.
fn viscous_stress(tangent: MembraneTangent, strain_rate: vec3f, damping: f32, step_size: f32) -> vec3f {
    return tangent.moduli * (damping * strain_rate)
        + tangent.excess * (max(WRINKLE_DAMPING * step_size - damping, 0.0) * strain_rate);
}
