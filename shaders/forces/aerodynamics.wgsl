// Wind with gusts, and the air's force on a face.

//#import common/math
//#import common/uniforms

// A flat plate's normal force coefficient, and skin friction on both sides of a rough one.
const PRESSURE_COEFFICIENT = 1.2;
const SKIN_COEFFICIENT = 0.04;
// The gust pattern repeats over this many metres, so that its phase stays precise for ever.
const GUST_PERIOD = 64.0;

// A transverse wave: the air sways across the direction in which the pattern varies.
fn eddy(place: vec3f, waves: vec3f, sway: vec3f, phase: f32) -> vec3f {
    return unit(cross(waves, sway)) * sin(6.2831853 * (fract(dot(place, waves) + phase) - 0.5));
}

fn wind_at(origin: vec3f, position: vec3f) -> vec3f {
    if substep.gust_speed == 0.0 {
        return substep.wind;
    }
    let place = fract((origin - substep.gust_origin) / GUST_PERIOD) + (position - substep.gust_offset) / GUST_PERIOD;
    // Wavelengths from 12 m down to 0.7 m. The amplitudes' squares add up to 2: a mean square of 1.
    let gust = 0.70 * eddy(place, vec3f(3.0, 2.0, -4.0), vec3f(0.0, 1.0, 0.0), 0.1)
        + 0.65 * eddy(place, vec3f(7.0, -5.0, 6.0), vec3f(1.0, 0.0, -1.0), 0.7)
        + 0.60 * eddy(place, vec3f(-16.0, 7.0, 13.0), vec3f(0.0, 1.0, 0.2), 0.4)
        + 0.55 * eddy(place, vec3f(27.0, 17.0, 23.0), vec3f(0.3, 1.0, 0.0), 0.9)
        + 0.50 * eddy(place, vec3f(-37.0, 29.0, -41.0), vec3f(1.0, 0.0, -1.0), 0.3)
        + 0.42 * eddy(place, vec3f(61.0, -31.0, -59.0), vec3f(0.0, 1.0, 0.0), 0.6);
    return substep.wind + substep.gust_speed * gust;
}

// A face's force is ½ ρ |u| times this times u, for air that passes at u. Pressure acts along the
// normal, so a slanted face has both drag and lift.
fn air_resistance(normal: vec3f, area: f32) -> mat3x3f {
    return area * (PRESSURE_COEFFICIENT * outer(normal, normal) + SKIN_COEFFICIENT * IDENTITY);
}
