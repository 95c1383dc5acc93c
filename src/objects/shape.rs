//! The shapes that a collider can have.

use crate::compute::layout::{SDF_BOX, SDF_COLUMN, SDF_ELLIPSOID, SDF_MESH, SDF_PLANE, SDF_TORUS, Sdf};
use crate::error::{Result, check_range};
use crate::mesh::ColliderMesh;

/// A collider's shape, centred on its origin, with y as its axis. Sizes are in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// Everything below y = 0.
    Plane,
    /// A ball.
    #[non_exhaustive]
    Sphere {
        /// From its centre to its surface.
        radius: f32,
    },
    /// A cylinder with a half ball on each end.
    #[non_exhaustive]
    Capsule {
        /// Of the cylinder and of its ends.
        radius: f32,
        /// Between the centres of its ends.
        length: f32,
    },
    /// A box.
    #[non_exhaustive]
    Box {
        /// Its full extents.
        size: [f32; 3],
        /// The radius of its edges and corners.
        rounding: f32,
    },
    /// A cylinder with flat ends.
    #[non_exhaustive]
    Cylinder {
        /// From its axis to its side.
        radius: f32,
        /// From end to end.
        length: f32,
    },
    /// A stretched ball.
    #[non_exhaustive]
    Ellipsoid {
        /// Along x, y and z.
        radii: [f32; 3],
    },
    /// A ring in the xz plane.
    #[non_exhaustive]
    Torus {
        /// From its axis to the middle of its tube.
        radius: f32,
        /// The radius of its tube.
        tube: f32,
    },
    /// A hyperboloid of one sheet, solid and with flat ends: a column with a waist.
    #[non_exhaustive]
    Hyperboloid {
        /// At its waist.
        radius: f32,
        /// At its ends.
        end_radius: f32,
        /// From end to end.
        length: f32,
    },
    /// A triangle mesh, which [`World::deform_collider`](crate::World::deform_collider) can deform.
    Mesh(ColliderMesh),
}

impl Shape {
    /// A ball of this radius.
    pub fn sphere(radius: f32) -> Self {
        Self::Sphere { radius }
    }

    /// A capsule whose ends' centres are `length` apart.
    pub fn capsule(radius: f32, length: f32) -> Self {
        Self::Capsule { radius, length }
    }

    /// A box of these full extents, with sharp edges.
    pub fn cuboid(size: [f32; 3]) -> Self {
        Self::rounded_cuboid(size, 0.0)
    }

    /// A box of these full extents, whose edges have the radius `rounding`.
    pub fn rounded_cuboid(size: [f32; 3], rounding: f32) -> Self {
        Self::Box { size, rounding }
    }

    /// A cylinder that is `length` from end to end.
    pub fn cylinder(radius: f32, length: f32) -> Self {
        Self::Cylinder { radius, length }
    }

    /// An ellipsoid with these radii along x, y and z.
    pub fn ellipsoid(radii: [f32; 3]) -> Self {
        Self::Ellipsoid { radii }
    }

    /// A tube of radius `tube`, round a circle of radius `radius`.
    pub fn torus(radius: f32, tube: f32) -> Self {
        Self::Torus { radius, tube }
    }

    /// A hyperboloid that widens from `radius` at its waist to `end_radius` at its ends.
    pub fn hyperboloid(radius: f32, end_radius: f32, length: f32) -> Self {
        Self::Hyperboloid { radius, end_radius, length }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let check_size = |name, size| check_range(name, size, 1e-6, 1e6, "m");
        match *self {
            Self::Plane | Self::Mesh(_) => Ok(()),
            Self::Sphere { radius } => check_size("radius", radius),
            Self::Capsule { radius, length } => {
                check_size("radius", radius).and(check_range("length", length, 0.0, 1e6, "m"))
            }
            Self::Box { size, rounding } => size.iter().try_for_each(|&extent| {
                check_size("size", extent).and(check_range("rounding", rounding, 0.0, extent / 2.0, "m"))
            }),
            Self::Cylinder { radius, length } => check_size("radius", radius).and(check_size("length", length)),
            Self::Ellipsoid { radii } => radii.iter().try_for_each(|&radius| check_size("radii", radius)),
            Self::Torus { radius, tube } => {
                check_size("radius", radius).and(check_range("tube", tube, 1e-6, radius, "m: no more than `radius`"))
            }
            Self::Hyperboloid { radius, end_radius, length } => {
                check_size("radius", radius).and(check_size("length", length))?;
                check_range("end_radius", end_radius, radius, 1e6, "m: no less than `radius`")
            }
        }
    }

    /// The shape as the signed distance functions take it.
    pub(crate) fn sdf(&self) -> Sdf {
        let (kind, sizes, radius) = match *self {
            Self::Plane => (SDF_PLANE, [0.0; 3], 0.0),
            Self::Sphere { radius } => (SDF_BOX, [0.0; 3], radius),
            Self::Capsule { radius, length } => (SDF_BOX, [0.0, length / 2.0, 0.0], radius),
            Self::Box { size, rounding } => (SDF_BOX, size.map(|extent| extent / 2.0 - rounding), rounding),
            Self::Cylinder { radius, length } => (SDF_COLUMN, [radius, length / 2.0, 0.0], 0.0),
            Self::Ellipsoid { radii } => (SDF_ELLIPSOID, radii, 0.0),
            Self::Torus { radius, tube } => (SDF_TORUS, [radius, 0.0, 0.0], tube),
            Self::Hyperboloid { radius, end_radius, length } => {
                let flare = 4.0 * (end_radius * end_radius - radius * radius) / (length * length);
                (SDF_COLUMN, [radius, length / 2.0, flare], 0.0)
            }
            Self::Mesh(_) => (SDF_MESH, [0.0; 3], 0.0),
        };
        Sdf { sizes, radius, kind, ..Sdf::default() }
    }
}
