//! A strip that is cut on the bias, against the closed form of a trellis.

use glam::DVec3;
use toile::{Fabric, FileSource};

use super::scene_with;
use crate::support::irregular::irregular_sheet;
use crate::support::{assert_within, run};

const FABRIC: &str = "density = 0.2, stretch = 5000, shear = 10, damping = 0.02";

/// The strain at which a trellis carries a tension along its diagonal, with shear locked at 10° by this ratio.
fn trellis_strain(tension: f64, ratio: f64) -> f64 {
    let carried = |stretch: f64| {
        let shear = stretch * stretch - 1.0;
        2.0 * stretch * 10.0 * (shear + (ratio - 1.0) * (shear - 10_f64.to_radians().sin()).max(0.0))
    };
    let bisect = |[low, high]: [f64; 2], _| {
        let middle = (low + high) / 2.0;
        if carried(middle) < tension { [middle, high] } else { [low, middle] }
    };
    (0..40).fold([1.0, 1.5], bisect)[0] - 1.0 + tension / (2.0 * 5000.0)
}

/// The strain of a hanging strip between two rows, where its own weight gives it this tension at mid-height.
fn strain_under(tension: f64, fabric: &str) -> f64 {
    let mesh = irregular_sheet([5, 41], [0.1, 1.0], f64::MIN, 4);
    let top_level = format!("gravity = [0, 0, {}]\nsettle = 2\nframes = 0", tension / (0.2 * 0.5));
    let cloth = format!("warp = [1, 0, 1]\nself_collision = false\npin = [{{ vertices = [0, 1, 2, 3, 4] }}]\n{fabric}");
    let positions = run(&scene_with(&mesh, &top_level, &cloth)).frames.remove(0);
    let rest = |vertex: usize| DVec3::from(mesh.0[vertex].map(f64::from));
    let [above, below] = [16, 24].map(|row| 5 * row..5 * row + 5);
    let rise =
        |height: &dyn Fn(usize) -> f64| below.clone().map(height).sum::<f64>() - above.clone().map(height).sum::<f64>();
    rise(&|vertex| positions[vertex].z) / rise(&|vertex| rest(vertex).z) - 1.0
}

#[test]
fn shear_is_soft_up_to_the_locking_angle_and_stiff_past_it_on_both_force_paths() {
    // A strain limit that is never reached takes the cloth to the general path.
    for extra in ["", ", strain_limit = 5"] {
        let fabric = format!("fabric = {{ {FABRIC}, locking_angle = 10, locking_ratio = 20{extra} }}");
        for tension in [1.5, 30.0] {
            assert_within(strain_under(tension, &fabric), trellis_strain(tension, 20.0), 0.03);
        }
    }
}

#[test]
fn a_table_with_its_own_shear_and_no_angle_stays_linear() {
    assert_within(strain_under(8.0, &format!("fabric = {{ {FABRIC} }}")), trellis_strain(8.0, 1.0), 0.03);
    let angle = |text: &str| Fabric::from_bytes("fabric.toml", text, &FileSource::empty()).unwrap().locking_angle;
    assert_eq!([angle("base = 'silk'\nshear = 9"), angle("base = 'knit'")], [None; 2]);
    assert!(angle("base = 'silk'\ndensity = 0.1").is_some());
}

#[test]
fn a_region_locks_by_its_own_fabric() {
    let region = format!(
        "{{ box = [[-1, -1, -1], [1, 1, 1]], fabric = {{ {FABRIC}, locking_angle = 10, locking_ratio = 20 }} }}"
    );
    let fabric = format!("fabric = {{ {FABRIC} }}\nregion = [{region}]");
    assert_within(strain_under(30.0, &fabric), trellis_strain(30.0, 20.0), 0.03);
}
