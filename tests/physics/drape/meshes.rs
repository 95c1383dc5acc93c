//! One shape in several triangulations.

use std::f64::consts::TAU;

use glam::DVec2;
use spade::{DelaunayTriangulation, Point2, Triangulation};

use crate::support::irregular::irregular_sheet;

pub type Triangles = (Vec<[f32; 3]>, Vec<[u32; 3]>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Grid,
    /// A grid that is turned by 30° against the threads.
    Turned,
    Irregular,
}

/// The points of `fixed`, and those of the layout for which `has_room` holds.
fn triangulate(fixed: Vec<DVec2>, spacing: f64, layout: Layout, has_room: impl Fn(DVec2) -> bool) -> Triangles {
    let mut random = fastrand::Rng::with_seed(1);
    let count = (fixed.iter().map(|point| point.length()).fold(0.0, f64::max) / spacing) as i32;
    let lattice = (-count..=count).flat_map(|i| (-count..=count).map(move |j| DVec2::new(i.into(), j.into())));
    let inner = lattice.map(|point| match layout {
        // A slight skew gives every cell the same diagonal.
        Layout::Grid => point + DVec2::X * (1e-6 * point.y),
        Layout::Turned => DVec2::from_angle(TAU / 12.0).rotate(point + DVec2::X * (1e-6 * point.y)),
        Layout::Irregular => point + 0.7 * (DVec2::new(random.f64(), random.f64()) - 0.5),
    });
    let mut delaunay = DelaunayTriangulation::<Point2<f64>>::new();
    for point in fixed.into_iter().chain(inner.map(|point| spacing * point).filter(|&point| has_room(point))) {
        delaunay.insert(Point2::new(point.x, point.y)).unwrap();
    }
    let positions = delaunay.vertices().map(|vertex| [vertex.position().x as f32, 0.0, vertex.position().y as f32]);
    let triangles = delaunay.inner_faces().map(|face| face.vertices().map(|vertex| vertex.index() as u32));
    (positions.collect(), triangles.map(|[a, b, c]| [a, c, b]).collect())
}

/// A level square, with an even number of cells along each side.
pub fn square(side: f64, cells: u32, layout: Layout) -> Triangles {
    let spacing = side / f64::from(cells);
    let along_side = (0..cells).map(|step| DVec2::new(f64::from(step) * spacing - side / 2.0, side / 2.0));
    let border = along_side.flat_map(|point| [point, point.perp(), -point, -point.perp()]).collect();
    triangulate(border, spacing, layout, |point| point.abs().max_element() < (side - spacing) / 2.0)
}

/// A level disc of the last radius, with a ring of vertices at each radius.
pub fn disc(radii: &[f64], spacing: f64, layout: Layout) -> Triangles {
    let ring = |&radius: &f64| {
        let count = (TAU * radius / spacing).round();
        (0..count as u32).map(move |step| radius * DVec2::from_angle(TAU * f64::from(step) / count))
    };
    triangulate(radii.iter().flat_map(ring).collect(), spacing, layout, |point| {
        point.length() < radii[radii.len() - 1]
            && radii.iter().all(|radius| (point.length() - radius).abs() > spacing / 2.0)
    })
}

/// An irregular open tube that stands on y = 0, and narrows upwards from the first radius to the second.
pub fn tube(radii: [f32; 2], height: f32, counts: [u32; 2]) -> Triangles {
    let (sheet, triangles) = irregular_sheet(counts, [1.0; 2], f64::MIN, 2);
    let rolled = sheet.iter().map(|&[u, _, v]| {
        let (radius, (sine, cosine)) =
            (radii[0] + (v + 0.5) * (radii[1] - radii[0]), (std::f32::consts::TAU * u).sin_cos());
        [radius * cosine, (v + 0.5) * height, radius * sine]
    });
    (rolled.collect(), triangles)
}

/// A square sheet with a top, a bottom and a rim, as a modelling program's solidify gives.
pub fn slab(side: f64, cells: u32, thickness: f32) -> Triangles {
    let (sheet, top) = square(side, cells, Layout::Grid);
    let (count, directed) = (sheet.len() as u32, |&[a, b, c]: &[u32; 3]| [[a, b], [b, c], [c, a]]);
    let edges: std::collections::BTreeSet<_> = top.iter().flat_map(directed).collect();
    let border = edges.iter().filter(|&&[a, b]| !edges.contains(&[b, a]));
    let rim = border.flat_map(|&[a, b]| [[b, a, a + count], [b, a + count, b + count]]);
    let bottom = top.iter().map(|&[a, b, c]| [a + count, c + count, b + count]);
    let positions = [thickness, 0.0].into_iter().flat_map(|y| sheet.iter().map(move |&[x, _, z]| [x, y, z]));
    (positions.collect(), top.iter().copied().chain(bottom).chain(rim).collect())
}
