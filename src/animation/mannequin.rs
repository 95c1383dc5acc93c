//! A figure 1.75 m tall that faces +z, with one closed surface and a walk.

use glam::{Affine3A, Quat, Vec3, vec3};

use super::surface_nets::zero_surface;
use super::walk_cycle::walk;
use super::{Node, Posture, Rig, Transform};
use crate::error::Result;
use crate::mesh::{Mesh, Skin};

/// Of its mesh, in metres.
const SPACING: f32 = 0.022;
/// Rounds of averaging that spread each joint's weights over the surface.
const WEIGHT_ROUNDS: usize = 14;

/// A joint's name, its parent and its place.
type Joint = (&'static str, &'static str, Vec3);

const TRUNK: [Joint; 4] = [
    ("pelvis", "", vec3(0.0, 0.95, 0.0)),
    ("spine", "pelvis", vec3(0.0, 1.08, 0.0)),
    ("chest", "spine", vec3(0.0, 1.25, 0.0)),
    ("head", "chest", vec3(0.0, 1.52, 0.0)),
];
/// Of the left side, which is +x.
const LIMBS: [Joint; 5] = [
    ("shoulder", "chest", vec3(0.185, 1.41, 0.0)),
    ("elbow", "shoulder", vec3(0.345, 1.17, 0.0)),
    ("hip", "pelvis", vec3(0.1, 0.9, 0.0)),
    ("knee", "hip", vec3(0.125, 0.5, 0.005)),
    ("ankle", "knee", vec3(0.14, 0.085, -0.01)),
];
const SIDES: [&str; 2] = ["left", "right"];

enum Flesh {
    /// A centre and radii.
    Ellipsoid(Vec3, Vec3),
    /// Two balls, and what lies between.
    Cone(Vec3, f32, Vec3, f32),
}

/// Each with its joint, and how far it is blended into those before it. The right side is the left's mirror image.
const FLESH: [(&str, Flesh, f32); 13] = [
    ("pelvis", Flesh::Ellipsoid(vec3(0.0, 0.935, -0.008), vec3(0.168, 0.12, 0.118)), 0.01),
    ("spine", Flesh::Ellipsoid(vec3(0.0, 1.1, 0.0), vec3(0.118, 0.18, 0.085)), 0.04),
    ("chest", Flesh::Ellipsoid(vec3(0.0, 1.3, 0.006), vec3(0.148, 0.16, 0.106)), 0.04),
    ("chest", Flesh::Cone(vec3(0.0, 1.425, -0.005), 0.055, vec3(0.16, 1.41, 0.0), 0.048), 0.04),
    ("head", Flesh::Cone(vec3(0.0, 1.48, -0.005), 0.046, vec3(0.0, 1.58, 0.005), 0.045), 0.02),
    ("head", Flesh::Ellipsoid(vec3(0.0, 1.645, 0.012), vec3(0.076, 0.105, 0.092)), 0.02),
    ("shoulder", Flesh::Cone(LIMBS[0].2, 0.048, LIMBS[1].2, 0.037), 0.02),
    ("elbow", Flesh::Cone(LIMBS[1].2, 0.037, vec3(0.48, 0.965, 0.0), 0.027), 0.005),
    ("elbow", Flesh::Cone(vec3(0.505, 0.927, 0.0), 0.034, vec3(0.55, 0.86, 0.0), 0.025), 0.015),
    ("hip", Flesh::Cone(LIMBS[2].2, 0.076, LIMBS[3].2, 0.051), 0.02),
    ("knee", Flesh::Cone(LIMBS[3].2, 0.049, vec3(0.13, 0.37, -0.01), 0.053), 0.005),
    ("knee", Flesh::Cone(vec3(0.13, 0.37, -0.01), 0.053, LIMBS[4].2, 0.033), 0.005),
    ("ankle", Flesh::Cone(vec3(0.14, 0.042, -0.02), 0.04, vec3(0.15, 0.03, 0.13), 0.028), 0.02),
];

impl Flesh {
    /// Exact only near its surface.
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

fn distance(point: Vec3) -> f32 {
    FLESH.iter().fold(1.0, |body, (_, flesh, blend)| {
        let own = flesh.distance(point);
        body.min(own) - (blend - (body - own).abs()).max(0.0).powi(2) / (4.0 * blend)
    })
}

/// A limb's joint has its side after its name.
pub(super) fn joint(rig: &Rig, name: &str, side: usize) -> Option<usize> {
    rig.node_named(name).or_else(|| rig.node_named(&format!("{name}_{}", SIDES[side])))
}

fn rig() -> Rig {
    let mut rig = Rig { rest: Posture::default(), ..Rig::default() };
    let mut places: Vec<Vec3> = Vec::new();
    let limbs = [0, 1].into_iter().flat_map(|side| LIMBS.map(|limb| (limb, Some(side))));
    for ((name, parent, place), side) in TRUNK.into_iter().map(|joint| (joint, None)).chain(limbs) {
        let place = if side == Some(1) { place.with_x(-place.x) } else { place };
        let parent = joint(&rig, parent, side.unwrap_or(0));
        let translation = place - parent.map_or(Vec3::ZERO, |parent| places[parent]);
        rig.rest.transforms.push(Transform { translation, rotation: Quat::IDENTITY, scale: Vec3::ONE });
        rig.nodes.push(Node { name: Some(side.map_or(name.into(), |side| format!("{name}_{}", SIDES[side]))), parent });
        places.push(place);
    }
    rig.order = (0..places.len()).collect();
    let bound = places.iter().map(|&place| Affine3A::from_translation(-place)).enumerate();
    rig.joints = rig.order.iter().map(|&node| (node, Affine3A::IDENTITY)).chain(bound).collect();
    rig.clips.push(walk(&rig));
    rig
}

pub(crate) fn mannequin() -> Result<(Mesh, Skin, Rig)> {
    let rig = rig();
    let (positions, triangles) =
        zero_surface(distance, [vec3(-28.0 * SPACING, -0.03, -8.0 * SPACING), vec3(0.62, 1.79, 0.2)], SPACING);
    let nearest_joint = |&position: &Vec3| {
        let nearest = FLESH.iter().min_by(|a, b| a.1.distance(position).total_cmp(&b.1.distance(position)));
        let own = nearest.and_then(|(name, ..)| joint(&rig, name, usize::from(position.x < 0.0)));
        (0..rig.nodes.len()).map(|node| f32::from(Some(node) == own)).collect()
    };
    let mut weights: Vec<Vec<f32>> = positions.iter().map(nearest_joint).collect();
    // Along the surface, so that no weight leaks across the gap between two limbs.
    for _ in 0..WEIGHT_ROUNDS {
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
    fn its_surface_is_one_closed_sheet_with_no_handle() {
        let (mesh, ..) = super::mannequin().unwrap();
        let edges: HashSet<_> = mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        assert!(edges.len() == 3 * mesh.triangles().len() && edges.iter().all(|&[a, b]| edges.contains(&[b, a])));
        assert_eq!(2 * mesh.positions().len(), mesh.triangles().len() + 4);
    }
}
