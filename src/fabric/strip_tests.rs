//! A fabric's stiffnesses from tests on strips that are held between two clamps.

use crate::tuning::io::{BUCKLED_CHORD, MIN_LOCKING_RATIO, SMALL_BIAS_STRAIN, TENSILE_LOADS};

/// One test of one strip.
pub(crate) struct StripTest {
    /// The strip's free length, in metres.
    pub length: f64,
    /// Each loading and unloading in turn: samples of the strain between the clamps, and of the tension in N/m.
    pub passes: Vec<Vec<[f64; 2]>>,
}

/// The other coordinate of the place where a pass first reaches `value` in coordinate `axis`.
fn interpolate(pass: &[[f64; 2]], axis: usize, value: f64) -> Option<f64> {
    let [a, b] = pass.array_windows().find(|[a, b]| (a[axis] < value) != (b[axis] < value))?;
    Some(a[1 - axis] + (b[1 - axis] - a[1 - axis]) * (value - a[axis]) / (b[axis] - a[axis]))
}

fn positive(value: f64) -> Option<f64> {
    (value > 0.0 && value.is_finite()).then_some(value)
}

/// The complete elliptic integrals K and E of the parameter m, by the arithmetic-geometric mean.
fn elliptic_integrals(m: f64) -> [f64; 2] {
    let (mut a, mut b, mut deficit) = (1.0, (1.0 - m).sqrt(), m / 2.0);
    for step in 0..8 {
        deficit += f64::from(1 << step) * ((a - b) / 2.0).powi(2);
        (a, b) = ((a + b) / 2.0, (a * b).sqrt());
    }
    let first = std::f64::consts::FRAC_PI_2 / a;
    [first, first * (1.0 - deficit)]
}

impl StripTest {
    /// The first loading's samples at [`TENSILE_LOADS`], or at loads in that ratio if the test stopped short of those.
    fn loaded_samples(&self) -> Option<[[f64; 2]; 2]> {
        let pass = self.passes.first()?;
        let peak = pass.iter().map(|sample| sample[1]).fold(0.0, f64::max);
        let scale = (0.95 * peak / TENSILE_LOADS[1]).min(1.0);
        let [low, high] = TENSILE_LOADS.map(|load| Some([interpolate(pass, 1, scale * load)?, scale * load]));
        Some([low?, high?])
    }

    /// The slope of a stretch test once the strip is taut, in N/m.
    pub fn tensile_stiffness(&self) -> Option<f64> {
        let [low, high] = self.loaded_samples()?;
        positive((high[1] - low[1]) / (high[0] - low[0]))
    }

    /// The least-squares slope of a stretch test at small strains, in N/m.
    pub fn initial_stiffness(&self) -> Option<f64> {
        let samples =
            || self.passes.iter().take(1).flatten().filter(|sample| (0.0..=SMALL_BIAS_STRAIN).contains(&sample[0]));
        let mean = [0, 1].map(|axis| samples().map(|sample| sample[axis]).sum::<f64>() / samples().count() as f64);
        let [variance, covariance] =
            [0, 1].map(|axis| samples().map(|sample| (sample[0] - mean[0]) * (sample[axis] - mean[axis])).sum::<f64>());
        positive(covariance / variance)
    }

    /// From a stretch test on the bias: the locking angle in degrees, and the ratio by which shear then stiffens.
    pub fn locking(&self, stretch: [f64; 2], shear: f64) -> Option<[f64; 2]> {
        // A trellis that is longer by a factor s along its diagonal has a shear strain of s² - 1.
        let [low, high] = self.loaded_samples()?.map(|[strain, load]| {
            let factor = 1.0 + strain - load * (1.0 / stretch[0] + 1.0 / stretch[1]) / 4.0;
            [factor * factor - 1.0, load / (2.0 * factor)]
        });
        let locked = positive((high[1] - low[1]) / (high[0] - low[0]))?;
        let angle = ((locked * low[0] - low[1]) / (locked - shear)).asin().to_degrees();
        (locked > MIN_LOCKING_RATIO * shear && (0.1..89.0).contains(&angle))
            .then_some([angle, (locked / shear).min(1e4)])
    }

    /// From a buckling test, as an elastica that is clamped at both ends, in N·m. The mean push of the last loading and
    /// unloading leaves out the friction between yarns.
    pub fn bending_stiffness(&self) -> Option<f64> {
        let cycle = self.passes.chunks(2).last()?;
        let deepest = cycle.iter().map(|pass| pass.iter().map(|sample| sample[0]).fold(0.0, f64::min));
        let strain = (0.95 * deepest.fold(f64::MIN, f64::max)).max(BUCKLED_CHORD - 1.0);
        let loads: Option<Vec<f64>> = cycle.iter().map(|pass| interpolate(pass, 0, strain)).collect();
        let push = -loads?.iter().sum::<f64>() / cycle.len() as f64;
        // The elastica's shortening is 2 (1 - E / K).
        let bisect = |[low, high]: [f64; 2], _| {
            let [first, second] = elliptic_integrals((low + high) / 2.0);
            if 2.0 * (1.0 - second / first) < -strain { [(low + high) / 2.0, high] } else { [low, (low + high) / 2.0] }
        };
        let [first, _] = elliptic_integrals((0..40).fold([0.0, 0.9], bisect)[0]);
        positive(push * (self.length / (4.0 * first)).powi(2))
    }
}

/// The shear modulus of a fabric with these stiffnesses along its threads and on the bias. A bias that is stiffer than
/// the threads allow gives the modulus of the stiffer thread.
pub(crate) fn shear_from_bias(stretch: [f64; 2], bias: f64) -> f64 {
    1.0 / (4.0 / bias - 1.0 / stretch[0] - 1.0 / stretch[1]).max(1.0 / stretch[0].max(stretch[1]))
}
