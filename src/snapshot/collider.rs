//! Colliders in a snapshot, meshes and their deformation included.

use super::format::{ColliderRecord, ColliderVertexRecord, Reader, ResponseRecord, Writer, damaged};
use super::motion::{motion_record, read_motion};
use crate::compute::layout::ColliderVertex;
use crate::error::Result;
use crate::handle::Key;
use crate::mesh::{ColliderMesh, Mesh};
use crate::objects::{Collider, ColliderDef, Friction, Shape, Softness};
use glam::Vec3;
use std::collections::HashMap;
use std::ops::Range;

pub(super) fn collider_record(key: Key, collider: &Collider) -> ColliderRecord {
    let (shape, sizes) = match collider.def.shape {
        Shape::Plane => (0, [0.0; 4]),
        Shape::Sphere { radius } => (1, [radius, 0.0, 0.0, 0.0]),
        Shape::Capsule { radius, length } => (2, [radius, length, 0.0, 0.0]),
        Shape::Box { size: [x, y, z], rounding } => (3, [x, y, z, rounding]),
        Shape::Cylinder { radius, length } => (4, [radius, length, 0.0, 0.0]),
        Shape::Ellipsoid { radii: [x, y, z] } => (5, [x, y, z, 0.0]),
        Shape::Torus { radius, tube } => (6, [radius, tube, 0.0, 0.0]),
        Shape::Hyperboloid { radius, end_radius, length } => (7, [radius, end_radius, length, 0.0]),
        Shape::Mesh(ref mesh) => (8 + u32::from(mesh.is_hollow()), [0.0; 4]),
    };
    let (motion, friction) = (motion_record(&collider.motion), collider.record().friction);
    ColliderRecord { slot: key.slot, generation: key.generation, motion, shape, sizes, friction }
}

/// What version 2 adds for a collider, but for what the GPU has.
pub(super) struct SavedShape {
    response: ResponseRecord,
    mesh: Option<ColliderMesh>,
    /// Empty unless the collider has been deformed.
    pub deformed_vertices: Range<u32>,
}

impl SavedShape {
    pub fn new(collider: &Collider) -> Self {
        let record = collider.record();
        Self {
            response: ResponseRecord {
                softness: record.softness,
                layers: record.layers,
                mask: record.mask,
                reports_force: collider.def.reports_force.into(),
            },
            mesh: if let Shape::Mesh(mesh) = &collider.def.shape { Some(mesh.clone()) } else { None },
            deformed_vertices: if collider.is_deforming { collider.vertices.clone() } else { 0..0 },
        }
    }

    pub fn write(&self, writer: &mut Writer, points: &[ColliderVertex], targets: &[[f32; 4]]) {
        writer.list([self.response]);
        writer.list(self.mesh.iter().flat_map(|mesh| mesh.mesh().positions()).copied());
        writer.list(self.mesh.iter().flat_map(|mesh| mesh.mesh().triangles()).copied());
        writer.list(points.iter().zip(targets).map(|(point, &[x, y, z, _])| ColliderVertexRecord {
            vertex: point.source,
            vectors: [[x, y, z], point.interpolated, point.after],
        }));
    }
}

/// The collider with its slot and generation, and its vertices if it has been deformed.
pub(super) fn read_collider(
    reader: &mut Reader<'_>,
    record: &ColliderRecord,
) -> Result<((u32, u64, Collider), Vec<ColliderVertex>)> {
    let (response, mesh, moved): (_, _, Vec<ColliderVertexRecord>) = if reader.version >= 2 {
        (reader.one()?, Mesh::new(reader.list()?, reader.list()?)?, reader.list()?)
    } else {
        let hard = ResponseRecord { softness: [0.0; 2], layers: 1, mask: u32::MAX, reports_force: 0 };
        (hard, Mesh::new(Vec::new(), Vec::new())?, Vec::new())
    };
    let ColliderRecord { sizes: [a, b, c, d], friction: [at_rest, sliding], .. } = *record;
    let shape = match record.shape {
        0 => Shape::Plane,
        1 => Shape::sphere(a),
        2 => Shape::capsule(a, b),
        3 => Shape::rounded_cuboid([a, b, c], d),
        4 => Shape::cylinder(a, b),
        5 => Shape::ellipsoid([a, b, c]),
        6 => Shape::torus(a, b),
        7 => Shape::hyperboloid(a, b, c),
        8 => Shape::Mesh(ColliderMesh::new(&mesh)?),
        9 => Shape::Mesh(ColliderMesh::hollow(&mesh)?),
        _ => return Err(damaged()),
    };
    let motion = read_motion(record.motion)?;
    let ResponseRecord { softness: [pressure, depth], layers, mask, reports_force } = response;
    let def = ColliderDef {
        pose: motion.start,
        friction: (at_rest >= 0.0).then(|| Friction::new(at_rest, sliding)),
        softness: (pressure != 0.0).then(|| Softness::new(pressure, depth)),
        layers,
        mask,
        reports_force: reports_force != 0,
        ..ColliderDef::new(shape)
    };
    def.check()?;

    let mut collider = Collider::new(def, motion)?;
    let moved: HashMap<_, _> = moved.iter().map(|record| (record.vertex, record.vectors)).collect();
    let (mut points, mut targets) = (Vec::new(), Vec::new());
    for &source in collider.geometry.input_indices.iter().filter(|_| !moved.is_empty()) {
        let &[target, interpolated, after] = moved.get(&source).ok_or_else(damaged)?;
        points.push(ColliderVertex { before: after, source, after, interpolated, ..ColliderVertex::default() });
        targets.push(Vec3::from(target).extend(0.0).into());
    }
    collider.is_deforming = !targets.is_empty();
    collider.vertex_targets = collider.is_deforming.then_some(targets);
    Ok(((record.slot, record.generation, collider), points))
}
