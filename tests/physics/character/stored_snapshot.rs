//! A stored snapshot of format 3, which added skeletons, skins, distance limits, regions and pressure.

use glam::{Mat4, Vec3};
use toile::{
    ClothDef, ClothMesh, ColliderDef, ColliderMesh, Fabric, Guide, Leash, Mesh, Pose, Shape, SkeletonDef, Skin, World,
};

use crate::support::{GPU, farthest_apart, positions};

/// The meshes of the stored snapshot: a sheet of two regions, a closed tetrahedron, and a small sheet.
fn world_of_three_cloths() -> World {
    let sheet = Mesh::grid([4, 4], [0.3, 0.3]).unwrap().with_regions((0..18).map(|face| face / 12).collect());
    let corners = vec![[1.0, 0.0, 0.0], [1.2, 0.0, 0.0], [1.0, 0.2, 0.0], [1.0, 0.0, 0.2]];
    let tetrahedron = Mesh::new(corners, vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]);
    let meshes = [(sheet, 0.5), (tetrahedron, 0.5), (Mesh::grid([2, 2], [0.2, 0.2]), 0.02)];
    let mut world = World::new(&GPU.device, &GPU.queue);
    for (mesh, height) in meshes {
        let def = ClothDef::new(Fabric::KNIT).with_pose(Pose::at([0.0, height, 0.0]));
        world.add_cloth(&ClothMesh::new(&mesh.unwrap()).unwrap(), &def).unwrap();
    }
    world
}

/// One joint, which rises at 0.5 m/s.
fn joints(time: f64) -> [[f32; 16]; 1] {
    [Mat4::from_translation(Vec3::Y * 0.5 * time as f32).to_cols_array()]
}

fn run(world: &mut World, frames: u32) {
    for _ in 0..frames {
        let (skeleton, time) = (world.skeletons().next().unwrap(), world.time() + 0.0131);
        world.pose_joints(skeleton, &joints(time), &[0.25]).unwrap();
        world.move_skeleton(skeleton, Pose::at_f64([0.2 * time, 0.0, 0.0])).unwrap();
        GPU.run(|encoder| world.step(encoder, 0.0131)).unwrap();
    }
}

/// Builds and runs the world that the stored snapshot was taken from.
fn original_world() -> World {
    let mut world = world_of_three_cloths();
    let [sheet, tetrahedron, bound] = Vec::from_iter(world.cloths())[..] else { unreachable!() };
    let mut def = SkeletonDef::new(joints(0.0).into());
    def.morph_weights = vec![0.25];
    let skeleton = world.add_skeleton(&def).unwrap();

    let floor = Mesh::grid([2, 2], [0.6, 0.6]).unwrap();
    let collider = world.add_collider(&ColliderDef::new(Shape::Mesh(ColliderMesh::new(&floor).unwrap()))).unwrap();
    let skin = Skin::rigid(floor.positions().to_vec(), 0).unwrap().with_morph_target(0, &[[0.04, 0.0, 0.0]; 4]);
    world.skin_collider(collider, skeleton, &skin.unwrap()).unwrap();
    world.follow(bound, &Guide::Surface(collider), &Leash::new(vec![0.0])).unwrap();

    let targets = world.mesh(sheet).unwrap().positions().iter().map(|&[x, _, z]| [x, 0.5, z]).collect();
    let mut leash = Leash::new((0..16).map(|vertex| if vertex < 4 { 0.0 } else { 0.05 }).collect());
    (leash.backstop, leash.blend) = (vec![0.08], vec![0.1]);
    world.follow(sheet, &Guide::Skin(skeleton, Skin::rigid(targets, 0).unwrap().into()), &leash).unwrap();
    world.set_region_fabric(sheet, 1, Fabric::DENIM).and(world.set_inertia(sheet, 0.5)).unwrap();
    world.set_pressure(tetrahedron, 40.0).unwrap();
    run(&mut world, 10);
    world
}

#[test]
fn a_stored_snapshot_of_format_3_opens_whole() {
    let stored = include_bytes!("../../fixtures/snapshot-3.bin");
    assert_eq!(stored[8..12], 3_u32.to_le_bytes());
    let [mut original, mut restored] = [original_world(), world_of_three_cloths()];
    GPU.run(|encoder| restored.restore(encoder, stored)).unwrap();

    // Later formats only add lists, between a header of 12 bytes and a checksum of 8.
    let saved = GPU.run(|encoder| Ok(restored.read_snapshot(encoder))).unwrap().wait().unwrap();
    assert!(saved[12..].starts_with(&stored[12..stored.len() - 8]));
    let [skinned, expected] =
        [&restored, &original].map(|world| world.skinned_positions(world.colliders().next().unwrap()).unwrap());
    assert!(skinned.is_some() && skinned == expected);
    assert_eq!(restored.pinned_vertices(restored.cloths().next().unwrap()).unwrap(), [0, 1, 2, 3]);

    // The solver has changed since the snapshot was stored, so the two runs agree only closely. The sheet's free
    // vertices hang from a membrane that could not yet wrinkle, so for those the bytes above must do.
    for frames in [0, 10] {
        [&mut original, &mut restored].into_iter().for_each(|world| run(world, frames));
        for (index, (cloth, twin)) in restored.cloths().zip(original.cloths()).enumerate() {
            let count = if index == 0 { 4 } else { usize::MAX };
            let [found, expected] = [positions(&restored, cloth), positions(&original, twin)]
                .map(|all| Vec::from_iter(all.into_iter().take(count)));
            let gap = farthest_apart(&found, &expected);
            assert!(gap < 0.002, "cloth {index}, after {frames} more frames: {gap}");
        }
    }
}
