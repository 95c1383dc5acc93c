//! Lays each triangle flat, in axes along its warp and weft.

use glam::{DVec2, DVec3, Vec2, Vec3};

#[derive(Clone, Copy, Debug)]
pub(crate) struct MaterialTriangle {
    /// In metres along warp and weft, anticlockwise, the first at zero.
    pub corners: [Vec2; 3],
    /// -1 where the texture is mirrored.
    pub handedness: f32,
}

impl MaterialTriangle {
    pub(super) fn new(points: [DVec3; 3], texcoords: [[f32; 2]; 3], warp: Option<Vec3>) -> Self {
        let edges = [points[1] - points[0], points[2] - points[0]];
        let normal = edges[0].cross(edges[1]).normalize();
        let [t0, t1, t2] = texcoords.map(|texcoord| Vec2::from(texcoord).as_dvec2());
        let texture_area = (t1 - t0).perp_dot(t2 - t0);
        let texture_u = ((edges[0] * (t2 - t0).y - edges[1] * (t1 - t0).y) / texture_area).normalize_or_zero();

        // A face that the wanted direction pierces takes the next one that lies along it.
        let wanted = [warp.map_or(texture_u, Vec3::as_dvec3), DVec3::X, DVec3::Z];
        let mut projected = wanted.into_iter().map(|direction| direction.reject_from_normalized(normal));
        let warp = projected.find(|along| along.length() > 1e-3).unwrap_or(edges[0]).normalize();
        let weft = normal.cross(warp);
        Self {
            corners: points.map(|point| DVec2::new(warp.dot(point - points[0]), weft.dot(point - points[0])).as_vec2()),
            handedness: if texture_area < 0.0 { -1.0 } else { 1.0 },
        }
    }

    /// From places along warp and weft, in either order.
    pub(super) fn from_pattern(places: [[f32; 2]; 3]) -> Self {
        let corners = places.map(|place| Vec2::from(place) - Vec2::from(places[0]));
        let handedness = corners[1].perp_dot(corners[2]).signum();
        Self { corners: corners.map(|corner| corner * Vec2::new(1.0, handedness)), handedness }
    }

    pub(super) fn scaled(self, scale: [f32; 2]) -> Self {
        Self { corners: self.corners.map(|corner| corner * Vec2::from(scale)), ..self }
    }

    /// FᵀF for the deformation F that gives it the shape of these points, as its xx, yy and xy. It
    /// is kept from being much under 1, so that a crushed triangle starts with no great stiffness.
    pub(super) fn metric_of(&self, [a, b, c]: [DVec3; 3]) -> [f32; 3] {
        let [warp, weft] = [0, 1]
            .map(|axis| (b - a) * f64::from(self.gradient(1)[axis]) + (c - a) * f64::from(self.gradient(2)[axis]));
        let [xx, yy, xy] = [warp.length_squared(), weft.length_squared(), warp.dot(weft)];
        let least = 0.5 * (xx + yy) - (0.5 * (xx - yy)).hypot(xy);
        let lift = (0.1 - least).max(0.0);
        [xx + lift, yy + lift, xy].map(|entry| entry as f32)
    }

    pub fn area(&self) -> f32 {
        (0.5 * self.corners[1].as_dvec2().perp_dot(self.corners[2].as_dvec2())) as f32
    }

    /// From corner k to the next.
    pub fn edge(&self, k: usize) -> Vec2 {
        self.corners[(k + 1) % 3] - self.corners[k % 3]
    }

    /// Of the linear function that is 1 at corner k and 0 at the others.
    pub fn gradient(&self, k: usize) -> Vec2 {
        self.edge(k + 1).perp() / (2.0 * self.area())
    }
}
