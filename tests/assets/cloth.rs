//! Artists' cloth meshes, hung from pins.

use crate::data::data_file;
use crate::support::{farthest_apart, max_speed, run, scene_from};

fn scene(name: &str, rest: &str) -> toile::Scene {
    scene_from(&format!("[[cloth]]\nmesh = '{}'\n{rest}", data_file(name).display()), &[])
}

#[test]
fn a_skirt_hangs_from_its_waist() {
    let scene = scene("cloth/mh_long_skirt.obj", "scale = 0.1\npin = [{ box = [[-1, 0.13, -1], [1, 1, 1]] }]");
    let run = run(&scene);
    assert_eq!(run.frames[0].len(), 720);
    assert!((0.005..0.2).contains(&farthest_apart(&run.frames[0], &run.frames[120])));
    assert!(run.mean_strain(60..) < 0.003 && max_speed(&run, 120) < 0.2);
}

#[test]
fn a_banner_flies_in_the_wind() {
    let rest = "pin = [{ box = [[-1, 3.4, -1], [1, 4, 1]] }]\n[air]\nwind = [2, 0, 5]";
    let scene = scene("cloth/kaykit_banner.obj", rest);
    let run = run(&scene);
    assert_eq!(run.frames[0].len(), 67);
    assert!(run.centre(120).z > run.centre(0).z + 0.5);
    assert!(run.mean_strain(1..) < 0.005);
}
