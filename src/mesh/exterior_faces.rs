//! Finds a solid's exterior faces, by voxelising it and flood-filling from outside. The other faces line a cavity,
//! such as a closed mouth, or lie inside another component, and cloth pushed out through them would stay trapped.

use glam::{DVec3, IVec3};

use super::aabb::aabb;
use crate::tuning::mesh::{EXTERIOR_RAY_VOXELS, MAX_VOXELS, SAMPLES_PER_VOXEL, VOXEL_RESOLUTION};

#[derive(Clone, Copy, PartialEq)]
enum Voxel {
    /// Empty, and not reached by the flood fill.
    Enclosed,
    Surface,
    Exterior,
}

struct VoxelGrid {
    min: DVec3,
    spacing: f64,
    size: IVec3,
    voxels: Vec<Voxel>,
}

/// Whether each face is exterior: the first empty voxel along its normal is connected to the outside.
/// The faces must be wound outwards.
pub(super) fn exterior_faces(faces: &[[DVec3; 3]]) -> Vec<bool> {
    let mut grid = VoxelGrid::around(faces.as_flattened());
    faces.iter().for_each(|face| grid.voxelise(face));
    grid.flood_fill();
    let is_exterior = |&[a, b, c]: &[DVec3; 3]| {
        let step = (b - a).cross(c - a).normalize_or_zero() * (grid.spacing / 2.0);
        let mut ahead =
            (1..=2 * EXTERIOR_RAY_VOXELS).map(|steps| grid.voxel((a + b + c) / 3.0 + step * f64::from(steps)));
        ahead.find(|&voxel| voxel != Voxel::Surface) == Some(Voxel::Exterior)
    };
    faces.iter().map(is_exterior).collect()
}

impl VoxelGrid {
    /// A grid over the points, with a margin through which the flood fill can pass.
    fn around(points: &[DVec3]) -> Self {
        let [min, max] = aabb(points.iter().copied());
        let spacing = ((max - min).max_element() / VOXEL_RESOLUTION)
            .max(((max - min).element_product() / MAX_VOXELS).cbrt())
            .max(1e-12);
        let size = ((max - min) / spacing).as_ivec3() + 4;
        Self { min: min - 1.5 * spacing, spacing, size, voxels: vec![Voxel::Enclosed; size.element_product() as usize] }
    }

    fn coordinates(&self, point: DVec3) -> IVec3 {
        ((point - self.min) / self.spacing).as_ivec3()
    }

    fn index(&self, coordinates: IVec3) -> Option<usize> {
        let is_within = coordinates.cmpge(IVec3::ZERO).all() && coordinates.cmplt(self.size).all();
        is_within.then_some((coordinates.x + self.size.x * (coordinates.y + self.size.y * coordinates.z)) as usize)
    }

    fn voxel(&self, point: DVec3) -> Voxel {
        self.index(self.coordinates(point)).map_or(Voxel::Exterior, |index| self.voxels[index])
    }

    /// Marks the voxels that a triangle touches, by sampling lines from its first corner to the opposite edge.
    fn voxelise(&mut self, &[a, b, c]: &[DVec3; 3]) {
        let spacing = self.spacing;
        let line = |from: DVec3, to: DVec3| {
            let steps = (SAMPLES_PER_VOXEL * from.distance(to) / spacing).ceil().max(1.0);
            (0..=steps as u32).map(move |step| from.lerp(to, f64::from(step) / steps))
        };
        for point in line(b, c).flat_map(|end| line(a, end)) {
            if let Some(index) = self.index(self.coordinates(point)) {
                self.voxels[index] = Voxel::Surface;
            }
        }
    }

    fn flood_fill(&mut self) {
        let mut stack = vec![IVec3::ZERO];
        while let Some(coordinates) = stack.pop() {
            for next in IVec3::AXES.iter().flat_map(|&axis| [coordinates + axis, coordinates - axis]) {
                if let Some(index) = self.index(next).filter(|&index| self.voxels[index] == Voxel::Enclosed) {
                    self.voxels[index] = Voxel::Exterior;
                    stack.push(next);
                }
            }
        }
    }
}
