//! A ball as a mesh.

use glam::Vec3;
use toile::Mesh;

/// Six grids of `side`² vertices, which are not joined, and half of which are wound inwards.
pub fn ball(radius: f32, side: u32) -> Mesh {
    let grid = Mesh::grid([side; 2], [2.0; 2]).unwrap();
    let (mut positions, mut triangles) = (Vec::new(), Vec::new());
    for face in 0..6 {
        let first = positions.len() as u32;
        triangles.extend(grid.triangles().iter().map(|triangle| triangle.map(|vertex| first + vertex)));
        positions.extend(grid.positions().iter().map(|&[x, _, z]| {
            let mut on_cube = [x, if face < 3 { 1.0 } else { -1.0 }, z];
            on_cube.rotate_left(face % 3);
            Vec3::from(on_cube).as_dvec3().normalize().to_array().map(|component| radius * component as f32)
        }));
    }
    Mesh::new(positions, triangles).unwrap()
}
