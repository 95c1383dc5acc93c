//! Refinement by virtual particles (Etzmuß 2002): a coarse cloth is drawn folded over what falls between its vertices.

use glam::DVec3;
use toile::Shape;

use super::{mesh_shape, replace_collider};
use crate::support::{Recording, positions, scene_from};

#[test]
fn a_hundred_vertices_are_drawn_folded_over_a_table_and_never_in_it() {
    let scene = "
        cloth = [{ grid = { vertices = [10, 10], size = [1.3, 1.3] }, translate = [0.01, 0.33, 0.02], refine = 6 }]
        collider = [{ shape = 'box' }]";
    type Distance = fn(DVec3) -> f64;
    let square: Distance = |p| (p.abs() - 0.3).max_element();
    let round: Distance = |p| (p.x.hypot(p.z) - 0.35).max(p.y.abs() - 0.3);
    let cube = Shape::cuboid([0.6; 3]);
    for (shape, distance) in
        [(mesh_shape(&cube.surface().unwrap()), square), (cube, square), (Shape::cylinder(0.35, 0.6), round)]
    {
        let label = format!("{shape:?}");
        let mut recording = Recording::start(&scene_from(scene, &[]), |world| {
            replace_collider(world, |def| def.shape = shape);
        });
        recording.record(45, 1.0 / 60.0);
        let world = recording.playback.world();
        let (drawn, mesh) = world.render_meshes(world.cloths().next().unwrap()).next().unwrap();
        let drawn = positions(world, drawn);

        let inside = mesh.mesh().triangles().iter().flat_map(|triangle| {
            let [a, b, c] = triangle.map(|vertex| drawn[vertex as usize]);
            [a, (a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0, (a + b + c) / 3.0].map(distance)
        });
        let deepest = inside.fold(f64::MAX, f64::min);
        assert!(deepest > -5e-4, "{label}: {deepest}");
        // Without refinement, the middles of the triangles that lie across the rim are centimetres above the rim.
        let on_rim = |p: &&DVec3| (p.y - 0.3).abs() < 0.004 && distance(p.with_y(0.0)).abs() < 0.004;
        assert!(drawn.iter().filter(on_rim).count() > 100, "{label}");
        assert!(recording.last().iter().all(|&position| distance(position) > 0.0), "{label}");
    }
}
