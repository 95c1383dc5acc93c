//! The centre of mass and inertia tensor of a triangle mesh of even density.

use glam::{DMat3, DVec3};

#[derive(Clone, Copy, Debug)]
pub(crate) struct MassProperties {
    pub centre: DVec3,
    /// About the centre, for a mass of 1 kg.
    pub inertia: DMat3,
}

fn outer(v: DVec3) -> DMat3 {
    DMat3::from_cols(v * v.x, v * v.y, v * v.z)
}

impl MassProperties {
    /// Of the volume inside triangles that are closed and wound outwards. None if they enclose none.
    pub fn solid(triangles: &[[DVec3; 3]]) -> Option<Self> {
        Self::of_simplices(triangles, 4.0, |[a, b, c]| a.dot(b.cross(c)))
    }

    /// Of the triangles themselves, as a thin shell. None if they have no area.
    pub fn shell(triangles: &[[DVec3; 3]]) -> Option<Self> {
        Self::of_simplices(triangles, 3.0, |[a, b, c]| (b - a).cross(c - a).length())
    }

    /// Each triangle is a simplex, or with four `corners` it makes one with the first triangle's first vertex.
    fn of_simplices(triangles: &[[DVec3; 3]], corners: f64, measure: fn([DVec3; 3]) -> f64) -> Option<Self> {
        let origin = triangles.first()?[0];
        let (mut total, mut first_moment, mut second_moment, mut reach) = (0.0, DVec3::ZERO, DMat3::ZERO, 0.0_f64);
        for [a, b, c] in triangles.iter().map(|triangle| triangle.map(|corner| corner - origin)) {
            let (weight, sum) = (measure([a, b, c]), a + b + c);
            total += weight;
            first_moment += weight / corners * sum;
            second_moment += weight / (corners * (corners + 1.0)) * (outer(a) + outer(b) + outer(c) + outer(sum));
            reach = reach.max(sum.length());
        }
        // Anything less is round-off.
        (total > 1e-12 * reach.powf(corners - 1.0)).then(|| {
            let centre = first_moment / total;
            let spread = second_moment / total - outer(centre);
            let trace = spread.x_axis.x + spread.y_axis.y + spread.z_axis.z;
            Self { centre: origin + centre, inertia: trace * DMat3::IDENTITY - spread }
        })
    }
}
