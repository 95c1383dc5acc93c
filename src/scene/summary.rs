//! A scene's `Display`: the summary that `toile check` prints.

use std::fmt;

use super::definition::{Scene, SceneCloth};
use crate::animation::Animator;
use crate::elements::ClothMetrics;
use crate::objects::ClothDef;
use crate::step::StepBudget;

/// A summary of the scene's settings and objects, with a few lines for each cloth.
impl fmt::Display for Scene {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_contact =
            self.all_colliders().next().is_some() || ClothDef::any_collides(self.cloths.iter().map(|cloth| &cloth.def));
        let scales: Vec<_> = self.cloths.iter().map(|cloth| ClothMetrics { has_contact, ..cloth.scale() }).collect();
        let plan = StepBudget::new(&self.solver, scales.iter().copied());
        writeln!(out, "{} frames at {} a second", self.frames, (1e3 / self.solver.frame_time).round() / 1e3)?;
        writeln!(out, "solver: {} substeps a frame, of at most {} iterations", plan.substeps, plan.max_iterations)?;
        write!(out, "air: {} kg/m³, wind {:?} m/s", self.air.density, self.air.wind)?;
        for (index, cloth) in self.cloths.iter().enumerate() {
            write!(out, "\ncloth {index}: {cloth}")?;
        }
        for fabric in &self.measured_fabrics {
            write!(out, "\nmeasured fabric {fabric}")?;
        }
        for (index, collider) in self.colliders.iter().enumerate() {
            let keyed = if collider.keys.is_animated() { ", moving" } else { "" };
            let keyed = collider.def.mass.map_or(keyed.into(), |mass| format!(", a free body of {mass} kg"));
            write!(out, "\ncollider {index}: {:?} at {:?}{keyed}", collider.def.shape, collider.def.pose.position())?;
        }
        for (index, character) in self.characters.iter().enumerate() {
            let Animator { rig, clip, .. } = &character.animator;
            write!(
                out,
                "\ncharacter {index}: {:?}, {} nodes, {} clip(s)",
                character.collider.def.shape,
                rig.nodes.len(),
                rig.clips.len()
            )?;
            if let Some(clip) = clip.map(|clip| &rig.clips[clip]) {
                write!(out, ", playing {} of {:.2} s", clip.name.as_deref().unwrap_or("one"), clip.duration())?;
            }
        }
        for (index, (def, _)) in self.emitters.iter().enumerate() {
            write!(out, "\nemitter {index}: {:?} of {} particles at {:?}", def.spray, def.count, def.pose.position())?;
        }
        Ok(())
    }
}

impl fmt::Display for SceneCloth {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mesh, repairs) = (&self.mesh, self.mesh.repairs());
        let [low, high] = self.bounds();
        let is_fixed = |vertex: &u32| self.follow.as_ref().is_some_and(|(_, leash)| leash.at(*vertex)[0] == Some(0.0));
        let fixed = (0..mesh.positions().len() as u32).filter(is_fixed).count();
        let pinned = fixed + self.pins.iter().map(|(pin, _)| pin.vertices.len()).sum::<usize>();
        writeln!(out, "{}, {} vertices, {} triangles", self.source, mesh.positions().len(), mesh.triangles().len())?;
        let mass_spring = mesh.rest().mass_spring.as_ref();
        let mass =
            mass_spring.map_or(mesh.area(), |mass_spring| mass_spring.measures.iter().sum()) * self.def.fabric.density;
        let area = mass_spring.map_or(format!("{:.3} m², ", mesh.area()), |_| String::new());
        writeln!(out, "  from {low:.3} to {high:.3}, {area}{mass:.3} kg")?;
        if self.def.sealed {
            writeln!(out, "  {} closed piece(s) keep their air", mesh.closed_pieces().areas.len())?;
        }
        write!(out, "  {pinned} pinned, {} welded, {repairs}", repairs.welded_vertices)
    }
}
