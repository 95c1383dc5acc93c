//! Adding, moving and removing constraints.

use super::parts::World;
use crate::constraints::entries::check_capacity;
use crate::error::Result;
use crate::handle::{ClothId, ConstraintId, Slots};
use crate::objects::{Change, Cloth, Constraint, ConstraintDef, Hold, KinematicTarget};
use crate::pose::Pose;

impl World {
    /// Adds a constraint. A hard one that is not met draws its vertices to it at 2 m/s.
    pub fn add_constraint(&mut self, cloth: ClothId, def: &ConstraintDef) -> Result<ConstraintId> {
        let (other, partners) = match &def.hold {
            Hold::Points(other, vertices) => (*other, Some(&vertices[..])),
            _ => (cloth, None),
        };
        let resolve = |cloths: &Slots<Cloth>| {
            let (own, other) = (cloths.get(cloth.0)?, cloths.get(other.0)?);
            def.entries(&own.mesh, &own.def.pose, partners.map(|vertices| (&other.mesh, vertices)))
        };
        resolve(&self.objects.cloths)?;
        self.objects.weld_before_holding(cloth, &def.vertices);
        self.objects.weld_before_holding(other, partners.unwrap_or_default());
        let (entries, frame) = resolve(&self.objects.cloths)?;
        let constraint = Constraint { cloths: [cloth, other], entries, motion: KinematicTarget::new(frame) };
        check_capacity(self.objects.constraints.values().chain([&constraint]), &self.compute.buffers)?;
        let id = ConstraintId(self.objects.constraints.insert(|| Ok(constraint))?);
        self.objects.changes.record(Change::Constraints);
        Ok(id)
    }

    /// Moves a constraint's frame to `pose` over the next step.
    pub fn move_constraint(&mut self, constraint: ConstraintId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.objects.constraints.get_mut(constraint.0)?.motion.target = pose;
        Ok(())
    }

    /// Lets a constraint's vertices go, with the velocity that they have.
    pub fn remove_constraint(&mut self, constraint: ConstraintId) -> Result<()> {
        self.objects.remove_constraint(constraint)
    }

    /// The constraints in the world, in the order in which they were added.
    pub fn constraints(&self) -> impl Iterator<Item = ConstraintId> + use<> {
        self.objects.constraints.keys_oldest_first().map(ConstraintId)
    }

    /// A constraint's cloth, and its definition, with unit directions and with where its frame started.
    pub fn constraint(&self, constraint: ConstraintId) -> Result<(ClothId, ConstraintDef)> {
        let constraint = self.objects.constraints.get(constraint.0)?;
        let [own, other] = constraint.cloths;
        Ok((own, constraint.def([&self.objects.cloths.get(own.0)?.mesh, &self.objects.cloths.get(other.0)?.mesh])))
    }
}
