//! A rope and a block of jelly under their own weight.

use crate::support::{Recording, scene_from};

/// A rope of 1.25 m between pins 1 m apart: its largest distance from the catenary, over the sag.
pub fn catenary_error(segments: u32) -> f64 {
    let scene = format!(
        "settle = 2
        frames = 0
        [[cloth]]
        rope = {{ points = [[-0.5, 0, 0], [0, -0.375, 0], [0.5, 0, 0]], segments = {segments} }}
        self_collision = false
        fabric.bend = 0
        pin = [{{ vertices = [0, {segments}] }}]"
    );
    // The fixed point of 2 a sinh(1 / 2a) = 1.25.
    let a = (0..200).fold(0.4_f64, |a, _| 0.5 / (0.625 / a).asinh());
    let height = |x: f64| a * ((x / a).cosh() - (0.5 / a).cosh());
    let recording = Recording::of(&scene_from(&scene, &[]));
    recording.last().iter().map(|point| (point.y - height(point.x)).abs()).fold(0.0, f64::max) / -height(0.0)
}

/// A block stands on a smooth floor: the mean sag of its top, over ρ g H² / 2E.
pub fn jelly_sag(size: [f64; 3], spacing: f64) -> f64 {
    let height = size[1];
    let scene = format!(
        "settle = 1
        frames = 0
        [[cloth]]
        jelly = {{ size = {size:?}, spacing = {spacing} }}
        translate = [0, {}, 0]
        self_collision = false
        fabric.stretch = 2e5
        constraint = [{{ box = [[-9, -1, -9], [9, 0.001, 9]], hold = 'plane', direction = [0, 1, 0] }}]",
        height / 2.0
    );
    let recording = Recording::of(&scene_from(&scene, &[]));
    let tops: Vec<_> =
        recording.last().iter().map(|point| height - point.y).filter(|sag| *sag < spacing / 2.0).collect();
    tops.iter().sum::<f64>() / tops.len() as f64 / (1000.0 * 9.81 * height * height / 4e5)
}

/// A rope hangs in a steady wind: its angle from the vertical in degrees, and the angle at which a cylinder's drag balances
/// its weight.
pub fn lean_in_wind(speed: f64) -> [f64; 2] {
    let scene = format!(
        "settle = 3
        frames = 0
        air = {{ wind = [{speed}, 0, 0], gust = 0 }}
        cloth = [{{ rope = {{ points = [[0, 0, 0], [0, -1, 0]], segments = 20 }}, pin = [{{ vertices = [0] }}] }}]"
    );
    let end = Recording::of(&scene_from(&scene, &[])).last()[20];
    // Across the rope, ½ ρ C d (v cos θ)² = m g sin θ.
    let drag = 0.5 * 1.2 * 1.2 * 0.01 * speed * speed / (0.06 * 9.81);
    [end.x.atan2(-end.y), (((1.0 + 4.0 * drag * drag).sqrt() - 1.0) / (2.0 * drag)).asin()].map(f64::to_degrees)
}
