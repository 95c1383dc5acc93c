// Measured curves, and Etzmuß's memory parameters for hysteresis.
//
// Four strains lag behind the true one at rates a decade apart. Each loses most at its own rate, so
// together they lose about the same share of a cycle's energy at any frequency between.

//#import common/types
//#import common/uniforms
//#import forces/membrane
//#import forces/types

const MEMORY_RATES = 6.2831853 * vec4f(0.0316, 0.316, 3.16, 31.6);
// The loss factor that they give for a weight of 1: π / (2 ln 10).
const LOSS_BY_WEIGHT = 0.682;

// The share of its way to the true strain that each lagging one goes in a substep.
fn catching_up() -> vec4f {
    return 1.0 - exp(-MEMORY_RATES * substep.duration);
}

// The strain that would give the same stress with no memory, and in y its slope.
fn with_memory(strain: f32, lagging: vec4f, hysteresis: f32) -> vec2f {
    let weight = hysteresis / LOSS_BY_WEIGHT;
    let kept = weight * catching_up() / (MEMORY_RATES * substep.duration);
    let lasting = 1.0 - 2.0 * weight;
    return vec2f(lasting * strain + dot(kept, strain - lagging), lasting + dot(kept, vec4f(1.0)));
}

// The strain that would give the same stress at the curve's steepest slope, and in y its slope.
// Warp and weft keep their first slope under compression; the others are the same both ways.
fn on_curve(cloth: u32, curve: u32, strain: f32) -> vec2f {
    let size = select(abs(strain), strain, curve < 2u);
    var start = vec2f();
    var line = vec2f(1.0);
    for (var point = 0u; point < 8u; point++) {
        let end = materials[cloth].curves[8u * curve + point];
        if end.x == 0.0 || (point > 0u && size <= start.x) {
            break;
        }
        line = end - start;
        start = end;
    }
    let slope = line.y / line.x;
    return vec2f((start.y + slope * (size - start.x)) * select(sign(strain), 1.0, curve < 2u), slope);
}

// A hinge's angle over its curvature, in metres: the mean of its triangles' heights.
fn hinge_width(hinge: Hinge, edge: vec3f) -> f32 {
    return 2.0 * hinge.min_cross / max(length(edge), 1e-9);
}

fn plate_strain(membrane_model: u32, f: mat2x3f) -> vec3f {
    let threads = membrane_strain(f);
    return select(threads, vec3f(threads.xy + 0.5 * threads.xy * threads.xy, threads.z), membrane_model == MEMBRANE_GREEN);
}
