//! Frames of any length, anywhere in the world.

use glam::DVec3;
use toile::{Air, Pose, Solver};

use crate::support::{GPU, Sheet, farthest_apart, positions, run_built_in, square};

/// A sheet whose pins have moved at `velocity` for a second, at each of five frame rates.
fn at_each_frame_rate(solver: Solver, velocity: [f32; 3]) -> [Sheet; 5] {
    let mut random = fastrand::Rng::with_seed(1);
    let jitter: Vec<f32> = (0..50).map(|_| 0.001 + 0.04 * random.f32()).collect();
    let total: f32 = jitter.iter().sum();
    let rates = [
        vec![1.0 / 60.0; 60],
        vec![1.0 / 30.0; 30],
        vec![1.0 / 144.0; 144],
        vec![1.0 / 500.0; 500],
        jitter.iter().map(|time| time / total).collect(),
    ];
    rates.map(|frames| {
        let mut sheet = Sheet::hung();
        sheet.world.set_solver(solver).unwrap();
        let mut time = 0.0;
        for elapsed in frames {
            time += elapsed;
            sheet.world.move_pin(sheet.pin, Pose::at(velocity.map(|speed| speed * time))).unwrap();
            sheet.step(elapsed);
        }
        sheet
    })
}

#[test]
fn any_frame_rate_gives_the_same_path() {
    let centres = at_each_frame_rate(Solver::default(), [1.0, 0.0, 0.0]).map(|sheet| sheet.centre());
    assert!(centres.iter().all(|centre| centre.distance(centres[0]) < 0.005), "{centres:?}");
}

#[test]
fn any_frame_rate_gives_the_same_folds() {
    // A sideways pull buckles the sheet, and buckling or a loose solve grows round-off to a centimetre.
    let mut solver = Solver::default();
    solver.tolerance = Some(1e-4);
    let ends = at_each_frame_rate(solver, [0.0, 0.0, -1.0]).map(|sheet| sheet.positions());
    let gaps = ends.each_ref().map(|end| farthest_apart(end, &ends[0]));
    assert!(gaps.iter().all(|&gap| gap < 0.001), "{gaps:?}");
}

#[test]
fn output_moves_evenly_between_substeps() {
    let mut sheet = Sheet::free([3.0, 0.0, 0.0], [0.0; 3]);
    for frame in 1..=40 {
        sheet.step(0.0013);
        assert!((sheet.positions()[0].x + 0.5 - 3.0 * 0.0013 * f64::from(frame)).abs() < 1e-5, "frame {frame}");
    }
}

#[test]
fn fast_pins_show_on_their_targets_in_the_same_frame_with_the_cloth_beside_them() {
    let mut sheet = Sheet::hung();
    sheet.world.set_air(Air::VACUUM).unwrap();
    let mut x = 0.0;
    for elapsed in [0.016, 0.002, 0.001, 0.033, 0.007].repeat(6) {
        x += 10.0 * elapsed;
        sheet.world.move_pin(sheet.pin, Pose::at([x, 0.0, 0.0])).unwrap();
        sheet.step(elapsed);
        let positions = sheet.positions();
        assert!(positions[0].distance(DVec3::new(f64::from(x) - 0.5, 0.0, -0.5)) < 1e-5);
        assert!(positions[0].distance(positions[1]) < 1.25 / 9.0);
    }
}

#[test]
fn a_hitch_is_caught_up_only_as_far_as_the_cap() {
    let mut sheet = Sheet::hung();
    let mut solver = Solver::default();
    solver.max_catch_up = 0.25;
    sheet.world.set_solver(solver).unwrap();
    sheet.step(3600.0);
    assert_eq!(sheet.world.time(), 0.25);
}

#[test]
fn a_slow_frame_does_not_make_the_next_one_slower_but_a_long_fixed_step_is_whole() {
    let frame = 1.0 / 60.0;
    for (steps, simulated) in [
        (&[frame, 0.25, 0.25, 0.08, 0.07, 0.06][..], 6.0 * frame),
        (&[frame, 0.08, frame], 0.08 + 2.0 * frame),
        (&[0.1, 0.0, 0.1, 0.1], 0.3),
    ] {
        let mut sheet = Sheet::hung();
        steps.iter().for_each(|&elapsed| sheet.step(elapsed));
        assert!((sheet.world.time() - f64::from(simulated)).abs() < 1e-6, "{steps:?}: {}", sheet.world.time());
    }
}

#[test]
fn steps_in_one_submission_equal_steps_in_several() {
    let [together, apart] = [20, 1].map(|batch| {
        let Sheet { mut world, cloth, pin } = Sheet::hung();
        for frames in (0..20_u8).collect::<Vec<_>>().chunks(batch) {
            let steps = |encoder: &mut _| {
                frames.iter().try_for_each(|&frame| {
                    world.move_pin(pin, Pose::at([0.0, 0.01 * f32::from(frame), 0.0]))?;
                    world.set_air(Air::wind([f32::from(frame), 0.0, 0.0]))?;
                    world.apply_force(cloth, frame.into(), [0.0, 0.1, 0.0])?;
                    world.step(encoder, 0.013)
                })
            };
            GPU.run(steps).unwrap();
        }
        positions(&world, cloth)
    });
    assert!(together == apart);
}

#[test]
fn a_scene_ten_kilometres_away_moves_the_same() {
    let [near, far] = [0.3, 10_000.3].map(|x| {
        let pin = "cloth.0.pin=[{vertices=[0,11],keys=[{time=1,translate=[0.1,0,0]}]}]";
        let ball = format!("collider=[{{shape='sphere',radius=0.2,translate=[{x},0.3,{}]}}]", x - 0.6);
        let run = run_built_in(
            "hang",
            &[
                &square(12),
                &format!("cloth.0.translate=[{x},1,{x}]"),
                pin,
                &ball,
                "cloth.0.fabric={bend=1e-3}",
                "air={wind=[1,0,0]}",
                "frames=40",
            ],
        );
        run.frames[40].iter().map(|position| position - DVec3::new(x, 0.0, x)).collect::<Vec<_>>()
    });
    assert!(farthest_apart(&near, &far) < 1e-3, "{}", farthest_apart(&near, &far));
}
