//! Skinning, surface binding and distance limits (max distance, backstop, long-range attachment), through the API.

use glam::{DMat4, DQuat, DVec3};
use toile::{
    Air, ClothDef, ClothMesh, ColliderDef, ColliderMesh, Fabric, Guide, Leash, Mesh, PinDef, Pose, Shape, SkeletonDef,
    SkeletonId, Skin, World,
};

use crate::support::quality::to_f64;
use crate::support::{GPU, Sheet, assert_within, farthest_apart, positions};

fn joints(time: f64) -> [DMat4; 2] {
    [DMat4::from_translation(DVec3::new(0.0, 0.3 * time, 0.1)), DMat4::from_rotation_z(0.2 + 0.8 * time)]
}

fn matrices(time: f64) -> Vec<[f32; 16]> {
    joints(time).map(|joint| joint.as_mat4().to_cols_array()).into()
}

/// A skin whose weight passes from the first joint to the second along x, with a bulge as its morph target.
fn skin_of(positions: &[[f32; 3]]) -> Skin {
    let weights = positions.iter().map(|[x, ..]| [1.0 - x, 1.0 + x, 0.0, 0.0]).collect();
    let bulge: Vec<_> = positions.iter().map(|[.., z]| [0.0, 0.2 * z * z, 0.0]).collect();
    Skin::new(positions.to_vec(), vec![[0, 1, 9, 9]; positions.len()], weights)
        .unwrap()
        .with_morph_target(0, &bulge)
        .unwrap()
}

fn skinned(rest: DVec3, time: f64) -> DVec3 {
    let [first, second] =
        joints(time).map(|joint| joint.transform_point3(rest + DVec3::Y * (0.2 * rest.z * rest.z * time)));
    first.lerp(second, (1.0 + rest.x) / 2.0) + DVec3::X * time
}

struct Rigged {
    sheet: Sheet,
    skeleton: SkeletonId,
}

impl Rigged {
    fn new() -> Self {
        let mut sheet = Sheet::hung();
        sheet.world.remove_pin(sheet.pin).unwrap();
        let mut def = SkeletonDef::new(matrices(0.0));
        def.morph_weights = vec![0.0];
        Self { skeleton: sheet.world.add_skeleton(&def).unwrap(), sheet }
    }

    fn skinned(leash: &Leash) -> Self {
        let mut rigged = Self::new();
        let Sheet { world, cloth, .. } = &mut rigged.sheet;
        let skin = skin_of(world.mesh(*cloth).unwrap().positions());
        world.follow(*cloth, &Guide::Skin(rigged.skeleton, skin.into()), leash).unwrap();
        rigged
    }

    /// Runs frames that end between substeps.
    fn run(&mut self, frames: u32) {
        for _ in 0..frames {
            let (world, elapsed) = (&mut self.sheet.world, 0.0131);
            let time = world.time() + f64::from(elapsed);
            world.pose_joints(self.skeleton, &matrices(time), &[time as f32]).unwrap();
            world.move_skeleton(self.skeleton, Pose::at_f64([time, 0.0, 0.0])).unwrap();
            self.sheet.step(elapsed);
        }
    }

    /// Each vertex's offset from its skinning target.
    fn offsets(&self) -> Vec<DVec3> {
        let rest = to_f64(self.sheet.world.mesh(self.sheet.cloth).unwrap().positions());
        self.sheet
            .positions()
            .iter()
            .zip(rest)
            .map(|(position, rest)| position - skinned(rest, self.sheet.world.time()))
            .collect()
    }

    fn max_offset(&self) -> f64 {
        self.offsets().iter().map(|offset| offset.length()).fold(0.0, f64::max)
    }
}

fn hem_held(others: f32) -> Leash {
    Leash::new((0..100).map(|vertex| if vertex < 10 { 0.0 } else { others }).collect())
}

#[test]
fn held_vertices_show_on_their_skin_and_the_others_within_their_distance() {
    let mut rigged = Rigged::skinned(&hem_held(0.1));
    rigged.sheet.step(0.0);
    assert!(rigged.max_offset() < 1e-5);
    for _ in 0..40 {
        rigged.run(1);
        assert!(rigged.offsets()[..10].iter().all(|offset| offset.length() < 1e-5));
        assert!(rigged.max_offset() < 0.105, "{}", rigged.max_offset());
    }
    assert!(rigged.max_offset() > 0.099);
}

#[test]
fn a_sheet_lands_on_its_limit_or_its_backstop_and_lies_still() {
    let mut backstop = Leash::default();
    backstop.backstop = vec![0.05];
    for leash in [Leash::new(vec![0.05]), backstop] {
        let mut sheet = Sheet::hung();
        let skeleton =
            sheet.world.add_skeleton(&SkeletonDef::new(vec![DMat4::IDENTITY.as_mat4().to_cols_array()])).unwrap();
        let skin = Skin::rigid(sheet.world.mesh(sheet.cloth).unwrap().positions().to_vec(), 0).unwrap();
        sheet
            .world
            .remove_pin(sheet.pin)
            .and(sheet.world.follow(sheet.cloth, &Guide::Skin(skeleton, skin.into()), &leash))
            .unwrap();
        sheet.run(8);
        for _ in 0..15 {
            sheet.run(1);
            assert!(sheet.positions().iter().all(|position| (position.y + 0.05).abs() < 5e-4), "{leash:?}");
        }
        sheet.world.remove_skeleton(skeleton).unwrap();
        sheet.run(15);
        assert!(sheet.centre().y < -0.2);
    }
}

#[test]
fn a_blend_moves_the_output_that_fraction_of_the_way_to_the_skinning_target() {
    let [plain, blended] = [0.0, 0.75].map(|blend| {
        let mut leash = hem_held(f32::INFINITY);
        leash.blend = vec![blend];
        let mut rigged = Rigged::skinned(&leash);
        rigged.run(20);
        rigged.offsets()
    });
    assert!(plain[99].length() > 0.1);
    assert!(farthest_apart(&plain.iter().map(|offset| 0.25 * offset).collect::<Vec<_>>(), &blended) < 1e-5);
}

/// A sheet bound to a wider, skinned floor 2 cm below.
fn bound_to_skinned_floor(leash: &Leash) -> Rigged {
    let mut rigged = Rigged::new();
    let world = &mut rigged.sheet.world;
    world.remove_cloth(rigged.sheet.cloth).unwrap();
    let floor = Mesh::grid([41, 41], [1.6, 1.6]).unwrap();
    let collider = world.add_collider(&ColliderDef::new(Shape::Mesh(ColliderMesh::new(&floor).unwrap()))).unwrap();
    world.skin_collider(collider, rigged.skeleton, &skin_of(floor.positions())).unwrap();
    let grid = Mesh::grid([10, 10], [1.0; 2]).unwrap();
    let over = to_f64(grid.positions()).into_iter().map(|rest| (skinned(rest, 0.0) + 0.02 * DVec3::Y).as_vec3().into());
    let mesh = ClothMesh::new(&Mesh::new(over.collect(), grid.triangles().to_vec()).unwrap()).unwrap();
    rigged.sheet.cloth = world.add_cloth(&mesh, &ClothDef::new(Fabric::KNIT)).unwrap();
    world.follow(rigged.sheet.cloth, &Guide::Surface(collider), leash).unwrap();
    rigged
}

#[test]
fn a_bound_sheet_keeps_its_place_over_a_collider_that_the_gpu_skins() {
    let mut rigged = bound_to_skinned_floor(&Leash::new(vec![0.0]));
    rigged.run(30);
    let rest = to_f64(Mesh::grid([10, 10], [1.0; 2]).unwrap().positions());
    for (position, rest) in rigged.sheet.positions().iter().zip(rest) {
        assert_within(position.distance(skinned(rest, rigged.sheet.world.time())), 0.02, 0.03);
    }
}

#[test]
fn a_snapshot_has_the_skeleton_the_skins_and_the_bindings() {
    for make in [Rigged::skinned, bound_to_skinned_floor] {
        let mut rigged = make(&hem_held(0.05));
        rigged.sheet.world.set_inertia(rigged.sheet.cloth, 0.5).unwrap();
        rigged.run(7);
        let save = |rigged: &mut Rigged| {
            GPU.run(|encoder| Ok(rigged.sheet.world.read_snapshot(encoder))).unwrap().wait().unwrap()
        };
        let (snapshot, saved_positions) = (save(&mut rigged), rigged.sheet.positions());
        rigged.run(6);
        let expected = rigged.sheet.positions();

        rigged.sheet.world.remove_skeleton(rigged.skeleton).unwrap();
        rigged.sheet.world.reset();
        rigged.sheet.run(1);
        GPU.run(|encoder| rigged.sheet.world.restore(encoder, &snapshot)).unwrap();
        assert!(rigged.sheet.positions() == saved_positions && save(&mut rigged) == snapshot);
        rigged.run(6);
        assert!(rigged.sheet.positions() == expected);
    }
}

#[test]
fn tethers_keep_a_rubbery_sheet_to_its_length_and_leave_its_swing_alone() {
    let mut rubber = Fabric::KNIT;
    rubber.stretch = [3.0; 2];
    let [free, tethered] = [None, Some(0.02)].map(|tether_slack| {
        let mut world = World::new(&GPU.device, &GPU.queue);
        let mut def = ClothDef::new(rubber)
            .with_pose(Pose::default().with_rotation(DQuat::from_rotation_x(1.2).as_quat().into()));
        (def.tether_slack, def.self_collision) = (tether_slack, false);
        let cloth = world.add_cloth(&ClothMesh::new(&Mesh::grid([9, 9], [1.0; 2]).unwrap()).unwrap(), &def).unwrap();
        world.add_pin(cloth, &PinDef::new([4])).and(world.set_air(Air::VACUUM)).unwrap();
        (0..25).for_each(|_| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap());
        positions(&world, cloth)
    });
    let reach = |positions: &[DVec3], vertex: usize| positions[vertex].distance(positions[4]);
    assert!(reach(&free, 76) > 1.3);
    assert_within(reach(&tethered, 76), 1.02, 0.002);
    // One corner lies against the grid's diagonals, where a path along edges would be 1.5 m.
    assert!([72, 80].iter().all(|&corner| reach(&tethered, corner) < 1.03 * 1.25_f64.sqrt()));
    // A plate of this size swings through the vertical after 0.41 s.
    assert!((tethered.iter().map(|position| position.z).sum::<f64>() / 81.0 - tethered[4].z).abs() < 0.04);
}

#[test]
fn a_skin_or_a_leash_that_does_not_fit_is_refused() {
    let Rigged { sheet: Sheet { mut world, cloth, .. }, skeleton } = Rigged::new();
    let guide = |count, joint| Guide::Skin(skeleton, Skin::rigid(vec![[0.0; 3]; count], joint).unwrap().into());
    let by_rows = DMat4::from_translation(DVec3::ONE).transpose().as_mat4().to_cols_array();
    for (result, cause) in [
        (world.follow(cloth, &guide(99, 0), &Leash::default()), "99 entries"),
        (world.follow(cloth, &guide(100, 2), &Leash::default()), "highest joint"),
        (world.follow(cloth, &guide(100, 0), &Leash::new(vec![f32::NAN])), "`max_distance` is NaN"),
        (world.set_leash(cloth, &Leash::default()), "no guide"),
        (world.pose_joints(skeleton, &[by_rows; 2], &[0.0]), "by columns"),
        (world.pose_joints(skeleton, &matrices(0.0)[..1], &[0.0]), "`joints` is 1"),
        (world.set_pressure(cloth, 10.0), "closed piece"),
    ] {
        assert!(result.unwrap_err().to_string().contains(cause), "{cause}");
    }
}
