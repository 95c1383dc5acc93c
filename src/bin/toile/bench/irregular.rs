//! Seeded irregular meshes, for tests and benchmarks.

use spade::{DelaunayTriangulation, Point2, Triangulation};

/// A grid like `Mesh::grid`'s, with each vertex moved by up to 0.45 of a cell and a Delaunay
/// triangulation. The border, and any column at or before `x = straight_until`, stays straight.
pub fn irregular_sheet(
    [nu, nv]: [u32; 2],
    size: [f64; 2],
    straight_until: f64,
    seed: u64,
) -> (Vec<[f32; 3]>, Vec<[u32; 3]>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut coordinate = |index: u32, count: u32, size: f64, straight_until: f64| {
        let regular = (f64::from(index) / f64::from(count - 1) - 0.5) * size;
        let is_free = index > 0 && index < count - 1 && regular > straight_until;
        regular + f64::from(is_free) * 0.9 * (random.f64() - 0.5) * size / f64::from(count - 1)
    };
    let mut delaunay = DelaunayTriangulation::<Point2<f64>>::new();
    for index in 0..nu * nv {
        let point = Point2::new(
            coordinate(index % nu, nu, size[0], straight_until),
            coordinate(index / nu, nv, size[1], f64::MIN),
        );
        delaunay.insert(point).unwrap();
    }
    let positions = delaunay.vertices().map(|vertex| [vertex.position().x as f32, 0.0, vertex.position().y as f32]);
    let triangles = delaunay.inner_faces().map(|face| face.vertices().map(|vertex| vertex.index() as u32));
    (positions.collect(), triangles.map(|[a, b, c]| [a, c, b]).collect())
}

pub fn obj_text((positions, triangles): &(Vec<[f32; 3]>, Vec<[u32; 3]>)) -> String {
    let vertices = positions.iter().map(|[x, y, z]| format!("v {x} {y} {z}\n"));
    let faces = triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1));
    vertices.chain(faces).collect()
}

/// The text of a built-in scene with `mesh.obj` in place of its grid.
pub fn on_mesh(name: &str) -> String {
    let (_, text) = toile::Scene::BUILT_IN.iter().find(|(known, _)| *known == name).expect("a built-in scene");
    let lines = text.lines().map(|line| if line.starts_with("grid =") { "mesh = 'mesh.obj'" } else { line });
    lines.collect::<Vec<_>>().join("\n")
}
