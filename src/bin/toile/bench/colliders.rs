//! Mesh colliders that take the place of a scene's own.

use std::collections::HashMap;

use toile::{ColliderDef, ColliderId, ColliderMesh, Mesh, Result, Shape, World};

use super::ball::ball;

#[derive(Clone, Copy, PartialEq)]
pub enum Replacement {
    /// The first collider becomes a ball of 6 n² vertices.
    StillBall(u32),
    /// The same, but it swells and shrinks.
    SwellingBall(u32),
    /// The last collider becomes a still copy of its mesh, refined to so many vertices.
    StillBody(usize),
}

impl Replacement {
    pub fn apply(self, world: &mut World) -> Result<(ColliderId, Mesh)> {
        let colliders: Vec<_> = world.colliders().collect();
        let old = colliders[if let Self::StillBody(_) = self { colliders.len() - 1 } else { 0 }];
        let old_def = world.collider(old)?;
        let mesh = match self {
            Self::StillBall(side) | Self::SwellingBall(side) => ball(0.25, side),
            Self::StillBody(vertices) => refine(&old_def.shape.surface().expect("a body is a mesh"), vertices)?,
        };
        let mut def = ColliderDef::new(Shape::Mesh(ColliderMesh::new(&mesh)?));
        (def.pose, def.friction) = (old_def.pose, old_def.friction);
        world.remove_collider(old)?;
        Ok((world.add_collider(&def)?, mesh))
    }
}

/// Splits every edge in two, and then triangles at their centres until there are `vertex_count` vertices.
fn refine(mesh: &Mesh, vertex_count: usize) -> Result<Mesh> {
    let mut positions: Vec<_> = mesh.positions().iter().map(|&position| glam::Vec3::from(position)).collect();
    let mut midpoints = HashMap::new();
    let mut triangles = Vec::new();
    for &[a, b, c] in mesh.triangles() {
        let [ab, bc, ca] = [(a, b), (b, c), (c, a)].map(|(from, to)| {
            *midpoints.entry((from.min(to), from.max(to))).or_insert_with(|| {
                positions.push(positions[from as usize].midpoint(positions[to as usize]));
                positions.len() as u32 - 1
            })
        });
        triangles.extend([[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]);
    }
    let (missing, count) = (vertex_count.saturating_sub(positions.len()), triangles.len());
    for index in (0..missing).map(|split| split * count / missing) {
        let ([a, b, c], centre) = (triangles[index], positions.len() as u32);
        positions.push([a, b, c].iter().map(|&corner| positions[corner as usize] / 3.0).sum());
        triangles[index] = [a, b, centre];
        triangles.extend([[b, c, centre], [c, a, centre]]);
    }
    Mesh::new(positions.into_iter().map(Into::into).collect(), triangles)
}
