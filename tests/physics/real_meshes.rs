//! Artists' own files.

use crate::support::{data_file, farthest_apart, run, scene_from, top_speed};

fn scene(name: &str, rest: &str) -> Option<toile::Scene> {
    data_file(name).map(|path| scene_from(&format!("[[cloth]]\nmesh = '{}'\n{rest}", path.display()), &[]))
}

#[test]
fn a_skirt_hangs_from_its_waist() {
    let Some(scene) = scene("cloth/mh_long_skirt.obj", "scale = 0.1\npin = [{ box = [[-1, 0.13, -1], [1, 1, 1]] }]")
    else {
        return;
    };
    let run = run(&scene);
    assert_eq!(run.frames[0].len(), 720);
    assert!((0.005..0.2).contains(&farthest_apart(&run.frames[0], &run.frames[120])));
    assert!(run.mean_strain(60..) < 0.003 && top_speed(&run, 120) < 0.2);
}

#[test]
fn a_banner_flies_in_the_wind() {
    let rest = "pin = [{ box = [[-1, 3.4, -1], [1, 4, 1]] }]\n[air]\nwind = [2, 0, 5]";
    let Some(scene) = scene("cloth/kaykit_banner.obj", rest) else { return };
    let run = run(&scene);
    assert_eq!(run.frames[0].len(), 67);
    assert!(run.centre(120).z > run.centre(0).z + 0.5);
    assert!(run.mean_strain(1..) < 0.005);
}
