//! Constraints: vertices held to points, lines, planes, an orientation or each other.

use glam::{DVec3, Vec3};

use super::kinematic_target::KinematicTarget;
use crate::compute::layout::{
    CONSTRAINT_LINE, CONSTRAINT_ORIENTATION, CONSTRAINT_PLANE, CONSTRAINT_POINT, CONSTRAINT_VERTEX_PAIR,
    ConstraintEntry,
};
use crate::error::{Error, Result, check_range};
use crate::handle::ClothId;
use crate::mesh::ClothMesh;
use crate::pose::Pose;

/// What a constraint holds its vertices to. Directions are in its frame, which starts with the world's axes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "ConstraintKind")]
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

    /// The constraint's entries, which count vertices from their own cloth's first, and its frame. `partners` are
    /// the mesh and vertices of [`Hold::Points`].
    pub(crate) fn entries(
        &self,
        mesh: &ClothMesh,
        pose: &Pose,
        partners: Option<(&ClothMesh, &[u32])>,
    ) -> Result<(Vec<ConstraintEntry>, Pose)> {
        check_range("stiffness", self.stiffness.unwrap_or(1.0), 1e-6, 1e9, "N/m")?;
        let simulated = |name, mesh: &ClothMesh, vertices: &[u32]| -> Result<Vec<u32>> {
            let unused = |vertex| Error::invalid(name, format!("names vertex {vertex}, which is of no face"));
            vertices.iter().map(|&vertex| mesh.simulated_index(name, vertex)?.ok_or_else(|| unused(vertex))).collect()
        };
        let own = simulated("vertices", mesh, &self.vertices)?;
        let (kind, axis) = match self.hold {
            _ if partners.is_some() => (CONSTRAINT_VERTEX_PAIR, [1.0; 3]),
            Hold::Line(direction) => (CONSTRAINT_LINE, direction),
            Hold::Plane(normal) => (CONSTRAINT_PLANE, normal),
            Hold::Orientation => (CONSTRAINT_ORIENTATION, [1.0; 3]),
            _ => (CONSTRAINT_POINT, [1.0, 0.0, 0.0]),
        };
        let no_direction = || Error::invalid("direction", format!("is {axis:?}, but must be finite and not zero"));
        let axis = Vec3::from(axis).try_normalize().ok_or_else(no_direction)?.into();
        let min_count = if kind == CONSTRAINT_ORIENTATION { 2 } else { 1 };
        if own.len() < min_count {
            return Err(Error::invalid(
                "vertices",
                format!("has {}, but this constraint needs {min_count}", own.len()),
            ));
        }
        if kind >= CONSTRAINT_ORIENTATION && self.at.is_some() {
            return Err(Error::invalid("at", "has no meaning for vertices that are held to each other; remove it"));
        }
        let others = match partners {
            Some((mesh, vertices)) => simulated("to", mesh, vertices)?,
            None => vec![own[0]; own.len()],
        };
        if others.len() != own.len() {
            let cause = format!("has {} vertices, but needs one for each of the {}", others.len(), own.len());
            return Err(Error::invalid("to", cause));
        }
        let position = |vertex: u32| pose.transform(mesh.rest().positions[vertex as usize]);
        let centroid = own.iter().map(|&vertex| position(vertex)).sum::<DVec3>() / own.len() as f64;
        let frame = self.at.map_or(Pose::at_f64(centroid.into()), Pose::at);
        frame.check()?;
        let from = if kind == CONSTRAINT_ORIENTATION { position(own[0]) } else { centroid };
        let stiffness = self.stiffness.unwrap_or(0.0);
        let entry = |(&vertex, other): (&u32, u32)| {
            let target_position = (position(vertex) - from).as_vec3().into();
            ConstraintEntry { target_position, vertex, axis, other, kind, stiffness, ..ConstraintEntry::default() }
        };
        Ok((own.iter().zip(others).map(entry).collect(), frame))
    }
}

pub(crate) struct Constraint {
    /// The cloth of each entry's `vertex`, and that of its `other`.
    pub cloths: [ClothId; 2],
    /// Never empty, and all of one kind, axis and stiffness.
    pub entries: Vec<ConstraintEntry>,
    pub motion: KinematicTarget,
}

impl Constraint {
    /// Whether it holds vertices to each other, and not to its frame.
    pub fn joins_vertices(&self) -> bool {
        self.entries[0].kind >= CONSTRAINT_ORIENTATION
    }

    /// A definition that makes the same constraint. `meshes` are those of its two cloths.
    pub fn def(&self, meshes: [&ClothMesh; 2]) -> ConstraintDef {
        let input = |side: usize, vertex: u32| meshes[side].rest().input_indices[vertex as usize];
        let ConstraintEntry { kind, axis, stiffness, .. } = self.entries[0];
        ConstraintDef {
            vertices: self.entries.iter().map(|entry| input(0, entry.vertex)).collect(),
            hold: match kind {
                CONSTRAINT_POINT => Hold::Nail,
                CONSTRAINT_LINE => Hold::Line(axis),
                CONSTRAINT_PLANE => Hold::Plane(axis),
                CONSTRAINT_ORIENTATION => Hold::Orientation,
                _ => Hold::Points(self.cloths[1], self.entries.iter().map(|entry| input(1, entry.other)).collect()),
            },
            stiffness: (stiffness != 0.0).then_some(stiffness),
            at: (!self.joins_vertices()).then(|| self.motion.start.position()),
        }
    }
}
