//! Models, materials and their internal state in a snapshot.

use std::collections::HashMap;

use super::format::{HingeStateRecord, MaterialRecord, Reader, StrainStateRecord, Writer, damaged, named, padded_name};
use super::mesh_keys::hinge_edges;
use crate::error::Result;
use crate::fabric::{Curve, Model};
use crate::mesh::{ClothMesh, RestShape};
use crate::objects::ClothDef;

fn nonzero(value: f32) -> Option<f32> {
    (value != 0.0).then_some(value)
}

/// For each corner, its edge as input vertices, if it has a triangle.
fn corner_edges(rest: &RestShape) -> impl Iterator<Item = Option<[u32; 2]>> {
    let spokes = (0..rest.input_indices.len()).flat_map(|vertex| {
        rest.adjacency.spokes[rest.adjacency.spoke_range(vertex)].iter().map(move |spoke| (vertex, spoke))
    });
    spokes.map(|(vertex, spoke)| {
        spoke.edge.map(|_| [rest.input_indices[vertex], rest.input_indices[spoke.neighbour as usize]])
    })
}

pub(super) fn write_material(writer: &mut Writer, mesh: &ClothMesh, def: &ClothDef, internal_state: &[[f32; 4]]) {
    let (fabric, rest) = (&def.fabric, mesh.rest());
    writer.list([MaterialRecord {
        model: padded_name(Model::NAMES, &def.model),
        hysteresis: fabric.hysteresis,
        yield_curvature: fabric.yield_curvature.unwrap_or(0.0),
        strain_limit: fabric.strain_limit.unwrap_or(0.0),
    }]);
    fabric.curves().iter().for_each(|curve| writer.list(curve.iter().flat_map(Curve::points).copied()));
    let (of_corners, of_hinges) = internal_state.split_at_checked(3 * rest.adjacency.spokes.len()).unwrap_or_default();
    writer.list(
        corner_edges(rest)
            .zip(of_corners.as_chunks().0)
            .filter_map(|(edge, &lagging)| Some(StrainStateRecord { edge: edge?, lagging })),
    );
    writer.list(
        hinge_edges(rest).zip(of_hinges.as_chunks().0).map(|(edge, &[lagging, [crease, ..]])| HingeStateRecord {
            edge,
            lagging,
            crease,
        }),
    );
}

/// Completes `def`, and returns the cloth's internal state, if it has any.
pub(super) fn read_material(reader: &mut Reader<'_>, mesh: &ClothMesh, def: &mut ClothDef) -> Result<Vec<[f32; 4]>> {
    if reader.version < 4 {
        return Ok(Vec::new());
    }
    let MaterialRecord { model, hysteresis, yield_curvature, strain_limit } = reader.one()?;
    let mut curve =
        || reader.list().and_then(|points: Vec<_>| (!points.is_empty()).then(|| Curve::new(&points)).transpose());
    let fabric = &mut def.fabric;
    (fabric.stretch_curves, fabric.shear_curve, fabric.bend_curve) = ([curve()?, curve()?], curve()?, curve()?);
    (fabric.hysteresis, fabric.yield_curvature, fabric.strain_limit) =
        (hysteresis, nonzero(yield_curvature), nonzero(strain_limit));
    def.model = named(Model::NAMES, model)?;
    def.check(mesh)?;

    let strains: HashMap<_, _> =
        reader.list()?.into_iter().map(|StrainStateRecord { edge, lagging }| (edge, lagging)).collect();
    let hinges = reader.list()?.into_iter().map(|HingeStateRecord { edge: [a, b], lagging, crease }| {
        ([a.min(b), a.max(b)], [lagging, [crease, 0.0, 0.0, 0.0]])
    });
    let hinges: HashMap<_, _> = hinges.collect();
    let mut internal_state = Vec::new();
    if !strains.is_empty() {
        for edge in corner_edges(mesh.rest()) {
            internal_state.extend(edge.map_or(Some(&[[0.0; 4]; 3]), |edge| strains.get(&edge)).ok_or_else(damaged)?);
        }
        for [a, b] in hinge_edges(mesh.rest()) {
            internal_state.extend(hinges.get(&[a.min(b), a.max(b)]).ok_or_else(damaged)?);
        }
    }
    Ok(internal_state)
}
