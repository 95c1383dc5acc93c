//! Triangles for a shape: those that are drawn, and those that cloth's edges and faces meet.

use std::collections::HashMap;
use std::f32::consts::{FRAC_PI_4, PI, TAU};

use glam::Vec3;

use super::shape::Shape;
use crate::compute::layout::{SDF_BOX, Sdf};
use crate::mesh::{CollisionGeometry, Interior, Mesh};

/// Segments round the y axis.
const AROUND: u32 = 64;
/// Segments from end to end of a curved side, or round a tube.
const ALONG: u32 = 24;
/// Segments in an eighth of a circle, on a rounded box.
const ROUNDING: i32 = 8;

impl Shape {
    /// Its surface, to draw or export; `None` for a plane. A curved shape's is closed, wound
    /// outwards, and so laid that cloth which keeps out of the shape does not cut it.
    pub fn surface(&self) -> Option<Mesh> {
        let mut surface = Triangles::default();
        let solid = self.sdf();
        let shares = (0..=ALONG).map(|step| step as f32 / ALONG as f32);
        match *self {
            Self::Plane => return None,
            Self::Mesh(ref mesh) => return Some(mesh.mesh().clone()),
            Self::Sphere { .. } | Self::Capsule { .. } | Self::Box { .. } => surface.add_box(&solid, ROUNDING),
            Self::Ellipsoid { radii } => {
                let profile = shares.map(|share| [(PI * share.min(1.0 - share)).sin(), -(PI * share).cos()]);
                surface.add_lathe(&profile.collect::<Vec<_>>(), radii.into());
            }
            Self::Torus { radius, tube } => {
                let angles = shares.map(|share| (TAU * share.fract()).sin_cos());
                let profile = angles.map(|(sine, cosine)| [radius + tube * cosine, tube * sine]);
                surface.add_lathe(&profile.collect::<Vec<_>>(), Vec3::ONE);
            }
            Self::Cylinder { .. } | Self::Hyperboloid { .. } => surface.add_lathe(&column_profile(&solid), Vec3::ONE),
        }
        Mesh::new(surface.positions, surface.triangles).ok()
    }

    /// A round shape's is only its core, which contact grows by the radius. A plane's is one point.
    pub(crate) fn collision_geometry(&self) -> CollisionGeometry {
        let mut core = Triangles::default();
        let solid = self.sdf();
        match *self {
            Self::Mesh(ref mesh) => return mesh.collision_geometry().clone(),
            Self::Plane => {
                return CollisionGeometry {
                    positions: vec![Default::default()],
                    input_indices: vec![0],
                    bvh_leaves: Vec::new(),
                };
            }
            Self::Torus { radius, .. } => {
                for step in 0..AROUND {
                    let [a, b] = [step, step + 1].map(|step| core.vertex(on_circle(step, [radius, 0.0])));
                    core.triangles.push([a, b, b]);
                }
            }
            _ if solid.kind == SDF_BOX => {
                core.add_box(&Sdf { radius: 0.0, ..solid }, 0);
                if core.triangles.is_empty() {
                    let last = core.positions.len() as u32 - 1;
                    core.triangles.push([0, last, last]);
                }
            }
            _ => {
                return self.surface().map_or_else(CollisionGeometry::default, |mesh| {
                    CollisionGeometry::new(mesh.positions(), mesh.triangles(), Interior::Solid)
                });
            }
        }
        CollisionGeometry::new(&core.positions, &core.triangles, Interior::Solid)
    }
}

/// Chords of the hollow side would stand outside it, so each is drawn in by its own sag.
fn column_profile(solid: &Sdf) -> Vec<[f32; 2]> {
    let [waist, half_length, flare] = solid.sizes;
    let radius_at = |y: f32| (waist * waist + flare * y * y).sqrt();
    let segments = if flare > 0.0 { ALONG } else { 1 };
    let height = 2.0 * half_length / segments as f32;
    let sag_at = |y: f32| (radius_at(y - height) + radius_at(y + height) - 2.0 * radius_at(y)) / 8.0;
    let side = (0..=segments).map(|step| step as f32 * height - half_length).map(|y| [radius_at(y) - sag_at(y), y]);
    [[0.0, -half_length]].into_iter().chain(side).chain([[0.0, half_length]]).collect()
}

fn on_circle(step: u32, [radius, y]: [f32; 2]) -> Vec3 {
    let (sine, cosine) = (TAU * (step % AROUND) as f32 / AROUND as f32).sin_cos();
    Vec3::new(radius * cosine, y, radius * sine)
}

/// Vertices in the same place are one, and triangles that this collapses are left out.
#[derive(Default)]
struct Triangles {
    positions: Vec<[f32; 3]>,
    triangles: Vec<[u32; 3]>,
    numbers: HashMap<[u32; 3], u32>,
}

impl Triangles {
    fn vertex(&mut self, position: Vec3) -> u32 {
        // Adding zero turns -0 into 0.
        let position = (position + 0.0).to_array();
        *self.numbers.entry(position.map(f32::to_bits)).or_insert_with(|| {
            self.positions.push(position);
            self.positions.len() as u32 - 1
        })
    }

    fn add_quad(&mut self, corners: [Vec3; 4]) {
        let [a, b, c, d] = corners.map(|corner| self.vertex(corner));
        self.triangles.extend([[a, b, c], [a, c, d]].iter().filter(|[a, b, c]| a != b && b != c && c != a));
    }

    /// Turns a line of (radius, height), which rises on the outside, round the y axis.
    fn add_lathe(&mut self, profile: &[[f32; 2]], scale: Vec3) {
        for (step, ends) in (0..AROUND).flat_map(|step| profile.windows(2).map(move |ends| (step, ends))) {
            self.add_quad(
                [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(turn, end)| scale * on_circle(step + turn, ends[end])),
            );
        }
    }

    /// A cube's faces are gridded and blown up into a ball, whose octants are then moved apart.
    fn add_box(&mut self, solid: &Sdf, segments: i32) {
        let ticks: Vec<(f32, f32)> = (-segments..=0)
            .map(|tick| (-1.0, tick))
            .chain((0..=segments).map(|tick| (1.0, tick)))
            .map(|(side, tick)| (side, (tick as f32 / segments.max(1) as f32 * FRAC_PI_4).tan()))
            .collect();
        let last = ticks.len() - 1;
        for (axis, level) in (0..3).flat_map(|axis| [(axis, 0), (axis, last)]) {
            for (i, j) in (0..last).flat_map(|i| (0..last).map(move |j| (i, j))) {
                let mut quad = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(i, j)| {
                    let mut cell = [level, i, j].map(|tick| ticks[tick]);
                    cell.rotate_right(axis);
                    let normal = Vec3::from(cell.map(|tick| tick.1)).normalize_or_zero();
                    Vec3::from(cell.map(|tick| tick.0)) * Vec3::from(solid.sizes) + solid.radius * normal
                });
                if level == 0 {
                    quad.reverse();
                }
                self.add_quad(quad);
            }
        }
    }
}
