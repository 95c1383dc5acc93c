//! Unit tests of welding, repair, ordering and adjacency.

use glam::{DVec3, Vec3};

use super::{ClothMesh, Mesh, Repairs};

fn grid_parts(count: u32) -> (Vec<[f32; 3]>, Vec<[u32; 3]>) {
    let grid = Mesh::grid([count, count], [1.0, 1.0]).unwrap();
    (grid.positions().to_vec(), grid.triangles().to_vec())
}

fn prepare(positions: Vec<[f32; 3]>, triangles: Vec<[u32; 3]>) -> ClothMesh {
    ClothMesh::new(&Mesh::new(positions, triangles).unwrap()).unwrap()
}

fn boundary_edges(mesh: &ClothMesh) -> usize {
    mesh.rest().adjacency.hinge_of.iter().filter(|hinge| hinge.is_none()).count()
}

#[test]
fn a_triangle_soup_is_welded_into_one_sheet() {
    let (positions, triangles) = grid_parts(5);
    let soup: Vec<_> = triangles.as_flattened().iter().map(|&vertex| positions[vertex as usize]).collect();
    let mesh = prepare(soup, (0..32).map(|face| [0, 1, 2].map(|k| 3 * face + k)).collect());
    assert_eq!(mesh.repairs(), Repairs { welded_vertices: 96 - 25, ..Repairs::default() });
    assert_eq!((mesh.positions().len(), mesh.rest().positions.len(), boundary_edges(&mesh)), (96, 25, 16));
}

#[test]
fn slivers_are_merged_without_opening_a_crack() {
    // Vertex 12 is the middle: near the diagonal 7-13 it makes a cap, and near vertex 13 two needles.
    for moved in [[0.125, 0.0, -0.1245], [0.249, 0.0, 0.0]] {
        let (mut positions, triangles) = grid_parts(5);
        positions[12] = moved;
        let mesh = prepare(positions, triangles);
        assert!(mesh.repairs().sliver_faces > 0, "{moved:?}");
        assert_eq!(boundary_edges(&mesh), 16);
        assert!((mesh.area() - 1.0).abs() < 1e-5);
        assert!(mesh.rest().material_triangles.iter().all(|triangle| triangle.area() > 0.005));
    }
}

#[test]
fn a_mesh_that_is_narrow_throughout_is_left_alone() {
    let mesh = ClothMesh::new(&Mesh::grid([400, 2], [1.0, 1.0]).unwrap()).unwrap();
    assert_eq!(mesh.repairs(), Repairs::default());
}

#[test]
fn mirroring_keeps_normals_pointing_outwards() {
    let mesh = Mesh::grid([3, 3], [1.0, 1.0]).unwrap().scaled([-2.0, 1.0, 1.0]).unwrap();
    let [a, b, c] = mesh.triangles()[0].map(|vertex| Vec3::from(mesh.positions()[vertex as usize]));
    assert!((b - a).cross(c - a).y > 0.0);
}

#[test]
fn aligned_runs_of_vertices_are_square_patches() {
    let mesh = ClothMesh::new(&Mesh::grid([16, 16], [15.0, 15.0]).unwrap()).unwrap();
    for patch in mesh.rest().positions.chunks(16) {
        let extent =
            patch.iter().copied().fold(DVec3::MIN, DVec3::max) - patch.iter().copied().fold(DVec3::MAX, DVec3::min);
        assert_eq!(extent, DVec3::new(3.0, 0.0, 3.0));
    }
}

#[test]
fn random_faces_become_triangles_with_area_and_complete_one_rings() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut coordinate = || random.u8(..3) as f32 + if random.u8(..8) == 0 { 0.002 } else { 0.0 };
        let positions: Vec<_> = (0..12).map(|_| [coordinate(), coordinate(), coordinate()]).collect();
        let triangles = (0..30).map(|_| [0; 3].map(|_| random.u32(..12))).collect();
        let mesh = prepare(positions, triangles);
        let rest = mesh.rest();
        assert!(rest.material_triangles.iter().all(|triangle| triangle.area() > 1e-6), "seed {seed}");

        // Each corner is visited once, and lies between its own spoke and the next.
        let corners = rest.triangles.as_flattened();
        let mut visited = 0;
        for vertex in 0..rest.positions.len() {
            let spokes = &rest.adjacency.spokes[rest.adjacency.spoke_range(vertex)];
            for (spoke, next) in spokes.iter().zip(spokes.iter().cycle().skip(1)) {
                let Some(edge) = spoke.edge else { continue };
                let triangle =
                    [edge, super::next_edge(edge), super::previous_edge(edge)].map(|edge| corners[edge as usize]);
                assert_eq!(triangle, [vertex as u32, spoke.neighbour, next.neighbour], "seed {seed}");
                visited += 1;
            }
        }
        assert_eq!(visited, corners.len(), "seed {seed}");
    }
}
