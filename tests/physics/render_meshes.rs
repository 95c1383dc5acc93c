//! A detailed render mesh embedded in a coarse cloth.

use glam::{DQuat, DVec3, Vec3};
use toile::{ClothMesh, Error, Mesh, PinDef, Pose, RenderMesh};

use crate::support::quality::to_f64;
use crate::support::{GPU, Sheet, farthest_apart, positions};

/// A grid narrower than the sheet, with ripples of 1 cm.
fn rippled() -> Mesh {
    let grid = Mesh::grid([61, 9], [0.8, 0.6]).unwrap();
    let positions = grid.positions().iter().map(|&[x, _, z]| [x, 0.01 * (20.0 * x).sin(), z]);
    Mesh::new(positions.collect(), grid.triangles().to_vec()).unwrap()
}

#[test]
fn a_render_mesh_s_vertices_and_normals_rotate_with_the_cloth() {
    let mut sheet = Sheet::hung();
    let mesh = RenderMesh::new(sheet.world.mesh(sheet.cloth).unwrap(), &rippled()).unwrap();
    let instance = sheet.world.add_render_mesh(sheet.cloth, &mesh).unwrap();
    let all = sheet.world.add_pin(sheet.cloth, &PinDef::new(0..100)).unwrap();
    let pose = Pose::at([1.0, 2.0, 3.0]).with_angles([110.0, 20.0, 0.0]);
    sheet.world.move_pin(all, pose).unwrap();
    sheet.run(1);

    let rotation = DQuat::from_array(pose.rotation().map(f64::from));
    let rest = to_f64(rippled().positions());
    let expected: Vec<_> = rest.iter().map(|&position| DVec3::new(1.0, 2.0, 3.0) + rotation * position).collect();
    assert!(farthest_apart(&positions(&sheet.world, instance), &expected) < 1e-5);
    let normals = GPU.run(|encoder| sheet.world.read_normals(encoder, instance)).unwrap().wait().unwrap();
    for (position, normal) in rest.iter().zip(normals) {
        let expected = rotation * DVec3::new(-0.2 * (20.0 * position.x).cos(), 1.0, 0.0).normalize();
        assert!(Vec3::from(normal).as_dvec3().distance(expected) < 0.04);
    }
}

#[test]
fn a_render_mesh_keeps_its_offset_from_a_swinging_cloth_and_is_removed_with_the_cloth() {
    let mut sheet = Sheet::hung();
    let cloth = sheet.world.mesh(sheet.cloth).unwrap().clone();
    let raised = cloth.positions().iter().map(|&[x, _, z]| [x, 0.02, z]).collect();
    let mesh = RenderMesh::new(&cloth, &Mesh::new(raised, cloth.triangles().to_vec()).unwrap()).unwrap();
    let instance = sheet.world.add_render_mesh(sheet.cloth, &mesh).unwrap();
    sheet.run(20);
    let normals = GPU.run(|encoder| sheet.world.read_normals(encoder, sheet.cloth)).unwrap().wait().unwrap();
    let expected: Vec<_> = sheet.positions().iter().zip(to_f64(&normals)).map(|(p, n)| p + 0.02 * n).collect();
    assert!(farthest_apart(&positions(&sheet.world, instance), &expected) < 1e-5);

    let foreign = RenderMesh::refined(&ClothMesh::new(&rippled()).unwrap(), 2).unwrap();
    assert!(sheet.world.add_render_mesh(sheet.cloth, &foreign).unwrap_err().to_string().contains("another cloth"));
    sheet.world.remove_cloth(sheet.cloth).unwrap();
    assert!(matches!(sheet.world.vertex_buffers(instance), Err(Error::StaleHandle(_))));
}
