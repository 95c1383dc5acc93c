//! Constraints, hard and compliant, against closed forms.

use glam::DVec3;
use toile::{ConstraintDef, Error, Hold, Scene};

use crate::support::{GPU, Recording, Sheet, assert_within, scene_from};

/// A square that weighs 0.1 kg.
const SQUARE: &str = "
    frames = 20
    air.density = 0
    [[cloth]]
    grid = { vertices = [3, 3], size = [0.5, 0.5] }
    self_collision = false
    fabric = { density = 0.4, stretch = 2000, shear = 500, bend = 0.05, damping = 0.01 }";
const ALL: &str = "vertices=[0,1,2,3,4,5,6,7,8]";

fn held(constraint: &str, settings: &[&str]) -> Recording {
    Recording::of(&scene_from(
        SQUARE,
        &[&[format!("cloth.0.constraint=[{{{constraint}}}]").as_str()], settings].concat(),
    ))
}

fn displacement(recording: &Recording, vertex: usize) -> DVec3 {
    recording.last()[vertex] - recording.cloth(0)[vertex]
}

#[test]
fn cloth_slides_down_a_line_and_a_plane_at_the_component_of_gravity_along_them() {
    let fall = 0.5 * DVec3::new(0.0, -9.81, 0.0) / 9.0;
    let slope = DVec3::new(3.0, 4.0, 0.0) / 5.0;
    for (hold, expected) in [("line", fall.project_onto(slope)), ("plane", fall.reject_from(slope))] {
        for integrator in ["bdf2", "xpbd"] {
            let settings = [&format!("solver.integrator={integrator}")[..]];
            let found = displacement(&held(&format!("{ALL},hold='{hold}',direction=[3,4,0]"), &settings), 4);
            assert!(found.distance(expected) < 0.01 * expected.length(), "{hold}, {integrator}: {found}");
            assert!(found.reject_from(expected).length() < 1e-4, "{hold}, {integrator}: {found}");
        }
    }
}

#[test]
fn a_hard_nail_draws_its_vertex_there_and_along_a_path() {
    let recording =
        held("vertices=[0],hold='nail',at=[-0.25,0.2,-0.25],keys=[{time=0.2},{time=0.3,translate=[0.1,0,0]}]", &[]);
    assert!((recording.cloth(3)[0].y - 0.1).abs() < 1e-3, "{}", recording.cloth(3)[0]);
    assert!(recording.cloth(15)[0].distance(DVec3::new(-0.2, 0.2, -0.25)) < 1e-5, "{}", recording.cloth(15)[0]);
}

#[test]
fn a_compliant_nail_gives_by_the_weight_over_its_stiffness() {
    let recording = held("vertices=[0,2,6,8],hold='nail',stiffness=10", &["settle=1.5", "frames=0"]);
    let sag = [0, 2, 6, 8].map(|vertex| -recording.last()[vertex].y).iter().sum::<f64>() / 4.0;
    assert_within(sag, 0.981 / 40.0, 0.01);
}

#[test]
fn an_orientation_rotates_cloth_and_leaves_its_fall_alone() {
    let recording = held("vertices=[0,2,6,8],hold='orientation',keys=[{time=0.25,rotate=[0,0,60]}]", &[]);
    let side = recording.last()[2] - recording.last()[0];
    assert!((side.y.atan2(side.x).to_degrees() - 60.0).abs() < 0.5, "{side}");
    assert_within(-(0..9).map(|vertex| displacement(&recording, vertex).y).sum::<f64>() / 9.0, 0.5 * 9.81 / 9.0, 0.02);
}

#[test]
fn one_cloth_hangs_from_another_by_a_hard_or_a_compliant_tie() {
    let scene = format!(
        "settle = 1.5\n{SQUARE}\npin = [{{ {ALL} }}]
        [[cloth]]
        rope = {{ points = [[0, -0.02, 0], [0, -0.5, 0]], segments = 4 }}
        fabric = {{ density = 0.5, thickness = 0.002 }}
        constraint = [{{ vertices = [0], hold = 'points', to = {{ cloth = 0, vertices = [4] }} }}]"
    );
    let gap = |settings: &[&str]| -Recording::of(&scene_from(&scene, &[&["frames=0"], settings].concat())).last()[9].y;
    assert_within(gap(&[]), 0.002, 0.1);
    assert_within(gap(&["cloth.1.constraint.0.stiffness=50"]), 0.002 + 0.24 * 9.81 / 50.0, 0.02);
}

#[test]
fn a_hard_tie_keeps_its_length_under_a_hundred_times_the_cloth_s_weight_with_no_room_for_contacts() {
    let error = crate::experiments::hard_limits::tie_error();
    assert!(error < 1e-5, "{error}");
}

#[test]
fn a_hard_orientation_keeps_a_soft_heavy_cloth_level_that_hangs_by_a_corner() {
    let settings =
        ["cloth.0.pin=[{vertices=[0]}]", "cloth.0.fabric={density=40,stretch=50}", "solver.contact_capacity=1"];
    let recording = held("vertices=[0,2,6,8],hold='orientation'", &settings);
    assert!(displacement(&recording, 4).y < -0.05);
    for corner in [2, 6, 8] {
        assert!(displacement(&recording, corner).length() < 1e-4, "{corner}: {}", displacement(&recording, corner));
    }
}

#[test]
fn constraints_are_in_a_snapshot_and_can_be_removed() {
    let mut sheet = Sheet::hung();
    let rail = sheet.world.add_constraint(sheet.cloth, &ConstraintDef::new([99], Hold::Line([0.0, 0.0, 1.0]))).unwrap();
    let hem = ConstraintDef::new([90], Hold::Points(sheet.cloth, vec![94])).with_stiffness(30.0);
    sheet.world.add_constraint(sheet.cloth, &hem).unwrap();
    sheet.run(5);
    let snapshot = GPU.run(|encoder| Ok(sheet.world.read_snapshot(encoder))).unwrap().wait().unwrap();
    let mut other = Sheet::hung();
    GPU.run(|encoder| other.world.restore(encoder, &snapshot)).unwrap();
    [&mut sheet, &mut other].into_iter().for_each(|sheet| sheet.run(5));
    assert!(sheet.positions() == other.positions() && sheet.positions()[99].y.abs() < 1e-5);
    sheet.world.remove_constraint(rail).unwrap();
    sheet.run(5);
    assert!(sheet.positions()[99].y.abs() > 1e-3);
    assert!(matches!(sheet.world.remove_constraint(rail), Err(Error::StaleHandle(_))));
}

#[test]
fn a_constraint_that_makes_no_sense_is_refused_with_the_reason() {
    for (constraint, cause) in [
        ("vertices=[0],hold='line',direction=[0,0,0]", "not zero"),
        ("vertices=[0],hold='orientation'", "needs 2"),
        ("vertices=[0,1],hold='points',to.vertices=[5]", "one for each"),
        ("vertices=[0],hold='points',to={cloth=1,vertices=[5]}", "cloths up to this one"),
        ("vertices=[0],hold='nale'", "nail"),
    ] {
        let refusal = Scene::load_with("hang", &[format!("cloth.0.constraint=[{{{constraint}}}]")]).unwrap_err();
        assert!(refusal.to_string().contains(cause), "{refusal}");
    }
}
