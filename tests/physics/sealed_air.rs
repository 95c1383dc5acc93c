//! Closed cloth that keeps its air.

use glam::{DVec3, Vec3};
use toile::{Air, ClothDef, ClothId, ClothMesh, Fabric, FileSource, Integrator, Mesh, Preconditioner, Scene, World};

use crate::contact::replace_collider;
use crate::support::ball::ball;
use crate::support::irregular::{irregular_sheet, obj_text};
use crate::support::quality::to_f64;
use crate::support::{GPU, Recording, assert_within, positions, statistics};

const ATMOSPHERE: f64 = 101_325.0;

/// A ball comes down on a cushion, to half its height.
const PRESSED: &str = "
    frames = 60
    cloth = [{ mesh = 'cushion.obj', sealed = true, translate = [0, 0.052, 0] }]
    [[collider]]
    shape = 'plane'
    [[collider]]
    shape = 'sphere'
    radius = 0.08
    translate = [0, 0.22, 0]
    keys = [{ time = 0.1 }, { time = 0.7, translate = [0, -0.09, 0] }]";

fn volume(positions: &[DVec3], triangles: &[[u32; 3]]) -> f64 {
    let corners = triangles.iter().map(|triangle| triangle.map(|vertex| positions[vertex as usize]));
    corners.map(|[a, b, c]| a.dot(b.cross(c))).sum::<f64>().abs() / 6.0
}

fn volumes(recording: &Recording) -> Vec<f64> {
    let world = recording.playback.world();
    let triangles = world.mesh(world.cloths().next().unwrap()).unwrap().triangles();
    (0..recording.frames.len()).map(|frame| volume(recording.cloth(frame), triangles)).collect()
}

/// Two irregular domes that meet at their borders, 36 cm square and 10 cm high.
fn cushion() -> (Vec<[f32; 3]>, Vec<[u32; 3]>) {
    let (mut positions, mut triangles) = (Vec::new(), Vec::new());
    for height in [0.05, -0.05] {
        let (flat, faces) = irregular_sheet([12; 2], [0.36; 2], f64::MIN, 1);
        let first = positions.len() as u32;
        let rise = |x: f32| (1.0 - (x / 0.18).powi(4)).max(0.0);
        positions.extend(flat.iter().map(|&[x, _, z]| [x, height * rise(x) * rise(z), z]));
        let has_height = |face: &&[u32; 3]| face.iter().any(|&own| positions[(first + own) as usize][1].abs() > 1e-5);
        triangles.extend(faces.iter().filter(has_height).map(|face| face.map(|vertex| first + vertex)));
    }
    (positions, triangles)
}

fn pressed(overrides: &[&str]) -> Scene {
    let files = FileSource::default().with_file("cushion.obj", obj_text(&cushion()));
    Scene::from_bytes_with("pressed.toml", PRESSED, &files, overrides).unwrap()
}

#[track_caller]
fn assert_keeps_volume(overrides: &[&str]) {
    let mut recording = Recording::of(&pressed(overrides));
    let volumes = volumes(&recording);
    volumes.iter().for_each(|&volume| assert_within(volume, volumes[0], 0.02));
    recording.assert_uncrossed_from(0, &format!("{overrides:?}"));
}

#[test]
fn a_pressed_cushion_keeps_its_volume_only_if_it_is_sealed() {
    assert_keeps_volume(&[]);
    let open = volumes(&Recording::of(&pressed(&["cloth.0.sealed=false"])));
    assert!(open[60] < 0.8 * open[0]);
}

#[test]
fn a_cushion_keeps_its_volume_under_a_heavy_cloth_and_in_long_substeps() {
    let blanket =
        "cloth.1={grid={vertices=[9,9],size=[0.3,0.3]},translate=[0,0.106,0],fabric={base='denim',density=20}}";
    assert_keeps_volume(&[blanket, "collider.1.translate=[5,1,0]", "frames=30"]);
    assert_keeps_volume(&["solver.substeps=1"]);
}

#[test]
fn a_cushion_bears_a_free_weight_that_flattens_it_unsealed() {
    let weight = "collider.1={shape='box',size=[0.25,0.04,0.25],translate=[0,0.125,0],mass=5}";
    let mut recording = Recording::of(&pressed(&[weight]));
    let sealed = volumes(&recording);
    // The weight's landing compresses the air further, for a moment.
    sealed[30..].iter().for_each(|&volume| assert_within(volume, sealed[0], 0.02));
    recording.assert_uncrossed_from(0, "weight");
    let open = volumes(&Recording::of(&pressed(&[weight, "cloth.0.sealed=false", "frames=20"])));
    assert!(open[20] < 0.5 * open[0]);
}

#[test]
fn a_piston_feels_the_pressure_of_boyles_law() {
    let cube = ball(0.1 * 3_f32.sqrt(), 2);
    let files =
        FileSource::default().with_file("cube.obj", obj_text(&(cube.positions().into(), cube.triangles().into())));
    let text = "
        gravity = [0, 0, 0]
        cloth = [{ mesh = 'cube.obj', sealed = true, translate = [0, 0.101, 0], fabric = { stretch = 2e4, shear = 1e3 } }]
        collider = [
            { shape = 'plane' },
            { shape = 'box', translate = [0, 0.702, 0], keys = [{ time = 0.3, translate = [0, -0.006, 0] }] },
        ]";
    let mut floor = None;
    let mut recording = Recording::start(&Scene::from_bytes("piston.toml", text, &files).unwrap(), |world| {
        floor = Some(replace_collider(world, |def| def.reports_force = true));
    });
    recording.record(30, 1.0 / 60.0);
    let wrench = GPU.run(|encoder| recording.playback.world().read_collider_force(encoder, floor.unwrap()));
    let (volumes, heights) = (volumes(&recording), recording.last().iter().map(|point| point.y));
    let area = volumes[30] / (heights.clone().fold(0.0, f64::max) - heights.fold(1.0, f64::min));
    assert!(volumes[30] < 0.985 * volumes[0]);
    let force = -f64::from(wrench.unwrap().wait().unwrap().force[1]);
    assert_within(force, ATMOSPHERE * (volumes[0] / volumes[30] - 1.0) * area, 0.03);
}

fn rubber(stiffness: f32) -> ClothDef {
    let mut fabric = Fabric::KNIT;
    (fabric.stretch, fabric.shear, fabric.damping, fabric.locking_angle) =
        ([stiffness; 2], stiffness / 2.0, 0.02, None);
    let mut def = ClothDef::new(fabric);
    (def.sealed, def.self_collision) = (true, false);
    def
}

fn weightless(mesh: &Mesh, def: &ClothDef) -> (World, ClothId) {
    let mut world = World::new(&GPU.device, &GPU.queue);
    let cloth = world.add_cloth(&ClothMesh::new(mesh).unwrap(), def).unwrap();
    world.set_gravity([0.0; 3]).and(world.set_air(Air::VACUUM)).unwrap();
    (world, cloth)
}

fn run(world: &mut World, frames: u32) {
    (0..frames).for_each(|_| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap());
}

fn mean_radius(points: &[DVec3]) -> f64 {
    let centre = points.iter().sum::<DVec3>() / points.len() as f64;
    points.iter().map(|point| point.distance(centre)).sum::<f64>() / points.len() as f64
}

/// Laplace's law: the pressure that holds a sphere at a stretch.
fn laplace_pressure(stiffness: f64, radius: f64, stretch: f64) -> f64 {
    2.0 * stiffness / radius * (stretch - 1.0) / stretch.powi(2)
}

/// The stretch at which Boyle's and Laplace's laws give the same pressure, by bisection.
fn balanced_stretch(stiffness: f64, radius: f64, pressure: f64) -> f64 {
    let excess = |stretch: f64| {
        (ATMOSPHERE + pressure) / stretch.powi(3) - ATMOSPHERE - laplace_pressure(stiffness, radius, stretch)
    };
    (0..50).fold([1.0, 2.0], |[low, high], _| {
        let middle = (low + high) / 2.0;
        if excess(middle) > 0.0 { [middle, high] } else { [low, middle] }
    })[0]
}

#[test]
fn each_closed_piece_swells_as_boyle_and_laplace_say_whichever_way_it_is_wound() {
    // A ball, one that is wound the other way and touches it at a vertex, and an open sheet.
    let (large, small, sheet) = (ball(0.25, 7), ball(0.0625, 7), Mesh::grid([3, 3], [0.2, 0.2]).unwrap());
    let (mut points, mut triangles) = (Vec::new(), Vec::new());
    for (mesh, x, is_flipped) in [(&large, 0.0, false), (&small, 0.3125, true), (&sheet, 2.0, false)] {
        let first = points.len() as u32;
        points.extend(mesh.positions().iter().map(|&own| (Vec3::from(own) + x * Vec3::X).to_array()));
        let wind = |&[a, b, c]: &[u32; 3]| if is_flipped { [a, c, b] } else { [a, b, c] }.map(|own| first + own);
        triangles.extend(mesh.triangles().iter().map(wind));
    }
    let mut def = rubber(5000.0);
    def.pressure = 40_000.0;
    let (mut world, cloth) = weightless(&Mesh::new(points, triangles).unwrap(), &def);
    run(&mut world, 50);
    let (found, count) = (positions(&world, cloth), large.positions().len());
    for (piece, radius) in found.chunks(count).zip([0.25, 0.0625]) {
        assert_within(mean_radius(piece) / radius - 1.0, balanced_stretch(5000.0, radius, 40_000.0) - 1.0, 0.03);
    }
    let drift = found[2 * count..].iter().map(|point| point.y.abs()).fold(0.0, f64::max);
    // Pressure would send the sheet flying. It drifts a little, since loose pieces share a solve.
    assert!(drift < 0.01, "{drift}");
}

#[test]
fn the_softest_and_the_stiffest_balloons_come_to_rest() {
    for (stiffness, radius, pressure) in [(20.0, 0.02, 2e4), (1e5, 0.2, 1e5)] {
        let mut def = rubber(stiffness);
        def.pressure = pressure;
        let (mut world, cloth) = weightless(&ball(radius, 6), &def);
        run(&mut world, 45);
        let expected = balanced_stretch(stiffness.into(), radius.into(), pressure.into());
        for _ in 0..3 {
            run(&mut world, 1);
            assert_within(mean_radius(&positions(&world, cloth)) / f64::from(radius) - 1.0, expected - 1.0, 0.05);
        }
        assert_eq!(statistics(&mut world, cloth).failed_steps, 0);
    }
}

#[test]
#[ignore = "compiles the kernels of every method"]
fn every_method_keeps_the_air() {
    assert_keeps_volume(&["solver.decomposition=true"]);
    assert_keeps_volume(&["solver.newton_iterations=2", "solver.stopping_test=residual", "solver.tolerance=1e-3"]);
    let integrators = [Integrator::BackwardEuler, Integrator::Midpoint, Integrator::Xpbd];
    let methods = integrators.map(|integrator| (integrator, Preconditioner::Auto));
    for (integrator, preconditioner) in
        methods.into_iter().chain([(Integrator::Bdf2, Preconditioner::IncompleteCholesky)])
    {
        let mut def = rubber(200.0);
        def.pressure = 10_000.0;
        let (mut world, cloth) = weightless(&ball(0.2, 6), &def);
        let mut solver = world.solver();
        (solver.integrator, solver.preconditioner) = (integrator, preconditioner);
        world.set_solver(solver).unwrap();
        run(&mut world, 45);
        let mesh = world.mesh(cloth).unwrap();
        let [start, end] =
            [to_f64(mesh.positions()), positions(&world, cloth)].map(|own| volume(&own, mesh.triangles()));
        assert_within(end / start - 1.0, balanced_stretch(200.0, 0.2, 1e4).powi(3) - 1.0, 0.02);
    }
}

#[test]
fn a_new_pressure_fills_a_sleeping_balloon_which_then_keeps_that_air_until_it_is_unsealed_or_reset() {
    let (mut world, cloth) = weightless(&ball(0.2, 7), &rubber(200.0));
    let stretch = |world: &World| mean_radius(&positions(world, cloth)) / 0.2;
    run(&mut world, 120);
    assert!(GPU.run(|encoder| world.read_is_asleep(encoder, cloth)).unwrap().wait().unwrap());
    world.set_pressure(cloth, 80.0).unwrap();
    run(&mut world, 30);
    let filled = stretch(&world);
    assert_within(laplace_pressure(200.0, 0.2, filled), 80.0, 0.05);

    world.set_fabric(cloth, rubber(800.0).fabric).unwrap();
    run(&mut world, 10);
    assert_within(stretch(&world), filled, 0.002);
    world.set_sealed(cloth, false).unwrap();
    run(&mut world, 15);
    assert_within(laplace_pressure(800.0, 0.2, stretch(&world)), 80.0, 0.05);

    world.set_sealed(cloth, true).unwrap();
    run(&mut world, 1);
    world.reset();
    run(&mut world, 5);
    assert_within(stretch(&world), 1.0, 0.001);
}

#[test]
fn the_gallerys_balloon_is_sewn_and_filled_keeps_its_air_under_the_ball_and_blows_away() {
    let mut recording = Recording::of(&Scene::load_with("balloon", &["cloth.0.edge_length=0.06"]).unwrap());
    let volumes = volumes(&recording);
    // Paulsen (1994): two discs of radius a that do not stretch hold 1.2185 a³.
    assert_within(volumes[140], 1.2185 * 0.3_f64.powi(3), 0.15);
    volumes[140..].iter().for_each(|&volume| assert_within(volume, volumes[140], 0.02));
    let centre = |frame| recording.cloth(frame).iter().sum::<DVec3>() / recording.last().len() as f64;
    assert!(centre(360).x < 0.15 && centre(420).x > 0.4, "{} {}", centre(360), centre(420));
    recording.assert_uncrossed_from(140, "balloon");
}

#[test]
fn a_cloth_with_no_closed_piece_is_refused_with_the_place_of_its_smallest_hole() {
    let whole = ball(1.0, 5);
    // The triangle at the top, and half of the bottom face.
    let top = whole.triangles().iter().position(|triangle| triangle.contains(&37)).unwrap();
    let kept = whole.triangles().iter().enumerate().filter(|(face, _)| *face != top && !(128..144).contains(face));
    let mesh = Mesh::new(whole.positions().to_vec(), kept.map(|(_, &triangle)| triangle).collect()).unwrap();
    let mut world = World::new(&GPU.device, &GPU.queue);
    let mesh = ClothMesh::new(&mesh).unwrap();
    let message = world.add_cloth(&mesh, &rubber(200.0)).unwrap_err().to_string();
    let vertex = *whole.triangles()[top].iter().min().unwrap();
    let place =
        format!("has 3 edges, and passes vertex {vertex} at {:.4}", Vec3::from(whole.positions()[vertex as usize]));
    assert!(message.starts_with("`sealed`") && message.contains("2 holes") && message.contains(&place), "{message}");
    let open = world.add_cloth(&mesh, &ClothDef::default()).unwrap();
    assert!(world.set_sealed(open, true).is_err() && !world.cloth(open).unwrap().sealed);

    let unsewn = Scene::load_with("balloon", &["cloth.0.pattern.seam=[{sew='top.near',to='bottom.far'}]"]);
    let message = unsewn.unwrap_err().to_string();
    assert!(message.contains("of panel `top`") && message.contains("sew it shut"), "{message}");
}
