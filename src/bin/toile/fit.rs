//! Warnings about how a bake's cloth ended: where it is crossed, and whether a garment fell off.

use glam::{Quat, Vec3};
use toile::{ClothId, Gpu, Shape, World};

use crate::view::{Aabb, PosedCollider, posed_colliders};

/// The fraction of its body's height that a garment may sink: from the waist to below the hips.
const MAX_SINKING: f32 = 0.13;

/// The crossed vertices of each cloth that has any, in words.
pub fn crossed_places(gpu: &Gpu, world: &mut World) -> toile::Result<Vec<String>> {
    let mut places = Vec::new();
    for (index, cloth) in world.cloths().enumerate() {
        let crossed = gpu.run(|encoder| world.read_crossed_vertices(encoder, cloth))?.wait()?;
        if crossed.is_empty() {
            continue;
        }
        let positions = read_positions(gpu, world, cloth)?;
        let Aabb { min, max } = Aabb::of(crossed.iter().map(|&vertex| &positions[vertex as usize]));
        let panels = world
            .mesh(cloth)?
            .panels()
            .iter()
            .filter(|panel| crossed.iter().any(|vertex| panel.vertices.contains(vertex)));
        let names: Vec<_> = panels.map(|panel| format!("`{}`", panel.name)).collect();
        let panels = if names.is_empty() { String::new() } else { format!(" in panel {}", names.join(", ")) };
        places.push(format!("cloth {index}{panels}, between {min:.2} and {max:.2}"));
    }
    Ok(places)
}

/// The bounds of the mesh colliders and characters, as posed now.
pub fn body_bounds(world: &World) -> toile::Result<Option<Aabb>> {
    let bounds = |PosedCollider { def, skinned, .. }: &PosedCollider| {
        let Shape::Mesh(mesh) = &def.shape else { return None };
        let (translation, rotation) = (Vec3::from(def.pose.position()), Quat::from_array(def.pose.rotation()));
        let local = skinned.as_deref().unwrap_or(mesh.mesh().positions());
        Some(Aabb::of(
            &local.iter().map(|&point| (translation + rotation * Vec3::from(point)).into()).collect::<Vec<_>>(),
        ))
    };
    Ok(posed_colliders(world)?.iter().filter_map(bounds).reduce(Aabb::union))
}

/// A warning for each garment whose top has sunk far below where it was placed. `start` is the bodies' bounds at that time.
pub fn fallen_garments(gpu: &Gpu, world: &World, start: Aabb) -> toile::Result<Vec<String>> {
    let body_drop = start.max.y - body_bounds(world)?.unwrap_or(start).max.y;
    let mut warnings = Vec::new();
    for (index, cloth) in world.cloths().enumerate() {
        let (mesh, pose) = (world.mesh(cloth)?, world.cloth(cloth)?.pose);
        if mesh.panels().is_empty() {
            continue;
        }
        let height = |point: &[f32; 3]| pose.position()[1] + (Quat::from_array(pose.rotation()) * Vec3::from(*point)).y;
        let placed = mesh.positions().iter().map(height).fold(f32::MIN, f32::max);
        let top = Aabb::of(&read_positions(gpu, world, cloth)?).max.y;
        if placed - top - body_drop > MAX_SINKING * (start.max.y - start.min.y) {
            warnings.push(format!(
                "cloth {index} fell off the body: its top was placed at y = {placed:.2} and ends at y = {top:.2}; \
                 check that the pattern is for this body, or pin it"
            ));
        }
    }
    Ok(warnings)
}

fn read_positions(gpu: &Gpu, world: &World, cloth: ClothId) -> toile::Result<Vec<[f32; 3]>> {
    gpu.run(|encoder| world.read_positions(encoder, cloth))?.wait()
}
