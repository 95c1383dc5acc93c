//! What is shown of each cloth and collider.

use toile::{ClothId, ColliderDef, Drawable, Mesh, Result, World};

#[derive(Clone)]
pub struct Posed {
    pub def: ColliderDef,
    /// A character's vertices, in its own frame.
    pub skinned: Option<Vec<[f32; 3]>>,
}

pub fn posed_colliders(world: &World) -> Result<Vec<Posed>> {
    world
        .colliders()
        .map(|collider| Ok(Posed { def: world.collider(collider)?, skinned: world.skinned_positions(collider)? }))
        .collect()
}

/// Each cloth, or its render mesh if it has one, and then each emitter's particles.
pub fn drawables(world: &World) -> impl Iterator<Item = Drawable> {
    let drawn = |cloth: ClothId| world.render_meshes(cloth).next().map_or(cloth.into(), |(mesh, _)| mesh.into());
    world.cloths().map(drawn).chain(world.emitters().map(Drawable::from))
}

/// At rest, in the order of [`drawables`].
pub fn drawn_meshes(world: &World) -> Result<Vec<Mesh>> {
    let drawn = |cloth| {
        if let Some((_, render)) = world.render_meshes(cloth).next() {
            return Ok(render.mesh().clone());
        }
        let own = world.mesh(cloth)?;
        let mesh = Mesh::new(own.positions().to_vec(), own.triangles().to_vec())?;
        match own.corner_texcoords() {
            Some(texcoords) => mesh.with_corner_texcoords(texcoords.to_vec()),
            None => Ok(mesh),
        }
    };
    world.cloths().map(drawn).chain(world.emitters().map(|emitter| world.particle_mesh(emitter))).collect()
}
