//! Lists the meshes to draw or export: cloths, render meshes, particles and colliders.

use toile::{ClothId, ColliderDef, ColliderId, Drawable, Mesh, MeshPanel, Result, World};

#[derive(Clone)]
pub struct PosedCollider {
    pub def: ColliderDef,
    /// Its handle, if it is a rigid body. `def` then has the pose that it started with.
    pub body: Option<ColliderId>,
    /// A character's skinned vertices, in the collider's local frame.
    pub skinned: Option<Vec<[f32; 3]>>,
}

pub fn posed_colliders(world: &World) -> Result<Vec<PosedCollider>> {
    world
        .colliders()
        .map(|collider| {
            let def = world.collider(collider)?;
            Ok(PosedCollider { body: def.mass.map(|_| collider), def, skinned: world.skinned_positions(collider)? })
        })
        .collect()
}

/// Each cloth, or its render mesh if it has one, and then each emitter's particles.
pub fn drawables(world: &World) -> impl Iterator<Item = Drawable> {
    let drawable = |cloth: ClothId| world.render_meshes(cloth).next().map_or(cloth.into(), |(mesh, _)| mesh.into());
    world.cloths().map(drawable).chain(world.emitters().map(Drawable::from))
}

/// The panels of each of [`drawables`]. Only a garment's own mesh has any.
pub fn drawable_panels(world: &World) -> Result<Vec<&[MeshPanel]>> {
    drawables(world)
        .map(
            |drawable| {
                if let Drawable::Cloth(cloth) = drawable { Ok(world.mesh(cloth)?.panels()) } else { Ok(&[][..]) }
            },
        )
        .collect()
}

/// The rest mesh of each of [`drawables`], in the same order.
pub fn drawable_meshes(world: &World) -> Result<Vec<Mesh>> {
    let rest_mesh = |cloth| {
        if let Some((_, render)) = world.render_meshes(cloth).next() {
            return Ok(render.mesh().clone());
        }
        let simulated = world.mesh(cloth)?;
        let mesh = Mesh::new(simulated.positions().to_vec(), simulated.triangles().to_vec())?;
        match simulated.corner_texcoords() {
            Some(texcoords) => mesh.with_corner_texcoords(texcoords.to_vec()),
            None => Ok(mesh),
        }
    };
    world.cloths().map(rest_mesh).chain(world.emitters().map(|emitter| world.particle_mesh(emitter))).collect()
}
