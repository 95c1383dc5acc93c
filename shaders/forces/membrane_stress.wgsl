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

// The stress's derivative, as the matrix and the damping take it: the taut moduli, less a part along the wrinkle.
struct MembraneTangent {
    taut: vec4f,
    // The unit wrinkle's taut stress, whose outer product is the taut stiffness along the wrinkle.
    wrinkle: vec3f,
    // The fraction of that stiffness that the wrinkle keeps, though it has none.
    kept: f32,
    // The fraction of it that the matrix leaves out.
    released: f32,
    // The stiffness of dry friction, in taut stiffnesses.
    friction: f32,
}

// With no stiffness in the matrix, one solve would pull a wrinkle far past taut. So a wrinkle keeps a fraction of the taut
// stiffness, which falls as it deepens.
fn membrane_tangent(moduli: vec4f, strain: vec3f, elastic: vec3f) -> MembraneTangent {
    let wrinkle = elastic - strain;
    let depth = max(wrinkle.x + wrinkle.y, 0.0);
    let kept = max(WRINKLE_SOFTENING_STRAIN / (WRINKLE_SOFTENING_STRAIN + depth), MIN_WRINKLE_STIFFNESS);
    let crushed = crush_law(length(thread_compression(moduli, strain))).z;
    let stress = linear_stress(moduli, wrinkle);
    let along = stress * inverseSqrt(max(dot(wrinkle, stress), 1e-30));
    return MembraneTangent(moduli, along, kept, max(1.0 - kept - crushed, 0.0), 0.0);
}

fn tangent_moduli(tangent: MembraneTangent) -> mat3x3f {
    let k = tangent.taut * (1.0 + tangent.friction);
    return mat3x3f(k.x, k.z, 0.0, k.z, k.y, 0.0, 0.0, 0.0, k.w) - outer(tangent.wrinkle, tangent.wrinkle) * tangent.released;
}

// Static friction fades with `rate`, the deformation gradient's time derivative (the Stribeck effect).
fn stribeck_factor(rate: mat2x3f) -> f32 {
    return saturate(1.0 - (dot(rate[0], rate[0]) + dot(rate[1], rate[1])) / (STRIBECK_RATE * STRIBECK_RATE));
}

// Dry friction in wrinkles, as a secant viscosity that fades in as a wrinkle forms. A wrinkle's stress does not grow with
// its depth, so without friction a pile would creep on for many seconds. `change` is the strain rate times the step size.
fn add_wrinkle_friction(before: MembraneTangent, friction: f32, change: vec3f) -> MembraneTangent {
    var tangent = before;
    let wrinkled = 1.0 - tangent.kept;
    let secant = friction / max(wrinkled * length(linear_stress(tangent.taut, change)), 1e-20);
    tangent.friction = wrinkled * min(secant, MAX_WRINKLE_FRICTION_STIFFNESS);
    return tangent;
}

// The fabric's own damping, and that of the stiffness that a wrinkle has only in the matrix. That stiffness acts as
// inertia, which would carry a wrinkle on deepening after its load had gone.
fn viscous_stress(tangent: MembraneTangent, strain_rate: vec3f, damping: f32, step_size: f32) -> vec3f {
    let taut = linear_stress(tangent.taut, strain_rate);
    let along = tangent.wrinkle * dot(tangent.wrinkle, strain_rate);
    let excess = along * (tangent.kept * (1.0 - tangent.kept)) + taut * tangent.friction;
    return damping * (taut * (1.0 + tangent.friction) - along * tangent.released)
        + max(WRINKLE_DAMPING * step_size - damping, 0.0) * excess;
}
