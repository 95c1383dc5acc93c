//! Each triangle's rest shape in 2D material coordinates, whose axes are the warp and the weft.

use glam::{DMat3, DVec2, DVec3, Vec2, Vec3};

use crate::tuning::mesh::{MAX_GATHER_DISTORTION, MIN_INITIAL_METRIC_EIGENVALUE, MIN_WARP_PROJECTION};

#[derive(Clone, Copy, Debug)]
pub(crate) struct MaterialTriangle {
    /// Material coordinates in metres, anticlockwise, with the first corner at the origin.
    pub corners: [Vec2; 3],
    /// -1 where the texture is mirrored, and otherwise 1.
    pub handedness: f32,
}

impl MaterialTriangle {
    /// Flattens a 3D triangle. The warp is `warp` projected on the face, or else the direction of the texture's u.
    pub(super) fn new(points: [DVec3; 3], texcoords: [[f32; 2]; 3], warp: Option<Vec3>) -> Self {
        let edges = [points[1] - points[0], points[2] - points[0]];
        let normal = edges[0].cross(edges[1]).normalize();
        let [t0, t1, t2] = texcoords.map(|texcoord| Vec2::from(texcoord).as_dvec2());
        let texture_area = (t1 - t0).perp_dot(t2 - t0);
        let texture_u = ((edges[0] * (t2 - t0).y - edges[1] * (t1 - t0).y) / texture_area).normalize_or_zero();

        // A direction that is normal to the face has no projection, so x and then z are the fallbacks.
        let candidates = [warp.map_or(texture_u, Vec3::as_dvec3), DVec3::X, DVec3::Z];
        let mut projected = candidates.into_iter().map(|direction| direction.reject_from_normalized(normal));
        let warp = projected.find(|along| along.length() > MIN_WARP_PROJECTION).unwrap_or(edges[0]).normalize();
        let weft = normal.cross(warp);
        Self {
            corners: points.map(|point| DVec2::new(warp.dot(point - points[0]), weft.dot(point - points[0])).as_vec2()),
            handedness: if texture_area < 0.0 { -1.0 } else { 1.0 },
        }
    }

    /// From a sewing pattern's 2D coordinates along warp and weft, wound either way.
    pub(super) fn from_pattern(points: [[f32; 2]; 3]) -> Self {
        let corners = points.map(|point| Vec2::from(point) - Vec2::from(points[0]));
        let handedness = corners[1].perp_dot(corners[2]).signum();
        Self { corners: corners.map(|corner| corner * Vec2::new(1.0, handedness)), handedness }
    }

    pub(super) fn scaled(self, scale: [f32; 2]) -> Self {
        Self { corners: self.corners.map(|corner| corner * Vec2::from(scale)), ..self }
    }

    /// The triangle whose edge k is `scales[k]` times as long, reached by a stretch with no rotation.
    pub(super) fn with_edge_scales(self, scales: [f32; 3]) -> Self {
        if scales == [1.0; 3] {
            return self;
        }
        let squares = [0, 1, 2].map(|k| {
            let along = self.edge(k).as_dvec2().normalize();
            DVec3::new(along.x * along.x, along.y * along.y, 2.0 * along.x * along.y)
        });
        let wanted = Vec3::from(scales).as_dvec3().powf(2.0);
        let [xx, yy, xy] = (DMat3::from_cols(squares[0], squares[1], squares[2]).transpose().inverse() * wanted).into();
        // Lengths that make no triangle give an eigenvalue below zero.
        let (mean, radius) = (0.5 * (xx + yy), (0.5 * (xx - yy)).hypot(xy));
        let [major, minor] = [mean + radius, mean - radius].map(|eigenvalue| {
            eigenvalue.max(wanted.min_element() / MAX_GATHER_DISTORTION).min(MAX_GATHER_DISTORTION).sqrt() as f32
        });
        let axis = Vec2::from_angle(0.5 * (2.0 * xy).atan2(xx - yy) as f32);
        let stretch = |corner: Vec2| minor * corner + (major - minor) * corner.dot(axis) * axis;
        Self { corners: self.corners.map(stretch), ..self }
    }

    /// The metric tensor FᵀF, as xx, yy and xy, of the deformation gradient F that maps this triangle to these points.
    /// The eigenvalues are shifted up to a floor, so that a crushed triangle does not start with a huge stiffness.
    pub(super) fn metric_of(&self, [a, b, c]: [DVec3; 3]) -> [f32; 3] {
        let [warp, weft] = [0, 1]
            .map(|axis| (b - a) * f64::from(self.gradient(1)[axis]) + (c - a) * f64::from(self.gradient(2)[axis]));
        let [xx, yy, xy] = [warp.length_squared(), weft.length_squared(), warp.dot(weft)];
        let min_eigenvalue = 0.5 * (xx + yy) - (0.5 * (xx - yy)).hypot(xy);
        let shift = (MIN_INITIAL_METRIC_EIGENVALUE - min_eigenvalue).max(0.0);
        [xx + shift, yy + shift, xy].map(|entry| entry as f32)
    }

    pub fn area(&self) -> f32 {
        (0.5 * self.corners[1].as_dvec2().perp_dot(self.corners[2].as_dvec2())) as f32
    }

    /// The edge vector from corner k to the next corner.
    pub fn edge(&self, k: usize) -> Vec2 {
        self.corners[(k + 1) % 3] - self.corners[k % 3]
    }

    /// The gradient of corner k's linear shape function.
    pub fn gradient(&self, k: usize) -> Vec2 {
        self.edge(k + 1).perp() / (2.0 * self.area())
    }
}
