// Air on a free particle, which is a solid sphere.

//#import common/uniforms
//#import forces/aerodynamics
//#import particles/types

// In m²/s, at 20 °C.
const AIR_KINEMATIC_VISCOSITY = 1.5e-5;

// The mean acceleration over `time`, under gravity and drag. The drag's rate is held at its first value, and integrated
// exactly, so that the lightest dust is stable.
fn mean_acceleration(emitter: Emitter, position: vec3f, velocity: vec3f, time: f32) -> vec3f {
    let gravity = substep.gravity / substep.external_weight;
    let airflow = wind_at(emitter.origin, position) - velocity;
    let speed = length(airflow);
    let diameter = 2.0 * emitter.radius;
    if diameter == 0.0 {
        return gravity;
    }
    // The speed times the drag coefficient of White (1974), 24 / Re + 6 / (1 + √Re) + 0.4.
    let reynolds = speed * diameter / AIR_KINEMATIC_VISCOSITY;
    let resistance = 24.0 * AIR_KINEMATIC_VISCOSITY / max(diameter, 1e-7) + speed * (6.0 / (1.0 + sqrt(reynolds)) + 0.4);
    let rate = 0.75 * substep.air_density / substep.external_weight * resistance / (emitter.density * max(diameter, 1e-7));
    let decay = rate * time;
    // (1 - e⁻ˣ) / x, by its series where f32 would lose it.
    let mean = select((1.0 - exp(-decay)) / max(decay, 0.01), 1.0 - decay * (0.5 - decay / 6.0), decay < 0.01);
    return mean * (gravity + rate * airflow);
}
