// Wind with gusts, and the aerodynamic force on a triangle.

//#import common/math
//#import common/trigonometry
//#import common/uniforms
//#import tuning/forces
//#import tuning/shared

// A transverse wave, so that the gusts are free of divergence.
fn gust_wave(coordinates: vec3f, wave_vector: vec3f, polarisation: vec3f, phase: f32) -> vec3f {
    return unit(cross(wave_vector, polarisation))
        * sin_cos(2.0 * PI * (fract(dot(coordinates, wave_vector) + phase) - 0.5)).x;
}

fn wind_at(origin: vec3f, position: vec3f) -> vec3f {
    if substep.gust_speed == 0.0 {
        return substep.wind;
    }
    let coordinates = fract((origin - substep.gust_origin) / GUST_PERIOD)
        + (position - substep.gust_offset) / GUST_PERIOD;
    // Wavelengths from 12 m down to 0.7 m. The amplitudes' squares add up to 2, for a mean square of 1.
    let gust = 0.70 * gust_wave(coordinates, vec3f(3.0, 2.0, -4.0), vec3f(0.0, 1.0, 0.0), 0.1)
        + 0.65 * gust_wave(coordinates, vec3f(7.0, -5.0, 6.0), vec3f(1.0, 0.0, -1.0), 0.7)
        + 0.60 * gust_wave(coordinates, vec3f(-16.0, 7.0, 13.0), vec3f(0.0, 1.0, 0.2), 0.4)
        + 0.55 * gust_wave(coordinates, vec3f(27.0, 17.0, 23.0), vec3f(0.3, 1.0, 0.0), 0.9)
        + 0.50 * gust_wave(coordinates, vec3f(-37.0, 29.0, -41.0), vec3f(1.0, 0.0, -1.0), 0.3)
        + 0.42 * gust_wave(coordinates, vec3f(61.0, -31.0, -59.0), vec3f(0.0, 1.0, 0.0), 0.6);
    return substep.wind + substep.gust_speed * gust;
}

// R in a triangle's force ½ ρ |u| R u, for air that passes at u. Pressure acts along the normal, so a slanted triangle
// has both drag and lift.
fn air_resistance(normal: vec3f, area: f32) -> mat3x3f {
    return area * (PRESSURE_COEFFICIENT * outer(normal, normal) + SKIN_FRICTION_COEFFICIENT * IDENTITY);
}
