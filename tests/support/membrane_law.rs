//! The documented membrane law in f64. Wrinkles are found by projected gradient descent, not by the kernels' root search.

use glam::{DMat2, DVec2, DVec3};

use super::Fabric;

/// The nearest wrinkle strain with no negative principal value.
fn positive_part(strain: DVec3) -> DVec3 {
    let (mean, deviation) = ((strain.x + strain.y) / 2.0, DVec2::new(strain.x - strain.y, strain.z) / 2.0);
    let [major, minor] = [mean + deviation.length(), mean - deviation.length()].map(|principal| principal.max(0.0));
    let (mean, deviation) = ((major + minor) / 2.0, deviation.normalize_or_zero() * (major - minor) / 2.0);
    DVec3::new(mean + deviation.x, mean - deviation.x, 2.0 * deviation.y)
}

/// The energy for each unit of area, and its gradient, in a triangle with these extents along warp and weft. The
/// cloth must be over 12 bending lengths in size.
pub fn energy_and_stress(fabric: &Fabric, extent: DVec2, strain: DVec3) -> (f64, DVec3) {
    let [warp, weft] = fabric.stretch.map(f64::from);
    let coupling = -f64::from(fabric.poisson) / (warp * weft).sqrt();
    let stiffness = DMat2::from_cols_array(&[1.0 / warp, coupling, coupling, 1.0 / weft]).inverse();
    let (shear, bend) = (f64::from(fabric.shear), DVec2::from(fabric.bend.map(f64::from)));
    let lock = fabric.locking_angle.map_or(f64::MAX, |angle| f64::from(angle).to_radians().sin());
    let extra = fabric.locking_angle.map_or(0.0, |_| shear * (f64::from(fabric.locking_ratio) - 1.0));
    let taut = |strain: DVec3| {
        let (threads, past) = (stiffness * strain.truncate(), strain.z - strain.z.clamp(-lock, lock));
        let energy = threads.dot(strain.truncate()) + shear * strain.z * strain.z + extra * past * past;
        (energy / 2.0, threads.extend(shear * strain.z + extra * past))
    };

    let weight = 9.81 * f64::from(fabric.density);
    let span = extent.max(DVec2::splat(0.58 * (bend.min_element() / weight).cbrt()));
    let load = (16.0 * bend / (span * span)).max(2.0 * weight * extent).extend(0.0);
    let step = DVec3::new(1.0, 1.0, 2.0) / (stiffness.x_axis.x + stiffness.y_axis.y).max(2.0 * (shear + extra));
    let (mut wrinkle, mut momentum) = (DVec3::ZERO, DVec3::ZERO);
    for _ in 0..20_000 {
        let ahead = wrinkle + 0.9 * momentum;
        momentum = positive_part(ahead - step * (taut(strain + ahead).1 + load)) - wrinkle;
        wrinkle += momentum;
        if momentum.length() + wrinkle.distance(ahead) < 1e-13 {
            break;
        }
    }
    let (energy, stress) = taut(strain + wrinkle);

    // Past a compression of 10 %, the stiffness ramps up over a further 10 % to the softer thread's.
    let moduli = DVec2::new(stiffness.x_axis.x, stiffness.y_axis.y);
    let compression = (-(stiffness * strain.truncate()) / moduli).max(DVec2::ZERO);
    let ramp = |power: i32| [0.1, 0.2].map(|start| (compression.length() - start).max(0.0).powi(power));
    let ([low, high], [low_slope, high_slope]) = (ramp(3), ramp(2));
    let crush_stress = -(stiffness * (compression.normalize_or_zero() / moduli)) * (low_slope - high_slope) / 0.2;
    (
        energy + load.dot(wrinkle) + moduli.min_element() * (low - high) / 0.6,
        stress + moduli.min_element() * crush_stress.extend(0.0),
    )
}
