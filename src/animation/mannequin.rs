//! The built-in mannequin: a figure 1.75 m tall that faces +z, meshed from a signed distance function (SDF).

use glam::{Vec3, vec3};

use super::mannequin_joints::{LIMBS, joint, rest_rig};
use super::rig::Rig;
use super::surface_nets::surface_nets;
use super::walk_cycle::walk_cycle;
use crate::error::Result;
use crate::mesh::{Mesh, Skin};
use crate::tuning::animation::{MANNEQUIN_SPACING, WEIGHT_SMOOTHING_PASSES};

enum Primitive {
    /// An ellipsoid's centre and radii.
    Ellipsoid(Vec3, Vec3),
    /// A round cone: the centre and radius of the sphere at each end.
    Cone(Vec3, f32, Vec3, f32),
}

/// The body's left half: each primitive's joint, its shape, and the width in metres of its smooth union with the
/// primitives before it.
const PRIMITIVES: [(&str, Primitive, f32); 13] = [
    ("pelvis", Primitive::Ellipsoid(vec3(0.0, 0.935, -0.008), vec3(0.168, 0.12, 0.118)), 0.01),
    ("spine", Primitive::Ellipsoid(vec3(0.0, 1.1, 0.0), vec3(0.118, 0.18, 0.085)), 0.04),
    ("chest", Primitive::Ellipsoid(vec3(0.0, 1.3, 0.006), vec3(0.148, 0.16, 0.106)), 0.04),
    ("chest", Primitive::Cone(vec3(0.0, 1.425, -0.005), 0.055, vec3(0.16, 1.41, 0.0), 0.048), 0.04),
    ("head", Primitive::Cone(vec3(0.0, 1.48, -0.005), 0.046, vec3(0.0, 1.58, 0.005), 0.045), 0.02),
    ("head", Primitive::Ellipsoid(vec3(0.0, 1.645, 0.012), vec3(0.076, 0.105, 0.092)), 0.02),
    ("shoulder", Primitive::Cone(LIMBS[0].2, 0.048, LIMBS[1].2, 0.037), 0.02),
    ("elbow", Primitive::Cone(LIMBS[1].2, 0.037, vec3(0.48, 0.965, 0.0), 0.027), 0.005),
    ("elbow", Primitive::Cone(vec3(0.505, 0.927, 0.0), 0.034, vec3(0.55, 0.86, 0.0), 0.025), 0.015),
    ("hip", Primitive::Cone(LIMBS[2].2, 0.076, LIMBS[3].2, 0.051), 0.02),
    ("knee", Primitive::Cone(LIMBS[3].2, 0.049, vec3(0.13, 0.37, -0.01), 0.053), 0.005),
    ("knee", Primitive::Cone(vec3(0.13, 0.37, -0.01), 0.053, LIMBS[4].2, 0.033), 0.005),
    ("ankle", Primitive::Cone(vec3(0.14, 0.042, -0.02), 0.04, vec3(0.15, 0.03, 0.13), 0.028), 0.02),
];

impl Primitive {
    /// The signed distance to the primitive or its mirror image in x, accurate only near the surface.
    fn distance(&self, point: Vec3) -> f32 {
        let point = point.with_x(point.x.abs());
        match *self {
            Self::Ellipsoid(centre, radii) => {
                let scaled = (point - centre) / radii;
                (scaled.length() - 1.0) / (scaled.normalize_or(Vec3::X) / radii).length()
            }
            Self::Cone(start, start_radius, end, end_radius) => {
                let along = ((point - start).dot(end - start) / start.distance_squared(end)).clamp(0.0, 1.0);
                point.distance(start.lerp(end, along)) - (start_radius + along * (end_radius - start_radius))
            }
        }
    }
}

/// The body's SDF: the polynomial smooth minimum over all primitives.
fn distance(point: Vec3) -> f32 {
    PRIMITIVES.iter().fold(1.0, |body, (_, primitive, blend)| {
        let own = primitive.distance(point);
        body.min(own) - (blend - (body - own).abs()).max(0.0).powi(2) / (4.0 * blend)
    })
}

/// The mannequin's closed mesh, its skin, and its rig with the `walk` clip.
pub(crate) fn mannequin() -> Result<(Mesh, Skin, Rig)> {
    let mut rig = rest_rig();
    rig.clips.push(walk_cycle(&rig));
    let (positions, triangles) = surface_nets(
        distance,
        [vec3(-28.0 * MANNEQUIN_SPACING, -0.03, -8.0 * MANNEQUIN_SPACING), vec3(0.62, 1.79, 0.2)],
        MANNEQUIN_SPACING,
    );
    let nearest_joint = |&position: &Vec3| {
        let nearest = PRIMITIVES.iter().min_by(|a, b| a.1.distance(position).total_cmp(&b.1.distance(position)));
        let own = nearest.and_then(|(name, ..)| joint(&rig, name, usize::from(position.x < 0.0)));
        (0..rig.nodes.len()).map(|node| f32::from(Some(node) == own)).collect()
    };
    let mut weights: Vec<Vec<f32>> = positions.iter().map(nearest_joint).collect();
    // Skin weights are smoothed along mesh edges, so that none leaks across the gap between two limbs.
    for _ in 0..WEIGHT_SMOOTHING_PASSES {
        let mut sums = weights.clone();
        for (from, to) in triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
            sums[to as usize].iter_mut().zip(&weights[from as usize]).for_each(|(sum, weight)| *sum += weight);
        }
        weights =
            sums.into_iter().map(|sums| sums.iter().map(|sum| sum / sums.iter().sum::<f32>()).collect()).collect();
    }
    let strongest = |weights: &Vec<f32>| {
        let mut nodes: Vec<_> = (0..weights.len()).collect();
        nodes.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
        ([0, 1, 2, 3].map(|rank| (weights.len() + nodes[rank]) as u32), [0, 1, 2, 3].map(|rank| weights[nodes[rank]]))
    };
    let (joints, weights) = weights.iter().map(strongest).unzip();
    let positions: Vec<_> = positions.iter().map(Vec3::to_array).collect();
    Ok((Mesh::new(positions.clone(), triangles)?, Skin::new(positions, joints, weights)?, rig))
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    #[test]
    fn the_surface_is_a_closed_manifold_of_genus_zero() {
        let (mesh, ..) = super::mannequin().unwrap();
        let edges: HashSet<_> = mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        assert!(edges.len() == 3 * mesh.triangles().len() && edges.iter().all(|&[a, b]| edges.contains(&[b, a])));
        assert_eq!(2 * mesh.positions().len(), mesh.triangles().len() + 4);
    }
}
