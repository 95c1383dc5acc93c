//! Many materials, a long run, and any order of calls. The ignored tests are the full forms.

use toile::{
    ClothDef, ClothMesh, ColliderDef, ConstraintDef, EmitterDef, Error, Fabric, Hold, Mesh, PinDef, Playback, Pose,
    Scene, Shape, World,
};

use crate::support::quality::Run;
use crate::support::{GPU, assert_within, positions, run_built_in, square, statistics};

/// The parameter sweep of Boxerman (2003): one step a frame, for a second.
fn sweep(count: u64) {
    for seed in 0..count {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut draw = |low: f64, high: f64| low + (high - low) * random.f64();
        let (density, stretch, step) = (draw(0.05, 0.5), draw(300.0, 3000.0), draw(0.005, 0.02));
        let fabric =
            format!("cloth.0.fabric={{density={density},stretch={stretch},shear={}}}", draw(0.01, 0.5) * stretch);
        let (fps, frames) = (format!("fps={}", 1.0 / step), format!("frames={}", (1.0 / step).ceil()));
        let run = run_built_in("hang", &[&square(12), &fabric, &fps, &frames, "solver.substeps=1"]);
        let highest = (0..run.frames.len()).map(|frame| run.centre(frame).y).fold(0.0, f64::max);
        assert!(highest < 1.001 && run.mean_strain(1..) < 0.02, "seed {seed}: {highest}, {}", run.mean_strain(1..));
    }
}

#[test]
fn no_material_or_step_blows_up() {
    sweep(6);
}

#[test]
#[ignore = "takes minutes"]
fn none_of_500_materials_and_steps_blows_up() {
    sweep(500);
}

/// The first and the last fifth of a flag's flight must look alike.
fn fly(seconds: usize) {
    let scene =
        Scene::load_with("flag", &["cloth.0.grid.vertices=[6,4]", "cloth.0.self_collision=false", "collider=[]"]);
    let mut playback = Playback::new(&scene.unwrap(), &GPU.device, &GPU.queue).unwrap();
    let cloth = playback.world().cloths().next().unwrap();
    let mut second = |_| {
        GPU.run(|encoder| (0..60).try_for_each(|_| playback.step(encoder, 1.0 / 60.0))).unwrap();
        positions(playback.world(), cloth)
    };
    let frames: Vec<_> = (0..seconds).map(&mut second).collect();
    let [early, late] = [&frames[1..=seconds / 5], &frames[seconds - seconds / 5..]].map(|frames| {
        let run = Run { mesh: playback.world().mesh(cloth).unwrap().clone(), frames: frames.to_vec() };
        let reach = (0..frames.len()).map(|frame| run.centre(frame).distance(frames[frame][0])).sum::<f64>();
        (reach / frames.len() as f64, run.mean_strain(0..))
    });
    println!("reach and strain: {early:?} early, {late:?} late");
    assert_within(late.0, early.0, 0.05);
    assert!(late.1 < 0.01 && frames[0][0] == frames[seconds - 1][0]);
    assert_eq!(statistics(playback.world_mut(), cloth).failed_steps, 0);
}

#[test]
fn a_flag_does_not_drift() {
    fly(25);
}

#[test]
#[ignore = "takes minutes"]
fn a_flag_does_not_drift_in_an_hour() {
    fly(3600);
}

fn pick<T: Copy>(handles: &[T], random: &mut fastrand::Rng) -> Result<T, Error> {
    random.choice(handles).copied().ok_or(Error::NotStepped)
}

#[test]
fn any_order_of_calls_gives_finite_cloth_or_a_typed_error() {
    let meshes = [
        ClothMesh::new(&Mesh::grid([4, 3], [0.4, 0.3]).unwrap()),
        ClothMesh::new(&Mesh::grid([13, 11], [1.0; 2]).unwrap()),
    ];
    let meshes = meshes.map(Result::unwrap);
    for seed in 0..6 {
        let (random, mut world) = (&mut fastrand::Rng::with_seed(seed), World::new(&GPU.device, &GPU.queue));
        // Handles stay in these lists after they have gone stale.
        let (mut cloths, mut pins, mut colliders, mut snapshot) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for _ in 0..70 {
            let (pose, vertex) = (Pose::at([(); 3].map(|()| 3.0 * random.f32())), random.u32(..14));
            let (cloth, pin, collider) = (pick(&cloths, random), pick(&pins, random), pick(&colliders, random));
            let outcome = GPU.run(|encoder| match random.u8(..20) {
                0..=2 => world
                    .add_cloth(&meshes[random.usize(..2)], &ClothDef::default().with_pose(pose))
                    .map(|id| cloths.push(id)),
                3 => world.remove_cloth(cloth?),
                4 => world.add_pin(cloth?, &PinDef::new([vertex])).map(|id| pins.push(id)),
                5 => world.move_pin(pin?, pose),
                6 => world.remove_pin(pin?),
                7 => world
                    .add_collider(&ColliderDef::new(Shape::sphere(0.2)).with_pose(pose))
                    .map(|id| colliders.push(id)),
                8 => world.teleport_collider(collider?, pose),
                9 => world.remove_collider(collider?),
                10 => world.set_fabric(cloth?, Fabric::PRESETS[random.usize(..6)].1),
                11 => {
                    world.add_constraint(cloth?, &ConstraintDef::new([vertex], Hold::Plane([0.0, 1.0, 0.0]))).map(drop)
                }
                12 => world.add_emitter(&EmitterDef::default()).map(drop),
                13 => world.apply_impulse(cloth?, vertex, [0.0, 0.01, 0.0]),
                14 => world.restore(encoder, &snapshot),
                _ => world.step(encoder, [0.0, 0.004, 0.02][random.usize(..3)]),
            });
            assert!(matches!(outcome, Ok(()) | Err(Error::StaleHandle(_) | Error::Invalid { .. } | Error::NotStepped)));
            match random.u8(..30) {
                0 => world.reset(),
                1..=3 => snapshot = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap(),
                _ => {}
            }
        }
        GPU.run(|encoder| world.step(encoder, 0.01)).unwrap();
        for cloth in world.cloths() {
            assert!(positions(&world, cloth).iter().all(|position| position.length() < 1e3), "seed {seed}");
        }
    }
}

#[test]
fn a_nan_in_a_host_s_buffer_is_left_out_and_reported() {
    use toile::wgpu::{BufferUsages, util::BufferInitDescriptor, util::DeviceExt};
    let (mut sheet, floor) = (crate::support::Sheet::hung(), Mesh::grid([2, 2], [3.0; 2]).unwrap());
    let def =
        ColliderDef::new(Shape::Mesh(toile::ColliderMesh::new(&floor).unwrap())).with_pose(Pose::at([0.0, -0.02, 0.0]));
    let collider = sheet.world.add_collider(&def).unwrap();
    let mut vertices = floor.positions().to_vec();
    (vertices[0][1], vertices[3][0]) = (f32::NAN, 1e18);
    let contents = bytemuck::cast_slice(&vertices);
    let buffer =
        GPU.device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage: BufferUsages::STORAGE });
    GPU.run(|encoder| sheet.world.deform_collider_from(encoder, collider, &buffer, &toile::VertexLayout::new(0, 12)))
        .unwrap();
    sheet.run(12);
    assert!(sheet.positions().iter().all(|position| position.y > -0.02));
    let contact = GPU.run(|encoder| Ok(sheet.world.read_contact_statistics(encoder))).unwrap().wait().unwrap();
    assert_eq!(contact.ignored_vertices, 2);
}
