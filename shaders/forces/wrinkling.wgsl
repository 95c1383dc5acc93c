// Tension field theory (Pipkin 1986), with a buckling load. Cloth under more compression than that load buckles into
// wrinkles finer than the mesh, which take up the excess strain. A triangle that resisted it instead could fold only
// along straight runs of mesh edges: the membrane would lock.
//#import common/types
//#import tuning/forces

// The compression along warp and weft at which a triangle buckles, in N/m: Euler's load for its extent along each.
//
// A fold's chords are shorter than its arcs, and at Euler's load that would cost a fixed fraction of the fold's bending
// energy however fine the mesh. So an extent counts as at least `min_span`. A very coarse triangle still
// carries its own weight, or it would visibly shrink.
fn buckling_load(material: MembraneMaterial, gradient: vec2f, next_gradient: vec2f, area: f32) -> vec2f {
    let extent = area * (abs(gradient) + abs(next_gradient) + abs(gradient + next_gradient)).yx;
    let span = max(extent, vec2f(max(material.min_span, 1e-6)));
    return max(BUCKLING_FACTOR * material.bend / (span * span), MIN_BUCKLING_WEIGHTS * material.weight * extent);
}

// The force of dry friction in a triangle's wrinkles, in N/m. Like a fabric's bending hysteresis it grows with the bending
// stiffness, and owes nothing to the weight.
fn wrinkle_friction(material: MembraneMaterial, gradient: vec2f, next_gradient: vec2f, area: f32) -> f32 {
    var weightless = material;
    weightless.weight = 0.0;
    let load = buckling_load(weightless, gradient, next_gradient, area);
    return WRINKLE_FRICTION * min(load.x, load.y);
}

// The strain less its wrinkles, for a linear material: that of the nearest stress, in the energy norm, whose principal
// values are not below the buckling load.
//
// With each thread's stress shifted by that load and divided by the root of its modulus, those stresses are a cone:
// mean ≥ |(half the difference, shear)|. The nearest point's mean solves a secular equation, as a closest point on an
// ellipse does, and Newton's method converges to it from below (Moré and Sorensen 1983).
fn relax_strain(moduli: vec4f, load: vec2f, strain: vec3f) -> vec3f {
    let inverse_roots = inverseSqrt(max(moduli.xy, vec2f(1e-12)));
    let inverse_mean = inverse_roots.x * inverse_roots.y;
    let coupling = moduli.z * inverse_mean;
    let scaled = (moduli.xy * strain.xy + moduli.z * strain.yx + load) * inverse_roots;
    let trial_mean = 0.5 * (scaled.x + scaled.y);
    let trial = vec2f(0.5 * (scaled.x - scaled.y), moduli.w * strain.z * sqrt(inverse_mean));
    if trial_mean >= length(trial) {
        return strain;
    }
    let ratios = vec2f(1.0 - coupling, 2.0 * moduli.w * inverse_mean) / (1.0 + coupling);
    let weights = 1.0 / (1.0 + ratios);
    let axes = abs(trial) * weights;
    let offsets = -trial_mean * ratios * weights + 1e-15;
    var mean = max(max(axes.x - offsets.x, axes.y - offsets.y), max(trial_mean, 0.0));
    for (var iteration = 0; iteration < WRINKLE_ITERATIONS; iteration++) {
        let inverse = 1.0 / max(mean + offsets, axes + 1e-15);
        let squares = axes * inverse * axes * inverse;
        let sum = squares.x + squares.y;
        mean += max(sqrt(sum) - 1.0, 0.0) * sum / max(dot(squares, inverse), 1e-30);
    }
    let kept = mean * weights / max(mean + offsets, axes + 1e-15);
    let threads = mean + vec2f(1.0, -1.0) * (kept.x * trial.x) - load * inverse_roots;
    return vec3f((threads - coupling * threads.yx) * inverse_roots / (1.0 - coupling * coupling), kept.y * strain.z);
}

// As `relax_strain`, for a material whose shear locks. The locked law is linear about another origin. Of the two laws,
// the one that carries more shear holds.
fn elastic_strain(material: MembraneMaterial, load: vec2f, strain: vec3f) -> vec3f {
    var moduli = material.moduli;
    var origin = 0.0;
    var elastic = vec3f();
    var shear_stress = -1.0;
    for (var law = 0u; law <= u32(abs(strain.z) > material.locking_strain); law++) {
        let relaxed = relax_strain(moduli, load, strain - vec3f(0.0, 0.0, origin));
        if moduli.w * abs(relaxed.z) > shear_stress {
            shear_stress = moduli.w * abs(relaxed.z);
            elastic = relaxed + vec3f(0.0, 0.0, origin);
        }
        origin = sign(strain.z) * material.locking_strain * (1.0 - moduli.w / max(material.locked_shear, 1e-12));
        moduli.w = material.locked_shear;
    }
    return elastic;
}
