//! Constraints: vertices held to nails, lines, planes, an orientation or each other.

use glam::{DVec3, Vec3};

use super::track::KinematicTarget;
use super::{ClothId, ConstraintId, World};
use crate::error::{Error, Result, check_range};
use crate::solve::BufferId;
use crate::compute::layout::{CONSTRAINT_LINE, CONSTRAINT_POINT, CONSTRAINT_ORIENTATION, CONSTRAINT_PLANE, CONSTRAINT_VERTEX_PAIR, RigidMotion, NONE, ConstraintEntry};
use crate::{ClothMesh, Pose};

/// What a constraint holds its vertices to. Directions are in its frame, which starts with the world's axes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Hold {
    /// Each to its place. While the frame moves, that is a path.
    #[default]
    Nail,
    /// Each to the line through its place, in this direction.
    Line([f32; 3]),
    /// Each to the plane through its place, with this normal.
    Plane([f32; 3]),
    /// To their shape, turned as the frame is. Together they may go anywhere.
    Orientation,
    /// Each to the input vertex of the same rank in this list, of another cloth or the same.
    Points(ClothId, Vec<u32>),
}

/// Unlike a pin, a constraint takes its vertices' places from the cloth as it was added, and draws them there.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ConstraintDef {
    /// Indices of the input's vertices.
    pub vertices: Vec<u32>,
    /// What they are held to.
    pub hold: Hold,
    /// Of each vertex's spring, in N/m. Without it the constraint is hard.
    pub stiffness: Option<f32>,
    /// Where the frame starts, and with it the middle of the vertices' places. By default that is their own middle.
    pub at: Option<[f32; 3]>,
}

impl ConstraintDef {
    /// A hard constraint on these of the input's vertices.
    pub fn new(vertices: impl IntoIterator<Item = u32>, hold: Hold) -> Self {
        Self { vertices: vertices.into_iter().collect(), hold, ..Self::default() }
    }

    /// The same, with a spring of this many N/m at each vertex.
    #[must_use]
    pub fn with_stiffness(self, stiffness: f32) -> Self {
        Self { stiffness: Some(stiffness), ..self }
    }

    /// Its entries, which count vertices from their own cloth's first, and its frame. `partners` are
    /// the mesh and vertices of [`Hold::Points`].
    pub(crate) fn entries(
        &self,
        mesh: &ClothMesh,
        pose: &Pose,
        partners: Option<(&ClothMesh, &[u32])>,
    ) -> Result<(Vec<ConstraintEntry>, Pose)> {
        check_range("stiffness", self.stiffness.unwrap_or(1.0), 1e-6, 1e9, "N/m")?;
        let sources = |name, mesh: &ClothMesh, vertices: &[u32]| -> Result<Vec<u32>> {
            let unused = |vertex| Error::invalid(name, format!("names vertex {vertex}, which is of no face"));
            vertices.iter().map(|&vertex| mesh.simulated_index(name, vertex)?.ok_or_else(|| unused(vertex))).collect()
        };
        let own = sources("vertices", mesh, &self.vertices)?;
        let (kind, axis) = match self.hold {
            _ if partners.is_some() => (CONSTRAINT_VERTEX_PAIR, [1.0; 3]),
            Hold::Line(direction) => (CONSTRAINT_LINE, direction),
            Hold::Plane(normal) => (CONSTRAINT_PLANE, normal),
            Hold::Orientation => (CONSTRAINT_ORIENTATION, [1.0; 3]),
            _ => (CONSTRAINT_POINT, [1.0, 0.0, 0.0]),
        };
        let no_direction = || Error::invalid("direction", format!("is {axis:?}, but must be finite and not zero"));
        let axis = Vec3::from(axis).try_normalize().ok_or_else(no_direction)?.into();
        let least = if kind == CONSTRAINT_ORIENTATION { 2 } else { 1 };
        if own.len() < least {
            return Err(Error::invalid("vertices", format!("has {}, but this constraint needs {least}", own.len())));
        }
        if kind >= CONSTRAINT_ORIENTATION && self.at.is_some() {
            return Err(Error::invalid("at", "has no meaning for vertices that are held to each other; remove it"));
        }
        let others = match partners {
            Some((mesh, vertices)) => sources("to", mesh, vertices)?,
            None => vec![own[0]; own.len()],
        };
        if others.len() != own.len() {
            let cause = format!("has {} vertices, but needs one for each of the {}", others.len(), own.len());
            return Err(Error::invalid("to", cause));
        }
        let place = |vertex: u32| pose.transform(mesh.rest().positions[vertex as usize]);
        let middle = own.iter().map(|&vertex| place(vertex)).sum::<DVec3>() / own.len() as f64;
        let frame = self.at.map_or(Pose::at_f64(middle.into()), Pose::at);
        frame.check()?;
        let from = if kind == CONSTRAINT_ORIENTATION { place(own[0]) } else { middle };
        let stiffness = self.stiffness.unwrap_or(0.0);
        let tie = |(&vertex, other): (&u32, u32)| {
            let place = (place(vertex) - from).as_vec3().into();
            ConstraintEntry { place, vertex, axis, other, kind, stiffness, ..ConstraintEntry::default() }
        };
        Ok((own.iter().zip(others).map(tie).collect(), frame))
    }
}

pub(super) struct Constraint {
    /// Of its ties' vertices, and of their others.
    pub cloths: [ClothId; 2],
    pub entries: Vec<ConstraintEntry>,
    pub track: KinematicTarget,
}

impl Constraint {
    pub fn joins_vertices(&self) -> bool {
        self.entries[0].kind >= CONSTRAINT_ORIENTATION
    }
}

impl World {
    /// Adds a constraint. A hard one that is not met draws its vertices to it at 2 m/s.
    pub fn add_constraint(&mut self, cloth: ClothId, def: &ConstraintDef) -> Result<ConstraintId> {
        let held = self.cloths.get(cloth.0)?;
        let (other, partners) = match &def.hold {
            Hold::Points(other, vertices) => (*other, Some((self.mesh(*other)?, &vertices[..]))),
            _ => (cloth, None),
        };
        let (entries, frame) = def.entries(&held.mesh, &held.def.pose, partners)?;
        let count: usize = self.constraints.iter().map(|(_, constraint)| constraint.entries.len()).sum();
        self.buffers.check_list(BufferId::VertexConstraints, count + entries.len() + 1, "constrained vertices")?;
        let constraint = Constraint { cloths: [cloth, other], entries, track: KinematicTarget::new(frame) };
        let key = self.constraints.insert(|| Ok(constraint))?;
        self.lists_outdated = true;
        Ok(ConstraintId(key))
    }

    /// Moves a constraint's frame to `pose` over the next step.
    pub fn move_constraint(&mut self, constraint: ConstraintId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.constraints.get_mut(constraint.0)?.track.target = pose;
        Ok(())
    }

    /// Lets a constraint's vertices go, with the velocity that they have.
    pub fn remove_constraint(&mut self, constraint: ConstraintId) -> Result<()> {
        self.constraints.remove(constraint.0)?;
        self.lists_outdated = true;
        Ok(())
    }

    /// Before the cloths' setups are flushed.
    pub(super) fn mark_tied(&mut self) {
        self.cloths.iter_mut().for_each(|(_, cloth)| (cloth.is_tied, cloth.is_oriented) = (false, false));
        for (_, constraint) in self.constraints.iter().filter(|(_, constraint)| constraint.joins_vertices()) {
            for id in constraint.cloths {
                if let Ok(cloth) = self.cloths.get_mut(id.0) {
                    cloth.is_tied = true;
                    cloth.is_oriented |= constraint.entries[0].kind == CONSTRAINT_ORIENTATION;
                }
            }
        }
    }

    pub(super) fn flush_constraints(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let mut all = Vec::new();
        for (key, constraint) in self.constraints.oldest_first() {
            let [own, other] = constraint.cloths;
            let first = |cloth: ClothId| self.cloths.get(cloth.0).map_or(0, |cloth| cloth.at.first_vertex());
            all.extend(constraint.entries.iter().map(|tie| ConstraintEntry {
                vertex: first(own) + tie.vertex,
                other: first(other) + tie.other,
                cloth: own.0.slot,
                motion_slot: key.slot,
                ..*tie
            }));
        }
        let entries = all.iter().filter(|tie| tie.kind >= CONSTRAINT_ORIENTATION && tie.vertex != tie.other);
        self.buffers.replace_list(encoder, BufferId::PairConstraints, entries.copied().collect());
        all.retain(|tie| tie.kind < CONSTRAINT_ORIENTATION);
        all.sort_by_key(|tie| tie.vertex);
        all.extend(all.first().map(|_| ConstraintEntry { vertex: NONE, ..ConstraintEntry::default() }));
        self.buffers.replace_list(encoder, BufferId::VertexConstraints, all);
    }

    pub(super) fn advance_constraints(&mut self, encoder: &mut wgpu::CommandEncoder, frames_ahead: Option<f64>) {
        self.constraints.iter_mut().for_each(|(_, constraint)| constraint.track.advance(frames_ahead));
        let motion = |slot: Option<&Constraint>| slot.map_or_else(RigidMotion::default, |held| held.track.motion());
        self.buffers.replace(encoder, BufferId::ConstraintMotions, &self.constraints.slots().map(motion).collect::<Vec<_>>());
    }
}
