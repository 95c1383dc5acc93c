//! What a sewing pattern gives the simulation: its panels' mesh, and how their seams are to close.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use glam::DVec3;

use super::triangle_mesh::Mesh;
use super::union_find::UnionFind;

/// One panel's part of a garment's [`ClothMesh`](crate::ClothMesh).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MeshPanel {
    /// The panel's name in its pattern.
    pub name: String,
    /// Its indices in [`ClothMesh::positions`](crate::ClothMesh::positions).
    pub vertices: Range<u32>,
    /// Its indices in [`ClothMesh::triangles`](crate::ClothMesh::triangles).
    pub triangles: Range<u32>,
}

/// Two input vertices that a seam joins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stitch {
    pub vertices: [u32; 2],
    /// From 0 between panels that face the same way, to 1 between a front and a back.
    pub opposition: f32,
}

/// Where a vertex is kept while its garment is sewn: at least `offset` along `normal` from where it started.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HalfSpace {
    pub normal: DVec3,
    pub offset: f64,
}

/// How a garment is held and drawn shut. All vertices are the input's.
#[derive(Clone, Debug, Default)]
pub(crate) struct SewingPlan {
    pub stitches: Vec<Stitch>,
    /// The vertices that are kept outside a body's silhouette.
    pub guided: BTreeMap<u32, HalfSpace>,
    /// The vertices that may not sink.
    pub held: Vec<u32>,
    /// How far they may sink until the seams have closed, in metres.
    pub slack: f64,
    /// The vertices that have their weight.
    pub hanging: Vec<Range<u32>>,
    /// Whether it slides into place with no friction. A garment that was placed exactly should stay there.
    pub slides: bool,
    /// The seconds before sewing starts, in which the garments underneath are sewn.
    pub delay: f64,
}

/// A pattern's panels, meshed and placed.
pub(crate) struct Garment {
    /// The panels apart, where sewing starts. The texture coordinates are their flat shape, in metres.
    pub open: Mesh,
    /// The stitches that are shut there already.
    pub shut: Vec<[u32; 2]>,
    /// The same vertices as the pattern placed them, with each seam half way between its sides.
    pub closed_positions: Vec<[f32; 3]>,
    /// The scale of the rest length of each edge near a gathered seam, by its ends in ascending order.
    pub edge_scales: HashMap<[u32; 2], f32>,
    pub panels: Vec<MeshPanel>,
    pub plan: SewingPlan,
}

impl Garment {
    pub(super) fn edge_scale(&self, [a, b]: [u32; 2]) -> Option<f32> {
        self.edge_scales.get(&[a.min(b), a.max(b)]).copied()
    }

    pub(super) fn welds(&self, is_open: bool) -> UnionFind {
        let mut welds = UnionFind::new(self.closed_positions.len());
        let all = self.plan.stitches.iter().map(|stitch| &stitch.vertices).filter(|_| !is_open);
        all.chain(&self.shut).for_each(|&[a, b]| welds.union(a, b));
        welds
    }
}
