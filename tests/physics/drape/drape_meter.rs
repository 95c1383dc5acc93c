//! The drape test of Cusick (1965): a 30 cm disc of cloth is clamped on an 18 cm disc. The drape coefficient
//! is the fraction of the free ring's area that the hanging cloth still shades.

use std::f64::consts::PI;

use glam::{DVec2, Vec3Swizzles};

use super::meshes::{Layout, disc};
use super::scene_with;
use crate::support::run;

/// Each preset with the rough range of published coefficients.
const RANGES: [(&str, [f64; 2]); 4] =
    [("silk", [20.0, 40.0]), ("wool", [40.0, 70.0]), ("cotton", [60.0, 76.0]), ("denim", [70.0, 90.0])];

/// In per cent. The mesh has vertices along the clamp's rim, so that the clamp has the same size at any spacing.
fn drape_coefficient(fabric: &str, spacing: f64, layout: Layout) -> f64 {
    let mesh = disc(&[0.09, 0.15], spacing, layout);
    let clamped: Vec<_> =
        (0..mesh.0.len()).filter(|&vertex| mesh.0[vertex][0].hypot(mesh.0[vertex][2]) < 0.0901).collect();
    let cloth = format!("fabric = '{fabric}'\nself_collision = false\npin = [{{ vertices = {clamped:?} }}]");
    let draped = run(&scene_with(&mesh, "settle = 1.5\nframes = 0", &cloth)).frames.remove(0);
    let shadows: Vec<_> = mesh.1.iter().map(|triangle| triangle.map(|vertex| draped[vertex as usize].xz())).collect();
    let is_shaded = |spot: &DVec2| {
        let sides =
            |[a, b, c]: [DVec2; 3]| [(a, b), (b, c), (c, a)].map(|(from, to)| (to - from).perp_dot(spot - from) > 0.0);
        shadows.iter().any(|&shadow| sides(shadow) == [true; 3] || sides(shadow) == [false; 3])
    };
    let spots = (0..150 * 150).map(|spot| DVec2::new(f64::from(spot % 150), f64::from(spot / 150)) * 0.002 - 0.149);
    100.0 * (spots.filter(is_shaded).count() as f64 * 4e-6 - PI * 0.0081) / (PI * (0.0225 - 0.0081))
}

#[test]
fn each_preset_drapes_within_its_published_range_on_any_mesh() {
    let meshes = [(0.005, Layout::Grid), (0.01, Layout::Grid), (0.01, Layout::Irregular)];
    let all = RANGES.map(|(name, _)| meshes.map(|(spacing, layout)| drape_coefficient(name, spacing, layout)));
    println!("{all:.1?}");
    for ((name, [low, high]), mut found) in RANGES.into_iter().zip(all) {
        found.sort_by(f64::total_cmp);
        assert!(low <= found[0] && found[2] <= high && found[2] - found[0] <= 5.0, "{name}: {found:?}");
    }
}
