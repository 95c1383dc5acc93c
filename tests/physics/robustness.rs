//! Broken meshes, violent input and determinism.

use toile::{Mesh, Scene};

use crate::support::irregular::obj_text;
use crate::support::scene_on_mesh;
use crate::support::{Sheet, farthest_apart, run, run_built_in, square};

#[test]
fn a_broken_mesh_is_repaired_with_one_warning_and_swings_like_a_whole_one() {
    let grid = Mesh::grid([16, 16], [1.0, 1.0]).unwrap();
    let (mut vertices, mut faces) = (grid.positions().to_vec(), grid.triangles().to_vec());
    faces.iter_mut().step_by(3).for_each(|face| face.swap(0, 1));
    // A loose vertex, the tip of a fin, and a vertex that is all but on a border edge.
    vertices.extend([[3.0, 2.0, 1.0], [0.0, 0.03, 0.0], [-0.4667, 0.0, -0.5002]]);
    faces.extend([[5, 5, 6], [20, 21, 22], faces[40], [119, 120, 257], [0, 1, 258]]);

    let folder = tempfile::tempdir().unwrap();
    let scene = Scene::load(scene_on_mesh(folder.path(), "hang", &obj_text(&(vertices, faces)))).unwrap();
    let [warning] = scene.warnings() else { panic!("{:?}", scene.warnings()) };
    for count in ["2 zero-area", "1 repeated", "1 sliver", "face(s) rewound", "1 edge(s) with three", "1 loose"] {
        assert!(warning.contains(count), "{warning}");
    }
    let run = run(&scene);
    assert_eq!(run.frames[60].len(), 259);
    assert_eq!(run.frames[60][256], [3.0, 3.0, 1.0].into());
    assert!(run.path_error() < 0.05 && run.mean_strain(1..) < 0.003);
}

#[test]
fn violent_input_stays_finite_and_recovers() {
    let pull = |seconds: f64| {
        let keys =
            format!("{{time={seconds},translate=[2,0,0]}},{{time=0.6,translate=[2,0,0]}},{{time={}}}", 0.6 + seconds);
        format!("cloth.0.pin=[{{vertices=[0]}},{{vertices=[15],keys=[{keys}]}}]")
    };
    let cases: [&[&str]; 7] = [
        &["fps=1", "frames=3"],
        &["fps=1", "frames=20", "solver.substeps=1"],
        &["cloth.0.fabric={density=0.001,stretch=1e5,shear=5e4,bend=1e-9,damping=0}"],
        &["cloth.0.fabric={density=0.001,stretch=1e5,shear=5e4}", "air={wind=[20,0,5]}"],
        &[&pull(0.5), "frames=180"],
        &[&pull(0.01), "frames=180"],
        &["cloth.0.velocity=[0,300,300]", "cloth.0.fabric=cotton", "air.density=1.2", "frames=180"],
    ];
    for case in cases {
        let run = run_built_in("hang", &[&[square(16).as_str()], case].concat());
        let last = run.frames.len() - 1;
        assert!(run.mean_strain(last..) < 0.01, "{case:?}: {}", run.mean_strain(last..));
        assert!(farthest_apart(&run.frames[0], &run.frames[last]) < 2.2, "{case:?}");
    }
}

#[test]
fn a_step_of_zero_changes_nothing() {
    let [plain, paused] = [&[0.02, 0.02][..], &[0.0, 0.02, 0.0, 0.0, 0.02, 0.0]].map(|frames| {
        let mut sheet = Sheet::hung();
        frames.iter().for_each(|&elapsed| sheet.step(elapsed));
        sheet.positions()
    });
    assert!(plain == paused && plain[99].y < -0.005);
}

#[test]
fn two_runs_give_the_same_bytes() {
    let [first, second] =
        [(); 2].map(|()| run_built_in("drape", &[&square(24), "frames=50", "air.wind=[3,0,1]"]).frames);
    assert!(first == second);
}
