//! Pins, fixed and keyed.

use glam::DVec3;

use crate::support::{run_built_in, square};

#[test]
fn keys_rotate_pins_about_their_centre_then_translate_them_and_hold() {
    let keys = "cloth.0.pin.0.keys=[{time=0},{time=0.5,translate=[5,0,0],rotate=[0,450,0]}]";
    let run = run_built_in("hang", &[&square(8), keys]);
    for (frame, positions) in run.frames.iter().enumerate() {
        let progress = (frame as f64 / 30.0).min(1.0);
        let centre = DVec3::new(5.0 * progress, 1.0, -0.5);
        let arm = DVec3::X.rotate_y(progress * 450_f64.to_radians()) / 2.0;
        assert!(
            positions[0].distance(centre - arm) < 1e-5 && positions[7].distance(centre + arm) < 1e-5,
            "frame {frame}"
        );
    }
}

#[test]
fn each_way_of_choosing_vertices_holds_just_those() {
    for pin in ["vertices=[2,3]", "near=[[0.2,1,-0.6],[9,1,-9]]", "box=[[0.5,2,-0.4],[0.1,1,-0.5]]"] {
        let run = run_built_in("hang", &[&square(4), "frames=10", &format!("cloth.0.pin=[{{{pin}}}]")]);
        let held: Vec<_> =
            (0..16).filter(|&vertex| run.frames[10][vertex].distance(run.frames[0][vertex]) < 1e-6).collect();
        assert_eq!(held, [2, 3], "{pin}");
    }
}
