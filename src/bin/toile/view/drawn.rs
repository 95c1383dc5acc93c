//! What is shown of each cloth: its render mesh if it has one.

use toile::{ClothId, Drawable, Mesh, Result, World};

pub fn drawable(world: &World, cloth: ClothId) -> Drawable {
    world.render_meshes(cloth).next().map_or(cloth.into(), |(mesh, _)| mesh.into())
}

/// At rest, by cloth.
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
    world.cloths().map(drawn).collect()
}
